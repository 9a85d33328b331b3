//! Planes, which are also reference systems.

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::TINY;
use crate::fault::Result;

/// An origin and three axes of length 1, at right angles and right-handed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub origin: DVec3,
    pub x: DVec3,
    pub y: DVec3,
    pub z: DVec3,
}

impl Frame {
    pub const WORLD: Self = Self { origin: DVec3::ZERO, x: DVec3::X, y: DVec3::Y, z: DVec3::Z };

    /// With a level x axis.
    pub fn from_z(origin: DVec3, z: DVec3) -> Result<Self> {
        Self::from_zx(origin, z, DVec3::ZERO)
    }

    /// With its x axis as near to `towards` as can be, or level if that says nothing.
    pub fn from_zx(origin: DVec3, z: DVec3, towards: DVec3) -> Result<Self> {
        let z = unit(z)?;
        let level = || unit(DVec3::Z.cross(z));
        let x = unit(towards.reject_from_normalized(z)).or_else(|_| level()).unwrap_or(DVec3::X);
        Ok(Self { origin, x, y: z.cross(x), z })
    }

    pub fn from_xy(origin: DVec3, x: DVec3, towards_y: DVec3) -> Result<Self> {
        let z = unit(unit(x)?.cross(unit(towards_y)?)).map_err(|_| "the axes are parallel")?;
        Self::from_zx(origin, z, x)
    }

    pub fn at(self, origin: DVec3) -> Self {
        Self { origin, ..self }
    }

    /// From its own coordinates to the model's.
    pub fn place(&self) -> DAffine3 {
        DAffine3::from_cols(self.x, self.y, self.z, self.origin)
    }

    pub fn vector(&self, own: DVec3) -> DVec3 {
        self.x * own.x + self.y * own.y + self.z * own.z
    }

    pub fn point(&self, own: DVec3) -> DVec3 {
        self.origin + self.vector(own)
    }

    /// A vector of the model in its own coordinates.
    pub fn own(&self, vector: DVec3) -> DVec3 {
        DVec3::new(vector.dot(self.x), vector.dot(self.y), vector.dot(self.z))
    }

    /// Where a point lies when seen along z.
    pub fn flatten(&self, point: DVec3) -> DVec2 {
        self.own(point - self.origin).truncate()
    }

    pub fn lift(&self, point: DVec2) -> DVec3 {
        self.point(point.extend(0.0))
    }

    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.z)
    }

    /// The angle of a direction about z, from x.
    pub fn angle_of(&self, direction: DVec3) -> f64 {
        self.own(direction).truncate().to_angle()
    }

    /// Turns a vector about z, and then tilts it towards z.
    pub fn swing(&self, vector: DVec3, turn: f64, tilt: f64) -> DVec3 {
        let turned = DQuat::from_axis_angle(self.z, turn) * vector;
        DQuat::from_axis_angle(unit(turned.cross(self.z)).unwrap_or(-self.y), tilt) * turned
    }

    /// Its axes, turned about z and then tilted so that x rises.
    pub fn swung(self, turn: f64, tilt: f64) -> Self {
        let (x, y) = (self.swing(self.x, turn, tilt), self.swing(self.y, turn, 0.0));
        Self { x, y, z: x.cross(y), ..self }
    }

    pub fn moved(&self, by: DAffine3) -> Result<Self> {
        let [x, z] = [self.x, self.z].map(|axis| by.transform_vector3(axis));
        Self::from_zx(by.transform_point3(self.origin), z, x)
    }
}

/// The direction of a vector.
pub(crate) fn unit(vector: DVec3) -> Result<DVec3> {
    let length = vector.length();
    if length > TINY * 1e-2 { Ok(vector / length) } else { Err("a direction has no length".into()) }
}

/// A turn about the line through `origin` along `axis`, of length 1.
pub(crate) fn turn_about(origin: DVec3, axis: DVec3, angle: f64) -> DAffine3 {
    let turn = DQuat::from_axis_angle(axis, angle);
    DAffine3::from_rotation_translation(turn, origin - turn * origin)
}

/// A polygon's normal, as long as the polygon is large.
pub(crate) fn area_vector(ring: &[DVec3]) -> DVec3 {
    ring.windows(2).map(|edge| (edge[0] - ring[0]).cross(edge[1] - ring[0])).sum::<DVec3>() / 2.0
}
