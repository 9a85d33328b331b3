//! The swatches of an `OfmlArticle`. Finding them can take trials and the decoding of textures, so
//! controls leave it to a worker.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc::channel;
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use godot::classes::Texture2D;
use godot::prelude::*;
use ofml_catalog::Property;
use ofml_planning::{Factory, SwatchTable};

use super::OfmlArticle;
use crate::shared::Showing;
use crate::source::Source;
use crate::{picture, workers};

/// Most searches are done by then, and their controls need not be laid out twice.
const PATIENCE: Duration = Duration::from_millis(8);

#[godot_api(secondary)]
impl OfmlArticle {
    /// A swatch for each of a property's `choices`: the data's own, else one made from the material
    /// that the choice selects, else `null`. It waits until they are read.
    #[func]
    fn get_choice_images(&self, key: GString) -> Array<Option<Gd<Texture2D>>> {
        let (Some(property), Some(factory), Some(source)) =
            (self.property(&key.to_string()), self.factory(), self.source())
        else {
            return Array::new();
        };
        let origin = self.live().origin();
        let table = workers::urgent()
            .run(|| factory.swatches(&origin, &*source, |key| key == property.key));
        textures(&table, &property).take(property.choices.len()).collect()
    }
}

impl OfmlArticle {
    fn source(&self) -> Option<Arc<Source>> {
        self.session().map(|session| session.source())
    }

    fn factory(&self) -> Option<Arc<Factory>> {
        self.session().map(|session| session.states().factory.clone())
    }
}

/// One for each choice, and then for each that is disabled.
fn textures(
    table: &SwatchTable,
    property: &Property,
) -> impl Iterator<Item = Option<Gd<Texture2D>>> {
    let choices = property.choices.iter().chain(&property.disabled_choices);
    choices.map(|(value, _)| picture::texture(&table.get(&property.key)?.get(value)?.picture))
}

/// The search for all the swatches of an article.
pub struct SwatchSearch {
    node: InstanceId,
    name: String,
    factory: Weak<Factory>,
    source: Weak<Source>,
    found: Arc<OnceLock<SwatchTable>>,
    /// What an earlier search has found. It is shown meanwhile.
    earlier: Arc<OnceLock<SwatchTable>>,
}

impl SwatchSearch {
    /// `earlier` is one [about](Self::is_about) the same article.
    pub fn start(article: &OfmlArticle, earlier: Option<Rc<Self>>) -> Rc<Self> {
        let origin = article.live().origin();
        let search = Self {
            node: article.base().instance_id(),
            name: origin.name.clone(),
            factory: article.factory().as_ref().map(Arc::downgrade).unwrap_or_default(),
            source: article.source().as_ref().map(Arc::downgrade).unwrap_or_default(),
            found: Arc::default(),
            earlier: earlier.map(|search| search.so_far().clone()).unwrap_or_default(),
        };
        let factory = search.factory.clone();
        let source = search.source.clone();
        let found = Arc::downgrade(&search.found);
        let (done, wait) = channel();
        workers::get().spawn(move || {
            // By its turn, the controls may have gone.
            let Some(found) = found.upgrade() else { return };
            let find = || Some(factory.upgrade()?.swatches(&origin, &*source.upgrade()?, |_| true));
            _ = found.set(catch_unwind(AssertUnwindSafe(find)).ok().flatten().unwrap_or_default());
            _ = done.send(());
        });
        _ = wait.recv_timeout(PATIENCE);
        Rc::new(search)
    }

    /// Whether it is about this node, and that still has the same article of the same data.
    pub fn is_about(&self, article: &OfmlArticle) -> bool {
        self.node == article.base().instance_id()
            && self.name == article.live().origin().name
            && article.source().is_some_and(|source| Arc::as_ptr(&source) == self.source.as_ptr())
            && article
                .factory()
                .is_some_and(|factory| Arc::as_ptr(&factory) == self.factory.as_ptr())
    }

    pub fn is_done(&self) -> bool {
        self.found.get().is_some()
    }

    fn so_far(&self) -> &Arc<OnceLock<SwatchTable>> {
        if self.is_done() { &self.found } else { &self.earlier }
    }

    /// A property's swatches as far as they are known: one for each choice, and then for each that
    /// is disabled. It is empty if none of them has one.
    pub fn textures(&self, property: &Property) -> Vec<Option<Gd<Texture2D>>> {
        let all = self.so_far().get().into_iter().flat_map(|table| textures(table, property));
        Some(all.collect::<Vec<_>>())
            .filter(|all| all.iter().any(Option::is_some))
            .unwrap_or_default()
    }
}
