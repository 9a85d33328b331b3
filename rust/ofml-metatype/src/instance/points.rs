//! Attach points (`go_attpt`), the pairs that fit, and the alignment of the main article.

use std::collections::HashSet;

use glam::{DAffine3, DVec3};
use indexmap::IndexSet;
use ofml_scene::{AttachMode, AttachPoint, Attachments, Opposite, StandardPoints};

use super::children::{Piece, pose_of};
use super::{Instance, Task};
use crate::definition::{PointRow, Reason};

/// The point that places the main article.
const MAIN_POINT: &str = "_GO_CHILD";

/// The points by which a child sits at its parent's: anywhere, on the left, and on the right.
const ORIGINS: [&str; 3] = ["O", "OL", "OR"];

/// The directions that face each other.
const FACING: [[&str; 2]; 3] = [["L", "R"], ["F", "B"], ["T", "D"]];

impl Instance {
    /// The first row of each key whose condition holds, with its position and its turn in degrees.
    pub(super) fn present_points(&self, task: &mut Task) -> Vec<(&PointRow, [f64; 4])> {
        if self.metatype.points.is_empty() {
            return Vec::new();
        }
        let context = self.context();
        let mut keys = HashSet::new();
        let mut points = Vec::new();
        for row in &self.metatype.points {
            if !keys.contains(&row.key) && task.holds(&self.series, &row.condition, &context) {
                keys.insert(&row.key);
                points.extend(
                    task.numbers(&self.series, &row.place, &context).map(|place| (row, place)),
                );
            }
        }
        points
    }

    /// From the main article's frame to the metatype's: `GAlign`, and then `_GO_CHILD`.
    pub(super) fn alignment(&self, task: &mut Task) -> DAffine3 {
        let letters = self.metatype.constants.get("GAlign").map_or("III", String::as_str);
        let mut shift = DVec3::ZERO;
        if !matches!(letters, "NNN" | "ATTPT")
            && let Some(bounds) =
                self.main().and_then(|main| main.bounds(&self.order.metatypes.mesher))
        {
            for (axis, letter) in letters.chars().enumerate() {
                shift[axis] -= match letter {
                    'I' => bounds.min[axis],
                    'C' => bounds.min[axis].midpoint(bounds.max[axis]),
                    'A' => bounds.max[axis],
                    _ => 0.0,
                };
            }
        }
        let has_offset = self.metatype.points.iter().any(|row| row.key == MAIN_POINT);
        let points = if has_offset { self.present_points(task) } else { Vec::new() };
        let offset = points.into_iter().find(|(row, _)| row.key == MAIN_POINT);
        let [x, y, z, turn] = offset.map_or([0.0; 4], |(_, place)| place);
        pose_of([x, y, z, 0.0, turn, 0.0]) * DAffine3::from_translation(shift)
    }

    /// Where a child stands whose own origin point lies on a point of this parent.
    pub(super) fn seat(&self, point: [f64; 6], child: &Piece, task: &mut Task) -> [f64; 6] {
        let Some(child) = child.instance() else { return point };
        let bounds = self.main().and_then(|main| main.bounds(&self.order.metatypes.mesher));
        let centre = bounds.map_or(DVec3::ZERO, |bounds| bounds.min.midpoint(bounds.max));
        let is_left = point[0] < self.alignment(task).transform_point3(centre).x;
        let points = child.present_points(task);
        let find = |key: &str| points.iter().find(|(row, _)| row.key == key);
        let Some((_, [x, y, z, turn])) =
            find(ORIGINS[0]).or(find(ORIGINS[if is_left { 1 } else { 2 }]))
        else {
            return point;
        };
        let mut place = point;
        place[4] += turn;
        let origin = pose_of(place).transform_point3(-DVec3::new(*x, *y, *z));
        place[..3].copy_from_slice(&origin.to_array());
        place
    }

    /// Whether the tables give it points for others, so that those of its main article are not used.
    pub(super) fn has_own_points(&self) -> bool {
        self.metatype
            .points
            .iter()
            .any(|row| row.key != MAIN_POINT && !ORIGINS.contains(&&*row.key))
    }

    pub(super) fn attachments(&self, alignment: DAffine3, task: &mut Task) -> Attachments {
        let mut all = match self.main().filter(|_| !self.has_own_points()) {
            Some(main) => main.scene.attachments.clone(),
            None => Attachments {
                standard: StandardPoints { names: Vec::new(), first: false },
                ..Attachments::default()
            },
        };
        let front = alignment.transform_vector3(DVec3::Z);
        for point in &mut all.points {
            point.position = alignment.transform_point3(point.position);
            point.rotation += front.x.atan2(front.z);
        }
        if self.metatype.is("UseStdAttPts") {
            all.standard = StandardPoints::default();
        }
        for (row, [x, y, z, turn]) in self.present_points(task) {
            // Workflows and clones belong to a vendor's editor.
            if row.key == MAIN_POINT || row.direction == "MP" || row.direction.starts_with("C_") {
                continue;
            }
            let is_for_child = row.takes_children();
            all.points.push(AttachPoint {
                name: row.key.clone(),
                position: DVec3::new(x, y, z),
                direction: if is_for_child { String::new() } else { row.direction.clone() },
                rotation: turn.to_radians(),
                mode: if is_for_child { AttachMode::Child } else { AttachMode::Sibling },
                standard: false,
            });
        }
        self.add_proxies(&mut all.points, task);
        let mut pairs = self.pairs(task);
        pairs.extend(self.seats(&mut all.points));
        for (foreign, own) in pairs {
            if all.points.iter().all(|point| point.name != own) {
                continue;
            }
            match all
                .opposites
                .iter_mut()
                .find(|row| row.name == foreign && row.direction.is_empty())
            {
                Some(row) => row.own_points.push(own),
                None => all.opposites.push(Opposite {
                    name: foreign,
                    direction: String::new(),
                    own_points: vec![own],
                }),
            }
        }
        all
    }

    /// A proxy lets an own point also go by the foreign name.
    fn add_proxies(&self, points: &mut Vec<AttachPoint>, task: &mut Task) {
        for action in self.metatype.actions.iter().filter(|action| action.reason == Reason::Proxy) {
            let original =
                points.iter().find(|point| action.own_keys.contains(&point.name)).cloned();
            let Some((original, name)) = original.zip(action.foreign_keys.first()) else {
                continue;
            };
            if points.iter().all(|point| point.name != *name)
                && task.holds(&self.series, &action.condition, &self.context())
            {
                points.push(AttachPoint { name: name.clone(), ..original });
            }
        }
    }

    /// The foreign points with the own ones that fit them. A row of either side makes a pair.
    fn pairs(&self, task: &mut Task) -> IndexSet<(String, String)> {
        let context = self.context();
        let mut pairs = IndexSet::new();
        let mut paired = HashSet::new();
        let mut withdrawn = Vec::new();
        for metatype in self.series.metatypes.values() {
            let is_own = metatype.name == self.metatype.name;
            for action in metatype.actions.iter().filter(|action| action.reason.pairs_points()) {
                paired.extend(action.own_keys.iter().chain(&action.foreign_keys));
                let is_closed = is_own
                    && action.reason == Reason::Pair
                    && !action.condition.needs_another()
                    && !task.holds(&self.series, &action.condition, &context);
                for (near, far) in action.pairs() {
                    if is_closed {
                        withdrawn.push((far.clone(), near.clone()));
                        continue;
                    } else if is_own {
                        pairs.insert((far.clone(), near.clone(), true));
                    }
                    pairs.insert((near.clone(), far.clone(), false));
                }
            }
        }
        let stands = |(foreign, own, is_stated): (String, String, bool)| {
            let pair = (foreign, own);
            (is_stated || !withdrawn.contains(&pair)).then_some(pair)
        };
        let mut pairs: IndexSet<_> = pairs.into_iter().filter_map(stands).collect();

        // Points that no row pairs go by their directions.
        let is_single = |row: &&PointRow| !paired.contains(&row.key);
        for own in self.metatype.points.iter().filter(is_single) {
            let all = self.series.metatypes.values().flat_map(|metatype| &metatype.points);
            let faces = |row: &&PointRow| {
                let directions = [&*own.direction, &*row.direction];
                FACING.iter().any(|[a, b]| directions == [*a, *b] || directions == [*b, *a])
            };
            pairs.extend(
                all.filter(is_single).filter(faces).map(|row| (row.key.clone(), own.key.clone())),
            );
        }
        pairs
    }

    /// The series' points for children that take its article, each with an own point to sit by.
    fn seats(&self, points: &mut Vec<AttachPoint>) -> Vec<(String, String)> {
        let Some(main) = self.main() else { return Vec::new() };
        let all = self.series.metatypes.values().flat_map(|metatype| &metatype.points);
        let takes_it = |row: &&PointRow| {
            let rows = self.series.children.get(&row.key).filter(|_| row.takes_children());
            rows.is_some_and(|rows| rows.iter().any(|child| child.number == main.number))
        };
        let seats: Vec<&PointRow> = all.filter(takes_it).collect();
        if !seats.is_empty() && points.iter().all(|point| !ORIGINS.contains(&&*point.name)) {
            points.push(AttachPoint {
                name: ORIGINS[0].to_owned(),
                position: DVec3::ZERO,
                direction: String::new(),
                rotation: 0.0,
                mode: AttachMode::Sibling,
                standard: false,
            });
        }
        let pairs = seats
            .into_iter()
            .flat_map(|row| ORIGINS.map(|origin| (row.key.clone(), origin.to_owned())));
        pairs.collect()
    }
}
