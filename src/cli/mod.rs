//! The command line: arguments, progress and printing. It has no solving logic.

mod arguments;
mod compare;
mod cubes;
mod decode;
mod encode;
mod failure;
mod flatzinc;
mod install;
mod memory;
mod print;
mod progress;
mod remark;
mod report;
mod signals;
mod sizes;
mod solve;
mod tips;
mod verbs;
mod watchdog;

use std::process::ExitCode;

use arguments::{Generate, MiniZinc};
use clap::{CommandFactory, Parser};
use failure::Failure;
pub use memory::Allocator;
use memory::leak;
use print::print;
pub(crate) use solve::embedded;
use verbs::{CommandLine, Verb};

use crate::problems::latin::generate::{Pattern, generate, generate_partial};
use crate::support::{invocation, tunables};

/// Runs `hallset`.
pub fn main() -> ExitCode {
    let verb = parse::<CommandLine>().verb;
    run(move || match verb {
        Verb::Solve(arguments) => solve::run(leak(arguments)),
        Verb::Encode(arguments) => encode::run(&arguments),
        Verb::Decode(arguments) => decode::run(&arguments),
        Verb::Minizinc(MiniZinc::Install { dir }) => install::run(dir.as_deref()),
        Verb::Cubes(step) => cubes::run(&step),
        Verb::Sizes(arguments) => sizes::run(&arguments),
        Verb::Compare(arguments) => compare::run(&arguments),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "hallset", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
        Verb::Generate(Generate::Qwh { order, holes, balanced, seed }) => {
            let pattern = if balanced { Pattern::Balanced } else { Pattern::Random };
            let square = generate(order, holes, pattern, seed).map_err(Failure::usage)?;
            print(&square.to_pls()).map(|()| ExitCode::SUCCESS)
        }
        Verb::Generate(Generate::Qcp { order, holes, seed }) => {
            print(&generate_partial(order, holes, seed).map_err(Failure::usage)?.to_pls())
                .map(|()| ExitCode::SUCCESS)
        }
    })
}

/// Runs `fzn-hallset`.
pub fn flatzinc_main() -> ExitCode {
    let arguments = parse::<flatzinc::FznArguments>();
    run(move || flatzinc::run(leak(arguments)))
}

fn parse<T: Parser>() -> T {
    T::try_parse_from(invocation::words()).unwrap_or_else(|error| tips::add_tip(error).exit())
}

fn run(verb: impl FnOnce() -> Result<ExitCode, Failure> + Send + 'static) -> ExitCode {
    if let Err(cause) = tunables::override_from_environment() {
        return Failure::usage(format!("{}: {cause}", tunables::OVERRIDE_VARIABLE)).report();
    }
    memory::prepare();
    signals::survive_file_size_limit();
    watchdog::run(verb).unwrap_or_else(Failure::report)
}
