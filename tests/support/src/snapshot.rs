//! Comparing output with a committed file.

use std::fs;
use std::path::Path;

/// Compares `actual` with `snapshots/<name>.txt` in the package under test.
#[track_caller]
pub fn snapshot(name: &str, actual: &str) {
    snapshot_file(format!("snapshots/{name}.txt"), actual);
}

/// Panics at the first line where `actual` differs from the file. `SNAPSHOTS=overwrite` writes the file instead.
#[track_caller]
pub fn snapshot_file(path: impl AsRef<Path>, actual: &str) {
    let path = path.as_ref();
    if std::env::var_os("SNAPSHOTS").is_some_and(|value| value == "overwrite") {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, actual).unwrap();
    }
    let advice = "run with SNAPSHOTS=overwrite to accept";
    let expected = fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}; {advice}", path.display()));
    // Git may have checked the file out with Windows line ends.
    let expected = expected.replace("\r\n", "\n");
    let equal_lines = expected.lines().zip(actual.lines()).take_while(|(a, b)| a == b).count();
    let excerpt = |text: &str| text.lines().skip(equal_lines).take(8).collect::<Vec<_>>().join("\n");
    assert!(
        expected == actual,
        "{}:{} differs; {advice}\n--- expected\n{}\n--- actual\n{}",
        path.display(),
        equal_lines + 1,
        excerpt(&expected),
        excerpt(actual),
    );
}
