//! The engine for look-around, back-references and very large repeats.
//!
//! The generator compiles a pattern into [`PatternStep`]s, which run from each start in the text until one reaches
//! `Done`. A step that has a choice puts the other way on a trail, and a step that fails goes back to the newest entry.
//!
//! For example, `a*ab` is three `Run`s. On `aab`, the first takes `aa` and leaves a `Shrink` on the trail. The second
//! fails at `b`, so the first gives back one `a`. Then the second and third match.
//!
//! Every character that is looked at costs a step of the `budget`. Other backtracking engines count only their
//! retreats, which leaves `(?=.*a)b` quadratic. That is why no such crate is used.

use super::budget::{self, OutOfSteps};

/// One instruction. Registers hold a place in the text or a count.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PatternStep {
    /// Characters from these sorted ranges: at least this many, and then as many as possible up to that many.
    Run(&'static [(u32, u32)], u32, u32),
    Start,
    End,
    /// `\b` if true, `\B` if false.
    Boundary(bool),
    /// Goes on, and to this step if that fails.
    Fork(u32),
    Jump(u32),
    /// Puts the current place in a register.
    Save(u32),
    Clear(u32),
    /// The text between this register and the next one again, ignoring case if true.
    Same(u32, bool),
    /// Enters the body that follows, or leaves for `exit`. The register after `count` holds where the turn began.
    Loop {
        count: u32,
        min: u32,
        max: u32,
        greedy: bool,
        exit: u32,
    },
    /// Ends one turn of the loop at this step.
    Again(u32),
    /// Tries the steps that follow without moving, and goes to `exit`.
    Look {
        behind: bool,
        negated: bool,
        exit: u32,
    },
    /// Takes the first way in which the steps that follow match, and goes to this step.
    Atomic(u32),
    /// Ends the pattern, a `Look` or an `Atomic`.
    Done,
}

/// The value of a register that nothing has written.
const UNSET: u32 = u32::MAX;
/// The longest trail, which bounds the memory of a search.
const MOST_CHOICES: usize = 5_000_000;

/// Whether `steps` match anywhere in `text`.
pub(super) fn search(steps: &[PatternStep], text: &str) -> Result<bool, OutOfSteps> {
    let length = u32::try_from(text.len()).ok().filter(|length| *length < UNSET).ok_or(OutOfSteps)?;
    let last_start = if steps.first() == Some(&PatternStep::Start) { 0 } else { length };
    budget::spend(steps.len(), text.len(), |budget| {
        let mut search = Search { steps, text, registers: Vec::new(), trail: Vec::new(), budget };
        let mut starts = (0..=last_start).filter(|&at| text.is_char_boundary(at as usize));
        starts.find_map(|at| search.run(0, at, false).transpose()).transpose().map(|end| end.is_some())
    })
}

/// What to do when the way ahead fails.
enum Undo {
    Resume {
        step: u32,
        at: u32,
    },
    /// Gives back one character of a run, which may shrink as far as `floor`.
    Shrink {
        step: u32,
        at: u32,
        floor: u32,
    },
    Restore {
        register: u32,
        value: u32,
    },
}

struct Search<'a> {
    steps: &'a [PatternStep],
    text: &'a str,
    registers: Vec<u32>,
    trail: Vec<Undo>,
    /// The steps that are left.
    budget: &'a mut usize,
}

impl Search<'_> {
    /// Where the steps from `step` on first match. Calls nest only as deep as the pattern does.
    fn run(&mut self, mut step: u32, mut at: u32, backwards: bool) -> Result<Option<u32>, OutOfSteps> {
        let base = self.trail.len();
        while self.steps[step as usize] != PatternStep::Done {
            self.spend(1)?;
            match self.advance(step, at, backwards)?.or_else(|| self.retreat(base, backwards)) {
                Some(next) => (step, at) = next,
                None => return Ok(None),
            }
        }
        // The choices that are left are dropped, but an outer retreat must still restore the registers.
        let inner = self.trail.split_off(base);
        self.trail.extend(inner.into_iter().filter(|undo| matches!(undo, Undo::Restore { .. })));
        Ok(Some(at))
    }

    /// Takes one step, and gives the next step and place.
    fn advance(&mut self, step: u32, at: u32, backwards: bool) -> Result<Option<(u32, u32)>, OutOfSteps> {
        let next = step + 1;
        let on = Some((next, at));
        Ok(match self.steps[step as usize] {
            PatternStep::Run(ranges, min, max) => {
                let (floor, taken) = self.take(ranges, min, at, backwards)?;
                if taken < min {
                    return Ok(None);
                }
                let (end, _) = self.take(ranges, max - min, floor, backwards)?;
                if end != floor {
                    self.trail.push(Undo::Shrink { step: next, at: end, floor });
                }
                Some((next, end))
            }
            PatternStep::Start => on.filter(|_| at == 0),
            PatternStep::End => on.filter(|_| at as usize == self.text.len()),
            PatternStep::Boundary(wanted) => {
                let word = |side| self.read(at, side).is_some_and(|(c, _)| c.is_ascii_alphanumeric() || c == '_');
                on.filter(|_| (word(true) != word(false)) == wanted)
            }
            PatternStep::Fork(other) => {
                self.trail.push(Undo::Resume { step: other, at });
                on
            }
            PatternStep::Jump(to) => Some((to, at)),
            PatternStep::Save(register) => {
                self.set(register, at);
                on
            }
            PatternStep::Clear(register) => {
                self.set(register, UNSET);
                on
            }
            PatternStep::Same(register, fold) => self.same(register, fold, at, backwards)?.map(|end| (next, end)),
            PatternStep::Loop { count, min, max, greedy, exit } => match self.turns(count) {
                turns if turns < min => on,
                turns if turns == max => Some((exit, at)),
                _ => {
                    let (first, second) = if greedy { (next, exit) } else { (exit, next) };
                    self.trail.push(Undo::Resume { step: second, at });
                    Some((first, at))
                }
            },
            PatternStep::Again(head) => {
                let PatternStep::Loop { count, min, max, .. } = self.steps[head as usize] else { return Ok(None) };
                let turns = self.turns(count);
                if turns >= min && self.get(count + 1) == at {
                    return Ok(None);
                }
                if turns < min || max != u32::MAX {
                    self.set(count, turns + 1);
                }
                Some((head, at))
            }
            PatternStep::Look { behind, negated, exit } => {
                (self.run(next, at, behind)?.is_some() != negated).then_some((exit, at))
            }
            PatternStep::Atomic(exit) => self.run(next, at, backwards)?.map(|end| (exit, end)),
            PatternStep::Done => None,
        })
    }

    /// Goes back to the latest choice that was made above `base`.
    fn retreat(&mut self, base: usize, backwards: bool) -> Option<(u32, u32)> {
        while self.trail.len() > base {
            match self.trail.pop()? {
                Undo::Resume { step, at } => return Some((step, at)),
                Undo::Restore { register, value } => self.registers[register as usize] = value,
                Undo::Shrink { step, at, floor } => {
                    let at = self.shrink(step, at, floor, backwards)?;
                    if at != floor {
                        self.trail.push(Undo::Shrink { step, at, floor });
                    }
                    return Some((step, at));
                }
            }
        }
        None
    }

    /// Where a run that ends at `at` ends after giving back a character, and any more that `next` cannot start with.
    /// `.*[0-9]` thus goes straight back to the last digit.
    fn shrink(&mut self, next: u32, mut at: u32, floor: u32, backwards: bool) -> Option<u32> {
        let following = self.steps[next as usize];
        loop {
            let (given_back, before) = self.read(at, !backwards)?;
            at = before;
            match following {
                PatternStep::Run(ranges, 1.., _)
                    if at != floor && *self.budget > 0 && !holds(ranges, given_back as u32) =>
                {
                    *self.budget -= 1;
                }
                _ => return Some(at),
            }
        }
    }

    fn spend(&mut self, cost: usize) -> Result<(), OutOfSteps> {
        if cost > *self.budget || self.trail.len() >= MOST_CHOICES {
            *self.budget = 0;
            return Err(OutOfSteps);
        }
        *self.budget -= cost;
        Ok(())
    }

    /// The character beside `at`, and the place beyond it.
    fn read(&self, at: u32, backwards: bool) -> Option<(char, u32)> {
        let bytes = self.text.as_bytes();
        let index = if backwards { (at as usize).wrapping_sub(1) } else { at as usize };
        if index < bytes.len() && bytes[index] < 0x80 {
            return Some((bytes[index] as char, if backwards { at - 1 } else { at + 1 }));
        }
        let (before, after) = self.text.split_at_checked(at as usize)?;
        if backwards {
            before.chars().next_back().map(|c| (c, at - c.len_utf8() as u32))
        } else {
            after.chars().next().map(|c| (c, at + c.len_utf8() as u32))
        }
    }

    /// Reads up to `most` characters from `ranges`, and gives the place reached and their count.
    fn take(
        &mut self,
        ranges: &[(u32, u32)],
        most: u32,
        mut at: u32,
        backwards: bool,
    ) -> Result<(u32, u32), OutOfSteps> {
        let mut taken = 0;
        while taken < most
            && let Some((c, beyond)) = self.read(at, backwards)
            && holds(ranges, c as u32)
        {
            (at, taken) = (beyond, taken + 1);
        }
        self.spend(taken as usize)?;
        Ok((at, taken))
    }

    /// Reads again what the group at `register` matched. A group that took no part matches the empty text.
    fn same(&mut self, register: u32, fold: bool, mut at: u32, backwards: bool) -> Result<Option<u32>, OutOfSteps> {
        let range = self.get(register) as usize..self.get(register + 1) as usize;
        let mut captured = self.text.get(range).unwrap_or_default().chars();
        while let Some(wanted) = if backwards { captured.next_back() } else { captured.next() } {
            self.spend(1)?;
            match self.read(at, backwards) {
                Some((c, beyond)) if c == wanted || (fold && c.to_lowercase().eq(wanted.to_lowercase())) => at = beyond,
                _ => return Ok(None),
            }
        }
        Ok(Some(at))
    }

    fn get(&self, register: u32) -> u32 {
        self.registers.get(register as usize).copied().unwrap_or(UNSET)
    }

    fn turns(&self, register: u32) -> u32 {
        Some(self.get(register)).filter(|turns| *turns != UNSET).unwrap_or(0)
    }

    fn set(&mut self, register: u32, value: u32) {
        let old = self.get(register);
        if old != value {
            self.registers.resize(self.registers.len().max(register as usize + 1), UNSET);
            self.registers[register as usize] = value;
            self.trail.push(Undo::Restore { register, value: old });
        }
    }
}

/// A binary search, written out because it is the inner loop, in unoptimised builds too.
fn holds(ranges: &[(u32, u32)], c: u32) -> bool {
    let (mut from, mut to) = (0, ranges.len());
    while from < to {
        let middle = (from + to) / 2;
        match ranges[middle] {
            (low, _) if c < low => to = middle,
            (_, high) if c > high => from = middle + 1,
            _ => return true,
        }
    }
    false
}
