// The first line of code that another version of the generator wrote.
specbake::__generated_by!("0.0.1");

fn main() {}
