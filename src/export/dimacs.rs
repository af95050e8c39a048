//! Eager compilation into a DIMACS or WCNF file.

use certificate::Id;
use cnf_out::{Encoding as Literals, Formula, Variable, Writer};
use encodings::Meanings;
use encodings::{Encoder, Lit, Reading, Sink};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::compile::{Compiler, OpbStatement, UsedEncodings};
use crate::model::{Encoding, Model};
use crate::rewrite::{Flat, Term, rewrite};
use crate::support::stop::Stop;

struct File<'a, 'b> {
    writer: Option<&'a mut Writer<'b>>,
    copy: &'a mut dyn FnMut(&[Lit]),
    variables: u32,
}

impl Sink for File<'_, '_> {
    fn new_lit(&mut self) -> Lit {
        self.variables += 1;
        Lit::positive(self.variables - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.writer.iter_mut().for_each(|writer| writer.add_clause(clause));
        (self.copy)(clause);
    }
}

pub(crate) struct Exported {
    pub size: encodings::Size,
    /// How to read each of the model's variables, under the name that it was given.
    pub variables: Vec<Variable>,
    pub encodings: UsedEncodings,
}

/// Writes the model's clauses and, `with_objective`, soft clauses whose cost differs from the objective
/// (negated, if it is maximised) by a constant. `None` if it was stopped first.
pub(crate) fn export(
    model: &Model,
    name: impl Fn(usize) -> String,
    encodings: &[Encoding],
    with_objective: bool,
    writer: &mut Writer,
    stop: &Stop,
) -> Result<Option<Exported>, Error> {
    export_to(model, name, encodings, with_objective, writer, &mut |_| {}, stop)
}

/// The same, and `copy` is shown each hard clause.
pub(crate) fn export_to(
    model: &Model,
    name: impl Fn(usize) -> String,
    encodings: &[Encoding],
    with_objective: bool,
    writer: &mut Writer,
    copy: &mut dyn FnMut(&[Lit]),
    stop: &Stop,
) -> Result<Option<Exported>, Error> {
    let Some(flat) = rewrite(model, stop)? else { return Ok(None) };
    let compiler = Compiler::streaming(
        Encoder::new(File { writer: Some(writer), copy, variables: 0 }),
        &flat,
        encodings,
    );
    compile_to_file(compiler, name, with_objective, stop)
}

/// Shows the model's clauses to `keep`, which holds them in memory. The variables have no names.
pub(crate) fn export_to_memory(
    model: &Model,
    encodings: &[Encoding],
    keep: &mut dyn FnMut(&[Lit]),
    stop: &Stop,
) -> Result<Option<Exported>, Error> {
    let Some(flat) = rewrite(model, stop)? else { return Ok(None) };
    let encoder = Encoder::new(File { writer: None, copy: keep, variables: 0 });
    compile_to_file(Compiler::new(encoder, &flat, encodings), |_| String::new(), false, stop)
}

/// Writes the clauses of a flat model, and derives each from its statement. The checker knows the variable n of a CNF file as
/// `xn`, so the numbers go on from those of the statement.
pub(crate) fn export_certified(
    flat: &Flat,
    statement: &OpbStatement,
    name: impl Fn(usize) -> String,
    encodings: &[Encoding],
    writer: &mut Writer,
    stop: &Stop,
) -> Result<Option<Exported>, Error> {
    let (first, mut copies) = (statement.proof.lock().stated_variables(), FxHashMap::<u32, Id>::default());
    let mut derive = |clause: &[Lit]| {
        let mut proof = statement.proof.lock();
        let meanings = proof.lits(clause);
        let mut hints = Vec::new();
        for (lit, &meaning) in clause.iter().zip(&meanings) {
            let define = || proof.define_copy(lit.vidx32() + 1, meaning.signed(lit.is_pos()));
            hints.push(*copies.entry(lit.vidx32()).or_insert_with(define) + Id::from(lit.is_pos()));
        }
        hints.push(proof.add_given(&meanings));
        proof.add_copied_clause(clause.iter().map(|lit| lit.to_ipasir()), &hints);
    };
    let file = File { writer: Some(writer), copy: &mut derive, variables: first };
    let compiler = Compiler::streaming(Encoder::new(file), flat, encodings).certified_by(statement);
    let mut exported = compile_to_file(compiler, name, false, stop)?;
    exported.iter_mut().for_each(|exported| exported.size.variables += u64::from(first));
    Ok(exported)
}

fn compile_to_file(
    mut compiler: Compiler<File>,
    name: impl Fn(usize) -> String,
    with_objective: bool,
    stop: &Stop,
) -> Result<Option<Exported>, Error> {
    let flat = compiler.flat;
    if !compiler.compile_eagerly(stop)? {
        return Ok(None);
    }
    if let Some(cost) = flat.cost.filter(|_| with_objective) {
        compiler.write_soft_clauses(cost)?;
    }
    let variables =
        flat.terms.iter().enumerate().map(|(var, &term)| compiler.describe(name(var), term)).collect();
    Ok(Some(Exported { size: compiler.encoder.size(), variables, encodings: compiler.encodings_used() }))
}

/// Gives a formula's hard clauses to `writer` and `copy`, normalised as a model's are. `None` if it was
/// stopped first.
pub(crate) fn export_formula(
    formula: &Formula,
    writer: Option<&mut Writer>,
    copy: &mut dyn FnMut(&[Lit]),
    stop: &Stop,
) -> Option<encodings::Size> {
    let mut encoder = Encoder::new(File { writer, copy, variables: formula.variables() });
    let watched = stop.clone();
    encoder.interrupt_when(move || watched.is_due());
    formula.clauses().for_each(|clause| encoder.clause(clause.iter().copied()));
    let mut size = encoder.size();
    size.variables = formula.variables().into();
    (!stop.is_due()).then_some(size)
}

impl Compiler<'_, File<'_, '_>> {
    fn write_soft_clauses(&mut self, cost: Term) -> Result<(), Error> {
        // A MaxSAT solver needs to see the terms of the sum.
        for (coefficient, var) in self.flat.summands(cost).0 {
            let x = self.int(Term::of(var));
            self.encoder.materialize(x);
            let steps: Vec<(i64, Lit)> = match self.encoder.reading(x) {
                Reading::Binary { bits, .. } => {
                    (0..).zip(bits).map(|(place, bit)| (1 << place, bit)).collect()
                }
                _ => {
                    let values = self.flat.domain(var).values();
                    values
                        .clone()
                        .zip(values.skip(1))
                        .map(|(below, value)| (value - below, self.encoder.at_least(x, value)))
                        .collect()
                }
            };
            for (step, lit) in steps.into_iter().filter(|step| step.1.var() != encodings::TRUE.var()) {
                let weight =
                    u64::try_from(coefficient.abs() * i128::from(step)).map_err(|_| Error::Overflow)?;
                let writer = self.encoder.sink_mut().writer.as_mut().expect("a model is exported to a file");
                writer.add_soft_clause(weight, &[if coefficient > 0 { !lit } else { lit }]);
            }
        }
        Ok(())
    }

    fn describe(&mut self, name: String, term: Term) -> Variable {
        let x = self.int(term);
        let literals = match self.encoder.reading(x) {
            _ if x.variable() == 0 => return Variable::new(name, Literals::Constant(x.offset())),
            Reading::Direct(values) => Literals::Direct(values),
            Reading::Order { least, steps } => Literals::Order { least, steps },
            Reading::Binary { offset, bits } => Literals::Binary { offset, bits },
            _ => unreachable!("the crates are released together"),
        };
        Variable::new(name, literals).affine(x.scale(), x.offset())
    }
}
