//! Builds the DFA of a small pattern, so that the runtime needs no regex compiler for it.
//!
//! Its alphabet is ASCII, and one more symbol, `WIDE`, for every other character. That is exact for `[a-z]` and `[^,]`,
//! which treat all of those alike. For `\p{L}` it is not, so there the DFA gives up at the first such character.
//!
//! regex-automata's lazy DFA is walked from its start to find every state. Each state is a row, and characters that
//! behave alike share a column. `^a+$` becomes:
//!
//! | State | End of text | `WIDE` and the rest | `a` |
//! |---|---|---|---|
//! | Start | Refused | Refused | After `a` |
//! | After `a` | Matched | Refused | After `a` |

use std::collections::BTreeMap;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, Look, Repetition};
use specbake::__private::PatternDfa;

use super::tree::{Node, UNBOUNDED};

/// These bound both the time in a build script and the size of the generated code.
const LARGEST_PATTERN: usize = 600;
const MOST_CELLS: usize = 4096;

const WIDE: u8 = 0x80;

pub(super) struct Dfa {
    pub bytes: Vec<u8>,
    /// False if the pattern tells characters beyond ASCII apart.
    pub decides_all: bool,
}

pub(super) fn build(tree: &Node) -> Option<Dfa> {
    if tree.unrolled_size(|_| 1) > LARGEST_PATTERN {
        return None;
    }
    let mut decides_all = true;
    let hir = narrowed(tree, &mut decides_all)?;
    let config = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(&hir).ok()?;
    // Clearing the cache would renumber the states, so that is made an error.
    let dfa = DFA::builder().configure(DFA::config().minimum_cache_clear_count(Some(0))).build_from_nfa(nfa).ok()?;
    let mut cache = dfa.create_cache();

    // One byte of each run that the automaton does not tell apart.
    let mut symbols: Vec<u8> = (0..WIDE).collect();
    symbols.dedup_by_key(|byte| dfa.byte_classes().get(*byte));
    let mut states = vec![dfa.start_state(&mut cache, &start::Config::new()).ok()?];
    let mut numbers = BTreeMap::from([(states[0], PatternDfa::FIRST)]);
    let mut rows = Vec::new();
    // Numbering a new state adds it to `states`, so this ends when every state has its row.
    while let Some(&state) = states.get(rows.len()) {
        let mut number = |next: LazyStateID| match numbers.get(&next) {
            _ if next.is_match() => Some(PatternDfa::MATCHED),
            _ if next.is_dead() => Some(PatternDfa::REFUSED),
            Some(number) => Some(*number),
            None => {
                let number = u8::try_from(states.len()).ok()?.checked_add(PatternDfa::FIRST)?;
                states.push(next);
                numbers.insert(next, number);
                Some(number)
            }
        };
        let mut row = vec![PatternDfa::REFUSED, PatternDfa::UNDECIDED];
        if dfa.next_eoi_state(&mut cache, state).ok()?.is_match() {
            row[usize::from(PatternDfa::END)] = PatternDfa::MATCHED;
        }
        if decides_all {
            row[usize::from(PatternDfa::WIDE)] = number(dfa.next_state(&mut cache, state, WIDE).ok()?)?;
        }
        for &symbol in &symbols {
            row.push(number(dfa.next_state(&mut cache, state, symbol).ok()?)?);
        }
        rows.push(row);
    }
    let columns = merge_columns(&symbols, &mut rows);
    (rows.len() * rows[0].len() <= MOST_CELLS).then(|| Dfa { bytes: PatternDfa::encode(&columns, &rows), decides_all })
}

/// Keeps one of each set of equal columns, and gives the column of each ASCII character.
fn merge_columns(symbols: &[u8], rows: &mut [Vec<u8>]) -> [u8; 128] {
    /// The columns `END` and `WIDE`, which keep their places.
    const FIXED: usize = 2;
    let mut columns = [0; 128];
    let mut kept = FIXED;
    for (column, &symbol) in (FIXED..).zip(symbols) {
        let equal = (0..kept).find(|&earlier| rows.iter().all(|row| row[earlier] == row[column]));
        let place = equal.unwrap_or(kept);
        if equal.is_none() {
            rows.iter_mut().for_each(|row| row[place] = row[column]);
            kept += 1;
        }
        columns[usize::from(symbol)..].fill(place as u8);
    }
    rows.iter_mut().for_each(|row| row.truncate(kept));
    columns
}

/// The pattern over the DFA's symbols, if an automaton can match it.
fn narrowed(node: &Node, decides_all: &mut bool) -> Option<Hir> {
    let mut all = |nodes: &[Node]| nodes.iter().map(|node| narrowed(node, decides_all)).collect::<Option<Vec<_>>>();
    Some(match node {
        Node::Set(set) => {
            let wide = set.has_wide();
            *decides_all &= wide.is_some();
            let ascii = set.ranges().iter().take_while(|range| range.0 < WIDE.into());
            let ascii = ascii.map(|&(low, high)| ClassBytesRange::new(low as u8, high.min(0x7F) as u8));
            let wide = (wide == Some(true)).then_some(ClassBytesRange::new(WIDE, u8::MAX));
            Hir::class(Class::Bytes(ClassBytes::new(ascii.chain(wide))))
        }
        Node::Sequence(nodes) => Hir::concat(all(nodes)?),
        Node::Either(nodes) => Hir::alternation(all(nodes)?),
        Node::Repeat { node, min, max, .. } => {
            let (max, sub) = (Some(*max).filter(|max| *max != UNBOUNDED), Box::new(narrowed(node, decides_all)?));
            Hir::repetition(Repetition { min: *min, max, greedy: true, sub })
        }
        Node::Capture(_, node) => narrowed(node, decides_all)?,
        Node::Start => Hir::look(Look::Start),
        Node::End => Hir::look(Look::End),
        Node::Boundary(true) => Hir::look(Look::WordAscii),
        Node::Boundary(false) => Hir::look(Look::WordAsciiNegate),
        Node::Reference { .. } | Node::Look { .. } | Node::Atomic(_) => return None,
    })
}
