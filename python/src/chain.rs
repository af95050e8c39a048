//! A chain of one operator, such as the `a + b + c + …` that the built-in `sum` makes.
//!
//! Python still holds the left operand while it adds, so a sum cannot grow in place. Instead all the partial results
//! share one list, each as a prefix of it. That makes a step take constant time, and leaves no deep tree.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use pyo3::PyResult;

use crate::memory;

pub struct Chain<T> {
    links: Arc<Mutex<Vec<T>>>,
    length: usize,
    /// The whole as one expression, once it has been needed.
    joined: OnceLock<T>,
}

impl<T: Clone> Chain<T> {
    pub fn new(links: Vec<T>) -> Chain<T> {
        Chain { length: links.len(), links: Arc::new(Mutex::new(links)), joined: OnceLock::new() }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// `None` if another chain has been made from this one already.
    pub fn extended(&self, link: &T) -> PyResult<Option<Chain<T>>> {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        if links.len() > self.length {
            return Ok(None);
        }
        memory::push(&mut links, link.clone())?;
        Ok(Some(Chain { links: self.links.clone(), length: links.len(), joined: OnceLock::new() }))
    }

    pub fn joined(&self, join: impl FnOnce(&[T]) -> T) -> T {
        let join = || join(&self.links.lock().unwrap_or_else(PoisonError::into_inner)[..self.length]);
        self.joined.get_or_init(join).clone()
    }
}
