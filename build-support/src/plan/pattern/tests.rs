use super::{Engine, PatternPlan, linear, plan, steps};

/// The plan, and the same pattern on each engine that can take it.
fn variants(source: &str) -> Vec<PatternPlan> {
    let chosen = plan(source).unwrap_or_else(|fault| panic!("{source}: {fault:?}"));
    let engines = [
        linear::expression(&chosen.tree).map(Engine::Linear),
        Some(Engine::Backtracking(steps::compile(&chosen.tree))),
    ];
    let mut all: Vec<_> =
        engines.into_iter().flatten().map(|engine| PatternPlan { dfa: Vec::new(), engine, ..chosen.clone() }).collect();
    all.push(chosen);
    all
}

type Sample = (&'static str, &'static [&'static str], &'static [&'static str]);

fn assert_samples(samples: &[Sample], warned: bool) {
    for (source, good, bad) in samples {
        for variant in variants(source) {
            assert_eq!(variant.warning.is_some(), warned, "{source}: {:?}", variant.warning);
            let matcher = variant.matcher();
            good.iter().for_each(|text| assert!(matcher.is_match(text), "{source} refused {text:?}"));
            bad.iter().for_each(|text| assert!(!matcher.is_match(text), "{source} accepted {text:?}"));
        }
    }
}

#[test]
fn patterns_mean_what_ecma_262_says() {
    let samples: &[Sample] = &[
        ("", &["", "a"], &[]),
        ("^a{2}[a-c]{1,3}-[0-9]$", &["aaa-0", "aacba-9"], &["aa-0", "aaabca-0", "aab-", "aaé-0", "aab-0\n"]),
        ("^[a-z]*$", &["", "abc"], &["aB", "é"]),
        ("^$", &[""], &["a"]),
        ("b+", &["abc", "ébé"], &["", "é"]),
        (r"^\d\w$", &["1_"], &["١a", "1é", "1a\n"]),
        (r"^\s$", &["\u{FEFF}", "\u{A0}", "\x0B"], &["\u{85}", "\u{200B}"]),
        ("^.$", &["🦀", "\u{85}"], &["\r", "\u{2028}", "ab"]),
        (r"\bé|a\B", &["aé", "ab"], &["é", " é", "a"]),
        (r"^[^]\cJ\0[\b]$", &["\n\n\0\x08"], &["\n\n0b"]),
        ("a[]", &[], &["a", "a[]"]),
        (r"^\uD83E\uDD80{2}\u{41}\x42$", &["🦀🦀AB"], &["🦀AB"]),
        (r"^[\uD800-\uDBFF][\uDC00-\uDFFF]$", &["🦀"], &["é"]),
        (r"^\p{Lu}\P{L}[\p{Script=Greek}\p{Zl}]$", &["É1λ", "A \u{2028}"], &["é1λ", "AAλ", "A1a"]),
        (r"^[\w-.]\_\-{x}]$", &["-_-{x}]", "._-{x}]"], &[",_-{x}]"]),
        ("^[a-c-e+--]$", &["b", "-", ",", "e"], &["d"]),
        ("^[a&&b~~[]$", &["&", "~", "["], &["c"]),
        ("/v1/", &["/v1/a"], &["v1"]),
        ("^(?i:a[^b])c$", &["Acc"], &["aBc", "acC"]),
        (r"^(?=.*\d)(?!.*\s).{3,}$", &["ab1"], &["abc", "a 1", "a1"]),
        (r"(?<=^a+)b(?<!aab)", &["ab"], &["aab", "b", "cab"]),
        (r#"^(?<q>['"]).*?\k<q>$"#, &["'a'"], &["'a\""]),
        (r"^(?:(a)|b)+\1$", &["aa", "ab", "baa"], &["aba", "a"]),
        (r"^\1(a)(?<=\1)$", &["a"], &["aa"]),
        (r"^(?:a?){3}(?:b*)*$", &["", "aaabb"], &["aaaa"]),
    ];
    assert_samples(samples, false);
}

#[test]
fn other_dialects_are_read_with_a_warning() {
    let samples: &[Sample] = &[
        (r"\Aa\z", &["a"], &["Aaz", "a\n"]),
        ("(?i)^[a-cé]k$", &["BK", "Ék"], &["dk"]),
        ("(?s)^.$", &["\n"], &[""]),
        ("(?m)^b$", &["a\nb\nc"], &["ab"]),
        ("(?x) ^ a + # many\n b $", &["aab"], &["a b"]),
        ("^(?P<n>.)(?P=n)(?#twice)$", &["aa"], &["ab"]),
        ("^[[:upper:][:digit:]_]+$", &["A1_"], &["a", ":]"]),
        (r"^\p{Alpha}\p{XDigit}\pL\p{IsGreek}$", &["zféλ"], &["éféλ"]),
        ("/^[a-z]+$/i", &["aB"], &["/a/i"]),
        ("^a++b?+$", &["aab"], &["b"]),
        ("^(?>a*)a", &[], &["aa"]),
        (r"^\Q(a|.\E+$", &["(a|.."], &["(a|b"]),
        ("^[a-z&&[^aeiou]]$", &["b"], &["a", "&]"]),
        ("^[^]]a{,2}b{1, 2}$", &["xaab"], &["]b", "xaaab"]),
        ("^[a_-.]$", &["-", "_", "."], &["0"]),
        (r"^\x{e9}\y$", &["éy"], &["é"]),
    ];
    assert_samples(samples, true);
}

#[test]
fn faults_name_their_cause_and_place() {
    for (source, cause) in [
        ("*.txt", "character 1: there is nothing to repeat"),
        ("é(a", "character 3: a group is not closed"),
        ("a)", "closes no group"),
        ("[a", "a class is not closed"),
        ("[z-a]", "`z-a` runs backwards"),
        ("a{3,2}", "counts down"),
        ("a\\", "ends in a backslash"),
        (r"\p{Nope}", r"`\p{Nope}` is not known"),
        (r"\k<x>", "no group is named `x`"),
        (r"\h", "no meaning"),
        (r"\u12", "not followed by a character's code"),
        ("(?R)", "no such group"),
        (&"(".repeat(5_000), "nested more than"),
        (&"a".repeat(40_000), "longer than"),
        (&r"\p{L}".repeat(500), "ranges of characters"),
    ] {
        let fault = plan(source).unwrap_err();
        assert!(fault.message.contains(cause), "{fault:?}");
    }
}

#[test]
fn simple_patterns_need_no_engine() {
    for source in ["^[A-Z]{3}-[0-9]{4}$", "^AC[0-9a-fA-F]{32}$", "^[^/]+$", r"^(0|[1-9]\d*)(\.\d+)?$"] {
        assert!(matches!(plan(source).unwrap().engine, Engine::None | Engine::Runs(_)), "{source}");
    }
}

#[test]
fn large_repeats_count_exactly() {
    for (source, most) in [("^.{1,5000}$", 5_000), (r"^[\s\S]{0,65535}$", 65_535), (r"^(?:\p{L}|-){1,9000}$", 9_000)] {
        let matcher = plan(source).unwrap().matcher();
        assert!(matcher.is_match(&"é".repeat(most)), "{source}");
        assert!(!matcher.is_match(&"é".repeat(most + 1)), "{source}");
    }
}

#[test]
fn the_deepest_pattern_runs_on_every_engine() {
    let source = format!("^{}é{}$", "(?:a|b".repeat(48), ")+".repeat(48));
    for variant in variants(&source) {
        assert!(variant.matcher().is_match(&format!("{}é", "b".repeat(48))));
    }
}

/// Without a budget, the first two would not end within a day and an hour.
#[test]
fn backtracking_is_bounded_and_long_texts_still_match() {
    assert!(!plan("^(?=a)(a+)+$").unwrap().matcher().is_match(&format!("{}!", "a".repeat(60))));
    let long = "a".repeat(300_000);
    assert!(!plan("(?=.*b)a").unwrap().matcher().is_match(&long));
    assert!(plan("^((?!bad).)*$").unwrap().matcher().is_match(&long));
}

#[test]
fn examples_match_within_their_lengths() {
    for (source, min, max) in [
        ("^[A-Z]{3}-[0-9]{4}$", 0, usize::MAX),
        ("^[a-z]+(-[a-z]+)*$", 40, 40),
        (r"^(\d{3}|\d{8})$", 4, 20),
        ("^(ab)+c?$", 7, 7),
        ("^id_", 12, 12),
        (r"\.png$", 12, 12),
        (r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[!@#]).{8,}$", 0, 16),
        (r"^(?=.*secret)\w+$", 0, 30),
        (r"^(\w+)=\1$", 0, 9),
        (r"^\p{Script=Han}{2}$", 0, 2),
        ("^.{1,5000}$", 5_000, 9_000),
    ] {
        let plan = plan(source).unwrap();
        let example = plan.example(min, max).unwrap_or_else(|| panic!("no example for {source}"));
        assert!(plan.matcher().is_match(&example) && (min..=max).contains(&example.chars().count()), "{example}");
    }
    assert_eq!(plan("^[a-z]+$").unwrap().example(0, 99).as_deref(), Some("abcdef"));
    assert_eq!(plan("^a{4}$").unwrap().example(0, 3), None);
    assert_eq!(plan("^((a{60000}){60000}){60000}$").unwrap().example(0, usize::MAX), None);
}

/// Joins up to `most` pieces, picked by a seeded generator.
fn random_text(seed: &mut u64, pieces: &[&str], most: usize) -> String {
    let mut below = |bound: usize| {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (*seed >> 33) as usize % bound
    };
    (0..below(most + 1)).map(|_| pieces[below(pieces.len())]).collect()
}

#[test]
fn engines_agree_on_random_patterns() {
    let pieces: Vec<_> =
        r"a b é 🦀 . ^ $ | ( ) ) (?: (?= (?<! (?i) [ [^ ] - * + ? {2} {0,2} { \ \b \B \w \S \1 \Q \E \u &&["
            .split(' ')
            .collect();
    let (mut seed, mut matches) = (7, 0);
    for _ in 0..3_000 {
        let source = random_text(&mut seed, &pieces, 8);
        let Ok(plan) = plan(&source) else { continue };
        let matchers: Vec<_> = variants(&source).iter().map(PatternPlan::matcher).collect();
        let texts = (0..12).map(|_| random_text(&mut seed, &["a", "a", "b", "é", "🦀", "-", " ", "\n"], 4));
        for text in texts.chain(plan.example(0, 9)) {
            let verdicts: Vec<_> = matchers.iter().map(|matcher| matcher.is_match(&text)).collect();
            assert!(verdicts.iter().all(|verdict| *verdict == verdicts[0]), "{source} on {text:?}: {verdicts:?}");
            matches += usize::from(verdicts[0]);
        }
    }
    assert!(matches > 1_000);
}
