//! Finds a free place for an element that has no neighbour.
//!
//! An area is searched in rows, from its back left. The search goes by boxes, so that nothing is put
//! under a table or into a shelf. It remembers where it has got to for each size, so to fill an area
//! takes linear time.

use glam::{DAffine3, DVec2, DVec3, I64Vec3, Vec3Swizzles};
use indexmap::IndexMap;
use ofml_collision::{SKIN, boxes_overlap, moved_box};
use ofml_scene::Bounds;
use rustc_hash::FxHashMap;

use super::Planning;
use crate::building::encloses;
use crate::overlap::TurnedBox;
use crate::{Form, Id, Run, Wall, rooms};

/// Past something that stands askew, the search goes in steps of this length, or in large areas of
/// this share of their size.
const STEP: f64 = 0.1;
const STEP_SHARE: f64 = 0.005;

/// The most searches that are remembered.
const MAX_CURSORS: usize = 50_000;

/// Where elements may be put.
struct Area {
    /// From its frame, in which y = 0 is the floor, to the planning's.
    frame: DAffine3,
    extent: Bounds,
    /// A room's, in x and z.
    outline: Option<Vec<DVec2>>,
}

/// Where a search has got to.
struct Cursor {
    /// The z of each row so far. The last is the one that is being searched.
    rows: Vec<f64>,
    x: f64,
    /// The least z at which something that was in the way of this row ends.
    next_row: f64,
}

#[derive(Default)]
pub(super) struct Vacancies {
    /// The border and the revision of the walls that the areas are made from.
    basis: Option<(Option<Bounds>, u64)>,
    areas: Vec<Area>,
    /// By the index of an area, and the corners of an element in tenths of a millimetre.
    cursors: FxHashMap<(usize, [I64Vec3; 2]), Cursor>,
}

impl Cursor {
    fn new(area: &Area) -> Self {
        Self { rows: vec![area.extent.min.z], x: area.extent.min.x, next_row: f64::INFINITY }
    }

    fn start_row(&mut self, area: &Area) {
        self.x = area.extent.min.x;
        self.next_row = f64::INFINITY;
    }
}

impl Vacancies {
    /// Takes the searches back to where they can find room that has become free.
    fn rewind(&mut self, freed: Bounds) {
        for ((area, [min, max]), cursor) in &mut self.cursors {
            let area = &self.areas[*area];
            let freed = moved_box(freed, area.frame.inverse());
            let earliest = freed.min.z - (max.z - min.z) as f64 / 1e4;
            let is_touched = freed.min.xz().cmple(area.extent.max.xz()).all()
                && freed.max.xz().cmpge(area.extent.min.xz()).all();
            if is_touched && cursor.rows.last().is_some_and(|row| *row >= earliest) {
                cursor.rows.truncate(cursor.rows.partition_point(|row| *row <= earliest).max(1));
                cursor.start_row(area);
            }
        }
    }
}

impl Planning {
    /// The first gap in a room, or else within the border or among the walls. Without a border, the
    /// last resort is to the right of all that is there, as `doCheckAdd` has it.
    pub(super) fn vacancy(&mut self, guest: Id) -> Option<DAffine3> {
        let load = self.load(guest, DAffine3::IDENTITY);
        let boxes =
            load.iter().filter_map(|(id, place)| self.body_at(*id, *place)?.placed.bounds());
        let Some(bounds) = boxes.reduce(Bounds::union) else { return Some(DAffine3::IDENTITY) };

        let mut vacancies = std::mem::take(&mut self.vacancies);
        let basis = Some((self.border, self.tree.walls_revision));
        if vacancies.basis != basis || vacancies.cursors.len() > MAX_CURSORS {
            vacancies = Vacancies { basis, areas: self.areas(), cursors: FxHashMap::default() };
        }
        self.tree.index.take_freed().into_iter().for_each(|freed| vacancies.rewind(freed));
        let size = [bounds.min, bounds.max].map(|corner| (corner * 1e4).round().as_i64vec3());
        let gap = vacancies.areas.iter().enumerate().find_map(|(index, area)| {
            let cursor =
                vacancies.cursors.entry((index, size)).or_insert_with(|| Cursor::new(area));
            self.search(area, cursor, guest, bounds)
        });
        self.vacancies = vacancies;

        let beside_all = |corner: DVec2| placing(bounds, corner);
        let last_resort =
            self.tree.index.back_right_corner().map_or(DAffine3::IDENTITY, beside_all);
        gap.or(Some(last_resort).filter(|_| self.border.is_none()))
    }

    fn areas(&self) -> Vec<Area> {
        let shown = self.tree.walls.iter().map(|wall| &self.tree[*wall]);
        let shown: Vec<_> = shown.filter(|slot| slot.is_shown && !slot.is_outside).collect();
        let mut storeys = IndexMap::<Id, Vec<Run>>::new();
        for slot in &shown {
            let size = Wall::of(&slot.element.content).unwrap_or_default().size;
            storeys
                .entry(slot.element.parent)
                .or_default()
                .push(Run { pose: slot.element.pose, size });
        }
        let mut areas = Vec::new();
        for (storey, walls) in storeys {
            areas.extend(rooms(&walls).into_iter().filter_map(|room| {
                let local =
                    |it: &DVec2| room.frame.inverse().transform_point3(DVec3::new(it.x, 0.0, it.y));
                let corners: Vec<_> = room.corners.iter().map(local).collect();
                let outline = Some(corners.iter().map(|corner| corner.xz()).collect());
                let frame = self.tree[storey].place * room.frame;
                let mut extent = Bounds::around(corners)?;
                extent.min.y = f64::NEG_INFINITY;
                extent.max.y = room.height;
                if let Some(border) = self.border.map(|border| moved_box(border, frame.inverse())) {
                    extent =
                        Bounds { min: extent.min.max(border.min), max: extent.max.min(border.max) };
                }
                Some(Area { frame, extent, outline })
            }));
        }
        let around_walls =
            shown.iter().filter_map(|slot| slot.placed()?.bounds()).reduce(Bounds::union);
        let rest = self.border.or(around_walls.filter(|_| areas.is_empty()));
        areas.extend(rest.map(|extent| Area { frame: DAffine3::IDENTITY, extent, outline: None }));
        areas
    }

    fn search(
        &self,
        area: &Area,
        cursor: &mut Cursor,
        guest: Id,
        bounds: Bounds,
    ) -> Option<DAffine3> {
        let Bounds { min, max } = area.extent;
        let size = bounds.size();
        if bounds.min.y < min.y - SKIN || bounds.max.y > max.y + SKIN {
            return None;
        }
        loop {
            let z = cursor.rows.last().copied().filter(|z| z + size.z <= max.z + SKIN)?;
            if cursor.x + size.x > max.x + SKIN {
                let corners = area.outline.iter().flatten().map(|corner| corner.y);
                let next_row =
                    corners.filter(|row| *row > z + SKIN).fold(cursor.next_row, f64::min);
                cursor.rows.push(next_row);
                cursor.start_row(area);
                continue;
            }
            let corner = DVec2::new(cursor.x, z);
            let pose = placing(bounds, corner);
            let Some(clear) = self.clearance(area, guest, bounds, pose) else {
                return Some(area.frame * pose);
            };
            // Far from the origin a step can be lost in rounding.
            cursor.x = if clear.x > corner.x { clear.x } else { f64::INFINITY };
            if clear.y > z {
                cursor.next_row = cursor.next_row.min(clear.y);
            }
        }
    }

    /// If a guest of these bounds cannot stand at a pose in an area: the x from which it is worth
    /// trying again in this row, and the z for another row.
    fn clearance(&self, area: &Area, guest: Id, bounds: Bounds, pose: DAffine3) -> Option<DVec2> {
        let wanted = moved_box(bounds, pose);
        let step = (area.extent.size().xz() * STEP_SHARE).max(DVec2::splat(STEP));
        let one_step_on = wanted.min.xz() + step;
        let into_area = area.frame.inverse();
        let blockers = self.near(moved_box(wanted, area.frame)).into_iter().flat_map(|other| {
            let slot = &self.tree[other];
            let forms = slot.form.as_deref().and_then(Form::bounds).into_iter();
            let doorways =
                slot.doorways.iter().flat_map(|it| &it.model().parts).filter_map(|it| it.bounds);
            forms.chain(doorways).map(|bounds| TurnedBox { bounds, pose: into_area * slot.place })
        });
        let mut clear: Option<DVec2> = None;
        for blocker in blockers.filter(|blocker| is_in_the_way(*blocker, wanted, area)) {
            let is_square =
                blocker.pose.x_axis.abs().normalize_or_zero().max_element() > 1.0 - 1e-9;
            let end = if is_square {
                moved_box(blocker.bounds, blocker.pose).max.xz()
            } else {
                one_step_on
            };
            clear =
                Some(clear.map_or(end, |clear| DVec2::new(clear.x.max(end.x), clear.y.min(end.y))));
        }
        let middle = (wanted.min + wanted.max).xz() / 2.0;
        let is_outside = || area.outline.as_ref().is_some_and(|outline| !encloses(outline, middle));
        let is_blocked = || self.check_free(&self.load(guest, area.frame * pose)).is_err();
        clear
            .or_else(|| is_outside().then_some(one_step_on.with_y(f64::INFINITY)))
            .or_else(|| is_blocked().then_some(one_step_on))
    }
}

/// The pose that puts the back left corner of some bounds at an x and a z.
fn placing(bounds: Bounds, corner: DVec2) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(corner.x - bounds.min.x, 0.0, corner.y - bounds.min.z))
}

/// A box around the whole area is that of a building. Only its triangles are in the way.
fn is_in_the_way(blocker: TurnedBox, wanted: Bounds, area: &Area) -> bool {
    let bounds = moved_box(blocker.bounds, blocker.pose);
    let is_building = bounds.min.xz().cmplt(area.extent.min.xz() - SKIN).all()
        && bounds.max.xz().cmpgt(area.extent.max.xz() + SKIN).all();
    let depth = TurnedBox { bounds: wanted, pose: DAffine3::IDENTITY }.depth_in(blocker);
    !is_building && boxes_overlap(bounds, wanted) && depth > SKIN
}
