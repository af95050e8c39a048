//! The syntax tree. Domains and sets are expressions like any other.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::function::Function;
use super::lexer::Span;
use super::value::Value;
use crate::model::VariableChoice;

/// A name's number, which is the same in the model and in its parameter file.
pub(super) type Symbol = usize;

#[derive(Default)]
pub(super) struct Names<'a> {
    pub spellings: Vec<&'a str>,
    symbols: FxHashMap<&'a str, Symbol>,
    /// Those that occur in an expression.
    pub used: FxHashSet<Symbol>,
}

impl<'a> Names<'a> {
    pub fn intern(&mut self, spelling: &'a str) -> Symbol {
        *self.symbols.entry(spelling).or_insert_with(|| {
            self.spellings.push(spelling);
            self.spellings.len() - 1
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub(super) enum Statement {
    /// Without a domain it is `given D new domain int`.
    Given(Vec<Name>, Option<Syntax>),
    Letting(Letting),
    Find(Vec<Name>, Syntax),
    Where(Vec<Syntax>),
    Objective {
        expression: Syntax,
        is_maximized: bool,
    },
    Branching(Syntax),
    /// `None` for an order that learns from conflicts, as the engine's own does.
    Heuristic(Option<VariableChoice>),
    /// Asks that variables outlive simplification, as here they all do.
    Preserve(Syntax),
    SuchThat(Vec<Syntax>),
}

pub(super) struct Letting {
    pub name: Name,
    pub domain: Option<Syntax>,
    pub value: Syntax,
}

pub(super) struct Syntax {
    pub kind: Kind,
    pub span: Span,
    /// Set by the type checker.
    pub is_boolean: bool,
}

impl Syntax {
    pub fn new(kind: Kind, span: Span) -> Syntax {
        Syntax { kind, span, is_boolean: false }
    }
}

pub(super) enum Kind {
    Integer(i64),
    Boolean(bool),
    Name(Symbol),
    Apply(Function, Vec<Syntax>),
    /// A chain of `+`, `-` and `union`, on integers or on sets.
    Terms(Vec<(Sign, Syntax)>),
    /// `None` stands for `..`.
    Index(Box<Syntax>, Vec<Option<Syntax>>),
    /// The entries, and perhaps their index domain.
    Matrix(Vec<Syntax>, Option<Box<Syntax>>),
    /// Of the given matrix domain.
    EmptyMatrix(Box<Syntax>),
    /// A quantifier is `and`, `or` or `sum` of one of these.
    Comprehension(Box<Comprehension>),
    Booleans,
    Integers(Vec<Range>),
    /// The index domains, and the domain of the entries.
    Matrices(Vec<Syntax>, Box<Syntax>),
    /// Put by the type checker around what has the same value in every turn of the loops around it.
    Invariant(Box<Syntax>, OnceCell<Value>),
}

impl Kind {
    pub fn is_partial(&self) -> bool {
        use Function::*;
        matches!(self, Kind::Index(..) | Kind::Apply(Divide | Modulo | Power | Factorial | Min | Max, _))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Plus,
    Minus,
    Union,
}

pub(super) enum Range {
    Single(Syntax),
    Between(Option<Syntax>, Option<Syntax>),
}

pub(super) struct Comprehension {
    pub body: Syntax,
    pub clauses: Vec<Clause>,
    pub index: Option<Syntax>,
    pub is_quantifier: bool,
}

pub(super) enum Clause {
    Generator(Vec<Name>, Syntax),
    Condition(Syntax),
}
