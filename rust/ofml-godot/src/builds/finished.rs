//! The results that workers have made, and that are not in the engine yet.

use std::collections::VecDeque;

use godot::prelude::*;
use rustc_hash::FxHashMap;

use super::Order;
use crate::upload::Prepared;

/// A job's number, and its result unless it was not wanted any more.
pub(super) type Outcome = (u64, Option<Prepared>);

#[derive(Default)]
pub(super) struct Finished {
    outcomes: VecDeque<Outcome>,
    /// For each node, the latest of its orders that has a result here.
    newest: FxHashMap<InstanceId, u64>,
}

impl Finished {
    pub fn push(&mut self, outcome: Outcome, orders: &[Order]) {
        if self.outcomes.is_empty() {
            self.newest.clear();
        } else if outcome.1.is_some() {
            for Order { node, serial } in orders {
                let newest = self.newest.entry(node.instance_id_unchecked()).or_default();
                *newest = (*serial).max(*newest);
            }
        }
        self.outcomes.push_back(outcome);
    }

    pub fn front(&self) -> Option<&Outcome> {
        self.outcomes.front()
    }

    /// Drops the first result if its job has been called off. The job then ends in its turn.
    pub fn drop_called_off(&mut self, is_called_off: impl Fn(u64) -> bool) {
        if let Some((number, result)) = self.outcomes.front_mut() {
            result.take_if(|_| is_called_off(*number));
        }
    }

    pub fn next_result(&mut self) -> Option<&mut Prepared> {
        self.outcomes.front_mut()?.1.as_mut()
    }

    pub fn pop(&mut self) -> Option<Outcome> {
        self.outcomes.pop_front()
    }

    /// Drops the first result if each of its nodes has a later one waiting, and gives its job. That
    /// keeps a drag from falling behind when the budget does not suffice for every value.
    pub fn drop_overtaken<'a>(&mut self, orders: impl Fn(u64) -> &'a [Order]) -> Option<u64> {
        let is_stale = |Order { node, serial }: &Order| {
            self.newest.get(&node.instance_id_unchecked()).is_some_and(|newest| newest > serial)
        };
        let orders = orders(self.outcomes.front()?.0);
        let is_overtaken =
            self.outcomes.len() > 1 && !orders.is_empty() && orders.iter().all(is_stale);
        self.outcomes.pop_front_if(|_| is_overtaken).map(|(number, _)| number)
    }
}
