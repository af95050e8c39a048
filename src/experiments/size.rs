//! The size of a problem's clauses, counted without storing them.

use std::time::{Duration, Instant};

use encodings::{Encoder, EncodingUse, Lit, Sink};

use crate::compile::Compiler;
use crate::rewrite::{Flat, rewrite};
use crate::support::stop::Stop;
use crate::{Encoding, Error, Model};

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub variables: u64,
    pub clauses: u64,
    pub literals: u64,
    /// The size of the clauses when they are written as DIMACS.
    pub bytes: u64,
    pub time: Duration,
}

/// All the constraints of one kind, under one encoding.
pub(crate) struct SizeRow {
    pub constraint: &'static str,
    pub instances: usize,
    pub encoding: &'static str,
    /// `None` if it is too large to encode.
    pub size: Option<Size>,
}

#[derive(Default)]
struct Ruler {
    variables: u32,
    bytes: u64,
}

impl Sink for Ruler {
    fn new_lit(&mut self) -> Lit {
        self.variables += 1;
        Lit::positive(self.variables - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        let width = |lit: &Lit| u64::from((lit.vidx32() + 1).ilog10() + 1 + u32::from(lit.is_neg()));
        self.bytes += clause.iter().map(|lit| width(lit) + 1).sum::<u64>() + "0\n".len() as u64;
    }
}

pub(super) fn flatten(model: &Model) -> Result<Flat, Error> {
    Ok(rewrite(model, &Stop::default())?.expect("nothing stops it"))
}

/// `None` if it is too large to encode.
pub(super) fn size(flat: &Flat, encodings: &[Encoding]) -> Result<Option<Size>, Error> {
    Ok(measure(flat, encodings, &Stop::default())?.0)
}

/// The size, and the encodings that were used on the way to it.
fn measure(
    flat: &Flat,
    encodings: &[Encoding],
    stop: &Stop,
) -> Result<(Option<Size>, Vec<EncodingUse>), Error> {
    let start = Instant::now();
    let mut compiler = Compiler::streaming(Encoder::new(Ruler::default()), flat, encodings);
    let fits = match compiler.compile_eagerly(stop) {
        Err(Error::TooLarge(_)) => false,
        // The watchdog takes smaller numbers than the other encodings do.
        Err(Error::Overflow) if !encodings.is_empty() => false,
        other => other?,
    };
    let encodings::Size { variables, clauses, literals, .. } = compiler.encoder.size();
    let size =
        Size { variables, clauses, literals, bytes: compiler.encoder.sink().bytes, time: start.elapsed() };
    Ok((fits.then_some(size), compiler.encoder.encodings_used().to_vec()))
}

/// `auto`, and then each encoding as clauses that the constraint has.
pub(super) fn eager_choices(constraint: &str) -> impl Iterator<Item = Option<Encoding>> {
    let named =
        Encoding::all().filter(move |choice| choice.constraint() == constraint && !choice.is_propagator());
    [None].into_iter().chain(named.map(Some))
}

/// Each kind of constraint alone, with the literals that it needs of its variables, under each of its
/// encodings. A building block reaches into all kinds, so its rows count the whole model. The last row is the whole model under `chosen`.
/// The rows mean nothing once `stop` is due.
pub(crate) fn sizes(model: &Model, chosen: &[Encoding], stop: &Stop) -> Result<Vec<SizeRow>, Error> {
    let Some(whole) = rewrite(model, stop)? else { return Ok(Vec::new()) };
    let mut kinds: Vec<&'static str> = whole.constraints.iter().map(|constraint| constraint.name()).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let mut rows = Vec::new();
    for constraint in kinds {
        let mut part = whole.clone();
        (part.terms, part.cost, part.is_unsatisfiable) = (Vec::new(), None, false);
        part.constraints.retain(|it| it.name() == constraint);
        for choice in eager_choices(constraint) {
            let (encoding, size) =
                (choice.map_or("auto", Encoding::name), measure(&part, choice.as_slice(), stop)?.0);
            rows.push(SizeRow { constraint, instances: part.constraints.len(), encoding, size });
        }
    }
    let (all, used) = measure(&whole, chosen, stop)?;
    for constraint in Encoding::BUILDING_BLOCKS {
        let instances = match constraint {
            "integer" => whole.variables.iter().filter(|variable| variable.domain.size() > 2).count(),
            _ => used.iter().filter(|used| used.kind == constraint).map(|used| used.count).sum(),
        };
        let others = chosen.iter().copied().filter(|choice| choice.constraint() != constraint);
        for choice in eager_choices(constraint).filter(|_| instances > 0) {
            let size = measure(&whole, &others.clone().chain(choice).collect::<Vec<_>>(), stop)?.0;
            rows.push(SizeRow {
                constraint,
                instances,
                encoding: choice.map_or("auto", Encoding::name),
                size,
            });
        }
    }
    let encoding = if chosen.is_empty() { "auto" } else { "chosen" };
    rows.push(SizeRow { constraint: "all", instances: whole.constraints.len(), encoding, size: all });
    Ok(rows)
}
