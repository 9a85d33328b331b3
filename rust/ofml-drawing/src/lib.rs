//! 2D output: plans, hidden-line drawings, sections and sheets.
//!
//! [`draw`] turns meshed bodies into lines. Those, or the marks of 2D symbols, go on to a
//! [`Page`], which writes SVG and DXF. Lengths are metres of the model unless a name says
//! otherwise.
//!
//! ```
//! use glam::{DAffine3, DVec3};
//! use ofml_drawing::{DrawOptions, Placed, View, draw};
//! use ofml_mesh::{Geometry, Mesh};
//!
//! let geometry = Geometry::from(Mesh::block(DVec3::new(2.0, 1.0, 1.0))).into();
//! let block = Placed { geometry, transform: DAffine3::IDENTITY };
//! let options = DrawOptions { views: vec![View::FRONT], ..DrawOptions::default() };
//! let drawing = draw(&[block], &[], &options)?;
//! assert_eq!(drawing.visible_length(), 6.0);
//! assert!(drawing.page.svg().contains("<svg"));
//! # Ok::<(), ofml_scene::Diagnostic>(())
//! ```

mod body;
mod drawing;
mod hatch;
mod hidden;
mod options;
mod page;
mod plan;
mod section;
mod sheet;
mod view;
mod write;

pub use body::{Explosion, Note, Placed};
pub use drawing::{Drawing, Projected, draw, draw_groups};
pub use hidden::Lines;
pub use options::{Contours, DrawOptions, HiddenLines};
pub use page::Page;
pub use plan::{PlanOptions, on_floor, outline, plan_page, simplified};
pub use section::Section;
pub use sheet::{Paper, Scale};
pub use view::{Projection, View};
