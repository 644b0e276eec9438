//! `reference`.

use std::collections::BTreeMap;

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::json;
use tests_docs::Browser;
use tests_support::{Folder, snapshot};

use crate::{NOTES, specbake};

const KILNS: &str = include_str!("../../specs/kilns.yaml");

/// Writes the reference of `spec` into `out`, and gives its files by name.
fn pages(folder: &Folder, spec: &str, format: &str) -> BTreeMap<String, String> {
    let ran = specbake(folder, &format!("reference {spec} --out {format} --format {format}"));
    assert_eq!(ran.code, 0, "{ran:?}");
    let names = folder.path(format).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.map(|name| (name.clone(), folder.read(&format!("{format}/{name}")))).collect()
}

fn markdown_events(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH)
}

fn links(name: &str, text: &str) -> Vec<String> {
    if !name.ends_with(".md") {
        return text.split(" href=\"").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()).collect();
    }
    let address = |event| match event {
        Event::Start(Tag::Link { dest_url, .. }) => Some(dest_url.into_string()),
        _ => None,
    };
    markdown_events(text).filter_map(address).collect()
}

/// Every link must be to the web, or to exactly one place in `files`.
fn assert_linked(files: &BTreeMap<String, String>) {
    for (name, text) in files {
        for link in links(name, text).iter().filter(|link| !link.starts_with("https://") && *link != "data:,") {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = files
                .get(if file.is_empty() { name.as_str() } else { file })
                .unwrap_or_else(|| panic!("{link} in {name}"));
            assert!(anchor.is_empty() || target.matches(&format!(" id=\"{anchor}\"")).count() == 1, "{link} in {name}");
        }
    }
}

#[test]
fn the_pages_have_every_part_of_the_spec_and_link_to_each_other() {
    let folder = Folder::with(&[("kilns.yaml", KILNS)]);
    let (markdown, html) = (pages(&folder, "kilns.yaml", "markdown"), pages(&folder, "kilns.yaml", "html"));
    snapshot("reference", &markdown.iter().map(|(name, text)| format!("==> {name}\n{text}")).collect::<String>());
    assert_linked(&markdown);
    assert_linked(&html);
    assert!(!html.values().any(|text| text.contains("tokenHash") || text.contains("secret_pin")));
    // Each link of a Markdown page is on the HTML page too.
    for (name, text) in &markdown {
        let twin = links("", &html[&name.replace(".md", ".html")]);
        assert!(links(name, text).iter().all(|link| twin.contains(&link.replace(".md", ".html"))), "{name}");
    }
}

#[test]
fn swagger_and_split_specs_are_described_too() {
    let folder = Folder::with(&[
        ("swagger.yaml", include_str!("../../../specs/seeds/swagger.yaml")),
        (
            "split.yaml",
            &NOTES
                .replace("version: '1'", "version: '1', description: {$ref: intro.md}")
                .replace("{type: string}", "{$ref: Tree.yaml}"),
        ),
        ("intro.md", "From *another* file."),
        ("Tree.yaml", "{properties: {left: {$ref: Tree.yaml}}}"),
    ]);
    assert_linked(&pages(&folder, "swagger.yaml", "html"));
    let files = pages(&folder, "split.yaml", "markdown");
    assert_linked(&files);
    assert!(files["index.md"].contains("From *another* file."));
    assert!(files["schemas.md"].contains("**`left`** [Tree](schemas.md#schema-tree)"), "{}", files["schemas.md"]);
}

#[test]
#[cfg(unix)]
fn a_shell_reads_the_curl_line_as_it_is_meant() {
    let files = pages(&Folder::with(&[("kilns.yaml", KILNS)]), "kilns.yaml", "markdown");
    let line = files["tag-kilns.md"].split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    let script = format!("curl() {{ printf '%s\\n' \"$@\"; }}\n{line}");
    let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    let arguments = [
        ["-X", "PUT", "https://eu.example.com/v1/kilns/big%20one%27s?shelves=1,2"].as_slice(),
        &["-H", "Authorization: Bearer YOUR_TOKEN", "-H", "Content-Type: application/json"],
        &["--data-raw", r#"{"name":"it's $(hot)"}"#],
    ];
    assert_eq!(String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(), arguments.concat());
}

/// A spec that has random markup in every place that takes text.
fn spec_full_of_markup() -> String {
    const PIECES: [&str; 32] = [
        "<script>run()</script>",
        "<img src=x onerror=run()>",
        "[a](javascript:run())",
        "<javascript:run()>",
        "![i](https://example.com/i)",
        "<a href='javascript:run()'>",
        "<b onclick=run()>",
        "</b>",
        "</div>",
        "</section>",
        "<table><tr><td>",
        "<li>",
        "<code>",
        "<pre>",
        "<!--",
        "`",
        "```",
        "~~~",
        "\n",
        "\n\n",
        "\r",
        "    ",
        "| a | b |\n|-|-|\n| ",
        "|",
        "\\",
        "\"",
        "# ",
        "> ",
        "1. ",
        "**",
        "&lt;i&gt;",
        "]: ",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = || (0..random.usize(1..9)).map(|_| PIECES[random.usize(..PIECES.len())]).collect::<String>();
    let mut spec = json!({
        "openapi": "3.1.0",
        "info": {"title": text(), "version": text(), "description": ">".repeat(5000) + &"<b>".repeat(5000), "license": {"name": text(), "url": "javascript:run()"}},
        "servers": [{"url": "/", "description": text()}],
    });
    for number in 0..150 {
        let schema =
            json!({"description": text(), "properties": {text(): {"enum": [text(), text()], "description": text()}}});
        spec["components"]["schemas"][format!("{}{number}", text())] = schema.clone();
        spec["paths"][format!("/{number}")]["post"] = json!({
            "tags": [if number < 5 { text() } else { "most".to_owned() }], "summary": text(), "description": text(),
            "parameters": [{"name": text(), "in": "query", "required": true, "schema": {"type": "string"}, "example": text()}],
            "requestBody": {"description": text(), "content": {"text/plain": {"examples": {text(): {"value": text()}}}}},
            "responses": {"200": {"description": text(), "content": {"application/json": {"schema": schema}}}},
        });
    }
    spec.to_string()
}

#[test]
fn the_specs_text_stays_text() {
    let folder = Folder::with(&[("a.json", &spec_full_of_markup())]);
    let (markdown, html) = (pages(&folder, "a.json", "markdown"), pages(&folder, "a.json", "html"));
    assert_linked(&markdown);
    assert_linked(&html);

    let mut responses = 0;
    for event in markdown.values().flat_map(|text| markdown_events(text)) {
        match event {
            Event::Html(tag) | Event::InlineHtml(tag) => {
                let ours = ["<!-- @generated", "<a id=", "</a>", "<code>", "</code>", "<br>"];
                assert!(ours.iter().any(|start| tag.starts_with(start)) && tag.matches('<').count() == 1, "{tag}");
            }
            Event::Start(Tag::Image { dest_url, .. }) => panic!("an image of {dest_url}"),
            Event::Text(text) => responses += usize::from(&*text == "Response 200"),
            _ => {}
        }
    }
    assert_eq!(responses, 150, "no description swallows what follows it");

    for text in html.values() {
        let mut tags = text.split('<').skip(1).map(|rest| rest.split('>').next().unwrap());
        assert_eq!(tags.find(|tag| tag.contains("run()") || tag.starts_with("script") || tag.starts_with("img")), None);
        assert_eq!(text.matches("<div").count(), text.matches("</div>").count());
    }
    assert!(html["tag-most.html"].contains("&#60;script&#62;run()"));
}

#[test]
fn a_second_run_removes_only_its_own_stale_pages() {
    let folder = Folder::with(&[("api/kilns.yaml", KILNS), ("api/notes.yaml", NOTES), ("out/kilns/CNAME", "mine")]);
    let exists = |name: &str| folder.path(&format!("out/{name}")).exists();
    assert_eq!(specbake(&folder, "reference api --out out").code, 0);
    assert_eq!(specbake(&folder, "reference api --out out --format markdown").code, 0);
    assert!(folder.read("out/index.html").contains("href=\"notes/index.html\"") && exists("kilns/tag-operations.html"));

    assert_eq!(specbake(&folder, "reference api --out out --only-tag Kilns").code, 0);
    assert!(!exists("kilns/tag-operations.html") && !exists("notes/tag-notes.html"));
    assert!(!folder.read("out/kilns/schemas.html").contains("photo"));
    assert!(exists("kilns/tag-kilns.html") && exists("kilns/tag-operations.md") && exists("kilns/CNAME"));

    folder.write("out/index.html", "mine");
    assert_eq!(specbake(&folder, "reference api --out out").code, 2);
    assert!(folder.read("out/index.html") == "mine" && !exists("kilns/tag-operations.html"));
}

mod browser {
    use super::*;

    #[test]
    #[ignore = "needs Chromium"]
    fn it_fits_any_width_and_loads_nothing() {
        let folder = Folder::with(&[("kilns.yaml", &KILNS.replace("The ovens.", &"Unbreakable".repeat(30)))]);
        let (files, browser) = (pages(&folder, "kilns.yaml", "html"), Browser::start());
        for (width, is_menu_beside) in [(360, false), (1400, true)] {
            browser.resize(width, 800);
            for name in files.keys().filter(|name| name.ends_with(".html")) {
                browser.open(&format!("file://{}", folder.path("html").join(name).display()));
                let seen = browser.run(
                    "const box = (selector) => document.querySelector(selector).getBoundingClientRect();
                 return [document.documentElement.scrollWidth <= innerWidth, box('nav').right <= box('main').left]",
                );
                assert_eq!(seen, json!([true, is_menu_beside]), "{name} at {width}");
            }
        }
        assert_eq!((browser.console_errors(), browser.requests()), (vec![], vec![]));
    }
}
