//! What a user configures and orders: an ordinary article, or a metatype that stands for several.

use glam::{DAffine3, DVec3};
use ofml_metatype::{ChildArticle, Instance, Refusal};
use ofml_model::{Event, Likeness, Move, Neighbour, Property, Surroundings};
use ofml_product::{Configuration, Price};
use ofml_scene::{QualifiedName, Scene, Value};

/// An instance of a class, an article by its number, or a metatype. A change that fails is taken
/// back as a whole.
pub struct Article(Kind);

enum Kind {
    Plain(Box<ofml_model::Article>),
    /// With its place in the planning.
    Meta(Box<Instance>, DAffine3),
}

/// An earlier state of an [`Article`].
pub struct Checkpoint(Earlier);

enum Earlier {
    Plain(Box<ofml_model::Checkpoint>),
    Meta(Box<Instance>),
}

impl From<ofml_model::Article> for Article {
    fn from(article: ofml_model::Article) -> Self {
        Self(Kind::Plain(Box::new(article)))
    }
}

impl From<Instance> for Article {
    fn from(instance: Instance) -> Self {
        Self(Kind::Meta(Box::new(instance), DAffine3::IDENTITY))
    }
}

/// Calls the method that both kinds have.
macro_rules! either {
    ($kind:expr, $article:ident => $call:expr) => {
        match $kind {
            Kind::Plain($article) => $call,
            Kind::Meta($article, _) => $call,
        }
    };
}

impl Article {
    /// The metatype, if it is one. That has the actions between neighbours.
    pub fn metatype(&self) -> Option<&Instance> {
        match &self.0 {
            Kind::Plain(_) => None,
            Kind::Meta(instance, _) => Some(instance),
        }
    }

    /// Likewise, to change it.
    pub fn metatype_mut(&mut self) -> Option<&mut Instance> {
        match &mut self.0 {
            Kind::Plain(_) => None,
            Kind::Meta(instance, _) => Some(instance),
        }
    }

    fn plain(&mut self) -> Option<&mut ofml_model::Article> {
        match &mut self.0 {
            Kind::Plain(article) => Some(article),
            Kind::Meta(..) => None,
        }
    }

    /// Another article in the same state, with the same events waiting.
    pub fn duplicate(&self) -> Self {
        match &self.0 {
            Kind::Plain(article) => article.duplicate().into(),
            Kind::Meta(instance, pose) => Self(Kind::Meta(instance.clone(), *pose)),
        }
    }

    /// Its properties as they are now. A metatype has its own, then those of its main article, then
    /// those of its children.
    pub fn properties(&mut self) -> Vec<Property> {
        either!(&mut self.0, article => article.properties())
    }

    /// The picture that its class, or that of a metatype's main article, names for each value.
    pub(crate) fn picture_names(&self, key: &str, values: &[&Value]) -> Vec<Option<String>> {
        match &self.0 {
            Kind::Plain(article) => article.picture_names(key, values),
            Kind::Meta(instance, _) => match instance.main_article() {
                Some(main) => main.picture_names(key, values),
                None => vec![None; values.len()],
            },
        }
    }

    /// Sets a property as a user would.
    pub fn set_property(&mut self, key: &str, value: &Value) -> Result<(), Refusal> {
        match &mut self.0 {
            Kind::Plain(article) => Ok(article.set_property(key, value)?),
            Kind::Meta(instance, _) => instance.set_property(key, value),
        }
    }

    /// Applies saved values, and returns those that could not be reached.
    pub fn restore(&mut self, saved: &[(String, Value)]) -> Vec<(String, Refusal)> {
        match &mut self.0 {
            Kind::Plain(article) => {
                let missed = article.restore(saved).into_iter();
                missed.map(|(key, refusal)| (key, refusal.into())).collect()
            }
            Kind::Meta(instance, _) => instance.restore(saved),
        }
    }

    /// The values that no user can set at present. They are saved with the properties.
    pub fn hidden_options(&self) -> Vec<(String, Value)> {
        either!(&self.0, article => article.hidden_options())
    }

    /// Its parts in its own frame, with those of a metatype's children.
    pub fn scene(&mut self) -> Scene {
        either!(&mut self.0, article => article.scene())
    }

    /// Its base number, or that of a metatype's main article, which may lack product data.
    pub fn number(&self) -> Option<&QualifiedName> {
        match &self.0 {
            Kind::Plain(article) => article.product().map(Configuration::number),
            Kind::Meta(instance, _) => instance.number(),
        }
    }

    /// Its product data in the present state, or that of a metatype's main article.
    pub fn product(&self) -> Option<&Configuration> {
        either!(&self.0, article => article.product())
    }

    /// The articles that a metatype has added, at all levels.
    pub fn children(&self) -> Vec<ChildArticle> {
        self.metatype().map(Instance::children).unwrap_or_default()
    }

    /// The sales price of one with its children, if the data has any.
    pub fn price(&self) -> Option<Price> {
        either!(&self.0, article => article.price())
    }

    /// The code of its options, if it has an article number or is a metatype.
    pub fn variant_code(&self) -> Option<String> {
        match &self.0 {
            Kind::Plain(article) => article.variant_code(),
            Kind::Meta(instance, _) => Some(instance.variant_code()),
        }
    }

    /// Sets all its options from a variant code or a final article number.
    pub fn set_variant_code(&mut self, code: &str) -> Result<(), Refusal> {
        match &mut self.0 {
            Kind::Plain(article) => Ok(article.set_variant_code(code)?),
            Kind::Meta(instance, _) => instance.set_variant_code(code),
        }
    }

    /// Whether any of its objects has `TIMER` rules, and none of those has failed.
    pub fn has_timer(&mut self) -> bool {
        either!(&mut self.0, article => article.has_timer())
    }

    /// Lets time pass, and tells whether any `TIMER` rule ran.
    pub fn advance(&mut self, seconds: f64) -> bool {
        either!(&mut self.0, article => article.advance(seconds))
    }

    /// Picks the part with this path, at a point in the article's frame. Tells whether that has
    /// selected an object or activated an interactor.
    pub fn pick(&mut self, path: &str, point: DVec3) -> bool {
        match &mut self.0 {
            Kind::Plain(article) => article.pick(path, point),
            Kind::Meta(instance, _) => {
                instance.pick(path, point);
                true
            }
        }
    }

    /// Ends the selection.
    pub fn unpick(&mut self) {
        either!(&mut self.0, article => article.unpick());
    }

    /// What its scripts and actions have said since the last call, oldest first.
    pub fn take_events(&mut self) -> Vec<Event> {
        either!(&mut self.0, article => article.take_events())
    }

    /// Whether they have said anything that has not been taken.
    pub fn has_events(&self) -> bool {
        either!(&self.0, article => article.has_events())
    }

    /// An estimate of the bytes that it uses.
    pub fn memory(&self) -> usize {
        either!(&self.0, article => article.memory())
    }

    /// Its present state, to [`return_to`](Self::return_to).
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(match &self.0 {
            Kind::Plain(article) => Earlier::Plain(Box::new(article.checkpoint())),
            Kind::Meta(instance, _) => Earlier::Meta(instance.clone()),
        })
    }

    /// Takes back all since one of its checkpoints, but for the events and diagnostics.
    pub fn return_to(&mut self, checkpoint: Checkpoint) {
        match (&mut self.0, checkpoint.0) {
            (Kind::Plain(article), Earlier::Plain(earlier)) => article.return_to(*earlier),
            (Kind::Meta(instance, _), Earlier::Meta(earlier)) => instance.return_to(*earlier),
            _ => debug_assert!(false, "the checkpoint is that of another article"),
        }
    }
}

/// What a planning asks of an article's class. The classes within a metatype see no neighbours, so
/// it agrees to everything.
impl Article {
    /// Its class, unless it is a metatype.
    pub fn class(&mut self) -> Option<QualifiedName> {
        self.plain()?.class()
    }

    /// Whether it or anything in it has a class of the catalogue, which may have rules.
    pub fn has_scripts(&mut self) -> bool {
        either!(&mut self.0, article => article.has_scripts())
    }

    /// What other articles need to see it as it is now. They see a metatype as its main article.
    pub fn likeness(&mut self) -> Likeness {
        match &mut self.0 {
            Kind::Plain(article) => article.likeness(),
            Kind::Meta(instance, _) => {
                instance.main_article().map(|mut main| main.likeness()).unwrap_or_default()
            }
        }
    }

    /// Brings its world into line with the planning. Tells whether any of its rules has run.
    pub fn meet(&mut self, surroundings: &Surroundings) -> bool {
        match &mut self.0 {
            Kind::Plain(article) => article.meet(surroundings),
            Kind::Meta(_, pose) => {
                let (_, rotation, position) = surroundings.pose.to_scale_rotation_translation();
                *pose = DAffine3::from_rotation_translation(rotation, position);
                false
            }
        }
    }

    /// Moves it from where it was last [met](Self::meet), along its allowed axes and with its
    /// rules, and tells where that ends.
    pub fn shift(&mut self, motion: Move) -> Option<DAffine3> {
        let (instance, pose) = match &mut self.0 {
            Kind::Plain(article) => return article.shift(motion),
            Kind::Meta(instance, pose) => (instance, *pose),
        };
        match instance.moves_like_its_main_article().then(|| instance.main_article()).flatten() {
            Some(mut main) => {
                main.meet(&Surroundings { pose, ..Surroundings::default() });
                main.shift(motion)
            }
            None => Some(motion.applied_to(pose)),
        }
    }

    /// Whether `isCutable` and `removeValid` let it be deleted.
    pub fn is_removable(&mut self) -> bool {
        self.plain().is_none_or(ofml_model::Article::is_removable)
    }

    /// Where `checkAdd` would put another article as its child, in its own frame.
    pub fn check_add(&mut self, guest: &Neighbour) -> Option<DVec3> {
        self.plain()?.check_add(guest)
    }

    /// Whether [`take_element`](Self::take_element) would succeed. Nothing changes.
    pub fn would_take(&mut self, guest: &Neighbour) -> bool {
        self.plain().is_none_or(|article| article.would_take(guest))
    }

    /// Makes another article its element, unless a `CREATE_ELEMENT` rule refuses.
    pub fn take_element(&mut self, guest: &Neighbour) -> bool {
        self.plain().is_none_or(|article| article.take_element(guest))
    }

    /// Lets an element go, unless a `REMOVE_ELEMENT` rule refuses.
    pub fn release_element(&mut self, id: u64) -> bool {
        self.plain().is_none_or(|article| article.release_element(id))
    }
}
