//! What a planning tells an article about the elements around it.

use std::sync::Arc;

use glam::DAffine3;
use ofml_product::Configuration;
use ofml_scene::{Bounds, QualifiedName, Value as Plain};

use super::Article;

/// What makes an article again in another interpreter: its class, its product data and its values.
#[derive(Clone, Default)]
pub struct Likeness {
    pub(super) class: Option<QualifiedName>,
    /// The class that it was asked for by, unless that was an article number.
    pub(super) ordered_class: Option<QualifiedName>,
    pub(super) product: Option<Configuration>,
    /// Those that a user can set, and the hidden options.
    pub(super) values: Vec<(String, Plain)>,
}

impl PartialEq for Likeness {
    fn eq(&self, other: &Self) -> bool {
        self.class == other.class
            && self.ordered_class == other.ordered_class
            && self.values == other.values
            && self.product.as_ref().map(Configuration::number)
                == other.product.as_ref().map(Configuration::number)
    }
}

/// Another element of the planning.
#[derive(Clone)]
pub struct Neighbour {
    /// Stays the same for the element's life.
    pub id: u64,
    /// In the planning's frame. A scale is ignored.
    pub pose: DAffine3,
    /// `None` for a bare block, a wall or a missing article.
    pub likeness: Option<Arc<Likeness>>,
    /// In its own frame.
    pub bounds: Option<Bounds>,
}

/// Where an article stands, and among what.
#[derive(Clone, Default)]
pub struct Surroundings {
    /// The article's own, in the planning's frame.
    pub pose: DAffine3,
    /// The article that it is an element of.
    pub father: Option<Neighbour>,
    /// The articles that are its children, in order.
    pub elements: Vec<Neighbour>,
    /// The nearest others with the same father.
    pub siblings: Vec<Neighbour>,
}

impl Article {
    /// What other articles need to see it as it is now.
    pub fn likeness(&mut self) -> Likeness {
        let settable = self.properties().into_iter().filter(|property| !property.read_only);
        let shown = settable.filter_map(|property| Some((property.key, property.value?)));
        let values = shown.chain(self.hidden_options()).collect();
        Likeness {
            class: self.class(),
            ordered_class: self.ordered_class.clone(),
            product: self.product().cloned(),
            values,
        }
    }
}
