//! Keeps an `OfmlArticle`, its instance and its listeners in step.

use std::cell::RefMut;
use std::rc::Rc;
use std::time::Instant;

use godot::init::is_editor_hint;
use godot::prelude::*;
use ofml_catalog::{Event, Property};

use super::factory::Origin;
use super::instance::Instance;
use super::state::State;
use super::{Maker, OfmlArticle, fields};
use crate::tree;

impl OfmlArticle {
    pub(super) fn state(&self) -> Rc<State> {
        self.instance().state()
    }

    pub(super) fn instance(&self) -> RefMut<'_, Instance> {
        match self.session().map(|session| session.maker()) {
            Some(maker) => self.instance_from(&maker),
            None => {
                let mut instance = self.instance.borrow_mut();
                *instance = Instance::default();
                instance
            }
        }
    }

    /// Makes the instance anew if the catalogue has been reloaded, or its language or terms changed.
    pub(super) fn instance_from(&self, maker: &Rc<Maker>) -> RefMut<'_, Instance> {
        let mut instance = self.instance.borrow_mut();
        if !instance.is_from(maker) {
            *instance = Instance::new(maker, self.origin());
            // Most nodes of a large scene have nothing to say, and nobody to say it to.
            if !instance.is_deferred() || is_editor_hint() || self.base().get_child_count() > 0 {
                self.base().callable("_introduce").call_deferred(&[]);
            }
        }
        instance
    }

    pub(super) fn origin(&self) -> &Rc<Origin> {
        self.origin.get_or_init(|| Rc::new(Origin::new(&self.article, &self.property_values)))
    }

    fn save_values(&mut self) {
        self.property_values = self.state().values(&self.property_values);
        self.origin.take();
    }

    pub(super) fn start_anew(&mut self) {
        (self.instance, self.origin) = Default::default();
        self.outdate();
        self.renew_fields();
    }

    /// Makes a change that a user has asked for. `key` names it in a refusal.
    pub(super) fn change(
        &mut self,
        key: &GString,
        change: impl FnOnce(&mut Instance) -> Result<(), String>,
    ) -> bool {
        let (start, before) = (Instant::now(), self.state());
        let outcome = change(&mut self.instance());
        self.session().into_iter().for_each(|session| session.charge(start.elapsed()));
        self.view.refusal = outcome.clone().err().unwrap_or_default();
        if outcome.is_ok() {
            self.save_values();
            self.outdate();
        }
        self.announce(&before);
        if let Err(reason) = &outcome {
            self.signals().property_refused().emit(key, reason);
        }
        outcome.is_ok()
    }

    pub(super) fn run_timers(&mut self) {
        let before = self.state();
        if self.instance().advance(self.base().get_process_delta_time()) {
            self.adopt_changes(&before);
        }
    }

    /// Follows what rules have done to the article.
    pub(super) fn adopt_changes(&mut self, before: &State) {
        if self.state().properties != before.properties {
            self.save_values();
        }
        self.enqueue();
        self.announce(before);
    }

    /// Tells the world what the class has said and changed.
    pub(super) fn announce(&mut self, before: &State) {
        let mut instance = self.instance();
        let (events, after, has_timer) =
            (instance.take_events(), instance.state(), instance.has_timer());
        drop(instance);
        if has_timer && !is_editor_hint() {
            tree::call_each_frame(&self.base().callable("_on_frame"));
        }
        let is_same = std::ptr::eq(before, &*after);
        // New fields would end a drag, so the inspector gets them only if they differ.
        if !is_same && !fields::are_alike(&before.properties, &after.properties) {
            self.base_mut().notify_property_list_changed();
        }
        for event in events {
            match event {
                Event::Output { level, text } => self.signals().message().emit(&level, &text),
                Event::Dialog { kind, icon, text } => {
                    self.signals().dialog_requested().emit(&kind, &icon, &text);
                }
                Event::Link(address) => self.signals().link_requested().emit(&address),
            }
        }
        let is_new = |now: &&Property| {
            !is_same && before.property(&now.key).is_none_or(|old| old.value != now.value)
        };
        for property in after.properties.iter().filter(is_new) {
            // A handler may have changed it again, and that has been announced.
            if self.state().property(&property.key).is_some_and(|now| now.value == property.value) {
                self.signals().property_changed().emit(&property.key, &fields::value(property));
            }
        }
    }
}
