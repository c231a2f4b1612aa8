//! Checks on real servers that a fix keeps each value, or else reports it.
//!
//! Each generated expression is stored by the source server. Its fixed text is then stored by the
//! target, through that server's own client, and the bytes are compared. MySQL takes part if the
//! environment variable `LEXQL_MYSQL_PREFIX` names an installation of 8.4.

mod characters;
mod literals;
mod sessions;

use std::collections::BTreeMap;

use lexql::AnyDialect;
use lexql::diff::Fixer;
use lexql::script::Script;
use serde_json::Value;

use sessions::{Expression, Servers, Session, ValueType};

/// Returns the fixed script, or `None` if the fix reports any part of it.
fn fix(from: &AnyDialect, to: &AnyDialect, script: &[u8]) -> Option<Vec<u8>> {
    let mut fixer = Fixer::new(to);
    let mut fixed = Vec::new();
    let mut is_reported = false;
    for piece in Script::new(from, script) {
        fixer.fix(&piece.unwrap(), |bytes| fixed.extend_from_slice(bytes), |_| is_reported = true);
    }
    (!is_reported).then_some(fixed)
}

/// What has become of the values of one group.
#[derive(Debug, Default)]
struct Counts {
    equal: usize,
    reported: usize,
}

/// The results of a test so far.
#[derive(Default)]
struct Tally {
    groups: BTreeMap<&'static str, Counts>,
    /// A description of each value that was neither equal nor reported.
    changed: Vec<String>,
}

impl Tally {
    /// Fixes each of the `expressions` that `from` accepts for each of the `targets`, and compares
    /// what they store.
    fn compare(&mut self, from: &Session, targets: &[&Session], expressions: &[Expression]) {
        let inserts: Vec<Vec<u8>> =
            expressions.iter().enumerate().map(|(id, expression)| expression.insert(id)).collect();
        let originals = from.stored_values(&inserts.concat());
        assert!(!originals.is_empty(), "{} has stored nothing", from.dialect);
        for to in targets {
            let mut fixed = BTreeMap::new();
            for &id in originals.keys() {
                match fix(&from.dialect, &to.dialect, &inserts[id]) {
                    Some(insert) => drop(fixed.insert(id, insert)),
                    None => self.groups.entry(expressions[id].group).or_default().reported += 1,
                }
            }
            let script: Vec<u8> = fixed.values().flatten().copied().collect();
            let stored = to.stored_values(&script);
            for (id, insert) in fixed {
                if stored.get(&id) == originals.get(&id) {
                    self.groups.entry(expressions[id].group).or_default().equal += 1;
                    continue;
                }
                self.changed.push(format!(
                    "{} stores {} for {}\n  but {} stores {:?} for {}",
                    from.dialect,
                    originals[&id],
                    expressions[id].sql.escape_ascii(),
                    to.dialect,
                    stored.get(&id),
                    insert.escape_ascii(),
                ));
            }
        }
    }

    /// Fails if a value has changed, or if a group has less than its percentage of equal values.
    /// A fix that reported everything would otherwise pass.
    #[track_caller]
    fn finish(&self, minimum_percentages: &[(&str, usize)]) {
        println!("{:#?}", self.groups);
        let some: Vec<&str> = self.changed.iter().take(100).map(String::as_str).collect();
        assert!(some.is_empty(), "{} changed:\n{}", self.changed.len(), some.join("\n"));
        for (group, minimum) in minimum_percentages {
            let Counts { equal, reported } = self.groups[group];
            assert!(equal * 100 >= (equal + reported) * minimum, "too few are fixed in {group}");
        }
    }
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn a_literal_of_any_spelling_is_equal_or_reported() {
    let servers = Servers::start();
    let sessions = servers.sessions(&[
        "mariadb:10.11",
        "mariadb:10.11,NO_BACKSLASH_ESCAPES",
        "mariadb:10.11,latin1",
        "mysql:8.4",
        "mysql:8.4,NO_BACKSLASH_ESCAPES,ANSI_QUOTES",
        "mysql:8.4,sjis",
        "postgresql:15",
        "postgresql:15,standard_conforming_strings=off,LATIN1",
        "sqlite",
    ]);
    let targets: Vec<&Session> = sessions.iter().collect();
    let mut tally = Tally::default();
    for (seed, from) in (1..).zip(&sessions) {
        tally.compare(from, &targets, &literals::generate(from, seed));
    }
    tally.finish(&[("text", 85), ("bytes", 95), ("number", 60), ("pattern", 70)]);
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn a_character_of_any_set_is_equal_or_reported() {
    let servers = Servers::start();
    let sqlite = servers.session("sqlite").unwrap();
    let mut tally = Tally::default();
    for family in characters::families(&servers) {
        for (index, session) in family.iter().enumerate() {
            let sequences = characters::sequences(session);
            tally.compare(session, &[&sqlite], &characters::in_own_set(session, &sequences));
            tally.compare(&sqlite, &[session], &characters::in_utf8(session, &sequences));
            // The sets that are most alike are next to each other, across the servers too.
            let neighbours = characters::neighbours(&servers, session, family.get(index + 1));
            let targets: Vec<&Session> = neighbours.iter().collect();
            tally.compare(session, &targets, &characters::one_by_one(&sequences));
        }
    }
    tally.finish(&[("from a set", 99), ("to a set", 99), ("between sets", 30)]);
}

/// Each case has a query and the row that the source server gave for it.
#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn fixed_queries_give_the_recorded_rows() {
    let servers = Servers::start();
    for line in include_str!("rows.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let name = |key: &str| case[key].as_str().unwrap();
        let sql = match case["sql"].as_str() {
            Some(sql) => sql.as_bytes().to_vec(),
            None => bytes_of_hex(name("sql_hex")),
        };
        let fixed = fix(&name("from").parse().unwrap(), &name("to").parse().unwrap(), &sql);
        let fixed = fixed.unwrap_or_else(|| panic!("it is reported: {line}"));
        // Without MySQL, its nearest relative runs the query.
        let target = servers.session(name("to"));
        let target = target.or_else(|| servers.session(&name("to").replace("mysql", "mariadb")));
        // psql prints true as `t`, and MySQL's client prints a NUL as `\0`.
        let row = target.unwrap().ask(&fixed).replace("t\n", "1\n").replace(r"\0", "\0");
        let wanted = &case["result"][0];
        let wanted = wanted.as_str().map_or_else(|| wanted.to_string(), String::from);
        assert_eq!(row, wanted + "\n", "{line}: {}", fixed.escape_ascii());
    }
}

fn bytes_of_hex(digits: &str) -> Vec<u8> {
    let byte_at = |offset| u8::from_str_radix(&digits[offset..offset + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte_at).collect()
}
