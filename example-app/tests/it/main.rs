mod api;
mod browser;
mod process;
mod released;
mod server;
mod strain;
mod user;
