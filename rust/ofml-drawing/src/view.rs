//! Where the eye is, and how space is projected on to the picture.

use std::f64::consts::FRAC_PI_4;
use std::str::FromStr;

use glam::{DAffine2, DAffine3, DMat3, DMat4, DVec2, DVec3, DVec4};
use ofml_scene::{Bounds, excerpt};

/// One way to look at the model. y points up in the picture; seen from above, -z does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The picture plane's normal, from the model towards the eye. It may have any length.
    pub direction: DVec3,
    /// How the rays run.
    pub projection: Projection,
}

/// How the rays run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// At right angles to the picture.
    Parallel,
    /// At a slant: a metre of depth recedes by this much in the picture.
    Oblique(DVec2),
    /// Through an eye at this distance from the middle of the model, where the picture lies.
    Central(f64),
}

impl Projection {
    /// Depth recedes at 45° and half its length.
    pub fn cabinet() -> Self {
        Self::Oblique(DVec2::from_angle(FRAC_PI_4) / 2.0)
    }

    /// Depth recedes at 45° and its true length.
    pub fn cavalier() -> Self {
        Self::Oblique(DVec2::from_angle(FRAC_PI_4))
    }
}

const NAMED: [(&str, View); 7] = [
    ("front", View::FRONT),
    ("top", View::TOP),
    ("right", View::RIGHT),
    ("iso", View::ISO),
    ("left", View::along(DVec3::NEG_X)),
    ("bottom", View::along(DVec3::NEG_Y)),
    ("back", View::along(DVec3::NEG_Z)),
];

impl View {
    /// From +z.
    pub const FRONT: Self = Self::along(DVec3::Z);
    /// From +y.
    pub const TOP: Self = Self::along(DVec3::Y);
    /// From +x.
    pub const RIGHT: Self = Self::along(DVec3::X);
    /// From the right, above and in front.
    pub const ISO: Self = Self::along(DVec3::ONE);

    /// A parallel view from this direction.
    pub const fn along(direction: DVec3) -> Self {
        Self { direction, projection: Projection::Parallel }
    }

    /// The name of its direction, if that has one.
    pub fn name(&self) -> Option<&'static str> {
        let is_own = |view: &View| {
            view.direction.normalize().abs_diff_eq(self.direction.normalize_or_zero(), 1e-9)
        };
        NAMED.iter().find(|(_, view)| is_own(view)).map(|(name, _)| *name)
    }

    /// The camera that shows what lies within `bounds`, or why there is none.
    pub(crate) fn camera(&self, bounds: Bounds) -> Result<Camera, String> {
        let back = self.direction.try_normalize().ok_or("a view's direction must not be 0")?;
        let right = DVec3::Y.cross(back).try_normalize().unwrap_or(DVec3::X);
        let turn = DMat4::from_mat3(DMat3::from_cols(right, back.cross(right), back).transpose());
        let centre = bounds.min.midpoint(bounds.max);
        let mut rays = DMat4::IDENTITY;
        let matrix = match self.projection {
            Projection::Parallel => turn,
            Projection::Oblique(recess) if recess.length() <= 10.0 => {
                rays.z_axis = DVec4::new(-recess.x, -recess.y, 1.0, 0.0);
                rays * turn
            }
            Projection::Oblique(_) => return Err("depth may recede at most tenfold".into()),
            Projection::Central(distance) => {
                let depths = bounds.corners().map(|corner| (corner - centre).dot(back));
                let least = 1.01 * depths.into_iter().fold(1e-9, f64::max);
                if !(distance >= least && distance.is_finite()) {
                    return Err(format!(
                        "the eye must be in front of the model: at least {:.3} m from its middle",
                        (least * 1e3).ceil() / 1e3
                    ));
                }
                rays.z_axis.w = -1.0 / distance;
                rays * turn * DMat4::from_translation(-centre)
            }
        };
        Ok(Camera { matrix })
    }
}

/// Reads a name such as `front`, or `X,Y,Z`.
impl FromStr for View {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let numbers = || {
            let numbers = text.split(',').map(|word| word.trim().parse().ok());
            let direction =
                DVec3::from_array(numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?);
            direction.try_normalize().map(|_| Self::along(direction))
        };
        named.map(|(_, view)| *view).or_else(numbers).ok_or_else(|| {
            let names = NAMED.map(|(name, _)| name).join(", ");
            format!("{} is not one of {names}, or a direction X,Y,Z other than 0", excerpt(text))
        })
    }
}

/// Maps space so that x and y are the picture's and all rays run along z, towards the eye. Lines
/// and planes stay lines and planes.
#[derive(Clone, Copy)]
pub(crate) struct Camera {
    matrix: DMat4,
}

impl Camera {
    pub fn project(&self, point: DVec3) -> DVec3 {
        let projected = self.matrix * point.extend(1.0);
        projected.truncate() / projected.w
    }

    pub fn flatten(&self, point: DVec3) -> DVec2 {
        self.project(point).truncate()
    }

    /// The same camera for points in a body's own frame.
    pub fn within(&self, transform: DAffine3) -> Self {
        Self { matrix: self.matrix * DMat4::from(transform) }
    }

    /// Whether a thing looks the same wherever it is moved to.
    pub fn is_parallel(&self) -> bool {
        self.matrix.row(3) == DVec4::W
    }

    /// In homogeneous coordinates, so that it can be infinitely far away.
    pub fn eye(&self) -> DVec4 {
        self.matrix.inverse() * DVec4::Z
    }

    /// How the x-y plane appears around its origin, unless it is seen edge on.
    pub fn plane(&self) -> Option<DAffine2> {
        let DMat4 { x_axis, y_axis, w_axis, .. } = self.matrix;
        let origin = self.flatten(DVec3::ZERO);
        let slope = |axis: DVec4| (DVec2::new(axis.x, axis.y) - origin * axis.w) / w_axis.w;
        let plane = DAffine2::from_cols(slope(x_axis), slope(y_axis), origin);
        (plane.matrix2.determinant().abs() > 1e-6).then_some(plane)
    }
}
