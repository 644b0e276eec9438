fn main() {
    let _ = tests_ui::ops::get_item::Output::Ok("an item");
}
