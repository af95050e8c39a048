//! The files that hold a Latin square.

mod col;
mod dzn;
mod grid;
mod param;
mod pls;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

use super::{error::InputError, source::Source};
use crate::problems::latin::square::{MAX_ORDER, Square, check_order};

/// Reads a square in the format that the extension names, or else that the content shows.
pub(crate) fn read(source: &Source) -> Result<Square, InputError> {
    if source.text.trim().is_empty() {
        return Err(InputError::new(&source.name, "the file is empty"));
    }
    match source.extension.as_str() {
        "pls" => pls::read(source),
        "col" => col::read(source),
        "dzn" => dzn::read(source),
        "param" => param::read(source),
        _ if col::recognises(&source.text) => col::read(source),
        _ if param::recognises(&source.text) => param::read(source),
        _ if dzn::recognises(&source.text) => dzn::read(source),
        _ if pls::recognises(&source.text) => pls::read(source),
        _ => grid::read(source),
    }
}

/// The order that `word`, a slice of the source, states.
fn parse_order(source: &Source, word: &str) -> Result<usize, InputError> {
    let not_a_number = |_| InputError::expected(source, word, format!("an order from 1 to {MAX_ORDER}"));
    check_order(word.parse().map_err(not_a_number)?).map_err(|cause| InputError::at_part(source, word, cause))
}

/// The empty slice at the end of `text`, which places an error there.
fn end_of(text: &str) -> &str {
    &text[text.trim_end().len()..][..0]
}
