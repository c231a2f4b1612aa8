//! Stores values on a real server, in the session that a dialect string describes.

use std::collections::BTreeMap;

use lexql::AnyDialect;

use crate::servers::{MariaDb, MySql, PostgreSql, Server, Sqlite};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Product {
    MariaDb,
    MySql,
    PostgreSql,
    Sqlite,
}

/// The column that a value is stored in.
#[derive(Clone, Copy)]
pub(super) enum ValueType {
    Text,
    Bytes,
    Number,
}

/// SQL that has one value.
pub(super) struct Expression {
    /// Each group has its own share of values that must be fixed.
    pub(super) group: &'static str,
    pub(super) value_type: ValueType,
    pub(super) sql: Vec<u8>,
}

impl Expression {
    /// Returns the statement that stores its value under the key `id`.
    pub(super) fn insert(&self, id: usize) -> Vec<u8> {
        let column = match self.value_type {
            ValueType::Text => "s",
            ValueType::Bytes => "b",
            ValueType::Number => "n",
        };
        let start = format!("INSERT INTO t (k, {column}) VALUES ({id}, ");
        [start.as_bytes(), &self.sql, b");\n"].concat()
    }
}

pub(super) struct Servers {
    mariadb: MariaDb,
    mysql: Option<MySql>,
    postgresql: PostgreSql,
    sqlite: Sqlite,
}

impl Servers {
    pub(super) fn start() -> Self {
        let servers = Self {
            mariadb: MariaDb::start(),
            mysql: MySql::start_if_installed(),
            postgresql: PostgreSql::start(),
            sqlite: Sqlite::start(),
        };
        for session in servers.sessions(&["mariadb", "mysql", "postgresql"]) {
            session.server.load(b"");
        }
        servers
    }

    /// Returns the session that the dialect string `name` describes, if its server is installed.
    pub(super) fn session(&self, name: &str) -> Option<Session<'_>> {
        let (product, server): (_, &dyn Server) = match name.split([':', ',']).next()? {
            "mariadb" => (Product::MariaDb, &self.mariadb),
            "mysql" => (Product::MySql, self.mysql.as_ref()?),
            "postgresql" => (Product::PostgreSql, &self.postgresql),
            _ => (Product::Sqlite, &self.sqlite),
        };
        let options: Vec<&str> = name.split(',').skip(1).collect();
        let settings = settings(product, &options);
        Some(Session { dialect: name.parse().unwrap(), product, server, settings })
    }

    pub(super) fn sessions(&self, names: &[impl AsRef<str>]) -> Vec<Session<'_>> {
        names.iter().filter_map(|name| self.session(name.as_ref())).collect()
    }
}

/// Returns the script that gives a client and its server the `options` of a dialect string.
fn settings(product: Product, options: &[&str]) -> String {
    let mut script = String::new();
    if product == Product::PostgreSql {
        for option in options {
            let (name, value) = option.split_once('=').unwrap_or(("client_encoding", option));
            script += &format!("SET {name} = '{value}';\n");
        }
    } else if product != Product::Sqlite {
        // Modes are in upper case. Without a strict mode, a server stores `?` for what it cannot
        // convert, and that is a value too.
        let (modes, charsets): (Vec<&str>, Vec<&str>) =
            options.iter().partition(|option| option.starts_with(char::is_uppercase));
        script += &format!("SET sql_mode = '{}';\n", modes.join(","));
        script.extend(charsets.iter().map(|charset| format!("charset {charset}\n")));
    }
    script
}

#[derive(Clone)]
pub(super) struct Session<'a> {
    pub(super) dialect: AnyDialect,
    pub(super) product: Product,
    server: &'a dyn Server,
    settings: String,
}

impl Session<'_> {
    /// Runs `script` through the client, and returns the rows that it prints.
    pub(super) fn ask(&self, script: &[u8]) -> String {
        self.server.ask(&[self.settings.as_bytes(), script].concat()).rows
    }

    /// Runs `inserts`, and returns the value under each key, in the same form on every server. A
    /// statement that fails leaves no key.
    pub(super) fn stored_values(&self, inserts: &[u8]) -> BTreeMap<usize, String> {
        let (create, select) = match self.product {
            Product::MariaDb | Product::MySql => (
                "CREATE TEMPORARY TABLE t (k INT, s TEXT CHARACTER SET utf8mb4, b BLOB,
                    n DECIMAL(65)) ENGINE = MyISAM;\n",
                "SET NAMES utf8mb4; SELECT concat_ws(':', k, hex(s), hex(b), n, s IS NULL) FROM t;",
            ),
            Product::PostgreSql => (
                "CREATE TEMPORARY TABLE t (k INT, s TEXT, b BYTEA, n NUMERIC);\n",
                "SELECT upper(concat_ws(':', k, encode(convert_to(s, 'UTF8'), 'hex'),
                    encode(b, 'hex'), n, (s IS NULL)::int)) FROM t;",
            ),
            // Text must not have become a blob, nor a blob text.
            Product::Sqlite => (
                "CREATE TEMPORARY TABLE t (k, s, b, n);\n",
                "SELECT k || CASE WHEN typeof(s) = 'text' THEN ':' || hex(s)
                    WHEN typeof(b) = 'blob' THEN ':' || hex(b)
                    WHEN n IS NOT NULL THEN ':' || quote(n) ELSE '' END || ':' || (s IS NULL) FROM t;",
            ),
        };
        let rows = self.ask(&[create.as_bytes(), inserts, select.as_bytes()].concat());
        let key_and_value = |row: &str| {
            let (key, value) = row.split_once(':').unwrap();
            (key.parse().unwrap(), value.to_owned())
        };
        rows.lines().map(key_and_value).collect()
    }
}
