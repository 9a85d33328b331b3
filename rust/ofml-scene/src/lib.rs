//! The plain description that every reader produces and every writer consumes.
//!
//! Units are metres and radians, and y is up. Nothing here reads a file or makes a triangle.

mod absence;
mod attach;
mod axis;
mod bounds;
pub mod color;
mod diagnostic;
mod dimension;
mod joint;
pub mod layer;
pub mod limits;
mod mark;
mod material;
mod name;
mod part;
mod shape;
mod solid;
mod summary;
mod symbol;
mod tessellation;
mod texture;
mod value;

pub use absence::Absence;
pub use attach::{AttachMode, AttachPoint, Attachments, Opposite, StandardPoints};
pub use axis::Axis;
pub use bounds::Bounds;
pub use diagnostic::{Code, Diagnostic, Diagnostics, Location, Severity, SourceFile, excerpt};
pub use dimension::dimension;
pub use joint::{Drive, Freedom, Joint, Law, Lock, Mechanism, Motion, PartOffset, Posture, Track};
pub use layer::LayerKind;
pub use mark::{Ellipse, Figure, Mark, Pattern, Pen, Text};
pub use material::{Mapping, Maps, Material, MaterialKind, MaterialRef, Projection, UvTransform};
pub use name::{PackageName, QualifiedName};
pub use part::{Attributes, ClassRef, Content, Light, Part, Scene, WALL_LAYER};
pub use shape::{
    Boolean, Curve, Hole, ImportedBy, Net, Operand, Outline, Rotation, Shape, Stretch, Sweep,
};
pub use solid::{Boundary, HalfSpace, Solid};
pub use summary::{Cause, summarize};
pub use symbol::{Symbol, SymbolSource};
pub use tessellation::{Role, Strokes, Tessellation};
pub use texture::{Alpha, Levels, PixelAllocator, PixelMemory, Texture};
pub use value::{Parameters, Value};
