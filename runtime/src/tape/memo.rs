//! What is already known about the values of a tape. The checker's header says why it is needed.
//!
//! The verdicts about one cell form a linked list, newest first. A link is an index into `verdicts` plus one, so
//! that zero can end a list.

/// Verdicts, so that nested unions check each value once, and the state of typed decoding.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// For each cell, the link to its newest verdict.
    newest: Vec<usize>,
    verdicts: Vec<Verdict>,
    /// The innermost cell that a type refused.
    pub refused: Option<usize>,
    /// The outermost cell that the refusal has reached so far, on its way up.
    reached: usize,
    /// How many cells were decoded more than once, for `anyOf` branches that match together.
    pub repeated: usize,
}

#[derive(Debug)]
struct Verdict {
    /// Which schema was run, and how.
    question: usize,
    valid: bool,
    /// The link to the verdict before this one about the same cell.
    older: usize,
}

impl Memo {
    /// Notes that `cell` could not be decoded. Its parents then fail in turn, unless one passes over the failure.
    pub fn refuse(&mut self, cell: usize) {
        self.refused.get_or_insert(cell);
        self.reached = cell;
    }

    /// Forgets a refusal that is passed over, and returns the cell that is given up.
    pub fn take_refusal(&mut self) -> Option<usize> {
        self.refused.take().map(|_| self.reached)
    }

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
