use tests_ui::parcels::{models::NewParcel, tables::parcel};

// `NewParcel` always has a label. Its shelf is optional, and it has no owner.
fn insert(new: NewParcel) {
    let _ = parcel::ActiveModel::builder_from(new).build();
}

fn main() {}
