//! The rooms that walls enclose.

use std::hash::Hash;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashSet;

use super::{Junctions, LONGEST, Run};
use crate::{Reason, Refusal};

/// Corners that are closer than this are one.
const SHORTEST_WALL: f64 = 0.01;

/// The most corners of a new room.
const MAX_CORNERS: usize = 1_000;

/// The space that the fronts of a closed chain of walls face.
#[derive(Clone, Debug, PartialEq)]
pub struct Room {
    /// Where each wall starts, in x and z.
    pub corners: Vec<DVec2>,
    /// The frame of its first wall, which stands on its floor.
    pub frame: DAffine3,
    /// The height of its lowest wall.
    pub height: f64,
}

impl Room {
    /// A room on a floor at y = 0. The corners may run either way round, and the first may be
    /// repeated at the end.
    pub(super) fn around(corners: &[DVec2], height: f64) -> Result<Self, Refusal> {
        let refuse = |message: &str| Err(Reason::Argument.because(message));
        let mut corners = corners.to_vec();
        corners.dedup_by(|next, kept| next.distance(*kept) < SHORTEST_WALL);
        if corners.len() > 1 && corners[0].distance(corners[corners.len() - 1]) < SHORTEST_WALL {
            corners.pop();
        }
        if !(3..=MAX_CORNERS).contains(&corners.len()) {
            return refuse(&format!("a room needs from 3 to {MAX_CORNERS} different corners"));
        } else if !sides(&corners).all(|[from, to]| from.distance(to) <= LONGEST) {
            return refuse(&format!("a room's walls must be at most {LONGEST} m long"));
        } else if crosses_itself(&corners) {
            return refuse("the outline of the room crosses itself");
        } else if signed_area(&corners).abs() < SHORTEST_WALL * SHORTEST_WALL {
            return refuse("the corners of the room enclose nothing");
        }
        if signed_area(&corners) < 0.0 {
            corners[1..].reverse();
        }
        Ok(Self { frame: frame_along([corners[0], corners[1]]), corners, height })
    }

    /// The convex outline of walls, as if they closed a room.
    pub(super) fn hull(walls: &[Run]) -> Self {
        let ends = walls.iter().flat_map(|run| [run.start().xz(), run.end().xz()]);
        let mut points: Vec<_> = ends.filter(|end| end.is_finite()).collect();
        points.sort_by(|one, other| one.x.total_cmp(&other.x).then(one.y.total_cmp(&other.y)));
        let mut corners = half_hull(points.iter());
        corners.extend(half_hull(points.iter().rev()));
        Self { corners, frame: DAffine3::IDENTITY, height: f64::INFINITY }
    }

    /// The frame and the length of each wall around it.
    pub(super) fn walls(&self) -> impl Iterator<Item = (DAffine3, f64)> {
        sides(&self.corners).map(|side| (frame_along(side), side[0].distance(side[1])))
    }

    /// Whether a point lies inside it, as seen from above. Its outline counts as inside.
    pub fn covers(&self, point: DVec3) -> bool {
        let is_on = |[from, to]: [DVec2; 2]| {
            let share =
                ((point.xz() - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
            from.lerp(to, share).distance(point.xz()) < 1e-4
        };
        encloses(&self.corners, point.xz()) || sides(&self.corners).any(is_on)
    }
}

/// One side of the convex hull of sorted points, without its last corner.
fn half_hull<'a>(points: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let mut corners: Vec<DVec2> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..]
            && (last - before).perp_dot(*point - last) <= 0.0
        {
            corners.pop();
        }
        corners.push(*point);
    }
    corners.pop();
    corners
}

fn frame_along([from, to]: [DVec2; 2]) -> DAffine3 {
    let along = (to - from).normalize();
    let x_axis = DVec3::new(along.x, 0.0, along.y);
    DAffine3::from_cols(x_axis, DVec3::Y, x_axis.cross(DVec3::Y), DVec3::new(from.x, 0.0, from.y))
}

fn sides(corners: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    (0..corners.len()).map(|index| [corners[index], corners[(index + 1) % corners.len()]])
}

/// Positive if the fronts of walls along the outline face inwards.
fn signed_area(corners: &[DVec2]) -> f64 {
    sides(corners).map(|[from, to]| (from - corners[0]).perp_dot(to - corners[0])).sum::<f64>()
        / 2.0
}

fn crosses_itself(corners: &[DVec2]) -> bool {
    let straddles = |[from, to]: [DVec2; 2], [one, other]: [DVec2; 2]| {
        (to - from).perp_dot(one - from) * (to - from).perp_dot(other - from) < 0.0
    };
    sides(corners).enumerate().any(|(index, side)| {
        sides(corners).take(index).any(|other| straddles(side, other) && straddles(other, side))
    })
}

/// Whether a point lies inside an outline, by the number of sides to its right.
pub(crate) fn encloses(corners: &[DVec2], point: DVec2) -> bool {
    let is_to_the_right = |[from, to]: &[DVec2; 2]| {
        (from.y > point.y) != (to.y > point.y)
            && point.x < from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y)
    };
    sides(corners).filter(is_to_the_right).count() % 2 == 1
}

/// The rooms among the walls of one storey, in the order of their first walls.
pub fn rooms(walls: &[Run]) -> Vec<Room> {
    let mut junctions = Junctions::default();
    for (index, run) in walls.iter().enumerate() {
        junctions.set(index, Some(((), *run)));
    }
    let mut passed = FxHashSet::default();
    let found = (0..walls.len()).filter_map(|first| junctions.room_from(first, &mut passed));
    found.map(|(_, room)| room).collect()
}

impl<Parent: Copy + Eq + Hash, Key: Copy + Ord + Hash> Junctions<Parent, Key> {
    /// Follows the walls from one on. If they close a room, gives its walls from the oldest on, and
    /// the room. `passed` are the walls that earlier calls have followed.
    pub(crate) fn room_from(
        &self,
        first: Key,
        passed: &mut FxHashSet<Key>,
    ) -> Option<(Vec<Key>, Room)> {
        let mut chain = Vec::new();
        let mut wall = first;
        while passed.insert(wall) {
            chain.push(wall);
            (wall, _) = self.next(wall)?;
        }
        // The chain may have led into a ring from outside.
        let mut ring = chain.split_off(chain.iter().position(|earlier| *earlier == wall)?);
        let oldest = (0..ring.len()).min_by_key(|index| ring[*index])?;
        ring.rotate_left(oldest);
        let runs = || ring.iter().map(|wall| self.run(*wall));
        let room = Room {
            corners: runs().map(|run| run.start().xz()).collect(),
            frame: self.run(ring[0]).pose,
            height: runs().map(|run| run.size.y).fold(f64::INFINITY, f64::min),
        };
        (signed_area(&room.corners) > 0.0).then_some((ring, room))
    }
}
