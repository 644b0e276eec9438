//! Telling the caller, and tracing, how a message that was read leniently departs from its spec.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::descriptor::{Operation, Parameter};
use super::rejection::{Fault, Rejection};
use crate::model::internal::lenient::{ABSENT, MAX_DEPARTURES, take_departures};
use crate::schema::Invalid;

/// The ways in which a message breaks its spec, and was read all the same. It needs the feature `client` or `server`.
///
/// With `Builder::lenient` in `build.rs`, it is among the extensions of each response that `Call::response` gives, and
/// of the [`Head`](super::head::Head) of each webhook. Clones share one list, to which a stream adds as its items are read.
///
/// ```
/// use specbake::{Departures, http};
///
/// fn show<T>(response: &http::Response<T>) {
///     for departure in response.extensions().get::<Departures>().map(Departures::take).unwrap_or_default() {
///         println!("{} breaks {}", departure.pointer, departure.keyword);
///     }
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Departures {
    operation: &'static Operation,
    list: Arc<Mutex<Vec<Fault>>>,
}

impl Departures {
    /// The departures so far. None repeats a value.
    pub fn to_vec(&self) -> Vec<Fault> {
        self.list().clone()
    }

    /// As [`to_vec`](Self::to_vec), and empties the list. After each item of a stream, it gives those of that item.
    pub fn take(&self) -> Vec<Fault> {
        std::mem::take(&mut self.list())
    }

    pub(crate) fn new(operation: &'static Operation) -> Self {
        Self { operation, list: Arc::default() }
    }

    fn list(&self) -> MutexGuard<'_, Vec<Fault>> {
        self.list.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds the departures of the value that this thread has just read. `place` says where in the message it was.
    pub(crate) fn collect(&self, place: &dyn Fn(Rejection) -> Rejection) {
        if let Err(invalid) = Invalid::unless_empty(take_departures()) {
            self.add(place(invalid.into()).faults);
        }
    }

    /// Adds that an optional `parameter` was refused, and is therefore absent.
    pub(crate) fn leave_out(&self, parameter: &Parameter, rejection: Rejection) {
        let mut faults = rejection.of(parameter).faults;
        faults.iter_mut().for_each(|fault| fault.detail.push_str(ABSENT));
        self.add(faults);
    }

    fn add(&self, faults: Vec<Fault>) {
        for fault in &faults {
            let Fault { place, name, pointer, keyword, .. } = fault;
            let operation = self.operation.id;
            // As `Debug`, a pointer cannot start a line of its own in a log.
            tracing::warn!(target: "specbake::lenient", operation, place, name, ?pointer, keyword, "{fault}");
        }
        // A stream has no end, and its reader may never look.
        let mut list = self.list();
        if list.len() <= MAX_DEPARTURES {
            list.extend(faults);
        }
    }
}
