//! Bringing an article back to saved values.
//!
//! Properties depend on each other: one is refused until another is set, or exists only then, or is
//! reset or locked by it. The order in which a user once chose them is not saved, so it is sought.

use std::mem::replace;
use std::time::Instant;

use ofml_lang::{Interpreter, Limits, Value};
use ofml_scene::Value as Plain;

use super::change::find;
use super::refusal::Cause;
use super::{Article, Refusal};
use crate::interfaces::property;
use crate::product;

/// The most orders that are tried.
const MAX_ORDERS: usize = 4;

type Saved<'a> = &'a (String, Plain);

impl Article {
    /// Applies saved values in an order that gives the same article again, and returns those that
    /// could not be reached. All of it counts as one request against the time limit, and what the
    /// class says on the way is dropped.
    pub fn restore(&mut self, saved: &[(String, Plain)]) -> Vec<(String, Refusal)> {
        let start = (self.interpreter.clone(), self.object);
        let events = self.events.take();
        let began = Instant::now();
        let mut order: Vec<Saved> = saved.iter().collect();
        self.restore_options(saved);
        let mut missed = self.settle(&order, began);
        let mut latest = missed.clone();
        for _ in 1..MAX_ORDERS {
            // A value that was locked or reset may hold if it comes first.
            let previous = order.clone();
            order.sort_by_key(|(key, _)| latest.iter().all(|refusal| refusal.key != *key));
            if order == previous || began.elapsed() >= self.limits.time {
                break;
            }
            let best = self.exchange(start.clone());
            latest = self.settle(&order, began);
            if latest.len() < missed.len() {
                missed.clone_from(&latest);
            } else {
                self.exchange(best);
            }
        }
        self.interpreter.set_limits(self.limits);
        self.events.take();
        self.events.extend(events);
        missed.into_iter().map(|refusal| (refusal.key.clone(), refusal)).collect()
    }

    /// Goes to another state, and returns the present one. The object belongs to it, because an
    /// article that gives up its class gets a new one.
    fn exchange(&mut self, (interpreter, object): (Interpreter, Value)) -> (Interpreter, Value) {
        (replace(&mut self.interpreter, interpreter), replace(&mut self.object, object))
    }

    /// Sets the values that differ, in passes, until a pass changes nothing.
    fn settle(&mut self, order: &[Saved], began: Instant) -> Vec<Refusal> {
        let mut refusals = vec![None; order.len()];
        let mut missed_before = Vec::new();
        // Values can wait for each other in a chain, which loses one link in each pass.
        for _ in 0..=order.len() {
            for (&saved, refusal) in order.iter().zip(&mut refusals) {
                if self.check(saved, began).is_err() {
                    *refusal = self.set_property(&saved.0, &saved.1).err();
                }
            }
            let missed: Vec<_> = order.iter().map(|saved| self.check(saved, began).err()).collect();
            let is_done = missed == missed_before || missed.iter().all(Option::is_none);
            missed_before = missed;
            if is_done || began.elapsed() >= self.limits.time {
                break;
            }
        }
        let outcomes = order.iter().zip(missed_before).zip(refusals);
        let missed = outcomes.filter_map(|(((key, _), cause), refusal)| {
            let plain = Refusal { key: key.clone(), cause: cause?, remarks: Vec::new() };
            Some(refusal.unwrap_or(plain))
        });
        missed.collect()
    }

    /// Whether a property has its saved value. This and the next task get the time that is left,
    /// but always enough to tell one runaway value from the others.
    fn check(&mut self, (key, value): Saved, began: Instant) -> Result<(), Cause> {
        let is_it =
            |(hidden, now): &(String, Plain)| hidden == key && property::is_same(now, value);
        let option = product::feature(self.interpreter.vm(), self.object, key);
        if option.is_some_and(|option| !option.is_shown) && self.hidden_options().iter().any(is_it)
        {
            return Ok(());
        }
        let all = self.limits.time;
        let object = self.object;
        let left = all.saturating_add(all / 8).saturating_sub(began.elapsed());
        self.interpreter.set_limits(Limits { time: left.min(all), ..self.limits });
        let found = self.interpreter.run(|vm| Ok(find(vm, object, key)))?;
        let property = found?.1.property;
        match property.value {
            Some(own) if property::is_same(&own, value) => Ok(()),
            _ => Err(Cause::Replaced(property.text)),
        }
    }
}
