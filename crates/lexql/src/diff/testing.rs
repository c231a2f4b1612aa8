//! Runs a diff or a fix for a unit test. Dialects are named as on the command line.

use super::{Diff, Difference, Fixer, Obstacle};
use crate::AnyDialect;
use crate::script::Script;

pub(super) fn dialect(name: &str) -> AnyDialect {
    name.parse().unwrap()
}

pub(super) fn differences(from: &str, to: &str, sql: &str) -> Vec<Difference> {
    Diff::new(&dialect(from), &dialect(to), sql.as_bytes()).map(Result::unwrap).collect()
}

/// Returns the first difference that changes the meaning, or else the first of any class.
pub(super) fn main_difference(from: &str, to: &str, sql: &str) -> Difference {
    let all = differences(from, to, sql);
    let in_meaning = all.iter().find(|difference| difference.class().changes_meaning());
    in_meaning.or(all.first()).expect("the sides read this alike").clone()
}

/// Returns the fixed script, or the first obstacle to fixing it.
pub(super) fn fix(from: &str, to: &str, sql: &str) -> Result<String, Obstacle> {
    let mut fixer = Fixer::new(&dialect(to));
    let mut fixed = Vec::new();
    let mut obstacles = Vec::new();
    for piece in Script::new(&dialect(from), sql) {
        let write = |bytes: &[u8]| fixed.extend_from_slice(bytes);
        fixer.fix(&piece.unwrap(), write, |unfixed| obstacles.push(unfixed.obstacle()));
    }
    match obstacles.first() {
        Some(&obstacle) => Err(obstacle),
        None => Ok(String::from_utf8(fixed).unwrap()),
    }
}
