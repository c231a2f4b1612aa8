//! Files, standard input and `-e`.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::args::ReadArgs;
use crate::run::Run;

/// Work that is done sooner gets no progress bar.
const LONG_WORK: Duration = Duration::from_millis(300);

enum Origin<'a> {
    File(&'a Path),
    Stdin,
    Argument(&'a [u8]),
}

pub(crate) struct Input<'a> {
    origin: Origin<'a>,
    pub(crate) name: String,
    is_one_of_several: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn all(args: &'a ReadArgs) -> Vec<Self> {
        let is_one_of_several = args.files.len() > 1;
        let input = |origin, name: &str| Self { origin, name: name.to_owned(), is_one_of_several };
        let file = |path: &'a Path| match path.to_string_lossy() {
            name if name == "-" => input(Origin::Stdin, "<stdin>"),
            name => input(Origin::File(path), &name),
        };
        match &args.execute {
            Some(sql) => vec![input(Origin::Argument(sql.as_encoded_bytes()), "<-e>")],
            None if args.files.is_empty() => vec![file(Path::new("-"))],
            None => args.files.iter().map(|path| file(path)).collect(),
        }
    }

    /// The name that each row must carry, if any.
    pub(crate) fn label(&self) -> Option<&str> {
        self.is_one_of_several.then_some(&self.name)
    }

    pub(crate) fn open(&self, run: &'a Run) -> io::Result<Watched<'a>> {
        let (source, len): (Box<dyn Read>, _) = match self.origin {
            Origin::File(path) => {
                let file = File::open(path)?;
                let len = file.metadata()?.len();
                (Box::new(file), len)
            }
            Origin::Stdin => (Box::new(io::stdin().lock()), 0),
            Origin::Argument(sql) => (Box::new(sql), 0),
        };
        let bar_len = (len > 0 && io::stderr().is_terminal()).then_some(len);
        Ok(Watched { source, run, bar_len, started: Instant::now(), position: 0 })
    }
}

/// A source that flushes the output before it waits for more, and shows how far it has come.
pub(crate) struct Watched<'a> {
    source: Box<dyn Read + 'a>,
    run: &'a Run,
    bar_len: Option<u64>,
    started: Instant,
    position: u64,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut out = self.run.out();
        out.flush();
        if out.error().is_some() {
            return Err(io::Error::other("the output has stopped"));
        }
        let len = self.source.read(buffer)?;
        self.position += len as u64;
        if let Some(total) = self.bar_len.filter(|_| self.started.elapsed() > LONG_WORK) {
            out.progress
                .get_or_insert_with(|| progress_bar(total, self.position))
                .set_position(self.position);
        }
        Ok(len)
    }
}

fn progress_bar(total: u64, position: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
    ProgressBar::new(total)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_position(position)
        .with_finish(ProgressFinish::AndClear)
}
