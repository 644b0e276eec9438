//! Makes a folder hold exactly some files, and touches only those that differ.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A step from what a folder holds to what it should.
#[derive(Debug, PartialEq, Eq)]
pub enum Change<'a> {
    /// The file is absent, or has other bytes.
    Write(PathBuf, &'a [u8]),
    /// The file is not wanted.
    Remove(PathBuf),
}

impl Change<'_> {
    /// The file that it is about.
    pub fn path(&self) -> &Path {
        let (Self::Write(path, _) | Self::Remove(path)) = self;
        path
    }
}

/// What it takes for `folder` to hold `files` and nothing else.
pub fn changes<'a>(folder: &Path, files: &'a [(String, Vec<u8>)]) -> io::Result<Vec<Change<'a>>> {
    let wanted: HashSet<PathBuf> = files.iter().map(|(path, _)| folder.join(path)).collect();
    let mut changes: Vec<Change<'_>> =
        files_under(folder)?.into_iter().filter(|path| !wanted.contains(path)).map(Change::Remove).collect();
    for (path, bytes) in files {
        let path = folder.join(path);
        if !fs::read(&path).is_ok_and(|present| present == *bytes) {
            changes.push(Change::Write(path, bytes));
        }
    }
    Ok(changes)
}

/// Makes the changes.
pub fn apply(changes: &[Change<'_>]) -> io::Result<()> {
    for change in changes {
        match change {
            Change::Write(path, bytes) => {
                fs::create_dir_all(path.parent().unwrap_or(path))?;
                fs::write(path, bytes)?;
            }
            Change::Remove(path) => {
                fs::remove_file(path)?;
                // This fails, as it should, for a folder that still holds something.
                path.parent().map(fs::remove_dir);
            }
        }
    }
    Ok(())
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), Vec::from_iter(folder.exists().then(|| folder.to_owned())));
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() { &mut pending } else { &mut files }.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}
