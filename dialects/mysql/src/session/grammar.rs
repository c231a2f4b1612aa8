//! The grammar of `SET`, as far as sessions need it.

use std::sync::LazyLock;

use lexql_chain::{Grammar, Pattern, alt, keyword, kind, mark, predicate, rule, seq, word};
use lexql_core::{Kind, Mark};

pub(super) static SET: LazyLock<Grammar> = LazyLock::new(|| {
    let comma = || mark(Mark::Comma);
    let brackets = |inner| seq([mark(Mark::LeftParen), inner, mark(Mark::RightParen)]);
    let name = || any_of("a name", &[Kind::Name, Kind::Keyword, Kind::QuotedName]);
    let setting = || any_of("a name", &[Kind::Name, Kind::Keyword, Kind::QuotedName, Kind::String]);
    let dotted_name = || seq([name(), seq([mark(Mark::Dot), name()]).zero_or_more()]);
    let system_variable = || seq([mark(Mark::At), mark(Mark::At), dotted_name()]).capture("system");
    let user_variable = || {
        let name = any_of("a name", &[Kind::AtName, Kind::String, Kind::QuotedName]);
        seq([mark(Mark::At), name]).capture("user")
    };
    let call = |function: &str| {
        seq([word(function), brackets(rule("value").separated_by(comma()))]).capture(function)
    };

    let value = alt([
        system_variable(),
        user_variable(),
        kind(Kind::String).one_or_more().capture("strings"),
        seq([kind(Kind::Introducer), kind(Kind::String).one_or_more().capture("strings")]),
        kind(Kind::Integer).capture("number"),
        call("concat"),
        call("concat_ws"),
        call("replace"),
        brackets(seq([keyword("SELECT").optional(), rule("value")])),
        name().capture("word"),
    ]);
    // Any other expression: all that matters is where it ends.
    let plain = predicate("an expression", |token, _| {
        !matches!(token.mark(), Some(Mark::LeftParen | Mark::RightParen | Mark::Comma))
    });
    let opaque = alt([plain, brackets(alt([comma(), rule("opaque")]).zero_or_more())]);

    let scope = alt(["GLOBAL", "PERSIST", "PERSIST_ONLY", "SESSION", "LOCAL"].map(keyword));
    let assignment = seq([
        alt([
            system_variable(),
            user_variable(),
            seq([scope.capture("scope").optional(), dotted_name().capture("bare")]),
        ]),
        alt([mark(Mark::Equal), mark(Mark::Assign)]),
        alt([rule("value"), rule("opaque").one_or_more().capture("opaque")]).capture("value"),
    ]);
    let charset = || setting().capture("word").capture("value");
    let collation = seq([keyword("COLLATE"), setting().capture("collation")]);
    let character_set = seq([alt([keyword("CHARACTER"), keyword("CHAR")]), keyword("SET")]);
    let item = alt([
        seq([keyword("NAMES"), charset(), collation.optional()]).capture("names"),
        seq([alt([keyword("CHARSET"), character_set]), charset()]).capture("names"),
        assignment.capture("assignment"),
    ]);

    Grammar::builder()
        .rule("set", seq([keyword("SET"), item.separated_by(comma())]))
        .rule("value", value)
        .rule("opaque", opaque)
        .build("set")
        .expect("every rule is defined once")
});

fn any_of(label: &str, kinds: &'static [Kind]) -> Pattern {
    predicate(label, move |token, _| kinds.contains(&token.kind()))
}
