//! Asks the classes of articles, which see their real neighbours. An element without a class agrees
//! to everything.

use glam::{DAffine3, DVec3};
use ofml_catalog::{Article, Move, Neighbour, Surroundings};
use ofml_scene::{Part, Scene};

use super::Planning;
use super::transaction::Recording;
use crate::overlap::widened;
use crate::{Id, LiveArticle, Reason, Refusal};

/// A class sees the nearest few of its siblings, so that an edit costs the same in any plan.
const MAX_SIBLINGS: usize = 16;

/// How far from its own box it sees them.
const SIGHT: f64 = 1.0;

impl Planning {
    /// Lets the classes whose elements have come or gone run their element rules.
    pub fn greet_hosts(&mut self) {
        if self.ungreeted.is_empty() {
            return;
        }
        self.transact(Recording::InAction, |planning| {
            while let Some(host) = planning.ungreeted.pop_first() {
                if let Some(article) = planning.scripted(host) {
                    planning.introduce(host, &article);
                }
            }
        });
    }

    /// An element's article, if that has a class of its own.
    pub(super) fn scripted(&self, id: Id) -> Option<LiveArticle> {
        self.article(id).filter(|article| article.has_scripts()).cloned()
    }

    /// Shows an article's class its surroundings as they are now.
    pub(super) fn introduce(&mut self, id: Id, article: &LiveArticle) {
        self.ungreeted.remove(&id);
        if article.meet(&self.surroundings(id)) {
            self.journal.asked.insert(id);
            self.tree.outdated.insert(id);
        }
    }

    /// Asks a question whose rules may change the article.
    pub(super) fn ask<T>(&mut self, id: Id, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
        let Some(article) = self.scripted(id) else {
            let article = self.article(id)?;
            article.meet(&Surroundings { pose: self.tree[id].place, ..Surroundings::default() });
            return article.consult(question);
        };
        self.introduce(id, &article);
        self.guard_article(id, &article);
        let (before, _) = article.scene();
        let answer = article.ask(question);
        self.adopt_content(id, &article, &before);
        self.rebuild(id);
        answer
    }

    /// Notes what has become of an article, whose scene was `before`. It keeps its form if only
    /// materials differ.
    pub(super) fn adopt_content(&mut self, id: Id, article: &LiveArticle, before: &Scene) {
        let was_outdated = self.tree.outdated.contains(&id);
        self.edit(id, |element| element.content = article.content());
        if was_outdated || !have_one_shape(before, &article.scene().0) {
            self.tree.outdated.insert(id);
        } else {
            self.tree.outdated.remove(&id);
        }
    }

    /// Asks a host a question about a guest that changes nothing.
    fn consult<T>(
        &mut self,
        host: Id,
        guest: Id,
        question: impl FnOnce(&mut Article, &Neighbour) -> T,
    ) -> Option<T> {
        let article = self.scripted(host)?;
        self.introduce(host, &article);
        let guest = self.neighbour(guest);
        article.consult(|article| question(article, &guest))
    }

    /// Where a host's `checkAdd` puts a guest, in the host's frame.
    pub(super) fn check_add(&mut self, host: Id, guest: Id) -> Option<DVec3> {
        self.consult(host, guest, Article::check_add)?
    }

    /// Whether a host's `CREATE_ELEMENT` rules would let a guest be its child.
    pub(super) fn would_take(&mut self, host: Id, guest: Id) -> bool {
        self.consult(host, guest, Article::would_take).unwrap_or(true)
    }

    /// Puts an element below a parent and at a place, if the element rules of the article that it
    /// leaves and of the one that it joins agree.
    pub(super) fn hand_over(&mut self, id: Id, parent: Id, place: DAffine3) -> Result<(), Refusal> {
        if self.tree[id].element.parent != parent {
            self.release(id)?;
            if self.scripted(parent).is_some() {
                let guest = Neighbour { pose: place, ..self.neighbour(id) };
                if self.ask(parent, |article| article.take_element(&guest)) == Some(false) {
                    let message = format!("{} does not take it", self.name(parent));
                    return Err(Reason::Rule.because(message));
                }
            }
        }
        self.put(id, parent, place);
        Ok(())
    }

    /// Runs the `REMOVE_ELEMENT` rules of the article that an element is the child of.
    pub(super) fn release(&mut self, id: Id) -> Result<(), Refusal> {
        let parent = self.tree[id].element.parent;
        if self.scripted(parent).is_some()
            && self.ask(parent, |article| article.release_element(id.number())) == Some(false)
        {
            return Err(Reason::Rule.because(format!("{} does not let it go", self.name(parent))));
        }
        Ok(())
    }

    /// Refuses if an element's parent would not let it go. Nothing changes.
    pub fn check_release(&mut self, id: Id) -> Result<(), Refusal> {
        self.require(id)?;
        let mut verdict = Ok(());
        let taken_back: Result<(), _> = self.attempt(Recording::Never, |planning| {
            verdict = planning.release(id);
            Err(Reason::Rule.because("it was only a trial"))
        });
        taken_back.or(verdict)
    }

    /// Where a move ends, along the axes that the element's class allows and as its rules correct it.
    pub(super) fn destination(&mut self, id: Id, motion: Move) -> Result<DAffine3, Refusal> {
        let place = self.tree[id].place;
        // A class knows only rigid frames, so an element's scale goes around it.
        let (scale, rotation, origin) = place.to_scale_rotation_translation();
        let from = DAffine3::from_rotation_translation(rotation, origin);
        let end = self.ask(id, |article| article.shift(motion));
        let end = end.unwrap_or(Some(motion.applied_to(from)));
        let end = end.ok_or_else(|| Reason::Rule.because("its class does not allow that"))?;
        let end = self.confine(id, from, end);
        Ok(if end.matrix3.abs_diff_eq(from.matrix3, 1e-9) {
            DAffine3 { translation: end.translation, ..place }
        } else {
            end * DAffine3::from_scale(scale)
        })
    }

    fn surroundings(&self, id: Id) -> Surroundings {
        let is_seen =
            |other: &Id| self.tree[*other].element.content.has_form() && self.is_staying(*other);
        let elements = self.tree.children(id).filter(is_seen);
        Surroundings {
            pose: self.tree[id].place,
            father: self.father(id).map(|father| self.neighbour(father)),
            elements: elements.map(|element| self.neighbour(element)).collect(),
            siblings: self.near_siblings(id).into_iter().map(|it| self.neighbour(it)).collect(),
        }
    }

    /// The nearest element above one that is not a group.
    fn father(&self, id: Id) -> Option<Id> {
        self.tree.upwards(id).skip(1).find(|above| self.tree[*above].element.content.has_form())
    }

    fn near_siblings(&self, id: Id) -> Vec<Id> {
        let Some(bounds) = self.tree[id].placed().and_then(|placed| placed.bounds()) else {
            return Vec::new();
        };
        let father = self.father(id);
        let mut siblings = self.near(widened(bounds, DVec3::splat(SIGHT)));
        siblings.retain(|other| *other != id && self.father(*other) == father);
        let gap = |other: &Id| {
            let theirs = self.tree.index.extent(*other).map_or(bounds, |extent| extent.envelope);
            (theirs.min - bounds.max).max(bounds.min - theirs.max).max(DVec3::ZERO).length()
        };
        siblings.sort_by(|one, other| gap(one).total_cmp(&gap(other)));
        siblings.truncate(MAX_SIBLINGS);
        siblings.sort_unstable();
        siblings
    }

    fn neighbour(&self, id: Id) -> Neighbour {
        let slot = &self.tree[id];
        Neighbour {
            id: id.number(),
            pose: slot.place,
            likeness: slot.article.as_ref().and_then(LiveArticle::likeness),
            bounds: slot.form.as_ref().and_then(|form| form.bounds()),
        }
    }
}

/// Whether two scenes take up the same room and have the same attach points.
fn have_one_shape(one: &Scene, other: &Scene) -> bool {
    let are_alike = |(one, other): (&Part, &Part)| {
        Part { material: other.material.clone(), ..one.clone() } == *other
    };
    one.attachments == other.attachments
        && one.parts.len() == other.parts.len()
        && one.parts.iter().zip(&other.parts).all(are_alike)
}
