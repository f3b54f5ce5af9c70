//! A progress bar on standard error. It stays hidden unless that is a terminal.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::system::{self, Stream};

const WIDTH: u64 = 30;
const PAUSE: Duration = Duration::from_millis(100);

/// It is wiped off the screen when this is dropped.
pub struct Progress {
    total: u64,
    /// `None` if it is hidden.
    start: Option<Duration>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    done: u64,
    drawn_at: Duration,
    drawn_length: usize,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        Self {
            total,
            start: system::is_terminal(Stream::Error).then(system::now),
            state: Mutex::default(),
        }
    }

    /// One more program has begun.
    pub fn step(&self) {
        let Some(start) = self.start else { return };
        let (mut state, elapsed, total) = (self.state(), system::now() - start, self.total);
        state.done += 1;
        if elapsed > state.drawn_at + PAUSE {
            let (done, filled) = (state.done, (WIDTH * state.done / total) as usize);
            let left = elapsed.as_secs_f64() * total.saturating_sub(done) as f64 / done as f64;
            let bar = "█".repeat(filled) + &"░".repeat(WIDTH as usize - filled);
            let line = format!("{bar} {done}/{total} programs, {left:.0}s left");
            super::tell(&format!("\r{line:0$}", state.drawn_length));
            (state.drawn_at, state.drawn_length) = (elapsed, line.chars().count());
        }
    }

    /// Keeps the bar out of the way of what `print` writes.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        let mut state = self.state();
        if state.drawn_length > 0 {
            super::tell(&format!("\r{:1$}\r", "", std::mem::take(&mut state.drawn_length)));
        }
        print()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.suspend(|| ());
    }
}
