mod browser;
mod http;
