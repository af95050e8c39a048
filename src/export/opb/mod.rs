//! A model as a pseudo-Boolean problem in OPB: the statement of a certificate.
//!
//! It is written straight after flattening, with each constraint by its plainest definition. It shares no code with the
//! encodings or the propagators, and no option of a solve changes it.

mod functions;
mod globals;
mod sequences;

use certificate::{Literal, Proof, Sum, Term};
use encodings::Relation;

use crate::compile::{OpbStatement, clauses_that_fit};
use crate::rewrite::{self, Constraint, Flat, FlatAtom, Test};
use crate::support::stop::Stop;
use crate::{Error, Model};

/// The most variables that the comment on a constraint names.
const MAX_NAMED_VARIABLES: usize = 8;

/// The memory that one constraint of the statement takes, in clauses of a solver.
const CLAUSES_PER_ROW: u64 = 4;

/// The model that is stated. It has none of the user's propagators. `None` if it was stopped first.
pub(crate) fn flatten(model: &Model, stop: &Stop) -> Result<Option<Flat>, Error> {
    if model.propagators.iter().any(|propagator| !propagator.is_redundant) {
        return Err(Error::InvalidOptions(
            "a constraint that is given as a propagator has no pseudo-Boolean form, and so no certificate"
                .into(),
        ));
    }
    let mut flat = rewrite::flatten(model, stop)?;
    flat.iter_mut().for_each(|flat| flat.propagators.clear());
    Ok(flat)
}

/// The flat model and its statement, which is ready to be written. `None` if it was stopped first.
pub(crate) fn state(
    model: &Model,
    name: &dyn Fn(usize) -> String,
    with_objective: bool,
    stop: &Stop,
) -> Result<Option<(Flat, OpbStatement)>, Error> {
    let Some(flat) = flatten(model, stop)? else { return Ok(None) };
    check_size(&flat)?;
    let mut writer = StatementWriter { flat: &flat, proof: Proof::new(), variables: Vec::new() };
    let names = writer.variables(name);
    if let Some(cost) = flat.cost.filter(|_| with_objective) {
        let is_maximized = model.objective.as_ref().is_some_and(|objective| objective.is_maximized);
        writer.proof.comment(if is_maximized {
            "The objective is maximised, so its negation is minimised."
        } else {
            "The objective is minimised."
        });
        writer.proof.minimize(writer.term(cost));
    }
    let mut scopes = Vec::new();
    if flat.is_unsatisfiable {
        writer.proof.comment("Flattening has found a domain or a constraint that nothing satisfies.");
        scopes.push(writer.proof.new_scope());
        writer.proof.require_one_of([]);
    }
    for (place, constraint) in flat.constraints.iter().enumerate().filter(|_| !flat.is_unsatisfiable) {
        if place.is_multiple_of(64) && stop.is_due() {
            return Ok(None);
        }
        writer.proof.comment(&describe(&flat, place, &names));
        scopes.push(writer.proof.new_scope());
        writer.constraint(constraint);
    }
    let StatementWriter { proof, variables, .. } = writer;
    if proof.fault().is_some() {
        return Err(Error::TooLarge(
            "a sum is too large for a pseudo-Boolean statement; give the variables smaller domains".into(),
        ));
    }
    Ok(Some((flat, OpbStatement { proof: certificate::SharedProof::new(proof), variables, scopes })))
}

fn check_size(flat: &Flat) -> Result<(), Error> {
    let rows = |constraint: &Constraint| match constraint {
        Constraint::Global(global, _) => globals::predicted_rows(flat, global),
        Constraint::Element { array, .. } => 4 * array.len() as u64,
        _ => 2,
    };
    let (predicted, limit) = (
        flat.constraints.iter().map(rows).fold(0, u64::saturating_add),
        clauses_that_fit() / CLAUSES_PER_ROW,
    );
    if predicted > limit {
        return Err(Error::TooLarge(format!(
            "the pseudo-Boolean statement would have about {predicted} constraints, and the memory has room for {limit}"
        )));
    }
    Ok(())
}

/// Ties a constraint of the flat model to the user's constraint, and to the variables.
fn describe(flat: &Flat, place: usize, names: &[String]) -> String {
    let (constraint, mut vars) = (&flat.constraints[place], Vec::new());
    constraint.for_each_var(|var| {
        vars.extend((var != 0 && vars.len() <= MAX_NAMED_VARIABLES && !vars.contains(&var)).then_some(var));
    });
    let more = if vars.len() > MAX_NAMED_VARIABLES { ", ..." } else { "" };
    let vars: Vec<&str> =
        vars.iter().take(MAX_NAMED_VARIABLES).map(|&var| &names[var as usize][..]).collect();
    let origin = match flat.origin_ends.partition_point(|&end| end as usize <= place) {
        number if number < flat.origin_ends.len() => format!("constraint {}", number + 1),
        _ => "the objective or the branching".into(),
    };
    format!("{origin}: {} on {}{more}", constraint.name(), vars.join(", "))
}

struct StatementWriter<'a> {
    flat: &'a Flat,
    proof: Proof,
    /// What each variable of the flat model is in the statement.
    variables: Vec<Term>,
}

impl StatementWriter<'_> {
    /// States the variables, and returns a name for each.
    fn variables(&mut self, name: &dyn Fn(usize) -> String) -> Vec<String> {
        self.proof
            .comment("An integer is its least value plus a binary number. These rows give the domains.");
        let mut names: Vec<Option<String>> = vec![None; self.flat.variables.len()];
        for variable in &self.flat.variables {
            let term = match variable.indicates.filter(|_| variable.domain.size() > 1) {
                Some(atom) => self.atom(atom).into(),
                None => self.proof.new_integer(variable.domain.ranges()),
            };
            self.variables.push(term);
        }
        for (var, &term) in self.flat.terms.iter().enumerate() {
            self.proof.comment(&format!("variable {} = {}", name(var), self.proof.spell(self.term(term))));
            names[term.var as usize].get_or_insert_with(|| name(var));
        }
        let name = |(var, name): (usize, Option<String>)| {
            name.unwrap_or_else(|| {
                if var > 0 {
                    self.proof.comment(&format!(
                        "subexpression #{var} = {}",
                        self.proof.spell(self.variables[var])
                    ));
                }
                format!("#{var}")
            })
        };
        names.into_iter().enumerate().map(name).collect()
    }

    fn term(&self, term: rewrite::Term) -> Term {
        self.variables[term.var as usize].affine(term.scale, term.offset)
    }

    fn terms(&self, terms: &[rewrite::Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    fn atom(&mut self, atom: FlatAtom) -> Literal {
        let x = self.variables[atom.var as usize];
        let test = if atom.test == Test::Equals {
            self.proof.equals(x, atom.value)
        } else {
            self.proof.at_least(x, atom.value)
        };
        test.signed(!atom.is_negated)
    }

    fn constraint(&mut self, constraint: &Constraint) {
        match constraint {
            Constraint::Clause(atoms) => {
                let literals: Vec<Literal> = atoms.iter().map(|&atom| self.atom(atom)).collect();
                self.proof.require_one_of(literals);
            }
            Constraint::Linear(condition, linear) => {
                let terms = linear.terms.iter().map(|&(a, var)| self.variables[var as usize].affine(a, 0));
                let (excess, condition) = (Sum::of(terms) - linear.constant, self.atom(*condition));
                match linear.relation {
                    Relation::AtMost => self.proof.require(&[condition], excess * -1),
                    Relation::Equal => self.proof.require_zero(&[condition], excess),
                    Relation::NotEqual => {
                        let [below, above] = self.proof.differs(excess);
                        self.proof.require_one_of([!condition, below, above]);
                    }
                    _ => self.proof.require(&[condition], excess),
                }
            }
            Constraint::Maximum { terms, result } => {
                let (xs, result) = (self.terms(terms), self.term(*result));
                functions::maximum(&mut self.proof, &xs, result);
            }
            Constraint::Element { array, index, result } => {
                let (array, index, result) = (self.terms(array), self.term(*index), self.term(*result));
                functions::element(&mut self.proof, &array, index, result);
            }
            Constraint::Product { factors, result } => {
                let ([x, y], result) = (factors.map(|factor| self.term(factor)), self.term(*result));
                functions::product(&mut self.proof, x, y, result);
            }
            Constraint::Global(global, _) => {
                let global = global.map(|&term| self.term(term));
                globals::global(&mut self.proof, &global);
            }
        }
    }
}
