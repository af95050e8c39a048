//! CaDiCaL's proof tracer, of whose many callbacks DRAT needs two.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};

use pindakaas_cadical::CTracer;

use super::drat::Drat;

/// The callbacks hold the address of `proof`, so it must outlive the solver that they are given to.
pub(super) fn tracer(proof: &RefCell<Drat>) -> CTracer {
    CTracer {
        data: std::ptr::from_ref(proof).cast_mut().cast(),
        add_derived_clause: derived,
        delete_clause: deleted,
        add_original_clause: ignore_5,
        weaken_minus: ignore_3,
        strengthen: ignore_1,
        report_status: ignore_2,
        finalize_clause: ignore_3,
        begin_proof: ignore_1,
        solve_query: ignore_0,
        add_assumption: ignore_1,
        add_constraint: ignore_2,
        reset_assumptions: ignore_0,
        add_assumption_clause: ignore_5,
        conclude_unsat: ignore_3,
        conclude_sat: ignore_2,
        conclude_unknown: ignore_2,
        demote_clause: ignore_3,
    }
}

/// # Safety
/// `proof` is the address that `tracer` was given, and `lits` points to `length` literals, if there are any.
unsafe fn record(
    proof: *mut c_void,
    lits: *const c_int,
    length: usize,
    step: impl FnOnce(&mut Drat, &[i32]),
) {
    // SAFETY: as the caller promises. An empty clause may come as a null pointer, which no slice may have.
    let (proof, clause) = unsafe {
        (
            &*proof.cast::<RefCell<Drat>>(),
            if length == 0 { &[] } else { std::slice::from_raw_parts(lits, length) },
        )
    };
    step(&mut proof.borrow_mut(), clause);
}

unsafe extern "C" fn derived(
    proof: *mut c_void,
    _id: i64,
    _is_redundant: bool,
    pivot: c_int,
    lits: *const c_int,
    length: usize,
    _antecedents: *const i64,
    _antecedent_count: usize,
) {
    // SAFETY: CaDiCaL passes the tracer's data, and a vector's contents.
    unsafe { record(proof, lits, length, |proof, clause| proof.add(clause, pivot)) }
}

unsafe extern "C" fn deleted(
    proof: *mut c_void,
    _id: i64,
    _is_redundant: bool,
    lits: *const c_int,
    length: usize,
) {
    // SAFETY: as in `derived`.
    unsafe { record(proof, lits, length, Drat::delete) }
}

extern "C" fn ignore_0(_: *mut c_void) {}
extern "C" fn ignore_1<A>(_: *mut c_void, _: A) {}
extern "C" fn ignore_2<A, B>(_: *mut c_void, _: A, _: B) {}
extern "C" fn ignore_3<A, B, C>(_: *mut c_void, _: A, _: B, _: C) {}
extern "C" fn ignore_5<A, B, C, D, E>(_: *mut c_void, _: A, _: B, _: C, _: D, _: E) {}
