//! The command line: arguments, progress and printing. It has no solving logic.

mod arguments;
mod cubes;
mod decode;
mod encode;
mod failure;
mod flatzinc;
mod install;
mod progress;
mod report;
mod sizes;
mod solve;

use std::io::Write;
use std::process::ExitCode;

use arguments::{Arguments, Generator, MiniZinc, Verb};
use clap::Parser;
use failure::Failure;

use crate::StopHandle;
use crate::problems::latin::generate::{Pattern, generate};

/// Deeply nested expressions are walked recursively.
const STACK_BYTES: usize = 256 << 20;

/// Runs `hallset`.
pub fn main() -> ExitCode {
    let verb = Arguments::parse().verb;
    run(move || match verb {
        Verb::Solve(arguments) => solve::run(&arguments),
        Verb::Encode(arguments) => encode::run(&arguments),
        Verb::Decode(arguments) => decode::run(&arguments),
        Verb::Minizinc(MiniZinc::Install { dir }) => install::run(dir.as_deref()),
        Verb::Cubes(step) => cubes::run(&step),
        Verb::Sizes(arguments) => sizes::run(&arguments),
        Verb::Generate(Generator::Qwh { order, holes, balanced, seed }) => {
            let pattern = if balanced { Pattern::Balanced } else { Pattern::Random };
            let square = generate(order, holes, pattern, seed).map_err(Failure::usage)?;
            print(&square.to_pls()).map(|()| ExitCode::SUCCESS)
        }
    })
}

/// Runs `fzn-hallset`.
pub fn flatzinc_main() -> ExitCode {
    let arguments = flatzinc::Arguments::parse();
    run(move || flatzinc::run(&arguments))
}

fn run(verb: impl FnOnce() -> Result<ExitCode, Failure> + Send + 'static) -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(verb);
    let result = thread
        .map_err(Failure::new)
        .and_then(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    result.unwrap_or_else(Failure::report)
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Failure::output)
}

/// Standard error is for remarks, and nothing is lost if it is closed.
fn remark(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// A handle that Ctrl-C and SIGTERM pull. A second signal ends the process at once.
fn stop_on_signal() -> StopHandle {
    const INTERRUPTED: i32 = 130;
    let (handle, mut is_repeat) = (StopHandle::new(), false);
    let pulled = handle.clone();
    // Without the handler a signal still ends the program, only less tidily.
    let _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_repeat, true) {
            std::process::exit(INTERRUPTED);
        }
        pulled.stop();
    });
    handle
}
