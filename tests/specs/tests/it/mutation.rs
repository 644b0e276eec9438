//! No damage to a spec makes the generator panic, hang or write what is not Rust.
//!
//! `MUTANTS=20000` runs more than the usual number, and `MUTANTS_FROM` starts at another seed.

use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{Folder, bundled, rendered};

/// Far more than any machine needs, so that only a real hang reaches it.
const PATIENCE: Duration = Duration::from_secs(120);

fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("MUTANTS_FROM", 0);
    first..first + setting("MUTANTS", usual)
}

fn pointers(value: &Value, pointer: String, all: &mut Vec<String>) {
    let entries =
        value.as_object().into_iter().flatten().map(|(key, child)| (key.replace('~', "~0").replace('/', "~1"), child));
    let items = value.as_array().into_iter().flatten().enumerate().map(|(index, child)| (index.to_string(), child));
    for (key, child) in entries.chain(items) {
        all.push(format!("{pointer}/{key}"));
        pointers(child, format!("{pointer}/{key}"), all);
    }
}

fn odd_value(random: &mut Rng) -> Value {
    let values = json!([
        null, true, false, 0, -1, 1.5, 1e308, u64::MAX, i64::MIN, "", " ", "#", "*/*", "{", "/{a}{b}/{a}", "é\u{0}\"\\",
        "Self", "object", "array", "integer", "null", "binary", "header", "(", [], {}, [[]], [null], [{}], {"": {}}
    ]);
    random.choice(values.as_array().unwrap()).unwrap().clone()
}

/// Deletes, swaps, retypes, renames, copies or redirects one node.
fn mutate(spec: &mut Value, random: &mut Rng) -> Option<()> {
    let mut all = Vec::new();
    pointers(spec, String::new(), &mut all);
    let (here, there) = (random.choice(&all)?, random.choice(&all)?);
    let (parent, key) = here.rsplit_once('/')?;
    let (key, other_key) = (key.replace("~1", "/"), there.rsplit('/').next()?.replace("~1", "/"));
    let other = spec.pointer(there)?.clone();
    match random.u8(..7) {
        0 => match spec.pointer_mut(parent)? {
            Value::Array(items) => drop(items.remove(key.parse().ok()?)),
            map => drop(map.as_object_mut()?.remove(&key)),
        },
        1 => {
            let own = std::mem::replace(spec.pointer_mut(here)?, other);
            *spec.pointer_mut(there)? = own;
        }
        2 => *spec.pointer_mut(here)? = odd_value(random),
        3 => {
            let map = spec.pointer_mut(parent)?.as_object_mut()?;
            let value = map.remove(&key)?;
            map.insert(odd_value(random).as_str().map_or(other_key, str::to_owned), value);
        }
        4 => drop(spec.pointer_mut(parent)?.as_object_mut()?.insert(other_key, other)),
        5 => *spec.pointer_mut(here)? = json!({"$ref": format!("#{there}")}),
        _ => {
            let references: Vec<_> = all.iter().filter(|pointer| pointer.contains("/$ref")).collect();
            let target = spec.pointer(random.choice(&references)?)?.clone();
            *spec.pointer_mut(random.choice(&references)?)? = target;
        }
    }
    Some(())
}

#[test]
fn mutants_are_generated_or_refused() {
    let originals = ["seeds/openapi.yaml", "seeds/swagger.yaml"]
        .map(|path| bundled(&Builder::new().spec(path).deny_warnings(true)));
    let folder = Folder::with(&[]);
    let (mut generated, mut faults) = (0, String::new());
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let mut spec = originals[usize::from(seed % 4 == 0)].clone();
        for _ in 0..random.u8(1..12) {
            mutate(&mut spec, &mut random);
        }
        let builder =
            Builder::new().spec(folder.write("mutant.json", format!("{spec:#}"))).mock(true).infer_types(random.bool());
        let builder = builder.client(true).tables(random.bool()).graphql(random.bool()).json_schema(random.bool());
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(run(&builder, Goal::Code)).ok());
        match receiver.recv_timeout(PATIENCE) {
            Ok(outcome) if !rendered(&outcome).contains("a fault in specbake") => {
                generated += usize::from(!outcome.failed())
            }
            failure => {
                let kept = format!("{}/mutant-{seed}.json", env!("CARGO_TARGET_TMPDIR"));
                std::fs::copy(folder.path("mutant.json"), &kept).unwrap();
                faults += &format!("{kept}: {:?}\n", failure.map(|_| "invalid Rust"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
    assert!(generated > seeds(200).count() / 5, "only {generated} mutants got through every stage");
}

/// Damage to the text itself reaches the parsers, and the code that finds and shows a position.
#[test]
fn damaged_text_is_read_or_located() {
    const PIECES: [&[u8]; 24] = [
        b"\t",
        b"\r",
        b"\n",
        b"\0",
        b"\xff",
        b"\xc2\xa0",
        b"\xc2\x85",
        b"\xf0\x9f\x98\x80",
        b"\xef\xbb\xbf",
        b"\"",
        b"'",
        b"\\",
        b"\"\\ud83d\\ude00",
        b"\\ud83d",
        b": ",
        b"[",
        b"}",
        b" &a ",
        b" *a ",
        b"<<: ",
        b"!x ",
        b"? ",
        b"\n---\n",
        b"#",
    ];
    let yaml = std::fs::read("seeds/swagger.yaml").unwrap();
    let json = bundled(&Builder::new().spec("seeds/swagger.yaml")).to_string().into_bytes();
    let folder = Folder::with(&[]);
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let (name, mut bytes) = if seed % 4 == 0 { ("a.json", json.clone()) } else { ("a.yaml", yaml.clone()) };
        for _ in 0..random.u8(1..5) {
            let at = random.usize(..=bytes.len());
            let end = if random.u8(..20) == 0 { bytes.len() } else { bytes.len().min(at + random.usize(..3)) };
            bytes.splice(at..end, PIECES[random.usize(..PIECES.len())].iter().copied());
        }
        let outcome = run(&Builder::new().spec(folder.write(name, &bytes)), Goal::Document);
        assert_eq!(outcome.failed(), outcome.modules.is_empty(), "seed {seed}");
        assert!(
            outcome.diagnostics.iter().all(|it| it.to_string().contains(name) && !it.help.is_empty()),
            "seed {seed}"
        );
    }
}
