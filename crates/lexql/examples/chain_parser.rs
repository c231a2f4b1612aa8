//! A small `SELECT` grammar for both dialects, which prints a tree or a good error.
//!
//! `cargo run -p lexql --example chain_parser -- sqlite "SELECT a || b FROM t"`

use std::error::Error;
use std::fmt::Write;

use lexql::chain::{
    Grammar, GrammarError, MatchError, Node, Pattern, alt, keyword, mark, predicate, rule, seq,
};
use lexql::place::{Excerpt, LineIndex, Unit};
use lexql::{AnyDialect, Kind, Lexer, Mark, Token};

/// Operators of one precedence. The rule names itself first, so they group to the left.
fn binary(name: &str, operator: Pattern, operand: &str) -> Pattern {
    alt([
        seq([rule(name), operator.capture("operator"), rule(operand)]).capture(name),
        rule(operand),
    ])
}

fn grammar() -> Result<Grammar, GrammarError> {
    use Mark::*;
    let marks = |marks: &[Mark]| alt(marks.iter().copied().map(mark));
    let list = |item: Pattern| item.separated_by(mark(Comma));
    let brackets = |inner| seq([mark(LeftParen), inner, mark(RightParen)]);
    let is_word =
        |token: Token| matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::Keyword);
    let name = || predicate("a name", move |token, _| is_word(token) && !token.is_reserved());
    let literal = predicate("a literal", |token, _| {
        matches!(
            token.kind(),
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob | Kind::Parameter
        )
    });
    // MySQL reserves some functions' names, but only before their bracket.
    let function = alt([name(), alt(["COUNT", "SUM", "MIN", "MAX"].map(keyword))]);
    let arguments = alt([list(rule("or")), mark(Star).capture("star")]).optional();
    let operand = alt([
        alt([literal, keyword("NULL")]).capture("literal"),
        seq([function.capture("function"), brackets(arguments)]).capture("call"),
        name().separated_by(mark(Dot)).capture("column"),
        brackets(alt([rule("or"), rule("select").capture("subquery")])),
        seq([mark(Minus), rule("operand")]).capture("negate"),
    ]);
    let comparison = marks(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]);
    let alias = || seq([keyword("AS").optional(), name().capture("alias")]).optional();
    let result = alt([mark(Star).capture("star"), seq([rule("or"), alias()])]);
    let table = seq([name().separated_by(mark(Dot)).capture("table"), alias()]);
    let clause =
        |word: &str, body| seq([keyword(word), body]).capture(&word.to_lowercase()).optional();
    let select = seq([
        keyword("SELECT"),
        list(result).capture("results"),
        clause("FROM", list(table)),
        clause("WHERE", rule("or")),
        clause("ORDER", seq([keyword("BY"), list(rule("or"))])),
        clause("LIMIT", rule("operand")),
    ]);
    Grammar::builder()
        .rule("statement", seq([rule("select"), mark(Semicolon).optional()]))
        .rule("select", select)
        // The lexer already knows whether `||` means OR or joins strings.
        .rule("or", binary("or", alt([keyword("OR"), mark(LogicalOr)]), "and"))
        .rule("and", binary("and", alt([keyword("AND"), mark(LogicalAnd)]), "not"))
        .rule("not", alt([seq([keyword("NOT"), rule("not")]).capture("not"), rule("compare")]))
        .rule("compare", binary("compare", alt([comparison, keyword("LIKE")]), "sum"))
        .rule("sum", binary("sum", marks(&[Plus, Minus]), "product"))
        .rule("product", binary("product", marks(&[Star, Slash, Percent]), "concat"))
        .rule("concat", binary("concat", mark(Concat), "operand"))
        .rule("operand", operand)
        .build("statement")
}

/// The tree, or the error with its place.
fn parse(grammar: &Grammar, dialect: &AnyDialect, sql: &str) -> Result<String, String> {
    let tokens: Vec<Token> = Lexer::new(dialect, sql).significant().collect();
    let mismatch = match grammar.parse(sql, &tokens) {
        Ok(tree) => return Ok(outline(tree.root(), sql)),
        Err(MatchError::Mismatch(mismatch)) => mismatch,
        Err(error) => return Err(error.to_string()),
    };
    let fault = tokens.get(mismatch.token_index()).and_then(|token| token.fault());
    let message = fault.map_or(mismatch.to_string(), |fault| fault.to_string());
    let place =
        LineIndex::new(dialect, sql, Unit::Chars).place(mismatch.span().start).ok_or("no place")?;
    let line = Excerpt::new(dialect, sql, mismatch.span());
    let indent = line.before().chars().count();
    Err(format!(
        "{place}: {message}\n{}{}{}\n{:indent$}^",
        line.before(),
        line.marked(),
        line.after(),
        ""
    ))
}

fn outline(root: Node<'_>, sql: &str) -> String {
    let mut text = String::new();
    let mut stack = vec![(root, 0)];
    while let Some((node, depth)) = stack.pop() {
        let children: Vec<_> = node.children().map(|child| (child, depth + 1)).collect();
        let leaf =
            if children.is_empty() { format!(" {}", &sql[node.span()]) } else { String::new() };
        let _ = writeln!(text, "{}{}{leaf}", "  ".repeat(depth), node.name());
        stack.extend(children.into_iter().rev());
    }
    text
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let queries = match &arguments[..] {
        [dialect, sql] => vec![(dialect.as_str(), sql.as_str())],
        _ => vec![
            ("mysql", "SELECT a || b = 1, COUNT(*) n FROM t"),
            ("sqlite", "SELECT a || b = 1, COUNT(*) n FROM t"),
            ("mysql", "SELECT a,\n  (b + ) FROM t"),
        ],
    };
    let grammar = grammar()?;
    for (dialect, sql) in queries {
        let result = parse(&grammar, &dialect.parse()?, sql);
        println!("-- {dialect}\n{}", result.unwrap_or_else(|error| format!("error at {error}")));
    }
    Ok(())
}

#[test]
fn pipes_bind_by_dialect_and_errors_have_places() {
    let parse =
        |dialect: &str, sql: &str| parse(&grammar().unwrap(), &dialect.parse().unwrap(), sql);
    let top = |dialect| {
        parse(dialect, "SELECT a || b = 1").unwrap().lines().nth(2).unwrap().trim().to_owned()
    };
    assert_eq!([top("mysql"), top("sqlite")], ["or", "compare"]);
    assert_eq!(parse("sqlite", "SELECT a FROM\n 1"), Err("2:2: expected a name\n 1\n ^".into()));
    let deep = format!("SELECT {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(parse("mysql", &deep).unwrap(), "statement\n  results\n    literal 1\n");
}
