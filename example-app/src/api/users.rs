//! Accounts and sessions.

use specbake::Result;

use super::security::Caller;
use crate::users::UsersApi;
use crate::users::ops::{get_me, sign_in, sign_up, update_me};
use crate::{App, password};

impl UsersApi for App {
    async fn sign_up(&self, input: sign_up::Input) -> Result<sign_up::Output> {
        let hash = password::hash(&input.body.password).await?;
        Ok(sign_up::Output::Created(self.store.create_user(input.body, hash).await?))
    }

    async fn get_me(&self, caller: Caller, _: get_me::Input) -> Result<get_me::Output> {
        Ok(get_me::Output::Ok(self.store.user(caller.id).await?))
    }

    async fn update_me(&self, caller: Caller, input: update_me::Input) -> Result<update_me::Output> {
        let hash = match &input.body.password {
            Some(new) => Some(password::hash(new).await?),
            None => None,
        };
        Ok(update_me::Output::Ok(self.store.update_user(caller.id, input.body, hash).await?))
    }

    async fn sign_in(&self, caller: Caller, _: sign_in::Input) -> Result<sign_in::Output> {
        Ok(sign_in::Output::Created(self.store.create_session(caller.id).await?))
    }
}
