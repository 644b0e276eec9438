//! The lenient reading of what a vendor sends: decode all that the Rust types can hold, and list the *departures*, the
//! ways in which the value breaks its schema.
//!
//! A value is first read strictly, at the usual cost. Only if that fails is it read again, from a tape, in a mode in which
//!
//! - a rule that fails refuses nothing, and an unlisted enum value or tag goes in the type's extra variant;
//! - an optional property that cannot be decoded is left out ([`excuse`]);
//! - a union that has no single matching branch takes the [`closest`];
//! - a date-time may have [other notations](date_time).
//!
//! The decoding itself writes down next to nothing. The departures are what the strict checker then finds on the same
//! tape. For `{"name": "far too long", "size": "big"}`, `name` is kept, `size` is left out, and the checker reports
//! `/name` and `/size`. The [`Log`] adds the two things that the checker cannot know: which values were left out, and
//! which branch of a union to look into.
//!
//! serde passes no state, so the log and the departures are the thread's.

mod closest;
mod date_time;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

pub(super) use closest::closest;
pub(super) use date_time::as_rfc_3339;

use super::mode::Mode;
use crate::schema::{Checker, Invalid, Schema, Side, Violation, push_key};
use crate::tape::{Buffer, Node, ValueError};

/// No more departures are listed for one value.
pub const MAX_DEPARTURES: usize = 1000;
/// Their pointers may have this many bytes in all. Each repeats the keys above it, which the sender chooses.
const MAX_POINTER_BYTES: usize = 1 << 20;

/// What one lenient decoding has done. A `usize` is the index of a value on the tape.
struct Log {
    buffer: Buffer,
    entries: Vec<(usize, Entry)>,
}

#[derive(Clone, Copy)]
enum Entry {
    /// The value could not be decoded, and is absent.
    LeftOut,
    /// The value was decoded as this branch of a union, though it may break its rules.
    Branch(&'static Schema),
}

thread_local! {
    static LOG: RefCell<Option<Log>> = const { RefCell::new(None) };
    static DEPARTURES: RefCell<Vec<Violation>> = const { RefCell::new(Vec::new()) };
}

/// The departures of the value that this thread has just read leniently.
pub fn take_departures() -> Vec<Violation> {
    DEPARTURES.take()
}

/// Runs `decode`, which reads `buffer` as a type with `schema`. If it succeeds, [`take_departures`] has the departures.
pub(super) fn read(
    buffer: &Buffer,
    schema: &Schema,
    side: Side,
    decode: &mut dyn FnMut() -> Result<(), ValueError>,
) -> Result<(), Invalid> {
    let outer = LOG.replace(Some(Log { buffer: buffer.clone(), entries: Vec::new() }));
    let decoded = Mode { lenient: true, ..Mode::STRICT }.during(decode);
    let entries = LOG.replace(outer).map(|log| log.entries).unwrap_or_default();
    let violations = Checker::new(side).gather(schema, buffer.node(), MAX_DEPARTURES + 1);
    match decoded {
        Ok(()) => DEPARTURES.set(departures(buffer.node(), side, violations, &entries)),
        Err(error) => return Err(fatal(violations, super::entry::misfit(buffer, &error))),
    }
    Ok(())
}

/// Passes over the `error` of an optional property's value, if the reading is lenient.
#[cold]
pub(super) fn excuse<E>(error: E) -> Result<(), E> {
    let left_out = |log: &mut Log| {
        // A property that is there twice is refused before its value is read, so no cell is blamed. That stays an error.
        let cell = log.buffer.node().tape.memo.borrow_mut().take_refusal()?;
        log.add(cell, Entry::LeftOut);
        Some(())
    };
    let is_excused = Mode::current().lenient && LOG.with_borrow_mut(|log| log.as_mut().and_then(left_out)).is_some();
    if is_excused { Ok(()) } else { Err(error) }
}

impl Log {
    fn add(&mut self, cell: usize, entry: Entry) {
        if self.entries.len() <= MAX_DEPARTURES {
            self.entries.push((cell, entry));
        }
    }
}

/// Of all `violations`, those that ended the decoding at `misfit`. The others would have been passed over.
fn fatal(mut violations: Vec<Violation>, misfit: Violation) -> Invalid {
    violations.retain(|violation| match violation.pointer.strip_prefix(&misfit.pointer) {
        Some("") => true,
        // A missing property or an unknown tag is one step below the object that could not be decoded.
        Some(rest) => matches!(violation.keyword, "required" | "discriminator") && rest.rfind('/') == Some(0),
        None => false,
    });
    Invalid::unless_empty(violations).err().unwrap_or_else(|| misfit.into())
}

/// The checker's `violations` of `root`, with what the log adds to them.
fn departures(root: Node<'_>, side: Side, mut found: Vec<Violation>, entries: &[(usize, Entry)]) -> Vec<Violation> {
    let mut places: BTreeMap<usize, Option<Place<'_>>> = entries.iter().map(|(cell, _)| (*cell, None)).collect();
    let mut room = MAX_POINTER_BYTES;
    locate(root, &mut String::new(), &mut places, &mut room);
    let place = |cell: &usize| places[cell].as_ref();
    let mut is_cut = entries.len() > MAX_DEPARTURES || entries.iter().any(|(cell, _)| place(cell).is_none());

    // The checker stops at a union that no branch matches, so run it again on the branch that was taken.
    for (cell, entry) in entries {
        let (Entry::Branch(branch), Some(Place { node, pointer })) = (entry, place(cell)) else { continue };
        for mut violation in Checker::new(side).gather(branch, *node, MAX_DEPARTURES) {
            if found.len() > MAX_DEPARTURES || room < pointer.len() + violation.pointer.len() {
                is_cut = true;
                break;
            }
            violation.pointer.insert_str(0, pointer);
            room -= violation.pointer.len();
            found.push(violation);
        }
    }

    // A value that was left out says so in its first violation, or else gets one.
    let mut firsts: HashMap<String, usize> = HashMap::new();
    for (index, violation) in found.iter().enumerate() {
        firsts.entry(violation.pointer.clone()).or_insert(index);
    }
    for (cell, entry) in entries {
        let (Entry::LeftOut, Some(Place { pointer, .. })) = (entry, place(cell)) else { continue };
        let index = firsts.get(pointer).copied().unwrap_or_else(|| {
            found.push(Violation { pointer: pointer.clone(), keyword: "type", detail: "cannot be read".to_owned() });
            found.len() - 1
        });
        if !found[index].detail.ends_with(ABSENT) {
            found[index].detail.push_str(ABSENT);
        }
    }

    if is_cut || found.len() > MAX_DEPARTURES {
        found.truncate(MAX_DEPARTURES);
        let detail = "has more departures than are listed".to_owned();
        found.push(Violation { pointer: String::new(), keyword: "limit", detail });
    }
    found
}

/// Ends the detail of a departure whose value was left out.
pub const ABSENT: &str = ", and is taken as absent";

/// A value on the tape, and its JSON pointer.
struct Place<'a> {
    node: Node<'a>,
    pointer: String,
}

/// Fills in the `places` at and below `node`, which is at `pointer`, in one walk and while there is `room` for pointers.
fn locate<'a>(node: Node<'a>, pointer: &mut String, places: &mut BTreeMap<usize, Option<Place<'a>>>, room: &mut usize) {
    if let (Some(place), Some(left)) = (places.get_mut(&node.index), room.checked_sub(pointer.len())) {
        (*place, *room) = (Some(Place { node, pointer: pointer.clone() }), left);
    }
    let parts = node.members().map(|(key, value)| (Some(key), value)).chain(node.items().map(|item| (None, item)));
    for (position, (key, part)) in parts.enumerate() {
        if places.range(part.index..part.index + part.size()).next().is_some() {
            let length = pointer.len();
            push_key(pointer, key.unwrap_or(&position.to_string()));
            locate(part, pointer, places, room);
            pointer.truncate(length);
        }
    }
}
