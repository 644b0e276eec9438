use tests_ui::parcels::tables::parcel;

fn answer(row: parcel::Model) {
    let _ = row.to_model_builder().urgent(true).build();
}

fn main() {}
