fn main() {
    struct App;
    let _ = tests_ui::routes::items(App);
}
