//! How much a peer may send.

use std::time::Duration;

use crate::model::internal::Reading;
use crate::pattern::Budget;
use crate::schema::Side;

/// Bounds on what is read from a peer.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
///
/// ```
/// let limits = specbake::Limits::default().streamed_body(4 << 30).violations(8);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) buffered_body: usize,
    pub(crate) streamed_body: u64,
    pub(crate) silence: Duration,
    pub(crate) body_deadline: Option<Duration>,
    pub(crate) depth: usize,
    pub(crate) fields: usize,
    pub(crate) violations: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            buffered_body: 2 << 20,
            streamed_body: 256 << 20,
            silence: Duration::from_secs(30),
            body_deadline: None,
            depth: 128,
            fields: 1000,
            violations: 32,
        }
    }
}

impl Limits {
    /// The bytes of a body that is buffered and then decoded, of one item of a stream, and of the parts of a
    /// multipart body that are not files. The default is 2 MiB.
    pub fn buffered_body(self, bytes: usize) -> Self {
        Self { buffered_body: bytes, ..self }
    }

    /// The bytes of an entire stream or multipart body. The default is 256 MiB.
    pub fn streamed_body(self, bytes: u64) -> Self {
        Self { streamed_body: bytes, ..self }
    }

    /// How long to wait for the next bytes of a body. The default is 30 seconds.
    pub fn silence(self, silence: Duration) -> Self {
        Self { silence, ..self }
    }

    /// How long to wait for all the bytes of a body together. By default there is no such limit.
    ///
    /// It stops a sender that stays within [`Limits::silence`] by sending a byte at a time. Only the time spent
    /// waiting counts, so a handler that reads a stream slowly does not use it up.
    pub fn body_deadline(self, deadline: Duration) -> Self {
        Self { body_deadline: Some(deadline), ..self }
    }

    /// How deep arrays and objects may nest. The default is 128. Each level takes stack space.
    pub fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// The pairs of a query, the fields of a form, and the parts of a multipart body. The default is 1,000.
    pub fn fields(self, count: usize) -> Self {
        Self { fields: count, ..self }
    }

    /// How many violations are reported, and at least one is. The default is 32.
    pub fn violations(self, count: usize) -> Self {
        Self { violations: count.max(1), ..self }
    }
}

/// How one message is read.
#[derive(Debug, Clone, Copy)]
pub struct ReadOptions {
    pub limits: Limits,
    /// It is a response: undeclared properties are tolerated, and a fault is not the caller's.
    pub response: bool,
    /// It comes from a vendor, and is taken even if it departs from the spec.
    pub lenient: bool,
    /// It belongs to a webhook or callback, where requests and responses have changed sides.
    pub webhook: bool,
}

impl ReadOptions {
    /// Runs `read` as a part of this message: on its side, and with its budget for patterns.
    #[inline]
    pub(crate) fn during<R>(&self, budget: &mut Budget, read: impl FnOnce() -> R) -> R {
        let _side = (self.response == self.webhook).then(Side::request_in_transit);
        budget.during(read)
    }

    #[inline]
    pub(crate) fn reading(&self) -> Reading {
        Reading {
            max_depth: self.limits.depth,
            max_violations: self.limits.violations,
            tolerant: self.response,
            lenient: self.lenient,
        }
    }
}
