//! What a diff must know of MariaDB beyond its tokens.

use lexql_core::Usage;

pub(crate) static USAGE: Usage = lexql_mysql::USAGE.with_server("mariadb");
