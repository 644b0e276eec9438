struct App;

impl tests_ui::ItemsApi for App {}

fn main() {}
