//! Whether text has a fault or a warning, without making its tokens. Plain windows have none.

use super::hand_over::take_unusual;
use super::window::{Planes, Sketch};
use crate::scan::{Job, Kernels};
use crate::stream::InputStream;
use crate::{Dialect, State, Token};

/// True if no token from here on has a fault or a warning. False says nothing.
#[inline]
pub(crate) fn is_surely_flawless<D: Dialect + ?Sized>(d: &D, stream: &mut InputStream<'_>) -> bool {
    !d.looks_behind() && stream.isa.run(Skim { d, stream })
}

struct Skim<'j, 'a, D: ?Sized> {
    d: &'j D,
    stream: &'j mut InputStream<'a>,
}

impl<D: Dialect + ?Sized> Job for Skim<'_, '_, D> {
    type Output = bool;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> bool {
        let (Self { d, stream: s }, mut slots) = (self, [Token::UNSET; 8]);
        let (input, classes, syntax) = (s.input, &d.classes().plain_text().classes, d.syntax());
        loop {
            while s.at.next_state == State::Start && s.at.offset < input.len() {
                let window =
                    Sketch::of(k, Planes(k.planes(k.load(input, s.at.offset), classes)), syntax)
                        .sure();
                s.at.offset += window.len;
                if window.is_blocked() {
                    break;
                }
            }
            if s.has_ended() {
                return true;
            }
            let (len, _) = take_unusual(d, s, &mut slots);
            // Whether that starts a hint depends on a keyword, and none was looked up.
            let is_in_doubt =
                |token: &Token| token.is_flawed() || token.text(input).starts_with(b"/*+");
            if len == 0 || slots[..len].iter().any(is_in_doubt) {
                return len == 0;
            }
        }
    }

    fn without_masks(self) -> bool {
        false
    }
}
