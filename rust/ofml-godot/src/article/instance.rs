//! A node's live article.

use std::rc::Rc;
use std::sync::Arc;

use godot::prelude::*;
use ofml_catalog::{Article, Event, Refusal};
use ofml_scene::Scene;

use super::Maker;
use super::factory::Origin;
use super::state::{NO_VALUE, State};
use crate::convert;

#[derive(Default)]
pub(super) struct Instance {
    maker: Option<Rc<Maker>>,
    state: Rc<State>,
    article: Option<Box<Article>>,
    /// What to make the article from, while the state is a shared one.
    deferred: Option<Rc<Origin>>,
}

impl Instance {
    pub fn new(maker: &Rc<Maker>, origin: &Rc<Origin>) -> Self {
        let plain = Self { maker: Some(maker.clone()), ..Self::default() };
        if origin.name.is_empty() {
            return plain;
        } else if let Some(state) = maker.shared(origin) {
            return Self { state, deferred: Some(origin.clone()), ..plain };
        }
        let (state, article) = maker.make(origin);
        Self { state, article: article.map(Box::new), ..plain }
    }

    pub fn is_from(&self, maker: &Rc<Maker>) -> bool {
        self.maker.as_ref().is_some_and(|own| Rc::ptr_eq(own, maker))
    }

    /// Whether it only shows a shared state, and so has nothing to say.
    pub fn is_deferred(&self) -> bool {
        self.deferred.is_some()
    }

    pub fn state(&self) -> Rc<State> {
        self.state.clone()
    }

    fn article(&mut self) -> Option<&mut Article> {
        if let (Some(origin), Some(maker)) = (self.deferred.take(), &self.maker) {
            self.article = maker.make(&origin).1.map(Box::new);
        }
        self.article.as_deref_mut()
    }

    /// Asks the article, which may change as it answers.
    pub fn ask<T>(&mut self, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
        let answer = question(self.article()?);
        self.renew(|_| true);
        Some(answer)
    }

    fn renew(&mut self, stays: impl Fn(&str) -> bool) {
        if let Some(article) = &mut self.article {
            self.state = Rc::new(self.state.next(article, stays));
        }
    }

    /// `key` is the property that the change sets; `None` if it sets all.
    fn change(
        &mut self,
        key: Option<&str>,
        change: impl FnOnce(&mut Article) -> Result<(), Refusal>,
    ) -> Result<(), String> {
        let Some(outcome) = self.article().map(change) else {
            let failure = self.state.failures.last();
            return Err(failure.map_or("there is no article".into(), ToString::to_string));
        };
        outcome.map_err(|refusal| refusal.to_string())?;
        self.renew(|kept| key.is_some_and(|key| kept != key));
        Ok(())
    }

    pub fn set(&mut self, key: &str, value: &Variant) -> Result<(), String> {
        let value = convert::value(value).ok_or(NO_VALUE)?;
        self.change(Some(key), |article| article.set_property(key, &value))
    }

    pub fn set_variant_code(&mut self, code: &str) -> Result<(), String> {
        self.change(None, |article| article.set_variant_code(code))
    }

    /// The scene to build, with its hash.
    pub fn scene(&mut self) -> (Arc<Scene>, u64) {
        self.state.scene(self.article.as_deref_mut())
    }

    pub fn has_timer(&mut self) -> bool {
        self.article.as_mut().is_some_and(|article| article.has_timer())
    }

    /// Runs the timers that are due, and says whether there were any.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let has_run = self.article.as_mut().is_some_and(|article| article.advance(seconds));
        if has_run {
            self.renew(|_| true);
        }
        has_run
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.article.as_mut().map(|article| article.take_events()).unwrap_or_default()
    }
}
