//! A dialect string gives a dialect that prints back to itself, or a short error.
#![no_main]

use lexql::AnyDialect;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<AnyDialect>() {
        Ok(dialect) => assert_eq!(dialect.to_string().parse(), Ok(dialect)),
        Err(error) => {
            let message = error.to_string();
            assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
        }
    }
});
