//! Checks of one query's tokens.

use lexql::dialect::Syntax;
use lexql::{Batch, Dialect, Feed, InstructionSet, Lexer, Token};

use crate::assert_same;

/// Spans tile the input, everything about a token can be asked for, and all paths agree.
pub fn check(dialect: &impl Dialect, input: &[u8]) {
    let tokens = check_paths(dialect, input);
    let growth = if dialect.syntax().contains(Syntax::UTF8_VALUES) { 3 } else { 1 };
    let mut end = 0;
    for token in &tokens {
        assert!(token.start() == end && token.end() >= end, "{tokens:?}");
        end = token.end();
        assert_eq!(token.server_name(dialect, input).is_none(), token.is_trivia());
        let value = token.value(dialect, input);
        assert!(value.as_ref().is_none_or(|value| value.len() <= growth * token.span().len()));
        assert!(value.is_some() || token.value_str(dialect, input).is_none());
    }
    assert_eq!(end, input.len());

    let has_fault = tokens.iter().any(|token| token.fault().is_some());
    // Only the feed decodes Unicode escapes, and may refuse them.
    let is_refused = Feed::new(dialect, input).any(|item| item.is_err());
    assert!(
        is_refused == has_fault
            || is_refused && input.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"u&"))
    );
}

/// The machine's tokens, which every instruction set must give too, one at a time and in batches.
pub fn check_paths(dialect: &impl Dialect, input: &[u8]) -> Vec<Token> {
    let lexer = |set| Lexer::new(dialect, input).with_instruction_set(set);
    let mut machine = lexer(InstructionSet::portable());
    let step = || Some((machine.next_traced(|_| {})?, machine.checkpoint()));
    let (tokens, checkpoints): (Vec<Token>, Vec<_>) = std::iter::from_fn(step).unzip();
    let significant: Vec<Token> =
        tokens.iter().copied().filter(|token| !token.is_trivia()).collect();
    let has_flaw = tokens.iter().any(|token| token.fault().is_some() || token.warning().is_some());
    let mut batch = Batch::new();
    for set in InstructionSet::available() {
        assert_same(
            &lexer(set).collect::<Vec<_>>(),
            &tokens,
            (format_args!("iterator, {set}"), input),
        );
        let (mut batched, mut all) = (Vec::new(), lexer(set));
        while let more @ [_, ..] = all.next_batch(&mut batch) {
            batched.extend_from_slice(more);
            // The two paths can take turns on one lexer.
            batched.extend(all.next());
        }
        assert_same(&batched, &tokens, (format_args!("batch, {set}"), input));
        let (mut batched, mut some) = (Vec::new(), lexer(set).significant());
        while let more @ [_, ..] = some.next_batch(&mut batch) {
            batched.extend_from_slice(more);
        }
        assert_eq!(batched, significant, "significant batch, {set}");
        assert!(
            !(has_flaw && lexer(set).is_surely_flawless()),
            "skim, {set}: {}",
            input.escape_ascii()
        );
    }
    let mut iterator = lexer(InstructionSet::best());
    for checkpoint in checkpoints {
        let token = iterator.next();
        assert_eq!(iterator.checkpoint(), checkpoint, "after {token:?}: {}", input.escape_ascii());
    }
    tokens
}
