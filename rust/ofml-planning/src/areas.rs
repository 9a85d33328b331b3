//! Where elements may be put: the rooms, and the box of the border or of all walls.
//!
//! Each area remembers where its searches have got to, so that to fill it takes linear time. A new
//! wall leaves the areas that it is no part of as they are.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec2, DVec3, I64Vec3, Vec3Swizzles};
use ofml_collision::moved_box;
use ofml_scene::Bounds;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::Tree;
use crate::{Id, Room};

/// The most sizes of element for which an area remembers a search.
const MAX_CURSORS: usize = 1_000;

/// While walls are added, the box around them is searched anew once it has grown by this factor.
const GROWTH: f64 = 1.25;

/// Sizes that agree in this many steps a metre share a search.
const STEPS_PER_METRE: f64 = 1e4;

/// A piece of floor.
pub(crate) struct Ground {
    /// From its frame, in which y = 0 is the floor, to the planning's.
    pub frame: DAffine3,
    pub extent: Bounds,
    /// A room's, in x and z.
    pub outline: Option<Vec<DVec2>>,
}

/// Where a search has got to. It goes in rows, from the back left.
pub(crate) struct Cursor {
    /// The z of each row so far. The last is the one that is being searched.
    pub rows: Vec<f64>,
    pub x: f64,
    /// The least z at which something that was in the way of this row ends.
    pub next_row: f64,
}

impl Cursor {
    pub fn start_row(&mut self, ground: &Ground) {
        self.x = ground.extent.min.x;
        self.next_row = f64::INFINITY;
    }
}

/// How closely elements are put.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Packing {
    /// With room to walk in front of each. Only rooms are filled so.
    WithAisles,
    Tight,
}

struct Area {
    ground: Ground,
    /// By the corners of an element.
    cursors: FxHashMap<([I64Vec3; 2], Packing), Cursor>,
}

impl Area {
    fn new(ground: Ground) -> Self {
        Self { ground, cursors: FxHashMap::default() }
    }

    /// That of a room on a storey, as far as it is within the border.
    fn of_room(room: &Room, storey: DAffine3, border: Option<Bounds>) -> Option<Self> {
        let into_room = room.frame.inverse();
        let local =
            |corner: &DVec2| into_room.transform_point3(DVec3::new(corner.x, 0.0, corner.y));
        let corners: Vec<_> = room.corners.iter().map(local).collect();
        let outline = Some(corners.iter().map(|corner| corner.xz()).collect());
        let frame = storey * room.frame;
        let mut extent = Bounds::around(corners)?;
        extent.min.y = f64::NEG_INFINITY;
        extent.max.y = room.height;
        if let Some(border) = border.map(|border| moved_box(border, frame.inverse())) {
            extent = Bounds { min: extent.min.max(border.min), max: extent.max.min(border.max) };
        }
        Some(Self::new(Ground { frame, extent, outline }))
    }

    /// Takes the searches back to where they can find room that has become free.
    fn rewind(&mut self, freed: Bounds) {
        let Ground { frame, extent, .. } = self.ground;
        let freed = moved_box(freed, frame.inverse());
        if freed.min.xz().cmpgt(extent.max.xz()).any()
            || freed.max.xz().cmplt(extent.min.xz()).any()
        {
            return;
        }
        for (([min, max], _), cursor) in &mut self.cursors {
            let earliest = freed.min.z - (max.z as f64 - min.z as f64) / STEPS_PER_METRE;
            if cursor.rows.last().is_some_and(|row| *row >= earliest) {
                cursor.rows.truncate(cursor.rows.partition_point(|row| *row <= earliest).max(1));
                cursor.start_row(&self.ground);
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Areas {
    /// The one that they are made for.
    border: Option<Bounds>,
    /// By their first walls.
    rooms: BTreeMap<Id, Area>,
    /// By wall: the first wall of the room that it was last found in.
    first_walls: FxHashMap<Id, Id>,
    wall_boxes: FxHashMap<Id, Bounds>,
    /// The border, or without a border and rooms the box around the walls.
    rest: Option<Area>,
}

impl Areas {
    /// Catches up with the elements.
    pub fn update(&mut self, tree: &mut Tree, border: Option<Bounds>) {
        let changed = tree.changed_walls.replace(BTreeSet::new()).filter(|_| self.border == border);
        let changed = changed.unwrap_or_else(|| {
            *self = Self { border, ..Self::default() };
            tree.walls.clone()
        });
        if !changed.is_empty() || self.rest.is_none() && self.rooms.is_empty() {
            self.find_rooms(tree, &changed);
            self.find_rest();
        }
        if let Some(freed) = tree.index.take_freed() {
            self.rooms.values_mut().chain(&mut self.rest).for_each(|area| area.rewind(freed));
        }
    }

    /// Each area in the order in which they are filled, with its search for an element of some bounds.
    pub fn searches(
        &mut self,
        bounds: Bounds,
        packing: Packing,
    ) -> impl Iterator<Item = (&Ground, &mut Cursor)> {
        let size = [bounds.min, bounds.max].map(|it| (it * STEPS_PER_METRE).round().as_i64vec3());
        let rest = self.rest.as_mut().filter(|_| packing == Packing::Tight);
        self.rooms.values_mut().chain(rest).map(move |Area { ground, cursors }| {
            if cursors.len() > MAX_CURSORS {
                cursors.clear();
            }
            let DVec3 { x, z, .. } = ground.extent.min;
            let start = || Cursor { rows: vec![z], x, next_row: f64::INFINITY };
            (&*ground, cursors.entry((size, packing)).or_insert_with(start))
        })
    }

    fn find_rooms(&mut self, tree: &Tree, changed: &BTreeSet<Id>) {
        for wall in changed {
            self.first_walls.remove(wall).and_then(|first| self.rooms.remove(&first));
            let shown = tree.index.extent(*wall).and_then(|_| tree[*wall].placed()?.bounds());
            match shown {
                Some(bounds) => self.wall_boxes.insert(*wall, bounds),
                None => self.wall_boxes.remove(wall),
            };
        }
        let mut passed = FxHashSet::default();
        for wall in changed {
            let Some((ring, room)) = tree.junctions.room_from(*wall, &mut passed) else { continue };
            let storey = tree[tree[ring[0]].element.parent].place;
            let is_shown = ring.iter().any(|wall| self.wall_boxes.contains_key(wall));
            if let Some(area) = Area::of_room(&room, storey, self.border).filter(|_| is_shown) {
                self.first_walls.extend(ring.iter().map(|wall| (*wall, ring[0])));
                self.rooms.insert(ring[0], area);
            }
        }
    }

    fn find_rest(&mut self) {
        let around_walls = || self.wall_boxes.values().copied().reduce(Bounds::union);
        let extent = self.border.or_else(|| self.rooms.is_empty().then(around_walls)?);
        let floor = |bounds: Bounds| bounds.size().xz().element_product();
        let is_much_the_same = self.rest.as_ref().zip(extent).is_some_and(|(old, new)| {
            let old = old.ground.extent;
            new.union(old) == new && floor(new) <= GROWTH * floor(old)
        });
        if !is_much_the_same {
            let ground = |extent| Ground { frame: DAffine3::IDENTITY, extent, outline: None };
            self.rest = extent.map(ground).map(Area::new);
        }
    }
}
