//! The credentials that the methods of `Security` are given.

use std::fmt;

use super::head::Head;

/// An API key or a bearer token. `Debug` does not show it.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Clone)]
pub struct Token {
    secret: String,
    pub(crate) head: Head,
}

/// A user name and password. `Debug` shows neither.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Clone)]
pub struct Basic {
    username: String,
    pub(crate) password: Token,
}

impl Token {
    /// A token that came with no request, as in a test.
    pub fn new(secret: impl Into<String>) -> Self {
        Self { secret: secret.into(), head: Head::default() }
    }

    /// The token itself, without a word such as `Bearer` before it.
    pub fn as_str(&self) -> &str {
        &self.secret
    }

    /// Whether it is `expected`. The time taken does not tell how much of it was right.
    pub fn matches(&self, expected: &str) -> bool {
        let pairs = self.secret.bytes().zip(expected.bytes().cycle());
        let difference =
            pairs.fold(0, |difference, (given, wanted)| std::hint::black_box(difference | (given ^ wanted)));
        (difference == 0) & (self.secret.len() == expected.len())
    }

    /// The request that it came with.
    pub fn head(&self) -> &Head {
        &self.head
    }
}

impl Basic {
    /// A credential that came with no request, as in a test.
    pub fn new(username: impl Into<String>, password: impl Into<String>) -> Self {
        Self { username: username.into(), password: Token::new(password) }
    }

    /// The user name.
    pub fn username(&self) -> &str {
        &self.username
    }

    /// The password.
    pub fn password(&self) -> &Token {
        &self.password
    }

    /// The request that it came with.
    pub fn head(&self) -> &Head {
        &self.password.head
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token").finish_non_exhaustive()
    }
}

impl fmt::Debug for Basic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basic").finish_non_exhaustive()
    }
}
