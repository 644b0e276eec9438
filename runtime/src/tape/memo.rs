//! What is already known about the values of a tape.

/// Verdicts, so that nested unions check each value once, and the state of typed decoding.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// For each cell, one more than the index of its newest verdict.
    newest: Vec<usize>,
    verdicts: Vec<Verdict>,
    /// The innermost cell that a type refused.
    pub refused: Option<usize>,
    /// How many cells were decoded more than once, for `anyOf` branches that match together.
    pub repeated: usize,
}

#[derive(Debug)]
struct Verdict {
    question: usize,
    valid: bool,
    older: usize,
}

impl Memo {
    pub fn recall(&self, cell: usize, question: usize) -> Option<bool> {
        let mut next = *self.newest.get(cell)?;
        loop {
            let verdict = &self.verdicts[next.checked_sub(1)?];
            if verdict.question == question {
                return Some(verdict.valid);
            }
            next = verdict.older;
        }
    }

    pub fn remember(&mut self, cell: usize, question: usize, valid: bool) {
        if self.newest.len() <= cell {
            self.newest.resize(cell + 1, 0);
        }
        self.verdicts.push(Verdict { question, valid, older: self.newest[cell] });
        self.newest[cell] = self.verdicts.len();
    }
}
