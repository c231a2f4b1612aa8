//! A small `SELECT` grammar for MySQL and SQLite, which prints a parse tree or a located error.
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

fn any_of(operators: &[Mark]) -> Pattern {
    alt(operators.iter().copied().map(mark))
}

fn list(item: Pattern) -> Pattern {
    item.separated_by(mark(Mark::Comma))
}

fn parenthesized(inner: Pattern) -> Pattern {
    seq([mark(Mark::LeftParen), inner, mark(Mark::RightParen)])
}

/// An identifier, or a keyword that is not reserved and so can serve as one.
fn identifier() -> Pattern {
    predicate("an identifier", |token, _| {
        matches!(token.kind(), Kind::Name | Kind::QuotedName | Kind::Keyword)
            && !token.is_reserved()
    })
}

/// A literal, a call, a column, something in parentheses, or a negated operand.
fn operand() -> Pattern {
    let literal = predicate("a literal", |token, _| {
        matches!(
            token.kind(),
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob | Kind::Parameter
        )
    });
    // MySQL reserves the names of some functions, but only directly before their parenthesis.
    let function = alt([identifier(), alt(["COUNT", "SUM", "MIN", "MAX"].map(keyword))]);
    let arguments = alt([list(rule("or")), mark(Mark::Star).capture("star")]).optional();
    alt([
        alt([literal, keyword("NULL")]).capture("literal"),
        seq([function.capture("function"), parenthesized(arguments)]).capture("call"),
        identifier().separated_by(mark(Mark::Dot)).capture("column"),
        parenthesized(alt([rule("or"), rule("select").capture("subquery")])),
        seq([mark(Mark::Minus), rule("operand")]).capture("negate"),
    ])
}

/// `SELECT … [FROM …] [WHERE …] [ORDER BY …] [LIMIT …]`
fn select() -> Pattern {
    let alias = || seq([keyword("AS").optional(), identifier().capture("alias")]).optional();
    let result = alt([mark(Mark::Star).capture("star"), seq([rule("or"), alias()])]);
    let table = seq([identifier().separated_by(mark(Mark::Dot)).capture("table"), alias()]);
    let clause =
        |word: &str, body| seq([keyword(word), body]).capture(&word.to_lowercase()).optional();
    seq([
        keyword("SELECT"),
        list(result).capture("results"),
        clause("FROM", list(table)),
        clause("WHERE", rule("or")),
        clause("ORDER", seq([keyword("BY"), list(rule("or"))])),
        clause("LIMIT", rule("operand")),
    ])
}

/// The rules for a statement. Those for operators go from the lowest precedence to the highest.
fn grammar() -> Result<Grammar, GrammarError> {
    use Mark::*;
    let comparison = any_of(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]);
    Grammar::builder()
        .rule("statement", seq([rule("select"), mark(Semicolon).optional()]))
        .rule("select", select())
        // The lexer already knows whether `||` means OR or joins strings.
        .rule("or", binary("or", alt([keyword("OR"), mark(LogicalOr)]), "and"))
        .rule("and", binary("and", alt([keyword("AND"), mark(LogicalAnd)]), "not"))
        .rule("not", alt([seq([keyword("NOT"), rule("not")]).capture("not"), rule("compare")]))
        .rule("compare", binary("compare", alt([comparison, keyword("LIKE")]), "sum"))
        .rule("sum", binary("sum", any_of(&[Plus, Minus]), "product"))
        .rule("product", binary("product", any_of(&[Star, Slash, Percent]), "concat"))
        .rule("concat", binary("concat", mark(Concat), "operand"))
        .rule("operand", operand())
        .build("statement")
}

/// Returns the parse tree as indented text, or the error with its position and a caret under it.
fn parse(grammar: &Grammar, dialect: &AnyDialect, sql: &str) -> Result<String, String> {
    let tokens: Vec<Token> = Lexer::new(dialect, sql).significant().collect();
    let mismatch = match grammar.parse(sql, &tokens) {
        Ok(tree) => return Ok(format_tree(tree.root(), sql)),
        Err(MatchError::Mismatch(mismatch)) => mismatch,
        Err(error) => return Err(error.to_string()),
    };
    let lexical_error = tokens.get(mismatch.token_index()).and_then(|token| token.fault());
    let message = match lexical_error {
        Some(error) => error.to_string(),
        None => mismatch.to_string(),
    };
    let index = LineIndex::new(dialect, sql, Unit::Chars);
    let position = index.place(mismatch.span().start).ok_or("the error is outside the query")?;
    let excerpt = Excerpt::new(dialect, sql, mismatch.span());
    let line = [excerpt.before(), excerpt.marked(), excerpt.after()].concat();
    let indent = " ".repeat(excerpt.before().chars().count());
    Err(format!("{position}: {message}\n{line}\n{indent}^"))
}

/// Writes one node a line, indented by its depth. It does not recurse, because a tree can be deep.
fn format_tree(root: Node<'_>, sql: &str) -> String {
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
fn pipes_bind_by_dialect_and_errors_have_positions() {
    let parse =
        |dialect: &str, sql: &str| parse(&grammar().unwrap(), &dialect.parse().unwrap(), sql);
    let top = |dialect| {
        parse(dialect, "SELECT a || b = 1").unwrap().lines().nth(2).unwrap().trim().to_owned()
    };
    assert_eq!([top("mysql"), top("sqlite")], ["or", "compare"]);
    assert_eq!(
        parse("sqlite", "SELECT a FROM\n 1"),
        Err("2:2: expected an identifier\n 1\n ^".into())
    );
    let deep = format!("SELECT {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(parse("mysql", &deep).unwrap(), "statement\n  results\n    literal 1\n");
}
