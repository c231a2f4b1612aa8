//! Formats times, counts and shares in a few characters each, such as `58.6ms` and `1.23M`.

use std::time::Duration;

/// The width of a full bar, in characters.
const BAR_CELLS: u64 = 10;
const EIGHTHS_PER_CELL: u64 = 8;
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

/// The units of time, with their sizes in microseconds.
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

/// Converts a time of a ranking. A ranking keeps its times as 64-bit microseconds, so nothing is
/// lost.
pub(super) fn microseconds(time: Duration) -> u64 {
    time.as_micros() as u64
}

pub(super) fn duration(time: Duration) -> String {
    scaled(microseconds(time), &TIME_UNITS)
}

pub(super) fn amount(count: u64) -> String {
    if count < MIN_SCALED_COUNT { count.to_string() } else { scaled(count, &COUNT_UNITS) }
}

/// Formats `number` with three significant digits, in the largest of `units` in which it rounds to
/// at least 1. The units are in ascending order.
fn scaled(number: u64, units: &[Unit]) -> String {
    // With three significant digits, these are the least values that round to 1, 10 and 100.
    const ROUNDS_TO_1: f64 = 0.9995;
    const ROUNDS_TO_10: f64 = 9.995;
    const ROUNDS_TO_100: f64 = 99.95;

    let number = number as f64;
    let unit = units.iter().rfind(|unit| number >= ROUNDS_TO_1 * unit.size).unwrap_or(&units[0]);
    let value = number / unit.size;
    let is_whole_number = unit.size == 1.0;
    let decimals = if is_whole_number || value >= ROUNDS_TO_100 {
        0
    } else if value >= ROUNDS_TO_10 {
        1
    } else {
        2
    };
    format!("{value:.decimals$}{}", unit.symbol)
}

/// Draws a bar for a share between 0 and 1, padded with spaces to the width of a full bar.
pub(super) fn bar(share: f64) -> String {
    let mut eighths_left = (share * (EIGHTHS_PER_CELL * BAR_CELLS) as f64).round() as u64;
    let mut bar = String::new();
    for _ in 0..BAR_CELLS {
        let eighths = eighths_left.min(EIGHTHS_PER_CELL);
        bar.push(CELLS[eighths as usize]);
        eighths_left -= eighths;
    }
    bar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_have_three_digits() {
        assert_eq!(
            [0, 999, 1000, 99_949, 999_600, 90_000_000].map(Duration::from_micros).map(duration),
            ["0µs", "999µs", "1.00ms", "99.9ms", "1.00s", "1.50min"]
        );
        assert_eq!([99_999, 100_000, 1_234_567].map(amount), ["99999", "100k", "1.23M"]);
    }

    #[test]
    fn a_bar_ends_with_part_of_a_cell() {
        assert_eq!([0.0, 0.25, 1.0].map(bar), ["          ", "██▌       ", "██████████"]);
    }
}
