"""Starts a database server of our own, on a socket in a temporary folder, and queries it."""

import contextlib
import getpass
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pymysql

STARTUP_SECONDS = 120


class ServerError(Exception):
    """A server could not be started, or gave an answer that the script cannot use."""


def find_program(prefix: Path, name: str) -> Path:
    """Finds `name` in an installation such as `/usr` or `/usr/lib/postgresql/15`."""
    for folder in ("bin", "sbin"):
        if (prefix / folder / name).exists():
            return prefix / folder / name
    raise ServerError(f"{prefix} has no bin/{name} or sbin/{name}")


def run(command: list[str | Path], stdin: str = "") -> str:
    """Runs a program that must succeed, and returns what it printed."""
    result = subprocess.run(command, input=stdin, capture_output=True, text=True, cwd="/")
    if result.returncode != 0:
        raise ServerError(f"{' '.join(map(str, command))} failed: {result.stderr}")
    return result.stdout


def version_number(text: str) -> int:
    """Converts `8.0.33-log` to 80033."""
    match = re.match(r"(\d+)\.(\d+)\.(\d+)", text)
    if match is None:
        raise ServerError(f"{text!r} is not a version")
    major, minor, patch = map(int, match.groups())
    return major * 10000 + minor * 100 + patch


@dataclass
class MySql:
    """A connection to MySQL or MariaDB. Queries are bytes, so that any byte can be tried."""

    connection: "pymysql.Connection[Any]"
    version: int

    def rows(self, query: str | bytes) -> list[tuple[Any, ...]]:
        """Runs a query that must succeed."""
        with self.connection.cursor() as cursor:
            cursor.execute(query)
            return list(cursor.fetchall())

    def words(self, query: str) -> list[str]:
        """The first column of a result, as text."""
        return [row[0].decode() for row in self.rows(query)]

    def error_code(self, query: str | bytes) -> int | None:
        """The number of the error that `query` causes, or None if it succeeds."""
        try:
            self.rows(query)
        except pymysql.MySQLError as error:
            if not self.connection.open:
                raise ServerError(f"the server went away during {query!r}") from error
            return int(error.args[0])
        return None


@contextlib.contextmanager
def start_mysql(prefix: Path, is_mariadb: bool) -> Iterator[MySql]:
    """Runs MySQL or MariaDB with an empty database `db` selected."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--no-defaults", f"--datadir={folder}/data", f"--user={getpass.getuser()}"]
        server = find_program(prefix, "mariadbd" if is_mariadb else "mysqld")
        if is_mariadb:
            installer = find_program(prefix, "mariadb-install-db")
            run([installer, *options, "--auth-root-authentication-method=normal"])
        else:
            run([server, *options, "--initialize-insecure"])
        options += [f"--socket={folder}/socket", "--skip-networking", "--loose-mysqlx=OFF"]
        options += ["--performance-schema", "--innodb-flush-log-at-trx-commit=0"]
        process = subprocess.Popen([server, *options], stderr=subprocess.DEVNULL)
        try:
            yield connect_when_ready(f"{folder}/socket")
        finally:
            process.kill()
            process.wait()


def connect_when_ready(socket: str) -> MySql:
    """Waits for a starting server to accept a connection."""
    deadline = time.monotonic() + STARTUP_SECONDS
    while not os.path.exists(socket):
        if time.monotonic() > deadline:
            raise ServerError("the server did not start")
        time.sleep(0.2)
    connection = pymysql.connect(unix_socket=socket, user="root", use_unicode=False)
    # Column names may be in any character set, and Latin-1 decodes every byte.
    connection.encoding = "latin1"
    server = MySql(connection, version=0)
    server.version = version_number(server.words("SELECT version()")[0])
    server.rows("CREATE DATABASE db")
    server.rows("USE db")
    return server


@dataclass
class PostgreSql:
    """PostgreSQL, reached through `psql`."""

    psql: list[str | Path]
    version: int

    def rows(self, query: str) -> list[list[str]]:
        """Runs a query that must succeed."""
        return [line.split("|") for line in run(self.psql, query).splitlines()]

    def words(self, query: str) -> list[str]:
        """The first column of a result."""
        return [row[0] for row in self.rows(query)]


@contextlib.contextmanager
def start_postgresql(prefix: Path) -> Iterator[PostgreSql]:
    """Runs PostgreSQL."""
    with tempfile.TemporaryDirectory() as folder:
        as_owner: list[str | Path] = []
        if os.geteuid() == 0:
            # The server refuses to run as root.
            as_owner = ["runuser", "-u", "nobody", "--"]
            shutil.chown(folder, "nobody")
        data = f"--pgdata={folder}/data"
        initdb = find_program(prefix, "initdb")
        run([*as_owner, initdb, data, "--no-sync", "--no-locale", "-EUTF8", "-Atrust", "-Ulexql"])
        control = [*as_owner, find_program(prefix, "pg_ctl"), data]
        options = f"-c listen_addresses= -c fsync=off -k {folder}"
        run([*control, "start", "--wait", f"--log={folder}/log", "-o", options])
        try:
            psql = find_program(prefix, "psql")
            command: list[str | Path] = [psql, "-XqAt", "-vON_ERROR_STOP=1", "-Ulexql"]
            server = PostgreSql([*command, f"--host={folder}", "postgres"], version=0)
            server.version = int(server.words("SHOW server_version_num")[0])
            yield server
        finally:
            run([*control, "stop", "--mode=immediate"])


@dataclass
class Sqlite:
    """SQLite's shell, on a database in memory."""

    shell: Path

    def words(self, query: str) -> list[str]:
        """The lines of a result with one column."""
        return run([self.shell, "-init", os.devnull, "-bail", ":memory:"], query).splitlines()

    def accepts(self, statement: str) -> bool:
        """Whether `statement` runs without an error."""
        try:
            self.words(statement)
        except ServerError:
            return False
        return True
