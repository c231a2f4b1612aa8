//! Works out how the `to` side spells one token of the `from` side.
//!
//! It chooses the rule for the token's kind. A rule may replace several tokens at once, as when
//! `'a' 'b'` becomes `'ab'`, so the speller remembers how far the last replacement reached.

use super::long::LongToken;
use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, RuleResult, replace_with};
use super::shortcuts::Shortcuts;
use super::spacing::Spacer;
use super::{blobs, comments, literals, numbers, operators, quoted, words};
use crate::diff::context::StatementOutline;
use crate::diff::pair::Pair;
use crate::{Kind, Token};

/// What to write for a token.
pub(in crate::diff) enum Spelling<'s> {
    /// The token stays as it is.
    Same,
    /// These bytes replace the token.
    Write(&'s [u8]),
    /// The token stays, although the sides read it differently.
    Cannot(Obstacle),
}

/// Spells the tokens of one statement after another.
#[derive(Debug, Default)]
pub(in crate::diff) struct Speller {
    pub(in crate::diff) outline: StatementOutline,
    shortcuts: Shortcuts,
    spacer: Spacer,
    /// The last replacement.
    out: Vec<u8>,
    /// The tokens before this offset are covered by a replacement that has been written.
    replaced_until: usize,
    /// The tokens before this offset have become the text of a comment.
    commented_until: usize,
    /// Where the last comment ends that was kept between merged tokens.
    kept_comment_end: Option<usize>,
}

impl Speller {
    /// Forgets the statement, to start on another.
    pub(in crate::diff) fn clear(&mut self) {
        self.outline.clear();
        self.forget_replacements();
    }

    fn forget_replacements(&mut self) {
        self.spacer = Spacer::default();
        self.replaced_until = 0;
        self.commented_until = 0;
        self.kept_comment_end = None;
    }

    /// Starts on the statement of `pair`, and returns the shortcuts that hold for it.
    pub(super) fn start_statement(&mut self, pair: Pair<'_>) -> Shortcuts {
        self.clear();
        self.shortcuts = Shortcuts::of(pair);
        self.shortcuts
    }

    /// Whether `token` lies in the text that the replacement of an earlier token covers.
    #[inline]
    pub(super) fn has_replaced(&self, token: Token) -> bool {
        token.start() < self.replaced_until
    }

    /// Records that a replacement which the caller has written covers the text up to `end`.
    pub(super) fn replace_until(&mut self, end: usize) {
        self.replaced_until = end;
    }

    /// Returns the long token that starts with `token`, unless that is no longer code. The caller
    /// must rewrite it in chunks, instead of calling `spell`.
    #[inline]
    pub(super) fn long_token<'a>(
        &self,
        pair: Pair<'a>,
        previous: Option<Token>,
        token: Token,
    ) -> Option<LongToken<'a>> {
        let is_code = token.start() >= self.replaced_until.max(self.commented_until);
        if is_code { LongToken::at(pair, previous, token) } else { None }
    }

    /// Spells `token` as if no token before it had been replaced.
    pub(in crate::diff) fn spell_alone(
        &mut self,
        pair: Pair<'_>,
        previous: Option<Token>,
        token: Token,
    ) -> Spelling<'_> {
        self.forget_replacements();
        self.spell(pair, previous, token)
    }

    /// Spells the next token of the statement.
    pub(super) fn spell(
        &mut self,
        pair: Pair<'_>,
        previous: Option<Token>,
        token: Token,
    ) -> Spelling<'_> {
        // The `'b'` of `'a' 'b'` is deleted, since `'ab'` has been written for the first string.
        if self.has_replaced(token) && !self.stays_between_merged(pair, token) {
            return Spelling::Write(&[]);
        }
        // An empty token, such as the name after a lone `@`, has nothing to rewrite.
        let is_empty_and_valid = token.span().is_empty() && token.fault().is_none();
        if token.start() < self.commented_until || is_empty_and_valid {
            return Spelling::Same;
        }
        self.out.clear();
        match self.apply_rule(pair, previous, token) {
            Ok(Rewrite::Unchanged) => return Spelling::Same,
            Ok(Rewrite::Replaced) => {}
            Ok(Rewrite::ReplacedUpTo(end)) => self.replaced_until = end,
            Ok(Rewrite::CommentUpTo(end)) => {
                self.commented_until = end;
                return Spelling::Same;
            }
            Ok(Rewrite::OpenedComment { opener_end, comment_end }) => {
                self.replaced_until = opener_end;
                self.commented_until = comment_end;
            }
            Err(obstacle) => return Spelling::Cannot(obstacle),
        }
        let replaced = token.start()..token.end().max(self.replaced_until);
        self.spacer.pad(pair, replaced, &mut self.out);
        Spelling::Write(&self.out)
    }

    /// Whether `token` stays, although the tokens around it have been merged. A comment does:
    /// `'a' /* c */ 'b'` becomes `'ab'/* c */`. So does the line end after one.
    fn stays_between_merged(&mut self, pair: Pair<'_>, token: Token) -> bool {
        match token.kind() {
            Kind::Comment => {
                self.kept_comment_end = Some(token.end());
                true
            }
            Kind::Blank => {
                self.kept_comment_end == Some(token.start())
                    && token.text(pair.text).iter().any(|byte| matches!(byte, b'\r' | b'\n'))
            }
            kind => matches!(kind, Kind::VersionOpen | Kind::VersionClose),
        }
    }

    /// Applies the rule for the token's kind.
    fn apply_rule(&mut self, pair: Pair<'_>, previous: Option<Token>, token: Token) -> RuleResult {
        let Self { outline, out, .. } = self;
        match token.kind() {
            Kind::Fault => Err(Obstacle::Fault),
            Kind::Blank | Kind::Comment | Kind::Hint | Kind::VersionOpen | Kind::VersionClose => {
                Ok(comments::rewrite(pair, token, out))
            }
            Kind::Name | Kind::Keyword => words::rewrite(pair, outline, previous, token, out),
            _ if literals::continues_literal(pair, previous, token) => Ok(Rewrite::Unchanged),
            Kind::String => self.rewrite_string(pair, previous, token),
            Kind::QuotedName if !outline.is_string_only_in_from(pair, token) => {
                quoted::requote_identifier(pair, token, out)
            }
            // This quoted identifier is a string in `from`, as in SQLite's `VALUES ("a")`.
            Kind::QuotedName | Kind::Introducer => {
                literals::rewrite(pair, outline, previous, token, out)
            }
            Kind::Blob => blobs::rewrite(pair, outline, previous, token, out),
            Kind::Integer | Kind::Real => numbers::rewrite(pair, previous, token, out),
            Kind::Variable if pair.has_same_client() => Ok(Rewrite::Unchanged),
            // If the `to` side has no `@name`, that has been reported at the `@`.
            Kind::AtName => Ok(Rewrite::Unchanged),
            _ => operators::rewrite(pair, previous, token, out),
        }
    }

    /// Rewrites a string, which may stand for an identifier: MySQL accepts `SELECT 1 AS 'total'`.
    fn rewrite_string(
        &mut self,
        pair: Pair<'_>,
        previous: Option<Token>,
        string: Token,
    ) -> RuleResult {
        if let Some(plain) = self.shortcuts.without_national_prefix(pair.text, previous, string) {
            return replace_with(plain, &mut self.out);
        }
        if self.outline.is_identifier_only_in_from(pair, previous, string) {
            return quoted::quote_as_identifier(pair, string, &mut self.out);
        }
        literals::rewrite(pair, &mut self.outline, previous, string, &mut self.out)
    }
}
