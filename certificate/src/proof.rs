//! The state of a proof. The other files hold what it can do.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::attempt::Attempt;
use crate::sum::{Id, Literal, Row, Side, Sum, Term, Var};

/// Why a proof cannot go on. Nothing is written after the first fault.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    /// A sum is too large for exact arithmetic in 128 bits.
    #[error("a sum is too large")]
    Overflow,
    /// A solver's literal or integer was given no meaning.
    #[error("it has no derivation")]
    Undefined,
    /// The prover has found no derivation of a clause.
    #[error("one of its clauses could not be derived")]
    Underivable,
    /// The proof could not be written.
    #[error("{0}")]
    Write(io::Error),
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// A Boolean of the problem, or a bit of an integer.
    Bit,
    /// It is true if `int ≥ above` and false if `int ≤ below`. The domain has no value between them.
    Order { int: Var, below: i128, above: i128 },
    /// `int = value`, which is `from ∧ ¬beyond`. The value is neither the least nor the greatest.
    Value { int: Var, value: i128, from: Literal, beyond: Literal },
    /// It is true exactly if an inequality holds.
    Flag,
    /// By its place among the integers. The checker sees only its bits.
    Integer(usize),
}

pub(crate) struct Variable {
    pub kind: Kind,
    /// Its number in the files.
    pub name: u32,
    /// The constraint that says what it implies. The next one says what its negation does.
    pub definition: Id,
    /// An order literal that is not kept goes with the next tidying.
    pub is_kept: bool,
    /// A hash that is linear: a sum has the same one however far its integers are expanded.
    pub fingerprint: u128,
}

pub(crate) struct Integer {
    /// Its bits, or the sum that it names.
    pub parts: Sum,
    pub is_sum: bool,
    /// The same in Booleans alone.
    pub bits: Sum,
    /// The least and the greatest value that those can spell.
    pub span: (i128, i128),
    pub domain: Vec<(i128, i128)>,
}

/// The rows of one constraint, by their number. Scope 0 has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scope(pub(crate) usize);

#[derive(Default)]
pub(crate) struct ScopeRows {
    pub rows: Vec<Row>,
    /// Runs of rows that the statement has labelled.
    pub parts: BTreeMap<i64, Range<usize>>,
    /// The integers that the statement has added.
    pub auxiliaries: Vec<Term>,
    /// Those of them that are a term if a literal is true, and otherwise 0.
    pub guarded: FxHashMap<(Literal, Term), Term>,
    /// What to split cases on, in order.
    pub splits: Vec<Term>,
    /// Made when the rows are many and are first searched.
    pub index: Option<Box<ScopeIndex>>,
}

#[derive(Default)]
pub(crate) struct ScopeIndex {
    pub length: usize,
    pub by_side: FxHashMap<Side, Vec<u32>>,
    pub by_fingerprint: FxHashMap<u128, Id>,
}

/// A statement, and what has been derived from it.
#[derive(Default)]
pub struct Proof {
    pub(crate) variables: Vec<Variable>,
    pub(crate) integers: Vec<Integer>,
    /// For each side, its lower bound: at the root, or under the prover's assumptions.
    pub(crate) lower: Vec<i128>,
    /// For each side, the constraint that gives its bound at the root.
    pub(crate) facts: Vec<Id>,
    /// For each side, the rows that say what follows if it is large.
    pub(crate) meanings: Vec<Vec<Row>>,
    pub(crate) order_literals: FxHashMap<(Var, i128), Literal>,
    pub(crate) value_literals: FxHashMap<(Var, i128), Literal>,
    pub(crate) flags: FxHashMap<Sum, Literal>,
    pub(crate) named_sums: FxHashMap<Sum, Var>,

    pub(crate) scopes: Vec<ScopeRows>,
    pub(crate) scope: Scope,
    /// The rows and the splits that the prover tries before those of the scope.
    pub(crate) focus: Vec<Row>,
    pub(crate) splits: Vec<Term>,
    /// If the prover is confined, how many of those rows and splits are hidden from it.
    pub(crate) hidden: Option<(usize, usize)>,
    pub(crate) attempt: Attempt,
    pub(crate) remembered: FxHashMap<(usize, i64), Row>,

    /// What has been derived since this constraint is deleted by the next tidying, unless it is kept.
    pub(crate) tidied_up_to: Id,
    pub(crate) kept: Vec<Id>,
    pub(crate) recent_order_literals: Vec<Var>,
    pub(crate) spare_variables: Vec<Var>,
    pub(crate) binary_clauses: FxHashMap<[Literal; 2], Id>,

    pub(crate) solver_literals: Vec<Option<Literal>>,
    pub(crate) solver_integers: Vec<Option<Term>>,

    /// The cost, and the objective as the statement spells it.
    pub(crate) objective: Option<(Term, Sum)>,
    /// The variable that carries the objective's constant.
    pub(crate) one: Var,
    pub(crate) incumbent: Option<i64>,
    pub(crate) contradiction: Option<Id>,
    pub(crate) fault: Option<Fault>,

    pub(crate) names: u32,
    pub(crate) last_id: Id,
    /// Once the statement is complete, its numbers of variables, of names and of constraints.
    pub(crate) stated: Option<(usize, u32, Id)>,
    pub(crate) text: Vec<u8>,
    /// Where the line that is being written starts in the text.
    pub(crate) line_start: usize,
    pub(crate) out: Option<Box<dyn Write + Send>>,
}

impl Proof {
    /// An empty statement.
    pub fn new() -> Proof {
        let zero = Variable { kind: Kind::Bit, name: 0, definition: 0, is_kept: true, fingerprint: 0 };
        Proof {
            variables: vec![zero],
            lower: vec![0; 2],
            facts: vec![0; 2],
            meanings: vec![Vec::new(); 2],
            scopes: vec![ScopeRows::default()],
            ..Proof::default()
        }
    }

    /// Why it cannot go on, if it cannot.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// Ends the proof, unless it has its contradiction already.
    pub fn fail(&mut self, fault: Fault) {
        if self.contradiction.is_none() || matches!(fault, Fault::Write(_)) {
            self.fault.get_or_insert(fault);
        }
    }

    /// Whether there is nothing more to derive, after a contradiction or a fault.
    pub fn is_over(&self) -> bool {
        self.contradiction.is_some() || self.fault.is_some()
    }

    pub(crate) fn kind(&self, var: Var) -> Kind {
        self.variables[var as usize].kind
    }

    pub(crate) fn integer(&self, var: Var) -> Option<&Integer> {
        if let Kind::Integer(place) = self.variables[var as usize].kind {
            Some(&self.integers[place])
        } else {
            None
        }
    }

    /// The constraint that says what follows from a defined literal.
    pub(crate) fn definition(&self, literal: Literal) -> Id {
        self.variables[literal.var() as usize].definition + Id::from(literal.is_negated())
    }

    pub(crate) fn fingerprint(&self, sum: &Sum) -> u128 {
        let add = |hash: u128, &(coefficient, var): &(i128, Var)| {
            hash.wrapping_add((coefficient as u128).wrapping_mul(self.variables[var as usize].fingerprint))
        };
        sum.terms.iter().fold(sum.constant as u128, add)
    }

    pub(crate) fn new_variable(&mut self, kind: Kind) -> Var {
        let var = self.variables.len() as Var;
        let mix = |hash: u128| (hash ^ hash >> 61).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
        let fingerprint = mix(mix(mix(var.into()))) | 1;
        self.names += u32::from(!matches!(kind, Kind::Integer(_)));
        self.variables.push(Variable { kind, name: self.names, definition: 0, is_kept: true, fingerprint });
        self.lower.extend([0, -1]);
        self.facts.extend([0, 0]);
        self.meanings.extend([Vec::new(), Vec::new()]);
        var
    }
}

/// A proof that an encoder and a solver both write to, in turns.
#[derive(Clone)]
pub struct SharedProof(Arc<Mutex<Proof>>);

impl SharedProof {
    /// Shares it.
    pub fn new(proof: Proof) -> SharedProof {
        SharedProof(Arc::new(Mutex::new(proof)))
    }

    /// The guard must be dropped before anything else may write to the proof.
    pub fn lock(&self) -> MutexGuard<'_, Proof> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
