//! Reads the release numbers in what `SELECT version()` returns, such as `8.0.36-28`.

/// The first minor version of Aurora 3 that is based on each patch release of MySQL 8.0.
const AURORA_3_BASES: [(u32, u32); 9] =
    [(1, 23), (3, 26), (4, 28), (5, 32), (6, 34), (7, 36), (8, 39), (9, 40), (10, 42)];

/// Returns the numbers that a version starts with, and ignores what a build adds to them:
/// `8.0.39-0ubuntu0.22.04.1 (Ubuntu)` gives 8, 0 and 39. Returns `None` for any other text.
pub fn release_numbers(text: &str) -> Option<Vec<u32>> {
    // Only a remark in parentheses may follow a space. Anything else is more likely an option that
    // lacks its comma, as in `8.0.36-28 ANSI_QUOTES`, and must not be ignored.
    let version = match text.trim().split_once(' ') {
        Some((version, remark)) if remark.starts_with('(') && remark.ends_with(')') => version,
        Some(_) => return None,
        None => text.trim(),
    };
    let (numbers, _build) = version.split_once(['-', '+']).unwrap_or((version, ""));
    match numbers.split_once(".mysql_aurora.") {
        Some((series, aurora)) => aurora_base(&dotted_numbers(series)?, &dotted_numbers(aurora)?),
        None => dotted_numbers(numbers),
    }
}

fn dotted_numbers(text: &str) -> Option<Vec<u32>> {
    text.split('.').map(|number| number.parse().ok()).collect()
}

/// Returns the MySQL release that a version of Amazon Aurora is based on:
/// `8.0.mysql_aurora.3.05.2` has the functions and keywords of 8.0.32.
///
/// `series` has the numbers before `mysql_aurora`, and `aurora` those after it. Every release for
/// 5.6 counts as 5.6.10, and every one for 5.7 as 5.7.12.
fn aurora_base(series: &[u32], aurora: &[u32]) -> Option<Vec<u32>> {
    Some(match (series, aurora) {
        ([5, 6], _) => vec![5, 6, 10],
        ([5, 7], _) => vec![5, 7, 12],
        ([8, 0], &[3, minor, ..]) => {
            let (_, patch) = AURORA_3_BASES.into_iter().rfind(|&(first, _)| first <= minor)?;
            vec![8, 0, patch]
        }
        // From 8.4 on, Aurora has MySQL's own numbers: `8.4.mysql_aurora.8.4.7`.
        _ if aurora.starts_with(series) => aurora.iter().copied().take(3).collect(),
        _ => return None,
    })
}
