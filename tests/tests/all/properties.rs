//! What holds for any bytes and any dialect.

use lexql::mysql::Digester;
use lexql::place::{LineIndex, PlaceCursor, Unit};
use lexql::script::ScriptOptions;
use lexql::{AnyDialect, Dialect, Lexer, MySql, Token};
use lexql_tests::{diff, digest, lexing, mysql_from, script};
use proptest::prelude::*;

use crate::inputs::{self, dialect, one_of, query, seeded};
use crate::tsql::TSql;

fn custom() -> impl Strategy<Value = TSql> {
    any::<bool>().prop_map(|quoted_identifier| TSql { quoted_identifier })
}

fn options() -> impl Strategy<Value = ScriptOptions> {
    (any::<bool>(), prop_oneof![5 => Just(usize::MAX), 1 => 0..60usize]).prop_map(
        |(routines, max)| ScriptOptions::new().with_routines(routines).with_max_statement(max),
    )
}

/// The same statement, spelled in two ways that must have one digest. A sign goes with a number
/// but not with a string, so those vary apart.
fn two_spellings() -> impl Strategy<Value = [Vec<u8>; 2]> {
    let both = |list| (one_of(list), one_of(list)).prop_map(|(a, b)| [a, b]);
    let token = prop_oneof![
        both("1¦0.5¦1e9¦99999999999999999999¦0x1f¦b'1'¦x'00'"),
        both("'a'¦\"b\"¦N'c'¦'it''s \\' ; --'¦''"),
        both("select¦SELECT¦Select"),
        both("null¦NULL"),
        both("in¦IN"),
        both("t¦`t`"),
        one_of("(¦)¦,¦-¦=¦a").prop_map(|mark| [mark.clone(), mark]),
    ];
    let gap = both(" ¦\n\t¦ /* c */ ¦ -- c\n¦ # c\n¦ /*!99999 x */ ");
    prop::collection::vec((token, gap), 0..40).prop_map(|parts| {
        [0, 1].map(|side| {
            parts
                .iter()
                .flat_map(|(token, gap)| [&token[side], &gap[side]])
                .flatten()
                .copied()
                .collect()
        })
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn tokens_tile_and_all_paths_agree(dialect in dialect(), custom in custom(), input in query()) {
        lexing::check(&dialect, &input);
        lexing::check(&custom, &input);
    }

    #[test]
    fn the_same_tokens_follow_any_checkpoint(dialect in dialect(), input in inputs::text(" ", 10, 40)) {
        let mut lexer = Lexer::new(&dialect, &input);
        let steps: Vec<_> = std::iter::from_fn(|| Some((lexer.checkpoint(), lexer.next()?))).collect();
        for (i, &(checkpoint, token)) in steps.iter().enumerate() {
            let rest = steps[i..].iter().map(|step| step.1);
            lexer.rewind(checkpoint);
            prop_assert_eq!(lexer.peek(), Some(token));
            prop_assert!(lexer.by_ref().eq(rest.clone()));
            prop_assert!(Lexer::resume(&dialect, &input, checkpoint).eq(rest));
        }
    }

    #[test]
    fn an_edit_changes_nothing_before_the_documented_distance(
        dialect in dialect(),
        [kept, old, new] in prop::array::uniform3(inputs::text(" ", 10, 20)),
    ) {
        let (before, after) = ([&kept[..], &old].concat(), [&kept[..], &new].concat());
        let mut lexer = Lexer::new(&dialect, &before);
        let steps: Vec<_> = std::iter::from_fn(|| Some((lexer.checkpoint(), lexer.next()?))).collect();
        let is_safe = |&i: &usize| {
            let third = steps[i..].iter().filter(|step| !step.1.is_trivia()).nth(2);
            third.is_some_and(|step| step.1.end() + 3 <= kept.len())
        };
        if let Some(i) = (0..steps.len()).rfind(is_safe) {
            let relexed = Lexer::resume(&dialect, &after, steps[i].0);
            let tokens: Vec<Token> = steps[..i].iter().map(|step| step.1).chain(relexed).collect();
            prop_assert_eq!(tokens, Lexer::new(&dialect, &after).collect::<Vec<_>>());
        }
        // A checkpoint that is too near gives other tokens, but they still tile the text.
        for (checkpoint, _) in steps {
            let last = Lexer::resume(&dialect, &after, checkpoint).last();
            prop_assert!(last.is_none_or(|token| token.end() == after.len()));
        }
    }

    #[test]
    fn any_chunks_give_the_same_pieces(
        dialect in dialect(), custom in custom(), options in options(), input in inputs::script(), sizes: Vec<u8>,
    ) {
        script::check(&dialect, &options, &input, &sizes);
        script::check(&custom, &options, &input, &sizes);
    }

    #[test]
    fn diffs_are_sound(from in dialect(), to in dialect(), custom in custom(), input in inputs::script()) {
        diff::check(&from, &to, &input);
        diff::check(&custom, &to, &input);
        diff::check_fix(&from, &to, &input);
    }

    #[test]
    fn digests_hold_no_strings(choice: [u8; 3], max_len in 0..200usize, input in inputs::text(" select /*+ ", 20, 40)) {
        digest::check(&mysql_from(choice), max_len, &input);
    }

    #[test]
    fn literals_blanks_comments_and_case_keep_the_digest([a, b] in two_spellings()) {
        let (session, mut first, mut second) = (MySql::default(), Digester::new(), Digester::new());
        prop_assert_eq!(first.digest(&session, &a).unwrap(), second.digest(&session, &b).unwrap());
    }

    #[test]
    fn dialect_strings_round_trip(dialect in dialect()) {
        prop_assert_eq!(dialect.to_string().parse::<AnyDialect>(), Ok(dialect));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn places_and_offsets_convert_both_ways(dialect in dialect(), input in inputs::text("é¦😀¦表", 10, 300)) {
        let input = [b" ", &input[..]].concat(); // A byte-order mark has a test of its own.
        for unit in [Unit::Bytes, Unit::Chars, Unit::Utf16] {
            let index = LineIndex::new(&dialect, &input, unit);
            let (mut cursor, mut at) = (PlaceCursor::new(unit), 0);
            while at < input.len() {
                prop_assert_eq!(index.place(at), Some(cursor.place()));
                prop_assert_eq!(index.offset(cursor.place()), Some(at));
                let len = dialect.classes().char_len(&input[at..]);
                cursor.advance(&dialect, &input[at..at + len]);
                at += len;
            }
            let mut at_once = PlaceCursor::new(unit);
            at_once.advance(&dialect, &input);
            prop_assert_eq!((index.place(at), index.place(at + 1)), (Some(at_once.place()), None));
        }
    }
}
