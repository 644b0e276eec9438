//! The commonest patterns, such as `^[A-Z]{3}-[0-9]+$`: runs of ASCII characters from start to end.
//!
//! At most one run varies in length, so the text's length tells where each lies. That pattern needs five bytes, so in
//! a text of seven the digits are the last three. Each byte is then tested on its own, which a processor does in parallel.

/// Between `min` and `max` characters of one class.
#[derive(Debug)]
pub struct PatternRun {
    members: [bool; 256],
    min: usize,
    max: usize,
}

impl PatternRun {
    /// `ranges` has the first and last character of each range: `"azAZ"`. `u32::MAX` is no `max`.
    pub const fn new(ranges: &str, min: u32, max: u32) -> Self {
        let (mut members, mut ranges) = ([false; 256], ranges.as_bytes());
        while let [first, last, rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                members[byte] = true;
                byte += 1;
            }
            ranges = rest;
        }
        Self { members, min: min as usize, max: if max == u32::MAX { usize::MAX } else { max as usize } }
    }
}

/// The length of the shortest text that `runs` match.
pub(super) const fn shortest(mut runs: &[PatternRun]) -> usize {
    let mut length = 0usize;
    while let [run, rest @ ..] = runs {
        (length, runs) = (length.saturating_add(run.min), rest);
    }
    length
}

#[inline(always)]
pub(super) fn is_match(runs: &[PatternRun], shortest: usize, text: &str) -> bool {
    let Some(mut spare) = text.len().checked_sub(shortest) else { return false };
    let (mut rest, mut fits) = (text.as_bytes(), true);
    for run in runs {
        let more = spare.min(run.max - run.min);
        let Some((own, others)) = rest.split_at_checked(run.min + more) else { return false };
        for byte in own {
            fits &= run.members[usize::from(*byte)];
        }
        (rest, spare) = (others, spare - more);
    }
    fits && spare == 0
}
