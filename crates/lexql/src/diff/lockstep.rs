//! Both sides' tokens at hand, many at a time. Most of a script is passed here.

use lexql_core::Syntax;
use lexql_core::internal::KindSet;

use super::judge::{loses_labels, may_be_spaced_call};
use super::side::Side;
use super::text::{
    bytes, has_standard_literals, is_common, is_simple_string, is_utf8, starts_folding,
};
use crate::script::ScriptDialect;
use crate::script::shared::SharedText;
use crate::{Dialect, Kind, Token};

const VALUELESS: KindSet =
    KindSet::of(&[Kind::Blank, Kind::Comment, Kind::Integer, Kind::Real, Kind::Mark]);
const TRIVIA: KindSet =
    KindSet::of(&[Kind::Blank, Kind::Comment, Kind::VersionOpen, Kind::VersionClose]);

/// What is known of the text up to some offset.
#[derive(Debug, Default)]
pub(super) struct Lockstep {
    decoded_until: u64,
    decodes_alike: bool,
    /// On both sides, a quoted token without escapes stands for the text between its quotes.
    has_standard_literals: bool,
}

impl Lockstep {
    /// Skips the tokens that are plainly the same on both sides.
    #[inline]
    pub(super) fn skip_alike<A: ScriptDialect, B: ScriptDialect, R>(
        &mut self,
        from: &mut Side<A>,
        to: &mut Side<B>,
        text: &SharedText<R>,
    ) {
        let ((a, a_base), (b, b_base)) = (from.at_hand(), to.at_hand());
        let (Some(a_last), Some(b_last)) = (a.last(), b.last()) else { return };
        let until = (a_base + a_last.end() as u64).min(b_base + b_last.end() as u64);
        if until > self.decoded_until {
            let text = bytes(text, from.at()..until);
            self.decoded_until = until;
            self.has_standard_literals =
                has_standard_literals(from.session()) && has_standard_literals(to.session());
            self.decodes_alike = is_utf8(from.session(), text)
                && is_utf8(to.session(), text)
                && !may_hold_pattern(from.session(), to.session(), text);
        }
        let words_agree = !(from.session().syntax() ^ to.session().syntax())
            .contains(Syntax::HIGH_NOT_PRECEDENCE)
            && !loses_labels(from.session().usage(), to.session().usage());
        let (piece, mut follows_string) =
            (from.piece(text), from.previous.is_some_and(|last| last.kind() == Kind::String));
        let is_alike = |&(&a, &b): &(&Token, &Token)| {
            let is_same = a.is_unescaped_twin_of(b);
            let is_same_text =
                || is_same && (self.decodes_alike || a.text(piece).iter().all(is_common));
            let may_join = follows_string;
            follows_string = (a.kind() == Kind::String) | follows_string & a.is_one_of(TRIVIA);
            match a.kind() {
                _ if a_base + a.end() as u64 != b_base + b.end() as u64 => false,
                _ if is_same & a.is_one_of(VALUELESS) => true,
                Kind::String if self.has_standard_literals => !may_join && is_same_text(),
                Kind::String => !may_join && is_same && is_simple_string(a.text(piece)),
                Kind::Keyword => {
                    words_agree && b.kind() == Kind::Keyword && a.is_reserved() == b.is_reserved()
                }
                Kind::Name => is_same_text() && !may_be_spaced_call(piece, a),
                Kind::QuotedName if self.has_standard_literals => {
                    let may_be_string = from.session().usage().outline().names_fall_back_to_strings
                        && a.text(piece).starts_with(b"\"");
                    is_same_text()
                        && !may_be_string
                        && !starts_folding(from.session().syntax(), to.session().syntax())
                }
                _ => false,
            }
        };
        let len = a.iter().zip(b).take_while(is_alike).count();
        from.pass(len);
        to.pass(len);
    }
}

/// Without escapes in strings, nothing in a token shows that it has a backslash.
fn may_hold_pattern(from: &impl Dialect, to: &impl Dialect, text: &[u8]) -> bool {
    !(from.syntax() | to.syntax()).contains(Syntax::BACKSLASH_ESCAPES)
        && memchr::memchr(b'\\', text).is_some()
}

/// Where the sides are out of step, takes the tokens that end before both sides next end one together.
#[inline]
pub(super) fn take_out_of_step<A: ScriptDialect, B: ScriptDialect>(
    from: &mut Side<A>,
    to: &mut Side<B>,
) {
    let ((a, a_base), (b, b_base)) = (from.at_hand(), to.at_hand());
    let (mut i, mut j, mut a_end, mut b_end) = (0, 0, from.at(), to.at());
    while a_end != b_end
        && let (Some(next_a), Some(next_b)) = (a.get(i), b.get(j))
    {
        // Which side is behind changes too often for a branch.
        let is_behind = a_end < b_end;
        a_end = std::hint::select_unpredictable(is_behind, a_base + next_a.end() as u64, a_end);
        b_end = std::hint::select_unpredictable(is_behind, b_end, b_base + next_b.end() as u64);
        (i, j) = (i + usize::from(is_behind), j + usize::from(!is_behind));
    }
    from.take_unlisted(i);
    to.take_unlisted(j);
}
