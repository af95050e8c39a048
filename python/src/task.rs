//! A call of the solver on a thread of its own.
//!
//! That thread never touches Python. The caller waits for it in short spells without the interpreter's lock, so signal
//! handlers and callbacks run where Python expects them. Some steps of a solve cannot be interrupted. A thread that is
//! late to stop is therefore left to finish alone, and the answer is what it had found by then.

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use hallset::Solution;
use hallset::bindings::{CallError, EncodedModel, Subject, VerbCall};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arguments::{Reader, Scope};
use crate::engine::{Engine, spawn};
use crate::errors::exception;
use crate::memory;
use crate::model::Store;
use crate::results::{Clauses, Values};

const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// How long the work has to stop by itself, as on the command line.
const GRACE_PERIOD: Duration = Duration::from_millis(150);
/// A listing runs ahead of its reader by at most so many solutions, and so many values in all.
const MAX_SOLUTIONS_AHEAD: usize = 256;
const MAX_VALUES_AHEAD: usize = 1 << 20;

/// What the work gives besides its findings.
enum Product {
    Nothing,
    Problem(Subject),
    Clauses(EncodedModel),
}

type Ending = Result<Product, CallError>;

enum Event {
    Solution(Solution),
    LogLine(String),
}

#[derive(Default)]
struct Mailbox {
    events: Vec<Event>,
    /// The solutions that wait here, or that Python is still busy with.
    unread: usize,
    /// Those of them that Python was given last.
    handed_over: usize,
    ending: Option<Ending>,
}

struct Shared {
    call: VerbCall,
    mailbox: Mutex<Mailbox>,
    has_changed: Condvar,
}

impl Shared {
    fn mailbox(&self) -> MutexGuard<'_, Mailbox> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, mailbox: MutexGuard<'a, Mailbox>) -> MutexGuard<'a, Mailbox> {
        self.has_changed.wait_timeout(mailbox, POLL_INTERVAL).unwrap_or_else(PoisonError::into_inner).0
    }

    fn run(&self, work: impl FnOnce(&Shared) -> Ending) {
        let ending = catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Err(CallError::Other(format!("internal error: {}", cause.unwrap_or("the solver panicked"))))
        });
        self.mailbox().ending = Some(ending);
        self.has_changed.notify_all();
    }

    /// Room is made outside the lock, because a thread that runs out of memory never lets go of it.
    fn send(&self, event: Event) -> MutexGuard<'_, Mailbox> {
        let mut mailbox = self.mailbox();
        while mailbox.events.len() == mailbox.events.capacity() {
            let wanted = 2 * mailbox.events.len() + 8;
            drop(mailbox);
            let mut larger = Vec::with_capacity(wanted);
            mailbox = self.mailbox();
            if mailbox.events.len() < wanted {
                larger.append(&mut mailbox.events);
                mailbox.events = larger;
            }
        }
        if mailbox.events.is_empty() {
            self.has_changed.notify_all();
        }
        mailbox.events.push(event);
        mailbox
    }

    /// Waits until fewer than `capacity` solutions are unread. With a capacity of 0 nobody wants them.
    fn show(&self, solution: &Solution, capacity: usize) {
        if capacity > 0 {
            let mut mailbox = self.send(Event::Solution(solution.clone()));
            mailbox.unread += 1;
            while mailbox.unread >= capacity && !self.call.is_due() {
                mailbox = self.wait(mailbox);
            }
        }
    }
}

#[pyclass(module = "hallset._native", frozen)]
pub struct Task {
    shared: Arc<Shared>,
    scope: OnceLock<Scope>,
    due_since: OnceLock<Instant>,
    lost_threads: u64,
}

impl Drop for Task {
    fn drop(&mut self) {
        self.shared.call.stop();
    }
}

impl Task {
    fn start(&self, work: impl FnOnce(&Shared) -> Ending + Send + 'static) -> PyResult<()> {
        let shared = self.shared.clone();
        spawn(move || shared.run(work))
    }

    /// The model as it is now. Later changes to it do not reach this task.
    fn snapshot(&self, store: &Store) -> Subject {
        let subject = store.subject().clone();
        self.scope.get_or_init(|| Scope { model: store.id, variables: subject.variable_count() });
        subject
    }

    fn scope(&self) -> Scope {
        self.scope.get().copied().unwrap_or_default()
    }

    fn values(&self, solution: Solution) -> Values {
        Values { solution, scope: self.scope() }
    }

    fn is_late(&self) -> bool {
        self.shared.call.is_due() && self.due_since.get_or_init(Instant::now).elapsed() >= GRACE_PERIOD
    }

    fn has_lost_thread(&self) -> bool {
        memory::lost_threads() > self.lost_threads
    }
}

#[pymethods]
impl Task {
    /// `words` are what would follow `hallset solve`. The time limit runs from now.
    #[new]
    fn new(words: Vec<OsString>, logs: bool) -> PyResult<Task> {
        memory::check()?;
        let call = VerbCall::new(words).map_err(exception)?;
        let shared = Arc::new(Shared { call, mailbox: Mutex::default(), has_changed: Condvar::new() });
        if logs {
            let weak = Arc::downgrade(&shared);
            shared.call.log(move |line| {
                if let Some(shared) = weak.upgrade() {
                    drop(shared.send(Event::LogLine(line)));
                }
            });
        }
        Ok(Task {
            shared,
            scope: OnceLock::new(),
            due_since: OnceLock::new(),
            lost_threads: memory::lost_threads(),
        })
    }

    fn load(&self) -> PyResult<()> {
        self.start(|shared| Ok(shared.call.load()?.map_or(Product::Nothing, Product::Problem)))
    }

    /// If it `shows` its solutions, the search waits until each has been read.
    fn solve(&self, store: &Store, shows: bool) -> PyResult<()> {
        let subject = self.snapshot(store);
        self.start(move |shared| {
            shared.call.solve(subject, &|it| shared.show(it, shows.into())).map(|()| Product::Nothing)
        })
    }

    /// Lists or counts. Solutions that agree on the variables `over` are one.
    fn enumerate(&self, store: &Store, over: Option<&Bound<'_, PyAny>>, shows: bool) -> PyResult<()> {
        let over = over.map(|over| store.reader().flat(over, Reader::parts)).transpose()?;
        let mut subject = self.snapshot(store);
        let ahead = (MAX_VALUES_AHEAD / subject.variable_count().max(1)).clamp(1, MAX_SOLUTIONS_AHEAD);
        self.start(move |shared| {
            over.iter().for_each(|variables| subject.project_on(&variables.concat()));
            let capacity = if shows { ahead } else { 0 };
            shared.call.solve(subject, &|it| shared.show(it, capacity)).map(|()| Product::Nothing)
        })
    }

    fn solve_assuming(
        &self,
        store: &Store,
        engine: &Engine,
        assumptions: &Bound<'_, PyAny>,
        shows: bool,
    ) -> PyResult<()> {
        let assumptions = store.reader().list(assumptions, Reader::boolean)?;
        let (subject, shared) = (self.snapshot(store), self.shared.clone());
        engine.submit(Box::new(move |solver| {
            let show = |solution: &Solution| shared.show(solution, shows.into());
            shared.run(|it| {
                it.call.solve_assuming(subject, solver, &assumptions, &show).map(|()| Product::Nothing)
            });
        }))
    }

    fn explain(&self, store: &Store) -> PyResult<()> {
        let subject = self.snapshot(store);
        self.start(|shared| shared.call.explain(subject).map(|()| Product::Nothing))
    }

    fn encode(&self, store: &Store) -> PyResult<()> {
        let subject = self.snapshot(store);
        self.start(|shared| Ok(shared.call.encode(subject)?.map_or(Product::Nothing, Product::Clauses)))
    }

    fn measure_sizes(&self, store: &Store) -> PyResult<()> {
        let subject = self.snapshot(store);
        self.start(|shared| shared.call.measure_sizes(subject).map(|()| Product::Nothing))
    }

    fn stop(&self) {
        self.shared.call.stop();
    }

    fn is_due(&self) -> bool {
        self.shared.call.is_due()
    }

    /// Waits a moment. Returns the new solutions and lines of the log, and whether it is time to `finish`.
    fn poll(&self, py: Python<'_>) -> PyResult<(Vec<Py<PyAny>>, bool)> {
        let (events, has_ended) = py.detach(|| {
            let mut mailbox = self.shared.mailbox();
            if mailbox.handed_over > 0 {
                mailbox.unread -= std::mem::take(&mut mailbox.handed_over);
                self.shared.has_changed.notify_all();
            }
            if mailbox.events.is_empty() && mailbox.ending.is_none() {
                mailbox = self.shared.wait(mailbox);
            }
            mailbox.handed_over = mailbox.unread;
            (std::mem::take(&mut mailbox.events), mailbox.ending.is_some())
        });
        let convert = |event| match event {
            Event::Solution(solution) => self.values(solution).into_py_any(py),
            Event::LogLine(line) => line.into_py_any(py),
        };
        let is_over = has_ended || self.is_late() || self.has_lost_thread();
        Ok((events.into_iter().map(convert).collect::<PyResult<_>>()?, is_over))
    }

    /// Returns the summary as JSON, the last solution, and the problem or the clauses if those were asked for.
    fn finish(&self, py: Python<'_>) -> PyResult<(String, Option<Values>, Py<PyAny>)> {
        self.stop();
        let ending = self.shared.mailbox().ending.take();
        let product = match ending.transpose().map_err(exception)? {
            None if self.has_lost_thread() => return Err(memory::exhausted()),
            None | Some(Product::Nothing) => py.None(),
            Some(Product::Problem(subject)) => Store::of(subject).into_py_any(py)?,
            Some(Product::Clauses(encoded)) => Clauses { encoded, scope: self.scope() }.into_py_any(py)?,
        };
        let (summary, solution) = self.shared.call.answer();
        Ok((summary, solution.map(|solution| self.values(solution)), product))
    }
}
