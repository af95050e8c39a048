//! Running out of memory is a `MemoryError`, where Rust would abort the interpreter.
//!
//! An allocation cannot fail with an exception. So a solver's thread that gets no memory sleeps for good, and the
//! Python thread that waits for it raises the error. A Python thread is served from a reserve, and raises the error as
//! soon as it can.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::{AcqRel, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64};
use std::time::Duration;

use pyo3::exceptions::PyMemoryError;
use pyo3::{PyErr, PyResult};

/// It is never touched, so it takes only address space.
const RESERVE_LAYOUT: Layout = Layout::new::<[u8; 32 << 20]>();
/// Less than this is not worth asking the system about.
const MIN_CHECKED_BYTES: u64 = 1 << 20;

static RESERVE: AtomicPtr<u8> = AtomicPtr::new(std::ptr::null_mut());
static LOST_THREADS: AtomicU64 = AtomicU64::new(0);
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

macro_rules! allocate {
    ($method:ident($($argument:ident),*)) => {{
        // SAFETY: the caller's contract is the same, and a call that fails changes nothing.
        let attempt = || unsafe { System.$method($($argument),*) };
        let block = attempt();
        // SAFETY: the same holds for the command's allocator, which also passes the call on.
        if block.is_null() { recover(&attempt, &|| unsafe { hallset::cli::Allocator.$method($($argument),*) }) } else { block }
    }};
}

// SAFETY: every call is passed on unchanged to the system's allocator, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate!(alloc(layout))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        allocate!(alloc_zeroed(layout))
    }

    #[inline]
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        allocate!(realloc(old, layout, size))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cold]
fn recover(attempt: &dyn Fn() -> *mut u8, as_command: &dyn Fn() -> *mut u8) -> *mut u8 {
    if IS_COMMAND.load(Relaxed) {
        return as_command();
    }
    let reserve = RESERVE.swap(std::ptr::null_mut(), AcqRel);
    if !reserve.is_null() {
        // SAFETY: `check` has allocated it with this layout, and the swap has made it ours alone.
        unsafe { System.dealloc(reserve, RESERVE_LAYOUT) };
    }
    // SAFETY: this only reads a thread-local value, and needs no lock.
    if unsafe { pyo3::ffi::PyGILState_GetThisThreadState() }.is_null() {
        LOST_THREADS.fetch_add(1, Relaxed);
        loop {
            std::thread::sleep(Duration::from_secs(u32::MAX.into()));
        }
    }
    attempt()
}

/// From now on, running out of memory ends the process as it ends the native commands.
pub fn act_as_command() {
    IS_COMMAND.store(true, Relaxed);
}

/// How many threads have run out of memory so far.
pub fn lost_threads() -> u64 {
    LOST_THREADS.load(Relaxed)
}

pub fn exhausted() -> PyErr {
    PyMemoryError::new_err("out of memory: the problem is too large for what this process may use")
}

/// Fails if the reserve has been spent and cannot be had again.
#[inline]
pub fn check() -> PyResult<()> {
    if RESERVE.load(Relaxed).is_null() {
        // SAFETY: the layout is not empty.
        let reserve = unsafe { System.alloc(RESERVE_LAYOUT) };
        if reserve.is_null() {
            return Err(exhausted());
        }
        RESERVE.swap(reserve, AcqRel);
    }
    Ok(())
}

/// Refuses what cannot fit before it is begun, since the system would rather kill the process than deny it memory.
pub fn afford(count: usize, bytes_each: u64) -> PyResult<()> {
    let bytes = (count as u64).saturating_mul(bytes_each);
    let fits =
        bytes < MIN_CHECKED_BYTES || hallset::bindings::available_memory().is_none_or(|all| bytes < all);
    if fits { check() } else { Err(PyMemoryError::new_err(format!("{count} items do not fit in memory"))) }
}

pub fn push<T>(list: &mut Vec<T>, item: T) -> PyResult<()> {
    list.try_reserve(1).map_err(|_| exhausted())?;
    list.push(item);
    Ok(())
}
