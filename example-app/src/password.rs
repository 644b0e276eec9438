//! Password hashes, with Argon2id.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use specbake::Result;
use tokio::sync::Semaphore;

/// A salted hash, to store.
pub async fn hash(password: String) -> Result<String> {
    slowly(move || Ok(Argon2::default().hash_password(password.as_bytes())?.to_string())).await
}

/// Whether `hash` was made from `password`.
pub async fn verify(password: String, hash: String) -> Result<bool> {
    slowly(move || Ok(Argon2::default().verify_password(password.as_bytes(), &PasswordHash::new(&hash)?).is_ok())).await
}

/// A hash takes a core and 19 MiB for a while, so it runs off the async threads, and only a few at once.
async fn slowly<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    static TURNS: Semaphore = Semaphore::const_new(4);
    let turn = TURNS.acquire().await?;
    // The turn moves along, since the work goes on even if the client hangs up.
    tokio::task::spawn_blocking(move || (work(), turn).0).await?
}
