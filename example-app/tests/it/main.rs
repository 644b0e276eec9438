mod api;
mod process;
mod user;
