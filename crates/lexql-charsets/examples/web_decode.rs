//! Decodes as the web does, for the script that finds where a server differs.
//!
//! The argument names an encoding. Each line of input is bytes in hex, and each line of output is
//! their code points in hex, or empty if they are invalid.

use std::error::Error;
use std::io::{self, BufWriter, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let label = std::env::args().nth(1).ok_or("name an encoding")?;
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).ok_or("unknown encoding")?;
    let mut out = BufWriter::new(io::stdout().lock());
    for line in io::stdin().lines() {
        let line = line?;
        let bytes = &u32::from_str_radix(&line, 16)?.to_be_bytes()[4 - line.len() / 2..];
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        for character in text.unwrap_or_default().chars() {
            write!(out, "{:04X} ", u32::from(character))?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}
