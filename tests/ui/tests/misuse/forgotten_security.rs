use tests_ui::ops::delete_item::{Input, Output};

struct App;

impl tests_ui::AdminApi for App {
    async fn delete_item(&self, _: Input) -> specbake::Result<Output> {
        Ok(Output::NoContent)
    }
}

fn main() {}
