//! What the nodes that show a build have in common. One extension class cannot derive
//! from another, so macros give it to each.
//!
//! A class is declared with [`viewer_class`], and [`with_shared_api`] takes the place of its
//! `#[godot_api]`. It supplies `own_recipe()` and `own_diagnostics()`.

mod api;
mod class;
mod placing_api;

pub(crate) use api::with_shared_api;
pub(crate) use class::viewer_class;
pub(crate) use placing_api::placing_api;

/// What the macros' code needs in scope.
pub mod prelude {
    pub use std::cell::OnceCell;
    pub use std::rc::Rc;

    pub use godot::classes::{INode3D, Node3D};
    pub use godot::prelude::*;
    pub use godot::register::info::PropertyInfo;
    pub use ofml_catalog::{Explosion, Request, Resolution, Structure};
    pub use ofml_scene::Diagnostic;

    pub(crate) use super::{placing_api, viewer_class, with_shared_api};
    pub(crate) use crate::builds::{Collision, Recipe};
    pub(crate) use crate::catalog::OfmlCatalog;
    pub(crate) use crate::convert::{self, Settings};
    pub(crate) use crate::session::Session;
    pub(crate) use crate::view::{self, Masks, Supply, View, Viewer, ViewerNode, Waitlist};
    pub(crate) use crate::{bake, inspector, placing};
}
