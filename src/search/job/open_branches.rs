//! Sharing a listing among threads: one that runs out of work is given a subtree by another.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::engine::Atom;

/// How long a thread waits for work before it looks at the clock.
const WAIT_FOR_BRANCH: Duration = Duration::from_millis(5);

#[derive(Default)]
pub(in crate::search) struct OpenBranches {
    ledger: Mutex<BranchLedger>,
    changed: Condvar,
    is_wanted: AtomicBool,
}

#[derive(Default)]
struct BranchLedger {
    /// That of the thread that took the root. Atoms mean the same only to threads with the same one.
    fingerprint: Option<Option<u64>>,
    waiting: Vec<Vec<Atom>>,
    /// The subtrees that are waiting or being searched.
    unfinished: usize,
}

pub(in crate::search) enum BranchOffer {
    /// The subtree in which these atoms hold.
    Subtree(Vec<Atom>),
    NotYet,
    AllDone,
}

impl OpenBranches {
    fn ledger(&self) -> MutexGuard<'_, BranchLedger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first thread to ask gets the whole tree.
    pub fn take(&self, fingerprint: Option<u64>) -> BranchOffer {
        let mut ledger = self.ledger();
        let Some(common) = ledger.fingerprint else {
            (ledger.fingerprint, ledger.unfinished) = (Some(fingerprint), 1);
            return BranchOffer::Subtree(Vec::new());
        };
        if ledger.unfinished == 0 {
            return BranchOffer::AllDone;
        }
        if fingerprint.is_some() && common == fingerprint {
            if let Some(atoms) = ledger.waiting.pop() {
                return BranchOffer::Subtree(atoms);
            }
            self.is_wanted.store(true, Ordering::Relaxed);
        }
        drop(self.changed.wait_timeout(ledger, WAIT_FOR_BRANCH));
        BranchOffer::NotYet
    }

    pub fn is_wanted(&self) -> bool {
        self.is_wanted.load(Ordering::Relaxed)
    }

    pub fn give(&self, atoms: Vec<Atom>) {
        let mut ledger = self.ledger();
        ledger.waiting.push(atoms);
        ledger.unfinished += 1;
        self.is_wanted.store(false, Ordering::Relaxed);
        self.changed.notify_all();
    }

    /// A subtree is done, and all of its solutions have been reported.
    pub fn finish(&self) {
        self.ledger().unfinished -= 1;
    }
}
