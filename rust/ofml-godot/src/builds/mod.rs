//! Builds in the background: what is running, what is done, and who waits for it.
//!
//! Nothing here calls a node. The catalogue takes one [`Step`] at a time and acts on it
//! with nothing borrowed, because users' code runs in between and may call back.

mod finished;
mod renewal;

use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{self, Arc};
use std::time::Duration;

use ofml_cache::WeakMap;
use rustc_hash::FxHashMap;

use self::finished::{Finished, Outcome};
use crate::recipe::{Interest, Recipe};
use crate::source::Source;
use crate::upload::{Built, Prepared, Replacement, Uploader};
use crate::view::ViewerNode;
use crate::workers;

/// How many configurations are kept after their last node has let go of them.
const RECENT: usize = 32;

/// With this many jobs left, a wait takes their results in batches. To be woken for each would
/// push a worker off its core each time.
const MANY_JOBS: usize = 24;
const BATCH_TIME: Duration = Duration::from_micros(500);

/// A node's wish for a build. A later one has a greater serial.
pub struct Order {
    pub node: ViewerNode,
    pub serial: u64,
}

/// What has become of an order.
pub enum Submission {
    Done(Rc<Built>),
    Running(Interest),
}

/// How long a step may take.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Not long: a result waits for [`Builds::make_material`].
    Short,
    /// As long as the engine needs.
    Any,
    /// It also waits for the workers, so that there is no step only when no job is left.
    Waiting,
}

/// A piece of work that is short enough for a frame.
pub enum Step {
    /// It needs nothing from the caller.
    Taken,
    Deliver(Order, Rc<Built>),
}

struct Job {
    recipe: Arc<Recipe>,
    orders: Vec<Order>,
}

/// What has been started, and what has been finished, ahead of its orders.
#[derive(Default)]
struct Anticipated {
    jobs: Vec<Interest>,
    results: Vec<Rc<Built>>,
}

pub struct Builds {
    source: Arc<Source>,
    jobs: FxHashMap<u64, Job>,
    next_job: u64,
    /// The job that is at work on a recipe.
    running: FxHashMap<Arc<Recipe>, (u64, sync::Weak<()>)>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
    finished: Finished,
    deliveries: VecDeque<(Order, Rc<Built>)>,
    built: WeakMap<Arc<Recipe>, Weak<Built>>,
    recent: VecDeque<Rc<Built>>,
    anticipated: Anticipated,
    uploader: Uploader,
}

impl Builds {
    pub fn new(source: Source) -> Self {
        Self {
            source: Arc::new(source),
            jobs: FxHashMap::default(),
            next_job: 0,
            running: FxHashMap::default(),
            outcomes: channel(),
            finished: Finished::default(),
            deliveries: VecDeque::new(),
            built: WeakMap::default(),
            recent: VecDeque::new(),
            anticipated: Default::default(),
            uploader: Uploader::default(),
        }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// Every configuration that is in the engine.
    pub fn all_built(&self) -> impl Iterator<Item = Rc<Built>> {
        self.built.values()
    }

    /// Serves an order from what is built, or joins the job for its recipe, or starts one. Gives
    /// the recipe that equal orders share.
    pub fn submit(
        &mut self,
        recipe: Recipe,
        order: impl FnOnce() -> Order,
    ) -> (Arc<Recipe>, Submission) {
        if let Some((recipe, built)) = self.built.get_with_key(&recipe) {
            return (recipe.clone(), Submission::Done(built));
        }
        let (number, interest) = self.find_job(&recipe).unwrap_or_else(|| self.start(recipe));
        let job = self.jobs.get_mut(&number).expect("a job is listed while it runs");
        job.orders.push(order());
        (job.recipe.clone(), Submission::Running(interest))
    }

    /// Starts the job for a recipe that is likely to be ordered, and says whether it is a new one.
    pub fn anticipate(&mut self, recipe: Recipe) -> bool {
        let is_new = self.built.get_with_key(&recipe).is_none() && self.find_job(&recipe).is_none();
        if is_new {
            let (_, interest) = self.start(recipe);
            self.anticipated.jobs.push(interest);
        }
        is_new
    }

    /// To be called when every node has had its turn to order.
    pub fn release(&mut self) {
        self.anticipated = Default::default();
    }

    fn find_job(&self, recipe: &Recipe) -> Option<(u64, Interest)> {
        let (number, interest) = self.running.get(recipe)?;
        Some((*number, interest.upgrade()?))
    }

    fn start(&mut self, recipe: Recipe) -> (u64, Interest) {
        let (recipe, number, interest) = (Arc::new(recipe), self.next_job, Interest::default());
        self.next_job += 1;
        let wanted = Arc::downgrade(&interest);
        self.running.insert(recipe.clone(), (number, wanted.clone()));
        self.jobs.insert(number, Job { recipe: recipe.clone(), orders: Vec::new() });
        let (source, outcomes) = (self.source.clone(), self.outcomes.0.clone());
        workers::get().spawn(move || {
            workers::make_room();
            let build = || Prepared::new(source.build(&recipe), &recipe);
            let prepared = (wanted.strong_count() > 0).then(build);
            // The catalogue may have been freed or reloaded since.
            _ = outcomes.send((number, prepared));
        });
        (number, interest)
    }

    /// Makes a material that the next result needs, and says whether there was one. For a new kind
    /// the engine makes a shader, which takes a frame's budget by itself.
    pub fn make_material(&mut self, replacement: Replacement<'_>) -> bool {
        self.receive(false);
        let next = self.finished.front().and_then(|(_, prepared)| prepared.as_ref());
        next.is_some_and(|prepared| self.uploader.make_material(prepared, replacement))
    }

    fn receive(&mut self, wait: bool) {
        let results = &self.outcomes.1;
        let first = match self.jobs.len() {
            _ if !wait || self.finished.front().is_some() => None,
            0 => None,
            1..MANY_JOBS => results.recv().ok(),
            MANY_JOBS.. => {
                std::thread::sleep(BATCH_TIME);
                results.recv().ok()
            }
        };
        for outcome in first.into_iter().chain(results.try_iter()) {
            let orders = orders_of(&self.jobs, outcome.0);
            self.finished.push(outcome, orders);
        }
        while let Some(number) = self.finished.drop_overtaken(|own| orders_of(&self.jobs, own)) {
            self.end(number);
        }
    }

    fn end(&mut self, number: u64) -> Option<Job> {
        let job = self.jobs.remove(&number)?;
        if self.running.get(&job.recipe).is_some_and(|(running, _)| *running == number) {
            self.running.remove(&job.recipe);
        }
        Some(job)
    }

    pub fn step(&mut self, pace: Pace, replacement: Replacement<'_>) -> Option<Step> {
        if let Some((order, built)) = self.deliveries.pop_front() {
            return Some(Step::Deliver(order, built));
        }
        self.receive(pace == Pace::Waiting);
        if let (Pace::Short, (_, Some(next))) = (pace, self.finished.front()?)
            && !self.uploader.has_materials(next)
        {
            return None;
        }
        let (number, prepared) = self.finished.pop()?;
        let Job { recipe, orders } = self.end(number)?;
        if let Some(prepared) = prepared {
            let known = self.built.get(&recipe);
            let built = known.unwrap_or_else(|| self.upload(recipe, prepared, replacement));
            if orders.is_empty() && !self.anticipated.jobs.is_empty() {
                self.anticipated.results.push(built.clone());
            }
            self.deliveries.extend(orders.into_iter().map(|order| (order, built.clone())));
        }
        Some(Step::Taken)
    }

    fn upload(
        &mut self,
        recipe: Arc<Recipe>,
        prepared: Prepared,
        replacement: Replacement<'_>,
    ) -> Rc<Built> {
        let mut built = self.uploader.upload(prepared, replacement);
        built.recipe = recipe.clone();
        let built = Rc::new(built);
        self.built.insert(recipe, Rc::downgrade(&built));
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(built.clone());
        built
    }
}

fn orders_of(jobs: &FxHashMap<u64, Job>, number: u64) -> &[Order] {
    jobs.get(&number).map_or(&[], |job| &job.orders)
}

/// Nobody is left to take the results, and the engine may be waiting to quit.
impl Drop for Builds {
    fn drop(&mut self) {
        self.source.abandon();
    }
}
