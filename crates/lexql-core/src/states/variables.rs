//! The states for variables and parameters.
//!
//! MySQL makes a token of each `@`, so `@total` is two tokens and `@@sql_mode` is three. The same
//! states read the host in `root@localhost`. In SQLite, `?1`, `:id` and `@id` are single tokens.

use lexql_keywords::KeywordFlags;

use crate::states::words;
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, NameOrigin, State, Syntax, scan};

/// Reads the first `@` of a variable or the `@` of an account, and chooses the state for what
/// follows.
#[inline]
pub(crate) fn user_end(stream: &mut InputStream<'_>) -> Step {
    stream.at.next_state = match stream.peek(1) {
        // A quoted name, as in `@'a b'`, is an ordinary string or quoted identifier.
        b'\'' | b'"' | b'`' => State::Start,
        b'@' => State::SystemVar,
        _ => State::Hostname,
    };
    stream.take(1, Tag::of_mark(Mark::At))
}

/// Reads the unquoted name after a single `@`. It can hold dots, as in `root@db.example.com`, and
/// it can be empty.
#[inline]
pub(crate) fn hostname<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let ascii_end = scan::common_word_end(stream.isa, stream.input, stream.at.offset);
    let end = dialect.classes().run_end(stream.input, ascii_end, ByteFlags::HOSTNAME);
    stream.take_to(end, Tag::of(Kind::AtName))
}

/// Reads the second `@` of `@@sql_mode`. Only a backtick can quote the name that follows.
#[inline]
pub(crate) fn system_var(stream: &mut InputStream<'_>) -> Step {
    let is_quoted = stream.peek(1) == b'`';
    stream.at.next_state = if is_quoted { State::Start } else { State::IdentOrKeyword };
    stream.take(1, Tag::of_mark(Mark::At))
}

/// Reads the word after `@@`. Unlike other words it stays a keyword before a dot, as `global` does
/// in `@@global.sql_mode`.
pub(crate) fn ident_or_keyword<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    let start = stream.at.offset;
    let end = words::word_end_by_bytes(dialect, stream, start);
    // No name follows, as in `@@ a`. The error is an empty token.
    if end == start {
        return Step::Emit(Tag::of_fault(Fault::MalformedVariable));
    }
    // The next token is then a dot even before a digit, and never the start of `.5`.
    if stream.byte(end) == b'.' {
        stream.at.next_state = State::IdentSep;
    }
    let word = &stream.input[start..end];
    // `confirm` finishes the quick lookup. The rules for a keyword's context do not apply here.
    let probed = words::probe_keyword(dialect, stream.input, start, word.len());
    let tag = Tag(dialect.keywords().confirm(probed.0, word));
    // A function's name is a keyword here only in MariaDB, and only before `(`: `@@count(`.
    let is_call = dialect.syntax().contains(Syntax::QUALIFIED_BY_BYTES) && stream.byte(end) == b'(';
    let is_identifier = tag.kind() == Kind::Name
        || (tag.keyword_flags().contains(KeywordFlags::FUNCTION) && !is_call);
    stream.take_to(end, if is_identifier { Tag::of_name(NameOrigin::Bytes) } else { tag })
}

/// Reads SQLite's `?` or `?12`.
#[inline]
pub(crate) fn numbered_parameter(stream: &mut InputStream<'_>) -> Step {
    stream.at.offset += 1;
    stream.skip_while(|byte| byte.is_ascii_digit());
    Step::Emit(Tag::of(Kind::Parameter))
}

const PARAMETER: Tag = Tag::of(Kind::Parameter);
const MALFORMED: Tag = Tag::of_fault(Fault::MalformedVariable);

/// Reads SQLite's `:id`, `@id` or `$id`. The name follows Tcl's rules for variables, so it can have
/// a namespace and an array index: `$shop::orders(1)`.
pub(crate) fn named_parameter<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    let mut has_name = false;
    // Skip the sigil. At least one word byte must follow it, so `:` and `$::` are malformed.
    stream.at.offset += 1;
    loop {
        match stream.peek(0) {
            byte if dialect.classes().is(byte, ByteFlags::WORD) => {
                has_name = true;
                stream.at.offset += 1;
            }
            b':' if stream.peek(1) == b':' => stream.at.offset += 2,
            b'(' if has_name => return array_index(stream),
            _ => return Step::Emit(if has_name { PARAMETER } else { MALFORMED }),
        }
    }
}

/// Reads the `(1)` that ends `$orders(1)`. Whitespace before the `)` is a lexical error.
#[inline]
fn array_index(stream: &mut InputStream<'_>) -> Step {
    stream.skip_while(|byte| !matches!(byte, b')' | 0 | b'\t'..=b'\r' | b' '));
    if stream.peek(0) == b')' { stream.take(1, PARAMETER) } else { Step::Emit(MALFORMED) }
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn mysql_makes_a_token_of_each_at_sign() {
        assert_eq!(show_tokens("mysql", "@a.b"), "At«@» at_name«a.b»");
        assert_eq!(show_tokens("mysql", "@'a'"), "At«@» string«'a'»");
        let system_variable = "At«@» At«@» keyword«global» Dot«.» name«a»";
        assert_eq!(show_tokens("mysql", "@@global.a"), system_variable);
    }

    #[test]
    fn sqlite_reads_tcl_variables() {
        assert_eq!(show_tokens("sqlite", "$a::b(c)"), "parameter«$a::b(c)»");
        assert_eq!(show_tokens("sqlite", "$a(b )"), "MalformedVariable«$a(b» RightParen«)»");
    }
}
