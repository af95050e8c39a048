//! The public items of the three crates, against their listings in `tests/fixtures/surface`.
//!
//! A listed line is a promise. After adding an item, run this test with `HALLSET_EXTEND_SURFACE=1`.

use std::collections::BTreeSet;
use std::fs;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{ImplItem, Item, ItemImpl, Type};

use crate::sources::{Module, definition, is_public, modules, shared_depth, used_paths};

#[test]
fn every_public_item_is_listed_and_none_has_changed() {
    for (name, folder) in [("hallset", "."), ("encodings", "encodings"), ("cnf-out", "cnf-out")] {
        let file = format!("{}/tests/fixtures/surface/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        let promised: BTreeSet<String> = fs::read_to_string(&file).unwrap().lines().map(Into::into).collect();
        let found = surface(&modules(folder));
        let broken: Vec<_> = promised.difference(&found).collect();
        assert!(broken.is_empty(), "{name} has lost or changed {broken:#?}");
        if std::env::var_os("HALLSET_EXTEND_SURFACE").is_some() {
            fs::write(&file, found.iter().map(|line| format!("{line}\n")).collect::<String>()).unwrap();
        } else {
            let new: Vec<_> = found.difference(&promised).collect();
            assert!(new.is_empty(), "{name} would promise {new:#?}");
        }
    }
}

/// The `certificate` crate promises nothing, so no promised item may have one of its types.
#[test]
fn no_promised_item_names_the_internal_crate() {
    let internal = surface(&modules("certificate"));
    let internal: BTreeSet<&str> = internal.iter().filter_map(|line| line.strip_prefix("pub use ")).collect();
    assert!(internal.contains("SharedProof"), "its exports were not found");
    for folder in [".", "encodings", "cnf-out"] {
        let modules = modules(folder);
        let promised = surface(&modules);
        let is_own = |name: &str| promised.contains(&format!("pub use {name}"));
        let leaks = |line: &&String| {
            let mut words = line.split(|it: char| !it.is_alphanumeric() && it != '_');
            line.contains("certificate::")
                || words.any(|word| {
                    word.starts_with(char::is_uppercase) && internal.contains(word) && !is_own(word)
                })
        };
        assert_eq!(promised.iter().find(leaks), None, "in {folder}");
    }
}

/// The sources do not show these traits, so the compiler is asked.
const _: fn() = || {
    fn crosses_threads<T: Send + Sync>() {}
    use hallset::*;
    crosses_threads::<(Model, IntExpr, BoolExpr, SetVar, TupleVar, Options, StopHandle)>();
    crosses_threads::<(Outcome, Solution, Explanation, Error)>();
    crosses_threads::<(encodings::Encoder<()>, encodings::Error)>();
    crosses_threads::<(cnf_out::Formula, cnf_out::VariableMap, cnf_out::ExternalSolver, cnf_out::SolverError)>(
    );
};

/// A line for each item, field, variant and method. It does not depend on the files that they are in.
fn surface(modules: &[Module]) -> BTreeSet<String> {
    let mut lines = Vec::new();
    // The hidden `cli` and `bindings` are there for the two programs and the Python package alone.
    let is_promised = |name: &String| name != "cli" && name != "bindings";
    for module in modules.iter().filter(|module| module.path.first().is_none_or(is_promised)) {
        let has_public_type = module.items.iter().filter_map(definition).any(|(_, is_public)| is_public);
        for item in module.items.iter().filter(|item| !is_hidden(item)) {
            match item {
                Item::Use(item) if module.path.is_empty() && is_public(&item.vis) => {
                    for path in used_paths(&item.tree) {
                        let name = path.last().filter(|&name| name != "*").cloned();
                        lines.push(format!("pub use {}", name.unwrap_or(path.join("::"))));
                    }
                }
                Item::Impl(item) => lines.extend(implementation(item, module, modules)),
                // Macros write the operators and the methods that variables share with expressions.
                Item::Macro(item) if has_public_type => lines.extend(macro_lines(item)),
                _ => lines.extend(declaration(item)),
            }
        }
    }
    lines.into_iter().filter(|line| !line.contains("#[doc(hidden)]")).collect()
}

/// Whether an item that yields several lines is hidden as a whole.
fn is_hidden(item: &Item) -> bool {
    let (Item::Use(syn::ItemUse { attrs, .. })
    | Item::Struct(syn::ItemStruct { attrs, .. })
    | Item::Trait(syn::ItemTrait { attrs, .. })
    | Item::Impl(ItemImpl { attrs, .. })) = item
    else {
        return false;
    };
    attrs.iter().any(|attr| show(attr) == "#[doc(hidden)]")
}

fn declaration(item: &Item) -> Vec<String> {
    match item {
        Item::Fn(syn::ItemFn { attrs, vis, sig, .. }) if is_public(vis) => {
            vec![show(quote!(#(#attrs)* #vis #sig))]
        }
        Item::Const(syn::ItemConst { vis, ident, ty, .. })
        | Item::Static(syn::ItemStatic { vis, ident, ty, .. })
            if is_public(vis) =>
        {
            vec![show(quote!(pub const #ident: #ty))]
        }
        Item::Mod(syn::ItemMod { attrs, vis, ident, .. }) if is_public(vis) => {
            vec![show(quote!(#(#attrs)* pub mod #ident))]
        }
        Item::Type(alias) if is_public(&alias.vis) => vec![show(alias)],
        Item::Struct(syn::ItemStruct { attrs, vis, ident, generics, fields, .. }) if is_public(vis) => {
            let fields = fields.iter().filter(|field| is_public(&field.vis));
            with_members(quote!(#(#attrs)* pub struct #ident #generics), ident, fields)
        }
        Item::Enum(syn::ItemEnum { attrs, vis, ident, generics, variants, .. }) if is_public(vis) => {
            with_members(quote!(#(#attrs)* pub enum #ident #generics), ident, variants)
        }
        Item::Trait(syn::ItemTrait { vis, ident, generics, colon_token, supertraits, items, .. })
            if is_public(vis) =>
        {
            with_members(quote!(pub trait #ident #generics #colon_token #supertraits), ident, items)
        }
        _ => Vec::new(),
    }
}

fn with_members(
    head: TokenStream,
    owner: impl ToTokens,
    members: impl IntoIterator<Item: ToTokens>,
) -> Vec<String> {
    let members = members.into_iter().map(|member| format!("{}: {}", show(&owner), show(member)));
    members.chain([show(head)]).collect()
}

fn implementation(item: &ItemImpl, module: &Module, modules: &[Module]) -> Vec<String> {
    let ItemImpl { generics, self_ty, .. } = item;
    // Of the types with one name, a module means the one that is defined nearest to it.
    let is_visible = |path: &syn::Path| {
        let name = &path.segments.last()?.ident;
        let definitions = modules.iter().flat_map(|home| {
            let depth = shared_depth(&home.path, &module.path);
            home.items.iter().filter_map(definition).map(move |found| (depth, found))
        });
        let nearest = definitions.filter(|(_, found)| found.0 == name).max_by_key(|&(depth, _)| depth);
        nearest.map(|(_, (_, is_public))| is_public)
    };
    if !matches!(&**self_ty, Type::Path(owner) if is_visible(&owner.path) == Some(true)) {
        return Vec::new();
    }
    match &item.trait_ {
        Some((_, name, _)) if is_visible(name) == Some(false) => Vec::new(),
        Some((_, name, _)) => vec![show(quote!(impl #generics #name for #self_ty))],
        None => {
            let members = item.items.iter().filter_map(|member| match member {
                ImplItem::Fn(syn::ImplItemFn { attrs, vis, sig, .. }) if is_public(vis) => {
                    Some(quote!(#(#attrs)* #vis #sig))
                }
                ImplItem::Const(member) if is_public(&member.vis) => Some(member.to_token_stream()),
                _ => None,
            });
            members
                .map(|member| format!("{}: {}", show(quote!(impl #generics #self_ty)), show(member)))
                .collect()
        }
    }
}

/// Of a call, the types that it is for; of a definition, each function's signature.
fn macro_lines(item: &syn::ItemMacro) -> Vec<String> {
    let text = show(&item.mac.tokens);
    let Some(name) = &item.ident else {
        let heads = text.split("; ").map(|rule| rule.split(" =>").next().unwrap_or(rule));
        return vec![format!("{}!({})", show(&item.mac.path), heads.collect::<Vec<_>>().join(", "))];
    };
    let signatures = text.split("fn ").skip(1).filter_map(|rest| rest.split_once(" {"));
    signatures.map(|(signature, _)| format!("{name}!: fn {signature}")).collect()
}

/// On one line, spaced about as `rustfmt` would.
fn show(code: impl ToTokens) -> String {
    let mut text = without_prose(code.to_token_stream()).to_string();
    for mark in [",", ";", ":", "(", "<", ">", "!"] {
        text = text.replace(&format!(" {mark}"), mark);
    }
    for mark in ["::", "<", "&", "#", "$"] {
        text = text.replace(&format!("{mark} "), mark);
    }
    let tidy = [(",)", ")"), (", }", " }"), ("->(", "-> ("), (":(", ": ("), (",(", ", ("), ("=(", "= (")];
    // Whether a function changes its own copy of an argument is its own affair.
    let private = [("(mut ", "("), (", mut ", ", ")];
    tidy.into_iter().chain(private).fold(text, |text, (from, to)| text.replace(from, to))
}

/// Drops doc comments and the wording of errors, which may change.
fn without_prose(code: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in code {
        let TokenTree::Group(group) = token else {
            kept.push(token);
            continue;
        };
        let text = group.stream().to_string();
        if group.delimiter() == Delimiter::Bracket && (text.starts_with("doc =") || text.starts_with("error"))
        {
            kept.pop();
        } else {
            kept.push(Group::new(group.delimiter(), without_prose(group.stream())).into());
        }
    }
    kept.into_iter().collect()
}
