//! Times, counts and shares, in a few characters each.

use std::time::Duration;

const BAR_CELLS: u64 = 10;
/// A cell of a bar, by how many eighths of it are filled.
const CELLS: [char; 9] = [' ', '▏', '▎', '▍', '▌', '▋', '▊', '▉', '█'];
/// A smaller count is printed in full.
const MIN_SCALED_COUNT: u64 = 100_000;

struct Unit {
    size: f64,
    symbol: &'static str,
}

const fn unit(size: f64, symbol: &'static str) -> Unit {
    Unit { size, symbol }
}

/// In microseconds.
const TIME_UNITS: [Unit; 6] = [
    unit(1.0, "µs"),
    unit(1e3, "ms"),
    unit(1e6, "s"),
    unit(60e6, "min"),
    unit(3600e6, "h"),
    unit(86_400e6, "d"),
];
const COUNT_UNITS: [Unit; 5] =
    [unit(1e3, "k"), unit(1e6, "M"), unit(1e9, "G"), unit(1e12, "T"), unit(1e15, "P")];

/// A ranking keeps its times as 64-bit microseconds, so nothing is lost.
pub(super) fn microseconds(time: Duration) -> u64 {
    time.as_micros() as u64
}

pub(super) fn duration(time: Duration) -> String {
    scaled(microseconds(time), &TIME_UNITS)
}

pub(super) fn amount(count: u64) -> String {
    if count < MIN_SCALED_COUNT { count.to_string() } else { scaled(count, &COUNT_UNITS) }
}

/// `number` with three digits, in the largest unit in which it rounds to at least 1.
fn scaled(number: u64, units: &[Unit]) -> String {
    let number = number as f64;
    let unit = units.iter().rfind(|unit| number >= 0.9995 * unit.size).unwrap_or(&units[0]);
    let value = number / unit.size;
    let decimals = if unit.size == 1.0 || value >= 99.95 {
        0
    } else if value >= 9.995 {
        1
    } else {
        2
    };
    format!("{value:.decimals$}{}", unit.symbol)
}

/// A bar for a share between 0 and 1.
pub(super) fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR_CELLS) as f64).round() as u64;
    (0..BAR_CELLS).map(|cell| CELLS[eighths.saturating_sub(8 * cell).min(8) as usize]).collect()
}

#[test]
fn figures_have_three_digits() {
    assert_eq!(
        [0, 999, 1000, 99_949, 999_600, 90_000_000].map(Duration::from_micros).map(duration),
        ["0µs", "999µs", "1.00ms", "99.9ms", "1.00s", "1.50min"]
    );
    assert_eq!([99_999, 100_000, 1_234_567].map(amount), ["99999", "100k", "1.23M"]);
}
