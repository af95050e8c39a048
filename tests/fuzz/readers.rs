//! Fuzzes the reader of the format that `FORMAT` names by its extension. `run` is the way to start it.
#![no_main]

use std::sync::LazyLock;

static FORMAT: LazyLock<String> = LazyLock::new(|| std::env::var("FORMAT").expect("FORMAT is set"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hallset::fuzz(&FORMAT, bytes));
