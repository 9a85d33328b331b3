//! What a listing has other threads do. To drop a job cancels it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use ofml_catalog::{Outline, Picture, Search};

use crate::background::{self, Lane};
use crate::source::Source;

/// A search of no more items than this takes under a millisecond, and is answered at once.
const FEW_ITEMS: usize = 5000;

/// Work that gives its answers one by one.
pub struct Job<T: Send + 'static> {
    /// `None` once all answers have been taken.
    answers: Option<Receiver<T>>,
    _interest: Arc<()>,
}

impl<T: Send + 'static> Default for Job<T> {
    fn default() -> Self {
        Self { answers: None, _interest: Arc::default() }
    }
}

impl<T: Send + 'static> Job<T> {
    /// The job, where its answers go, and whether they are still wanted.
    fn new() -> (Self, Sender<T>, impl Fn() -> bool + Clone + Send + Sync) {
        let (sender, answers) = channel();
        let interest = Arc::new(());
        let weak = Arc::downgrade(&interest);
        let is_wanted = move || weak.strong_count() > 0 && !background::is_stopping();
        (Self { answers: Some(answers), _interest: interest }, sender, is_wanted)
    }

    pub fn is_running(&self) -> bool {
        self.answers.is_some()
    }

    /// The next answer, if it comes within this time.
    pub fn next(&mut self, patience: Duration) -> Option<T> {
        let answer = self.answers.as_ref()?.recv_timeout(patience);
        if matches!(answer, Err(RecvTimeoutError::Disconnected)) {
            self.answers = None;
        }
        answer.ok()
    }
}

/// As much of the tree as has been read.
pub struct Step {
    pub outline: Arc<Outline>,
    pub is_whole: bool,
}

pub fn read_tree(source: Arc<Source>, language: String, region: Option<String>) -> Job<Step> {
    let (job, sender, is_wanted) = Job::new();
    Lane::Listing.spawn(move || {
        let mut deliver = |outline, is_whole| {
            _ = sender.send(Step { outline: Arc::new(outline), is_whole });
        };
        match is_wanted().then(|| source.catalog()) {
            Some(Ok(catalog)) => {
                catalog.outline_in_steps(&language, region.as_deref(), &is_wanted, &mut deliver);
            }
            _ => deliver(Outline::default(), true),
        }
    });
    job
}

/// Its one answer has indices of the outline's items.
pub fn search(outline: &Arc<Outline>, search: &Search) -> Job<Vec<usize>> {
    let (job, sender, is_wanted) = Job::new();
    let is_quick = outline.item_count() <= FEW_ITEMS;
    let outline = outline.clone();
    let search = search.clone();
    let answer = move || {
        if is_wanted() {
            _ = sender.send(outline.find(&search));
        }
    };
    if is_quick {
        answer();
    } else {
        Lane::Answering.spawn(answer);
    }
    job
}

/// A picture's path, and its pixels if they can be read.
pub type Decoded = (String, Option<Arc<Picture>>);

pub fn read_pictures(source: &Arc<Source>, paths: impl Iterator<Item = String>) -> Job<Decoded> {
    let (job, sender, is_wanted) = Job::new();
    for path in paths {
        let source = source.clone();
        let sender = sender.clone();
        let is_wanted = is_wanted.clone();
        Lane::Answering.spawn(move || {
            if is_wanted() {
                let picture = source.catalog().and_then(|catalog| catalog.picture(&path)).ok();
                _ = sender.send((path, picture));
            }
        });
    }
    job
}
