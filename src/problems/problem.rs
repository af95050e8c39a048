//! What any problem is: a model, and a way to show its solutions.

use serde_json::Value;

use crate::search::assumed::Assumed;
use crate::{Model, Solution};

pub(crate) struct Problem {
    pub model: Model,
    pub layout: Box<dyn Layout>,
    /// Why there is plainly no solution, if there is such a reason.
    pub obstacle: Option<String>,
    /// What the user should know of how the input was read. Each begins with `note:` or `warning:`.
    pub notes: Vec<String>,
    /// Whether the model's branching is followed alone, and does not alternate with VSIDS.
    pub insists_on_branching: bool,
    /// Set if some of the model's domains are only assumed, because their variables are unbounded.
    pub assumed: Option<Assumed>,
}

impl Problem {
    pub fn new(model: Model, layout: impl Layout + 'static) -> Problem {
        Problem {
            model,
            layout: Box::new(layout),
            obstacle: None,
            notes: Vec::new(),
            insists_on_branching: false,
            assumed: None,
        }
    }
}

/// The conventions that an answer follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Plain,
    /// The SAT competition's lines and exit statuses.
    Competition,
    /// The verdict is a comment, so that the answer reads back as a parameter file.
    Essence,
}

pub(crate) trait Layout: Send + Sync {
    /// A name for each of the model's variables, different from all others. Variable maps store them.
    fn variable_name(&self, var: usize) -> String;

    /// The solution as text, in whole lines.
    fn text(&self, solution: &Solution) -> String;

    fn json(&self, solution: &Solution) -> Value;

    fn dialect(&self) -> Dialect {
        Dialect::Plain
    }
}

/// Rows of words, each right-aligned to the widest.
pub(super) fn align(words: &[String], per_row: usize) -> String {
    let width = words.iter().map(|word| word.chars().count()).max().unwrap_or(0);
    let padded: Vec<_> = words.iter().map(|word| format!("{word:>width$}")).collect();
    padded.chunks(per_row).map(|row| row.join(" ") + "\n").collect()
}
