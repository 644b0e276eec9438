fn main() {
    let _ = tests_ui::models::Item { name: String::new() };
}
