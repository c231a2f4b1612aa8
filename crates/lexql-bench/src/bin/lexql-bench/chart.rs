//! Draws the geometric mean of each lexer as a bar chart in SVG. All lengths are in pixels.

use crate::contenders::Table;
use crate::results::Results;

const ROW_HEIGHT: usize = 26;
/// The room above the bars, for the title.
const TOP_MARGIN: usize = 40;
const BOTTOM_MARGIN: usize = 10;
/// The room to the left of the bars, for their names.
const LEFT_MARGIN: f64 = 160.0;
const LONGEST_BAR: f64 = 420.0;
/// The contenders whose names start like this find statements and not tokens, so they get no bar.
const SPLITTERS: [&str; 3] = ["split", "memchr", "sqlite3_complete"];

struct Bar<'a> {
    name: &'a str,
    ratio: f64,
    is_lexql: bool,
}

/// Returns the chart, with the fastest lexer at the top.
pub(crate) fn draw(results: &Results<'_>) -> String {
    let mut bars = bars(results);
    bars.sort_by(|left, right| right.ratio.total_cmp(&left.ratio));
    let scale = LONGEST_BAR / bars.first().map_or(1.0, |fastest| fastest.ratio);
    let height = TOP_MARGIN + ROW_HEIGHT * bars.len() + BOTTOM_MARGIN;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="650" height="{height}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
<text x="10" y="24" font-weight="bold">Lexing speed against sqlite3GetToken (geomean; longer is faster)</text>
"#
    );
    for (row, bar) in bars.iter().enumerate() {
        svg += &draw_bar(bar, TOP_MARGIN + ROW_HEIGHT * row, bar.ratio * scale);
    }
    svg + "</svg>\n"
}

/// Returns a bar for each lexer that has a geometric mean with the plain consumer.
fn bars<'a>(results: &Results<'a>) -> Vec<Bar<'a>> {
    let mut bars = Vec::new();
    for (index, contender) in results.contenders.iter().enumerate() {
        let is_splitter = SPLITTERS.iter().any(|start| contender.name.starts_with(start));
        if is_splitter || !matches!(contender.table, Table::Lexql | Table::Peers) {
            continue;
        }
        if let Some(ratio) = results.geomean(index) {
            let is_lexql = contender.table == Table::Lexql && !contender.is_reference();
            bars.push(Bar { name: &contender.name, ratio, is_lexql });
        }
    }
    bars
}

/// Returns the elements of one bar: its name, its rectangle and its ratio. lexql's bars are blue.
fn draw_bar(&Bar { name, ratio, is_lexql }: &Bar<'_>, top: usize, width: f64) -> String {
    let prefix = if is_lexql { "lexql " } else { "" };
    let colour = if is_lexql { "#1f6feb" } else { "#9aa4ae" };
    let baseline = top + 15;
    let name_end = LEFT_MARGIN - 8.0;
    let ratio_start = LEFT_MARGIN + width + 6.0;
    format!(
        r#"<text x="{name_end}" y="{baseline}" text-anchor="end">{prefix}{name}</text>
<rect x="{LEFT_MARGIN}" y="{top}" width="{width:.1}" height="20" fill="{colour}"/>
<text x="{ratio_start:.1}" y="{baseline}">{ratio:.2}x</text>
"#
    )
}
