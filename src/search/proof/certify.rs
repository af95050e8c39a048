//! A solve with a certificate: a pseudo-Boolean statement of the model, and a VeriPB proof of the verdict.
//!
//! One complete search writes the proof. The members of the portfolio that only find solutions run beside it as ever.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use certificate::Verdict;
use encodings::Encoder;

use crate::compile::{Compiler, OpbStatement};
use crate::export::certificate_files::CertificateFiles;
use crate::export::opb;
use crate::rewrite::{Flat, Restriction};
use crate::sat::{Backend, Native};
use crate::search::job::{Job, Listener};
use crate::search::options::{Goal, Options};
use crate::search::outcome::{Outcome, Status};
use crate::search::portfolio;
use crate::support::stop::Stop;
use crate::support::tunables::tunables;
use crate::{Error, Model, Solution, engine};

impl Options {
    /// Says why, if a solve with these options can give no certificate.
    pub(crate) fn check_certifiable(&self) -> Result<(), Error> {
        self.sat.check_certifiable()?;
        self.encodings.iter().try_for_each(|choice| choice.check_certifiable())
    }
}

impl Model {
    /// Like [`solve`](Model::solve), and writes a certificate of the verdict: the model in pseudo-Boolean form to STEM.opb, and
    /// a proof to STEM.pbp, which `veripb STEM.opb STEM.pbp` checks. Nothing is written if the solve is stopped first.
    ///
    /// It runs on one thread, and without tabulation, presolve and redundant propagators of the user's. What cannot be
    /// certified is refused with [`Error::InvalidOptions`].
    pub fn certify(&self, options: &Options, stem: impl AsRef<Path>) -> Result<Outcome, Error> {
        self.certify_with(
            options,
            stem.as_ref(),
            &|var| format!("v{var}"),
            &mut |_| ControlFlow::Continue(()),
        )
    }

    /// The statement's comments call each variable by its `name`.
    pub(crate) fn certify_with(
        &self,
        options: &Options,
        stem: &Path,
        name: &dyn Fn(usize) -> String,
        listener: Listener,
    ) -> Result<Outcome, Error> {
        options.check_certifiable()?;
        let (start, stop, files) = (Instant::now(), options.stop_from_now(), CertificateFiles::create(stem)?);
        let mut outcome = Outcome::new(self.objective.is_some());
        let stated = if tunables().logs_certificates {
            opb::state(self, name, true, &stop)?
        } else {
            opb::flatten(self, &stop)?.map(|flat| (flat, OpbStatement::unlogged()))
        };
        if let Some((flat, statement)) = stated {
            files.start(&statement)?;
            let options = &Options { threads: 1, ..options.clone() };
            let mut job = Job::new(self, &flat, Goal::Solve, options, stop.clone(), outcome, listener);
            job.statement = Some(&statement);
            if let Some(cost) = flat.cost.filter(|_| !flat.is_unsatisfiable) {
                job.start_from_bound(flat.min(cost));
            }
            portfolio::run(&job)?;
            outcome = job.into_outcome();
            stop.fault().map_or(Ok(()), |fault| Err(fault.clone()))?;
            files.check(&statement)?;
            match outcome.solution() {
                _ if !outcome.is_certified() => {}
                None => files.publish(&statement, Verdict::Unsatisfiable)?,
                Some(solution) => {
                    let values = statement.variables.iter().copied().zip(flat_solution(&flat, solution)?);
                    files.publish(&statement, Verdict::Solved(&values.collect::<Vec<_>>()))?;
                }
            }
        }
        outcome.statistics.time = start.elapsed();
        Ok(outcome)
    }
}

impl Outcome {
    /// Whether a solve with a certificate has got as far as writing it.
    pub(crate) fn is_certified(&self) -> bool {
        tunables().logs_certificates
            && (self.is_complete || self.status() == Status::Satisfiable && !self.is_optimization)
    }
}

/// A value for each variable of the flat model. A solution has only those of the user's, whoever has found it.
fn flat_solution(flat: &Flat, solution: &Solution) -> Result<Vec<i64>, Error> {
    let mut restriction = Restriction::default();
    restriction.atoms.extend(
        flat.terms.iter().zip(&solution.values).map(|(&term, &value)| flat.equals(term, value.into())),
    );
    let (part, stop) = (flat.restricted(restriction, None), Stop::default());
    let backend: Box<dyn Backend> = Box::new(Native::for_propagators(0, stop.clone()));
    let mut compiler = Compiler::new(Encoder::new(backend), &part, &[]);
    compiler.compile_lazily(false, &stop)?;
    if compiler.engine().solve(&[], u64::MAX) != engine::Verdict::Satisfiable {
        return Err(Error::Certificate("internal error: the solution is none of the flat model".into()));
    }
    Ok(compiler.all_values())
}
