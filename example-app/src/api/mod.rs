//! The handlers. Their input is checked already. `?` gives the status that `refusals` picks, or else a 500 whose cause
//! is logged and not sent.

mod attachments;
mod events;
mod notes;
mod refusals;
mod security;
mod users;

pub use refusals::on_refusal;
