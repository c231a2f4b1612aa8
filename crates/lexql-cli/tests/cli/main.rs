//! Tests that run the built command as a user does, and look at what it prints.

mod check;
mod commands;
mod digest;
#[cfg(unix)]
mod files;
mod fix;
mod guards;
mod log;
mod many_files;
#[cfg(unix)]
mod real_clients;
#[cfg(unix)]
mod real_servers;
#[cfg(unix)]
mod real_values;
mod reported;
#[cfg(unix)]
mod servers;
mod split;
mod tables;

use serde_json::Value;

const LEXQL: &str = env!("CARGO_BIN_EXE_lexql");
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// The exit status, standard output and standard error of one run.
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    /// Reads the output as JSON lines, and returns the array of their values for `key`. A line that
    /// lacks the key gives null.
    fn column(&self, key: &str) -> Value {
        self.out
            .lines()
            .map(|row| serde_json::from_str::<Value>(row).unwrap()[key].take())
            .collect()
    }
}

/// Runs the command in the repository's root, with `input` on its standard input. `arguments` is
/// split at each space.
fn lexql(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut command = assert_cmd::Command::new(LEXQL);
    command.current_dir(ROOT).env_remove("CLICOLOR_FORCE").args(arguments.split(' '));
    let output = command.write_stdin(input.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}
