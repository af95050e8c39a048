//! Integer and global constraints as clauses, for any SAT solver.
//!
//! An [`Encoder`] writes to a [`Sink`]. Integers get their literals when a constraint first needs
//! them, and a constraint with several encodings takes the choice as its last argument. The parts
//! that others are built of can also be chosen for the whole formula, as with [`Encoder::with_at_most_one`].
//! The crate has no solver and does no I/O.
//!
//! [`Lit`] is the literal of `rustsat` 0.7, and a [`Collector`] fills any of its solvers or formulas:
//!
//! ```
//! use hallset_encodings::{AllDifferentEncoding, Collector, Encoder, LinearEncoding, Relation, TRUE};
//! use rustsat::solvers::{Solve, SolverResult};
//! use rustsat::types::TernaryVal;
//! use rustsat_batsat::BasicSolver;
//!
//! // Three different digits with 4x + 2y + z = 11.
//! let mut encoder = Encoder::new(Collector::new(BasicSolver::default()));
//! let [x, y, z] = [encoder.new_int(1..=9)?, encoder.new_int(1..=9)?, encoder.new_int(1..=9)?];
//! encoder.all_different(&[x, y, z], AllDifferentEncoding::Auto)?;
//! encoder.linear(TRUE, &[(4, x), (2, y), (1, z)], Relation::Equal, 11, LinearEncoding::Auto)?;
//!
//! let solver = encoder.sink_mut().target_mut().ok_or("out of memory")?;
//! assert_eq!(solver.solve()?, SolverResult::Sat);
//! let assignment = solver.full_solution()?;
//! let value = |int| encoder.value(int, |lit| assignment.lit_value(lit) == TernaryVal::True);
//! assert_eq!([x, y, z].map(value), [1, 2, 3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod all_different;
mod arithmetic;
mod at_most_k;
mod at_most_one;
mod catalogue;
mod counter;
mod counting;
mod domain;
mod encoder;
mod entailment;
mod error;
mod integers;
mod intervals;
mod linear;
mod n_value;
mod scheduling;
mod sequences;
mod sink;
mod table;

pub use all_different::AllDifferentEncoding;
pub use catalogue::{AtMostKEncoding, AtMostOneEncoding, IntegerEncoding, LinearEncoding};
pub use counting::CardinalityEncoding;
pub use domain::Domain;
pub use encoder::{Encoder, FALSE, Size, TRUE};
#[doc(hidden)]
pub use encoder::{EncodingUse, Thresholds};
pub use error::Error;
#[doc(hidden)]
pub use integers::Meanings;
pub use integers::{Int, Reading};
pub use linear::Relation;
pub use n_value::{NValueEncoding, Sense};
pub use rustsat::types::Lit;
pub use scheduling::CumulativeEncoding;
pub use sequences::Automaton;
pub use sink::{Collector, IntegerSink, Sink};
pub use table::{Table, TableEncoding};
