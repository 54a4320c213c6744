//! Small helpers for threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a thread that a call's arrival has woken. The system tends to run it on the processor of the
/// thread that woke it, which has yet to send the request for that call's position.
pub fn give_way() {
    std::thread::sleep(std::time::Duration::from_micros(600));
}
