//! Seeded random schemas against the `jsonschema` crate: unrelated pairs, and small mutations.
//!
//! `DIFF_CASES=4000 DIFF_SEED=7 cargo test -p tests-cli diff::random -- --nocapture` runs more, and prints the rates.

use fastrand::Rng;
use jsonschema::Validator;
use serde_json::{Map, Value, json};
use tests_support::random::{self, Instances};

use super::changes;

/// The cases in one run of the command.
const BATCH: u64 = 100;
/// The values that are drawn from each version of a case, in search of a break.
const SAMPLES: usize = 60;

/// A schema and those that it refers to. `S2` is the body.
type Components = Map<String, Value>;

fn components(seed: u64) -> Components {
    let mut schemas = random::spec(seed, 3)["components"]["schemas"].take();
    for pointer in subschemas(&schemas, "", false) {
        // The oracle does not know what these mean to OpenAPI. `schemas.rs` has cases for them.
        let schema = schemas.pointer_mut(&pointer).unwrap().as_object_mut().unwrap();
        schema.retain(|keyword, _| !["readOnly", "writeOnly", "discriminator", "default"].contains(&keyword.as_str()));
    }
    schemas.as_object().unwrap().clone()
}

/// The pointers of the schema objects in `value`, which is a schema, or else a list or map of schemas.
fn subschemas(value: &Value, pointer: &str, is_schema: bool) -> Vec<String> {
    let items = value.as_array().into_iter().flatten().enumerate().map(|(index, item)| (index.to_string(), item));
    let members = value.as_object().into_iter().flatten().map(|(key, member)| (key.clone(), member));
    let mut found: Vec<String> = (is_schema && value.is_object()).then(|| pointer.to_owned()).into_iter().collect();
    for (key, child) in items.chain(members) {
        let holds_one =
            "items contains not if then else additionalProperties propertyNames unevaluatedItems unevaluatedProperties";
        let holds_many = "properties patternProperties dependentSchemas prefixItems allOf anyOf oneOf";
        let is_in = |keywords: &str| keywords.split(' ').any(|keyword| keyword == key);
        if !is_schema || is_in(holds_one) || is_in(holds_many) {
            found.extend(subschemas(child, &format!("{pointer}/{key}"), !is_schema || is_in(holds_one)));
        }
    }
    found
}

/// Removes one keyword of the body or of a part of it, changes a number or a list, or takes a keyword from `donor`.
fn mutated(components: &Components, donor: &Components, rng: &mut Rng) -> Components {
    let (original, donor) = (Value::from(components.clone()), Value::from(donor.clone()));
    let mut gifts: Vec<(String, Value)> = vec![("maxLength".into(), json!(1))];
    for pointer in subschemas(&donor, "", false) {
        gifts.extend(donor.pointer(&pointer).unwrap().as_object().unwrap().clone());
    }
    // A reference could close a cycle that consumes no input.
    gifts.retain(|(keyword, value)| keyword != "$ref" && !value.to_string().contains("$ref"));
    let mut copy = original.clone();
    if !copy["S2"].is_object() {
        copy["S2"] = json!({});
    }
    while copy == original {
        let is_used =
            |pointer: &String| pointer.starts_with("/S2") || original["S2"].to_string().contains(&pointer[..3]);
        let pointers: Vec<String> = subschemas(&copy, "", false).into_iter().filter(is_used).collect();
        let schema = copy.pointer_mut(&pointers[rng.usize(..pointers.len())]).unwrap().as_object_mut().unwrap();
        let keyword = rng.choice(schema.keys().cloned().collect::<Vec<_>>()).unwrap_or_default();
        match (rng.u8(..4), schema.get_mut(&keyword)) {
            (0, Some(_)) => drop(schema.remove(&keyword)),
            (1 | 2, Some(Value::Number(number))) => *number = (number.as_u64().unwrap_or(0) + 1).into(),
            (1 | 2, Some(Value::Array(items))) if items.len() > 1 => drop(items.remove(rng.usize(..items.len()))),
            (1, Some(Value::Object(members))) if keyword == "properties" => {
                members.insert(rng.choice(["a", "b", "c", "xd"]).unwrap().into(), json!({"type": "integer"}));
            }
            _ => {
                let alike: Vec<_> = gifts.iter().filter(|(name, _)| *name == keyword).collect();
                let gift = rng.choice(alike).filter(|_| rng.bool()).unwrap_or(&gifts[rng.usize(..gifts.len())]);
                schema.insert(gift.0.clone(), gift.1.clone());
            }
        }
    }
    if has_mistyped_values(&copy) {
        mutated(components, donor.as_object().unwrap(), rng)
    } else {
        copy.as_object().unwrap().clone()
    }
}

/// Whether an `enum` or a `const` has no value of its schema's `type`. Specbake takes that for a slip, and reads it
/// otherwise than the oracle does, with a warning.
fn has_mistyped_values(components: &Value) -> bool {
    subschemas(components, "", false).iter().map(|pointer| components.pointer(pointer).unwrap()).any(|schema| {
        let lists = [schema["enum"].as_array().map(Vec::as_slice), schema.get("const").map(std::slice::from_ref)];
        let has_type = |value: &Value| jsonschema::is_valid(&json!({"type": schema["type"]}), value);
        schema.get("type").is_some() && lists.into_iter().flatten().any(|values| !values.iter().any(has_type))
    })
}

/// A spec with one operation for each case. The even ones are requests, and the odd ones responses.
fn spec<'a>(cases: impl Iterator<Item = &'a Components>) -> String {
    let (mut paths, mut schemas) = (Map::new(), Map::new());
    for (index, case) in cases.enumerate() {
        let renamed = |text: String| text.replace("schemas/S", &format!("schemas/C{index}S")).parse::<Value>().unwrap();
        schemas.extend(case.iter().map(|(name, schema)| (format!("C{index}{name}"), renamed(schema.to_string()))));
        let content = json!({"content": {"application/json": {"schema": renamed(body().to_string())}}});
        let operation =
            if index % 2 == 0 { json!({"requestBody": content}) } else { json!({"responses": {"200": content}}) };
        paths.insert(format!("/{index}"), json!({"post": operation}));
    }
    json!({"openapi": "3.1.0", "paths": paths, "components": {"schemas": schemas}}).to_string()
}

fn body() -> Value {
    json!({"$ref": "#/components/schemas/S2"})
}

/// One version of a case, as the `jsonschema` crate sees it.
struct Oracle {
    root: Value,
    validator: Validator,
}

impl Oracle {
    fn new(schema: &Value, components: &Value) -> Self {
        let root = json!({"allOf": [schema], "components": {"schemas": components}});
        let validator = jsonschema::draft202012::options().should_validate_formats(true).build(&root).unwrap();
        Self { root, validator }
    }

    fn holds(&self, schema: &Value, value: &Value) -> bool {
        Self::new(schema, &self.root["components"]["schemas"]).validator.is_valid(value)
    }

    /// `schema` and the subschemas that `value` matches in place.
    fn applying<'a>(&'a self, schema: &'a Value, value: &Value) -> Vec<&'a Value> {
        let list = |keyword: &str| schema[keyword].as_array().into_iter().flatten();
        let mut parts: Vec<&Value> = list("allOf").collect();
        parts.extend(schema["$ref"].as_str().and_then(|target| self.root.pointer(&target[1..])));
        parts.extend(list("anyOf").chain(list("oneOf")).filter(|branch| self.holds(branch, value)));
        if let Some(test) = schema.get("if") {
            parts.extend(if self.holds(test, value) { vec![test, &schema["then"]] } else { vec![&schema["else"]] });
        }
        let dependent = schema["dependentSchemas"].as_object().into_iter().flatten();
        parts.extend(dependent.filter(|(name, _)| value.get(name).is_some()).map(|(_, schema)| schema));
        parts.into_iter().flat_map(|part| self.applying(part, value)).chain([schema]).collect()
    }

    /// Whether one of `schemas` declares each property in `value`. `free_form` says whether an object for which none
    /// is declared may have any.
    fn declares(&self, schemas: &[&Value], value: &Value, free_form: bool) -> bool {
        let applying: Vec<&Value> = schemas.iter().flat_map(|schema| self.applying(schema, value)).collect();
        let items_are_declared = value.as_array().into_iter().flatten().enumerate().all(|(position, item)| {
            let schemas = applying.iter().filter_map(|it| it["prefixItems"].get(position).or(it.get("items")));
            let contains = applying.iter().filter_map(|it| it.get("contains")).filter(|it| self.holds(it, item));
            self.declares(&schemas.chain(contains).collect::<Vec<_>>(), item, free_form)
        });
        let is_free = free_form && applying.iter().all(|it| it["properties"].as_object().is_none_or(Map::is_empty));
        items_are_declared
            && value.as_object().into_iter().flatten().all(|(name, member)| {
                let schemas: Vec<&Value> = applying.iter().flat_map(|schema| self.of_member(schema, name)).collect();
                let is_required =
                    |schema: &&Value| schema["required"].as_array().is_some_and(|it| it.contains(&json!(name)));
                (is_free || !schemas.is_empty() || applying.iter().any(is_required))
                    && self.declares(&schemas, member, free_form)
            })
    }

    fn of_member<'a>(&self, schema: &'a Value, name: &str) -> Vec<&'a Value> {
        let patterns = schema["patternProperties"].as_object().into_iter().flatten();
        let matching = patterns.filter(|(pattern, _)| self.holds(&json!({"pattern": pattern}), &json!(name)));
        let found: Vec<&Value> = matching.map(|(_, schema)| schema).chain(schema["properties"].get(name)).collect();
        if found.is_empty() { schema.get("additionalProperties").into_iter().collect() } else { found }
    }
}

#[derive(Debug, Default)]
struct Tally {
    breaks: u32,
    breaks_with_example: u32,
    safe: u32,
    safe_and_proved: u32,
    faults: Vec<String>,
}

impl Tally {
    /// `changes` are those of one case. A case is a break if a sample or an example shows one, and otherwise safe.
    fn judge(&mut self, sender: &Oracle, receiver: &Oracle, changes: &[&Value], is_strict: bool) {
        let separates = |value: &Value| sender.validator.is_valid(value) && !receiver.validator.is_valid(value);
        let is_sent = |value: &Value, free_form: bool| is_strict || sender.declares(&[&sender.root], value, free_form);
        let mut samples = [sender, receiver].into_iter().flat_map(|oracle| {
            let mut instances = Instances { rng: Rng::with_seed(1), spec: &oracle.root };
            (0..SAMPLES).map(move |_| instances.of(&oracle.root, 0))
        });
        let sampled = samples.find(|value| separates(value) && is_sent(value, false));
        let examples: Vec<&Value> =
            changes.iter().filter(|it| it["level"] == "breaking").map(|it| &it["example"]).collect();
        let is_passed = changes.iter().all(|change| change["level"] == "compatible");

        let case = || format!("sender {}\n  receiver {}", sender.root["components"], receiver.root["components"]);
        self.faults
            .extend(examples.iter().filter(|it| !separates(it)).map(|it| format!("false example {it}\n  {}", case())));
        self.faults
            .extend(sampled.iter().filter(|_| is_passed).map(|it| format!("passed the break {it}\n  {}", case())));
        if sampled.is_some() || examples.iter().any(|example| is_sent(example, true)) {
            self.breaks += 1;
            self.breaks_with_example += u32::from(!examples.is_empty());
        } else {
            self.safe += 1;
            self.safe_and_proved += u32::from(is_passed);
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn run(flags: &str, new: impl Fn(&Components, Components, &mut Rng) -> Components) {
    let (mut rng, mut tally) = (Rng::with_seed(setting("DIFF_SEED", 1)), Tally::default());
    for _ in 0..setting("DIFF_CASES", BATCH).div_ceil(BATCH) {
        let case = |_| {
            let (old, other) = (components(rng.u64(..)), components(rng.u64(..)));
            [new(&old, other, &mut rng), old]
        };
        let cases: Vec<[Components; 2]> = (0..BATCH).map(case).collect();
        let [new, old] = [0, 1].map(|version| spec(cases.iter().map(|case| &case[version])));
        let changes = changes(&old, &new, &format!("--no-infer-types {flags}"));
        for (index, case) in cases.into_iter().enumerate() {
            let own: Vec<&Value> = changes.iter().filter(|it| it["operation"] == format!("POST /{index}")).collect();
            let [new, old] = case.map(|components| Oracle::new(&body(), &components.into()));
            let (sender, receiver) = if index % 2 == 0 { (&old, &new) } else { (&new, &old) };
            tally.judge(sender, receiver, &own, flags == "--strict");
        }
    }
    let faults = std::mem::take(&mut tally.faults);
    println!("{}: {tally:?}", std::thread::current().name().unwrap_or_default());
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(tally.breaks > 0 && tally.breaks_with_example * 100 >= tally.breaks * 95, "{tally:?}");
    assert!(tally.safe > 0 && tally.safe_and_proved * 100 >= tally.safe * 90, "{tally:?}");
}

#[test]
fn pairs() {
    run("", |_, other, _| other);
}

#[test]
fn strict_pairs() {
    run("--strict", |_, other, _| other);
}

#[test]
fn mutations() {
    run("", |old, donor, rng| mutated(old, &donor, rng));
}

#[test]
fn strict_mutations() {
    run("--strict", |old, donor, rng| mutated(old, &donor, rng));
}
