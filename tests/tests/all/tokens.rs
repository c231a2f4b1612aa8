//! Inputs beside their tokens and the lexer states that read them, for each state and dialect.
//!
//! The recorded cases prove that the tokens are the server's. These snapshots are there to be
//! read. `INSTA_UPDATE=always cargo test -p lexql-tests` refreshes them.

use std::collections::BTreeSet;
use std::fmt::Write;

use lexql::dialect::State;
use lexql::{AnyDialect, Kind, Lexer, Token};
use rstest::rstest;

/// An input, and what it shows.
struct Example {
    shows: &'static str,
    dialect: &'static str,
    input: &'static [u8],
}

const fn example(shows: &'static str, dialect: &'static str, input: &'static [u8]) -> Example {
    Example { shows, dialect, input }
}

const MYSQL_IDENTIFIERS: &[Example] = &[
    example("Keywords ignore case", "mysql", b"Select price FROM t"),
    example("A word beside a dot is never a keyword", "mysql", b"order.select.5e3"),
    example("A function keyword needs its parenthesis at once", "mysql", b"count(a) count (a)"),
    example("IGNORE_SPACE allows whitespace there", "mysql,IGNORE_SPACE", b"count (a)"),
    example("An identifier may start with digits", "mysql", b"1st 0x 0xg 1e"),
    example("A backtick is doubled inside backticks", "mysql", b"`a``b`"),
    example("ANSI_QUOTES makes an identifier of a string", "mysql,ANSI_QUOTES", br#""a""b""#),
    example("User and system variables", "mysql", b"@a.b := @'c' + @@session.sql_mode"),
];

const MYSQL_LITERALS: &[Example] = &[
    example("An integer's token depends on its size", "mysql", b"2147483647 2147483648"),
    example("Decimals and floats", "mysql", b"1. .5 1.5e-3 1e3"),
    example("The server drops a number with an empty exponent", "mysql", b"1.e("),
    example("Hexadecimal and bit literals", "mysql", b"0x41 x'41' 0b1 b'1' x'4'"),
    example("Escapes, of which `\\%` keeps its backslash", "mysql", br#"'a''b\n\%' "c" N'd'"#),
    example("A character set introducer", "mysql", b"_utf8mb4'a' _other'b'"),
    example("Here a backslash is plain", "mysql,NO_BACKSLASH_ESCAPES", br"'a\' b"),
    example("In GBK, BF 5C is one character and hides no quote", "mysql,gbk", b"'\xBF\\' b"),
    example("In Latin-1 the same bytes leave the string open", "mysql,latin1", b"'\xBF\\' b"),
    example("8.4 has dollar-quoted strings", "mysql:8.4", b"$$a$$ $b"),
    example("8.0 reads them as identifiers", "mysql:8.0", b"$$a$$"),
    example("5.7 reads `\\N` as NULL", "mysql:5.7", br"\N"),
];

const MYSQL_OPERATORS_AND_COMMENTS: &[Example] = &[
    example("Comparisons", "mysql", b"<=> <> >= != <<"),
    example("Two comparison bytes are one token, named by the first", "mysql", b"!!a"),
    example("Logical and JSON operators", "mysql", b"&& || -> ->> ;"),
    example("`--` starts a comment only before whitespace", "mysql", b"5--1 -- c\n# d"),
    example("Comments do not nest", "mysql", b"/* /* */ a */"),
    example(
        "A version comment is code up to its version",
        "mysql:8.4",
        b"/*!80000 a */ /*!90000 b */",
    ),
    example(
        "A hint needs its keyword directly before it",
        "mysql",
        b"SELECT /*+ BKA(t) */ 1 /*+ c */",
    ),
    example("A NUL is allowed only at the very end", "mysql", b"a \0 b"),
];

const MARIADB: &[Example] = &[
    example("After a dot, TRIM and three others stay functions", "mariadb", b"s.trim(a) s.trim"),
    example("A range in a FOR loop", "mariadb", b"1..5"),
    example("An empty exponent is an error, unlike in MySQL", "mariadb", b"1.e("),
    example(
        "It runs its own version comments, not MySQL 8's",
        "mariadb",
        b"/*M! a */ /*!80000 b */",
    ),
    example("It has no hints", "mariadb", b"SELECT /*+ BKA(t) */ 1"),
    example("MSSQL mode quotes with square brackets", "mariadb,MSSQL", b"[a]]b]"),
    example("ORACLE mode changes keywords and `||`", "mariadb,ORACLE", b"a || b MINUS"),
];

const POSTGRESQL: &[Example] = &[
    example("Unquoted identifiers fold to lower case", "postgresql", br#"Docks "Docks" U&"\0061""#),
    example("Only `E` strings have escapes", "postgresql", br"'a\' E'a\n' U&'\0061'"),
    example(
        "Unless standard_conforming_strings is off",
        "postgresql,standard_conforming_strings=off",
        br"'a\'b'",
    ),
    example("A string continues after a line end", "postgresql", b"'a'\n'b' 'c'"),
    example("Dollar quotes and parameters", "postgresql", b"$f$ '$$ $f$ $1"),
    example("Bit strings", "postgresql", b"B'01' X'f'"),
    example("An operator is a run of operator bytes", "postgresql", b"a@>b a=-1 a@-1 a::int"),
    example("16 reads prefixes and underscores", "postgresql:16", b"0x10 1_000"),
    example("15 refuses them", "postgresql:15", b"1_000"),
    example("Comments nest, and `--` needs no whitespace", "postgresql", b"/* /* */ */ 5--1"),
];

const SQLITE: &[Example] = &[
    example("Three ways to quote an identifier", "sqlite", br#""a" `b` [c]"#),
    example("A backslash is plain", "sqlite", br"'a\' 'b''c'"),
    example("Blobs need whole bytes", "sqlite", b"x'41' x'4'"),
    example("No word may touch a number", "sqlite", b"1_000 .5 0x1F 1st"),
    example("Parameters", "sqlite", b"? ?2 :a @b $c::d(e)"),
    example("Operators", "sqlite", b"== || ->> !"),
    example("WINDOW is a keyword only where it starts a clause", "sqlite", b"window WINDOW w AS"),
    example("A byte-order mark is whitespace", "sqlite", b"\xEF\xBB\xBFa"),
    example("A comment may stay open, but `^` is no token", "sqlite", b"^ /* a"),
];

const ALL_EXAMPLES: [&[Example]; 6] =
    [MYSQL_IDENTIFIERS, MYSQL_LITERALS, MYSQL_OPERATORS_AND_COMMENTS, MARIADB, POSTGRESQL, SQLITE];

/// A token, and the states that the lexer passed through to read it.
struct TracedToken {
    token: Token,
    states: Vec<State>,
}

/// Also returns, without a token, the states that found the end of the input.
fn trace(dialect: &AnyDialect, input: &[u8]) -> (Vec<TracedToken>, Vec<State>) {
    let mut lexer = Lexer::new(dialect, input);
    let mut tokens = Vec::new();
    loop {
        let mut states = Vec::new();
        match lexer.next_traced(|state| states.push(state)) {
            Some(token) => tokens.push(TracedToken { token, states }),
            None => return (tokens, states),
        }
    }
}

/// Printable ASCII as it is, and any other byte as `<0A>`.
fn visible(bytes: &[u8]) -> String {
    let show = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("<{byte:02X}>"),
    };
    bytes.iter().map(show).collect()
}

/// The token's lexical error or warning, or else its value if that differs from its text.
fn remark(dialect: &AnyDialect, input: &[u8], token: Token) -> String {
    if let Some(fault) = token.fault() {
        return format!("  error: {fault:?}");
    }
    if let Some(warning) = token.warning() {
        return format!("  warning: {warning:?}");
    }
    match token.value(dialect, input) {
        Some(value) if *value != *token.text(input) => format!("  value: {}", visible(&value)),
        _ => String::new(),
    }
}

/// The input, and under it a line for each token but whitespace.
fn render(example: &Example) -> String {
    let Example { shows, dialect: name, input } = *example;
    let dialect: AnyDialect = name.parse().unwrap();
    let mut rendered = format!("# {shows}\n{name}> {}\n", visible(input));
    for TracedToken { token, states } in trace(&dialect, input).0 {
        if token.kind() == Kind::Blank {
            continue;
        }
        let states = states.iter().filter(|&&state| state != State::Start);
        let states: Vec<String> = states.map(|state| format!("{state:?}")).collect();
        let text = visible(token.text(input));
        let kind = token.kind().name();
        let server_name = token.server_name(&dialect, input).unwrap_or_default();
        let remark = remark(&dialect, input, token);
        let states = states.join(" > ");
        writeln!(rendered, "  {text:16} {kind:13} {server_name:19} {states}{remark}").unwrap();
    }
    rendered + "\n"
}

#[rstest]
#[case("mysql_identifiers", MYSQL_IDENTIFIERS)]
#[case("mysql_literals", MYSQL_LITERALS)]
#[case("mysql_operators_and_comments", MYSQL_OPERATORS_AND_COMMENTS)]
#[case("mariadb", MARIADB)]
#[case("postgresql", POSTGRESQL)]
#[case("sqlite", SQLITE)]
fn inputs_beside_their_tokens(#[case] name: &str, #[case] examples: &[Example]) {
    let rendered: String = examples.iter().map(render).collect();
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(name, rendered);
    });
}

#[test]
fn the_examples_reach_every_state() {
    let mut reached = BTreeSet::new();
    for example in ALL_EXAMPLES.into_iter().flatten() {
        let (tokens, last_states) = trace(&example.dialect.parse().unwrap(), example.input);
        let states = tokens.into_iter().flat_map(|traced| traced.states).chain(last_states);
        reached.extend(states.map(|state| state as u8));
    }
    let last_state = State::DoublingBracketName as u8;
    let missing: Vec<u8> = (0..=last_state).filter(|state| !reached.contains(state)).collect();
    assert_eq!(missing, [0; 0], "the states with these numbers have no example");
}
