//! The handlers. Their input is checked already, and `?` gives a 500 whose cause is logged and not sent.

mod attachments;
mod events;
mod notes;
mod security;
mod users;
