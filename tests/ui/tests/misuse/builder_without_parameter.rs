use tests_ui::parcels::ops::change_order;

fn main() {
    let _ = change_order::Input::builder().query_id("7").x_host([10, 0, 0, 1].into()).build();
}
