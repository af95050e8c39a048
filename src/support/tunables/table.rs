//! The table of tunables. Each row has a meaning, a default, and the benchmark in `benches/` that set it.
//!
//! "None" says that no measurement of that one value is on record, and "judge by" names the benchmark to run
//! after changing it. Some of those values were tuned together on half of the instances of `minizinc.py`, as
//! `docs/performance.md` says.
//!
//! Work is counted in *ticks*, a deterministic stand-in for time.

use super::regime::HotCold;

use encodings::Thresholds;

const ENCODINGS: Thresholds = Thresholds::DEFAULT;

/// Ascending numbers, written as `3+17+20`.
pub(crate) struct Ordinals(pub &'static [u32]);

impl std::str::FromStr for Ordinals {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Ordinals, Self::Err> {
        Ok(Ordinals(text.split_terminator('+').map(str::parse).collect::<Result<Vec<u32>, _>>()?.leak()))
    }
}

macro_rules! tunables {
    ($($(#[$meaning:meta])+ $name:ident: $type:ty = $default:expr, $benchmark:literal;)*) => {
        pub(crate) struct Tunables {
            $($(#[$meaning])+ #[doc = concat!("\n\nBenchmark: ", $benchmark)] pub $name: $type,)*
        }

        impl Tunables {
            pub const DEFAULT: Tunables = Tunables { $($name: $default,)* };

            pub(super) fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
                let refusal = || format!("`{value}` is no value for `{name}`");
                match name {
                    $(stringify!($name) => self.$name = value.parse().ok().ok_or_else(refusal)?,)*
                    _ => return Err(format!("there is no tunable `{name}`")),
                }
                Ok(())
            }
        }
    };
}

tunables! {
    // The engine: learning, decisions and restarts
    /// Learnt clause minimisation follows the reasons of a literal no deeper than this.
    max_minimize_depth: u32 = 200, "none; judge by cnf.py";
    /// Learnt clause minimisation asks for a lazy explanation, which is expensive, only up to this depth.
    max_lazy_minimize_depth: u32 = 1, "none; judge by minizinc.py";
    /// Whether learnt clauses are shrunk to one literal a level, where they can be.
    shrinks_clauses: bool = true, "cnf.py";
    /// Whether shrinking asks propagators for lazy explanations.
    shrinks_through_propagators: bool = false, "minizinc.py";
    /// Learnt clauses up to this glue are kept for good.
    tier1_glue: u8 = 2, "none; judge by cnf.py";
    /// Learnt clauses up to this glue survive two reductions unused, and are vivified.
    tier2_glue: u8 = 6, "none; judge by cnf.py";
    /// In stable mode, the factor by which VSIDS activities decay at each conflict.
    stable_decay: f64 = 0.95, "none; judge by cnf.py";
    /// In focused mode, the factor by which VSIDS activities decay at each conflict.
    focused_decay: f64 = 0.92, "none; judge by cnf.py";
    /// The conflicts of the first phase in focused mode. Its ticks are the unit for the later phases of both
    /// modes.
    first_mode_conflicts: u64 = 1000, "none; judge by cnf.py";
    /// The window of the fast moving average of the glue, in conflicts.
    fast_glue_window: f64 = 33.0, "none; judge by cnf.py";
    /// The window of the slow moving average of the glue, in conflicts.
    slow_glue_window: f64 = 1e4, "none; judge by cnf.py";
    /// A focused search restarts when the fast average is this many times the slow one.
    restart_margin: f64 = 1.1, "none; judge by cnf.py";
    /// The unit of the Luby restarts in stable mode, in conflicts.
    stable_luby_unit: u64 = 1024, "none; judge by cnf.py";
    /// The unit of the Luby restarts under a model's own branching, in conflicts.
    brancher_luby_unit: u64 = 32, "none; judge by minizinc.py";
    /// The fewest conflicts between focused restarts on clauses alone.
    min_clausal_restart_interval: u64 = 2, "none; judge by cnf.py";
    /// The fewest conflicts between focused restarts with propagators, which make a restart cost more.
    min_lazy_restart_interval: u64 = 50, "none; judge by minizinc.py";
    /// The conflicts between two rephasings grow by this many each time.
    rephase_interval: u64 = 1000, "none; judge by cnf.py";
    /// ProbSAT gets one part in this many of the work.
    probsat_share: u64 = 12, "none; judge by cnf.py";
    /// The conflicts between two rounds of inprocessing are this many, times the square root of the rounds so
    /// far.
    reduce_interval: f64 = 500.0, "none; judge by cnf.py";
    /// Vivification gets one part in this many of the work.
    vivify_share: u64 = 8, "none; judge by cnf.py";
    /// The percentage of the unused learnt clauses that one reduction deletes, the worst first.
    reduce_percent: usize = 75, "none; judge by cnf.py";

    // The engine: propagation and sharing
    /// In free search VSIDS gets this many times the work of a model's own branching.
    vsids_share: u64 = 3, "22 MiniZinc instances; judge by minizinc.py";
    /// A learnt clause with more glue is not shared with other threads.
    max_shared_glue: u32 = 3, "none; judge by minizinc.py";
    /// A learnt clause with more literals is not shared with other threads.
    max_shared_literals: usize = 12, "none; judge by minizinc.py";
    /// The optional propagators of one cost class share one part in this many of all other work.
    budget_share: f64 = 16.0, "none; judge by minizinc.py";
    /// The most that a propagation budget can hold, in rewards for conflicts.
    max_saved_rewards: f64 = 200.0, "none; judge by minizinc.py";
    /// What a conflict adds to an optional propagator's budget, as a multiple of the other work for an
    /// average conflict.
    conflict_reward: f64 = 2.0, "none; judge by minizinc.py";
    /// Takes the place of `conflict_reward` for the LP, whose conflicts prune more.
    lp_conflict_reward: f64 = 6.0, "none; judge by minizinc.py";
    /// The search for a positive cycle of difference constraints follows reasons back for at most this many
    /// steps.
    max_cycle_length: usize = 200, "none; judge by minizinc.py";
    /// The ticks for each run of the LP during LP branching.
    lp_branching_ticks: f64 = 300_000.0, "none; judge by minizinc.py";
    /// Domains up to this size get all their order literals at once.
    max_eager_order_literals: u64 = 128, "none; judge by minizinc.py";

    // Lazy mode: the choice of propagators and literals
    /// A model's own branching treats a domain with more values by its bounds.
    max_branched_values: u64 = 256, "none; judge by minizinc.py";
    /// An element constraint on variables also gets clauses, which propagate holes in domains, if its entries
    /// and its result have up to this many values in all.
    max_element_values_as_clauses: u64 = 1000, "none; judge by minizinc.py";
    /// The ticks that an optional propagator may spend before it has earned any.
    first_propagation_budget: u64 = 20_000, "none; judge by minizinc.py";
    /// By default, a cardinality constraint whose flow network would have more arcs gets the bounds
    /// propagator.
    max_flow_arcs: usize = 100_000, "none; judge by minizinc.py";
    /// A variable of a counting constraint with more values has literals only for the values that are
    /// counted.
    max_counted_values: u64 = 1024, "none; judge by minizinc.py";
    /// A set, multiset or tuple with a part of more values does not get the propagator that lists its domain.
    max_values_per_part: u64 = 64, "none; judge by minizinc.py";
    /// A set or multiset whose cardinality can be greater does not get the propagator that lists its domain.
    max_structured_total: i64 = 4096, "none; judge by minizinc.py";
    /// Incremental solving ties two integers value by value up to this many values, and else by their bounds.
    max_tied_values: u64 = 256, "none; judge by minizinc.py";
    /// By default, a global constraint gets no more literals for values than this.
    max_value_literals: u64 = 200_000, "none; judge by minizinc.py";
    /// A global constraint on n variables gets value literals only if their domains average at most n times
    /// this many values. With more, Hall sets are rare and bounds are enough.
    max_values_per_variable: u64 = 16, "none; judge by minizinc.py";
    /// From this many variables on, an AllDifferent with no literals for values reasons on Hall intervals only while
    /// that pays.
    min_wide_all_different: usize = 450, "none; judge by the everyday suite";
    /// From this many values on, the index of an Element gets no literals for them.
    min_wide_index: u64 = 1 << 13, "none; judge by the everyday suite";
    /// Where lazy mode may mix in clauses, a table with at most this many entries is encoded as clauses.
    max_table_entries_as_clauses: usize = 20_000, "none; judge by minizinc.py";
    /// `=` and `≠` on two variables with at most so many values become clauses, which propagate holes in
    /// domains.
    max_equality_values: u64 = 256, "none; judge by minizinc.py";
    /// Takes the place of `max_equality_values` for `=` and `≠` under a condition.
    max_conditional_equality_values: u64 = 32, "none; judge by minizinc.py";
    /// The covering bound keeps a bit for each variable and value, and no more than this.
    max_cover_bits: usize = 1 << 24, "none; judge by minizinc.py";
    /// A disjunctive constraint with more tasks gets a time-table, and no precedence literal for each pair.
    max_paired_tasks: usize = 600, "none; judge by minizinc.py";
    /// The fewest tasks that get edge finding. With fewer, the precedence literals find nearly all that it
    /// does.
    min_tasks_for_edge_finding: usize = 3, "none; judge by minizinc.py";
    /// The fewest tasks of a Disjunctive that get detectable precedences.
    min_tasks_for_predecessors: usize = 3, "MiniZinc suite";
    /// The same for the not-first and not-last rules.
    min_tasks_for_not_last: usize = 3, "MiniZinc suite";
    /// The fewest tasks of a Cumulative that are treated as a Disjunctive, if no two of them fit together.
    min_drawn_disjunctive: usize = 4, "MiniZinc suite";
    /// The most tasks of a Cumulative that get time-table edge finding.
    max_tasks_for_energy: usize = 1_000_000, "MiniZinc suite";
    /// Deeper in the search, some rules cost more than they prune: energetic reasoning, moving tasks by their
    /// energy, not-first and not-last, and detectable precedences where each pair has a literal.
    max_level_for_costly_rules: u32 = 4, "MiniZinc suite";
    /// The most tasks of a Cumulative that get energetic reasoning.
    max_tasks_for_energetic_reasoning: usize = 100, "MiniZinc suite";
    /// The steps that a run may spend on time windows, whatever its budget. Beyond them it skips windows.
    min_window_steps: u64 = 100_000, "MiniZinc suite";
    /// The fewest rectangles of a Diffn that get the area check.
    min_rectangles_for_areas: usize = 3, "MiniZinc suite";
    /// The most sets of alternative machines that are each treated as one resource.
    max_resource_pools: usize = 4, "MiniZinc suite";
    /// Whether the load of each resource bounds the makespan.
    bounds_makespan: bool = true, "MiniZinc suite";
    /// The most room in a bin for which the sums of its candidates are found.
    max_subset_sum: i64 = 4096, "MiniZinc suite";
    /// With no more candidates for a bin than this, each is tested against the sums of the others.
    max_tested_candidates: usize = 12, "MiniZinc suite";
    /// Whether a partial packing is checked against the bound on the number of bins.
    counts_bins: bool = true, "MiniZinc suite";
    /// Whether a Knapsack gets Dantzig's bound.
    bounds_knapsacks: bool = true, "MiniZinc suite";
    /// The fewest terms for which a linear propagator keeps its slack incrementally. With fewer, a full pass
    /// costs less than the bookkeeping.
    min_incremental_terms: usize = 8, "none; judge by minizinc.py";
    /// The time-table pushes a task across a segment in steps of its own length, so that each step has a
    /// pointwise explanation. If that would take more steps than this, the task jumps the segment at once.
    max_pointwise_steps: i64 = 8, "none; judge by minizinc.py";
    /// Element on whole rows is decomposed if that takes no more than this many entries of arrays.
    max_decomposed_row_element: usize = 4096, "none; judge by enigma:10..55";
    /// AllDifferent numbers the members of its tuples only if it has at least this many tuples.
    min_listed_tuples: usize = 10, "round_robin.py";
    /// And only if no tuple has more members than this many times the number of tuples.
    max_members_per_tuple: u64 = 8, "none; judge by round_robin.py";

    // The linear relaxation
    /// A table with more tuples gets no LP column for each tuple.
    max_lp_tuples: usize = 400, "none; judge by minizinc.py";
    /// A square is bounded from below by about this many chords.
    max_lp_chords: i64 = 32, "none; judge by minizinc.py";
    /// `=` and `≠` get LP rows for each value only up to this many values. With more, fractions satisfy those
    /// rows too easily.
    max_lp_paired_values: u64 = 4, "none; judge by minizinc.py";
    /// A variable with more values gets no LP column for each of its value literals.
    max_lp_values: u64 = 256, "none; judge by minizinc.py";
    /// The ticks that one run of the LP may spend beyond what is left of its propagation budget.
    lp_extra_ticks: u64 = 20_000, "none; judge by minizinc.py";
    /// The most ticks that one run of the LP may spend, whatever its budget.
    max_lp_ticks_per_run: u64 = 2_000_000, "none; judge by minizinc.py";
    /// With an objective, the relaxation stops growing at so many coefficients.
    max_lp_entries: usize = 2_000_000, "none; judge by minizinc.py";
    /// The same without an objective.
    max_lp_entries_satisfying: usize = 120_000, "none; judge by minizinc.py";
    /// A conditional sum gets no row if its condition would need a larger coefficient.
    max_big_m: i64 = 1 << 24, "none; judge by minizinc.py";
    /// An element with a wide result gets big-M rows for its variable entries if it has no more than this
    /// many.
    max_lp_conditional_entries: usize = 16, "none; judge by minizinc.py";
    /// In a circuit with symmetric distances, each node's edges to this many nearest nodes get literals to
    /// branch on.
    lp_edges_per_node: usize = 10, "none; judge by minizinc.py";
    /// NValue gets no rows if its variables have more values in all, not counting those that index an array.
    /// Without costs on the values, its propagators do as well for less.
    max_lp_n_value_literals: u64 = 1000, "none; judge by queens-domination";
    /// A resource gets energy rows for this many release times, each with as many deadlines and tails.
    max_energy_windows: usize = 4, "none; judge by minizinc.py";
    /// A resource gets load rows for at most this many times.
    max_load_rows: usize = 500, "none; judge by minizinc.py";
    /// This many violated rows may enter the simplex before it solves again, or as many as it has if that is
    /// more.
    min_rows_activated_at_once: usize = 400, "none; judge by minizinc.py";
    /// A row leaves the simplex after this many solves in which it was loose.
    max_idle_solves: u32 = 30, "none; judge by minizinc.py";
    /// The cuts that have left the simplex are kept up to this many coefficients in all.
    max_inactive_cut_entries: usize = 20_000, "none; judge by minizinc.py";
    /// The most rounds of cutting planes in one series at the root.
    max_cut_rounds: u32 = 100, "none; judge by minizinc.py";
    /// General cuts stop after this many rounds in a row that hardly raise the LP bound.
    max_stalled_cut_rounds: u32 = 3, "none; judge by minizinc.py";
    /// The ticks for the first series of general cuts, beyond as many as the root LP took.
    first_cut_ticks: u64 = 300_000, "none; judge by minizinc.py";
    /// The most rounds of subtour and completion-time cuts on a fractional solution below the root.
    max_node_cut_rounds: u32 = 2, "none; judge by minizinc.py";
    /// The most cuts that one round adds to a small LP.
    max_cuts_per_round: usize = 50, "none; judge by minizinc.py";
    /// In one round, a separator stops after visiting about this many entries.
    max_separation_work: usize = 2_000_000, "none; judge by minizinc.py";
    /// The most tableau rows that one round derives Gomory cuts from.
    max_gomory_rows: usize = 50, "none; judge by minizinc.py";
    /// A round in which the other separators find this many cuts has no Gomory cuts.
    min_cuts_without_gomory: usize = 5, "none; judge by minizinc.py";
    /// A Gomory, MIR or zero-half cut with more terms is discarded.
    max_rounded_cut_terms: usize = 300, "none; judge by minizinc.py";
    /// The least efficacy of a cut, which is its Euclidean distance from the LP solution.
    min_cut_efficacy: f64 = 1e-3, "none; judge by minizinc.py";
    /// Of two cuts whose angle has a larger cosine, one round takes only the better.
    max_cut_parallelism: f64 = 0.9, "none; judge by minizinc.py";
    /// Strong branching tries at most this many columns at a node.
    max_strong_candidates: usize = 8, "none; judge by minizinc.py";
    /// The most ticks for one branch in strong branching.
    strong_branching_ticks: u64 = 20_000, "none; judge by minizinc.py";
    /// The largest share of the LP's work that goes to strong branching.
    strong_branching_share: f64 = 0.3, "none; judge by minizinc.py";
    /// A pseudo-cost with this many samples needs no strong branching.
    reliable_samples: u32 = 2, "none; judge by minizinc.py";
    /// The work of the first dives, as a share of that of branch and bound.
    dive_share: f64 = 1.0, "none; judge by minizinc.py";
    /// A step of a dive may round one in this many of the fractional columns, if they are nearly integral.
    dive_batch_share: usize = 8, "none; judge by minizinc.py";
    /// A dive gives up after this many backtracks.
    max_dive_backtracks: u64 = 30, "none; judge by minizinc.py";
    /// The unit of the Luby restarts during LP branching, in backtracks.
    lp_luby_unit: u64 = 50, "none; judge by minizinc.py";

    // The portfolio and its strategies
    /// An eager worker joins the portfolio after this many ticks, which is many times what compiling it will
    /// take.
    eager_delay: u64 = 30_000_000, "none; judge by minizinc.py";
    /// What each constraint and variable adds to `eager_delay`.
    eager_delay_per_part: u64 = 2_400, "none; judge by minizinc.py";
    /// The fewest unfixed integers for which an exact cover gets local search. With fewer, complete search
    /// soon ends.
    min_variables_for_walk: usize = 100, "none; judge by minizinc.py";
    /// Lazy decomposition leaves shorter sums alone.
    min_decomposed_terms: u64 = 8, "none; judge by minizinc.py";
    /// And those whose totalizer would be larger than this.
    max_decomposed_clauses: u64 = 50_000, "none; judge by minizinc.py";
    /// A sum is decomposed once its explanations have had this many literals for each of its clauses.
    explained_literals_per_clause: u64 = 20, "decomposition.py";
    /// Beside the walk, lazy search keeps this weight if no proof is in sight.
    hopeless_cover_weight: f64 = 0.15, "none; judge by qwh.py";
    /// The ticks that lazy search has a thread to itself for, while the walk is on another.
    second_walk_delay: u64 = 20_000_000, "none; judge by qwh.py";
    /// The number of groups whose members lookahead tries at each node.
    lookahead_groups: usize = 20, "three squares of qwh.py impossible";
    /// Lookahead gets half of its greatest weight once it expects to end within this many times the work so far.
    lookahead_patience: f64 = 12.0, "none; judge by qwh.py impossible";
    /// An eager worker joins a portfolio only if its formula has no more clauses than this.
    max_portfolio_clauses: u64 = 2_000_000, "none; judge by minizinc.py";
    /// A strategy's turn is one part in this many of the engine's work so far.
    strategy_turn_share: u64 = 8, "none; judge by minizinc.py";
    /// The shortest turn of a strategy, in ticks.
    min_strategy_turn: u64 = 100_000, "none; judge by minizinc.py";
    /// The longest turn of a strategy, in ticks.
    max_strategy_turn: u64 = 2_000_000, "none; judge by minizinc.py";
    /// The work after which the linear relaxation is added, with an objective.
    lp_delay_optimizing: u64 = 400_000, "none; judge by minizinc.py";
    /// The work after which the linear relaxation is added, without an objective.
    lp_delay_satisfying: u64 = 1_000_000, "none; judge by minizinc.py";
    /// The ticks that the linear relaxation may spend before it has earned any.
    first_lp_budget: u64 = 200_000, "none; judge by minizinc.py";
    /// The first turn of a member of the portfolio, in ticks.
    first_member_turn: u64 = 80_000, "none; judge by minizinc.py";
    /// The longest turn of a member of the portfolio, in ticks.
    max_member_turn: u64 = 20_000_000, "none; judge by minizinc.py";
    /// The longest turn of a SAT solver that has its thread to itself.
    max_solitary_turn: u64 = 1 << 32, "none; judge by minizinc.py";
    /// The ticks for one attempt to minimise a core, or to raise the bound of the term that a core
    /// introduces.
    core_probe_ticks: u64 = 100_000, "none; judge by minizinc.py";
    /// Core exhaustion tries to raise the bound of a core's new term at most this often.
    max_exhaustion_probes: usize = 64, "none; judge by minizinc.py";
    /// A larger core is not minimised.
    max_minimized_core: usize = 60, "none; judge by minizinc.py";
    /// The work for one neighbourhood of LNS, in average conflicts.
    guided_lns_conflicts: u64 = 60, "none; judge by minizinc.py";
    /// The fewest ticks for one neighbourhood of LNS. The most is 50 times this.
    min_guided_lns_ticks: u64 = 20_000, "none; judge by minizinc.py";
    /// Outside its neighbourhood, LNS may hold a variable with more values by one bound only.
    max_values_held_exactly: u64 = 32, "none; judge by minizinc.py";
    /// The work to give one Boolean variable a value, roughly.
    ticks_per_assignment: u64 = 4, "none; judge by minizinc.py";
    /// The work for completing the hints to a solution.
    warm_start_ticks: u64 = 1_000_000, "none; judge by minizinc.py";
    /// What each clause of the formula adds to `warm_start_ticks`.
    warm_start_ticks_per_clause: u64 = 20, "decomposition.py";
    /// The violation search joins after this many ticks, in which the complete search ends on most small
    /// models.
    violation_delay: u64 = 300_000, "none; judge by minizinc.py";
    /// LNS joins after this many ticks.
    lns_delay: u64 = 3_000_000, "none; judge by minizinc.py";
    /// If the global constraints have more values than this, the violation search runs before they get their
    /// literals.
    min_values_for_head_start: u64 = 100_000, "none; judge by minizinc.py";
    /// The length of that head start, in ticks for each of those values.
    head_start_ticks_per_value: u64 = 10, "none; judge by minizinc.py";
    /// The longest head start, in ticks.
    max_head_start: u64 = 100_000_000, "none; judge by minizinc.py";
    /// The weight of LNS while it gains nothing. A complete search has 4.
    idle_lns_weight: f64 = 1.5, "none; judge by minizinc.py";
    /// The weight of the violation search while it gains nothing. A complete search has 4.
    idle_violation_weight: f64 = 0.25, "none; judge by minizinc.py";
    /// The weight of the eager worker while it gains nothing. A complete search has 4.
    idle_eager_weight: f64 = 0.4, "none; judge by minizinc.py";
    /// A member's turn is one part in this many of its thread's work so far.
    member_turn_share: u64 = 32, "none; judge by minizinc.py";
    /// The eager worker may have one clause for every this many ticks of its thread's work so far.
    ticks_per_eager_clause: u64 = 400, "none; judge by minizinc.py";
    /// The serial schedule is given up after this many conflicts.
    max_serial_schedule_conflicts: u64 = 200, "none; judge by minizinc.py";
    /// What compiling a clause or a variable costs, in ticks.
    ticks_per_compiled_clause: u64 = 30, "none; judge by minizinc.py";
    /// The weight of LP branching while it gains nothing, where plain linear search seems much nearer to a proof.
    min_lp_weight: f64 = 0.2, "none; judge by anytime.py";
    /// What it gains where it seems much nearer itself.
    max_lp_weight: f64 = 6.0, "none; judge by anytime.py";
    /// A proof is taken to be this many binary orders of magnitude larger for each level that its clauses span.
    bits_per_glue: f64 = 1.0, "none; judge by anytime.py";
    /// The difference between two such guesses at which the better one gets two thirds.
    proof_size_spread: f64 = 1.0, "none; judge by anytime.py";
    /// A turn of LP branching is this many times as long as others, because each begins at the root.
    lp_turn_factor: u64 = 2, "none; judge by anytime.py";
    /// The share of `max_lp_weight` that LP branching has until it has met enough conflicts for a guess.
    untried_lp_share: f64 = 0.05, "none; judge by anytime.py";
    /// A proof of this guessed size is taken to be as likely within reach as not.
    reachable_proof_size: f64 = 27.0, "13 instances of anytime.py";
    /// With each so many more bits, the odds for that are halved.
    reach_spread: f64 = 3.0, "none; judge by anytime.py";
    /// While they gain nothing and no proof is in sight, cores keep about this share of their greatest weight.
    idle_core_share: f64 = 0.2, "none; judge by anytime.py";
    /// The weight of a lazy search is multiplied by this if no proof is in sight.
    hopeless_factor: f64 = 0.7, "none; judge by anytime.py";
    /// And by this much more if one seems sure.
    hope_factor: f64 = 5.0, "11 instances of minizinc.py";

    // Preprocessing for the native SAT solver
    /// Whether it preprocesses at all.
    preprocesses_clauses: bool = true, "cnf.py";
    /// A variable with more clauses is neither eliminated nor used to look for subsumed clauses.
    max_elimination_occurrences: usize = 200, "none; judge by cnf.py";
    /// No elimination makes a longer clause.
    max_resolvent_length: usize = 50, "none; judge by cnf.py";
    /// An elimination adds no more than this many clauses over those that it removes.
    max_elimination_slack: usize = 8, "none; judge by cnf.py";
    /// The steps that any formula gets.
    min_elimination_steps: u64 = 2_000_000, "none; judge by cnf.py";
    /// The further steps for each literal of its clauses.
    elimination_steps_per_literal: u64 = 100, "none; judge by cnf.py";

    // Listing and counting
    /// Depth-first search may go this long without a solution, on top of what CDCL has lately needed for one.
    min_listing_ticks: u64 = 20_000, "none; judge by listing.py";
    /// That time is multiplied by a patience, which each solution of depth-first search raises by this factor.
    listing_patience_growth: f64 = 1.05, "none; judge by listing.py";
    /// The least patience.
    min_listing_patience: f64 = 0.05, "none; judge by listing.py";
    /// The greatest patience.
    max_listing_patience: f64 = 64.0, "none; judge by listing.py";

    // LNS
    /// The share of its record that an arm keeps each time that it is played.
    bandit_memory: f64 = 0.95, "none; judge by minizinc.py";
    /// One choice in this many goes to the arm that has had the least work, whatever it has gained.
    bandit_exploration: u32 = 5, "none; judge by minizinc.py";
    /// The most solutions that the pool of LNS keeps.
    lns_pool_size: usize = 6, "none; judge by minizinc.py";
    /// A variable with fewer values is not taken for a time, unless it starts a task.
    min_time_values: u64 = 8, "none; judge by minizinc.py";
    /// A kind of neighbourhood first frees this many variables, or a third of them if that is fewer.
    first_neighbourhood_size: f64 = 30.0, "none; judge by minizinc.py";
    /// The work of compiling a neighbourhood, for each of its variables, clauses and places of a variable.
    compile_ticks: u64 = 10, "none; judge by minizinc.py";
    /// The least work for searching one neighbourhood.
    lns_ticks: u64 = 150_000, "none; judge by minizinc.py";
    /// The work of restricting the model to a neighbourhood, for each place of a variable in it.
    restrict_ticks: u64 = 3, "none; judge by minizinc.py";
    /// After this many neighbourhoods without a better solution, LNS also moves sideways and uphill.
    lns_patience: u64 = 12, "none; judge by minizinc.py";
    /// After every this many neighbourhoods without a best solution, LNS goes back to its pool and works
    /// longer on each.
    lns_round: u64 = 200, "none; judge by minizinc.py";

    // The violation search
    /// The steps of the violation search that take as long as one of the engine's ticks.
    violation_steps_per_tick: u64 = 3, "none; judge by minizinc.py";
    /// The work of setting the violation search up, in its steps for each place of a variable in the model.
    violation_setup_steps: u64 = 20, "none; judge by minizinc.py";
    /// The first run of the violation search is this many times as long as setting it up.
    first_violation_run: u64 = 4, "none; judge by minizinc.py";
    /// Each run of the violation search is this many times as long as the one before.
    violation_run_growth: f64 = 1.3, "none; judge by minizinc.py";
    /// A move is extended by at most this many repairs.
    max_ejection_chain: usize = 4, "none; judge by minizinc.py";
    /// The repairs that are compared at each link of a chain.
    ejection_candidates: usize = 6, "none; judge by minizinc.py";
    /// The share of worsening moves that is accepted at the end of a run.
    final_acceptance: f64 = 0.0003, "none; judge by minizinc.py";
    /// How fast the temperature follows the share of moves that is to be accepted.
    temperature_gain: f64 = 0.05, "none; judge by minizinc.py";
    /// The moves between two changes of the weights.
    penalty_interval: u64 = 32, "none; judge by minizinc.py";
    /// The factor by which the weight of a violated constraint grows each time.
    penalty_growth: f64 = 1.05, "none; judge by minizinc.py";
    /// The repairs that are compared in one step.
    jump_candidates: usize = 16, "none; judge by minizinc.py";
    /// A variable that has moved stays for up to this many moves.
    jump_tabu_tenure: u64 = 4, "none; judge by minizinc.py";
    /// One step in this many makes its best move even if that is a worsening.
    jump_noise: u32 = 200, "none; judge by minizinc.py";
    /// A new arc is chosen among this many of the cheapest that leave a node.
    candidate_arcs: usize = 10, "none; judge by minizinc.py";
    /// Or-opt mostly moves segments of up to this many nodes.
    short_segment: usize = 3, "none; judge by minizinc.py";
    /// So many variables are looked at to find one that has a given value, and can give it up in a swap.
    swap_partner_tries: usize = 32, "none; judge by minizinc.py";

    // Latin squares and other exact covers
    /// In counting-based search, one Sinkhorn scaling yields one decision, and a further one for every so
    /// many unassigned literals.
    density_literals_per_decision: usize = 500, "none; judge by qwh.py";
    /// How often one Sinkhorn scaling normalises every group.
    sinkhorn_sweeps: usize = 2, "none; judge by qwh.py";
    /// Takes the place of `sinkhorn_sweeps` after a backtrack, when the weights are further from their fixed
    /// point.
    sinkhorn_sweeps_after_backtrack: usize = 6, "none; judge by qwh.py";
    /// The relative size of the random noise on the solution densities, which lets a restart lead somewhere
    /// new.
    density_noise: f32 = 0.05, "none; judge by qwh.py";
    /// In an exact cover, no variable has more values than this.
    max_cover_values: u64 = 1 << 10, "none; judge by qwh.py";
    /// In an exact cover, all variables together have no more values than this.
    max_cover_items: u64 = 1 << 25, "none; judge by qwh.py";
    /// The weight of choosing no member of a required group. It is above zero, so that beliefs exist even
    /// where no solution does.
    belief_required_vacancy: HotCold = HotCold(0.02, 0.008), "18 squares of order 33 to 56, as in qwh.py";
    /// In belief propagation, each item's prior odds are drawn from between one and one plus this.
    belief_prior_jitter: HotCold = HotCold(0.3, 0.06), "18 squares of order 33 to 56, as in qwh.py";
    /// The share of a member's own odds that is left out of the sum over its rivals. Plain belief propagation
    /// uses 1, and on covers with short cycles drifts to confident, wrong beliefs. A little less makes it
    /// converge.
    belief_cavity_share: HotCold = HotCold(0.87, 0.945), "18 squares of order 33 to 56, as in qwh.py";
    /// The most passes of belief propagation over the groups.
    max_belief_sweeps: HotCold = HotCold(20.0, 40.0), "18 squares of order 33 to 56, as in qwh.py";
    /// The most messages that belief propagation sends, so that local search on a huge cover starts promptly.
    max_belief_messages: usize = 20_000_000, "none; judge by qwh.py";
    /// The length of the first round of local search, in moves for each required group.
    first_round_moves_per_group: f32 = 20.0, "none; judge by qwh.py";
    /// The rounds of local search lengthen by this factor, so that a cover that needs slow cooling gets it in
    /// the end.
    walk_round_growth: f32 = 1.15, "none; judge by qwh.py";
    /// They stop lengthening at this many updates of the temperature.
    max_updates_per_walk_round: HotCold = HotCold(f32::MAX, 800.0), "18 squares of order 33 to 56, as in qwh.py";
    /// The temperature rises if a smaller share of moves is worsening, at the start of a round.
    first_min_worsening_share: HotCold = HotCold(0.05, 0.04), "18 squares of order 33 to 56, as in qwh.py";
    /// The same at its end.
    last_min_worsening_share: HotCold = HotCold(0.01, 0.013), "18 squares of order 33 to 56, as in qwh.py";
    /// The temperature rises if fewer items are missing from a cover, at the start of a round.
    first_min_missing_items: HotCold = HotCold(8.0, 4.7), "18 squares of order 33 to 56, as in qwh.py";
    /// The same at its end.
    last_min_missing_items: HotCold = HotCold(3.0, 2.0), "18 squares of order 33 to 56, as in qwh.py";
    /// The walk runs cold if the items of a solution would, on average, have at most this belief.
    max_cold_polarisation: f32 = 0.355, "26 squares of order 33 to 60, as in qwh.py";
    /// The number of moves between two updates of the temperature.
    moves_per_temperature_update: u32 = 256, "none; judge by qwh.py";
    /// How far one update changes the temperature, in nats.
    walk_temperature_step: HotCold = HotCold(0.1, 0.04), "18 squares of order 33 to 56, as in qwh.py";
    /// The lowest temperature of local search, at which it starts.
    min_walk_temperature: f32 = 1.0, "none; judge by qwh.py";
    /// The highest temperature of local search.
    max_walk_temperature: f32 = 14.0, "none; judge by qwh.py";
    /// How far the acceptance threshold drops for each sampled group, as a share of the temperature.
    threshold_drop_per_temperature: HotCold = HotCold(0.22, 0.14), "18 squares of order 33 to 56, as in qwh.py";
    /// The worth, in nats, of covering as many required groups as the average item does. A correction for the
    /// size of the groups is added to it.
    walk_coverage_worth: HotCold = HotCold(7.7, 7.5), "18 squares of order 33 to 56, as in qwh.py";
    /// The exponent of an item's belief in the probability of choosing it.
    walk_belief_exponent: HotCold = HotCold(0.8, 1.1), "18 squares of order 33 to 56, as in qwh.py";
    /// Smaller beliefs are raised to this, so that every item can still be chosen.
    min_belief: HotCold = HotCold(0.001, 0.006), "18 squares of order 33 to 56, as in qwh.py";

    // Flattening and presolve
    /// A sum with several uses is written out at each if it has at most this many terms. A longer one gets a
    /// variable.
    max_inlined_terms: usize = 4, "none; judge by minizinc.py";
    /// Membership of a set is tested value by value if its ranges average at most this many values, and
    /// otherwise by their bounds.
    max_values_per_listed_range: u64 = 2, "none; judge by minizinc.py";
    /// A power with a variable exponent becomes an element constraint on constants if it has at most this
    /// many pairs of base and exponent.
    max_listed_powers: i128 = 1 << 14, "none; judge by minizinc.py";
    /// A saturated power becomes an element constraint on constants if its base is at most this.
    max_listed_base: i64 = 256, "none; judge by minizinc.py";
    /// The values of a scaled term are listed exactly up to this many. Beyond that, presolve ignores the gaps
    /// between them.
    max_listed_term_values: u64 = 4096, "none; judge by minizinc.py";
    /// Bound tightening filters one constraint at most this often, because bounds can creep in tiny steps.
    max_tightening_visits: u8 = 12, "none; judge by minizinc.py";
    /// The smallest clique of disequalities that is replaced by AllDifferent.
    min_clique_size: usize = 4, "none; judge by minizinc.py";
    /// A variable with more values joins no clique of disequalities, because it would get no value literals.
    max_clique_values: u64 = 256, "none; judge by minizinc.py";
    /// The search for cliques of disequalities stops after this many tests of adjacency.
    max_clique_work: usize = 2_000_000, "none; judge by minizinc.py";

    // Automatic tabulation. The limits of `--tabulate paper` are fixed by the paper, and are not here.
    /// A constraint on more variables is not tabulated.
    max_tabulated_variables: usize = 10, "none; judge by essence.py";
    /// A nonlinear constraint is not tabulated if its variables have more values in all. Bounds serve such
    /// domains better than a literal for each value.
    max_tabulated_values: u64 = 8192, "none; judge by essence.py";
    /// A linear equation is not tabulated if its variables have more values in all.
    max_tabulated_linear_values: u64 = 1024, "none; judge by essence.py";
    /// The table of a nonlinear constraint may have this many tuples for each value of its variables, because
    /// it saves the auxiliary variables of flattening. That of a linear equation saves none, and may have
    /// one.
    tabulation_tuples_per_value: u64 = 8, "none; judge by essence.py";
    /// Generating a table may evaluate the constraint this often for each value of its variables.
    tabulation_evaluations_per_value: u64 = 256, "none; judge by essence.py";
    /// Tabulation stops after this many evaluator steps over the whole model, which take about a second.
    max_tabulation_work: u64 = 200_000_000, "none; judge by essence.py";
    /// Tabulation stops after this many evaluator steps have gone into tables that were abandoned.
    max_wasted_tabulation_work: u64 = 20_000_000, "none; judge by essence.py";
    /// Tabulation stops at this many tuples over the whole model. A shared table counts wherever it is
    /// posted, because it costs memory there.
    max_tabulated_tuples: usize = 8_000_000, "none; judge by essence.py";
    /// The table generator tries a range of at most this many values one by one, and bisects a wider one.
    max_enumerated_range: i64 = 4, "none; judge by essence.py";
    /// The table generator forecasts a table's size and work only once one part in this many of a limit is
    /// used.
    tabulation_sample_share: f64 = 8.0, "none; judge by essence.py";
    /// A table is abandoned if its forecast is this many times a limit. The margin is wide because the first
    /// branches need not be typical.
    tabulation_forecast_margin: f64 = 4.0, "none; judge by essence.py";
    /// The most rounds of absorbing unary constraints into domains. Fixing a variable can make further
    /// constraints unary, and a longer chain is left to the solver.
    max_unary_rounds: usize = 4, "none; judge by essence.py";
    /// The most evaluator steps for finding the values that satisfy one unary constraint.
    max_unary_work: u64 = 1 << 17, "none; judge by essence.py";
    /// An expression of one variable is replaced by a list of its values only if the variable's range is at
    /// most this wide.
    max_lookup_width: u64 = 1024, "none; judge by essence.py";

    // Cube and conquer
    /// The cubes that a split aims at for each part: enough for the errors in their estimated work to even
    /// out.
    cubes_per_part: usize = 64, "none; judge by cubes.py";
    /// Splitting goes on to this many cubes for each part, even once the lookahead has used up its ticks.
    min_cubes_per_part: usize = 4, "none; judge by cubes.py";
    /// The most cubes that a split aims at.
    max_cubes: usize = 1 << 18, "none; judge by cubes.py";
    /// The most leaves for each cube that a split aims at. Leaves that the lookahead has settled count too.
    max_leaves_per_cube: usize = 4, "none; judge by cubes.py";
    /// The ticks, for each cube, of the short search that ranks the variables before a split.
    first_search_ticks_per_cube: u64 = 3000, "none; judge by cubes.py";
    /// How often the VSIDS activities are sampled during the search before a split.
    activity_samples: u64 = 128, "none; judge by cubes.py";
    /// The ticks that the lookahead may spend for each cube.
    lookahead_ticks_per_cube: u64 = 100_000, "none; judge by cubes.py";
    /// The literals that the lookahead probes at any node.
    min_lookahead_trials: f64 = 20.0, "none; judge by cubes.py";
    /// The further literals that the lookahead probes at a node, for each cube that is expected below it.
    lookahead_trials_per_cube: f64 = 2.0, "none; judge by cubes.py";
    /// Each time the lookahead has spent this many ticks, it counts one more probe, so that slow probes are
    /// fewer.
    ticks_per_lookahead_trial: u64 = 2000, "none; judge by cubes.py";
    /// While the lookahead keeps finding failed literals, it may probe this many times as much at a node.
    failed_literal_patience: u64 = 4, "none; judge by cubes.py";
    /// The probes at one node may take one part in this many of the ticks that the lookahead has left.
    lookahead_node_share: u64 = 16, "none; judge by cubes.py";
    /// The lookahead tries small domains first, and counts all from this size up as equally large.
    large_lookahead_domain: u64 = 16, "none; judge by cubes.py";
    /// Only this many variables, the most active, are candidates for splitting, because every probe measures
    /// them all.
    max_split_variables: usize = 1000, "none; judge by cubes.py";
    /// A variable with more values is split into halves, and not into single values.
    max_split_values: usize = 128, "none; judge by cubes.py";
    /// The lookahead's weight for a variable that was in no conflict. An average activity adds about 1.
    min_split_importance: f64 = 2.0, "none; judge by cubes.py";
    /// The ticks that a cube is searched for before the first look at the other parts' incumbent. The turns
    /// grow, because a pause resets a SAT solver's schedules.
    first_cube_turn: u64 = 200_000, "none; judge by cubes.py";
    /// The most ticks that a cube is searched for between two looks at the other parts' incumbent.
    max_cube_turn: u64 = 100_000_000, "none; judge by cubes.py";

    // Certificates
    /// Without this, `--certificate` runs the same search but states, derives and writes nothing.
    logs_certificates: bool = true, "certificates.py";
    /// The rows and cuts that the LP then does without, as the comments of a logged run's proof number them.
    underived_lp_rows: Ordinals = Ordinals(&[]), "certificates.py";

    // Explaining unsatisfiability
    /// While an unsatisfiable subset shrinks, its incremental solver is rebuilt once it holds this many times
    /// the groups of constraints that are left.
    oracle_rebuild_ratio: usize = 4, "none; judge by the time of --explain";

    // The choice of encodings. The defaults stand in `encodings/src/encoder/thresholds.rs`.
    /// An integer with more values gets the binary encoding, and not the direct or the order encoding.
    max_unary_values: u64 = ENCODINGS.max_unary_values, "none; judge by minizinc.py";
    /// Asking for one value literal of an integer makes them all if it has at most this many values.
    max_direct_values: u64 = ENCODINGS.max_direct_values, "none; judge by minizinc.py";
    /// The values of a scaled view are listed exactly up to this many. Beyond that, entailment checks ignore
    /// the gaps between them.
    max_listed_view_values: u64 = ENCODINGS.max_listed_view_values, "none; judge by minizinc.py";
    /// At-most-one takes the pairwise encoding up to this many literals, and the product encoding beyond.
    max_pairwise_literals: usize = ENCODINGS.max_pairwise_literals, "compare on qwh, as in docs/encodings.md";
    /// The fewest literals for which at-most-one is handed whole to a solver that has it built in. With
    /// fewer, binary clauses are faster.
    min_native_at_most_one: usize = ENCODINGS.min_native_at_most_one, "none; judge by minizinc.py";
    /// A linear constraint takes the totalizer, and not adders, if that needs at most this many clauses plus
    /// an allowance for each term.
    max_totalizer_clauses: u64 = ENCODINGS.max_totalizer_clauses, "models/thresholds/";
    /// What each term of a linear constraint adds to `max_totalizer_clauses`.
    totalizer_clauses_per_term: u64 = ENCODINGS.totalizer_clauses_per_term, "none; judge by minizinc.py";
    /// The index or the result of an element constraint gets all its value literals if it has at most this
    /// many values for each entry.
    element_values_per_entry: u64 = ENCODINGS.element_values_per_entry, "none; judge by minizinc.py";
    /// A product gets a clause for each pair of values of its factors if there are at most this many pairs.
    max_product_pairs: u64 = ENCODINGS.max_product_pairs, "none; judge by minizinc.py";
    /// A product with too many pairs gets a linear equation for each value of its smaller factor, up to this
    /// many values. Beyond that it takes long multiplication.
    max_product_equations: u64 = ENCODINGS.max_product_equations, "none; judge by minizinc.py";
    /// The most steps for turning a table's forbidden tuples into allowed ones.
    max_complement_steps: u64 = ENCODINGS.max_complement_steps, "none; judge by minizinc.py";
    /// Circuit compares the positions of its nodes in binary if unary would take more clauses than this.
    max_unary_circuit_clauses: u64 = ENCODINGS.max_unary_circuit_clauses, "none; judge by minizinc.py";
    /// The interval encodings keep every value apart if there are at most this many values. Otherwise they
    /// group them in buckets.
    max_exact_buckets: u64 = ENCODINGS.max_exact_buckets, "none; judge by minizinc.py";
    /// The interval encodings also keep every value apart if there are at most this many for each variable.
    max_exact_buckets_per_variable: u64 = ENCODINGS.max_exact_buckets_per_variable, "none; judge by minizinc.py";
    /// AllDifferent and global cardinality get Hall-interval counters only if the whole formula then has at
    /// most this many clauses.
    max_clauses_with_hall_counters: u64 = ENCODINGS.max_clauses_with_hall_counters, "models/thresholds/";
    /// The fewest variables for which Hall-interval counters are added. A smaller pigeonhole problem is
    /// refuted quickly anyway.
    min_hall_variables: usize = ENCODINGS.min_hall_variables, "models/thresholds/";
    /// Global cardinality gets Hall-interval counters only if the counts' upper bounds add up to at most this
    /// many for each variable. With looser counts, no interval is likely to fill up.
    max_hall_capacity_per_variable: usize = ENCODINGS.max_hall_capacity_per_variable, "models/thresholds/";
    /// The most clauses for the ladder encoding of one AtMostNValue. It is small, because clause learning
    /// soon makes up for what the simple decomposition misses.
    max_at_most_ladder_clauses: u64 = ENCODINGS.max_at_most_ladder_clauses, "models/thresholds/";
    /// AtLeastNValue takes the ladder encoding if the whole formula then has at most this many clauses. It is
    /// large, because without the ladder the constraint hides pigeonhole problems.
    max_clauses_with_at_least_ladder: u64 = ENCODINGS.max_clauses_with_at_least_ladder, "models/thresholds/";

    // Presolve
    /// Between two variables, no more precedences than this are paired up.
    max_precedences_per_pair: usize = 4, "none; judge by the everyday suite";
    /// Equalities get transitivity clauses only on domains of this many values. Fewer are cheap to try.
    min_transitivity_values: u64 = 257, "none; judge by the everyday suite";
    /// The pairs of equalities that are looked at for transitivity.
    max_transitivity_work: usize = 100_000, "none; judge by the everyday suite";
    /// The entries of constraints that all probes together may visit.
    max_probing_work: usize = 200_000, "none; judge by the everyday suite";
    /// The same limit for one probe.
    max_probe_work: usize = 4000, "none; judge by the everyday suite";
    /// Symmetry detection takes a variable with more values than this for a quantity.
    max_interchangeable_values: u64 = 256, "none; judge by the everyday suite";
    /// Colour refinement looks no farther from a node than this.
    max_refinement_rounds: usize = 12, "none; judge by the everyday suite";
    /// A model whose constraints have more entries than this is not searched for symmetry.
    max_symmetry_entries: usize = 300_000, "none; judge by the everyday suite";
    /// The sets of atoms that are tested for being interchangeable.
    max_symmetry_trials: usize = 4, "none; judge by the everyday suite";
    /// Symmetry breaking orders only so many choices, as the clauses grow with the square of their number.
    max_ordered_choices: usize = 64, "none; judge by the everyday suite";
    /// The entries of constraints that the rules may visit, each rule counted as one pass. Zero switches
    /// presolve off.
    max_presolve_work: usize = 20_000_000, "none; judge by the everyday suite";
    /// The reductions are repeated no more often than this.
    max_presolve_rounds: usize = 12, "none; judge by the everyday suite";
    /// A tour with more nodes than this is not looked for.
    max_recognized_tour: usize = 400, "none; judge by the everyday suite";
    /// The entries of Elements that are read as arcs of a tour.
    max_element_arcs: usize = 400_000, "none; judge by the everyday suite";
    /// No more rows than this are added for implied bounds.
    max_implied_bounds: usize = 30_000, "none; judge by the everyday suite";
    /// Dual fixing takes no bound past this. It probably stands for infinity, and would make a puzzling
    /// solution.
    max_dual_fixed_magnitude: i64 = 1 << 24, "none; judge by the everyday suite";
    /// With more binary exclusions than this, no at-most-one cliques are looked for.
    max_exclusions: usize = 100_000, "none; judge by the everyday suite";
}
