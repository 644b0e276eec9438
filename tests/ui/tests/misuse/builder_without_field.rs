use tests_ui::parcels::models::Order;

fn main() {
    let _ = Order::builder().id(1).from("A").due(None).count(2).build();
}
