//! Certificates: the statement has the model's solutions, and `veripb` accepts the proofs and rejects spoilt ones.

mod larger;
mod sabotage;

use std::path::Path;
use std::process::Command;

use super::draw::Draw;
use super::solutions::{drawn, with_building_blocks};
use super::{for_tapes, options, settings};
use crate::export::opb;
use crate::support::stop::Stop;
use crate::*;

const STATEMENT_CASES: u32 = 30;
const PROOF_CASES: u32 = 12;

/// Up to this many solutions are forbidden one by one, so that a refutation has to visit them all.
const MAX_FORBIDDEN_SOLUTIONS: usize = 400;

/// Coefficients with their variables, and a constant.
type PbSum = (Vec<(i128, usize)>, i128);

/// An OPB file as its text has it, with the integers that its comments spell.
struct Opb {
    booleans: usize,
    rows: Vec<PbSum>,
    integers: Vec<PbSum>,
}

impl Opb {
    fn of(model: &Model) -> Opb {
        let (_, statement) =
            opb::state(model, &|var| format!("v{var}"), true, &Stop::default()).unwrap().unwrap();
        let mut text = Vec::new();
        statement.proof.lock().write_statement(&mut text).unwrap();
        let terms = |words: &[&str]| {
            words.chunks(2).map(|it| (it[0].parse().unwrap(), it[1][1..].parse().unwrap())).collect()
        };
        let mut opb = Opb { booleans: 0, rows: Vec::new(), integers: Vec::new() };
        let mut announced = 0;
        for line in String::from_utf8(text).unwrap().lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["*", "#variable=", booleans, "#constraint=", rows] => {
                    (opb.booleans, announced) = (booleans.parse().unwrap(), rows.parse().unwrap())
                }
                ["*", "variable", _, "=", constant, ref sum @ ..] => {
                    opb.integers.push((terms(sum), constant.parse().unwrap()))
                }
                ["*", ..] => {}
                [ref sum @ .., ">=", degree, ";"] => opb.rows.push((terms(sum), degree.parse().unwrap())),
                _ => panic!("{line} is no line of OPB"),
            }
        }
        assert_eq!(opb.rows.len(), announced);
        opb
    }

    /// Whether an assignment can be completed, by unit propagation and splitting.
    fn can_complete(&self, rows: &[&PbSum], mut values: Vec<Option<bool>>) -> bool {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (terms, degree) in rows {
                let best = |&(a, var): &(i128, usize)| if values[var].unwrap_or(a > 0) { a } else { 0 };
                let slack = terms.iter().map(best).sum::<i128>() - degree;
                if slack < 0 {
                    return false;
                }
                for &(a, var) in terms.iter().filter(|term| term.0.abs() > slack) {
                    has_changed |= values[var].is_none();
                    values[var].get_or_insert(a > 0);
                }
            }
        }
        let Some(open) = (1..=self.booleans).rfind(|&var| values[var].is_none()) else { return true };
        [false, true].into_iter().any(|value| {
            values[open] = Some(value);
            self.can_complete(rows, values.clone())
        })
    }

    fn allows(&self, integers: &[i64]) -> bool {
        let equation = |((terms, constant), &value): (&PbSum, &i64)| {
            [1, -1].map(|sign| {
                (
                    terms.iter().map(|&(a, var)| (sign * a, var)).collect(),
                    sign * (i128::from(value) - constant),
                )
            })
        };
        let equations: Vec<PbSum> = self.integers.iter().zip(integers).flat_map(equation).collect();
        self.can_complete(
            &equations.iter().chain(&self.rows).collect::<Vec<_>>(),
            vec![None; self.booleans + 1],
        )
    }
}

/// On some of the solutions and some of the other assignments, and on values outside the domains.
pub(super) fn statement_has_the_same_solutions(build: fn(&mut Draw) -> BoolExpr) {
    for_tapes(STATEMENT_CASES, |tape| {
        let (Draw { model, .. }, solutions) = drawn(tape, build);
        let (opb, mut random) = (Opb::of(&model), fastrand::Rng::with_seed(tape[0].into()));
        let all = crate::experiments::closure::assignments(&model.domains);
        for mut values in
            [random.choose_multiple(solutions.clone(), 40), random.choose_multiple(all, 80)].concat()
        {
            if !values.is_empty() && random.u8(..4) == 0 {
                let place = random.usize(..values.len());
                values[place] += random.i64(-1..=1);
            }
            assert_eq!(opb.allows(&values), solutions.contains(&values), "{values:?} in {model:?}");
        }
    });
}

/// The checker's verdict, or `None` if it rejects the proof.
pub(super) fn veripb(stem: &Path) -> Option<String> {
    let files = ["opb", "pbp"].map(|extension| stem.with_extension(extension));
    let output = Command::new("veripb").args(files).output().expect("veripb is installed");
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    Some(
        text.lines()
            .find_map(|line| line.strip_prefix("s VERIFIED "))
            .filter(|_| output.status.success())?
            .to_owned(),
    )
}

fn certify(model: &Model, options: &Options, setting: &str, expected: &str) {
    let folder = tempfile::tempdir().unwrap();
    let stem = folder.path().join("it");
    let may_refuse = ["product", "cumulative", "nvalue", "linear=watchdog"];
    match model.certify(options, &stem) {
        Err(Error::InvalidOptions(cause))
            if setting != "lazy"
                && setting != "auto"
                && cause.contains("no derivation")
                && may_refuse.iter().any(|it| cause.contains(it)) => {}
        outcome => {
            outcome.unwrap_or_else(|error| panic!("{setting}: {error}: {model:?}"));
            let verdict = veripb(&stem);
            if verdict.as_deref() != Some(expected) {
                panic!("{setting}: {verdict:?} is not {expected}, in {}: {model:?}", folder.keep().display());
            }
        }
    }
}

/// Certifies an optimum, and then that no solution is left once each has been forbidden.
pub(super) fn veripb_accepts(name: &str, build: fn(&mut Draw) -> BoolExpr) {
    for_tapes(PROOF_CASES, |tape| {
        let (mut draw, solutions) = drawn(tape, build);
        let variables = || (0..draw.model.domains.len() as u32).map(IntVar);
        let (mut exhausted, mut optimized) = (draw.model.clone(), draw.model.clone());
        let forbidden = solutions.iter().take(MAX_FORBIDDEN_SOLUTIONS);
        forbidden.for_each(|values| {
            exhausted.post(any(variables().zip(values).map(|(x, &value)| x.differs_from(value))))
        });
        let verdict = if solutions.len() > MAX_FORBIDDEN_SOLUTIONS { "SATISFIABLE" } else { "UNSATISFIABLE" };
        let variables: Vec<IntVar> = variables().collect();
        let weights: Vec<i64> = variables.iter().map(|_| draw.int(-3..=3)).collect();
        optimized.minimize(sum(variables.iter().zip(&weights).map(|(&x, &weight)| x * weight)));
        let best = solutions
            .iter()
            .map(|values| values.iter().zip(&weights).map(|(x, weight)| x * weight).sum::<i64>())
            .min();
        let bounds = format!("BOUNDS {0} <= obj <= {0}", best.map_or("INF".into(), |best| best.to_string()));

        let mut settings = settings(name);
        let is_narrow = draw.model.domains.iter().all(|domain| domain.max().max(-domain.min()) < 100);
        settings.extend(is_narrow.then(|| with_building_blocks(&settings, tape)));
        for setting in &settings {
            let mut options = options(setting).seed(draw.int(0..=3) as u64);
            if options.mode == Mode::Eager && draw.one_in(2) {
                options.sat = SatSolver::Auto;
            }
            certify(&exhausted, &options, setting, verdict);
            certify(&optimized, &options, setting, &bounds);
        }
        certify(&exhausted, &Options::default(), "auto", verdict);
        certify(&optimized, &Options::default(), "auto", &bounds);
    });
}
