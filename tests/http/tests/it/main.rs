//! Generated servers, driven in process and over loopback.

mod bodies;
mod client;
mod echo;
mod forms;
mod handlers;
mod limits;
mod mock;
mod multipart;
mod parameters;
mod paths;
mod security;
mod streams;
mod styles;
