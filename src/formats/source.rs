//! An input as clean text.

use std::path::Path;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    /// In lower case, without `.gz` or `.xz`; empty for standard input.
    pub(crate) extension: String,
    /// Has no byte-order mark, and no line end but `\n`.
    pub(crate) text: String,
}

impl Source {
    /// Text that is clean already. The extension is taken from the name.
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let name = name.into();
        let lower = name.to_lowercase();
        let inner = lower.strip_suffix(".gz").or(lower.strip_suffix(".xz")).unwrap_or(&lower);
        let extension = Path::new(inner).extension().unwrap_or_default().to_string_lossy().into_owned();
        Self { name, extension, text: text.into() }
    }
}
