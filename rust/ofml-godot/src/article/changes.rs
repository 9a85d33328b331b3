//! Keeps an `OfmlArticle`, its live article and its listeners in step.

use std::sync::Arc;
use std::time::Instant;

use godot::init::is_editor_hint;
use godot::prelude::*;
use ofml_catalog::{Event, Property};
use ofml_planning::{Id, LiveArticle, NO_VALUE, Origin, Planning, Reason, Refusal, State};
use ofml_scene::{Code, Diagnostic, Location, Value, excerpt};

use super::{OfmlArticle, fields};
use crate::refusal::require_main_thread;
use crate::shared::Showing;
use crate::{convert, tree};

/// A change that a user asks for.
pub(super) enum Change {
    Property { key: String, value: Value },
    VariantCode(String),
    Article(String),
}

impl Change {
    pub fn property(key: &GString, value: &Variant) -> Result<Self, Refusal> {
        let value = convert::value(value).ok_or_else(|| Reason::Value.because(NO_VALUE))?;
        Ok(Self::Property { key: key.to_string(), value })
    }

    fn make_alone(&self, article: &LiveArticle) -> Result<(), Refusal> {
        match self {
            Self::Property { key, value } => article.set_property(key, value),
            Self::VariantCode(code) => article.set_variant_code(code),
            Self::Article(name) => article.replace(name),
        }
    }

    fn make_in(&self, planning: &mut Planning, id: Id) -> Result<(), Refusal> {
        match self {
            Self::Property { key, value } => planning.set_property(id, key, value),
            Self::VariantCode(code) => planning.set_variant_code(id, code),
            Self::Article(name) => planning.replace_article(id, name),
        }
    }
}

impl OfmlArticle {
    /// Its article, which is made anew if the catalogue has been reloaded, or its language or terms
    /// have changed.
    pub(super) fn live(&self) -> &LiveArticle {
        let states = self.session().map(|session| session.states());
        if self.live.use_factory(states.as_ref().map(|states| &states.factory)) {
            self.announced.take();
        }
        &self.live
    }

    pub(super) fn state(&self) -> Arc<State> {
        self.live();
        self.present_state()
    }

    /// The state of the article as it is, which has been given its factory.
    pub(super) fn present_state(&self) -> Arc<State> {
        let state = self.live.state();
        let mut announced = self.announced.borrow_mut();
        if announced.is_none() {
            *announced = Some(state.clone());
            // Most nodes of a large scene have nothing to say, and nobody to say it to.
            if self.live.is_running() || is_editor_hint() {
                self.base().callable("_introduce").call_deferred(&[]);
            }
        }
        state
    }

    /// Its state if that has been made, and else an empty one.
    fn state_so_far(&self) -> Arc<State> {
        if self.live.is_made() { self.live.state() } else { Arc::default() }
    }

    /// Makes the article anew from the node's two settings.
    pub(super) fn start_anew(&mut self) {
        let values =
            self.property_values.entries().map(|(key, value)| (key, convert::value(&value)));
        self.live.start_anew(Origin { name: self.article.to_string(), values: values.collect() });
        self.saved = self.live.origin();
        self.announced.take();
        self.edited();
        self.renew_fields();
    }

    /// Brings the two settings into line with the article, and says whether that changed them.
    pub(super) fn save_values(&mut self) -> bool {
        let origin = self.live.origin();
        if Arc::ptr_eq(&origin, &self.saved) {
            return false;
        }
        let state = self.state_so_far();
        let mut values = VarDictionary::new();
        for (key, value) in &origin.values {
            let given = self.property_values.0.get(&**key);
            let in_use = state.property(key).filter(|property| property.value == *value);
            let as_given = given.filter(|given| convert::value(given) == *value);
            let plain = || value.as_ref().map(convert::variant).unwrap_or_default();
            values.set(&**key, &in_use.map(fields::value).or(as_given).unwrap_or_else(plain));
        }
        if self.article != &*origin.name {
            self.article = (&origin.name).into();
            self.joint_values = convert::Settings::default();
        }
        self.property_values = convert::Settings(values);
        self.saved = origin;
        true
    }

    /// Makes a change, through the node's stage if it has one. `key` names it in a refusal.
    pub(super) fn change(
        mut this: Gd<Self>,
        key: &GString,
        change: Result<Change, Refusal>,
    ) -> bool {
        let outcome =
            require_main_thread().and(change).and_then(|change| Self::make(&this, &change));
        let refusal = outcome.as_ref().err().map(|refusal| refusal.message.to_variant());
        let is_done = refusal.is_none();
        if this.is_instance_valid() {
            this.bind_mut().presence.refusal.keep(outcome);
            if let Some(reason) = refusal {
                this.emit_signal("property_refused", &[key.to_variant(), reason]);
            }
        }
        is_done
    }

    fn make(this: &Gd<Self>, change: &Change) -> Result<(), Refusal> {
        let start = Instant::now();
        let node = this.bind();
        // Listeners hear how the article differs from this state.
        node.state();
        let (article, session, stage) =
            (node.live.clone(), node.session().cloned(), node.supervisor());
        drop(node);
        let charge = || session.iter().for_each(|session| session.charge(start.elapsed()));
        let planned = stage.and_then(|stage| {
            stage.configure(&this.clone().upcast(), |planning, id| {
                let outcome = change.make_in(planning, id);
                charge();
                outcome
            })
        });
        planned.unwrap_or_else(|| {
            let outcome = change.make_alone(&article);
            charge();
            Self::announce(this);
            outcome
        })
    }

    pub(super) fn run_timers(this: &Gd<Self>) {
        let article = this.bind().live().clone();
        if article.advance(this.get_process_delta_time()) {
            Self::announce(this);
        }
    }

    /// Follows what has become of the article, and tells the world what its class has said and
    /// changed. The node is not borrowed then, and each handler may free it or change it again.
    pub(super) fn announce(this: &Gd<Self>) {
        if !this.is_instance_valid() {
            return;
        }
        let mut handle = this.clone();
        let mut node = handle.bind_mut();
        let after = node.state();
        let before = node.announced.replace(Some(after.clone())).unwrap_or_else(|| after.clone());
        if node.save_values() {
            node.outdate();
        } else {
            node.enqueue();
        }
        let events = node.live.take_events();
        if node.live.has_timer() && !is_editor_hint() {
            tree::call_each_frame(&this.callable("_on_frame"));
        }
        drop(node);

        let is_same = Arc::ptr_eq(&before, &after);
        // New fields would end a drag, so the inspector gets them only if they differ.
        if !is_same && !fields::are_alike(&before.properties, &after.properties) {
            handle.notify_property_list_changed();
        }
        for event in events {
            match event {
                Event::Output { level, text } => emit(this, "message", vslice![level, text]),
                Event::Dialog { kind, icon, text } => {
                    emit(this, "dialog_requested", vslice![kind, icon, text]);
                }
                Event::Link(address) => emit(this, "link_requested", vslice![address]),
            }
        }
        let is_new =
            |now: &&Property| before.property(&now.key).is_none_or(|old| old.value != now.value);
        // A handler may have changed it again, and that has been announced.
        let is_still = |then: &&Property| {
            this.is_instance_valid()
                && this
                    .bind()
                    .state()
                    .property(&then.key)
                    .is_some_and(|now| now.value == then.value)
        };
        for property in after.properties.iter().filter(is_new).filter(is_still) {
            emit(this, "property_changed", &[property.key.to_variant(), fields::value(property)]);
        }
    }

    /// A warning for each saved value that is not in use.
    pub(super) fn unused_values(&self) -> Vec<Diagnostic> {
        let state = self.state_so_far();
        let warning = |(key, why): &(String, Diagnostic)| {
            let value = excerpt(&self.property_values.0.get_or_nil(&**key).to_string());
            let (key, why) = (excerpt(key), &why.message);
            let message = format!("the saved value {value} of {key} is kept but not used: {why}");
            Location::default().warning(Code::BadParameter, message)
        };
        state.kept.iter().map(warning).collect()
    }
}

fn emit(node: &Gd<OfmlArticle>, signal: &str, arguments: &[Variant]) {
    if node.is_instance_valid() {
        node.clone().emit_signal(signal, arguments);
    }
}
