//! The `specbake` command, run as a user runs it.

mod check;
mod diff;
mod generate;
mod import;
mod new;
mod preview;
mod reference;

use std::process::Command;

use tests_support::Folder;

const NOTES: &str = "\
openapi: 3.1.0
info: {title: Notes, version: '1'}
paths:
  /notes:
    get:
      operationId: listNotes
      summary: List the notes
      tags: [notes]
      responses:
        200: {description: All, content: {application/json: {schema: {$ref: '#/components/schemas/Note'}}}}
components:
  schemas:
    Note: {type: object, properties: {title: {type: string}}}
";

/// The command, to be run in `folder` with the words of `arguments`.
fn command(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_specbake-under-test"));
    command.current_dir(folder.path("")).args(arguments.split_whitespace());
    command
}

#[derive(Debug)]
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

fn specbake(folder: &Folder, arguments: &str) -> Ran {
    let output = command(folder, arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
