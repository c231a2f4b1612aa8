//! Files, folders, standard input and `-e`.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::args::ReadArgs;
use crate::console::Console;
use crate::diagnostic::Severity;

enum Origin<'a> {
    File(PathBuf),
    Stdin,
    Argument(&'a [u8]),
}

pub(crate) struct Input<'a> {
    origin: Origin<'a>,
    pub(crate) name: String,
    /// `None` if it is no regular file.
    pub(crate) len: Option<u64>,
    is_one_of_several: bool,
}

/// Which files of a folder are read: what to call them, and the test of a name in lower case.
type Wanted = (&'static str, fn(&str) -> bool);

const SCRIPTS: Wanted = (".sql or .sql.gz", |name| name.trim_end_matches(".gz").ends_with(".sql"));
const LOGS: Wanted = (".log", |name| name.contains(".log"));

/// The files under `folder`, in the order of their names.
fn walk(
    console: &Console,
    folder: &Path,
    (sort, is_wanted): Wanted,
    ignores: bool,
) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in
        WalkBuilder::new(folder).standard_filters(ignores).sort_by_file_name(Ord::cmp).build()
    {
        match entry {
            Ok(entry) => {
                let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
                if is_wanted(&name) && !entry.path().is_dir() {
                    files.push(entry.into_path());
                }
            }
            Err(error) => console.fail(error),
        }
    }
    if files.is_empty() {
        let advice = if ignores { "; --no-ignore also reads hidden and ignored ones" } else { "" };
        console.say(
            Severity::Warning,
            format_args!("{} has no {sort} files{advice}", folder.display()),
        );
    }
    files
}

impl<'a> Input<'a> {
    pub(crate) fn all(console: &Console, args: &'a ReadArgs) -> Vec<Self> {
        match &args.execute {
            Some(sql) => vec![Self::new(Origin::Argument(sql.as_encoded_bytes()), "<-e>", false)],
            None => Self::of_paths(&args.files, |folder| {
                walk(console, folder, SCRIPTS, !args.no_ignore)
            }),
        }
    }

    pub(crate) fn of_logs(console: &Console, paths: &[PathBuf]) -> Vec<Self> {
        Self::of_paths(paths, |folder| walk(console, folder, LOGS, false))
    }

    fn of_paths(paths: &[PathBuf], walk: impl Fn(&Path) -> Vec<PathBuf>) -> Vec<Self> {
        let may_be_several = paths.len() > 1 || paths.iter().any(|path| path.is_dir());
        let file = |path: PathBuf| match &*path.to_string_lossy() {
            "-" => Self::new(Origin::Stdin, "<stdin>", may_be_several),
            name => Self::new(Origin::File(path.clone()), name, may_be_several),
        };
        let files = |path: &PathBuf| if path.is_dir() { walk(path) } else { vec![path.clone()] };
        paths.iter().flat_map(files).chain(paths.is_empty().then(|| "-".into())).map(file).collect()
    }

    fn new(origin: Origin<'a>, name: &str, is_one_of_several: bool) -> Self {
        let metadata = if let Origin::File(path) = &origin { path.metadata().ok() } else { None };
        let len = metadata.filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Self { origin, name: name.to_owned(), len, is_one_of_several }
    }

    /// The name that each row must carry, if any.
    pub(crate) fn label(&self) -> Option<&str> {
        self.is_one_of_several.then_some(&self.name)
    }

    pub(crate) fn looks_like_sql(&self) -> bool {
        let name = self.name.to_ascii_lowercase();
        name.contains([' ', '\n', ';', '(']) && !name.ends_with(".sql") && !name.ends_with(".gz")
    }

    pub(crate) fn open<'c>(&'c self, console: &'c Console) -> io::Result<Watched<'c>> {
        let source: Box<dyn Read> = match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::Stdin => {
                if io::stdin().is_terminal() {
                    console.say(
                        Severity::Note,
                        "reading from the terminal until Ctrl-D; name a file, or pass -e 'SQL'",
                    );
                }
                Box::new(io::stdin().lock())
            }
            Origin::Argument(sql) => Box::new(*sql),
        };
        Ok(Watched { source, console })
    }
}

/// A source that flushes the output before it waits for more, and shows how far it has come.
pub(crate) struct Watched<'a> {
    source: Box<dyn Read + 'a>,
    console: &'a Console,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut out = self.console.out();
        if !out.is_heard() {
            return Err(io::Error::other("the output has stopped"));
        }
        let len = self.source.read(buffer)?;
        out.progress.as_ref().inspect(|progress| progress.add(len as u64));
        Ok(len)
    }
}
