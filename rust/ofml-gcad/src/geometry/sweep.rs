//! A contour that moves along a path without twisting about it.

use glam::{DQuat, DVec3};

use super::Curve;

/// u runs along the contour, and v along the path.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    pub contour: Curve,
    pub path: Curve,
    /// The point of the contour's space that follows the path.
    anchor: DVec3,
    /// At rising parameters of the path: its tangent, and how the contour is turned.
    stations: Vec<(f64, DVec3, DQuat)>,
}

impl Sweep {
    /// One sweep for each piece of the path.
    pub fn along(contour: &Curve, path: &Curve) -> Vec<Self> {
        let (mut heading, mut turn) = (path.tangent(0.0), DQuat::IDENTITY);
        let sweep = |piece: &Curve| {
            let station = |t: f64| {
                let tangent = piece.tangent(t);
                (turn, heading) = ((swing(heading, tangent) * turn).normalize(), tangent);
                (t, tangent, turn)
            };
            let stations = piece.samples().into_iter().map(station).collect();
            Self { contour: contour.clone(), path: piece.clone(), anchor: path.start(), stations }
        };
        path.pieces().iter().map(sweep).collect()
    }

    pub fn at(&self, u: f64, v: f64) -> DVec3 {
        let after = self.stations.partition_point(|station| station.0 <= v);
        let (_, heading, turn) = self.stations[after.max(1) - 1];
        let turn = swing(heading, self.path.tangent(v)) * turn;
        self.path.at(v) + turn * (self.contour.at(u) - self.anchor)
    }
}

/// The least turn from one direction to another. Unlike glam's, it is exact for small angles.
fn swing(from: DVec3, to: DVec3) -> DQuat {
    let normal = from.cross(to);
    let turn = |axis| DQuat::from_axis_angle(axis, normal.length().atan2(from.dot(to)));
    normal.try_normalize().map_or(DQuat::IDENTITY, turn)
}
