//! Collecting the columns and rows of the relaxation, and handing them to the engine.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tails::CostTails;
use super::values::{Lookup, LpVariables};
use crate::compile::LazyCompiler;
use crate::engine::Lit;
use crate::lp::CertifiedRows;
use crate::lp::{Bounds, LinearProgram, LpRow, LpStructure, LpTerm};
use crate::propagators::{LpColumn, Relaxation};
use crate::rewrite::{FlatAtom, Term};
use crate::sat::to_engine;
use crate::support::tunables::tunables;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Term(Term),
    FlatAtom(FlatAtom),
    Column(LpTerm),
}

/// `Σ factor · operand`, with small factors.
pub(super) type LpSum = Vec<(i64, Operand)>;

pub(super) struct Relaxer<'c, 'a> {
    pub compiler: &'c mut LazyCompiler<'a>,
    columns: Vec<LpColumn>,
    /// For each column, its bounds at the root.
    bounds: Vec<Bounds>,
    places: FxHashMap<LpColumn, usize>,
    pub variables: LpVariables,
    rows: Vec<LpRow>,
    pub structures: Vec<LpStructure>,
    /// The columns to branch on first.
    pub preferred: Vec<usize>,
    /// The coefficients that the rows may still have.
    pub room: usize,
    /// For each variable, the tests of it that the rows have.
    pub tested: BTreeMap<u32, Vec<FlatAtom>>,
    /// The variables that have a literal for each value anyway.
    pub enumerated: FxHashSet<u32>,
    /// Worked out for the first resource.
    pub tails: Option<CostTails>,
    /// Present while a certificate is being written.
    certified: Option<CertifiedRows>,
}

impl LazyCompiler<'_> {
    /// Adds the relaxation, with a first budget of so many ticks. False if there is nothing to it.
    pub fn relax(&mut self, budget: u64) -> bool {
        if !self.engine().settle_root() {
            return false;
        }
        let cost = self.flat.cost;
        let certified = self.statement.map(|statement| CertifiedRows::new(statement.log()));
        let mut relaxer = Relaxer {
            compiler: self,
            columns: Vec::new(),
            bounds: Vec::new(),
            places: FxHashMap::default(),
            variables: LpVariables::default(),
            rows: Vec::new(),
            structures: Vec::new(),
            preferred: Vec::new(),
            room: if cost.is_some() {
                tunables().max_lp_entries
            } else {
                tunables().max_lp_entries_satisfying
            },
            tested: BTreeMap::new(),
            enumerated: FxHashSet::default(),
            tails: None,
            certified,
        };
        let side = cost.map(|cost| relaxer.compiler.term_view(cost).side);
        let objective = side.map(|side| relaxer.place(LpColumn::Int(side)));
        relaxer.relax_constraints();
        relaxer.compiler.enter_scope(None);
        relaxer.link_literals();
        let Relaxer { columns, bounds, rows, structures, preferred, variables, certified, .. } = relaxer;
        if rows.len() + structures.len() <= 1 {
            return false;
        }
        let mut lp = LinearProgram::new(bounds, rows, objective, structures);
        lp.certified = certified;
        let relaxation = Relaxation::new(self.engine(), columns, &preferred, lp, variables.solution.clone());
        self.engine().add_optional_propagator(relaxation, budget);
        self.lp_variables = Some(variables);
        true
    }
}

impl Relaxer<'_, '_> {
    fn place(&mut self, column: LpColumn) -> usize {
        let known = self.places.get(&column).copied();
        known.unwrap_or_else(|| {
            self.places.insert(column, self.columns.len());
            self.new_column(column)
        })
    }

    fn new_column(&mut self, column: LpColumn) -> usize {
        self.bounds.push(column.bounds(self.compiler.engine().state().root()));
        self.columns.push(column);
        if let Some(certified) = &mut self.certified {
            let meaning = self.compiler.engine().translate(|to| match column {
                LpColumn::Int(side) => Some(to.view(side.into())),
                LpColumn::Lit(lit) => Some(to.lit(lit).into()),
                LpColumn::Hidden => None,
            });
            // Without a log it matters only whether a column has a meaning.
            certified.columns.push(meaning.unwrap_or((column != LpColumn::Hidden).then(Default::default)));
        }
        self.columns.len() - 1
    }

    /// The 0-1 term for an atom.
    pub fn atom_term(&mut self, atom: FlatAtom) -> LpTerm {
        let flat = self.compiler.flat;
        let atom = flat.simplified(atom);
        self.variables.atom(atom).unwrap_or_else(|| {
            let positive = FlatAtom { is_negated: false, ..atom };
            if flat.domain(atom.var).size() > 2 || self.is_cost(atom.var) {
                self.tested.entry(atom.var).or_default().push(positive);
            }
            let lit = self.compiler.lit(positive);
            let term = self.literal_term(lit);
            self.variables.atoms.insert(positive, term);
            term.complemented_if(atom.is_negated)
        })
    }

    pub fn literal_term(&mut self, lit: encodings::Lit) -> LpTerm {
        let lit = to_engine(lit);
        LpTerm::of(self.place(LpColumn::Lit(Lit::new(lit.var(), false)))).complemented_if(lit.is_negated())
    }

    /// A new Boolean that only the relaxation knows.
    pub fn hidden_column(&mut self) -> Operand {
        Operand::Column(LpTerm::of(self.new_column(LpColumn::Hidden)))
    }

    /// The term as a multiple of one integer column.
    pub fn integer_term(&mut self, term: Term) -> LpTerm {
        let view = self.compiler.term_view(term);
        let side = if self.places.contains_key(&LpColumn::Int(-view.side)) { -view.side } else { view.side };
        let scale = if side == view.side { view.scale } else { -view.scale };
        let integer = LpTerm { column: self.place(LpColumn::Int(side)), scale, offset: view.offset };
        self.variables.integers.insert(term.var, (term, integer));
        integer
    }

    pub fn is_cost(&self, var: u32) -> bool {
        self.compiler.flat.cost.is_some_and(|cost| cost.var == var)
    }

    /// Adds `factor · operand` to the terms, and returns its constant part.
    fn expand(&mut self, factor: i128, operand: Operand, terms: &mut Vec<(i128, usize)>) -> i128 {
        let term = match operand {
            Operand::Column(term) => term,
            Operand::FlatAtom(atom) => self.atom_term(atom),
            Operand::Term(term) => match self.as_choice(term) {
                None => self.integer_term(term),
                Some(choices) => {
                    let least = choices.iter().map(|choice| choice.0).min().unwrap_or(0);
                    let rise =
                        |(value, atom)| self.expand(factor * (value - least), Operand::FlatAtom(atom), terms);
                    return factor * least + choices.into_iter().map(rise).sum::<i128>();
                }
            },
        };
        terms.push((factor * i128::from(term.scale), term.column));
        factor * i128::from(term.offset)
    }

    /// The term's values with atoms of which exactly one holds, if the rows should have those in its place.
    fn as_choice(&mut self, term: Term) -> Option<Vec<(i128, FlatAtom)>> {
        let lookup = self.variables.lookups.get(&term.var).map(|it| it.choices(term, self.compiler.flat));
        lookup.or_else(|| self.is_spelt_out(term).then(|| Lookup::own_choices(term, self.compiler.flat)))
    }

    /// Whether the engine knows the term by its literals alone.
    pub fn is_spelt_out(&mut self, term: Term) -> bool {
        let (x, size) = (self.compiler.int(term), self.compiler.flat.size(term));
        size <= 2 && !self.is_cost(term.var)
            || self.certified.is_none() && self.is_narrow(term) && self.compiler.native().view(x).is_none()
    }

    /// Whether the term may have a column for each value.
    pub fn is_narrow(&self, term: Term) -> bool {
        self.compiler.flat.size(term) <= tunables().max_lp_values || self.enumerated.contains(&term.var)
    }

    /// The bounds of a term, by what the engine knows at the root.
    pub fn root_bounds(&mut self, term: Term) -> Bounds {
        let (flat, x) = (self.compiler.flat, self.compiler.int(term));
        let (view, root) = (self.compiler.native().view(x), self.compiler.engine().state().root());
        view.map_or((flat.min(term), flat.max(term)), |view| (root.min(view), root.max(view)))
    }

    pub fn values(&self, term: Term) -> Vec<(i64, FlatAtom)> {
        let flat = self.compiler.flat;
        let values = flat.domain(term.var).values().map(|value| term.at(value));
        values.map(|value| (value, flat.equals(term, value.into()))).collect()
    }

    pub fn at_most(&mut self, sum: LpSum, most: i128) {
        self.add_row(sum, most, false);
    }

    pub fn equals(&mut self, sum: LpSum, total: i128) {
        self.add_row(sum, total, true);
    }

    /// Leaves out a row that says nothing, or whose numbers are too large.
    pub fn add_row(&mut self, sum: LpSum, most: i128, is_equation: bool) {
        let row = self.row(sum, most, is_equation);
        self.push(row);
    }

    /// The big-M row for `condition → sum ≤ most`, with the least M that the bounds allow.
    pub fn at_most_if(&mut self, condition: FlatAtom, sum: LpSum, most: i128) {
        let Some(row) = self.row(sum, most, false) else { return };
        let excess = row.greatest_sum(&self.bounds) - row.most;
        if excess <= tunables().max_big_m.into() {
            let holds = self.atom_term(condition);
            let terms = row.terms.iter().map(|&(a, column)| (a.into(), column));
            let terms = terms.chain([(excess * i128::from(holds.scale), holds.column)]).collect();
            self.push(LpRow::normalised(
                terms,
                row.most + excess * i128::from(1 - holds.offset),
                false,
                &self.bounds,
            ));
        }
    }

    fn row(&mut self, sum: LpSum, mut most: i128, is_equation: bool) -> Option<LpRow> {
        let mut terms = Vec::new();
        for (factor, operand) in sum {
            (factor.unsigned_abs() <= LpRow::MAX_COEFFICIENT as u64).then_some(())?;
            most -= self.expand(factor.into(), operand, &mut terms);
        }
        LpRow::normalised(terms, most, is_equation, &self.bounds)
    }

    fn push(&mut self, row: Option<LpRow>) {
        let row = row.filter(|row| self.certified.as_mut().is_none_or(|certified| certified.admit(row)));
        self.room = self.room.saturating_sub(row.as_ref().map_or(0, |row| row.terms.len()));
        self.rows.extend(row);
    }
}
