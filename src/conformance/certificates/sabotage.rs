//! A real propagator is made to give a wrong explanation, and real encodings a wrong clause. The search then calls a
//! model unsatisfiable that is not, and no certificate of that may be accepted.

use encodings::{Encoder, Lit, Sink};

use super::veripb;
use crate::compile::{Compiler, OpbStatement};
use crate::engine::{
    Atom, Context, Cost, Derivation, EnginePropagator, Past, Propagation, Triggers, Verdict,
};
use crate::export::certificate_files::CertificateFiles;
use crate::export::opb;
use crate::propagators::LinearInequality;
use crate::rewrite::Flat;
use crate::sat::{Backend, Native};
use crate::support::stop::Stop;
use crate::*;

/// What becomes of the verdict that there is no solution.
#[derive(Debug, PartialEq)]
enum Fate {
    /// The prover could not derive a step, and no file was left.
    Withheld,
    Rejected,
    Accepted,
}

/// `search` gets an engine that writes to the statement's proof.
fn fate(
    model: &Model,
    native: fn(u64, Stop) -> Native,
    search: impl Fn(Native, &Flat, &OpbStatement),
) -> Fate {
    let (folder, stop) = (tempfile::tempdir().unwrap(), Stop::default());
    let stem = folder.path().join("it");
    let (flat, statement) = opb::state(model, &|var| format!("v{var}"), true, &stop).unwrap().unwrap();
    let files = CertificateFiles::create(&stem).unwrap();
    files.start(&statement).unwrap();
    let mut native = native(0, stop);
    native.engine.certify(statement.proof.clone());
    search(native, &flat, &statement);
    match files.publish(&statement, certificate::Verdict::Unsatisfiable) {
        Err(error) => {
            assert!(error.to_string().contains("could not be derived"), "{error}");
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
            Fate::Withheld
        }
        Ok(()) if veripb(&stem).is_some() => Fate::Accepted,
        Ok(()) => Fate::Rejected,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Honesty {
    Honest,
    /// Its explanations have no atoms.
    Forgetful,
    /// Its derivation also passes those off as facts, so that only the checker can notice.
    Deceitful,
}

struct Unreliable(LinearInequality, Honesty);

impl EnginePropagator for Unreliable {
    fn subscribe(&self, wake: &mut Triggers) {
        self.0.subscribe(wake)
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }

    fn propagate(&mut self, context: &mut Context) -> Propagation {
        self.0.propagate(context)
    }

    fn explain(&self, payload: u32, goal: Atom, past: Past, because: &mut Vec<Atom>) {
        if self.1 == Honesty::Honest {
            self.0.explain(payload, goal, past, because)
        }
    }

    fn derive(&self, derivation: &mut Derivation) {
        if self.1 == Honesty::Deceitful {
            let goal = *derivation.clause.last().unwrap();
            derivation.add_fact(goal, &[]);
        }
    }
}

/// Seeks three different numbers whose total is at most `limit`. The sum is left to an `Unreliable`, and the first
/// decision leads to a conflict.
fn seek_three_numbers(limit: i64, honesty: Honesty, verdict: Verdict) -> Fate {
    let mut model = Model::new();
    let xs = model.int_vars(3, 0..=3);
    [(0, 1), (0, 2), (1, 2)].into_iter().for_each(|(one, other)| model.post(xs[one].differs_from(xs[other])));
    model.post(xs[0].at_least(3).implies(xs[1].at_least(2)));
    model.post(sum(xs.iter().copied()).at_most(limit));
    let search = |native: Native, flat: &Flat, statement: Option<&OpbStatement>| {
        let mut rest = flat.clone();
        rest.constraints.pop();
        let mut compiler = Compiler::new(Encoder::new(Box::new(native) as Box<dyn Backend>), &rest, &[]);
        if let Some(statement) = statement {
            compiler = compiler.certified_by(statement);
        }
        compiler.compile_lazily(false, &Stop::default()).unwrap();
        let ints = flat.terms.iter().map(|&term| (1, compiler.term_view(term).side)).collect();
        let linear =
            LinearInequality { condition: engine::Lit::TRUE, ints, lits: Box::default(), most: limit.into() };
        statement.into_iter().for_each(|it| it.proof.lock().enter(*it.scopes.last().unwrap()));
        compiler.engine().add_propagator(Unreliable(linear, honesty));
        let first = compiler.int(flat.terms[0]);
        let is_large = compiler.encoder.at_least(first, 3);
        let backend = compiler.encoder.sink_mut();
        backend.solve(&[is_large], u64::MAX).unwrap();
        backend.solve(&[], u64::MAX).unwrap()
    };
    let flat = opb::flatten(&model, &Stop::default()).unwrap().unwrap();
    assert_eq!(search(Native::for_propagators(0, Stop::default()), &flat, None), verdict);
    fate(&model, Native::for_propagators, |native, flat, statement| {
        search(native, flat, Some(statement));
    })
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn a_wrong_explanation_is_not_certified() {
    assert_eq!(seek_three_numbers(2, Honesty::Honest, Verdict::Unsatisfiable), Fate::Accepted);
    // 0, 1 and 2 are a solution.
    assert_eq!(seek_three_numbers(3, Honesty::Honest, Verdict::Satisfiable), Fate::Withheld);
    assert_eq!(seek_three_numbers(3, Honesty::Forgetful, Verdict::Unsatisfiable), Fate::Withheld);
    assert_eq!(seek_three_numbers(3, Honesty::Deceitful, Verdict::Unsatisfiable), Fate::Rejected);
}

/// Takes the clauses of the encodings, and cuts the last literal off one of them.
struct Spoiler {
    native: Native,
    /// The clauses that are yet to come before that one.
    countdown: isize,
    /// If present, the wrong clause is also written to this proof, past the prover.
    smuggled_into: Option<certificate::SharedProof>,
}

impl Sink for Spoiler {
    fn new_lit(&mut self) -> Lit {
        self.native.new_lit()
    }

    fn add_clause(&mut self, mut clause: &[Lit]) {
        if self.countdown == 0 {
            clause = &clause[..clause.len().saturating_sub(1)];
            if let (Some(proof), &[unit]) = (&self.smuggled_into, clause) {
                let mut proof = proof.lock();
                let unit = encodings::Meanings::lit(&mut *proof, unit);
                proof.add_fact(unit, &[]);
            }
        }
        self.countdown -= 1;
        self.native.add_clause(clause);
    }
}

/// Spoils each clause in turn. Returns the fates, past the prover or not, of those that lose the model its solution.
fn spoil_each_clause(model: &Model, encoding: &str) -> Vec<Fate> {
    let (encodings, stop) = ([encoding.parse().unwrap()], Stop::default());
    let search = |sink: Spoiler, flat: &Flat, statement: Option<&OpbStatement>| {
        let mut compiler = Compiler::streaming(Encoder::new(sink), flat, &encodings);
        if let Some(statement) = statement {
            compiler = compiler.certified_by(statement);
        }
        // A clause that cannot be derived ends the compilation.
        compiler.compile_eagerly(&stop).ok()?;
        let sink = compiler.encoder.sink_mut();
        Some((sink.native.solve(&[], u64::MAX).unwrap(), sink.countdown))
    };
    let (flat, mut fates) = (opb::flatten(model, &stop).unwrap().unwrap(), Vec::new());
    for countdown in 0.. {
        let native = Native::for_clauses(0, stop.clone());
        match search(Spoiler { native, countdown, smuggled_into: None }, &flat, None).unwrap() {
            (Verdict::Satisfiable, 0..) => break,
            (Verdict::Satisfiable, _) => {}
            (_, left) => {
                assert!(left < 0, "the model has a solution");
                fates.extend([false, true].map(|smuggles| {
                    fate(model, Native::for_clauses, |native, flat, statement| {
                        let smuggled_into = statement.log().filter(|_| smuggles);
                        search(Spoiler { native, countdown, smuggled_into }, flat, Some(statement));
                    })
                }));
            }
        }
    }
    fates
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn a_wrong_clause_is_not_certified() {
    type Build = fn(&[IntVar]) -> BoolExpr;
    let cases: [(&str, Build); 3] = [
        ("nvalue=pyramid", |xs| n_value(xs.iter().copied(), 3)),
        ("nvalue=ladder", |xs| n_value(xs.iter().copied(), 3)),
        ("alldifferent=dual", |xs| all_different(xs.iter().copied())),
    ];
    for (encoding, constraint) in cases {
        // The only solution is 0, 1, 2.
        let mut model = Model::new();
        let xs = model.int_vars(3, 0..=2);
        model.post(constraint(&xs));
        xs.windows(2).for_each(|pair| model.post(pair[0].at_most(pair[1])));
        let fates = spoil_each_clause(&model, encoding);
        assert!(!fates.contains(&Fate::Accepted), "{encoding}: {fates:?}");
        assert!(fates.contains(&Fate::Withheld) && fates.contains(&Fate::Rejected), "{encoding}: {fates:?}");
    }
}
