//! Digests and hints, at any `max_digest_length`, and the session tracker.
#![no_main]

use lexql::mysql::SessionTracker;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &[kind, modes, charset, max_len])) = data.split_last_chunk() {
        let session = lexql_tests::mysql_from([kind, modes, charset]);
        lexql_tests::digest::check(&session, usize::from(max_len) * 3, input);
        let warnings = SessionTracker::new(session).feed(input);
        assert!(warnings.iter().all(|warning| input.get(warning.span()).is_some()));
    }
});
