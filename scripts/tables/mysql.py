"""The tables of MySQL and MariaDB."""

from pathlib import Path

import mysql_keywords
from collations import update_collations
from conversions import mysql_converter, update_conversions
from harmless_calls import BuiltIns, is_built_into_mysql, update_harmless_calls
from mysql_charsets import update_charsets
from report import Report
from servers import MySql, start_mysql, version_number
from table import Table


def built_ins(server: MySql, calls: Table) -> BuiltIns:
    """The listed and documented names that `server` does not take for stored functions."""
    documented = {word.lower() for word in mysql_keywords.candidate_words(server)}
    names = {name for name in documented | set(calls.keys()) if is_built_into_mysql(server, name)}
    return BuiltIns(server.version, names)


def column_of(server: MySql) -> str:
    """The known series that stands in for the server's, which names its column."""
    if server.version < 80000:
        return "5.7"
    if server.version < 80100:
        return "8.0"
    return "8.4" if server.version < 90000 else "9.7"


def update_later_changes(server: MySql, changes: Table) -> set[str]:
    """Corrects what each word was before its next change, and returns those words.

    They differ between this server and the release that its column describes.
    """
    words = set()
    for change in changes.rows:
        first_release, *range_end = map(version_number, change["release"].split("-"))
        last_release = max([first_release, *range_end])
        is_later = (
            last_release > server.version and last_release // 10000 == server.version // 10000
        )
        if not is_later or change["word"] in words:
            continue
        words.add(change["word"])
        if first_release > server.version:
            change["was"] = mysql_keywords.classify(server, change["word"]).status
    return words


def regenerate_mysql(prefixes: list[Path]) -> Report:
    """Asks each server about the columns of its series, or of the series that stands in for it."""
    keywords_8 = Table("mysql", "mysql-keywords.tsv")
    other_keywords = Table("mysql", "mysql-keywords-5.7-9.7.tsv")
    changes = Table("mysql", "mysql-keyword-changes.tsv")
    hints = Table("mysql", "mysql-hint-keywords.tsv")
    tokens_8 = Table("mysql", "mysql-digest-tokens.tsv")
    tokens_9 = Table("mysql", "mysql-digest-tokens-9.7.tsv")
    collations_5 = Table("mysql", "mysql-collations-5.7.tsv")
    collations_8 = Table("mysql", "mysql-collations.tsv")
    charsets = Table("mysql", "mysql-charsets.tsv")
    conversions = Table("mysql", "mysql-conversions.tsv")
    calls = Table("mysql", "mysql-harmless-calls.tsv")
    servers = []
    for prefix in prefixes:
        with start_mysql(prefix, is_mariadb=False) as server:
            mysql_keywords.record_digests(server)
            major = server.version // 10000
            column = column_of(server)
            keywords = keywords_8 if major == 8 else other_keywords
            unsettled = update_later_changes(server, changes)
            mysql_keywords.update_keywords(server, keywords, column, unsettled)
            if column in hints.columns:
                mysql_keywords.update_hints(server, hints, column)
            update_collations(server, collations_8 if major >= 8 else collations_5)
            # 5.7 has other token numbers and differs in three character sets: see build.rs.
            if major >= 8:
                tokens = [tokens_8] if major == 8 else [tokens_8, tokens_9]
                mysql_keywords.update_digest_tokens(server, keywords, column, tokens)
                update_charsets(server, charsets)
                update_conversions(conversions, mysql_converter(server))
            servers.append(built_ins(server, calls))
    update_harmless_calls(calls, servers)
    tables = [keywords_8, other_keywords, changes, hints, tokens_8, tokens_9, charsets, conversions]
    tables += [collations_5, collations_8]
    return Report(tables, calls, servers)


def regenerate_mariadb(prefixes: list[Path]) -> Report:
    """Asks each server about the column of its series."""
    keywords = Table("mariadb", "mariadb-keywords.tsv")
    oracle_keywords = Table("mariadb", "mariadb-oracle-keywords.tsv")
    collations = Table("mariadb", "mariadb-collations.tsv")
    # MariaDB converts as MySQL does, and shares its table.
    conversions = Table("mysql", "mysql-conversions.tsv")
    calls = Table("mariadb", "mariadb-harmless-calls.tsv")
    servers = []
    for prefix in prefixes:
        with start_mysql(prefix, is_mariadb=True) as server:
            mysql_keywords.record_digests(server)
            column = mysql_keywords.series_of(server)
            mysql_keywords.update_keywords(server, keywords, column, unsettled=set())
            mysql_keywords.update_oracle_keywords(server, oracle_keywords, keywords, column)
            update_collations(server, collations)
            update_conversions(conversions, mysql_converter(server), lacking="gb18030")
            servers.append(built_ins(server, calls))
    update_harmless_calls(calls, servers)
    return Report([keywords, oracle_keywords, collations, conversions], calls, servers)
