//! What scripts say to the application.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;

/// The most events that wait to be taken. The oldest make room.
const MAX_WAITING: usize = 1000;

/// A request of a script. None of them does anything by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// From `oiOutput`.
    Output {
        /// `MESSAGE`, `WARNING`, `ERROR` or `FATAL`.
        level: String,
        /// The message, translated and formatted.
        text: String,
    },
    /// From `oiDialog`. The script has gone on as if the user had agreed.
    Dialog {
        /// The buttons, such as `YES_NO`.
        kind: String,
        /// The icon, such as `QUESTION`.
        icon: String,
        /// The message, translated and formatted.
        text: String,
    },
    /// From `oiLink`: an address that the script would like to have opened.
    Link(String),
}

/// Where events go. It lies outside the interpreter, so that taking a change back does not take
/// back what the class said about it.
pub(crate) type Sink = Arc<Mutex<dyn FnMut(Event) + Send>>;

/// Events that wait to be taken.
#[derive(Clone, Default)]
pub(crate) struct Queue(Arc<Mutex<VecDeque<Event>>>);

impl Queue {
    pub fn push(&self, event: Event) {
        let mut events = self.0.lock();
        if events.len() == MAX_WAITING {
            events.pop_front();
        }
        events.push_back(event);
    }

    pub fn duplicate(&self) -> Self {
        Self(Arc::new(Mutex::new(self.0.lock().clone())))
    }

    pub fn len(&self) -> usize {
        self.0.lock().len()
    }

    /// Drops all but the oldest.
    pub fn truncate(&self, count: usize) {
        self.0.lock().truncate(count);
    }

    pub fn take(&self) -> Vec<Event> {
        std::mem::take(&mut *self.0.lock()).into()
    }

    pub fn extend(&self, events: impl IntoIterator<Item = Event>) {
        events.into_iter().for_each(|event| self.push(event));
    }

    pub fn sink(&self) -> Sink {
        let queue = self.clone();
        Arc::new(Mutex::new(move |event| queue.push(event)))
    }
}
