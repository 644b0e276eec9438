//! A spec as it was at a git revision, copied to a temporary folder.
//!
//! Only the loader knows which files a spec refers to. So the spec is loaded, the files that it missed are copied, and
//! it is loaded again until it misses none that the revision has.

use std::collections::HashSet;
use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use crate::failure::Failure;

/// A temporary folder that stands for the root of the repository at one revision. It is removed when dropped.
pub struct Checkout {
    /// As the user wrote it.
    revision: String,
    /// The id of the revision's tree.
    tree: String,
    folder: PathBuf,
    /// The files that have been asked for, whether the revision has them or not.
    tried: HashSet<PathBuf>,
}

impl Checkout {
    /// Copies the file that `argument`, a `REV:path`, names. It gives the path of the copy too.
    pub fn open(argument: &str) -> Result<(Self, PathBuf), Failure> {
        let (revision, path) = argument.split_once(':').unwrap_or(("", argument));
        let unknown = |why: String| {
            Failure::call(
                format!("{argument} is no file, and git does not know the revision `{revision}`: {why}"),
                "check the path, or fetch the revision: a CI job often has only the latest commit",
            )
        };
        let tree = git(&["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{tree}}")], "");
        let tree = String::from_utf8_lossy(&tree.map_err(unknown)?).trim().to_owned();
        // As in git, the path starts at the root of the repository, unless it starts with `./` or `../`.
        let is_relative = path.starts_with("./") || path.starts_with("../");
        let prefix = if is_relative { git(&["rev-parse", "--show-prefix"], "").map_err(unknown)? } else { Vec::new() };
        let path = Path::new(String::from_utf8_lossy(&prefix).trim_end_matches('\n')).join(path);

        let mut checkout =
            Self { revision: revision.to_owned(), tree, folder: temporary_folder()?, tried: HashSet::new() };
        let copy = inside(&path).map(|path| checkout.folder.join(path));
        match copy {
            Some(copy) if checkout.fetch([&copy])? => Ok((checkout, copy)),
            _ => Err(Failure::call(
                format!("`{revision}` has no file {}", path.display()),
                "write the path from the root of the repository, or start it with `./`",
            )),
        }
    }

    /// Copies those of `paths` that are in the folder and were not asked for before. True if any was copied.
    pub fn fetch<'p>(&mut self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Result<bool, Failure> {
        let relative = paths.into_iter().filter_map(|path| inside(path.strip_prefix(&self.folder).ok()?));
        let wanted: Vec<PathBuf> = relative.filter(|path| self.tried.insert(path.clone())).collect();
        if wanted.is_empty() {
            return Ok(false);
        }
        let query = |path: &PathBuf| format!("{}:{}\n", self.tree, with_slashes(path));
        let answers = git(&["cat-file", "--batch", "--follow-symlinks"], &wanted.iter().map(query).collect::<String>());
        let answers =
            answers.map_err(|why| Failure::call(format!("git cannot read `{}`: {why}", self.revision), ""))?;
        let (mut rest, mut has_copied) = (&answers[..], false);
        for path in wanted {
            let Some(bytes) = next_blob(&mut rest) else { continue };
            let copy = self.folder.join(path);
            let written =
                fs::create_dir_all(copy.parent().unwrap_or(&self.folder)).and_then(|()| fs::write(&copy, bytes));
            written.map_err(|error| Failure::unwritable(&copy, &error))?;
            has_copied = true;
        }
        Ok(has_copied)
    }

    /// `text` with `REV:` in place of the temporary folder.
    pub fn renamed(&self, text: &str) -> String {
        text.replace(&self.folder.join("").display().to_string(), &format!("{}:", self.revision))
    }
}

impl Drop for Checkout {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.folder).ok();
    }
}

fn temporary_folder() -> Result<PathBuf, Failure> {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let folder = std::env::temp_dir().join(format!("specbake-diff-{}-{time}", std::process::id()));
    // This fails if the folder exists, so it is never one that another user has prepared.
    fs::create_dir(&folder).map_err(|error| Failure::unwritable(&folder, &error))?;
    Ok(folder)
}

/// `path` without `.` and `..`. `None` if it leaves the repository, or cannot be written on one line.
fn inside(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) if !name.to_str()?.contains(['\n', '\r']) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain)
}

fn with_slashes(path: &Path) -> String {
    path.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Takes one answer of `git cat-file --batch` off `rest`, and gives its content if it is a file.
///
/// An answer is a line such as `<id> blob 12`, that many bytes and a newline. A missing file has a line with no size.
fn next_blob<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (line, after) = rest.split_at(rest.iter().position(|byte| *byte == b'\n')? + 1);
    *rest = after;
    let (start, size) = str::from_utf8(line).ok()?.trim_end().rsplit_once(' ')?;
    let (content, after) = rest.split_at_checked(size.parse().ok()?)?;
    *rest = after.get(1..)?;
    start.ends_with(" blob").then_some(content)
}

/// The output of git, or else what went wrong.
fn git(arguments: &[&str], input: &str) -> Result<Vec<u8>, String> {
    let mut command = Command::new("git");
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("cannot run git: {error}"))?;
    let stdin = child.stdin.take();
    // Git answers while it reads, so writing all the input first could block both of us.
    let output = std::thread::scope(|scope| {
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
        child.wait_with_output().map_err(|error| error.to_string())
    })?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().to_owned())
    }
}
