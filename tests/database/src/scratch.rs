use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use specbake::database::sea_orm::{ConnectionTrait, Database, DatabaseConnection};

/// An empty database, for one test.
pub struct Scratch {
    pub url: String,
    folder: Option<PathBuf>,
}

fn unique_name() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("specbake_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

impl Scratch {
    /// A file, which is removed with this.
    pub async fn sqlite() -> Self {
        let folder = std::env::temp_dir().join(unique_name());
        std::fs::create_dir_all(&folder).unwrap();
        Self { url: format!("sqlite://{}/test.sqlite?mode=rwc", folder.display()), folder: Some(folder) }
    }

    /// A database in the throwaway cluster of `.ci/steps/postgres.sh`.
    pub async fn postgres() -> Self {
        let server = std::env::var("TEST_POSTGRES_URL").expect("run this through .ci/steps/postgres.sh");
        let name = unique_name();
        let admin = Database::connect(format!("{server}/postgres")).await.unwrap();
        admin.execute_unprepared(&format!("CREATE DATABASE {name}")).await.unwrap();
        Self { url: format!("{server}/{name}"), folder: None }
    }

    pub async fn connect(&self) -> DatabaseConnection {
        Database::connect(&self.url).await.unwrap()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if let Some(folder) = &self.folder {
            let _ = std::fs::remove_dir_all(folder);
        }
    }
}

/// Runs each `async fn(&Scratch)` as two tests, one on each backend.
#[macro_export]
macro_rules! on_both {
    ($($test:ident),* $(,)?) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $test() {
                super::$test(&$crate::Scratch::sqlite().await).await;
            }
        )*}

        mod postgres {$(
            #[tokio::test]
            #[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
            async fn $test() {
                super::$test(&$crate::Scratch::postgres().await).await;
            }
        )*}
    };
}
