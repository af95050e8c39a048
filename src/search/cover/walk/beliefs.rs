//! Belief propagation: for each item, an estimate of the share of solutions that choose it.
//!
//! An item's odds are the product of one message from each of its groups. A group tells a member
//! `1 / (vacancy + Σ rivals' odds)`, where a rival's odds leave out this group's own message and `vacancy`
//! is the weight of choosing nobody. A sweep is linear in the size of the cover.

use fastrand::Rng;

use crate::search::cover::incidence::Incidence;
use crate::support::tunables::{Regime, tunables};

/// Odds are kept between this and its reciprocal, so that their products and sums stay finite and above
/// zero.
const MAX_BELIEF_ODDS: f32 = 1e12;

/// For each item, the estimated probability that a solution chooses it.
pub(super) fn beliefs(incidence: &Incidence, regime: Regime, rng: &mut Rng) -> Vec<f32> {
    let mut odds: Vec<f32> =
        (0..incidence.items()).map(|_| 1.0 + tunables().belief_prior_jitter.of(regime) * rng.f32()).collect();
    // Items in more groups than a Latin square's three make more short cycles, and need a larger discount.
    let cycles = ((incidence.mean_coverage() - 1.0) / 2.0).clamp(1.0, 2.0);
    let cavity_share = 1.0 - cycles * (1.0 - tunables().belief_cavity_share.of(regime));
    let mut messages = vec![1.0; incidence.memberships()];
    for _ in 0..sweeps(incidence, regime) {
        let mut rest = messages.as_mut_slice();
        for group in 0..incidence.groups() as u32 {
            let members = incidence.members(group);
            let vacancy = if incidence.is_required(group) {
                tunables().belief_required_vacancy.of(regime)
            } else {
                1.0
            };
            let (own, later) = rest.split_at_mut(members.len());
            update_group(members, vacancy, cavity_share, own, &mut odds);
            rest = later;
        }
    }
    odds.into_iter().map(|odds| odds / (1.0 + odds)).collect()
}

/// How many times `beliefs` passes over the cover.
pub(super) fn sweeps(incidence: &Incidence, regime: Regime) -> usize {
    let affordable = tunables().max_belief_messages / incidence.memberships().max(1);
    affordable.min(tunables().max_belief_sweeps.of(regime) as usize)
}

/// The mean belief of the items of a solution, if the beliefs are right.
pub(super) fn polarisation(beliefs: &[f32]) -> f32 {
    beliefs.iter().map(|belief| belief * belief).sum::<f32>() / beliefs.iter().sum::<f32>()
}

/// Renews a group's messages to its members, and their odds with them.
fn update_group(members: &[u32], vacancy: f32, cavity_share: f32, messages: &mut [f32], odds: &mut [f32]) {
    let total: f32 = members.iter().zip(&*messages).map(|(&item, sent)| odds[item as usize] / sent).sum();
    for (&item, message) in members.iter().zip(messages) {
        let odds = &mut odds[item as usize];
        let elsewhere = *odds / *message;
        let rivals = total - cavity_share * elsewhere;
        // The geometric mean with the old message damps oscillation.
        *message = (*message / (vacancy + rivals)).sqrt().max(1.0 / MAX_BELIEF_ODDS);
        *odds = (elsewhere * *message).clamp(1.0 / MAX_BELIEF_ODDS, MAX_BELIEF_ODDS);
    }
}
