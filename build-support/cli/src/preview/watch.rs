//! Notices saves by polling, which also works on network drives and for editors that replace a file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(150);

/// The date and length of a file, if it exists.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Watch {
    stamps: BTreeMap<PathBuf, Stamp>,
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Watch {
    /// Watches `inputs`, and all that is directly in those that are folders, since a part may become a spec.
    pub fn follow(&mut self, inputs: &BTreeSet<PathBuf>) {
        let inside =
            inputs.iter().filter_map(|path| path.read_dir().ok()).flatten().flatten().map(|entry| entry.path());
        // A known file keeps its stamp, so that a save during the last run is not missed.
        let known = |path: PathBuf| (self.stamps.get(&path).copied().unwrap_or_else(|| stamp(&path)), path);
        self.stamps = inputs.iter().cloned().chain(inside).map(known).map(|(stamp, path)| (path, stamp)).collect();
    }

    /// Returns once something has changed and then held still, as a save can take several writes.
    pub fn wait(&mut self) {
        while !self.poll() {}
        while self.poll() {}
    }

    /// Sleeps for a moment, and says whether any stamp changed.
    fn poll(&mut self) -> bool {
        std::thread::sleep(INTERVAL);
        let mut changed = false;
        for (path, known) in &mut self.stamps {
            let now = stamp(path);
            changed |= std::mem::replace(known, now) != now;
        }
        changed
    }
}
