//! What sets the classes that show a build apart.

use godot::prelude::*;
use ofml_planning::LiveArticle;
use ofml_planning::plan::Content;
use ofml_scene::Diagnostic;

use super::Showing;
use crate::recipe::Recipe;
use crate::view::{Supply, Waitlist};
use crate::{convert, inspector};

/// What a class shows.
pub trait Subject {
    /// Whether that is in a catalogue's data. If not, it shows even without a catalogue.
    const NEEDS_DATA: bool = true;

    /// What to build, unless the node must wait for a worker to run its class.
    fn own_recipe(&self, supply: &Supply) -> Result<Recipe, Waitlist>;

    /// What a plan says of it.
    fn own_content(&self) -> Content;

    /// Becomes what a plan says. It must not tell its stage, nor run users' code.
    fn take_content(&mut self, content: &Content, article: Option<&LiveArticle>);

    fn own_article(&self) -> Option<LiveArticle> {
        None
    }

    /// Its catalogue, its layers or its physics have changed.
    fn restyled(&mut self) {}

    /// What is wrong with its settings.
    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// What is wrong with a node's settings, and with the build that it shows.
pub fn diagnostics(node: &(impl Subject + Showing)) -> Vec<Diagnostic> {
    [&node.own_diagnostics()[..], &node.shared().view.model().diagnostics].concat()
}

/// A node's warnings in the editor. `unset` is the property that says what to show, if it is empty.
pub fn warnings<T: Subject + Showing>(node: &T, unset: Option<&str>) -> PackedStringArray {
    let model = node.shared().view.model();
    let has_build = !model.name.is_empty() || !model.diagnostics.is_empty();
    if <T as Subject>::NEEDS_DATA && node.chosen_catalog().is_none() {
        convert::strings(["Set the catalog."])
    } else if let Some(property) = unset.filter(|_| !has_build) {
        convert::strings([format!("Set the {property}.")])
    } else {
        inspector::warnings(&diagnostics(node))
    }
}
