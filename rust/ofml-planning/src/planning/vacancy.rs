//! Finds a free place for an element that has no neighbour.
//!
//! The search goes by boxes, so that nothing is put under a table or into a shelf.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};
use ofml_collision::{SKIN, boxes_overlap, moved_box};
use ofml_scene::Bounds;

use super::Planning;
use crate::areas::{Cursor, Ground, Packing};
use crate::building::encloses;
use crate::overlap::{TurnedBox, widened};
use crate::{Form, Id};

/// Past something that stands askew, the search goes in steps of this length, or in large areas of
/// this share of their size.
const STEP: f64 = 0.1;
const STEP_SHARE: f64 = 0.005;

/// A row starts wherever something ends, and in a large area that is nearly everywhere. So after
/// this many, rows are at least this far apart.
const EXACT_ROWS: usize = 64;
const ROW_STEP: f64 = 0.4;

/// The room to walk that is left in front of furniture, while a room has enough of it.
const AISLE: f64 = 0.8;

/// A guest that needs a place.
#[derive(Clone, Copy)]
struct Newcomer {
    id: Id,
    /// With all that it carries, and with its aisle.
    bounds: Bounds,
    aisle: f64,
}

impl Planning {
    /// The first gap in a room, or else within the border or among the walls. Without a border, the
    /// last resort is to the right of all that is there, as `doCheckAdd` has it.
    pub(super) fn vacancy(&mut self, guest: Id) -> Option<DAffine3> {
        let load = self.load(guest, DAffine3::IDENTITY);
        let boxes =
            load.iter().filter_map(|(id, place)| self.body_at(*id, *place)?.placed.bounds());
        let Some(bounds) = boxes.reduce(Bounds::union) else { return Some(DAffine3::IDENTITY) };

        let mut areas = std::mem::take(&mut self.areas);
        areas.update(&mut self.tree, self.border);
        let gap = [(Packing::WithAisles, AISLE), (Packing::Tight, 0.0)].into_iter().find_map(
            |(packing, aisle)| {
                let newcomer = Newcomer { id: guest, bounds: with_aisle(bounds, aisle), aisle };
                let mut searches = areas.searches(newcomer.bounds, packing);
                searches.find_map(|(ground, cursor)| self.search(ground, cursor, newcomer))
            },
        );
        self.areas = areas;

        let beside_all = |corner: DVec2| placing(bounds, corner);
        let last_resort =
            self.tree.index.back_right_corner().map_or(DAffine3::IDENTITY, beside_all);
        gap.or(Some(last_resort).filter(|_| self.border.is_none()))
    }

    fn search(&self, ground: &Ground, cursor: &mut Cursor, newcomer: Newcomer) -> Option<DAffine3> {
        let Bounds { min, max } = ground.extent;
        let bounds = newcomer.bounds;
        let size = bounds.size();
        if bounds.min.y < min.y - SKIN || bounds.max.y > max.y + SKIN {
            return None;
        }
        loop {
            let z = cursor.rows.last().copied().filter(|z| z + size.z <= max.z + SKIN)?;
            if cursor.x + size.x > max.x + SKIN {
                let corners = ground.outline.iter().flatten().map(|corner| corner.y);
                let next_row =
                    corners.filter(|row| *row > z + SKIN).fold(cursor.next_row, f64::min);
                let least_step = if cursor.rows.len() > EXACT_ROWS { ROW_STEP } else { 0.0 };
                cursor.rows.push(next_row.max(z + least_step));
                cursor.start_row(ground);
                continue;
            }
            let corner = DVec2::new(cursor.x, z);
            let pose = placing(bounds, corner);
            let Some(clear) = self.clearance(ground, newcomer, pose) else {
                return Some(ground.frame * pose);
            };
            // Far from the origin a step can be lost in rounding.
            cursor.x = if clear.x > corner.x { clear.x } else { f64::INFINITY };
            if clear.y > z {
                cursor.next_row = cursor.next_row.min(clear.y);
            }
        }
    }

    /// If a newcomer cannot stand at a pose in an area: the x from which it is worth
    /// trying again in this row, and the z for another row.
    fn clearance(&self, ground: &Ground, newcomer: Newcomer, pose: DAffine3) -> Option<DVec2> {
        let wanted = moved_box(newcomer.bounds, pose);
        let step = (ground.extent.size().xz() * STEP_SHARE).max(DVec2::splat(STEP));
        let one_step_on = wanted.min.xz() + step;
        let into_ground = ground.frame.inverse();
        let around = widened(moved_box(wanted, ground.frame), DVec3::splat(newcomer.aisle));
        let blockers = self.near(around).into_iter().flat_map(|other| {
            let slot = &self.tree[other];
            let aisle = if slot.is_wall() { 0.0 } else { newcomer.aisle };
            let own_box = slot.form.as_deref().and_then(Form::bounds);
            let forms = own_box.map(|bounds| with_aisle(bounds, aisle)).into_iter();
            let doorways =
                slot.doorways.iter().flat_map(|it| &it.model().parts).filter_map(|it| it.bounds);
            forms.chain(doorways).map(|bounds| TurnedBox { bounds, pose: into_ground * slot.place })
        });
        let mut clear: Option<DVec2> = None;
        for blocker in blockers.filter(|blocker| is_in_the_way(*blocker, wanted, ground)) {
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
        let is_outside =
            || ground.outline.as_ref().is_some_and(|outline| !encloses(outline, middle));
        let is_blocked = || self.check_free(&self.load(newcomer.id, ground.frame * pose)).is_err();
        clear
            .or_else(|| is_outside().then_some(one_step_on.with_y(f64::INFINITY)))
            .or_else(|| is_blocked().then_some(one_step_on))
    }
}

fn with_aisle(bounds: Bounds, aisle: f64) -> Bounds {
    Bounds { max: bounds.max + DVec3::Z * aisle, ..bounds }
}

/// The pose that puts the back left corner of some bounds at an x and a z.
fn placing(bounds: Bounds, corner: DVec2) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(corner.x - bounds.min.x, 0.0, corner.y - bounds.min.z))
}

/// A box around the whole area is that of a building. Only its triangles are in the way.
fn is_in_the_way(blocker: TurnedBox, wanted: Bounds, ground: &Ground) -> bool {
    let bounds = moved_box(blocker.bounds, blocker.pose);
    let is_building = bounds.min.xz().cmplt(ground.extent.min.xz() - SKIN).all()
        && bounds.max.xz().cmpgt(ground.extent.max.xz() + SKIN).all();
    let depth = TurnedBox { bounds: wanted, pose: DAffine3::IDENTITY }.depth_in(blocker);
    !is_building && boxes_overlap(bounds, wanted) && depth > SKIN
}
