//! Imports run one way: down the layers of `docs/architecture.md`, and in no cycle of files or folders.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Item, Visibility};

use crate::sources::{Module, modules, shared_depth, used_paths};

/// From the top down. A module may import from later rows only.
const LAYERS: &[&[&str]] = &[
    &["bindings"],
    &["cli"],
    &["formats"],
    &["problems", "experiments"],
    &["search"],
    &["export"],
    &["compile"],
    &["rewrite", "sat"],
    &["branching"],
    &["propagators"],
    &["lp", "engine", "model"],
    &["support"],
];

type Path = Vec<String>;

#[test]
fn imports_run_down_the_layers() {
    let layer = |path: &Path| {
        let row = LAYERS.iter().position(|names| names.contains(&path[0].as_str()));
        row.unwrap_or_else(|| panic!("{} is in no layer", path[0]))
    };
    let mut upward = imports(&modules("."));
    upward.retain(|(from, to, _)| shared_depth(from, to) == 0 && !from.is_empty() && !to.is_empty());
    assert!(upward.len() > 100, "the imports were not found");
    upward.retain(|(from, to, _)| layer(from) >= layer(to));
    assert!(upward.is_empty(), "{upward:?}");
}

#[test]
fn modules_form_no_cycle() {
    let mut on_cycles = Vec::new();
    for folder in [".", "certificate", "encodings", "cnf-out"] {
        // Where two paths part, a child stands for all that is below it, and the parent for its own file.
        let mut edges: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (from, to, name) in imports(&modules(folder)) {
            let depth = shared_depth(&from, &to);
            let [from, to] = [from, to].map(|path| path[..path.len().min(depth + 1)].join("::"));
            if from != to {
                edges.entry((from, to)).or_default().insert(name);
            }
        }
        let pairs = edges.keys().cloned().collect();
        let closing = edges.iter().filter(|((from, to), _)| reachable(&pairs, to).contains(from));
        on_cycles.extend(closing.map(|((from, to), names)| format!("{folder}: {from} → {to} {names:?}")));
    }
    assert!(on_cycles.is_empty(), "these imports lie on cycles:\n{}", on_cycles.join("\n"));
}

#[test]
fn paths_in_code_are_found_wherever_they_stand() {
    let mut paths = Vec::new();
    inline_paths(
        quote!(
            pub(super) struct A(super::b::B);
            fn f() {
                crate::c::C
            }
        ),
        &mut paths,
    );
    paths.retain(|path| path.len() > 1);
    assert_eq!(paths, [["super", "b", "B"], ["crate", "c", "C"]]);
}

fn reachable<'a>(edges: &'a BTreeSet<(String, String)>, start: &'a String) -> BTreeSet<&'a String> {
    let (mut reached, mut open) = (BTreeSet::new(), vec![start]);
    while let Some(module) = open.pop() {
        if reached.insert(module) {
            open.extend(edges.iter().filter(|edge| edge.0 == *module).map(|edge| &edge.1));
        }
    }
    reached
}

/// Each import, as the module that uses a name, the module that defines it, and the name.
///
/// A re-export is no use of a name. Nor is a type that the module adds methods to counted, since the files
/// that make up one type belong together.
fn imports(modules: &[Module]) -> BTreeSet<(Path, Path, String)> {
    let mut imports = BTreeSet::new();
    for module in modules {
        let (mut paths, mut brought_in) = (Vec::new(), Vec::new());
        for item in &module.items {
            match item {
                Item::Use(item) => {
                    let is_private = matches!(item.vis, Visibility::Inherited);
                    brought_in.extend(used_paths(&item.tree).into_iter().map(|path| (path, is_private)));
                }
                Item::Mod(child) if child.content.is_none() => {}
                _ => inline_paths(item.to_token_stream(), &mut paths),
            }
        }
        // A path in code may start with a name that a `use` brought in.
        let mut expanded = Vec::new();
        for (used, is_private) in brought_in {
            let uses = paths.iter().filter(|path| path.first() == used.last());
            expanded.extend(uses.map(|path| [&used[..], &path[1..]].concat()));
            expanded.extend(is_private.then_some(used));
        }
        paths.retain(|path| path.len() > 1);
        paths.extend(expanded);
        paths.retain(|path| !path.iter().any(|name| module.items.iter().any(|item| extends(item, name))));
        for path in paths {
            let name = &path[path.len() - 1];
            imports
                .extend(home(modules, module, &path).map(|home| (module.path.clone(), home, name.clone())));
        }
    }
    imports
}

fn extends(item: &Item, name: &str) -> bool {
    let Item::Impl(syn::ItemImpl { trait_: None, self_ty, .. }) = item else { return false };
    matches!(&**self_ty, syn::Type::Path(owner) if owner.path.segments[0].ident == name)
}

/// Finds the paths in code, single names included, but not the names of fields and methods.
fn inline_paths(code: TokenStream, paths: &mut Vec<Path>) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let is_mark = |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if it.as_char() == mark);
    for (place, token) in tokens.iter().enumerate() {
        match (token, &tokens[..place]) {
            // The path in `pub(in path)` imports nothing.
            (TokenTree::Group(_), [.., TokenTree::Ident(word)]) if word == "pub" => {}
            (TokenTree::Group(group), _) => inline_paths(group.stream(), paths),
            (TokenTree::Ident(name), [.., before, one, other])
                if is_mark(one, ':') && is_mark(other, ':') =>
            {
                if let (TokenTree::Ident(_), Some(path)) = (before, paths.last_mut()) {
                    path.push(name.to_string());
                }
            }
            (TokenTree::Ident(_), [.., before, dot]) if is_mark(dot, '.') && !is_mark(before, '.') => {}
            (TokenTree::Ident(name), _) => paths.push(vec![name.to_string()]),
            _ => {}
        }
    }
}

/// The module that defines what `path` means in `module`, behind any re-exports; `None` in another crate.
fn home(modules: &[Module], module: &Module, path: &[String]) -> Option<Path> {
    let find = |path: &[String]| modules.iter().find(|module| module.path == path);
    let Some((name, rest)) = path.split_first() else { return Some(module.path.clone()) };
    let next = match name.as_str() {
        "crate" => find(&[]),
        "super" => find(module.path.split_last()?.1),
        "self" => Some(module),
        _ => find(&[&module.path[..], &path[..1]].concat()),
    }?;
    let Some(name) = rest.first() else { return Some(next.path.clone()) };
    if let Some(home) = home(modules, next, rest) {
        return Some(home);
    }
    let uses =
        next.items.iter().filter_map(|item| if let Item::Use(item) = item { Some(item) } else { None });
    match uses.flat_map(|item| used_paths(&item.tree)).find(|used| used.last() == Some(name)) {
        Some(re_export) => home(modules, next, &re_export),
        None => Some(next.path.clone()),
    }
}
