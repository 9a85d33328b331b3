//! The one entry point to the pipeline, shared by the command and the extension.
//!
//! ```
//! use ofml_catalog::{Catalog, Options, Request};
//! use ofml_package::Memory;
//!
//! let table = "top;o1;;0;0.7;0;0;0;0;${WIDTH:-1.6} 0.025 0.8 block;;;";
//! let files = Memory::default().with("acme/desks/1/odb3d.csv", table);
//! let catalog = Catalog::from_storage(files, "", Options::default())?;
//!
//! let model = catalog.build(&Request::new("top").with("WIDTH", 2.0))?;
//! assert_eq!(model.name, "::acme::desks::top");
//! assert_eq!(model.bounds.map(|bounds| bounds.max.x), Some(2.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod article;
mod articles;
mod assemble;
mod assembly;
mod build;
mod catalog;
mod changes;
mod check;
mod cutaway;
mod exhibit;
mod floor_plan;
mod index;
mod layers;
mod lookup;
mod metatypes;
mod model;
mod nodes;
mod parameters;
mod pictures;
mod products;
mod request;
mod swatches;
mod tree;
mod wall_materials;
mod workers;

pub use article::{Article, Checkpoint};
pub use articles::run_program;
pub use assembly::{Assembly, Member};
pub use build::Control;
pub use catalog::{Catalog, Options};
pub use changes::{Changes, Reads};
pub use exhibit::{Exhibit, draw, drawing_resolution};
pub use floor_plan::FloorPlan;
pub use index::{Articles, Block, Blocks};
pub use layers::{LayerChoice, Rules, Selector, Visibility};
pub use lookup::{Kind, LookupError};
pub use model::{Body, BuiltPart, Model};
pub use nodes::{Holds, Node};
pub use ofml_cache::Budget;
pub use ofml_drawing::{
    Contours, DrawOptions, Drawing, Explosion, HiddenLines, Lines, Page, Paper, PlanOptions,
    Projected, Projection, Scale, Section, View, on_floor, plan_page, simplified,
};
pub use ofml_import::Format;
pub use ofml_material::Picture;
pub use ofml_mesh::{Geometry, Lod, Measures, Resolution, Surface, UpAxis};
pub use ofml_metatype::{ChildArticle, Contact, Instance as Metatype, Refusal, belongs_to_a_piece};
pub use ofml_model::{
    Event, Likeness, Move, Neighbour, Objection, Property, PropertyKind, Surroundings, Unit,
};
pub use ofml_odb::{Parameter, ParameterKind, Survey, read_table_beside};
pub use ofml_package::Titles;
pub use ofml_product::{
    ArticleList, Configuration, Date, Decimal, Item, Level, Line, Listing, Price, PriceItem,
    Summary, Tax, Terms, VOID, without_prices,
};
pub use request::{Request, Structure};
pub use swatches::{Swatch, Swatches};
pub use tree::{Folder, FolderId, Item as OutlineItem, Leaf, Outline, Search, Tree, TreeNode};
pub use workers::Workers;
