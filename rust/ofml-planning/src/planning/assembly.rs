//! A planning as models and their places, for a file.

use std::sync::Arc;

use glam::DAffine3;
use ofml_catalog::{Assembly, Member, Model, Request, Visibility};
use rustc_hash::FxHashMap;

use super::Planning;
use crate::plan::{Content, Setting};
use crate::{Id, Run, Storey, stand_in};

/// What an element shows: a model with its bodies, and the layers unless those are the model's.
pub type Look = (Arc<Model>, Option<Arc<Visibility>>);

impl Planning {
    /// The visible elements from `top` down, in its frame. `look_of` says what each shows. Those
    /// whose data is missing show nothing.
    pub fn assembly(
        &self,
        top: Id,
        name: &str,
        mut look_of: impl FnMut(Id) -> Option<Look>,
    ) -> Assembly {
        let mut members = Vec::new();
        let mut indices = FxHashMap::default();
        for id in self.subtree(top).into_iter().filter(|id| self.is_staying(*id)) {
            let slot = &self.tree[id];
            let element = &slot.element;
            let parent = indices.get(&element.parent).copied().filter(|_| element.is_visible());
            let is_sound =
                element.pose.is_finite() && element.pose.matrix3.determinant().is_normal();
            if id != top && (parent.is_none() || !is_sound) {
                continue;
            }
            let (model, layers) = look_of(id).filter(|(model, _)| !stand_in::is_one(model)).unzip();
            let joint = |(name, value): (&String, &Setting)| match value {
                Setting::Number(number) => Some((name.clone(), *number)),
                _ => None,
            };
            indices.insert(id, members.len());
            members.push(Member {
                name: if id == top { name } else { &element.name }.to_owned(),
                parent,
                pose: if id == top { DAffine3::IDENTITY } else { element.pose },
                model,
                numbers: slot.article.as_ref().and_then(|article| article.state().numbers()),
                joints: element.joints.iter().filter_map(joint).collect(),
                layers: layers.flatten(),
            });
        }
        if members.is_empty() {
            members.push(Member { name: name.to_owned(), ..Member::default() });
        }
        Assembly { members }
    }

    /// The [`assembly`](Self::assembly) of all that is in it, with floors and ceilings, as its own
    /// factory builds it. That factory's source must give models with bodies.
    pub fn built_assembly(&mut self, name: &str) -> Assembly {
        self.complete();
        self.assembly(Id::ROOT, name, |id| {
            let of_element = self.form(id).map(|form| form.model().clone());
            Some((of_element.or_else(|| self.storey_model(id))?, None))
        })
    }

    fn storey_model(&self, id: Id) -> Option<Arc<Model>> {
        let storey = Storey::of(&self.tree[id].element.content)?;
        let run = |wall: Id| match self.tree[wall].element.content {
            Content::Wall { size, .. } => {
                Some(Run { pose: self.tree[wall].element.pose, size: size.into() })
            }
            _ => None,
        };
        let walls: Vec<_> = self.tree.children(id).filter_map(run).collect();
        let request =
            Request { scene: Some(Arc::new(storey.scene(&walls))), ..Request::new("level") };
        Some(self.tree[id].factory.as_ref()?.form(&request, None).model().clone())
    }
}
