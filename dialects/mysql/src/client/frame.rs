//! Writing a statement so that the client sends just that.

use std::hash::{DefaultHasher, Hash, Hasher};

use lexql_script::client::Frame;

use super::words;

/// For [`Client::frame`](lexql_script::client::Client::frame).
pub fn frame(statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
    let is_like_command = words::starts_with_command(statement);
    let is_cut = statement.contains(&b';') && (is_like_command || has_terminator());
    if !is_cut && !is_like_command {
        return Frame::new("", ";\n");
    }
    let terminator = if is_cut { own_terminator(statement) } else { ";".to_owned() };
    let (mut before, mut after) = (String::new(), terminator.clone());
    if is_like_command {
        // After an empty statement it does not start a line, and `\g` looks for no command.
        (before, after) = (format!("{terminator} "), r"\g".to_owned());
    }
    if is_cut {
        return Frame::new(format!("DELIMITER {terminator}\n{before}"), after + "\nDELIMITER ;\n");
    }
    Frame::new(before, after + "\n")
}

/// One that the statement neither holds nor runs into, within the client's 15 bytes.
fn own_terminator(statement: &[u8]) -> String {
    let is_free = |terminator: &String| {
        let terminator = terminator.as_bytes();
        !statement.ends_with(&terminator[..1])
            && memchr::memmem::find(statement, terminator).is_none()
    };
    // No text can be made to hold its own hash.
    let hashed = (0u64..).map(|salt| {
        let mut hasher = DefaultHasher::new();
        (salt, statement).hash(&mut hasher);
        format!(
            "{}{:014x}",
            if statement.ends_with(b"~") { '^' } else { '~' },
            hasher.finish() >> 8
        )
    });
    ["$$", ";;", "//"].map(String::from).into_iter().chain(hashed).find(is_free).unwrap_or_default()
}
