//! How this process was started, as the programs are to see it.
//!
//! The commands of the Python package are scripts, so there the system would name the interpreter.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

/// A script that has loaded hallset as a shared library.
pub(crate) struct Script {
    pub path: PathBuf,
    pub library: PathBuf,
    pub arguments: Vec<OsString>,
}

static SCRIPT: OnceLock<Script> = OnceLock::new();

pub(crate) fn stand_for(script: Script) {
    SCRIPT.get_or_init(|| script);
}

/// The file that starts this program again.
pub(crate) fn program() -> io::Result<PathBuf> {
    SCRIPT.get().map_or_else(std::env::current_exe, |script| Ok(script.path.clone()))
}

/// The file that has the program's code, if that is another one.
pub(crate) fn library() -> Option<PathBuf> {
    SCRIPT.get().map(|script| script.library.clone())
}

/// The program's name, and then its arguments.
pub(crate) fn words() -> Vec<OsString> {
    match SCRIPT.get() {
        Some(script) => [script.path.clone().into()].into_iter().chain(script.arguments.clone()).collect(),
        None => std::env::args_os().collect(),
    }
}
