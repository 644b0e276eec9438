use tests_ui::ops::get_item::Output;

const REFUSED: Output = Output::ClientError(specbake::Status::of::<500>());

fn main() {
    let _ = REFUSED;
}
