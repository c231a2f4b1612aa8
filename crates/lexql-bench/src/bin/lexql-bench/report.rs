//! The tables of ratios.

use lexql::InstructionSet;

use crate::contenders::{Contender, PG_REFERENCE, REFERENCE, Table};
use crate::corpus::File;
use crate::timing::Timer;

struct Row<'a> {
    file: &'a File,
    /// For each contender its seconds and its count of tokens, unless it stopped early.
    passes: Vec<Option<(f64, u64)>>,
}

/// A file is not scored if the reference's count of tokens differs from lexql's by more than this.
const MAX_COUNT_GAP: f64 = 0.15;

pub(crate) struct Results<'a> {
    contenders: &'a [Contender],
    rows: Vec<Row<'a>>,
}

impl<'a> Results<'a> {
    pub(crate) fn measure(
        timer: &mut Timer,
        files: &'a [File],
        contenders: &'a [Contender],
    ) -> Self {
        let mut row = |file: &'a File| {
            let counts: Vec<_> =
                contenders.iter().map(|c| (c.pass)(file).map(|t| t.count)).collect();
            let seconds = timer
                .time(contenders.len(), |i| counts[i].and_then(|_| (contenders[i].pass)(file)));
            Row {
                file,
                passes: seconds.into_iter().zip(counts).map(|(s, n)| Some((s, n?))).collect(),
            }
        };
        Self { contenders, rows: files.iter().map(&mut row).collect() }
    }

    fn index(&self, name: &str, table: Table) -> usize {
        let table = if table == Table::Peers { Table::Lexql } else { table };
        self.contenders.iter().take_while(|c| c.name != name || c.table != table).count()
    }

    fn ratio(&self, row: &Row<'_>, contender: usize) -> Option<f64> {
        let reference = self.index(REFERENCE, self.contenders[contender].table);
        Some(row.passes[reference]?.0 / row.passes[contender]?.0)
    }

    fn ratios(&self, contender: usize) -> Vec<f64> {
        let scored = self.rows.iter().filter(|row| self.count_gap(row) <= MAX_COUNT_GAP);
        scored.filter_map(|row| self.ratio(row, contender)).collect()
    }

    /// How far the two counts of tokens are apart, as a share of the smaller.
    fn count_gap(&self, row: &Row<'_>) -> f64 {
        let [theirs, ours] = [REFERENCE, "iterator"]
            .map(|name| row.passes[self.index(name, Table::Lexql)].map_or(0, |(_, count)| count));
        theirs.abs_diff(ours) as f64 / theirs.min(ours).max(1) as f64
    }

    fn geomean(&self, contender: usize) -> Option<f64> {
        geomean(&self.ratios(contender))
    }

    pub(crate) fn print(&self) {
        self.print_speeds();
        for row in self.rows.iter().filter(|row| self.count_gap(row) > MAX_COUNT_GAP) {
            let percent = 100.0 * self.count_gap(row);
            println!(
                "{} is not scored: the counts of tokens differ by {percent:.0}%",
                row.file.name
            );
        }
        self.print_ratios(Table::Lexql, "lexql against sqlite3GetToken");
        self.print_ratios(
            Table::Peers,
            "peers against sqlite3GetToken (-: stopped early, not scored)",
        );
        self.print_ratios(Table::Branching, "with a consumer that branches on each token's kind");
        self.print_postgresql();
    }

    fn print_postgresql(&self) {
        let reference = self.index(PG_REFERENCE, Table::PostgreSql);
        let rows = self.rows.iter().filter(|row| row.file.dialect.name() == "postgresql");
        if rows.clone().next().is_none() {
            return;
        } else if reference == self.contenders.len() {
            return println!(
                "\nfor the figures against {PG_REFERENCE}, build with --features pg_query"
            );
        }
        println!("\nlexql against {PG_REFERENCE} (-: it finds a fault, not scored)");
        println!("{:36}{:>10}{:>10}{:>10}", "file", "its MB/s", "iterator", "batch");
        let ([iterator, batch, _], mut ratios) =
            (self.headline_indices(), [Vec::new(), Vec::new()]);
        for row in rows {
            let seconds = row.passes[reference].map(|(seconds, _)| seconds);
            print!(
                "{:36}{:>10}",
                row.file.name,
                seconds.map_or("-".into(), |seconds| format!(
                    "{:.0}",
                    row.file.len as f64 / seconds / 1e6
                ))
            );
            for (contender, ratios) in [iterator, batch].into_iter().zip(&mut ratios) {
                let ratio =
                    seconds.zip(row.passes[contender]).map(|(theirs, ours)| theirs / ours.0);
                ratios.extend(ratio);
                print!("{:>10}", show(ratio));
            }
            println!();
        }
        let [iterator, batch] = ratios.map(|ratios| show(geomean(&ratios)));
        println!("{:46}{iterator:>10}{batch:>10}", "geomean");
    }

    fn headline_indices(&self) -> [usize; 3] {
        let best = InstructionSet::best();
        ["iterator".to_owned(), format!("batch {best}"), format!("split {best}")]
            .map(|name| self.index(&name, Table::Lexql))
    }

    fn print_speeds(&self) {
        let [iterator, batch, split] = self.headline_indices();
        println!("{:36}{:>20}{:>27}{:>27}{:>17}", "", REFERENCE, "iterator", "batch", "split");
        let units = format!("{:>11}{:>9}", "MB/s", "Mtok/s");
        println!("{:36}{units}{units}  ratio{units}  ratio{:>10}  ratio", "file", "MB/s");
        for row in &self.rows {
            print!("{:36}", row.file.name);
            for contender in [self.index(REFERENCE, Table::Lexql), iterator, batch, split] {
                let Some((seconds, count)) = row.passes[contender] else { continue };
                let (megabytes, ratio) =
                    (row.file.len as f64 / seconds / 1e6, self.ratio(row, contender));
                if contender == split {
                    print!("{megabytes:10.0}");
                } else {
                    print!("{megabytes:11.0}{:9.1}", count as f64 / seconds / 1e6);
                }
                if self.contenders[contender].name != REFERENCE {
                    print!("{:>7}", show(ratio));
                }
            }
            println!();
        }
    }

    fn print_ratios(&self, table: Table, title: &str) {
        let is_shown =
            |&i: &usize| self.contenders[i].table == table && self.contenders[i].name != REFERENCE;
        let columns: Vec<usize> = (0..self.contenders.len()).filter(is_shown).collect();
        if columns.is_empty() {
            return;
        }
        let line = |label: &str, cell: &dyn Fn(usize) -> String| {
            let cell =
                |&i: &usize| format!("{:>1$}", cell(i), self.contenders[i].name.len().max(7) + 2);
            println!("{label:36}{}", columns.iter().map(cell).collect::<String>());
        };
        println!("\n{title}");
        line("file", &|i| self.contenders[i].name.clone());
        for row in &self.rows {
            line(&row.file.name, &|i| show(self.ratio(row, i)));
        }
        line("worst file", &|i| show(self.ratios(i).into_iter().reduce(f64::min)));
        line("geomean", &|i| show(self.geomean(i)));
    }

    /// The name and geomean of each lexer, and whether it is lexql.
    pub(crate) fn bars(&self) -> Vec<(&str, f64, bool)> {
        let is_lexer = |c: &Contender| {
            matches!(c.table, Table::Lexql | Table::Peers)
                && !["split", "memchr", "sqlite3_complete"].iter().any(|n| c.name.starts_with(n))
        };
        let lexers = self.contenders.iter().enumerate().filter(|(_, c)| is_lexer(c));
        let bar = |(i, c): (usize, &'a Contender)| {
            Some((&*c.name, self.geomean(i)?, c.table == Table::Lexql && c.name != REFERENCE))
        };
        lexers.filter_map(bar).collect()
    }

    pub(crate) fn headline(&self) -> String {
        let [iterator, batch, split] = self.headline_indices().map(|i| show(self.geomean(i)));
        format!("geomean vs {REFERENCE}: iterator {iterator}, batch {batch}, split {split}")
    }
}

fn geomean(ratios: &[f64]) -> Option<f64> {
    let logs: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (!ratios.is_empty()).then(|| (logs / ratios.len() as f64).exp())
}

fn show(ratio: Option<f64>) -> String {
    ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}x"))
}
