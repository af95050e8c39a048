//! The library's functions, by name. Their signatures and their documentation are in the Python package.

use hallset::{Automaton, Encoding, IntExpr, bindings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::Reader;
use crate::errors::InvalidModelError;
use crate::expression::Form;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;

impl Reader {
    fn row(&mut self, object: Object) -> PyResult<Vec<IntExpr>> {
        self.list(object, Reader::int)
    }

    fn matrix(&mut self, object: Object) -> PyResult<Vec<Vec<IntExpr>>> {
        self.list(object, Reader::row)
    }

    /// `None` stands for any value.
    fn table(&mut self, object: Object) -> PyResult<Vec<Vec<Option<i64>>>> {
        self.list(object, |reader, row| {
            reader.list(row, |reader, entry| (!entry.is_none()).then(|| reader.number(entry)).transpose())
        })
    }

    fn value_counts(&mut self, object: Object) -> PyResult<Vec<(i64, IntExpr)>> {
        self.list(object, |reader, pair| {
            Ok((reader.number(&pair.get_item(0)?)?, reader.int(&pair.get_item(1)?)?))
        })
    }

    fn row_counts(&mut self, object: Object) -> PyResult<Vec<(Vec<i64>, IntExpr)>> {
        self.list(object, |reader, pair| {
            Ok((reader.numbers(&pair.get_item(0)?)?, reader.int(&pair.get_item(1)?)?))
        })
    }

    /// Its states are numbered from 0.
    fn automaton(&mut self, start: Object, transitions: Object, accepting: Object) -> PyResult<Automaton> {
        let transitions = self.list(transitions, |reader, edge| {
            Ok((
                edge.get_item(0)?.extract()?,
                reader.number(&edge.get_item(1)?)?,
                edge.get_item(2)?.extract()?,
            ))
        })?;
        Ok(Automaton::new(start.extract()?, transitions, accepting.extract::<Vec<usize>>()?))
    }
}

fn integer_function(
    name: &str,
    arguments: &[Bound<'_, PyAny>],
    read: &mut Reader,
) -> PyResult<Option<IntExpr>> {
    Ok(Some(match (name, arguments) {
        ("sum", [terms]) => hallset::sum(read.ints(terms)?),
        ("min", [values]) => hallset::min(read.ints(values)?),
        ("max", [values]) => hallset::max(read.ints(values)?),
        ("element", [array, index]) => hallset::element(read.row(array)?, read.int(index)?),
        ("count", [values, target]) => hallset::count(read.ints(values)?, read.int(target)?),
        ("among", [values, set]) => hallset::among(read.ints(values)?, read.domain(set)?),
        ("occurrences", [set, element]) => read.set(set)?.occurrences(read.number(element)?),
        _ => return Ok(None),
    }))
}

fn constraint(name: &str, arguments: &[Bound<'_, PyAny>], read: &mut Reader) -> PyResult<hallset::BoolExpr> {
    use hallset::*;
    Ok(match (name, arguments) {
        ("all", [parts]) => all(read.booleans(parts)?),
        ("any", [parts]) => any(read.booleans(parts)?),
        ("all_different", [values]) => all_different(read.ints(values)?),
        ("all_different_except", [values, exempt]) => {
            all_different_except(read.ints(values)?, read.domain(exempt)?)
        }
        ("all_different_matrix", [matrix]) => all_different_matrix(read.matrix(matrix)?),
        ("n_value", [values, count]) => n_value(read.ints(values)?, read.int(count)?),
        ("at_most_n_value", [values, count]) => at_most_n_value(read.ints(values)?, read.int(count)?),
        ("at_least_n_value", [values, count]) => at_least_n_value(read.ints(values)?, read.int(count)?),
        ("inverse", [forward, backward]) => inverse(read.ints(forward)?, read.ints(backward)?),
        ("global_cardinality", [values, counts]) => {
            global_cardinality(read.ints(values)?, read.value_counts(counts)?)
        }
        ("global_cardinality_closed", [values, counts]) => {
            global_cardinality_closed(read.ints(values)?, read.value_counts(counts)?)
        }
        ("cardinality_matrix", [matrix, values, rows, columns]) => cardinality_matrix(
            read.matrix(matrix)?,
            read.numbers(values)?,
            read.matrix(rows)?,
            read.matrix(columns)?,
        ),
        ("boolean_matrix", [matrix, rows, columns]) => {
            let matrix = read.list(matrix, |read, row| read.list(row, Reader::boolean))?;
            boolean_matrix(matrix, read.ints(rows)?, read.ints(columns)?)
        }
        ("table", [values, tuples]) => table(read.ints(values)?, read.table(tuples)?),
        ("forbidden_table", [values, tuples]) => forbidden_table(read.ints(values)?, read.table(tuples)?),
        ("lex_less", [left, right]) => lex_less(read.ints(left)?, read.ints(right)?),
        ("lex_at_most", [left, right]) => lex_at_most(read.ints(left)?, read.ints(right)?),
        ("bin_packing", [bins, weights, loads]) => {
            bin_packing(read.ints(bins)?, read.numbers(weights)?, read.ints(loads)?)
        }
        ("knapsack", [counts, weights, profits, weight, profit]) => knapsack(
            read.ints(counts)?,
            read.numbers(weights)?,
            read.numbers(profits)?,
            read.int(weight)?,
            read.int(profit)?,
        ),
        ("cumulative", [starts, durations, demands, capacity]) => {
            cumulative(read.ints(starts)?, read.ints(durations)?, read.ints(demands)?, read.int(capacity)?)
        }
        ("disjunctive", [starts, durations]) => disjunctive(read.ints(starts)?, read.ints(durations)?),
        ("diffn", [xs, ys, widths, heights]) => {
            diffn(read.ints(xs)?, read.ints(ys)?, read.ints(widths)?, read.ints(heights)?)
        }
        ("circuit", [successors]) => circuit(read.ints(successors)?),
        ("subcircuit", [successors]) => subcircuit(read.ints(successors)?),
        ("regular", [values, start, transitions, accepting]) => {
            regular(read.ints(values)?, &read.automaton(start, transitions, accepting)?)
        }
        ("value_precedence", [chain, values]) => value_precedence(read.numbers(chain)?, read.ints(values)?),
        ("all_different_sets", [sets]) => all_different_sets(&read.flat(sets, Reader::set)?),
        ("global_cardinality_sets", [sets, counts]) => {
            global_cardinality_sets(&read.flat(sets, Reader::set)?, read.row_counts(counts)?)
        }
        ("all_different_tuples", [tuples]) => all_different_tuples(&read.list(tuples, Reader::tuple)?),
        ("global_cardinality_tuples", [tuples, counts]) => {
            global_cardinality_tuples(&read.list(tuples, Reader::tuple)?, read.row_counts(counts)?)
        }
        ("SetVar.contains", [set, element]) => read.set(set)?.contains(read.int(element)?),
        ("SetVar.equals", [set, other]) => read.set(set)?.equals(&read.set(other)?),
        ("SetVar.is_subset_of", [set, other]) => read.set(set)?.is_subset_of(&read.set(other)?),
        ("SetVar.is_disjoint_from", [set, other]) => read.set(set)?.is_disjoint_from(&read.set(other)?),
        ("SetVar.lex_less", [set, other]) => read.set(set)?.lex_less(&read.set(other)?),
        ("SetVar.lex_at_most", [set, other]) => read.set(set)?.lex_at_most(&read.set(other)?),
        ("SetVar.is_union_of", [set, one, other]) => {
            read.set(set)?.is_union_of(&read.set(one)?, &read.set(other)?)
        }
        ("SetVar.is_intersection_of", [set, one, other]) => {
            read.set(set)?.is_intersection_of(&read.set(one)?, &read.set(other)?)
        }
        ("SetVar.is_difference_of", [set, one, other]) => {
            read.set(set)?.is_difference_of(&read.set(one)?, &read.set(other)?)
        }
        _ => {
            return Err(PyValueError::new_err(format!(
                "there is no `{name}` with {} arguments",
                arguments.len()
            )));
        }
    })
}

#[pyfunction(signature = (name, *arguments))]
pub fn apply(name: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
    let (py, mut reader) = (arguments.py(), Reader::default());
    let arguments: Vec<_> = arguments.iter().collect();
    if let Some(expr) = integer_function(name, &arguments, &mut reader)? {
        return Form::Int(expr).into_object(py, reader.scope);
    }
    let constraint = constraint(name, &arguments, &mut reader)?;
    if !bindings::is_well_formed(&constraint) {
        return Err(InvalidModelError::new_err(format!("the lists of `{name}` do not match in length")));
    }
    Form::Bool(constraint).into_object(py, reader.scope)
}

/// The integers of a list of any shape, row by row.
#[pyfunction]
pub fn read_numbers(numbers: &Bound<'_, PyAny>) -> PyResult<Vec<i64>> {
    Reader::default().numbers(numbers)
}

/// Each choice as its constraint, its name, and whether it is a propagator.
#[pyfunction]
pub fn encodings() -> Vec<(&'static str, &'static str, bool)> {
    Encoding::all()
        .map(|choice| (choice.constraint(), choice.name(), bindings::is_propagator(choice)))
        .collect()
}
