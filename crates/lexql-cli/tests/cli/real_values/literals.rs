//! Generates literals in every spelling that a session has. The generator does not know their
//! values: the source server says what those are, and refuses any that it does not accept.

use fastrand::Rng;
use lexql::Dialect;
use lexql::dialect::Syntax;

use super::sessions::Product;
use super::{Expression, Session, ValueType};

const EXPRESSIONS_PER_GROUP: usize = 90;

/// What may stand between any quotes. `¦` separates the choices.
const PLAIN_PARTS: &str = "a¦b¦ ¦%¦_¦;¦--¦/*¦#¦$¦\r¦\n¦\r\n¦\r\r\n¦\t¦\x1a¦é¦€¦表¦😀";
const MYSQL_ESCAPES: &str = "\\\\¦\\'¦\\\"¦\\0¦\\n¦\\r¦\\r\\n¦\\t¦\\b¦\\Z¦\\%¦\\_¦\\q¦\\\r\n";
const POSTGRESQL_ESCAPES: &str =
    r"\\¦\'¦\n¦\r¦\r\n¦\t¦\b¦\f¦\x41¦\101¦\xc3\xa9¦\u00e9¦\U0001F600¦\q";
const UNICODE_ESCAPES: &str = r"\\¦\0041¦\00e9¦\+01F600¦\d83d\de00¦\000d\000a";

const INTEGERS: &str = "0¦255¦2147483648¦9007199254740993¦9223372036854775807¦9223372036854775808¦\
                        9223372036854775809¦18446744073709551615¦18446744073709551616¦007";
const HEX_INTEGERS: &str = "0x10¦0x00¦0x141¦0x7fffffffffffffff¦0x8000000000000000¦\
                            0xFFFFFFFFFFFFFFFF¦0x010000000000000001";
const SMALL_BLOBS: &str = "0x10¦0x31¦0x0141¦x'10'¦X'31'¦b'11'¦0b10000¦b'00010000'";
/// Expressions in which a number is due at `@`.
const NUMBER_POSITIONS: &str = "@ + 1¦1 + (@)¦((@)) * 2¦-@¦17 % @¦@ | 1¦abs(@)¦\
    CASE WHEN @ = 16 THEN 1 ELSE 0 END¦CASE WHEN 17 > (@) THEN 1 ELSE 0 END¦\
    CASE WHEN 16 IN (1, @) THEN 1 ELSE 0 END¦CASE WHEN 16 BETWEEN 1 AND @ THEN 1 ELSE 0 END¦\
    CASE 16 WHEN @ THEN 1 ELSE 0 END¦length(@)";

/// Returns the expressions for `session`, which are the same for the same `seed`.
pub(super) fn generate(session: &Session, seed: u64) -> Vec<Expression> {
    let mut generator = Generator { session, random: Rng::with_seed(seed) };
    let mut expressions = Vec::new();
    let mut add = |group, value_type, sql| expressions.push(Expression { group, value_type, sql });
    for _ in 0..EXPRESSIONS_PER_GROUP {
        add("text", ValueType::Text, generator.text());
        add("text", ValueType::Text, generator.text());
        add("bytes", ValueType::Bytes, generator.bytes());
        add("number", ValueType::Number, generator.number().into_bytes());
        add("pattern", ValueType::Number, generator.pattern_test().into_bytes());
    }
    expressions
}

struct Generator<'a> {
    session: &'a Session<'a>,
    random: Rng,
}

impl Generator<'_> {
    fn pick<'c>(&mut self, choices: &'c str) -> &'c str {
        let choices: Vec<&str> = choices.split('¦').collect();
        choices[self.random.usize(..choices.len())]
    }

    fn has(&self, rule: Syntax) -> bool {
        self.session.dialect.syntax().contains(rule)
    }

    /// Joins a few plain parts that the session's character set has, and a few `special` ones.
    fn body(&mut self, special: &str) -> String {
        let mut body = String::new();
        for _ in 0..self.random.usize(..5) {
            let choices = if self.random.bool() { PLAIN_PARTS } else { special };
            let part = self.pick(choices);
            if self.session.dialect.encode(part).is_some() {
                body += part;
            }
        }
        body
    }

    /// Returns a string in single quotes, with the escapes that the session has there.
    fn quoted(&mut self) -> String {
        let escapes = match self.session.product {
            _ if !self.has(Syntax::BACKSLASH_ESCAPES) => r"\¦\\¦\n¦\0",
            Product::PostgreSql => POSTGRESQL_ESCAPES,
            _ => MYSQL_ESCAPES,
        };
        format!("'{}'", self.body(&format!("''¦\"¦{escapes}")))
    }

    fn text(&mut self) -> Vec<u8> {
        let sql = match self.session.product {
            Product::MariaDb | Product::MySql => self.mysql_text(),
            Product::PostgreSql => self.postgresql_text(),
            Product::Sqlite if self.random.usize(..4) == 0 => {
                format!("\"a{}\"", self.body("\"\"¦'¦\\"))
            }
            Product::Sqlite => self.quoted(),
        };
        self.session.dialect.encode(&sql).unwrap().into_owned()
    }

    fn mysql_text(&mut self) -> String {
        let first = self.quoted();
        match self.random.usize(..8) {
            0 if !self.has(Syntax::ANSI_QUOTES) => format!("\"{}\"", self.body("\"\"¦'¦\\\\")),
            1 => format!("{}{first}", self.pick("N¦n")),
            2 => format!("{first}{}{}", self.pick(" ¦\n¦\r\n¦ /* c */ ¦ -- c\n"), self.quoted()),
            3 => format!("{}{first}", self.pick("_utf8mb4¦_utf8mb4 ¦_latin1¦_cp1251 ¦_sjis")),
            4 => format!("{}{first} {}", self.pick("_utf8mb4¦_latin1¦N"), self.quoted()),
            5 => {
                let charset =
                    self.pick("_utf16¦_utf16le¦_ucs2¦_utf32¦_UTF16¦_latin1¦_big5¦_utf8mb4");
                let literal = self.pick(
                    "x'0041'¦0x41¦'A'¦'AB'¦'ABC'¦x'00e9'¦x'D83DDE00'¦x'0001F600'¦x'000d000a'¦\
                     x'0d0a'¦b'1000001'¦x''¦x'c7fc'¦'A' 'BC'¦'A' 'B' 'C'",
                );
                format!("{charset} {literal}")
            }
            _ => first,
        }
    }

    fn postgresql_text(&mut self) -> String {
        match self.random.usize(..8) {
            0 => format!("{}'{}'", self.pick("E¦e"), self.body(POSTGRESQL_ESCAPES)),
            1 => format!("U&'{}'", self.body(UNICODE_ESCAPES)),
            2 => format!("u&'{}' UESCAPE '!'", self.body(r"!!¦!00e9¦\¦''")),
            3 => format!("$${}a$$", self.body(r"'¦\¦\n").replace('$', "")),
            4 => format!("$q${}$q$", self.body(r"$$¦''¦\\")),
            5 => format!("{}{}{}", self.quoted(), self.pick("\n¦\r\n¦ -- c\n"), self.quoted()),
            // The type of `N'a '` drops its trailing spaces.
            6 => format!("N'{}a'", self.body("''")),
            _ => self.quoted(),
        }
    }

    fn bytes(&mut self) -> Vec<u8> {
        let mut digits = String::new();
        for _ in 0..self.random.usize(..11) {
            digits += self.pick("00¦0a¦0D¦0d0a¦1a¦27¦41¦5c¦80¦c3a9¦FF");
        }
        let sql = match (self.session.product, self.random.usize(..7)) {
            (Product::PostgreSql, 0..3) => format!(r"E'\\x{digits}'::bytea"),
            (Product::PostgreSql, 3..5) => format!(r"$$\x{digits}$$ :: BYTEA"),
            (Product::PostgreSql, _) if self.has(Syntax::BACKSLASH_ESCAPES) => {
                format!(r"'\\x{digits}'::bytea")
            }
            (Product::PostgreSql, _) => format!(r"'\x{digits}'::bytea"),
            (Product::Sqlite, _) | (_, 0) => format!("{}'{digits}'", self.pick("x¦X")),
            (_, 1) => format!("0x1{digits}"),
            (_, 2) => format!("_binary x'{digits}'"),
            (_, 3) => self.pick("b'01000001'¦0b1¦0b100000000¦B'0000000011111111'¦(0x41)").into(),
            (_, 4) => format!("_binary {} {}", self.quoted(), self.quoted()),
            // A dump writes a blob as a string that is not valid UTF-8.
            (_, 5) if self.session.dialect.charset_name() == Some("utf8mb4") => {
                return [b"'\xff", &self.quoted().as_bytes()[1..], b" 'a'"].concat();
            }
            _ => format!("_binary{}", self.quoted()),
        };
        self.session.dialect.encode(&sql).unwrap().into_owned()
    }

    fn number(&mut self) -> String {
        match (self.session.product, self.random.usize(..6)) {
            (Product::PostgreSql, _) | (_, 0) => {
                format!("{}{}", self.pick("¦-"), self.pick(INTEGERS))
            }
            (Product::Sqlite, 1..3) => self.pick(HEX_INTEGERS).into(),
            (Product::Sqlite, _) => self.pick(NUMBER_POSITIONS).replace('@', self.pick("0x10¦0X3")),
            (_, 1) => format!("{} + 0", self.pick(HEX_INTEGERS)),
            (_, 2) => format!("17 MOD {}", self.pick(SMALL_BLOBS)),
            _ => self.pick(NUMBER_POSITIONS).replace('@', self.pick(SMALL_BLOBS)),
        }
    }

    /// Returns a string with the value `text`.
    fn spell(&mut self, text: &str) -> String {
        if self.has(Syntax::BACKSLASH_ESCAPES) {
            format!("'{}'", text.replace('\\', r"\\"))
        } else {
            format!("'{text}'")
        }
    }

    /// Returns an expression that is 1 if a text matches a pattern. The text is one that the
    /// pattern matches under some server's rules.
    fn pattern_test(&mut self) -> String {
        let mut text = String::new();
        let mut pattern = String::new();
        for _ in 0..self.random.usize(1..3) {
            let choice = self.pick(r"a a¦_ \_¦\a \_¦% \%¦\ \\¦\\ \\¦\ \¦a \a¦_ !_¦! !¦a %");
            let (text_part, pattern_part) = choice.split_once(' ').unwrap();
            text += text_part;
            pattern += pattern_part;
        }
        let forms = match self.session.product {
            Product::MariaDb | Product::MySql => "_utf8mb4@¦N@¦'' @¦lower(@)¦@ ESCAPE ''",
            Product::PostgreSql => "N@¦'' || @¦@ || ''¦lower(@)¦@ ESCAPE ''",
            Product::Sqlite => "'' || @¦@ || ''¦lower(@)",
        };
        let backslash = self.spell(r"\");
        let forms = format!("@¦@¦@¦@¦(@)¦@ ESCAPE '!'¦@ ESCAPE {backslash}¦{forms}");
        let pattern = self.pick(&forms).replace('@', &self.spell(&pattern));
        let operator = self.pick("LIKE¦NOT LIKE¦like /* c */");
        format!("CASE WHEN {} {operator} {pattern} THEN 1 ELSE 0 END", self.spell(&text))
    }
}
