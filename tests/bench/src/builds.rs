//! What a user waits for: a cold build, and a rebuild after a change to the spec.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::Result;
use crate::scratch::{self, Crate, output, seconds};
use crate::timing::{RUNS, medians, report};

const PEER: &str = "openapi-to-rust@0.23.0";
const BUILD_SCRIPT: &str = "fn main() -> Result<(), specbake_build::Error> { specbake_build::compile(\"api.yaml\") }";
const WEB: &str = "axum = \"0.8\"\ntokio = { version = \"1\", features = [\"full\"] }\n";
const ORDERS: &str = include_str!("../specs/orders.yaml");

pub fn docs_size() -> Result<()> {
    fn size(path: &Path) -> Result<u64> {
        if path.is_dir() {
            fs::read_dir(path)?.map(|entry| size(&entry?.path())).sum()
        } else {
            Ok(path.metadata()?.len())
        }
    }
    let bytes = size(Path::new(concat!(env!("OUT_DIR"), "/specbake/docs")))?;
    println!("{:<41} {:>10} KB", "docs: embedded", bytes / 1000);
    Ok(())
}

pub fn cold() -> Result<()> {
    let main = |router: &str| {
        let serve = format!(
            "axum::serve(tokio::net::TcpListener::bind(\"127.0.0.1:0\").await.unwrap(), {router}).await.unwrap()"
        );
        format!("#[tokio::main]\nasync fn main() {{ {serve} }}")
    };
    let service = "mod api { specbake::include_spec!(\"api\"); }
        use api::ops::put_order::{Input, Output};
        struct App;
        impl api::DefaultApi for App {
            async fn put_order(&self, input: Input) -> specbake::Result<Output> { Ok(Output::Ok(input.body)) }
        }";
    let service = format!("{service}\n{}", main("api::router(App).merge(specbake::include_docs!())"));
    let ours = Crate::with_specbake(
        "cold-ours",
        WEB,
        &[("build.rs", BUILD_SCRIPT), ("api.yaml", ORDERS), ("src/main.rs", &service)],
    )?;
    let bare = "#[derive(serde::Serialize, serde::Deserialize)]\nstruct Order { id: String }\n";
    let bare = format!(
        "{bare}{}",
        main("axum::Router::new().route(\"/\", axum::routing::put(async |order: axum::Json<Order>| order))")
    );
    let dependencies =
        format!("[dependencies]\n{WEB}serde = {{ version = \"1\", features = [\"derive\"] }}\nserde_json = \"1\"\n");
    let theirs = Crate::new("cold-bare", &dependencies, &[("src/main.rs", &bare)])?;
    let build = |own: &Crate, flags: &[String]| {
        output(&mut own.cargo("fetch"))?;
        output(&mut own.cargo("clean"))?;
        seconds(own.cargo("build").args(flags))
    };
    // Cargo fills rustc's incremental cache for a dependency that is named by its path, and for no other.
    for (source, is_incremental) in [("from git or a registry", false), ("by path", true)] {
        let flags = ["specbake", "specbake-build"].map(|name| incremental_flag(name, is_incremental));
        let times = medians(RUNS, || build(&ours, &flags), || build(&theirs, &[]))?;
        report(&format!("cold debug build: {source}"), times, 1.0, "s");
    }
    Ok(())
}

/// Both sides get the same edit, a new property. It is timed with and without rustc's incremental cache.
pub fn rebuild(specs: &Path) -> Result<()> {
    let tools = scratch::folder("peer-tool")?;
    let peer = tools.join("bin/openapi-to-rust");
    if !peer.exists() {
        output(Command::new("cargo").args(["install", "--quiet", "--locked", PEER, "--root"]).arg(&tools))?;
    }
    for file in ["telegram.json", "paypal-orders.json", "asana.yaml"] {
        let original = fs::read_to_string(specs.join(file))?;
        let script = BUILD_SCRIPT
            .replace("compile(\"api.yaml\")", &format!("Builder::new().spec_named(\"api\", {file:?}).compile()"));
        let library = "pub mod api { specbake::include_spec!(\"api\"); }";
        let ours = Crate::with_specbake(
            "rebuild-ours",
            "",
            &[("build.rs", &script), (file, &original), ("src/lib.rs", library)],
        )?;
        let theirs = peer_crate(&peer, file, &original)?;
        for (mode, is_incremental) in [("incremental", true), ("no cache", false)] {
            let (mut our_edits, mut their_edits) = (0.., 0..);
            let mut our_turn = || {
                fs::write(ours.0.join(file), edited(&original, our_edits.next())?)?;
                seconds(&mut check(&ours, "rebuild-ours", is_incremental))
            };
            let mut their_turn = || {
                fs::write(theirs.0.join(file), edited(&original, their_edits.next())?)?;
                Ok(seconds(&mut generate(&peer, &theirs.0))?
                    + seconds(&mut check(&theirs, "rebuild-peer", is_incremental))?)
            };
            if is_incremental {
                // The first turn builds the dependencies, and fills the cache.
                medians(1, &mut our_turn, &mut their_turn)?;
            }
            report(&format!("rebuild, {mode}: {file}"), medians(RUNS, our_turn, their_turn)?, 1.0, "s");
        }
    }
    Ok(())
}

fn check(own: &Crate, name: &str, is_incremental: bool) -> Command {
    let mut command = own.cargo("check");
    command.arg(incremental_flag(name, is_incremental));
    command
}

/// The flag that turns rustc's incremental cache on or off for one package.
fn incremental_flag(package: &str, is_incremental: bool) -> String {
    format!("--config=profile.dev.package.{package}.incremental={is_incremental}")
}

/// `spec` with one more property in the first component that has any.
fn edited(spec: &str, number: Option<usize>) -> Result<String> {
    let name = format!("added{}", number.unwrap_or_default());
    let is_json = spec.starts_with('{');
    let (section, key) =
        if is_json { ("\"schemas\": {", "\"properties\": {") } else { ("\n  schemas:\n", " properties:\n") };
    let start = spec.find(section).ok_or("no schemas")?;
    let at = start + spec[start..].find(key).ok_or("no properties")? + key.len();
    let indent: String = spec[at..].chars().take_while(|c| *c == ' ').collect();
    let added = if is_json {
        format!("\"{name}\": {{\"type\": \"string\"}},")
    } else {
        format!("{indent}{name}: {{type: string}}\n")
    };
    Ok(format!("{}{added}{}", &spec[..at], &spec[at..]))
}

fn generate(peer: &Path, root: &Path) -> Command {
    let mut command = Command::new(peer);
    command.args(["generate", "--config", "openapi-to-rust.toml"]).current_dir(root);
    command
}

/// The peer's server for every operation, with the dependencies that it asks for.
fn peer_crate(peer: &Path, file: &str, spec: &str) -> Result<Crate> {
    let root = scratch::folder("rebuild-peer")?;
    fs::write(root.join(file), spec)?;
    let document: Value = output(Command::new(scratch::command()?).arg("bundle").arg(root.join(file)))?.parse()?;
    let items = document["paths"].as_object().into_iter().flat_map(|paths| paths.values()).filter_map(Value::as_object);
    let operations: Vec<&str> =
        items.flat_map(|item| item.values()).filter_map(|operation| operation["operationId"].as_str()).collect();
    let config = format!(
        "[generator]\nspec_path = {file:?}\noutput_dir = \"src/api\"\nmodule_name = \"api\"\n\
         [features]\nenable_async_client = false\n[server]\nframework = \"axum\"\noperations = {operations:?}\n"
    );
    fs::write(root.join("openapi-to-rust.toml"), config)?;
    output(&mut generate(peer, &root))?;
    Crate::new(
        "rebuild-peer",
        &fs::read_to_string(root.join("src/api/REQUIRED_DEPS.toml"))?,
        &[("src/lib.rs", "pub mod api;")],
    )
}
