//! Users and their sessions. Emails are kept in lower case, and passwords and tokens only as hashes.

use sea_orm::{ActiveModelTrait, ColumnTrait, EntityTrait, NotSet, QueryFilter, Set};
use sha2::{Digest, Sha256};
use specbake::chrono::{TimeDelta, Utc};
use specbake::{Email, Result};
use uuid::Uuid;

use super::Store;
use crate::users::models::{Session, User, patch, request};
use crate::users::tables::{session, user};

const SESSION_LIFE: TimeDelta = TimeDelta::days(7);

impl Store {
    pub async fn create_user(&self, new: request::NewUser, password_hash: String) -> Result<User> {
        let email = new.email.to_lowercase();
        let row = user::ActiveModel::builder_from(new).email(email).password_hash(password_hash).build()?;
        let transaction = self.begin().await?;
        let user = row.insert(&transaction).await?.try_into()?;
        transaction.commit().await?;
        Ok(user)
    }

    pub async fn user(&self, id: i64) -> Result<User> {
        Ok(user::Entity::find_by_id(id).one(self.reader()).await?.ok_or("a signed-in user has no row")?.try_into()?)
    }

    /// A new password ends the user's sessions.
    pub async fn update_user(&self, id: i64, change: patch::UserPatch, hash: Option<String>) -> Result<User> {
        let email = change.email.as_ref().map_or(NotSet, |email| Set(email.to_lowercase()));
        let mut row = user::ActiveModel { id: Set(id), email, ..change.try_into()? };
        let transaction = self.begin().await?;
        if let Some(hash) = hash {
            row.password_hash = Set(hash);
            session::Entity::delete_many().filter(session::Column::UserId.eq(id)).exec(&transaction).await?;
        }
        let user = row.update(&transaction).await?.try_into()?;
        transaction.commit().await?;
        Ok(user)
    }

    /// The row, which unlike the model has the password's hash.
    pub async fn user_by_email(&self, email: &Email) -> Result<Option<user::Model>> {
        Ok(user::Entity::find().filter(user::Column::Email.eq(email.to_lowercase())).one(self.reader()).await?)
    }

    pub async fn create_session(&self, user_id: i64) -> Result<Session> {
        let transaction = self.begin().await?;
        session::Entity::delete_many().filter(session::Column::ExpiresAt.lt(Utc::now())).exec(&transaction).await?;
        let token = Uuid::new_v4().simple().to_string();
        let row = session::ActiveModel::builder().token_hash(token_hash(&token)).user_id(user_id);
        let row = row.expires_at((Utc::now() + SESSION_LIFE).into()).build()?;
        let session = row.insert(&transaction).await?.to_model_builder().token(token).build()?;
        transaction.commit().await?;
        Ok(session)
    }

    pub async fn user_of_session(&self, token: &str) -> Result<Option<i64>> {
        let query = session::Entity::find_by_id(token_hash(token)).filter(session::Column::ExpiresAt.gt(Utc::now()));
        Ok(query.one(self.reader()).await?.map(|row| row.user_id))
    }
}

/// A token is random, so a fast hash is enough.
fn token_hash(token: &str) -> Vec<u8> {
    Sha256::digest(token).to_vec()
}
