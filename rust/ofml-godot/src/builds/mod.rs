//! Builds in the background: what is running, what is done, and who waits for it.
//!
//! Nothing here calls a node. The catalogue takes one [`Step`] at a time and acts on it
//! with nothing borrowed, because users' code runs in between and may call back.

mod finished;
mod recent;
mod renewal;

use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{self, Arc};
use std::time::Duration;

use godot::classes::ImageTexture;
use godot::obj::Gd;
use ofml_cache::{Cancel, WeakMap};
use ofml_catalog::Control;
use rustc_hash::FxHashMap;

use self::finished::{Finished, Outcome};
use self::recent::Recent;
use crate::interest::Interest;
use crate::recipe::Recipe;
use crate::source::Source;
use crate::upload::{Built, Needs, Prepared, Replacement, Stock, Uploader};
use crate::view::ViewerNode;
use crate::workers;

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
    Running(Arc<Interest>),
}

/// How long a step may take.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Not long: a result waits for [`Builds::make_one`].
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
    interest: sync::Weak<Interest>,
    cancel: Cancel,
}

/// What has been started, and what has been finished, ahead of its orders.
#[derive(Default)]
struct Anticipated {
    jobs: Vec<Arc<Interest>>,
    results: Vec<Rc<Built>>,
}

pub struct Builds {
    source: Arc<Source>,
    jobs: FxHashMap<u64, Job>,
    next_job: u64,
    /// The job that is at work on a recipe.
    running: FxHashMap<Arc<Recipe>, u64>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
    finished: Finished,
    deliveries: VecDeque<(Order, Rc<Built>)>,
    built: WeakMap<Arc<Recipe>, Weak<Built>>,
    recent: Recent,
    anticipated: Anticipated,
    uploader: Uploader,
}

impl Builds {
    pub fn new(source: Source, stock: Stock) -> Self {
        Self {
            source: Arc::new(source),
            jobs: FxHashMap::default(),
            next_job: 0,
            running: FxHashMap::default(),
            outcomes: channel(),
            finished: Finished::default(),
            deliveries: VecDeque::new(),
            built: WeakMap::default(),
            recent: Recent::default(),
            anticipated: Default::default(),
            uploader: Uploader::new(stock),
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

    fn find_job(&self, recipe: &Recipe) -> Option<(u64, Arc<Interest>)> {
        let number = self.running.get(recipe)?;
        Some((*number, self.jobs.get(number)?.interest.upgrade()?))
    }

    fn start(&mut self, recipe: Recipe) -> (u64, Arc<Interest>) {
        let number = self.next_job;
        self.next_job += 1;
        let interest = Arc::new(Interest::default());
        let job = Job {
            recipe: Arc::new(recipe),
            orders: Vec::new(),
            interest: Arc::downgrade(&interest),
            cancel: interest.patience.0.clone(),
        };
        self.running.insert(job.recipe.clone(), number);
        self.spawn(number, job, true);
        (number, interest)
    }

    /// Unless it `trusts_stock`, the job prepares also what the engine has already.
    fn spawn(&mut self, number: u64, job: Job, trusts_stock: bool) {
        let recipe = job.recipe.clone();
        let interest = job.interest.clone();
        let cancel = job.cancel.clone();
        let source = self.source.clone();
        let stock = self.uploader.stock().clone();
        let outcomes = self.outcomes.0.clone();
        self.jobs.insert(number, job);
        workers::get().spawn(move || {
            workers::make_room();
            let prepare = || {
                let needs = Needs::new(&stock, trusts_stock);
                let control = Control {
                    cancel: cancel.clone(),
                    has_body: &|body| needs.has_body(body, &recipe),
                    take_body: &|body, surfaces| needs.take_body(body, surfaces, &recipe),
                };
                let model = source.build(&recipe, &control);
                (!cancel.is_requested()).then(|| Prepared::new(model, &recipe, needs))
            };
            let is_wanted = interest.strong_count() > 0 && !cancel.is_requested();
            // The catalogue may have been freed or reloaded since.
            _ = outcomes.send((number, is_wanted.then(prepare).flatten()));
        });
    }

    /// Makes one of the resources that can take a frame's budget by themselves, and says whether
    /// there was one: a material with its shader, a texture, or a large mesh or collision shape.
    pub fn make_one(&mut self, replacement: Replacement<'_>) -> bool {
        self.receive(false);
        match self.finished.next_result() {
            Some(prepared) => self.uploader.make_one(prepared, replacement),
            None => self.uploader.swap_texture(),
        }
    }

    /// A compressed copy of one of its textures, unless that is compressed or must not be.
    pub fn compressed(&self, texture: &Gd<ImageTexture>) -> Option<Gd<ImageTexture>> {
        self.uploader.compressed(texture)
    }

    /// Lets go of what is not shown, as far as the memory budget asks for that.
    pub fn fit_budget(&mut self) {
        self.recent.fit(self.source.budget());
    }

    /// How many nodes wait for a job or for its result.
    pub fn waiting(&self) -> usize {
        let wanted = self.jobs.values().filter(|job| job.interest.strong_count() > 0);
        wanted.map(|job| job.orders.len()).sum::<usize>() + self.deliveries.len()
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
        while let Some(number) = self.finished.drop_overtaken(|job| orders_of(&self.jobs, job)) {
            self.end(number);
        }
        let is_called_off =
            |number| self.jobs.get(&number).is_none_or(|job| job.cancel.is_requested());
        self.finished.drop_called_off(is_called_off);
    }

    fn end(&mut self, number: u64) -> Option<Job> {
        let job = self.jobs.remove(&number)?;
        if self.running.get(&job.recipe) == Some(&number) {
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
            && !self.uploader.is_ready_for(next)
        {
            return None;
        }
        let (number, prepared) = self.finished.pop()?;
        let recipe = &self.jobs.get(&number)?.recipe;
        let built = match (self.built.get(recipe), prepared) {
            (_, None) => None,
            (Some(known), _) => Some(known),
            (None, Some(prepared)) => {
                let Some(built) = self.upload(recipe.clone(), prepared, replacement) else {
                    let job = self.jobs.remove(&number)?;
                    self.spawn(number, job, false);
                    return Some(Step::Taken);
                };
                Some(built)
            }
        };
        let Job { orders, .. } = self.end(number)?;
        if let Some(built) = built {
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
    ) -> Option<Rc<Built>> {
        let mut built = self.uploader.upload(prepared, replacement)?;
        built.recipe = recipe.clone();
        let built = self.recent.add(built);
        self.built.insert(recipe, Rc::downgrade(&built));
        Some(built)
    }
}

fn orders_of(jobs: &FxHashMap<u64, Job>, number: u64) -> &[Order] {
    jobs.get(&number).map_or(&[], |job| &job.orders)
}

/// Nobody is left to take the results, and the engine may be waiting to quit.
impl Drop for Builds {
    fn drop(&mut self) {
        self.jobs.values().for_each(|job| job.cancel.request());
    }
}
