//! Chooses what to write around a statement so that the client sends exactly that statement.
//!
//! Most need only a `;` after them. A routine with a `;` in its body needs another terminator:
//!
//! ```sql
//! DELIMITER $$
//! CREATE PROCEDURE p() BEGIN DO 1; END$$
//! DELIMITER ;
//! ```

use std::hash::{DefaultHasher, Hash, Hasher};

use lexql_script::client::Frame;

use super::commands::MAX_TERMINATOR;
use super::named;

/// Returns the text to write before and after `statement`. It implements
/// [`Client::frame`](lexql_script::client::Client::frame).
///
/// `has_terminator` reads `statement` as a script of its own, and returns whether the client would
/// end it early: it would at the `;` of `BEGIN DO 1; END`, but not at that of `DO ';'`.
pub fn frame(statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
    // A statement that starts like a command, such as `status`, is written after an empty statement
    // so that it does not start a line. It ends with `\g`, at which the client looks for no
    // command.
    let looks_like_command = named::starts_like_command(statement);
    // `has_terminator` cannot be trusted for such a statement. It sees the text at the start of a
    // line, where a command such as `delimiter a; b` swallows the `;`. So any `;` counts.
    let needs_delimiter = statement.contains(&b';') && (looks_like_command || has_terminator());
    if !needs_delimiter {
        return if looks_like_command { Frame::new("; ", "\\g\n") } else { Frame::new("", ";\n") };
    }
    let terminator = unused_terminator(statement);
    if looks_like_command {
        return Frame::new(format!("DELIMITER {terminator}\n{terminator} "), "\\g\nDELIMITER ;\n");
    }
    Frame::new(format!("DELIMITER {terminator}\n"), terminator + "\nDELIMITER ;\n")
}

/// Returns a terminator that the client will find only after `statement`.
fn unused_terminator(statement: &[u8]) -> String {
    for usual in ["$$", ";;", "//"] {
        if can_terminate(statement, usual) {
            return usual.to_owned();
        }
    }
    // No text can be made to hold its own hash, so this ends at once.
    let mut salt = 0;
    loop {
        let hashed = hashed_terminator(statement, salt);
        if can_terminate(statement, &hashed) {
            return hashed;
        }
        salt += 1;
    }
}

/// Whether `statement` neither contains `terminator` nor runs into it, as `a$` would into `$$`.
fn can_terminate(statement: &[u8], terminator: &str) -> bool {
    let terminator = terminator.as_bytes();
    statement.last() != terminator.first() && memchr::memmem::find(statement, terminator).is_none()
}

/// Returns a terminator of the client's greatest length: a symbol that `statement` does not end
/// with, and then hex digits of its hash.
fn hashed_terminator(statement: &[u8], salt: u64) -> String {
    const DIGITS: usize = MAX_TERMINATOR - 1;
    const BITS_PER_DIGIT: usize = 4;
    let mut hasher = DefaultHasher::new();
    (salt, statement).hash(&mut hasher);
    let hash = hasher.finish() >> (u64::BITS as usize - DIGITS * BITS_PER_DIGIT);
    let symbol = if statement.ends_with(b"~") { '^' } else { '~' };
    format!("{symbol}{hash:0DIGITS$x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn framed(statement: &str) -> String {
        let frame = frame(statement.as_bytes(), &|| true);
        format!("{}{statement}{}", frame.before(), frame.after())
    }

    #[test]
    fn a_statement_is_framed_so_that_the_client_sends_it_whole() {
        assert_eq!(framed("DO 1"), "DO 1;\n");
        assert_eq!(framed("DO 1; DO 2"), "DELIMITER $$\nDO 1; DO 2$$\nDELIMITER ;\n");
        assert_eq!(framed("DO 1; DO a$"), "DELIMITER ;;\nDO 1; DO a$;;\nDELIMITER ;\n");
        assert_eq!(framed("help 'x'"), "; help 'x'\\g\n");
    }

    #[test]
    fn a_hashed_terminator_is_not_truncated_by_the_client() {
        assert_eq!(unused_terminator(b"DO '$$ ;; //'").len(), MAX_TERMINATOR);
    }
}
