//! Cumulative, by the two decompositions of Schutt, Feydy, Stuckey and Wallace.
//!
//! `time` bounds the load at each time at which a task can start: a sum of n terms for each. `task`
//! bounds it at the start of each task, with n² comparisons, whatever the length of the horizon.

use certificate::{Fault, Proof, Sum, Term};
use rustsat::types::Lit;

use super::proof::{StatedTask, focus_on_load, stated_share};
use crate::error::Encoded;
use crate::{Domain, Encoder, Error, FALSE, Int, LinearEncoding, Meanings, Relation, Sink, TRUE};

/// The encodings of Cumulative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CumulativeEncoding {
    /// `time`, or `task` where the domains are too wide for it.
    #[default]
    Auto,
    /// A sum for each point in time.
    Time,
    /// A sum for each task.
    Task,
}

#[derive(Clone, Copy)]
struct TaskInts {
    start: Int,
    duration: Int,
    demand: Int,
}

/// When a load is bounded.
#[derive(Clone, Copy)]
enum LoadTime {
    Fixed(i64),
    /// At the start of the first task, if the literal says that it lasts.
    Start(Lit),
}

impl TaskInts {
    fn meaning(self, proof: &mut Proof) -> StatedTask {
        [self.start, self.duration, self.demand].map(|x| proof.int(x))
    }
}

impl<S: Sink> Encoder<S> {
    /// The demands of the tasks that run at any one time add up to no more than `capacity`. No
    /// duration, demand or capacity is negative.
    pub fn cumulative(
        &mut self,
        starts: &[Int],
        durations: &[Int],
        demands: &[Int],
        capacity: Int,
        encoding: CumulativeEncoding,
    ) -> Result<(), Error> {
        if starts.len() != durations.len() || starts.len() != demands.len() {
            return Err(Error::Shape);
        }
        if self.settle(TRUE, self.cumulative_verdict([starts, durations, demands], capacity)) {
            return Ok(());
        }
        self.require_natural(&[durations, demands, &[capacity]].concat());
        let tasks: Vec<TaskInts> = (starts.iter().zip(durations).zip(demands))
            .map(|((&start, &duration), &demand)| TaskInts { start, duration, demand })
            .filter(|task| self.max(task.duration) > 0 && self.max(task.demand) > 0)
            .collect();
        let is_stated_by_task = self.certify(|proof| !proof.has_labels()) == Some(true);
        match encoding {
            CumulativeEncoding::Auto if is_stated_by_task || starts.iter().any(|&x| self.is_wide(x)) => {
                self.load_by_task(&tasks, capacity)
            }
            CumulativeEncoding::Task => self.load_by_task(&tasks, capacity),
            CumulativeEncoding::Auto | CumulativeEncoding::Time => self.load_by_time(&tasks, capacity),
        }
    }

    pub(crate) fn require_natural(&mut self, xs: &[Int]) {
        for &x in xs {
            let is_natural = self.at_least(x, 0);
            self.clause([is_natural]);
        }
    }

    fn load_by_time(&mut self, tasks: &[TaskInts], capacity: Int) -> Encoded {
        self.note("cumulative", "time");
        let starts: Vec<Int> = tasks.iter().map(|task| task.start).collect();
        self.afford([self.total_size(&starts)])?;
        let times: Domain = starts.iter().flat_map(|&start| self.domain_values(start)).collect();
        self.afford([times.size(), tasks.len() as u64])?;
        let ends = tasks.iter().map(|&task| self.end_of(task)).collect::<Result<Vec<_>, _>>()?;
        for time in times.values() {
            // The constraint will be refused, and a long horizon would keep the user waiting for that.
            if self.certify(|proof| matches!(proof.fault(), Some(Fault::Undefined))) == Some(true) {
                break;
            }
            let mut loads = Vec::new();
            for (task, &end) in tasks.iter().zip(&ends) {
                if self.min(task.start) <= time && time < self.max(end) {
                    let bounds = [self.at_most(task.start, time), self.at_least(end, time + 1)];
                    loads.push((self.and(bounds), *task));
                }
            }
            self.focused(|this| this.bound_load(LoadTime::Fixed(time), &loads, capacity))?;
        }
        Ok(())
    }

    fn end_of(&mut self, TaskInts { start, duration, .. }: TaskInts) -> Result<Int, Error> {
        if self.domain_size(duration) == 1 {
            return self.affine(1, start, self.min(duration));
        }
        let domain = self.min(start) + self.min(duration)..=self.max(start) + self.max(duration);
        let end = self.new_int_for(domain, |proof| {
            let parts = Sum::of(proof.ints(&[start, duration]));
            proof.name(parts)
        })?;
        self.linear(TRUE, &[(1, start), (1, duration), (-1, end)], Relation::Equal, 0, LinearEncoding::Auto)?;
        Ok(end)
    }

    fn load_by_task(&mut self, tasks: &[TaskInts], capacity: Int) -> Encoded {
        self.note("cumulative", "task");
        self.afford([tasks.len() as u64, tasks.len() as u64, 3])?;
        let one = self.constant(1)?;
        for (place, task) in tasks.iter().enumerate() {
            let mut loads = vec![(TRUE, *task)];
            for other in tasks[..place].iter().chain(&tasks[place + 1..]) {
                let [is_later, is_over] =
                    [(task.start, one, other.start), (other.start, other.duration, task.start)].map(
                        |(start, length, next)| {
                            self.new_lit_for(|proof| {
                                let gap = proof.sum(&[(1, next), (-1, start), (-1, length)]);
                                proof.holds(gap)
                            })
                        },
                    );
                self.precede(is_later, task.start, one, other.start)?;
                self.precede(is_over, other.start, other.duration, task.start)?;
                loads.push((self.and([!is_later, !is_over]), *other));
            }
            let runs = self.at_least(task.duration, 1);
            self.focused(|this| this.bound_load(LoadTime::Start(runs), &loads, capacity))?;
        }
        Ok(())
    }

    /// The demands of the tasks whose literals are true fit in the capacity.
    fn bound_load(&mut self, when: LoadTime, loads: &[(Lit, TaskInts)], capacity: Int) -> Encoded {
        let loads = loads.iter().filter(|load| load.0 != FALSE);
        let peak: i128 = loads.clone().map(|load| i128::from(self.max(load.1.demand))).sum();
        if peak <= self.min(capacity).into() {
            return Ok(());
        }
        let first = loads.clone().next().map(|load| load.1);
        let time = |proof: &mut Proof| match (when, first) {
            (LoadTime::Fixed(time), _) => Term::constant(time),
            (_, first) => proof.int(first.expect("a task starts then").start),
        };
        let mut terms = vec![(-1, capacity)];
        for &(runs, task @ TaskInts { demand, .. }) in loads.clone() {
            terms.push(if runs == TRUE {
                (1, demand)
            } else if self.domain_size(demand) == 1 {
                (self.min(demand), self.indicator(runs))
            } else {
                let load = self.new_int_for(0..=self.max(demand), |proof| {
                    let (task, time) = (task.meaning(proof), time(proof));
                    stated_share(proof, task, time)
                })?;
                self.compare(runs, demand, Relation::AtMost, load)?;
                (1, load)
            });
        }
        let condition = if let LoadTime::Start(lasts) = when { lasts } else { TRUE };
        self.certify(|proof| {
            if matches!(when, LoadTime::Fixed(_)) && !proof.has_labels() {
                // The statement of a long horizon says nothing of fixed times.
                return proof.fail(Fault::Undefined);
            }
            let share = |(load, &(factor, x)): (&(Lit, TaskInts), &(i64, Int))| {
                (load.1.meaning(proof), proof.int(x).affine(factor, 0))
            };
            let shares: Vec<_> = loads.zip(&terms[1..]).map(share).collect();
            let (condition, time, capacity) = (proof.lit(condition), time(proof), proof.int(capacity));
            focus_on_load(proof, condition, time, &shares, capacity);
        });
        self.linear(condition, &terms, Relation::AtMost, 0, LinearEncoding::Auto)
    }
}
