//! The command, as a user runs it.

mod check;
mod commands;
mod fix;
mod guards;
mod log;
mod many_files;
#[cfg(unix)]
mod real_clients;
#[cfg(unix)]
mod real_servers;
#[cfg(unix)]
mod servers;
mod split;
mod tables;

use serde_json::Value;

const LEXQL: &str = env!("CARGO_BIN_EXE_lexql");
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    fn column(&self, key: &str) -> Value {
        self.out
            .lines()
            .map(|row| serde_json::from_str::<Value>(row).unwrap()[key].take())
            .collect()
    }
}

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
