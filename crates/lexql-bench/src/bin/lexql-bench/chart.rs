//! The geomeans as a bar chart.

use std::fmt::Write;

const ROW: usize = 26;
const TOP: usize = 40;
const LEFT: f64 = 160.0;
const LONGEST: f64 = 420.0;

/// Each bar is a name, a ratio, and whether it is lexql's.
pub(crate) fn draw(bars: &[(&str, f64, bool)]) -> String {
    let mut bars = bars.to_vec();
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));
    let scale = LONGEST / bars.first().map_or(1.0, |bar| bar.1);
    let height = TOP + ROW * bars.len() + 10;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="650" height="{height}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
<text x="10" y="24" font-weight="bold">Lexing speed against sqlite3GetToken (geomean; longer is faster)</text>
"#
    );
    for (i, (name, ratio, is_ours)) in bars.into_iter().enumerate() {
        let (prefix, colour) = if is_ours { ("lexql ", "#1f6feb") } else { ("", "#9aa4ae") };
        let (top, width) = (TOP + ROW * i, ratio * scale);
        let (baseline, label, figure) = (top + 15, LEFT - 8.0, LEFT + width + 6.0);
        let _ = writeln!(
            svg,
            r#"<text x="{label}" y="{baseline}" text-anchor="end">{prefix}{name}</text>
<rect x="{LEFT}" y="{top}" width="{width:.1}" height="20" fill="{colour}"/>
<text x="{figure:.1}" y="{baseline}">{ratio:.2}x</text>"#
        );
    }
    svg + "</svg>\n"
}
