//! Articles among each other, without an engine.
//!
//! A [`Planning`] owns its elements, their places and links, a spatial index and the history. It
//! takes commands, which it carries out whole or refuses, and gives [`Notice`]s to whatever shows
//! it. The extension's nodes and the command both use it.
//!
//! ```
//! use std::sync::Arc;
//!
//! use glam::DVec3;
//! use ofml_catalog::{Catalog, Options, Terms};
//! use ofml_package::Memory;
//! use ofml_planning::plan::Content;
//! use ofml_planning::{Factory, Planning, Reason};
//!
//! let files = Memory::default().with("acme/desks/1/odb3d.csv", "box;o1;;0;0;0;0;0;0;1 1 1 block;;;");
//! let catalog = Arc::new(Catalog::from_storage(files, "", Options::default())?);
//! let mut planning = Planning::new();
//! planning.set_factory(Some(Arc::new(Factory::new(catalog, "en", Ok(Terms::default())))));
//!
//! let block = Content::Block { name: "box".into(), values: Default::default() };
//! planning.add_new("First", block.clone())?;
//! let second = planning.add_new("Second", block)?;
//! let refusal = planning.move_to(second, DVec3::new(0.5, 0.0, 0.0)).unwrap_err();
//! assert_eq!(refusal.reason, Reason::Collision);
//!
//! planning.undo();
//! assert_eq!(planning.to_plan()?.elements.len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod areas;
mod article;
mod attach;
mod building;
mod element;
mod form;
mod history;
mod index;
mod joints;
mod list;
mod names;
mod overlap;
pub mod plan;
mod planning;
pub mod quotation;
mod refusal;
pub mod stand_in;
mod tree;

pub use article::{Factory, LiveArticle, NO_VALUE, Origin, Source, State, SwatchTable};
pub use attach::Joining;
pub use building::{Junctions, Opening, Room, Run, Side, Storey, Wall, rooms};
pub use element::{Element, Host, Id, Link};
pub use form::{Form, Placed};
pub use joints::posed_frames;
pub use list::article_list;
pub use ofml_collision::{Hit, cast_ray, convex_hull};
pub use planning::{Fate, Look, Notice, Planning, Provenance, Report, Snap};
pub use refusal::{Reason, Refusal};
