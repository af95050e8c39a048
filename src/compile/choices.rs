//! The user's choices of encoding on their way to the encoder, and the record of what was used in the end.

use std::collections::BTreeSet;

use encodings::{Encoder, Sink};

use super::compiler::Compiler;
use crate::Error;
use crate::model::{Encoding, Method};
use crate::rewrite::{Constraint, Flat};

/// The name for a constraint that was left to its default propagator.
pub(super) const DEFAULT_PROPAGATOR: &str = "lazy";

/// Each kind, with the name of an encoding or a propagator that has served it.
pub(crate) type UsedEncodings = BTreeSet<(&'static str, &'static str)>;

/// The user's choice for a constraint: its own, else the last in the options.
pub(crate) fn chosen(constraint: &Constraint, encodings: &[Encoding]) -> Option<Encoding> {
    let own = if let Constraint::Global(_, encoding) = constraint { encoding.as_ref() } else { None };
    last_for(constraint.name(), encodings.iter().chain(own))
}

pub(super) fn last_for<'a>(
    kind: &str,
    encodings: impl IntoIterator<Item = &'a Encoding, IntoIter: DoubleEndedIterator>,
) -> Option<Encoding> {
    encodings
        .into_iter()
        .rfind(|choice| choice.constraint() == kind)
        .copied()
        .filter(|choice| !choice.is_auto())
}

/// Tells the encoder the choices that reach into the encodings of other constraints.
pub(super) fn with_choices<S: Sink>(encoder: Encoder<S>, encodings: &[Encoding]) -> Encoder<S> {
    let in_force = encodings.iter().filter_map(|choice| last_for(choice.constraint(), encodings));
    in_force.fold(encoder, |encoder, choice| match choice.method() {
        Method::AtMostOne(encoding) => encoder.with_at_most_one(encoding),
        Method::AtMostK(encoding) => encoder.with_at_most_k(encoding),
        Method::Linear(encoding) => encoder.with_linear(encoding),
        Method::Integer(encoding) => encoder.with_integers(encoding),
        _ => encoder,
    })
}

/// An integer is made where no error can be returned, so all are checked beforehand.
pub(super) fn check_integers<S: Sink>(
    encoder: &Encoder<S>,
    flat: &Flat,
    encodings: &[Encoding],
) -> Result<(), Error> {
    let Some(choice) = last_for("integer", encodings) else { return Ok(()) };
    encoder.afford_integers(flat.variables.iter().map(|variable| variable.domain.size())).map_err(|error| {
        Error::TooLarge(format!(
            "cannot encode the variables as {choice}: {error}; try integer=log or integer=auto"
        ))
    })
}

/// The name of what serves a constraint, if the encoder cannot know it: a propagator, or an encoding that has no rival.
pub(super) fn name_of_choice(
    constraint: &Constraint,
    chosen: Option<Encoding>,
    is_eager: bool,
) -> Option<&'static str> {
    match chosen {
        // The route that a sum takes is noted where it is taken.
        _ if matches!(constraint, Constraint::Clause(_) | Constraint::Linear(..)) => None,
        Some(choice) => Some(choice.name()),
        None if is_eager => Encoding::all()
            .find(|choice| choice.method() == Method::Clauses && choice.constraint() == constraint.name())
            .map(Encoding::name),
        None => Some(DEFAULT_PROPAGATOR),
    }
}

impl<S: Sink> Compiler<'_, S> {
    /// What has served each kind so far.
    pub fn encodings_used(&self) -> UsedEncodings {
        // Clauses that only assist a propagator or another encoding are not a choice for their kind.
        let own =
            self.encoder.encodings_used().iter().filter(|used| match last_for(used.kind, self.encodings) {
                Some(choice) => choice.name() == used.name,
                None => self.is_eager || matches!(used.kind, "at-most-one" | "integer"),
            });
        own.map(|used| (used.kind, used.name)).chain(self.used.iter().copied()).collect()
    }
}
