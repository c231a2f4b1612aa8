//! The states for whitespace, comments, optimizer hints and the end of the input.
//!
//! Not everything between `/*` and `*/` is a comment. MySQL runs the body of a *version comment*,
//! such as `/*!80000 INVISIBLE */`, if the server is at least that version. It also passes an
//! optimizer hint, as in `SELECT /*+ NO_ICP(t) */`, to its parser.

use crate::search::{CommentSearch, Found, line_comment_end};
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning};

const COMMENT_OPENER: &[u8] = b"/*";
const VERSION_OPENER: &[u8] = b"/*!";
const MARIADB_VERSION_OPENER: &[u8] = b"/*M!";
pub(super) const HINT_OPENER: &[u8] = b"/*+";

const COMMENT: Tag = Tag::of(Kind::Comment);
const UNCLOSED_COMMENT: Tag = Tag::of_fault(Fault::UnclosedComment);

/// Reads a run of whitespace.
#[inline]
pub(crate) fn whitespace<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    // Runs of whitespace are too short for a vector kernel to pay off.
    let end = dialect.classes().run_end(stream.input, stream.at.offset + 1, ByteFlags::BLANK);
    stream.take_to(end, Tag::of(Kind::Blank))
}

/// Reads a `--` or `#` comment. The line break is not part of it.
#[inline]
pub(crate) fn line_comment<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let end = line_comment_end(dialect.syntax(), stream.isa, stream.input, stream.at.offset + 1);
    stream.take_to(end, COMMENT)
}

/// Reads what starts with `/`: a block comment, a version comment, or the division operator.
pub(crate) fn long_comment<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let syntax = dialect.syntax();
    let may_stay_open = syntax.contains(Syntax::OPEN_ENDED_COMMENTS);
    // For SQLite, a `/*` with nothing after it is the two operators `/` and `*`.
    if stream.peek(1) != b'*' || (may_stay_open && stream.peek(2) == 0) {
        return stream.take(1, Tag::of_mark(Mark::Slash));
    }
    if stream.peek(2) == b'!' && syntax.contains(Syntax::VERSION_COMMENTS) {
        return version_comment(dialect, stream, VERSION_OPENER.len());
    }
    if syntax.contains(Syntax::M_VERSION_COMMENTS)
        && stream.rest().starts_with(MARIADB_VERSION_OPENER)
    {
        return version_comment(dialect, stream, MARIADB_VERSION_OPENER.len());
    }
    let search = CommentSearch::new(
        stream.at.offset + COMMENT_OPENER.len(),
        syntax.comment_depth(),
        syntax.contains(Syntax::NUL_ENDS_TEXT),
    );
    let if_unclosed = if may_stay_open {
        COMMENT.with_warning(Warning::UnclosedComment)
    } else {
        UNCLOSED_COMMENT
    };
    take_comment(stream, search, COMMENT, if_unclosed)
}

/// Ends the token where `search` stops. Its tag depends on whether a `*/` was found.
fn take_comment(
    stream: &mut InputStream<'_>,
    mut search: CommentSearch,
    if_closed: Tag,
    if_unclosed: Tag,
) -> Step {
    let is_closed = search.advance(stream.isa, stream.input, true) == Found::Closer;
    stream.take_to(search.at, if is_closed { if_closed } else { if_unclosed })
}

/// Reads what starts with `/*!` or `/*M!`. If the server runs the body, the token is only the
/// opener and the version, as in `/*!80000`. Otherwise it is the whole comment.
fn version_comment<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    opener_len: usize,
) -> Step {
    /// MariaDB forked before MySQL 5.7, so it skips what is meant for that and later MySQL servers.
    const SKIPPED_BY_MARIADB: std::ops::Range<u32> = 50_700..100_000;
    /// A version comment that is skipped can hold one level of other comments.
    const MAX_DEPTH: usize = 2;

    // Without digits the version is 0, so every server runs the body of `/*! a */`.
    let digits = version_digits(dialect, &stream.rest()[opener_len..]);
    let version = digits.iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0'));
    let is_for_other_server = dialect.syntax().contains(Syntax::SKIP_VERSIONS_50700_TO_99999)
        && opener_len == VERSION_OPENER.len()
        && SKIPPED_BY_MARIADB.contains(&version);
    if version <= dialect.version_number() && !is_for_other_server {
        // The body's tokens get this flag, and it makes `end_long_comment` accept the `*/`.
        stream.at.open_flags = Tag::IN_VERSION_COMMENT;
        return stream.take(opener_len + digits.len(), Tag::of(Kind::VersionOpen));
    }
    let search = CommentSearch::new(stream.at.offset + opener_len, MAX_DEPTH, false);
    take_comment(stream, search, COMMENT, UNCLOSED_COMMENT)
}

/// The digits at the start of a version comment's `body` that are its version.
///
/// A version has five digits, or six where the dialect allows that. Fewer digits are no version,
/// but code: `/*!123*/` is the number 123.
#[inline]
fn version_digits<'a, D: Dialect + ?Sized>(dialect: &D, body: &'a [u8]) -> &'a [u8] {
    let syntax = dialect.syntax();
    let after_six = body.get(6).copied().unwrap_or(0);
    let may_have_six = syntax.contains(Syntax::GREEDY_SIX_DIGIT_VERSIONS)
        || (syntax.contains(Syntax::SIX_DIGIT_VERSIONS)
            && dialect.classes().is(after_six, ByteFlags::BLANK));
    let len = match body.iter().take(6).take_while(|byte| byte.is_ascii_digit()).count() {
        6 if may_have_six => 6,
        5 | 6 => 5,
        _ => 0,
    };
    &body[..len]
}

/// Reads what starts with `*`: the `*/` that closes an open version comment, or else the operator.
#[inline]
pub(crate) fn end_long_comment(stream: &mut InputStream<'_>) -> Step {
    if !stream.in_version_comment() || stream.peek(1) != b'/' {
        return stream.take(1, Tag::of_mark(Mark::Star));
    }
    stream.at.open_flags = 0;
    stream.take("*/".len(), Tag::of(Kind::VersionClose))
}

/// Reads the optimizer hint that the previous keyword has seen ahead: `SELECT /*+ NO_ICP(t) */`.
/// Whitespace before the hint is a token of its own, after which this state runs again.
pub(crate) fn hint<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    /// Hints do not nest.
    const MAX_DEPTH: usize = 1;

    if dialect.classes().is(stream.peek(0), ByteFlags::BLANK) {
        stream.at.next_state = State::Hint;
        return Step::Goto(State::Skip);
    }
    if !stream.rest().starts_with(HINT_OPENER) {
        // The lexer resumed from a checkpoint, and the text or the session has changed since.
        return Step::Goto(State::Start);
    }
    let search = CommentSearch::new(stream.at.offset + HINT_OPENER.len(), MAX_DEPTH, false);
    take_comment(stream, search, Tag::of(Kind::Hint), Tag::of_fault(Fault::UnclosedHint))
}

/// Handles the end of the input, and in MySQL a NUL byte, which is legal only as the last byte.
#[inline]
pub(crate) fn end_of_input(stream: &mut InputStream<'_>) -> Step {
    let bytes_left = stream.rest().len();
    if bytes_left > 1 {
        // The class map has sent a NUL byte here, and more input follows it.
        stream.take(1, Tag::of_fault(Fault::NulByte))
    } else if stream.in_version_comment() {
        // The input ends in `/*!80000 a`. Clearing the flag reports that only once.
        stream.at.open_flags = 0;
        stream.take(bytes_left, Tag::of_fault(Fault::UnclosedVersionComment))
    } else if bytes_left == 1 {
        // This is the NUL that ends a C string.
        stream.take(1, Tag::of(Kind::Blank))
    } else {
        Step::Goto(State::End)
    }
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn the_version_decides_whether_the_body_is_code() {
        let code = "version_open«/*!80000» name«a» version_close«*/»";
        assert_eq!(show_tokens("mysql:8.4", "/*!80000 a */"), code);
        assert_eq!(show_tokens("mysql:5.7", "/*!80000 a */"), "comment«/*!80000 a */»");
        assert_eq!(show_tokens("mariadb", "/*!80000 a */"), "comment«/*!80000 a */»");
    }

    #[test]
    fn a_version_needs_five_digits() {
        let tokens = "version_open«/*!» integer«123» version_close«*/»";
        assert_eq!(show_tokens("mysql", "/*!123*/"), tokens);
    }

    #[test]
    fn a_hint_counts_only_after_certain_keywords() {
        assert_eq!(show_tokens("mysql", "SELECT /*+ a */"), "keyword«SELECT» hint«/*+ a */»");
        assert_eq!(show_tokens("mysql", "FROM /*+ a */"), "keyword«FROM» comment«/*+ a */»");
    }

    #[test]
    fn only_sqlite_accepts_an_unclosed_comment() {
        assert_eq!(show_tokens("mysql", "/* a"), "UnclosedComment«/* a»");
        assert_eq!(show_tokens("sqlite", "/* a"), "comment«/* a» (unclosed-comment)");
        assert_eq!(show_tokens("sqlite", "/*"), "Slash«/» Star«*»");
    }
}
