//! The progress line, which is drawn only if standard error is a terminal.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressState, ProgressStyle};

use crate::search::Progress;

const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

pub(super) struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub fn start(progress: Arc<Progress>) -> ProgressLine {
        let work = move |state: &ProgressState, line: &mut dyn Write| {
            let [conflicts, moves] =
                [&progress.conflicts, &progress.moves].map(|count| count.load(Ordering::Relaxed));
            for (count, unit) in [(conflicts, "conflicts"), (moves, "moves"), (state.pos(), "found")] {
                if count > 0 {
                    let _ = write!(line, "  {} {unit}", HumanCount(count));
                }
            }
        };
        let style = ProgressStyle::with_template("{spinner} {elapsed}{work}{msg}").expect("a valid template");
        let bar = ProgressBar::new_spinner().with_style(style.with_key("work", work));
        if !bar.is_hidden() {
            bar.enable_steady_tick(REDRAW_INTERVAL);
        }
        ProgressLine(bar)
    }

    pub fn note(&self, note: &str) {
        self.0.set_message(format!("  {note}"));
    }

    /// Counts a solution, and steps aside for `show` if that prints.
    pub fn around<T>(&self, objective: Option<i64>, prints: bool, show: impl FnOnce() -> T) -> T {
        self.0.inc(1);
        if let Some(objective) = objective {
            self.0.set_message(format!("  best {objective}"));
        }
        if prints { self.0.suspend(show) } else { show() }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
