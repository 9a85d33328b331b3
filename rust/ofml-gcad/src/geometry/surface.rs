//! Surfaces of two parameters.

use std::f64::consts::TAU;

use glam::{DMat2, DQuat, DVec2, DVec3};

use super::{Curve, Loft, SplineSurface, Sweep, Tolerance, evenly, merged, subdivided};
use crate::effort;

/// A profile turned about an axis. u runs round the axis, and v along the profile.
#[derive(Clone, Debug)]
pub(crate) struct Revolution {
    pub origin: DVec3,
    /// Of length 1.
    pub axis: DVec3,
    pub profile: Curve,
    /// The angle from the profile to the first edge.
    pub from: f64,
    /// The angle from there to the last edge.
    pub sweep: f64,
}

impl Revolution {
    pub fn whole(origin: DVec3, axis: DVec3, profile: Curve) -> Self {
        Self { origin, axis, profile, from: 0.0, sweep: TAU }
    }

    /// From the axis to a point.
    pub fn spoke(&self, point: DVec3) -> DVec3 {
        (point - self.origin).reject_from_normalized(self.axis)
    }

    fn radius(&self) -> f64 {
        let radii = self.profile.samples().into_iter().map(|t| self.spoke(self.profile.at(t)));
        radii.map(DVec3::length).fold(0.0, f64::max)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Surface {
    Loft(Loft),
    Revolution(Revolution),
    Sweep(Sweep),
    Spline(SplineSurface),
}

impl Surface {
    pub fn at(&self, DVec2 { x: u, y: v }: DVec2) -> DVec3 {
        effort::spend(match self {
            Self::Loft(loft) => 4 * loft.weight(),
            Self::Sweep(_) => 100,
            _ => 20,
        });
        match self {
            Self::Loft(loft) => loft.at(u, v),
            Self::Revolution(Revolution { origin, axis, profile, from, sweep }) => {
                origin + DQuat::from_axis_angle(*axis, from + sweep * u) * (profile.at(v) - origin)
            }
            Self::Sweep(sweep) => sweep.at(u, v),
            Self::Spline(spline) => spline.at(u, v),
        }
    }

    /// The point at `t` along u (0) or v (1), where the other parameter is `fixed`.
    pub fn along(&self, direction: usize, t: f64, fixed: f64) -> DVec3 {
        self.at(if direction == 0 { DVec2::new(t, fixed) } else { DVec2::new(fixed, t) })
    }

    /// The derivatives along u and v, taken on the side that stays within the surface.
    pub fn slopes(&self, at: DVec2) -> [DVec3; 2] {
        let point = self.at(at);
        DVec2::AXES.map(|axis| {
            let step = if at.dot(axis) + 1e-7 > 1.0 { -1e-7 } else { 1e-7 };
            (self.at(at + axis * step) - point) / step
        })
    }

    /// Of length 1. At a tip it is that of the surface nearby.
    pub fn normal(&self, at: DVec2) -> DVec3 {
        let inside = |t: f64| if (0.0..=1.0).contains(&t) { t.clamp(1e-4, 1.0 - 1e-4) } else { t };
        let [u, v] = self.slopes(at.map(inside));
        u.cross(v).normalize_or(DVec3::Z)
    }

    /// Whether its two edges across u (0) or v (1) coincide.
    pub fn is_closed(&self, direction: usize) -> bool {
        let apart =
            |t, fixed| self.along(direction, 0.0, fixed).distance(self.along(direction, t, fixed));
        [0.0, 0.3, 0.7, 1.0].into_iter().all(|fixed| apart(1.0, fixed) < 1e-4)
            && apart(0.5, 0.3) > 1e-4
    }

    /// Whether it goes on beyond its edges across v, as a cone does.
    pub fn is_endless(&self) -> bool {
        match self {
            Self::Revolution(revolution) => matches!(revolution.profile, Curve::Line(_)),
            Self::Loft(loft) => loft.weight() == 2,
            _ => false,
        }
    }

    /// Its edges and creases across u, and across v.
    pub fn creases(&self) -> [Vec<f64>; 2] {
        match self {
            Self::Loft(loft) => [merged(loft.sections.iter().flat_map(Curve::corners)), evenly(1)],
            Self::Revolution(revolution) => [evenly(1), revolution.profile.corners()],
            Self::Sweep(sweep) => [sweep.contour.corners(), evenly(1)],
            Self::Spline(spline) => spline.knots.each_ref().map(|knots| match knots.degree {
                1 => knots.breaks(knots.domain()),
                _ => evenly(1),
            }),
        }
    }

    /// The lines of a grid that follows it closely enough, along u and along v.
    pub fn divide(&self, tolerance: Tolerance) -> [Vec<f64>; 2] {
        // Between two curves, straight lines stray no further than those do.
        let lines = evenly(if self.is_endless() { 1 } else { 6 });
        let refined = |direction: usize, seeds: &[f64]| {
            let holds = |a, b, fixed| tolerance.accepts(a, b, |t| self.along(direction, t, fixed));
            Tolerance::refine(seeds, |a, b| lines.iter().all(|fixed| holds(a, b, *fixed)))
        };
        let grid = match self {
            Self::Revolution(own) => {
                let round = evenly(tolerance.segments(own.radius(), own.sweep));
                [round, own.profile.divide(tolerance)]
            }
            Self::Loft(loft) => match loft.nodes() {
                (Some(along), across) => [refined(0, along), refined(1, across)],
                (None, across) => {
                    let own = loft.sections.iter().map(|section| section.divide(tolerance));
                    let finest = own.max_by_key(Vec::len).unwrap_or_default();
                    let [corners, _] = self.creases();
                    let seeds = merged(finest.into_iter().chain(corners));
                    [refined(0, &seeds), refined(1, across)]
                }
            },
            Self::Sweep(sweep) => {
                [sweep.contour.divide(tolerance), refined(1, &sweep.path.divide(tolerance))]
            }
            Self::Spline(spline) => {
                [0, 1].map(|at| refined(at, &spline.knots[at].breaks(spline.knots[at].domain())))
            }
        };
        // Halving both sides of a cell quarters its twist.
        let parts = (self.twist(&grid) / tolerance.chord).sqrt().ceil() as usize;
        let most = (16_384.0 / (grid[0].len() * grid[1].len()) as f64).sqrt() as usize;
        grid.map(|lines| subdivided(&lines, parts.min(most).max(1)))
    }

    /// How far the diagonals of a grid's cells stray because the cells are not flat.
    fn twist(&self, grid: &[Vec<f64>; 2]) -> f64 {
        let [us, vs] = grid.each_ref().map(|lines| lines.windows(2).step_by(1 + lines.len() / 12));
        let twist = |u: &[f64], v: &[f64]| {
            let corner = |(i, j): (usize, usize)| self.at(DVec2::new(u[i], v[j]));
            let [a, b, c, d] = [(0, 0), (1, 0), (1, 1), (0, 1)].map(corner);
            (a + c - b - d).dot((c - a).cross(d - b).normalize_or_zero()).abs() / 4.0
        };
        us.flat_map(|u| vs.clone().map(move |v| twist(u, v))).fold(0.0, f64::max)
    }

    /// Points all over it, with their parameters, for a search to start from.
    pub fn landmarks(&self) -> Vec<(DVec2, DVec3)> {
        let steps = || (0..16).map(|step| (f64::from(step) + 0.5) / 16.0);
        let all = steps().flat_map(|u| steps().map(move |v| DVec2::new(u, v)));
        all.map(|at| (at, self.at(at))).collect()
    }

    /// Goes from `start` to where `offset`, a linear measure of the way to a target, is least.
    /// `keep` brings parameters back onto the surface.
    pub fn descend(
        &self,
        start: DVec2,
        offset: impl Fn(DVec3) -> DVec3,
        keep: impl Fn(DVec2) -> DVec2,
    ) -> DVec2 {
        let (mut at, mut point) = (start, self.at(start));
        for _ in 0..40 {
            let miss = offset(point);
            let [u, v] = self.slopes(at).map(|slope| offset(point + slope) - miss);
            let damping = 1e-12 * (u.length_squared() + v.length_squared());
            let normal = [u.dot(u) + damping, u.dot(v), u.dot(v), v.dot(v) + damping];
            let step =
                DMat2::from_cols_array(&normal).inverse() * DVec2::new(u.dot(miss), v.dot(miss));
            if !step.is_finite() || (u * step.x + v * step.y).length() < 1e-7 {
                break;
            }
            let step = step / (4.0 * step.x.abs()).max(1.0);
            let tries = [1.0, 0.5, 0.2, 0.03].into_iter().map(|share| keep(at - step * share));
            let is_nearer = |(_, next): &(_, DVec3)| offset(*next).length() < miss.length();
            let Some(next) = tries.map(|at| (at, self.at(at))).find(is_nearer) else { break };
            (at, point) = next;
        }
        at
    }

    /// The parameters at which `offset` is least, within its edges.
    pub fn least(&self, offset: impl Fn(DVec3) -> DVec3) -> DVec2 {
        let mut starts = self.landmarks();
        starts.sort_by(|a, b| offset(a.1).length().total_cmp(&offset(b.1).length()));
        let keep = |at: DVec2| at.clamp(DVec2::ZERO, DVec2::ONE);
        let found = starts[..4].iter().map(|(start, _)| self.descend(*start, &offset, keep));
        let miss = |at: &DVec2| offset(self.at(*at)).length();
        found.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or_default()
    }

    /// About how many steps it takes to find a point on it.
    pub fn weight(&self) -> usize {
        64 * match self {
            Self::Loft(loft) => loft.weight(),
            Self::Spline(spline) => spline.knots[0].degree * spline.knots[1].degree,
            _ => 1,
        }
    }
}
