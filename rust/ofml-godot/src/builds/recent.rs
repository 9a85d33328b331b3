//! The configurations that are kept after their last node has let go of them.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use ofml_cache::Budget;

use crate::upload::{Built, Tally};
use crate::workers;

/// More would only keep the values that a slider has passed.
const MOST: usize = 32;

/// They may take this share of the budget. The workers' caches have the rest.
const SHARE_DIVISOR: usize = 2;

#[derive(Default)]
pub(super) struct Recent {
    /// The newest first.
    kept: VecDeque<Rc<Built>>,
    /// Each configuration holds it, whether it is kept here or not.
    census: Rc<()>,
    /// What the last [`fit`](Self::fit) left, unless one has been added since.
    fitted: Option<Standing>,
}

/// What decides how much must go.
#[derive(PartialEq)]
struct Standing {
    alive: usize,
    idle: usize,
    capacity: usize,
}

fn is_idle(built: &Rc<Built>) -> bool {
    Rc::strong_count(built) == 1
}

impl Recent {
    pub fn add(&mut self, built: Built) -> Rc<Built> {
        let built = Rc::new(built.counted_in(&self.census));
        self.kept.truncate(MOST - 1);
        self.kept.push_front(built.clone());
        self.fitted = None;
        built
    }

    /// Lets go of those that no node shows and that do not fit, and has a worker do the same for
    /// the caches.
    pub fn fit(&mut self, budget: &Arc<Budget>) {
        if self.fitted.as_ref() == Some(&self.standing(budget)) {
            return;
        }
        let room = budget.capacity() / SHARE_DIVISOR;
        let mut tally = Tally::default();
        for shown in self.kept.iter().filter(|built| !is_idle(built)) {
            tally.add(&shown.footprint);
        }
        let mut asked = 0;
        let mut held = 0;
        self.kept.retain(|built| {
            if is_idle(built) {
                asked += tally.add(&built.footprint);
            }
            if asked <= room {
                held = asked;
            }
            asked <= room || !is_idle(built)
        });
        budget.reserve(held);
        if budget.is_tight() {
            let budget = budget.clone();
            workers::get().spawn(move || budget.trim());
        }
        self.fitted = Some(self.standing(budget));
    }

    fn standing(&self, budget: &Budget) -> Standing {
        Standing {
            alive: Rc::strong_count(&self.census),
            idle: self.kept.iter().filter(|built| is_idle(built)).count(),
            capacity: budget.capacity(),
        }
    }
}
