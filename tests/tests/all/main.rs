//! Conformance across the crates. One binary, so that it links once.

mod api;
mod bigquery;
mod bindings;
mod cases;
mod check;
mod class_maps;
mod clients;
mod encodings;
mod fixes;
mod found_by_fuzzing;
mod guards;
mod inputs;
mod logs;
mod outline;
mod plug_ins;
mod postgresql;
mod properties;
mod ranking;
mod redaction;
mod saved_files;
mod scripts;
mod shared_text;
mod splitting_by_tokens;
mod tables;
mod tokens;
mod versions;

#[allow(dead_code, unreachable_pub)]
#[path = "../../../crates/lexql/examples/tsql.rs"]
mod tsql;
