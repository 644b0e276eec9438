//! Who is calling, and what they may change.

use specbake::{Basic, Email, Error, Result, Token};

use crate::{App, notes, password, users};

/// The signed-in user.
pub struct Caller {
    pub id: i64,
}

impl users::Security for App {
    type Principal = Caller;

    async fn password(&self, credential: &Basic, _scopes: &[&str]) -> Result<Caller> {
        let email: Email = credential.username().parse().map_err(|_| Error::unauthorized())?;
        let user = self.store.user_by_email(&email).await?.ok_or_else(Error::unauthorized)?;
        let is_right = password::verify(credential.password().as_str(), &user.password_hash).await?;
        if is_right { Ok(Caller { id: user.id }) } else { Err(Error::unauthorized()) }
    }
}

impl notes::Security for App {
    type Principal = Caller;

    async fn token(&self, credential: &Token, _scopes: &[&str]) -> Result<Caller> {
        let id = self.store.user_of_session(credential.as_str()).await?;
        id.map(|id| Caller { id }).ok_or_else(Error::unauthorized)
    }

    async fn password(&self, credential: &Basic, scopes: &[&str]) -> Result<Caller> {
        users::Security::password(self, credential, scopes).await
    }
}

impl App {
    /// Fails with 404 if there is no such note, and with 403 if it is someone else's.
    pub(super) async fn check_author(&self, caller: &Caller, note_id: i64) -> Result<()> {
        if self.store.note(note_id).await?.author_id == caller.id { Ok(()) } else { Err(Error::forbidden()) }
    }
}
