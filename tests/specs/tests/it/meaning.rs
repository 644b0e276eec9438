//! What older spellings, slips and inferred types accept, once the code is compiled.

use serde_json::json;

mod older {
    specbake::include_spec!("older");
}

mod inferred {
    specbake::include_spec!("inferred");
}

/// For each model, values that it accepts and values that it refuses.
macro_rules! verdicts {
    ($module:ident: $($model:ident $accepted:tt $refused:tt)*) => {$(
        for (values, verdict) in [(json!($accepted), true), (json!($refused), false)] {
            for value in values.as_array().unwrap() {
                let result = serde_json::from_value::<$module::models::$model>(value.clone());
                assert_eq!(result.is_ok(), verdict, "{} on {value}: {result:?}", stringify!($model));
            }
        }
    )*};
}

#[test]
fn older_spellings_and_slips() {
    verdicts! { older:
        Positive [0.5, 9] [0, 9.5]
        Siblings ["abc"] ["abcd", null]
        NullBesideRef ["abc", null] ["abcd"]
        NullBesideAllOf [{"a": 1}, null] [{}]
        NullAsMember [{"a": 1}, null] [{}]
        NullUnlisted ["a"] [null]
        NullByExtension ["a", null] ["b"]
        Tuple [["a", 1], ["a"]] [[1], ["a", 1, 2]]
        Dependencies [{"a": 1, "b": 1}, {"c": 1, "d": 1, "e": 1}] [{"a": 1}, {"c": 1}]
        OwnRequired [{"a": "x"}] [{}]
        Unquoted ["1", "true"] [1, true, "2"]
        Quoted [2] [1, "2"]
        Base64 ["YQ=="] ["!"]
        Animal [{"kind": "avian", "wings": 2}, {"kind": "Animal"}] [{"kind": "avian", "wings": "two"}, {"kind": "fish"}]
    }
}

#[test]
fn inference_changes_no_stated_meaning() {
    verdicts! { inferred:
        Object [{"a": 1}] ["text", null]
        List [[1]] [{}, null]
        NotA [{"a": 2}] [{"a": 1}, "text"]
        IfA [{"a": 1}, "text"] [{"a": 2}]
        NullByParent [{"a": 1}, null] [{"a": "x"}]
        NullOverShared [{"a": 1}, null] [{"a": "x"}]
        NullByBranch [{"a": 1}, null] ["text"]
        NullByBoth [{"a": 1}, null] ["text"]
    }
}

#[test]
fn a_dynamic_reference_takes_the_outermost_anchor() {
    verdicts! { inferred:
        ListOf [["a", 1]] ["a"]
        Names [["a"]] [[1]]
        Counts [[1]] [["a"]]
    }
}

#[test]
fn an_empty_schema_is_raw_bytes_only_as_a_part() {
    verdicts! { inferred:
        Upload [{"file": "bytes", "more": ["bytes"], "json": 1}] [{"file": {}}, {"more": [{}]}]
        Shared [{"any": {}}] []
    }
}
