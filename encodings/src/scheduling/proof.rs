//! The derivations of Cumulative. The statement bounds the load at each time, or on a long horizon at the start of each
//! task. A sum of an encoding is compared with that load term by term.

use certificate::{Fault, Literal, Proof, Row, Sum, Term, at_most};

/// A start, a duration and a demand.
pub(super) type StatedTask = [Term; 3];

/// What the statement has for a task's share of the load at a time. It is a fault if it has nothing.
pub(super) fn stated_share(proof: &mut Proof, [start, duration, demand]: StatedTask, time: Term) -> Term {
    let bounds = [proof.holds(at_most(start, time)), proof.holds(Sum::of([start, duration]) - time - 1)];
    let runs = proof.and(bounds);
    if proof.size(demand) == 1 || runs == Literal::FALSE {
        return Term::from(runs).affine(proof.declared_max(demand), 0);
    }
    proof.guarded(runs, demand).unwrap_or_else(|| {
        proof.fail(Fault::Undefined);
        Term::default()
    })
}

/// The row which says that under the conditions the encoding's shares fit. Each comes with the statement's.
fn fit(proof: &mut Proof, conditions: &[Literal], shares: &[(Term, Term)], capacity: Term) -> Row {
    let stated = at_most(Sum::of(shares.iter().map(|share| share.1)), capacity);
    let mut rows = vec![proof.claim(conditions, stated)];
    let differing = shares.iter().filter(|(own, stated)| own != stated);
    rows.extend(differing.map(|&(own, stated)| proof.claim(conditions, at_most(own, stated))));
    let sum = proof.add_up(rows);
    proof.focused(|proof| {
        proof.confine();
        proof.focus_on(sum);
        proof.claim(conditions, at_most(Sum::of(shares.iter().map(|share| share.0)), capacity))
    })
}

/// Focuses on the row which says that the shares of the tasks at `time` fit, if the condition holds. The time is a constant,
/// or the start of the first task.
pub(super) fn focus_on_load(
    proof: &mut Proof,
    condition: Literal,
    time: Term,
    shares: &[(StatedTask, Term)],
    capacity: Term,
) {
    let pair = |proof: &mut Proof, shares: &[(StatedTask, Term)], time: Term| -> Vec<(Term, Term)> {
        shares.iter().map(|&(task, own)| (own, stated_share(proof, task, time))).collect()
    };
    if !proof.has_labels() {
        let (first, others) = shares.split_first().expect("a task starts then");
        let pairs = [vec![(first.1, first.1)], pair(proof, others, time)].concat();
        let row = fit(proof, &[condition], &pairs, capacity);
        return proof.focus_on(row);
    }
    let (first, end) = (proof.declared_min(time), proof.declared_max(time) + 1);
    let cases = proof.values_within(time, first, end).into_iter().map(|(value, is_now)| {
        proof.focused(|proof| {
            proof.focus_on_labels(value as i64..=value as i64);
            let pairs = pair(proof, shares, Term::constant(value));
            fit(proof, &[condition, is_now], &pairs, capacity)
        })
    });
    let cases: Vec<Row> = cases.collect();
    let row = proof.focused(|proof| {
        proof.confine();
        cases.into_iter().for_each(|row| proof.focus_on(row));
        proof.split_on([time]);
        proof.claim(&[condition], at_most(Sum::of(shares.iter().map(|share| share.1)), capacity))
    });
    proof.focus_on(row);
}
