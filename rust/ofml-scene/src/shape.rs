//! Shapes as values: equal shapes are meshed once.
//!
//! Every number in a shape is finite. Readers see to that, and equality relies on it.

use std::hash::{Hash, Hasher};

use glam::{DAffine3, DVec2, DVec3};

use crate::value::number_key;
use crate::{QualifiedName, Solid, Tessellation};

/// A body or surface in its own frame.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A box from the origin to this corner.
    Block(DVec3),
    /// A cylinder that rises from the origin along y.
    Cylinder {
        /// Its height.
        length: f64,
        /// Its radius.
        radius: f64,
    },
    /// An ellipsoid around the origin, with these radii.
    Ellipsoid(DVec3),
    /// A box with a rectangular opening along z.
    Frame {
        /// The corner opposite the origin.
        size: DVec3,
        /// The width of the rim.
        thickness: f64,
    },
    /// The faces around an opening.
    Hole(Hole),
    /// A flat polygon, seen from the side on which it runs counter-clockwise.
    Polygon(Vec<DVec3>),
    /// A smooth surface through a net of points.
    Surface(Net),
    /// A curve turned about an axis.
    Rotation(Rotation),
    /// A curve moved along a line.
    Sweep(Sweep),
    /// A mesh file.
    Import {
        /// The file, with or without its extension.
        name: QualifiedName,
        /// Factors along the axes; a negative one mirrors.
        scale: DVec3,
        /// What names the file.
        by: ImportedBy,
    },
    /// Triangles and lines as a reader made them.
    Tessellated(Box<Tessellation>),
    /// Cells cut from half-spaces.
    Solid(Solid),
    /// A boolean of solids.
    Boolean(Boolean, Vec<Operand>),
    /// The union of the operands, made longer or shorter at a plane.
    Stretch(Stretch, Vec<Operand>),
}

/// What can name a mesh file. Each has rules of its own for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImportedBy {
    /// ODB's `imp`. The row's material replaces those of the file.
    Table,
    /// `OiImport`. The object's material serves only faces that have none (OFML 2.0 section 7.8).
    Class,
    /// A model file, by the whole path. The coordinates are taken as they are.
    Model,
}

/// The outline of a [`Hole`] or of the face around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    /// A rectangle of this width and height.
    Rectangle(DVec2),
    /// A circle of this radius.
    Circle(f64),
}

/// A face at z = 0 with an opening that runs towards -z. It has no outer walls.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    /// The face, centred on the origin.
    pub outer: Outline,
    /// The distance to the back face.
    pub depth: f64,
    /// Whether there is a back face.
    pub back: bool,
    /// The opening.
    pub inner: Outline,
    /// The opening's depth. Short of `depth`, it has a floor.
    pub inner_depth: f64,
    /// The opening's centre.
    pub offset: DVec2,
}

/// The points that a surface passes through. Its front is the side of u × w.
#[derive(Clone, Debug, PartialEq)]
pub struct Net {
    /// Row after row, each running along u.
    pub points: Vec<DVec3>,
    /// The number of points in a row.
    pub columns: usize,
    /// Whether the surface is closed along u, and along w.
    pub closed: [bool; 2],
}

/// The defining curve of a rotation or a sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// The points it passes through.
    pub points: Vec<DVec3>,
    /// Whether it passes them without corners.
    pub smooth: bool,
    /// Whether it returns from the last point to the first.
    pub closed: bool,
}

/// A curve turned about an axis through the origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Rotation {
    /// The axis, of length 1.
    pub axis: DVec3,
    /// The curve.
    pub curve: Curve,
    /// The angle, above 0 and at most a full turn.
    pub angle: f64,
    /// Whether the end of a partial turn is joined straight to its start.
    pub closed: bool,
    /// Whether flat caps join the curve's ends to the axis.
    pub caps: bool,
    /// Whether the two ends of a partial turn are filled.
    pub cut_faces: bool,
}

/// A curve moved along a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// The whole move.
    pub path: DVec3,
    /// The curve.
    pub curve: Curve,
    /// Whether both ends are filled.
    pub caps: bool,
    /// Whether a flat face joins the ends of an open curve.
    pub closing_face: bool,
}

/// A boolean operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Boolean {
    /// What lies in any operand.
    Union,
    /// What lies in the first operand and in no other.
    Difference,
    /// What lies in every operand.
    Intersection,
}

/// A segment inserted at a plane, or removed behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// How far the side that the normal points to moves.
    pub length: f64,
    /// The plane's normal, of length 1.
    pub normal: DVec3,
    /// The plane's distance from the origin.
    pub distance: f64,
}

/// A shape placed in the frame of the operation it takes part in.
#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    /// Its place.
    pub transform: DAffine3,
    /// The shape.
    pub shape: Shape,
}

impl Shape {
    /// Whether it is a file whose own materials win over that of its part.
    pub fn keeps_its_materials(&self) -> bool {
        match self {
            Self::Import { by, .. } => *by != ImportedBy::Table,
            Self::Boolean(_, operands) if let [only] = &operands[..] => {
                only.shape.keeps_its_materials()
            }
            _ => false,
        }
    }
}

impl Eq for Shape {}

/// Hashes the numbers. Flags seldom tell two shapes apart, and are left to equality.
impl Hash for Shape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        fn numbers<H: Hasher>(state: &mut H, numbers: &[f64]) {
            numbers.iter().for_each(|number| state.write_u64(number_key(*number)));
        }
        fn points<H: Hasher>(state: &mut H, points: &[DVec3]) {
            points.iter().for_each(|point| numbers(state, &point.to_array()));
        }
        fn outline<H: Hasher>(state: &mut H, outline: Outline) {
            match outline {
                Outline::Rectangle(size) => numbers(state, &size.to_array()),
                Outline::Circle(radius) => numbers(state, &[radius]),
            }
        }
        fn operands<H: Hasher>(state: &mut H, operands: &[Operand]) {
            for operand in operands {
                numbers(state, &operand.transform.to_cols_array());
                operand.shape.hash(state);
            }
        }

        std::mem::discriminant(self).hash(state);
        match self {
            Self::Block(size) | Self::Ellipsoid(size) => points(state, &[*size]),
            Self::Cylinder { length, radius } => numbers(state, &[*length, *radius]),
            Self::Frame { size, thickness } => numbers(state, &size.extend(*thickness).to_array()),
            Self::Hole(hole) => {
                outline(state, hole.outer);
                outline(state, hole.inner);
                numbers(state, &[hole.depth, hole.inner_depth, hole.offset.x, hole.offset.y]);
            }
            Self::Polygon(corners) => points(state, corners),
            Self::Surface(net) => points(state, &net.points),
            Self::Rotation(rotation) => {
                numbers(state, &rotation.axis.extend(rotation.angle).to_array());
                points(state, &rotation.curve.points);
            }
            Self::Sweep(sweep) => {
                points(state, &[sweep.path]);
                points(state, &sweep.curve.points);
            }
            Self::Import { name, scale, .. } => {
                name.hash(state);
                points(state, &[*scale]);
            }
            Self::Tessellated(made) => {
                points(state, &made.positions);
                made.strokes.lines.iter().for_each(|line| points(state, line));
            }
            Self::Solid(solid) => {
                solid.cells.iter().flatten().for_each(|own| points(state, &[own.origin]));
            }
            Self::Boolean(_, list) => operands(state, list),
            Self::Stretch(stretch, list) => {
                numbers(state, &[stretch.length, stretch.distance]);
                operands(state, list);
            }
        }
    }
}
