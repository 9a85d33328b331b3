//! Calls off work that is running on other threads.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

type Listener = Box<dyn FnOnce() + Send>;

thread_local!(static CURRENT: RefCell<Option<Cancel>> = const { RefCell::new(None) });

/// A request to stop, which all its clones share.
///
/// Work looks for it now and then, and gives up with any result. No [`Cache`](crate::Cache) keeps
/// what was made after the request.
#[derive(Clone, Default)]
pub struct Cancel(Arc<Shared>);

#[derive(Default)]
struct Shared {
    is_requested: AtomicBool,
    listeners: Mutex<Vec<Listener>>,
}

impl Cancel {
    /// Asks the work to stop.
    pub fn request(&self) {
        self.0.is_requested.store(true, Ordering::SeqCst);
        let listeners = std::mem::take(&mut *self.0.listeners.lock());
        listeners.into_iter().for_each(|listener| listener());
    }

    /// Whether that has been asked.
    pub fn is_requested(&self) -> bool {
        self.0.is_requested.load(Ordering::SeqCst)
    }

    /// Runs `work` as something that this calls off. It must not hand work to a thread pool: while
    /// its thread waited, that could take up another's job.
    pub fn covering<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Cancel>);

        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }

        let _restore = Restore(CURRENT.replace(Some(self.clone())));
        work()
    }

    /// Whether the work that this thread is doing has been called off.
    pub fn is_called_off() -> bool {
        CURRENT.with_borrow(|current| current.as_ref().is_some_and(Self::is_requested))
    }

    /// Has `listener` called when the work that this thread is doing is called off. That is for
    /// libraries which have a token of their own.
    pub fn when_called_off(listener: impl FnOnce() + Send + 'static) {
        let Some(current) = CURRENT.with_borrow(Clone::clone) else { return };
        current.0.listeners.lock().push(Box::new(listener));
        if current.is_requested() {
            current.request();
        }
    }
}
