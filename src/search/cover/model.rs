//! Reading a flat model as an exact cover.
//!
//! An item is a variable with a value. This works if every constraint only says that at most one, or
//! exactly one, of some items holds. The cover then has a solution exactly if the model has one.

use std::collections::BTreeMap;

use encodings::Relation;

use super::exact_cover::ExactCover;
use crate::compile::Compiler;
use crate::model::{Global, columns};
use crate::rewrite::{Constraint, Flat, FlatAtom, Linear, Term};
use crate::sat::{Backend, to_engine};
use crate::support::tunables::tunables;

pub(in crate::search) struct CoverModel {
    pub(super) cover: ExactCover,
    /// Each item's variable and value.
    items: Vec<(u32, i64)>,
    /// For each variable, its value if none of its items is chosen.
    defaults: Vec<i64>,
}

struct CoverBuilder<'a> {
    flat: &'a Flat,
    /// For each variable, its first item, and the values that propagation has left.
    domains: Vec<(u32, Vec<i64>)>,
    cover: ExactCover,
}

impl CoverModel {
    /// A quick test, before any propagation.
    pub fn may_exist(flat: &Flat) -> bool {
        let sizes = flat.variables.iter().map(|variable| variable.domain.size());
        let is_small = sizes.clone().all(|size| size <= tunables().max_cover_values)
            && sizes.sum::<u64>() <= tunables().max_cover_items;
        let fits = |constraint: &Constraint| match constraint {
            Constraint::Clause(atoms) => atoms.len() <= 2,
            Constraint::Linear(FlatAtom::TRUE, linear) => {
                is_disequality(linear) || flat.as_group(linear).is_some()
            }
            Constraint::Global(global, _) => {
                matches!(global, Global::AllDifferent(_) | Global::AllDifferentMatrix(_))
            }
            _ => false,
        };
        is_small && flat.propagators.is_empty() && !flat.is_unsatisfiable && flat.constraints.iter().all(fits)
    }

    /// What is left after propagation at the root, unless that fails or the memory budget has left out literals for values.
    pub fn extract(compiler: &mut Compiler<Box<dyn Backend>>) -> Option<CoverModel> {
        let flat = compiler.flat;
        compiler.engine().settle_root().then_some(()).filter(|()| !compiler.is_short_of_memory)?;
        let mut builder = CoverBuilder { flat, domains: Vec::new(), cover: ExactCover::default() };
        for (var, variable) in (0..).zip(&flat.variables) {
            let x = compiler.int(Term::of(var));
            let mut values = match variable.indicates {
                None => compiler.encoder.value_literals(x).ok()?,
                Some(_) => Vec::new(),
            };
            values.retain(|value| !compiler.engine().state().is_false(to_engine(value.1)));
            builder
                .domains
                .push((builder.cover.items as u32, values.into_iter().map(|value| value.0).collect()));
            builder.cover.items += builder.domains[var as usize].1.len();
        }
        flat.constraints.iter().for_each(|constraint| builder.add(constraint));
        // A group counts an item once, but the constraint behind it would count it twice.
        let mut groups = builder.cover.exactly_one.iter_mut().chain(&mut builder.cover.at_most_one);
        let has_repeat = groups.any(|group| {
            group.sort_unstable();
            group.windows(2).any(|pair| pair[0] == pair[1])
        });
        (!has_repeat).then(|| builder.finish())
    }

    /// The values of the model's variables.
    pub fn solution(&self, flat: &Flat, chosen: impl Iterator<Item = u32>) -> Vec<i64> {
        let mut values = self.defaults.clone();
        for (var, value) in chosen.map(|item| self.items[item as usize]) {
            values[var as usize] = value;
        }
        let value = |var: u32| match flat.variables[var as usize].indicates {
            Some(atom) => atom.holds_at(values[atom.var as usize]).into(),
            None => values[var as usize],
        };
        flat.terms.iter().map(|term| term.at(value(term.var))).collect()
    }
}

fn is_disequality(linear: &Linear) -> bool {
    linear.relation == Relation::NotEqual && linear.terms.len() == 2
}

impl CoverBuilder<'_> {
    fn items(&self, var: u32) -> impl Iterator<Item = (u32, i64)> {
        let (first, values) = &self.domains[var as usize];
        (*first..).zip(values.iter().copied())
    }

    fn items_where(&self, atom: FlatAtom) -> impl Iterator<Item = u32> {
        let atom = self.flat.simplified(atom);
        self.items(atom.var).filter(move |item| atom.holds_at(item.1)).map(|item| item.0)
    }

    fn add_group(&mut self, group: Vec<u32>, is_exact: bool) {
        match is_exact {
            true => self.cover.exactly_one.push(group),
            false if group.len() > 1 => self.cover.at_most_one.push(group),
            false => {}
        }
    }

    /// No two of `scale · var + offset` are equal.
    fn add_distinct(&mut self, terms: impl ExactSizeIterator<Item = (i64, u32, i64)>) {
        let (count, mut takers) = (terms.len(), BTreeMap::<i128, Vec<u32>>::new());
        for (scale, var, offset) in terms {
            let image = |value: i64| i128::from(scale) * i128::from(value) + i128::from(offset);
            match self.flat.variables[var as usize].indicates {
                Some(atom) => [!atom, atom].into_iter().zip(0..).for_each(|(atom, value)| {
                    takers.entry(image(value)).or_default().extend(self.items_where(atom))
                }),
                None => self
                    .items(var)
                    .for_each(|(item, value)| takers.entry(image(value)).or_default().push(item)),
            }
        }
        let is_exact = takers.len() == count;
        takers.into_values().for_each(|group| self.add_group(group, is_exact));
    }

    fn add(&mut self, constraint: &Constraint) {
        let parts = |term: &Term| (term.scale, term.var, term.offset);
        match constraint {
            Constraint::Clause(atoms) => {
                self.add_group(atoms.iter().flat_map(|&atom| self.items_where(!atom)).collect(), false)
            }
            Constraint::Linear(_, linear) if is_disequality(linear) => {
                let [(a, x), (b, y)] = [linear.terms[0], linear.terms[1]];
                self.add_distinct([(a, x, 0), (-b, y, linear.constant)].into_iter());
            }
            Constraint::Linear(_, linear) => {
                let group = self.flat.as_group(linear).expect("`may_exist` has seen to it");
                self.add_group(
                    group.members.iter().flat_map(|&atom| self.items_where(atom)).collect(),
                    group.is_exact,
                );
            }
            Constraint::Global(Global::AllDifferent(terms), _) => self.add_distinct(terms.iter().map(parts)),
            Constraint::Global(Global::AllDifferentMatrix(rows), _) => {
                rows.iter().chain(&columns(rows)).for_each(|line| self.add_distinct(line.iter().map(parts)));
            }
            _ => unreachable!("`may_exist` has ruled it out"),
        }
    }

    /// Drops what is settled, and gives each open variable its own group.
    fn finish(mut self) -> CoverModel {
        let (mut is_fixed, mut is_used) = (vec![false; self.cover.items], vec![false; self.cover.items]);
        self.domains
            .iter()
            .filter(|domain| domain.1.len() == 1)
            .for_each(|domain| is_fixed[domain.0 as usize] = true);
        for groups in [&mut self.cover.exactly_one, &mut self.cover.at_most_one] {
            // A fixed item that still has rivals stays, and is then the only item of its variable.
            groups.retain(|group| !matches!(group[..], [item] if is_fixed[item as usize]));
            groups.iter().flatten().for_each(|&item| is_used[item as usize] = true);
        }
        let (mut items, mut defaults, mut numbers) = (Vec::new(), Vec::new(), vec![0; self.cover.items]);
        let mut own_groups = Vec::new();
        for var in 0..self.domains.len() as u32 {
            // A value that no constraint minds needs no item: the variable takes it when it takes no other.
            let harmless = self.items(var).find(|item| !is_used[item.0 as usize]);
            defaults.push(harmless.map_or(0, |item| item.1));
            let first = items.len() as u32;
            for (item, value) in self.items(var).filter(|item| is_used[item.0 as usize]) {
                numbers[item as usize] = items.len() as u32;
                items.push((var, value));
            }
            own_groups.push((first..items.len() as u32, harmless.is_none()));
        }
        let groups = self.cover.exactly_one.iter_mut().chain(&mut self.cover.at_most_one);
        groups.flatten().for_each(|item| *item = numbers[*item as usize]);
        own_groups
            .into_iter()
            .filter(|group| !group.0.is_empty())
            .for_each(|(group, is_exact)| self.add_group(group.collect(), is_exact));
        CoverModel { cover: ExactCover { items: items.len(), ..self.cover }, items, defaults }
    }
}
