//! The statements of maximum, element and product.

use std::collections::BTreeMap;

use certificate::{Literal, Proof, Sum, Term, at_most};

/// A product has a case for each value of a factor that has no more than this many.
const MAX_PRODUCT_CASES: i128 = 8;

/// No x exceeds the result, and one of them reaches it.
pub(super) fn maximum(proof: &mut Proof, xs: &[Term], result: Term) {
    xs.iter().for_each(|&x| proof.require(&[], at_most(x, result)));
    let reaches: Vec<Literal> = xs.iter().map(|&x| proof.holds(at_most(result, x))).collect();
    proof.require_one_of(reaches);
}

/// `0 ≤ x < count`
pub(super) fn within(proof: &mut Proof, x: Term, count: usize) {
    for bound in [proof.at_least(x, 0), proof.at_most(x, count as i64 - 1)] {
        proof.require_one_of([bound]);
    }
}

/// The index is in range, and the result is the entry that it points at. For constant entries that is said value by value.
pub(super) fn element(proof: &mut Proof, array: &[Term], index: Term, result: Term) {
    within(proof, index, array.len());
    let choices = proof.values_within(index, 0, array.len() as i128 - 1);
    if choices.iter().any(|choice| proof.size(array[choice.0 as usize]) > 1) {
        for (place, is_chosen) in choices {
            proof.require_zero(&[is_chosen], Sum::from(result) - array[place as usize]);
        }
        return;
    }
    let mut by_value = BTreeMap::<i128, Vec<Literal>>::new();
    for (place, is_chosen) in choices {
        by_value.entry(proof.declared_min(array[place as usize])).or_default().push(is_chosen);
    }
    let values: Vec<Literal> = by_value.keys().map(|&value| proof.equals(result, value)).collect();
    for (places, &has_value) in by_value.into_values().zip(&values) {
        places.iter().for_each(|&is_chosen| proof.require_one_of([!is_chosen, has_value]));
        proof.require_one_of(places.into_iter().chain([!has_value]));
    }
    proof.require_one_of(values);
}

/// An integer that is `x` if the literal is true, and otherwise 0. `x` is not negative.
pub(super) fn guarded(proof: &mut Proof, guard: Literal, x: Term) -> Term {
    let max = proof.declared_max(x).max(0);
    if proof.size(x) == 1 || guard == Literal::FALSE {
        return Term::from(guard).affine(max, 0);
    }
    let product = proof.new_auxiliary([0..=max as i64]);
    proof.require(&[], at_most(product, x));
    proof.require(&[guard], at_most(x, product));
    proof.require(&[!guard], at_most(product, 0));
    proof.note_guarded(guard, x, product);
    product
}

/// The literal for `x ≥ 0`, and `|x|`.
fn sign_and_magnitude(proof: &mut Proof, x: Term) -> (Literal, Term) {
    let (is_natural, max) = (proof.at_least(x, 0), proof.declared_max(x).max(-proof.declared_min(x)));
    let magnitude = proof.new_auxiliary([0..=max.max(2) as i64]);
    proof.require_zero(&[is_natural], Sum::from(magnitude) - x);
    proof.require_zero(&[!is_natural], Sum::from(magnitude) + x);
    (is_natural, magnitude)
}

/// By cases on a small factor, or else by long multiplication of the magnitudes.
pub(super) fn product(proof: &mut Proof, x: Term, y: Term, result: Term) {
    let (x, y) = if proof.size(x) <= proof.size(y) { (x, y) } else { (y, x) };
    if proof.size(x) <= MAX_PRODUCT_CASES {
        for (value, has_value) in proof.values(x) {
            proof.require_zero(&[has_value], Sum::from(result) - y.affine(value, 0));
        }
        return proof.prefer_splits([x]);
    }
    let [(x_sign, x), (y_sign, y)] = [x, y].map(|factor| sign_and_magnitude(proof, factor));
    let bits = proof.bits(x).expect("a magnitude has three values or more");
    let magnitude =
        Sum::of((0..).zip(&bits).map(|(place, &bit)| guarded(proof, bit, y).affine(1i128 << place, 0)));
    for (one, other) in [(true, true), (true, false), (false, true), (false, false)] {
        let signed = magnitude.clone() * if one == other { 1 } else { -1 };
        proof.require_zero(&[x_sign.signed(one), y_sign.signed(other)], signed - result);
    }
    proof.prefer_splits([x_sign, y_sign].into_iter().chain(bits.into_iter().rev()).map(Term::from));
}
