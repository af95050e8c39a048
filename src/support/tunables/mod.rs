//! The numbers that steer the search or choose an encoding. None of them can change an answer.
//!
//! They all stand in `table.rs`. A benchmark overrides them without a rebuild by setting
//! `HALLSET_TUNE=name=value,name=value` for either program. That is no part of the promised interface: names
//! come and go, and a value is not checked for sense.

mod regime;
mod table;

pub(crate) use regime::Regime;

use std::sync::OnceLock;

use encodings::Thresholds;
pub(crate) use table::Tunables;

pub(crate) const OVERRIDE_VARIABLE: &str = "HALLSET_TUNE";

static OVERRIDDEN: OnceLock<Tunables> = OnceLock::new();

#[inline]
pub(crate) fn tunables() -> &'static Tunables {
    OVERRIDDEN.get().unwrap_or(&Tunables::DEFAULT)
}

impl Tunables {
    /// The rows that the `encodings` crate reads.
    pub fn thresholds(&self) -> Thresholds {
        Thresholds {
            max_unary_values: self.max_unary_values,
            max_direct_values: self.max_direct_values,
            max_listed_view_values: self.max_listed_view_values,
            max_pairwise_literals: self.max_pairwise_literals,
            min_native_at_most_one: self.min_native_at_most_one,
            max_totalizer_clauses: self.max_totalizer_clauses,
            totalizer_clauses_per_term: self.totalizer_clauses_per_term,
            element_values_per_entry: self.element_values_per_entry,
            max_product_pairs: self.max_product_pairs,
            max_product_equations: self.max_product_equations,
            max_complement_steps: self.max_complement_steps,
            max_unary_circuit_clauses: self.max_unary_circuit_clauses,
            max_exact_buckets: self.max_exact_buckets,
            max_exact_buckets_per_variable: self.max_exact_buckets_per_variable,
            max_clauses_with_hall_counters: self.max_clauses_with_hall_counters,
            min_hall_variables: self.min_hall_variables,
            max_hall_capacity_per_variable: self.max_hall_capacity_per_variable,
            max_at_most_ladder_clauses: self.max_at_most_ladder_clauses,
            max_clauses_with_at_least_ladder: self.max_clauses_with_at_least_ladder,
        }
    }
}

/// Takes on the overrides of the environment, if there are any. The library never calls this.
pub(crate) fn override_from_environment() -> Result<(), String> {
    if let Some(text) = std::env::var_os(OVERRIDE_VARIABLE) {
        let overridden = parse(&text.to_string_lossy())?;
        OVERRIDDEN.get_or_init(|| overridden);
    }
    Ok(())
}

fn parse(text: &str) -> Result<Tunables, String> {
    let mut tunables = Tunables::DEFAULT;
    for setting in text.split(',').map(str::trim).filter(|setting| !setting.is_empty()) {
        let (name, value) =
            setting.split_once('=').ok_or_else(|| format!("`{setting}` is not NAME=VALUE"))?;
        tunables.set(name, value)?;
    }
    Ok(tunables)
}

#[test]
fn overrides_change_only_what_they_name() {
    let tuned = parse("restart_margin=1.25, reduce_percent=50").unwrap();
    assert_eq!((tuned.restart_margin, tuned.reduce_percent), (1.25, 50));
    assert_eq!(tuned.vivify_share, Tunables::DEFAULT.vivify_share);
    let refusal = |text| parse(text).err().unwrap();
    assert_eq!(refusal("margin=1"), "there is no tunable `margin`");
    assert_eq!(refusal("reduce_percent=half"), "`half` is no value for `reduce_percent`");
    assert_eq!(refusal("reduce_percent"), "`reduce_percent` is not NAME=VALUE");
}

#[test]
fn overrides_reach_the_encodings() {
    struct Discard(u32);
    impl encodings::Sink for Discard {
        fn new_lit(&mut self) -> encodings::Lit {
            self.0 += 1;
            encodings::Lit::positive(self.0)
        }
        fn add_clause(&mut self, _: &[encodings::Lit]) {}
    }
    assert_eq!(Tunables::DEFAULT.thresholds(), Thresholds::DEFAULT);
    let clauses = |text| {
        let mut encoder =
            encodings::Encoder::new(Discard(0)).with_thresholds(parse(text).unwrap().thresholds());
        let lits: Vec<_> = (0..40).map(|_| encoder.new_lit()).collect();
        encoder.at_most_one(&lits);
        encoder.size().clauses
    };
    assert_eq!(clauses("max_pairwise_literals=40"), 40 * 39 / 2);
    assert!(clauses("") < 4 * 40);
}
