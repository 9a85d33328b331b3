//! Which walls meet at a corner, and how their ends are cut there.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::hash::Hash;

use glam::{DAffine3, DVec3, I64Vec3};
use rustc_hash::FxHashMap;

/// A corner reaches out by at most this many thicknesses, however sharp it is.
const LONGEST_MITRE: f64 = 4.0;

/// Ends that are closer than this form a corner.
const CORNER: f64 = 0.001;

/// Only this many of the walls that start, or end, within one such distance form corners.
const MOST_AT_CORNER: usize = 8;

/// Where a wall runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    /// From its frame to its parent's.
    pub pose: DAffine3,
    /// Its length, height and thickness.
    pub size: DVec3,
}

impl Run {
    /// Where its front starts.
    pub fn start(self) -> DVec3 {
        self.pose.translation
    }

    /// Where its front ends.
    pub fn end(self) -> DVec3 {
        self.pose.transform_point3(DVec3::X * self.size.x)
    }

    /// The mitre of a wall of `thickness` where a wall of the thickness `other` joins it, and the
    /// later of the two is turned by `angle` about y.
    pub fn mitre(thickness: f64, other: f64, angle: f64) -> f64 {
        let (sin, cos) = (-angle).sin_cos();
        let longest = LONGEST_MITRE * thickness.max(other);
        if sin.abs() < 1e-3 {
            0.0
        } else {
            ((other - thickness * cos) / sin).clamp(-longest, longest)
        }
    }

    /// The angle by which the next wall is turned, if that starts where this one ends. A turn
    /// towards the front is negative, and one that goes straight back is the greatest.
    fn turn_to(self, next: Self) -> Option<f64> {
        let is_corner = self.end().distance(next.start()) < CORNER;
        let along = is_corner.then(|| self.pose.inverse().transform_vector3(next.pose.x_axis))?;
        let angle = (-along.z).atan2(along.x);
        Some(if angle < 1e-3 - PI { PI } else { angle }).filter(|angle| angle.is_finite())
    }
}

type Grid<Parent, Key> = FxHashMap<(Parent, I64Vec3), BTreeSet<Key>>;

/// The ends of walls. Only those with the same parent meet. Where more than two do, a wall is
/// continued by the one that turns most towards its front, since that goes round the same room.
pub struct Junctions<Parent, Key> {
    walls: FxHashMap<Key, (Parent, Run)>,
    starts: Grid<Parent, Key>,
    ends: Grid<Parent, Key>,
}

impl<Parent, Key> Default for Junctions<Parent, Key> {
    fn default() -> Self {
        Self { walls: FxHashMap::default(), starts: Grid::default(), ends: Grid::default() }
    }
}

fn cell(point: DVec3) -> I64Vec3 {
    (point / CORNER).floor().as_i64vec3()
}

impl<Parent: Copy + Eq + Hash, Key: Copy + Ord + Hash> Junctions<Parent, Key> {
    /// Enters a wall, moves it, or with `None` takes it out. Gives the walls whose mitres that has
    /// changed, which may include this one.
    pub fn set(&mut self, key: Key, wall: Option<(Parent, Run)>) -> Vec<Key> {
        let wall = wall.filter(|(_, run)| run.size.z > 0.0);
        let old = self.walls.get(&key).copied();
        if old == wall {
            return Vec::new();
        }
        let mut concerned = BTreeSet::from_iter(wall.map(|_| key));
        for (parent, run) in old.into_iter().chain(wall) {
            let before = near(&self.ends, parent, run.start());
            let after = near(&self.starts, parent, run.end());
            concerned.extend(before.chain(after).filter(|other| *other != key));
        }
        let earlier: Vec<_> = concerned.iter().map(|wall| self.mitres(*wall)).collect();

        if let Some((parent, run)) = old {
            self.walls.remove(&key);
            leave(&mut self.starts, (parent, cell(run.start())), key);
            leave(&mut self.ends, (parent, cell(run.end())), key);
        }
        if let Some((parent, run)) = wall {
            self.walls.insert(key, (parent, run));
            self.starts.entry((parent, cell(run.start()))).or_default().insert(key);
            self.ends.entry((parent, cell(run.end()))).or_default().insert(key);
        }
        let changed = concerned.into_iter().zip(earlier);
        changed.filter(|(wall, earlier)| self.mitres(*wall) != *earlier).map(|(it, _)| it).collect()
    }

    /// How far the back of a wall reaches beyond its front, at the start and at the end.
    pub fn mitres(&self, key: Key) -> [f64; 2] {
        let Some((_, run)) = self.walls.get(&key) else { return [0.0; 2] };
        [self.previous(key), self.next(key)].map(|corner| {
            let mitre = |(other, angle)| Run::mitre(run.size.z, self.run(other).size.z, angle);
            corner.map(mitre).filter(|mitre| mitre.is_finite()).unwrap_or_default()
        })
    }

    /// The wall that continues one, and the angle by which it turns.
    pub(super) fn next(&self, key: Key) -> Option<(Key, f64)> {
        let (parent, run) = *self.walls.get(&key)?;
        let others = near(&self.starts, parent, run.end()).filter(|other| *other != key);
        sharpest(others.filter_map(|other| Some((other, run.turn_to(self.run(other))?))))
    }

    fn previous(&self, key: Key) -> Option<(Key, f64)> {
        let (parent, run) = *self.walls.get(&key)?;
        let others = near(&self.ends, parent, run.start()).filter(|other| *other != key);
        sharpest(others.filter_map(|other| Some((other, self.run(other).turn_to(run)?))))
    }

    pub(super) fn run(&self, key: Key) -> Run {
        self.walls[&key].1
    }
}

fn sharpest<Key>(turns: impl Iterator<Item = (Key, f64)>) -> Option<(Key, f64)> {
    turns.min_by(|(_, one), (_, other)| one.total_cmp(other))
}

/// The walls in the cell of a point and in the cells around that.
fn near<Parent: Copy + Eq + Hash, Key: Copy>(
    grid: &Grid<Parent, Key>,
    parent: Parent,
    point: DVec3,
) -> impl Iterator<Item = Key> {
    let steps = (0..27).map(|index| I64Vec3::new(index % 3, index / 3 % 3, index / 9) - 1);
    let cells = steps.filter_map(move |step| grid.get(&(parent, cell(point).saturating_add(step))));
    cells.flat_map(|walls| walls.iter().copied().take(MOST_AT_CORNER))
}

fn leave<Parent: Eq + Hash, Key: Ord>(
    grid: &mut Grid<Parent, Key>,
    cell: (Parent, I64Vec3),
    key: Key,
) {
    if let Some(walls) = grid.get_mut(&cell) {
        walls.remove(&key);
        if walls.is_empty() {
            grid.remove(&cell);
        }
    }
}
