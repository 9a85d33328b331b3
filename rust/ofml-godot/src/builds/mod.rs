//! Builds in the background: what is running, what is done, and who waits for it.
//!
//! Nothing here calls a node. The catalogue asks for one [`Delivery`] at a time and acts on it
//! with nothing borrowed, because users' code runs in between and may call back.

mod recipe;
mod source;
mod storage;
mod watch;

use std::collections::{HashMap, VecDeque};
use std::rc::{Rc, Weak};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{self, Arc};

pub use recipe::{Collision, Recipe};
pub use source::Source;

use crate::upload::{Built, MaterialStore, Prepared};
use crate::view::ViewerNode;
use crate::weak_map::WeakMap;
use crate::workers;

/// How many configurations are kept after their last node has let go of them.
const RECENT: usize = 32;

/// Held by each node that wants a build. One that nobody wants any more is not started.
#[derive(Clone, Default)]
pub struct Interest(Arc<()>);

/// A node's wish for a build. A later one has a greater serial.
pub struct Order {
    pub node: ViewerNode,
    pub serial: u64,
}

/// A result on its way to a node.
pub struct Delivery {
    pub order: Order,
    pub built: Rc<Built>,
}

struct Job {
    recipe: Arc<Recipe>,
    orders: Vec<Order>,
}

/// A job's number, and its result unless it was not wanted any more.
type Outcome = (u64, Option<Prepared>);

pub struct Builds {
    source: Arc<Source>,
    jobs: HashMap<u64, Job>,
    next_job: u64,
    /// The job that is at work on a recipe.
    running: HashMap<Arc<Recipe>, (u64, sync::Weak<()>)>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
    deliveries: VecDeque<Delivery>,
    built: WeakMap<Arc<Recipe>, Weak<Built>>,
    recent: VecDeque<Rc<Built>>,
    materials: MaterialStore,
}

impl Builds {
    pub fn new(source: Source) -> Self {
        Self {
            source: Arc::new(source),
            jobs: HashMap::new(),
            next_job: 0,
            running: HashMap::new(),
            outcomes: channel(),
            deliveries: VecDeque::new(),
            built: WeakMap::default(),
            recent: VecDeque::new(),
            materials: MaterialStore::default(),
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
    pub fn submit(&mut self, recipe: Recipe, order: Order) -> (Arc<Recipe>, Option<Interest>) {
        if let Some((recipe, built)) = self.built.get_with_key(&recipe) {
            self.deliveries.push_back(Delivery { order, built });
            return (recipe.clone(), None);
        }
        if let Some((number, interest)) = self.running.get(&recipe)
            && let (Some(job), Some(interest)) = (self.jobs.get_mut(number), interest.upgrade())
        {
            job.orders.push(order);
            return (job.recipe.clone(), Some(Interest(interest)));
        }

        let recipe = Arc::new(recipe);
        let (number, interest) = (self.next_job, Interest::default());
        self.next_job += 1;
        let wanted = Arc::downgrade(&interest.0);
        self.running.insert(recipe.clone(), (number, wanted.clone()));
        self.jobs.insert(number, Job { recipe: recipe.clone(), orders: vec![order] });
        let (source, outcomes) = (self.source.clone(), self.outcomes.0.clone());
        let (pixels, shared) = (self.materials.pixels.clone(), recipe.clone());
        workers::get().spawn(move || {
            let build = || Prepared::new(source.build(&recipe), &recipe, &pixels);
            let prepared = (wanted.strong_count() > 0).then(build);
            // The catalogue may have been freed or reloaded since.
            _ = outcomes.send((number, prepared));
        });
        (shared, Some(interest))
    }

    /// The next result. With `wait` there is none only when no job is left. `paint` is called
    /// for a configuration that is new in the engine.
    pub fn next(&mut self, wait: bool, paint: impl Fn(&Built)) -> Option<Delivery> {
        while self.deliveries.is_empty() && !self.jobs.is_empty() {
            let outcomes = &self.outcomes.1;
            let (number, prepared) =
                if wait { outcomes.recv().ok()? } else { outcomes.try_recv().ok()? };
            let Job { recipe, orders } = self.jobs.remove(&number)?;
            if self.running.get(&recipe).is_some_and(|(running, _)| *running == number) {
                self.running.remove(&recipe);
            }
            if let Some(prepared) = prepared {
                let built = self
                    .built
                    .get(&recipe)
                    .unwrap_or_else(|| self.upload(recipe, prepared, &paint));
                let deliver = |order| Delivery { order, built: built.clone() };
                self.deliveries.extend(orders.into_iter().map(deliver));
            }
        }
        self.deliveries.pop_front()
    }

    fn upload(
        &mut self,
        recipe: Arc<Recipe>,
        prepared: Prepared,
        paint: impl Fn(&Built),
    ) -> Rc<Built> {
        let built = Rc::new(Built::upload(prepared, &mut self.materials));
        paint(&built);
        self.built.insert(recipe, Rc::downgrade(&built));
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(built.clone());
        built
    }
}

/// Nobody is left to take the results, and the engine may be waiting to quit.
impl Drop for Builds {
    fn drop(&mut self) {
        self.source.abandon();
    }
}
