fn main() {
    let item = tests_ui::models::Item::new("a").unwrap();
    item.name.clear();
}
