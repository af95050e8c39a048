//! The thread behind a Python `Solver`. The library's solver cannot move between threads, so the solves come to it.

use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, PoisonError};

use hallset::{Solver, bindings};
use pyo3::prelude::*;

use crate::errors::Error;
use crate::memory;

type Job = Box<dyn FnOnce(&mut Option<Solver>) + Send>;

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    let thread = bindings::thread_builder().name("hallset".into()).spawn(work);
    thread.map(drop).map_err(|error| Error::new_err(format!("cannot start a thread: {error}")))
}

/// The thread ends once this is dropped.
#[pyclass(module = "hallset._native", frozen)]
pub struct Engine(Mutex<Option<Inbox>>);

struct Inbox {
    jobs: Sender<Job>,
    /// The process and its lost threads. After a fork, or once memory has run out, the thread may be gone.
    era: (u32, u64),
}

#[pymethods]
impl Engine {
    #[new]
    fn new() -> Engine {
        Engine(Mutex::new(None))
    }
}

impl Engine {
    pub fn submit(&self, job: Job) -> PyResult<()> {
        let mut inbox = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let era = (std::process::id(), memory::lost_threads());
        if inbox.as_ref().is_none_or(|inbox| inbox.era != era) {
            let (jobs, queue) = channel::<Job>();
            spawn(move || {
                let mut solver = None;
                queue.into_iter().for_each(|job| job(&mut solver));
            })?;
            // Closing the old channel could wait for a lock that a vanished thread holds.
            std::mem::forget(inbox.replace(Inbox { jobs, era }));
        }
        let sent = inbox.as_ref().and_then(|inbox| inbox.jobs.send(job).ok());
        sent.ok_or_else(|| Error::new_err("internal error: the solver's thread has ended"))
    }
}
