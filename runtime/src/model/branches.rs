//! An `anyOf` whose object branches can match together: a struct with an option for each.

use serde::{Deserializer, Serialize, Serializer, de, ser};

use super::check::{read_buffer, violations};
use super::mode::Mode;
use super::{Model, lenient};
use crate::pattern::Budget;
use crate::schema::{Checker, Invalid, Schema, Side};
use crate::tape::{Buffer, Node, Tape, ValueError};

/// Every matching branch holds its own copy of what it declares, which doubles at each level of a
/// recursive schema. The copies may come to this many times the value, plus an allowance.
const MAX_COPIES: usize = 64;
const ALLOWANCE: usize = 1 << 16;

/// A generated struct of optional branches.
pub trait AnyOf: Model {
    const BRANCHES: &'static [&'static Schema];

    fn read(reader: &mut BranchReader<'_>) -> Result<Self, ValueError>;
    fn write(&self, writer: &mut BranchWriter);
}

/// Hands a struct its branches in order.
#[derive(Debug)]
pub struct BranchReader<'a> {
    buffer: &'a Buffer,
    branches: std::iter::Enumerate<std::slice::Iter<'static, &'static Schema>>,
    /// For a lenient reading: the one branch to decode, whether it matches or not.
    only: Option<usize>,
    side: Side,
    matched: bool,
}

impl BranchReader<'_> {
    pub fn branch<T: Model>(&mut self) -> Result<Option<T>, ValueError> {
        let (node, mode) = (self.buffer.node(), Mode::current());
        let Some((index, branch)) = self.branches.next() else { return Ok(None) };
        if let Some(only) = self.only {
            return (index == only).then(|| self.buffer.decode()).transpose();
        }
        let mut checker = mode.checker(self.side);
        if !checker.accepts(branch, node) {
            // An undecided branch must not pass for one that does not match: its properties would be lost.
            if checker.has_stopped() && !mode.skips_rules() {
                return Err(de::Error::custom(violations(node, branch, self.side, 1)));
            }
            // Trusted data may break the rules of every branch. It goes to the first whose Rust type can hold it.
            let value = (mode.trusted && !self.matched).then(|| self.buffer.decode().ok()).flatten();
            self.matched |= value.is_some();
            return Ok(value);
        }
        if std::mem::replace(&mut self.matched, true) {
            charge_repeat(node)?;
        }
        self.buffer.decode().map(Some)
    }
}

/// Counts that `value` is decoded once more, and fails if that has happened too often on its tape.
pub(super) fn charge_repeat(value: Node<'_>) -> Result<(), ValueError> {
    let repeated = &mut value.tape.memo.borrow_mut().repeated;
    *repeated += value.size();
    if *repeated > value.tape.root().size() * MAX_COPIES + ALLOWANCE {
        return Err(de::Error::custom("matches too many nested alternatives at once"));
    }
    Ok(())
}

/// Takes a struct's branches in order.
#[derive(Debug, Default)]
pub struct BranchWriter(Vec<Option<Result<Tape, ValueError>>>);

impl BranchWriter {
    pub fn branch<T: Model>(&mut self, branch: &Option<T>) {
        self.0.push(branch.as_ref().map(Tape::encode));
    }
}

pub fn decode<'de, T: AnyOf, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let buffer = read_buffer(deserializer, T::SCHEMA)?;
    let branches = || T::BRANCHES.iter().enumerate();
    let reader = |only| BranchReader { buffer: &buffer, branches: branches(), only, side: T::SIDE, matched: false };
    let mut matching = reader(None);
    let mut value = T::read(&mut matching).map_err(de::Error::custom)?;
    if !matching.matched {
        if !Mode::current().lenient {
            return Err(de::Error::custom(violations(buffer.node(), T::SCHEMA, T::SIDE, 1)));
        }
        let mut read = |branch| T::read(&mut reader(Some(branch))).map(|read| value = read);
        lenient::closest(buffer.node(), T::BRANCHES, T::SIDE, &mut read).map_err(de::Error::custom)?;
    }
    Ok(value)
}

/// The branches of a struct, as one value.
struct Merged {
    tape: Tape,
    /// Whether branches that share a property have the same value for it.
    agree: bool,
    /// The indices of the branches that are `Some`.
    set: Vec<usize>,
}

/// Merges the branches. A default that one has filled in may contradict another, and then defaults are left out.
fn merge<T: AnyOf>(value: &T) -> Result<Merged, ValueError> {
    let fits = |merged: &Merged| {
        let accepts = |index: &usize| Checker::new(T::SIDE).accepts(T::BRANCHES[*index], merged.tape.root());
        merged.agree && merged.set.iter().all(accepts)
    };
    let (merged, mode) = (merge_as_written(value)?, Mode::current());
    if merged.set.len() < 2 || mode.omit_defaults || mode.trusted || fits(&merged) {
        return Ok(merged);
    }
    Ok(Mode { omit_defaults: true, ..mode }.during(|| merge_as_written(value)).ok().filter(fits).unwrap_or(merged))
}

fn merge_as_written<T: AnyOf>(value: &T) -> Result<Merged, ValueError> {
    let mut writer = BranchWriter::default();
    value.write(&mut writer);
    let set = (0..writer.0.len()).filter(|&index| writer.0[index].is_some()).collect();
    let tapes: Vec<Tape> = writer.0.into_iter().flatten().collect::<Result<_, _>>()?;
    let mut merged = Tape::new();
    let agree = merged.push_merged(&tapes.iter().map(Tape::root).collect::<Vec<Node<'_>>>());
    Ok(Merged { tape: merged, agree, set })
}

pub fn encode<T: AnyOf, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    merge(value).map_err(ser::Error::custom)?.tape.root().serialize(serializer)
}

pub fn verify<T: AnyOf>(value: &T) -> Result<(), Invalid> {
    let _budget = Budget::share();
    let Merged { tape: merged, agree, set } = merge(value).map_err(|error| Invalid::whole("type", error))?;
    if set.is_empty() {
        return Err(Invalid::whole("anyOf", "must match at least one of the alternatives"));
    }
    if !agree {
        return Err(Invalid::whole("anyOf", "must have the same value for a property in every alternative"));
    }
    let broken = |&index: &usize| Checker::new(T::SIDE).gather(T::BRANCHES[index], merged.root(), usize::MAX);
    Invalid::unless_empty(set.iter().flat_map(broken).collect())
}
