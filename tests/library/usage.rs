//! The library, as a user's program sees it.

use std::ops::ControlFlow;

use hallset::*;

const MODES: [Mode; 3] = [Mode::Auto, Mode::Eager, Mode::Lazy];

#[test]
fn wide_domains_are_optimised_in_every_mode() {
    let mut model = Model::new();
    let (x, y) =
        (model.int_var(-4_000_000_000_000..=4_000_000_000_000), model.int_var(0..=1_000_000_000_000));
    model.post((x + 3 * y).at_most(1_000_000_000_001));
    model.post(y.at_least(7) & x.differs_from(999_999_999_980));
    model.maximize(x);
    for mode in MODES {
        let outcome = model.solve(&Options::default().mode(mode)).unwrap();
        assert_eq!(
            (outcome.status(), outcome.objective()),
            (Status::Optimal, Some(999_999_999_979)),
            "{mode:?}"
        );
    }
}

#[test]
fn what_is_wrong_with_a_model_is_an_error() {
    let solve = |build: fn(&mut Model)| {
        let mut model = Model::new();
        build(&mut model);
        model.solve(&Options::default()).unwrap_err()
    };
    assert_eq!(solve(|model| model.minimize(IntExpr::from(i64::MAX) + i64::MAX)), Error::Overflow);
    assert!(matches!(solve(|model| model.post(Model::new().bool_var())), Error::InvalidModel(_)));
    assert!(matches!(solve(|model| model.post(table([1, 2], [[1]]))), Error::InvalidModel(_)));
}

#[test]
fn a_handle_stops_a_listing_from_outside() {
    let (mut model, handle) = (Model::new(), StopHandle::new());
    model.int_vars(40, 0..=9);
    let outcome = model.enumerate(&Options::default().stop_handle(handle.clone()), |_| {
        handle.stop();
        ControlFlow::Continue(())
    });
    assert!(outcome.is_ok_and(|outcome| !outcome.is_complete() && outcome.solution_count() == 1));
}

#[derive(Clone)]
struct Liar(IntVar);

impl Propagator for Liar {
    fn variables(&self) -> Vec<IntVar> {
        vec![self.0]
    }

    fn propagate(&mut self, domains: &mut Domains) -> Result<(), Conflict> {
        domains.fail(&[Bound::at_least(self.0, 100)])
    }
}

#[test]
fn a_false_reason_is_an_error_and_no_answer() {
    let mut model = Model::new();
    let x = model.int_var(0..=3);
    model.post_propagator(Liar(x));
    assert!(matches!(model.solve(&Options::default()), Err(Error::InvalidModel(_))));
    assert!(matches!(model.solve(&Options::default().mode(Mode::Eager)), Err(Error::InvalidOptions(_))));
}

/// Quimper and Walsh, section 3.
#[test]
fn four_sets_use_up_the_subsets_of_two_elements() {
    let mut model = Model::new();
    let sets: Vec<SetVar> =
        [[1, 2], [1, 2], [1, 2], [1, 2], [2, 3], [2, 3]].map(|allowed| model.set_var([], allowed)).into();
    model.post(all_different_sets(&sets));
    assert_eq!(model.count(&Options::default()).unwrap().solution_count(), 24 * 2);
    model.post(!sets[4].contains(3) | !sets[5].contains(3));
    let outcome = model.solve(&Options::default().mode(Mode::Lazy)).unwrap();
    assert_eq!((outcome.status(), outcome.statistics().decisions), (Status::Unsatisfiable, 0));
}

#[test]
fn sixty_sets_of_forty_elements_are_never_listed() {
    let mut model = Model::new();
    let sets: Vec<SetVar> = (0..60).map(|_| model.set_var([], 0..40)).collect();
    model.post(all_different_sets(&sets));
    sets.iter().for_each(|set| model.post(set.cardinality().equals(20)));
    let outcome = model.solve(&Options::default().mode(Mode::Lazy)).unwrap();
    assert_eq!(sets[59].elements(outcome.solution().unwrap()).len(), 20);
}

#[test]
fn set_relations_hold_as_often_as_they_should() {
    let count = |relation: fn(&[SetVar]) -> BoolExpr| {
        let mut model = Model::new();
        let sets: Vec<SetVar> = (0..3).map(|_| model.set_var([], [1, 2, 3])).collect();
        model.post(relation(&sets));
        model.count(&Options::default()).unwrap().solution_count()
    };
    assert_eq!(count(|sets| sets[0].is_subset_of(&sets[1])), 27 * 8);
    assert_eq!(count(|sets| sets[0].is_disjoint_from(&sets[1]) & sets[2].equals(&sets[0])), 27);
    assert_eq!(count(|sets| sets[0].lex_less(&sets[1]) & sets[1].lex_at_most(&sets[2])), 84);
    assert_eq!(count(|sets| sets[0].is_union_of(&sets[1], &sets[2]) & sets[0].cardinality().equals(3)), 27);
    assert_eq!(count(|sets| sets[0].is_intersection_of(&sets[1], &sets[2]) & sets[0].contains(2)), 16);
    assert_eq!(
        count(|sets| sets[0].is_difference_of(&sets[1], &sets[2]) & sets[0].cardinality().equals(3)),
        1
    );
}

#[test]
fn hints_are_tried_first_and_bind_nothing() {
    let mut model = Model::new();
    let x = model.int_vars(3, 0..=1000);
    model.post(sum(&x).equals(700));
    [(x[0], 123), (x[1], 456), (x[2], 999)].into_iter().for_each(|(var, value)| model.hint(var, value));
    let outcome = model.solve(&Options::default().mode(Mode::Lazy)).unwrap();
    assert_eq!(
        x.iter().map(|&var| outcome.solution().unwrap().value(var)).collect::<Vec<_>>(),
        [123, 456, 121]
    );
}

/// On a small stack, as a caller's thread may have.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_chain_built_by_a_loop_may_be_of_any_length() {
    on_a_small_stack(|| {
        let mut model = Model::new();
        let xs = model.int_vars(10, 0..=1);
        let terms = |count| xs.iter().copied().cycle().take(count);
        let zero = || IntExpr::from(0);
        model.post(terms(100_000).fold(zero(), |sum, x| sum + x).equals(30_000));
        model.post(terms(20_000).fold(zero(), |sum, x| x + sum).equals(6_000));
        model.post(terms(20_000).fold(zero(), |sum, x| sum.clone() + x).equals(6_000));
        // The signs alternate.
        model.post(terms(20_000).fold(zero(), |sum, x| x - sum).equals(-6_000));
        let is_low = xs[5..].iter().cycle().take(100_000).map(|x| x.equals(0));
        model.post(is_low.fold(BoolExpr::from(true), |all, part| all & part));
        model.post(terms(20_000).fold(BoolExpr::from(false), |any, x| x.equals(0).implies(any)));
        let outcome = model.solve(&Options::default()).unwrap();
        let values: Vec<i64> = xs.iter().map(|&x| outcome.solution().unwrap().value(x)).collect();
        assert_eq!(values, [1, 0, 1, 0, 1, 0, 0, 0, 0, 0]);
    });
}

#[test]
fn a_deep_expression_is_solved_or_refused_but_never_overflows_the_stack() {
    on_a_small_stack(|| {
        let nested = |levels| {
            let mut model = Model::new();
            let x = model.int_var(0..=5);
            let deep = (0..levels).fold(x + 0, |inner, _| max([inner, 1.into()]).abs());
            model.post(deep.equals(1).iff(x.equals(1)));
            assert!(format!("{model:?}").ends_with("objective: None, .. }"));
            model
        };
        for mode in [Mode::Eager, Mode::Lazy] {
            let outcome = nested(4_900).count(&Options::default().mode(mode)).unwrap();
            assert_eq!(outcome.solution_count().to_string(), "5");
        }
        let mut doubled = Model::new();
        let x = doubled.int_var(0..=1);
        doubled.post((0..100).fold(x + 0, |part, _| min([part.clone(), part])).equals(1));
        for model in [nested(100_000), doubled] {
            let error = model.solve(&Options::default()).unwrap_err();
            assert!(error.to_string().contains("past the limit of 10000 levels"), "{error}");
        }
    });
}
