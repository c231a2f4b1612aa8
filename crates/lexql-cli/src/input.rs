//! Finds and opens the inputs: files, the files in folders, standard input, and the SQL of `-e`.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use crate::args::ReadArgs;
use crate::console::Console;
use crate::diagnostic::Severity;

/// The file that marks a folder as the output of `pg_dump --format=directory`, and its first bytes.
const PG_DUMP_CONTENTS: &str = "toc.dat";
const PG_DUMP_SIGNATURE: &[u8] = b"PGDMP";

enum Source<'a> {
    File(PathBuf),
    Stdin,
    /// The SQL that follows `-e`.
    Argument(&'a [u8]),
}

/// One script or log, which has not been opened yet.
pub(crate) struct Input<'a> {
    source: Source<'a>,
    /// What messages call it: its path, `<stdin>` or `<-e>`.
    pub(crate) name: String,
    /// The size in bytes, if it is a regular file.
    pub(crate) len: Option<u64>,
    /// Whether the user gave several paths or a folder.
    is_one_of_several: bool,
}

impl<'a> Input<'a> {
    /// Lists the SQL scripts that the arguments ask for.
    pub(crate) fn scripts(console: &Console, args: &'a ReadArgs) -> Vec<Self> {
        let Some(sql) = &args.execute else {
            let search = FolderSearch { wanted: FileType::Script, skips_ignored: !args.no_ignore };
            return Self::from_paths(console, &args.files, search);
        };
        let source = Source::Argument(sql.as_encoded_bytes());
        vec![Self { source, name: "<-e>".to_owned(), len: None, is_one_of_several: false }]
    }

    /// Lists the logs that `paths` stand for.
    pub(crate) fn logs(console: &Console, paths: &[PathBuf]) -> Vec<Self> {
        let search = FolderSearch { wanted: FileType::Log, skips_ignored: false };
        Self::from_paths(console, paths, search)
    }

    /// Lists `paths`, with the files of each folder in its stead. No path means standard input.
    fn from_paths(console: &Console, paths: &[PathBuf], search: FolderSearch) -> Vec<Self> {
        let mut files = Vec::new();
        let mut may_be_several = paths.len() > 1;
        for path in paths {
            if path.is_dir() {
                may_be_several = true;
                files.extend(search.files_under(console, path));
            } else {
                files.push(path.clone());
            }
        }
        if paths.is_empty() {
            files.push("-".into());
        }
        files.into_iter().map(|path| Self::from_path(path, may_be_several)).collect()
    }

    /// Describes the file at `path`, or standard input if that is `-`.
    fn from_path(path: PathBuf, is_one_of_several: bool) -> Self {
        let name = path.to_string_lossy().into_owned();
        if name == "-" {
            let name = "<stdin>".to_owned();
            return Self { source: Source::Stdin, name, len: None, is_one_of_several };
        }
        let len = match path.metadata() {
            Ok(metadata) if metadata.is_file() => Some(metadata.len()),
            _ => None,
        };
        Self { source: Source::File(path), name, len, is_one_of_several }
    }

    /// Returns the file name to print with each result. A lone input needs none.
    pub(crate) fn label(&self) -> Option<&str> {
        self.is_one_of_several.then_some(&self.name)
    }

    /// Whether the path seems to be SQL that lacks its `-e`, as in `lexql tokens 'SELECT 1'`.
    pub(crate) fn looks_like_sql(&self) -> bool {
        let name = self.name.to_ascii_lowercase();
        name.contains([' ', '\n', ';', '(']) && !name.ends_with(".sql") && !name.ends_with(".gz")
    }

    /// Opens the input. If it is a terminal, a note says why the command seems to hang.
    pub(crate) fn open<'c>(&'c self, console: &'c Console) -> io::Result<InputReader<'c>> {
        let reader: Box<dyn Read> = match &self.source {
            Source::File(path) => Box::new(File::open(path)?),
            Source::Stdin => {
                if io::stdin().is_terminal() {
                    let note = "reading from the terminal until you press Ctrl-D; \
                        to read something else, pass a file or -e 'SQL'";
                    console.message(Severity::Note, note);
                }
                Box::new(io::stdin().lock())
            }
            Source::Argument(sql) => Box::new(*sql),
        };
        Ok(InputReader { reader, console })
    }
}

/// An open input. Each read first flushes the output, because it may wait on a pipe, and then
/// advances the progress bar. Reading fails once the output has stopped, which ends the work.
pub(crate) struct InputReader<'a> {
    reader: Box<dyn Read + 'a>,
    console: &'a Console,
}

impl Read for InputReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut out = self.console.out();
        out.flush_before_wait();
        if out.has_stopped() {
            return Err(io::Error::other("the output has stopped"));
        }
        let len = self.reader.read(buffer)?;
        if let Some(progress) = &out.progress {
            progress.add(len as u64);
        }
        Ok(len)
    }
}

#[derive(Clone, Copy)]
enum FileType {
    Script,
    Log,
}

impl FileType {
    /// Whether a file of this name has this type. A rotated log, such as `slow.log.1`, is a log.
    fn matches(self, file_name: &str) -> bool {
        let name = file_name.to_ascii_lowercase();
        match self {
            Self::Script => name.trim_end_matches(".gz").ends_with(".sql"),
            Self::Log => name.contains(".log"),
        }
    }

    fn extensions(self) -> &'static str {
        match self {
            Self::Script => ".sql or .sql.gz",
            Self::Log => ".log",
        }
    }
}

/// Says which files of a folder are read.
#[derive(Clone, Copy)]
struct FolderSearch {
    wanted: FileType,
    /// Whether to skip hidden files, and those that `.gitignore` or `.ignore` exclude.
    skips_ignored: bool,
}

impl FolderSearch {
    /// Returns the wanted files at any depth under `folder`, in the order of their names. It warns
    /// if there are none.
    fn files_under(self, console: &Console, folder: &Path) -> Vec<PathBuf> {
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(self.skips_ignored).sort_by_file_name(Ord::cmp);
        let mut files = Vec::new();
        for entry in walk.build() {
            match entry {
                Ok(entry) if self.accepts(console, &entry) => files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => console.fail(error),
            }
        }
        if files.is_empty() {
            let mut warning =
                format!("{} has no {} files", folder.display(), self.wanted.extensions());
            if self.skips_ignored {
                warning += "; pass --no-ignore to also read hidden and ignored files";
            }
            console.message(Severity::Warning, warning);
        }
        files
    }

    /// Whether `entry` is a file to read. If the user may expect it to be read and it is not, this
    /// says so.
    fn accepts(self, console: &Console, entry: &DirEntry) -> bool {
        let path = entry.path();
        let skip = |severity, reason: &str| {
            console.message(severity, format_args!("{} is skipped, {reason}", path.display()));
            false
        };
        // The first entry of a walk is the folder itself.
        if entry.depth() == 0 {
            return false;
        }
        if entry.path_is_symlink() && path.is_dir() {
            let reason = "because it is a symbolic link to a folder; to read it, pass its path";
            return skip(Severity::Note, reason);
        }
        if entry.file_name() == PG_DUMP_CONTENTS && is_pg_dump_archive(path) {
            // If the user named the archive itself, reading this file gives the error.
            let reason = "because its folder is an archive of pg_dump; \
                `pg_restore -f - ARCHIVE` writes that as SQL";
            return entry.depth() == 1 || skip(Severity::Warning, reason);
        }
        if !self.wanted.matches(&entry.file_name().to_string_lossy()) {
            return false;
        }
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => false,
            // Reading a FIFO or a device could block for ever.
            Ok(metadata) if !metadata.is_file() => {
                let reason = "because it is not a regular file; to read it, pass its path";
                skip(Severity::Warning, reason)
            }
            // A broken link is reported when it is opened.
            _ => true,
        }
    }
}

/// Whether `path` is a regular file that starts as pg_dump's archives do.
fn is_pg_dump_archive(path: &Path) -> bool {
    let mut start = [0; PG_DUMP_SIGNATURE.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == PG_DUMP_SIGNATURE
}
