//! Password hashes, with Argon2id.
//!
//! A hash takes a core and 19 MiB for a while. So only a few run at once, off the async threads, and they reuse
//! their memory: if each allocated its own, the allocator would keep hundreds of MiB after a burst of logins.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use argon2::password_hash::phc::{Output, PasswordHash, Salt};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use specbake::{Error, Result};
use tokio::sync::Semaphore;

static TURNS: Semaphore = Semaphore::const_new(4);

/// How long a request waits for its turn, before it gets a 503.
const PATIENCE: Duration = Duration::from_secs(5);

/// A salted hash, to store.
pub async fn hash(password: &str) -> Result<String> {
    let mut hash = PasswordHash {
        algorithm: Algorithm::Argon2id.ident(),
        version: Some(Version::V0x13.into()),
        params: Params::DEFAULT.try_into()?,
        salt: Some(Salt::generate()),
        hash: None,
    };
    hash.hash = Some(compute(password, &hash).await?);
    Ok(hash.to_string())
}

/// Whether `stored` was made from `password`.
pub async fn verify(password: &str, stored: &str) -> Result<bool> {
    let stored = PasswordHash::new(stored)?;
    // `Output` compares in constant time.
    Ok(Some(compute(password, &stored).await?) == stored.hash)
}

/// Hashes `password` with the algorithm, costs and salt of `settings`.
async fn compute(password: &str, settings: &PasswordHash) -> Result<Output> {
    let params = Params::try_from(settings)?;
    let (blocks, length) = (params.block_count(), params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN));
    let version = settings.version.map_or(Ok(Version::V0x13), Version::try_from)?;
    let argon2 = Argon2::new(Algorithm::new(settings.algorithm)?, version, params);
    let (password, salt) = (password.to_owned(), settings.salt.ok_or("a stored hash has no salt")?);

    let turn = tokio::time::timeout(PATIENCE, TURNS.acquire()).await;
    let turn = turn.map_err(|_| Error::new(503, "Too many passwords are waiting to be checked."))??;
    tokio::task::spawn_blocking(move || {
        let mut memory = spare_memory().pop().unwrap_or_default();
        memory.resize(blocks, Block::new());
        let mut output = vec![0; length];
        let hashed = argon2.hash_password_into_with_memory(password.as_bytes(), &salt, &mut output, &mut memory);
        spare_memory().push(memory);
        // The turn ends here and not with the request, since the work goes on even if the client hangs up.
        drop(turn);
        hashed?;
        Ok(Output::new(&output)?)
    })
    .await?
}

/// The memory of finished hashes: at most one buffer for each turn.
fn spare_memory() -> MutexGuard<'static, Vec<Vec<Block>>> {
    static SPARE: Mutex<Vec<Vec<Block>>> = Mutex::new(Vec::new());
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[tokio::test]
async fn a_hash_that_gets_no_turn_is_a_503() {
    let _all = TURNS.acquire_many(4).await.unwrap();
    assert_eq!(hash("correct-horse").await.unwrap_err().status(), 503);
}
