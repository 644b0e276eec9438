//! Folders of specs and snapshots, for the tests of the generator's front and of the command.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use specbake_build::__private::{Goal, Outcome, run};
use specbake_build::Builder;

/// The start of a spec, for the tests that care only for what follows.
pub const HEAD: &str = "openapi: 3.1.0\ninfo: {title: T, version: '1'}\n";

/// A temporary folder. Any failure panics.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds `files`, given by relative path.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| drop(folder.write(name, text)));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A builder for the file or folder `name`.
    pub fn builder(&self, name: &str) -> Builder {
        Builder::new().spec(self.path(name))
    }

    /// `text` with paths relative to this folder.
    pub fn relative(&self, text: &str) -> String {
        text.replace(&format!("{}{}", self.0.path().display(), std::path::MAIN_SEPARATOR), "")
    }
}

/// Every diagnostic of `outcome`.
pub fn rendered(outcome: &Outcome) -> String {
    outcome.diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n\n")).collect()
}

/// The JSON and YAML of the builder's one spec, which must have no error.
pub fn documents(builder: &Builder, goal: Goal) -> (String, String) {
    let mut outcome = run(builder, goal);
    assert!(!outcome.failed(), "{}", rendered(&outcome));
    outcome.modules.remove(0).document.unwrap()
}

/// What `specbake bundle` makes of the builder's one spec.
pub fn bundled(builder: &Builder) -> Value {
    serde_json::from_str(&documents(builder, Goal::Document).0).unwrap()
}

/// Compares `actual` with `snapshots/<name>.txt`, or writes it there if `SNAPSHOTS=overwrite` is set.
pub fn snapshot(name: &str, actual: &str) {
    let path = Path::new("snapshots").join(format!("{name}.txt"));
    if std::env::var_os("SNAPSHOTS").is_some_and(|value| value == "overwrite") {
        fs::write(&path, actual).unwrap();
    }
    let expected = fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
    let line = expected.lines().zip(actual.lines()).take_while(|(a, b)| a == b).count();
    let from = |text: &str| text.lines().skip(line).take(8).collect::<Vec<_>>().join("\n");
    assert!(
        expected == actual,
        "{}:{} differs; run with SNAPSHOTS=overwrite to accept\n--- expected\n{}\n--- actual\n{}",
        path.display(),
        line + 1,
        from(&expected),
        from(actual),
    );
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/specs.md")]
#[doc = include_str!("../../../docs/options.md")]
struct Manual;
