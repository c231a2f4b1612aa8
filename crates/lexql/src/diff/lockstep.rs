//! Both sides' tokens at hand, many at a time. Most of a script is passed here.

use std::borrow::Cow;

use lexql_core::Syntax;
use lexql_core::internal::KindSet;
use lexql_script::internal::TextBuffer;

use super::bytes;
use super::side::{Side, starts_folding};
use crate::script::ScriptDialect;
use crate::{Dialect, Kind, Token};

const VALUELESS: KindSet =
    KindSet::of(&[Kind::Blank, Kind::Comment, Kind::Integer, Kind::Real, Kind::Blob, Kind::Mark]);
const TEXTS: KindSet = KindSet::of(&[Kind::Name, Kind::String]);
const QUOTED_NAMES: KindSet = KindSet::of(&[Kind::QuotedName]);

/// What is known of the text up to some offset.
#[derive(Debug, Default)]
pub(super) struct Lockstep {
    decoded_until: u64,
    decodes_alike: bool,
}

impl Lockstep {
    /// Skips the tokens that are plainly the same on both sides.
    #[inline]
    pub(super) fn skip_alike<A: ScriptDialect, B: ScriptDialect>(
        &mut self,
        (from, to): (&mut Side<A>, &mut Side<B>),
        text: &TextBuffer,
    ) {
        let ((a, a_base), (b, b_base)) = (from.at_hand(), to.at_hand());
        let (Some(a_last), Some(b_last)) = (a.last(), b.last()) else { return };
        let until = (a_base + a_last.end() as u64).min(b_base + b_last.end() as u64);
        if until > self.decoded_until {
            let text = bytes(text, from.at()..until);
            self.decoded_until = until;
            self.decodes_alike = is_utf8(from.session(), text) && is_utf8(to.session(), text);
        }
        let quoted = if starts_folding(from, to) { TEXTS } else { TEXTS.and(QUOTED_NAMES) };
        let plain = if self.decodes_alike { VALUELESS.and(quoted) } else { VALUELESS };
        let words_agree = !(from.session().syntax() ^ to.session().syntax())
            .contains(Syntax::HIGH_NOT_PRECEDENCE);
        let is_alike = |(a, b): &(&Token, &Token)| {
            let (start, end) = (a_base + a.start() as u64, a_base + a.end() as u64);
            let is_same = a.is_unescaped_twin_of(**b);
            if end != b_base + b.end() as u64 {
                false
            } else if is_same & a.is_one_of(plain) {
                true
            } else if a.kind() == Kind::Keyword {
                words_agree && b.kind() == Kind::Keyword && a.is_reserved() == b.is_reserved()
            } else {
                is_same && a.is_one_of(quoted) && bytes(text, start..end).iter().all(is_common)
            }
        };
        let len = a.iter().zip(b).take_while(is_alike).count();
        from.pass(len);
        to.pass(len);
    }
}

fn is_utf8(session: &impl Dialect, text: &[u8]) -> bool {
    matches!(session.decode(text), Some(Cow::Borrowed(_)))
}

/// Even ASCII can differ, as in swe7, but not in these.
fn is_common(byte: &u8) -> bool {
    matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'_' | b'a'..=b'z')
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
