//! `hallset sizes`.

mod plot;
mod tables;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser};

pub(super) use self::plot::COLOURS;
pub(super) use self::tables::TextTable;
use super::arguments::ProblemArguments;
use super::failure::Failure;
use super::print::print;
use crate::experiments::comparison::printable;
use crate::experiments::{SAMPLES, Sample, Sweep, SweepGrid, sizes, sweep};
use crate::rewrite::tabulate::tabulate;
use crate::support::limits::MAX_SWEEP_SIZE;
use crate::support::stop::Stop;

#[derive(Args)]
#[command(
    mut_args(|it| if it.get_id() == "problem" { it.required(false).required_unless_present("sweep") } else { it }),
    override_usage = "hallset sizes [OPTIONS] <PROBLEM> [PARAM]\n       hallset sizes [OPTIONS] --sweep <CONSTRAINT>..."
)]
pub(super) struct Sizes {
    #[command(flatten)]
    problem: Option<ProblemArguments>,
    /// Count the clauses for a solution whose objective is at least as good as K
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    objective_bound: Option<i64>,
    /// Measure growth and strength on samples of these constraints
    #[arg(long, value_name = "CONSTRAINT", num_args = 1.., conflicts_with_all = ["ProblemArguments", "objective_bound"])]
    #[arg(value_parser = PossibleValuesParser::new(SAMPLES.iter().map(|sample| sample.name)))]
    sweep: Vec<String>,
    /// The numbers of variables to sweep; d is varied at the middle one
    #[arg(
        long,
        value_name = "N,…",
        value_delimiter = ',',
        default_value = "4,8,16,32",
        conflicts_with = "problem"
    )]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(2..=MAX_SWEEP_SIZE))]
    variables: Vec<usize>,
    /// The domain sizes to sweep; n is varied at the middle one
    #[arg(
        long,
        value_name = "D,…",
        value_delimiter = ',',
        default_value = "16,32,64,128",
        conflicts_with = "problem"
    )]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(2..=MAX_SWEEP_SIZE))]
    values: Vec<usize>,
    /// The same seed gives the same random domains
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "problem")]
    seed: u64,
    /// Write every measurement to this file too
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the numbers of clauses in this SVG file
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

pub(super) fn run(arguments: &Sizes) -> Result<ExitCode, Failure> {
    let is_other_format =
        |path: &&PathBuf| path.extension().is_some_and(|it| !it.eq_ignore_ascii_case("svg"));
    if let Some(path) = arguments.plot.as_ref().filter(is_other_format) {
        return Err(Failure::usage(format!("{}: the plot's name must end in .svg", path.display())));
    }
    match &arguments.problem {
        Some(problem) => measure_problem(arguments, problem),
        None => measure_samples(arguments),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn measure_problem(arguments: &Sizes, problem: &ProblemArguments) -> Result<(), Failure> {
    let sample = SAMPLES.iter().find(|sample| problem.problem == Path::new(sample.name));
    if let Some(Sample { name, .. }) = sample.filter(|_| !problem.problem.exists()) {
        return Err(Failure::usage(format!("{name} is a constraint; did you mean `--sweep {name}`?")));
    }
    let (input, built) = super::encode::read_bounded(problem, arguments.objective_bound, Default::default())?;
    let name = &input.problem.name;
    let rows = tabulate(&built.model, &problem.tabulation(), &Stop::default())
        .and_then(|(model, _)| sizes(&model, &problem.encodings, &Stop::default()))
        .map_err(|error| Failure::solving(name, error))?;
    print(&tables::of_problem(&rows).aligned())?;
    save(arguments.csv.as_deref(), || Ok(tables::of_problem(&rows).csv()))?;
    save(arguments.plot.as_deref(), || plot::bars(&printable(name), &rows))
}

fn measure_samples(arguments: &Sizes) -> Result<(), Failure> {
    let [variables, values] = [&arguments.variables, &arguments.values].map(|sizes| {
        sizes.iter().copied().collect::<std::collections::BTreeSet<usize>>().into_iter().collect()
    });
    let grid = SweepGrid { variables, values };
    let mut sweeps: Vec<Sweep> = Vec::new();
    for sample in arguments.sweep.iter().flat_map(|name| SAMPLES.iter().find(|sample| sample.name == name)) {
        let series =
            sweep(sample, &grid, arguments.seed).map_err(|error| Failure::solving(sample.name, error))?;
        let gap = if sweeps.is_empty() { "" } else { "\n" };
        print(&format!("{gap}{}", tables::of_sweep(sample, &grid, &series)))?;
        sweeps.push((sample, series));
    }
    save(arguments.csv.as_deref(), || Ok(tables::of_points(&sweeps, &grid).csv()))?;
    save(arguments.plot.as_deref(), || plot::curves(&sweeps, &grid))
}

fn save(path: Option<&Path>, text: impl FnOnce() -> std::io::Result<String>) -> Result<(), Failure> {
    let Some(path) = path else { return Ok(()) };
    cnf_out::write_atomically(path, |out| out.write_all(text()?.as_bytes()))
        .map_err(|error| Failure::in_file(path.display(), format!("cannot write: {error}")))
}
