//! Starts real servers, each on a socket in a temporary folder, and runs their own clients.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

/// What a client printed on its standard output and its standard error.
pub(crate) struct Answer {
    pub(crate) rows: String,
    pub(crate) errors: String,
}

pub(crate) trait Server {
    /// Runs `script` through the client on an empty server, and fails on any error.
    fn load(&self, script: &[u8]);
    /// All that the server holds, as its own tool dumps it. `tables` narrows that, if any are
    /// named.
    fn dump(&self, tables: &[&str]) -> Vec<u8>;
    /// Runs `script` on what was loaded, goes on after errors, and returns the rows and the errors.
    fn ask(&self, script: &[u8]) -> Answer;
}

fn ask(command: &mut Command, script: &[u8]) -> Answer {
    let output = output(command, script);
    Answer {
        rows: String::from_utf8_lossy(&output.stdout).into_owned(),
        errors: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Runs `command` on `input`. The input goes through a file, since a full pipe would block.
fn output(command: &mut Command, input: &[u8]) -> std::process::Output {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).and_then(|()| std::io::Seek::rewind(&mut file)).unwrap();
    command.stdin(file).output().unwrap_or_else(|error| panic!("{command:?}: {error}"))
}

/// Runs `command` on `input`, checks that it succeeds, and returns its standard output.
#[track_caller]
fn run(command: &mut Command, input: &[u8]) -> Vec<u8> {
    let output = output(command, input);
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// Waits for up to a minute.
fn wait_until(mut is_ready: impl FnMut() -> bool) {
    for _ in 0..600 {
        std::thread::sleep(Duration::from_millis(100));
        if is_ready() {
            return;
        }
    }
    panic!("the server did not start");
}

pub(crate) struct Sqlite(TempDir);

impl Sqlite {
    pub(crate) fn start() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn shell(&self) -> Command {
        let mut command = Command::new("sqlite3");
        command.args(["-bail", "-cmd", "PRAGMA synchronous=OFF"]).arg(self.0.path().join("db"));
        command
    }
}

impl Server for Sqlite {
    fn ask(&self, script: &[u8]) -> Answer {
        ask(Command::new("sqlite3").arg(self.0.path().join("db")), script)
    }

    fn load(&self, script: &[u8]) {
        std::fs::write(self.0.path().join("db"), "").unwrap();
        run(&mut self.shell(), script);
    }

    fn dump(&self, tables: &[&str]) -> Vec<u8> {
        run(&mut self.shell(), format!(".dump {}", tables.join(" ")).as_bytes())
    }
}

pub(crate) struct MariaDb {
    folder: TempDir,
    server: Child,
}

impl MariaDb {
    /// Creates an empty data folder, starts a server on it, and waits until that answers.
    pub(crate) fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path =
            |option: &str, name: &str| format!("--{option}={}", folder.path().join(name).display());
        let user = String::from_utf8(run(Command::new("id").arg("-un"), b"")).unwrap();
        let common = [
            "--no-defaults".to_owned(),
            path("datadir", "data"),
            path("tmpdir", ""),
            format!("--user={}", user.trim()),
        ];
        run(
            Command::new("mariadb-install-db")
                .args(&common)
                .args(["--auth-root-authentication-method=normal", "--skip-test-db"]),
            b"",
        );
        let server = Command::new("/usr/sbin/mariadbd")
            .args(common)
            .args([
                &path("socket", "socket"),
                "--skip-networking",
                "--innodb-flush-log-at-trx-commit=0",
                "--character-set-server=utf8mb4",
            ])
            .stderr(Stdio::null())
            .spawn();
        let started = Self { server: server.unwrap(), folder };
        wait_until(|| started.tool("mariadb-admin").arg("ping").output().unwrap().status.success());
        started
    }

    /// Prepares a run of the client program `name`, connected to this server.
    fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command
            .args(["--no-defaults", "--user=root", "--default-character-set=utf8mb4", "--socket"])
            .arg(self.folder.path().join("socket"));
        command
    }

    /// Lists the databases, apart from the server's own.
    fn databases(&self) -> Vec<String> {
        let names =
            String::from_utf8(run(self.tool("mariadb").arg("-N"), b"SHOW DATABASES")).unwrap();
        names
            .lines()
            .filter(|name| {
                !["information_schema", "mysql", "performance_schema", "sys"].contains(name)
            })
            .map(String::from)
            .collect()
    }
}

impl Server for MariaDb {
    fn ask(&self, script: &[u8]) -> Answer {
        ask(self.tool("mariadb").args(["--force", "-N", "db"]), script)
    }

    fn load(&self, script: &[u8]) {
        let drops: String =
            self.databases().iter().map(|name| format!("DROP DATABASE `{name}`;")).collect();
        run(&mut self.tool("mariadb"), (drops + "CREATE DATABASE db").as_bytes());
        run(self.tool("mariadb").args(["--init-command=SET timestamp = 1e9", "db"]), script);
    }

    fn dump(&self, tables: &[&str]) -> Vec<u8> {
        let mut command = self.tool("mariadb-dump");
        command.arg("--skip-dump-date");
        match tables {
            [] => command.args(["--routines", "--databases"]).args(self.databases()),
            _ => command.arg("db").args(tables),
        };
        run(&mut command, b"")
    }
}

impl Drop for MariaDb {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub(crate) struct PostgreSql {
    folder: TempDir,
    programs: std::path::PathBuf,
}

impl PostgreSql {
    /// Creates an empty cluster with the newest installed version, and starts its server.
    pub(crate) fn start() -> Self {
        use std::os::unix::fs::PermissionsExt;
        let versions =
            std::fs::read_dir("/usr/lib/postgresql").unwrap().map(|entry| entry.unwrap().path());
        let started = Self {
            folder: tempfile::tempdir().unwrap(),
            programs: versions.max().unwrap().join("bin"),
        };
        std::fs::set_permissions(started.folder.path(), PermissionsExt::from_mode(0o777)).unwrap();
        run(
            started.as_owner("initdb").args([
                "--no-sync",
                "--auth=trust",
                "--username=lexql",
                "--encoding=UTF8",
                "--no-locale",
            ]),
            b"",
        );
        let options =
            format!("-c listen_addresses= -c fsync=off -k {}", started.folder.path().display());
        run(started.as_owner("pg_ctl").args(["start", "--wait", "--log=log", "-o", &options]), b"");
        started
    }

    /// Prepares a run of `program` on the data folder, as `postgres` if the tests run as root,
    /// which the server refuses.
    fn as_owner(&self, program: &str) -> Command {
        let mut command = Command::new("env");
        if run(Command::new("id").arg("-u"), b"") == b"0\n" {
            command.args(["/usr/sbin/runuser", "-u", "postgres", "--"]);
        }
        command
            .arg(self.programs.join(program))
            .arg("--pgdata=data")
            .current_dir(self.folder.path());
        command
    }

    /// Prepares a run of the client program `name`, connected to this server.
    fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(self.programs.join(name));
        command
            .env_clear()
            .env("PGCLIENTENCODING", "UTF8")
            .args(["--username=lexql", "--host"])
            .arg(self.folder.path());
        command
    }
}

impl Server for PostgreSql {
    fn ask(&self, script: &[u8]) -> Answer {
        ask(self.tool("psql").args(["-XqAt", "-v", "VERBOSITY=terse", "-f", "-", "db"]), script)
    }

    fn load(&self, script: &[u8]) {
        run(
            self.tool("psql").args(["-X", "postgres"]),
            b"DROP DATABASE IF EXISTS db; CREATE DATABASE db;",
        );
        run(self.tool("psql").args(["-X", "-q", "-v", "ON_ERROR_STOP=1", "db"]), script);
    }

    fn dump(&self, tables: &[&str]) -> Vec<u8> {
        let dump = run(
            self.tool("pg_dump")
                .args(tables.iter().map(|table| format!("--table={table}")))
                .arg("db"),
            b"",
        );
        dump.split_inclusive(|&byte| byte == b'\n').flat_map(with_fixed_key).copied().collect()
    }
}

/// Replaces the random key that `pg_dump` gives `\restrict`, so that two dumps can be compared.
fn with_fixed_key(line: &[u8]) -> &[u8] {
    if line.starts_with(br"\restrict ") {
        b"\\restrict key\n"
    } else if line.starts_with(br"\unrestrict ") {
        b"\\unrestrict key\n"
    } else {
        line
    }
}

impl Drop for PostgreSql {
    fn drop(&mut self) {
        let _ = self.as_owner("pg_ctl").args(["stop", "--mode=immediate"]).output();
    }
}

pub(crate) struct MySql {
    folder: TempDir,
    programs: std::path::PathBuf,
    server: Child,
}

impl MySql {
    /// Starts a server of the installation that `LEXQL_MYSQL_PREFIX` names, if that is set.
    pub(crate) fn start_if_installed() -> Option<Self> {
        let programs = std::path::Path::new(&std::env::var_os("LEXQL_MYSQL_PREFIX")?).join("bin");
        let folder = tempfile::tempdir().unwrap();
        let user = String::from_utf8(run(Command::new("id").arg("-un"), b"")).unwrap();
        let mysqld = || {
            let mut command = Command::new(programs.join("mysqld"));
            command.args(["--no-defaults", "--user", user.trim(), "--skip-log-bin", "--datadir"]);
            command.arg(folder.path().join("data"));
            command
        };
        run(mysqld().arg("--initialize-insecure"), b"");
        let server = mysqld()
            .args(["--skip-networking", "--mysqlx=OFF", "--innodb-flush-log-at-trx-commit=0"])
            .arg("--socket")
            .arg(folder.path().join("socket"))
            .stderr(Stdio::null())
            .spawn();
        let started = Self { server: server.unwrap(), folder, programs };
        wait_until(|| output(&mut started.tool("mysql"), b"DO 1").status.success());
        Some(started)
    }

    /// Prepares a run of the client program `name`, connected to this server.
    fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(self.programs.join(name));
        command
            .args(["--no-defaults", "--user=root", "--default-character-set=utf8mb4", "--socket"])
            .arg(self.folder.path().join("socket"));
        command
    }
}

impl Server for MySql {
    fn ask(&self, script: &[u8]) -> Answer {
        ask(self.tool("mysql").args(["--force", "-N", "db"]), script)
    }

    fn load(&self, script: &[u8]) {
        run(&mut self.tool("mysql"), b"DROP DATABASE IF EXISTS db; CREATE DATABASE db");
        run(self.tool("mysql").arg("db"), script);
    }

    fn dump(&self, tables: &[&str]) -> Vec<u8> {
        run(self.tool("mysqldump").args(["--skip-dump-date", "db"]).args(tables), b"")
    }
}

impl Drop for MySql {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
