//! Tips for the slips on a command line that `clap` has none for.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, Error};
use clap::{Command, CommandFactory};

use super::verbs::CommandLine;
use crate::problems::is_built_in;
use crate::support::invocation;
use crate::support::spelling::nearest;

pub(super) fn add_tip(mut error: Error) -> Error {
    let word = |kind| error.get(kind).map(ToString::to_string);
    let tip = if let Some(verb) = word(ContextKind::InvalidSubcommand) {
        verb_tip(&verb)
    } else if let Some(ContextValue::Strings(values)) = error.get(ContextKind::ValidValue) {
        let value = word(ContextKind::InvalidValue).and_then(|typed| nearest(&typed, values));
        value.map(|value| (ContextKind::SuggestedValue, ContextValue::String(value.clone())))
    } else {
        None
    };
    if let Some((kind, tip)) = tip {
        error.insert(kind, tip);
    }
    error
}

fn verb_tip(typed: &str) -> Option<(ContextKind, ContextValue)> {
    let root = CommandLine::command();
    let group = invocation::words().get(1).and_then(|word| root.find_subcommand(word));
    if group.is_none() && (is_built_in(typed) || Path::new(typed).is_file()) {
        let tip = format!("to solve it, use 'hallset solve {typed}'");
        return Some((ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()])));
    }
    let verb = nearest(typed, group.unwrap_or(&root).get_subcommands().map(Command::get_name))?;
    Some((ContextKind::SuggestedSubcommand, ContextValue::String(verb.into())))
}
