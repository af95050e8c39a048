//! Ctrl-C, SIGTERM and their kin.

use std::sync::OnceLock;
use std::time::Duration;

use crate::StopHandle;

const INTERRUPTED: i32 = 130;
/// For an answer that is stuck in a pipe that nobody reads. A second signal is no reason to hurry: `timeout`
/// sends one to its child and one to the group.
const PATIENCE: Duration = Duration::from_secs(5);

/// The handle that Ctrl-C, SIGTERM and SIGHUP pull.
pub(super) fn stop_on_signal() -> StopHandle {
    static HANDLE: OnceLock<StopHandle> = OnceLock::new();
    let listen = || {
        let handle = StopHandle::new();
        let pulled = handle.clone();
        let handler = move || {
            pulled.stop();
            std::thread::sleep(PATIENCE);
            std::process::exit(INTERRUPTED);
        };
        // Without the handler a signal still ends the program, only less tidily.
        respecting_nohup(|| drop(ctrlc::set_handler(handler)));
        handle
    };
    HANDLE.get_or_init(listen).clone()
}

/// A hangup that was ignored stays ignored.
#[cfg(unix)]
fn respecting_nohup(listen: impl FnOnce()) {
    let was_ignored = ignore(libc::SIGHUP);
    listen();
    if was_ignored {
        ignore(libc::SIGHUP);
    }
}

#[cfg(not(unix))]
fn respecting_nohup(listen: impl FnOnce()) {
    listen();
}

/// Makes a write past `ulimit -f` fail as one to a full disk does, where it would end the process.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    ignore(libc::SIGXFSZ);
}

/// Says whether it was ignored already.
#[cfg(unix)]
fn ignore(signal: libc::c_int) -> bool {
    // SAFETY: this installs no code to run in a handler.
    unsafe { libc::signal(signal, libc::SIG_IGN) == libc::SIG_IGN }
}
