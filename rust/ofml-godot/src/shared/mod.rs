//! What the nodes that show a build have in common.
//!
//! Each holds a [`Presence`](crate::member::Presence), behaves as [`Showing`] says, and supplies its
//! own [`Subject`]. One extension class cannot derive from another, so macros declare the shared
//! properties and functions for each, and forward them: a class is declared with [`viewer_class`],
//! and [`with_shared_api`] takes the place of its `#[godot_api]`.

mod api;
mod class;
mod looks;
mod placing_api;
mod showing;
mod subject;

pub(crate) use api::with_shared_api;
pub(crate) use class::viewer_class;
pub use looks::{BY_PART, DIRECT, Looks};
pub(crate) use placing_api::placing_api;
pub use showing::Showing;
pub use subject::{Subject, diagnostics, warnings};

/// What the macros' code needs in scope.
pub mod prelude {
    pub use godot::classes::notify::Node3DNotification;
    pub use godot::classes::{INode3D, Node3D};
    pub use godot::prelude::*;
    pub use godot::register::info::PropertyInfo;
    pub use ofml_catalog::{Request, Resolution};
    pub use ofml_planning::plan::{self, Content};
    pub use ofml_planning::{Element as Planned, LiveArticle};
    pub use ofml_scene::Diagnostic;

    pub(crate) use super::{Looks, Showing, Subject, placing_api, viewer_class, with_shared_api};
    pub(crate) use crate::catalog::OfmlCatalog;
    pub(crate) use crate::convert::{self, Settings};
    pub(crate) use crate::member::{Attachment, Builder, Member, Presence};
    pub(crate) use crate::recipe::Recipe;
    pub(crate) use crate::view::{self, Masks, Supply, View, Viewer, Waitlist};
    pub(crate) use crate::{bake, inspector, placing, shared};
}
