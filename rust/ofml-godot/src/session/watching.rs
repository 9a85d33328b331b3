//! Looking for changed files, and rebuilding what has read them.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use super::Session;
use crate::background::Lane;
use crate::source::Source;

/// Between two looks lies this many times as long as a look takes, within these bounds. So a
/// dealer's files do not keep a core busy.
const PAUSE_FACTOR: u32 = 10;
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) enum Watcher {
    #[default]
    Due,
    PausedUntil(Instant),
    Looking {
        start: Instant,
        successor: Receiver<Option<Source>>,
    },
}

impl Session {
    /// To be called in each frame. It never waits, and says whether it has gone on to changed data.
    pub fn watch(&self) -> bool {
        let mut watcher = self.watcher.borrow_mut();
        match &*watcher {
            Watcher::PausedUntil(end) if Instant::now() < *end => {}
            Watcher::Due | Watcher::PausedUntil(_) => *watcher = self.start_look(),
            Watcher::Looking { start, successor } => {
                let answer = successor.try_recv();
                if !matches!(answer, Err(TryRecvError::Empty)) {
                    let pause =
                        (start.elapsed() * PAUSE_FACTOR).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
                    *watcher = Watcher::PausedUntil(Instant::now() + pause);
                    drop(watcher);
                    return self.go_on_with(answer.ok().flatten());
                }
            }
        }
        false
    }

    /// Looks at once, and says whether anything had changed.
    pub fn catch_up_with_files(&self) -> bool {
        // No later look would find what that one has found.
        let found = match self.watcher.take() {
            Watcher::Looking { successor, .. } => successor.recv().ok().flatten(),
            _ => None,
        };
        let had_changed = self.go_on_with(found);
        self.go_on_with(self.source_in_use().and_then(|source| source.successor())) || had_changed
    }

    /// Has the catalogue work and watch in each frame, though it may have no node.
    pub fn keep_awake(&self) {
        self.is_used.set(true);
        self.wake();
    }

    fn source_in_use(&self) -> Option<Arc<Source>> {
        self.builds.borrow().as_ref().map(|builds| builds.source().clone())
    }

    fn start_look(&self) -> Watcher {
        let Some(source) = self.source_in_use() else { return Watcher::Due };
        let (sender, successor) = channel();
        Lane::Watching.spawn(move || drop(sender.send(source.successor())));
        Watcher::Looking { start: Instant::now(), successor }
    }

    fn go_on_with(&self, successor: Option<Source>) -> bool {
        let Some(successor) = successor else { return false };
        let changes = successor.version().changes_since(self.source().version());
        self.builds().renew(successor, &changes);
        // What a class has read is not known. If it gives the same scene again, that is still built.
        let remakes_articles = !changes.are_of_looks();
        if remakes_articles {
            self.states.take();
        }
        for mut node in self.nodes() {
            let mut viewer = node.dyn_bind_mut();
            let built = viewer.view().built();
            let is_outdated = !viewer.view().is_current()
                || changes.outdate(&built.model.reads)
                || (remakes_articles && built.recipe.request.scene.is_some());
            drop(viewer);
            if is_outdated {
                self.outdate(node);
            }
        }
        true
    }
}
