//! Builds the forms that the application has not supplied.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use ofml_catalog::Request;
use ofml_scene::Value;
use rayon::prelude::*;

use super::Planning;
use super::transaction::Recording;
use crate::plan::{self, Content, Corners, Setting};
use crate::{Factory, Form, Id, Wall};

/// What a form is made from: a request, and the bits of the bounds that stand in if that fails.
#[derive(PartialEq, Eq, Hash)]
struct FormKey {
    request: Request,
    saved_bounds: Option<[[u32; 3]; 2]>,
}

impl Planning {
    /// Gives every element the form of its content, in parallel. Commands do this first.
    pub fn complete(&mut self) {
        if self.tree.outdated.is_empty() && self.ungreeted.is_empty() {
            return self.introduce_metatypes();
        }
        self.transact(Recording::InAction, |planning| {
            planning.greet_hosts();
            let outdated: Vec<_> = planning.tree.outdated.iter().copied().collect();
            for (id, form) in planning.build_forms(&outdated) {
                planning.reshape(id, form);
            }
            // The rest are the application's to build.
            planning.tree.outdated.clear();
            planning.introduce_metatypes();
        });
    }

    /// Builds those of some elements that are outdated and show nothing yet.
    pub(super) fn complete_some(&mut self, ids: &[Id]) {
        let is_bare = |id: &Id| self.form(*id).is_none_or(|form| form.model().parts.is_empty());
        let bare: Vec<_> = ids.iter().copied().filter(is_bare).collect();
        self.transact(Recording::Never, |planning| {
            for (id, form) in planning.build_forms(&bare) {
                planning.set_form(id, form);
            }
        });
    }

    /// The forms for those of some elements that are outdated and can be built.
    pub(super) fn build_forms(&self, ids: &[Id]) -> Vec<(Id, Arc<Form>)> {
        let mut by_factory = IndexMap::<_, (&Factory, Vec<Id>)>::new();
        for id in ids.iter().filter(|id| self.tree.outdated.contains(id)) {
            if let Some(factory) = &self.tree[*id].factory {
                by_factory.entry(Arc::as_ptr(factory)).or_insert((factory, Vec::new())).1.push(*id);
            }
        }
        by_factory.into_values().flat_map(|(factory, ids)| self.build_with(factory, &ids)).collect()
    }

    fn build_with(&self, factory: &Factory, ids: &[Id]) -> Vec<(Id, Arc<Form>)> {
        let unmade = ids.iter().filter_map(|id| self.article(*id)).filter(|it| !it.is_made());
        let origins =
            Vec::from_iter(unmade.map(|article| article.origin()).collect::<IndexSet<_>>());
        // The articles find these states as long as they are held here.
        let _states: Vec<_> = if origins.is_empty() {
            Vec::new()
        } else {
            factory.run(|| origins.par_iter().map(|origin| factory.share(origin)).collect())
        };

        let mut keys = IndexSet::new();
        let key_index = |id: &Id| Some((*id, keys.insert_full(self.form_key(*id)?).0));
        let indices: Vec<_> = ids.iter().filter_map(key_index).collect();
        let keys = Vec::from_iter(keys);
        let build = |FormKey { request, saved_bounds }: &FormKey| {
            let corners = saved_bounds.map(|bits| bits.map(|corner| corner.map(f32::from_bits)));
            factory.form(request, corners.map(plan::bounds))
        };
        let forms: Vec<_> = factory.run(|| keys.par_iter().map(build).collect());
        indices.into_iter().map(|(id, index)| (id, forms[index].clone())).collect()
    }

    fn form_key(&self, id: Id) -> Option<FormKey> {
        let slot = &self.tree[id];
        let request = match &slot.element.content {
            Content::Article { .. } => slot.article.as_ref()?.request(),
            Content::Block { name, values } => {
                let parameter =
                    |(key, value): (&String, &Setting)| (key.clone(), Value::from(value));
                Request { parameters: values.iter().map(parameter).collect(), ..Request::new(name) }
            }
            content => {
                let scene = Wall::of(content)?.scene(self.tree.junctions.mitres(id));
                Request { scene: Some(Arc::new(scene)), ..Request::new("wall") }
            }
        };
        let bits = |corners: Corners| corners.map(|corner| corner.map(f32::to_bits));
        let saved_bounds = slot.element.bounds.filter(|_| !slot.is_wall()).map(bits);
        Some(FormKey { request, saved_bounds })
    }
}
