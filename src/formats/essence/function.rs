//! The operators and functions, and how they are spelled.

use crate::model::Comparison;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Negate,
    Times,
    Divide,
    Modulo,
    Power,
    Abs,
    Factorial,
    Popcount,
    ToInt,
    CatchUndef,
    /// `>` and `>=` are `<` and `<=` with their operands swapped, and so for `Lex` and `Subset`.
    Compare(Comparison),
    Lex {
        is_strict: bool,
    },
    In,
    Subset {
        is_strict: bool,
    },
    Intersect,
    ToSet,
    Not,
    Conjunction,
    Disjunction,
    Implies,
    Iff,
    Differs,
    MakeTable,
    Sum,
    Product,
    Min,
    Max,
    And,
    Or,
    Xor,
    Count,
    Flatten,
    Cat,
    List,
    IndexOf,
    Length,
    IsRegular,
    AllDifferent,
    AllDifferentExcept,
    Gcc,
    AtLeast,
    AtMost,
    Table,
    TableShort,
    Cumulative,
    Disjunctive,
}

impl Function {
    pub const NAMES: &[(&str, Function)] = &[
        ("factorial", Function::Factorial),
        ("popcount", Function::Popcount),
        ("toInt", Function::ToInt),
        ("catchUndef", Function::CatchUndef),
        ("toSet", Function::ToSet),
        ("makeTable", Function::MakeTable),
        ("sum", Function::Sum),
        ("product", Function::Product),
        ("min", Function::Min),
        ("max", Function::Max),
        ("and", Function::And),
        ("or", Function::Or),
        ("xor", Function::Xor),
        ("count", Function::Count),
        ("flatten", Function::Flatten),
        ("cat", Function::Cat),
        ("list", Function::List),
        ("indexOf", Function::IndexOf),
        ("length", Function::Length),
        ("isRegular", Function::IsRegular),
        ("allDiff", Function::AllDifferent),
        ("alldifferent", Function::AllDifferent),
        ("alldifferent_except", Function::AllDifferentExcept),
        ("gcc", Function::Gcc),
        ("atleast", Function::AtLeast),
        ("atmost", Function::AtMost),
        ("table", Function::Table),
        ("tableshort", Function::TableShort),
        ("cumulative", Function::Cumulative),
        ("disjunctive", Function::Disjunctive),
    ];

    pub fn named(name: &str) -> Option<Function> {
        Function::NAMES.iter().find(|(spelling, _)| *spelling == name).map(|&(_, function)| function)
    }
}
