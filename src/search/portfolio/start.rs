//! Compiling the job's model for one complete search.

use encodings::Encoder;

use super::style::{Focus, Style};
use crate::compile::{Compiler, Guidance, OpbStatement, clauses_that_fit};
use crate::sat::{Backend, Native, Preprocessed};
use crate::search::job::{ClauseReader, Finder, Job};
use crate::search::options::{Goal, Mode};
use crate::search::searcher::Searcher;
use crate::support::tunables::tunables;
use crate::{Error, SatSolver};

/// A searcher, and its place among the workers that share clauses if it is one of them. `None` if the job was
/// stopped first, or if this is a further worker and the memory budget has no room for it.
pub(super) fn compile<'a, 'j>(
    job: &'j Job<'a>,
    style: Style,
    seed: u64,
) -> Result<Option<(Searcher<'a, 'j>, Option<ClauseReader>)>, Error> {
    let (options, is_first) = (job.options, seed == job.options.seed);
    let log = || job.statement.and_then(OpbStatement::log);
    let lazy = || -> Box<dyn Backend> {
        let mut native = Native::for_propagators(seed, job.stop.clone());
        job.statement.into_iter().for_each(|_| native.engine.search_certifiably());
        log().into_iter().for_each(|proof| native.engine.certify(proof));
        let shares_atoms =
            job.goal != Goal::Solve || matches!(style, Style::Mixed(focus) if focus != Focus::Alone);
        Box::new(if shares_atoms && options.threads > 1 { native.with_fingerprint() } else { native })
    };
    let (name, backend) = match style {
        Style::Lazy(_) | Style::Mixed(_) => ("lazy", lazy()),
        Style::Cores => ("cores", lazy()),
        // A listing branches on the engine's variables itself, so none of them may be eliminated.
        Style::Eager | Style::EagerIfSmall(_)
            if options.sat.resolved() == SatSolver::Native
                && job.goal == Goal::Solve
                && job.statement.is_none()
                && tunables().preprocesses_clauses =>
        {
            (options.sat.name(), Box::new(Preprocessed::new(seed, job.stop.clone())) as _)
        }
        Style::Eager | Style::EagerIfSmall(_) => {
            let backend = match log() {
                Some(proof) => options.sat.start_certified(seed, job.stop.clone(), proof),
                None => options.sat.start(seed, job.stop.clone()),
            };
            (options.sat.name(), backend?)
        }
    };
    let encoder = Encoder::new(backend);
    let limit = encoder.clause_limit().min(memory_share(job, style, is_first));
    let mut compiler = Compiler::new(encoder.with_clause_limit(limit), job.flat, &options.encodings);
    if let Some(statement) = job.statement {
        compiler = compiler.certified_by(statement);
    }
    compiler.mixes_modes = options.mode == Mode::Auto && options.learns;
    // A model's branching may be on the cost itself, which must then be exact.
    if matches!(style, Style::Mixed(_) | Style::Cores) && options.guidance != Guidance::Always {
        compiler.relax_cost_equation();
    }
    let is_compiled = match style {
        Style::Eager => compiler.compile_eagerly(&job.stop),
        Style::EagerIfSmall(_) => Ok(compiler.compile_eagerly(&job.stop).unwrap_or(false)),
        _ => compiler.compile_lazily(job.goal == Goal::Solve, &job.stop),
    };
    match is_compiled {
        Err(Error::TooLarge(_)) if !is_first => return Ok(None),
        Ok(false) => return Ok(None),
        other => other?,
    };
    let strategy = if name == "lazy" && job.is_optimization() { "linear search" } else { name };
    let mut searcher = Searcher::new(job, Finder { member: name, strategy }, compiler);
    let reader = set_up(&mut searcher, style)?;
    Ok(Some((searcher, reader)))
}

/// In clauses. The first worker may take all the memory, and the others share half of it.
fn memory_share(job: &Job, style: Style, is_first: bool) -> u64 {
    let shares = if is_first { 1 } else { (job.options.threads as u64).saturating_mul(2) };
    let share = clauses_that_fit() / shares;
    if let Style::EagerIfSmall(clauses) = style { share.min(clauses) } else { share }
}

fn set_up(searcher: &mut Searcher, style: Style) -> Result<Option<ClauseReader>, Error> {
    let (options, compiler) = (searcher.job.options, &mut searcher.compiler);
    match style {
        Style::Lazy(guidance) => {
            compiler.follow_branchings(guidance)?;
            if !options.learns {
                compiler.engine().disable_learning();
            }
        }
        Style::Mixed(focus) => {
            // A worker that was short of memory has chosen other encodings, and so has other literals.
            let fingerprint = compiler.encoder.sink_mut().as_native().and_then(Native::take_fingerprint);
            if fingerprint.is_some() {
                compiler.engine().start_exchange();
            }
            compiler.follow_branchings(focus.guidance(options.guidance))?;
            if matches!(focus, Focus::Stable | Focus::Focused) {
                compiler.engine().keep_mode(focus == Focus::Stable);
            }
            return Ok(fingerprint.map(ClauseReader::new));
        }
        Style::Eager | Style::Cores => searcher.prepare_warm_start(),
        Style::EagerIfSmall(_) => {}
    }
    Ok(None)
}
