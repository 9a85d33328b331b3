//! Which attach points fit each other, and where that puts an article (ODB chapter 4).

use glam::{DAffine3, DVec3};
use ofml_scene::{AttachMode, AttachPoint};

use crate::{Form, Placed};

/// Points that are closer than this meet.
const MEETING: f64 = 0.001;

/// One way to attach a guest to a host.
#[derive(Clone, Debug, PartialEq)]
pub struct Joining {
    /// The host's point.
    pub point: String,
    /// That point's direction.
    pub direction: String,
    /// The guest's point.
    pub own_point: String,
    /// What the guest becomes to the host.
    pub mode: AttachMode,
    /// The guest's place, in the frame that the host is placed in.
    pub pose: DAffine3,
}

impl Joining {
    /// A place that no attach point names.
    pub(crate) fn loose(mode: AttachMode, pose: DAffine3) -> Self {
        let [point, direction, own_point] = Default::default();
        Self { point, direction, own_point, mode, pose }
    }
}

impl Placed<'_> {
    /// Every way to attach `guest` to this host, in the order they are tried.
    pub fn joinings(&self, guest: &Form) -> Vec<Joining> {
        let mut points: Vec<_> = self.form.model().attach_points.iter().collect();
        let runs = points.chunk_by_mut(|a, b| a.standard == b.standard);
        runs.filter(|run| run[0].standard).for_each(|run| run.sort_by_key(|point| rank(point)));
        let of_point = |point: &AttachPoint| {
            let names = guest.counterparts(point);
            let joining = |own_point: &String| self.joining(&point.name, guest, own_point);
            names.iter().filter_map(joining).collect::<Vec<_>>()
        };
        points.into_iter().flat_map(of_point).collect()
    }

    /// The joining of two named points, if both are there.
    pub fn joining(&self, point: &str, guest: &Form, own_point: &str) -> Option<Joining> {
        let point = self.form.point(point)?;
        let own_point = guest.point(own_point)?;
        let pose = self.pose
            * DAffine3::from_translation(point.position)
            * DAffine3::from_rotation_y(point.rotation)
            * DAffine3::from_translation(-own_point.position);
        Some(Joining {
            point: point.name.clone(),
            direction: point.direction.clone(),
            own_point: own_point.name.clone(),
            mode: point.mode,
            pose,
        })
    }

    /// Where one of its points is.
    pub(crate) fn position_of(&self, point: &str) -> Option<DVec3> {
        Some(self.pose.transform_point3(self.form.point(point)?.position))
    }

    /// Whether a point of this host and one of a guest are in the same place.
    pub fn meets(&self, point: &str, guest: &Placed<'_>, own_point: &str) -> bool {
        let places = self.position_of(point).zip(guest.position_of(own_point));
        let tolerance = MEETING.max(self.uncertainty().length());
        places.is_some_and(|(one, other)| one.distance(other) < tolerance)
    }
}

impl Form {
    pub(crate) fn point(&self, name: &str) -> Option<&AttachPoint> {
        self.model().attach_points.iter().find(|point| point.name == name)
    }

    /// The names of the own points that fit a point of a host (section 4.3).
    fn counterparts(&self, point: &AttachPoint) -> Vec<String> {
        let rows = self.model().opposites.iter().filter(|row| {
            let is_open = row.direction.is_empty() || point.direction.is_empty();
            row.name == point.name && (is_open || row.direction == point.direction)
        });
        let named: Vec<_> = rows.flat_map(|row| row.own_points.iter().cloned()).collect();
        if named.is_empty() { Vec::from_iter(mirrored(point)) } else { named }
    }
}

/// The standard point that faces one: across the box, in the point's direction.
fn mirrored(point: &AttachPoint) -> Option<String> {
    if !ofml_scene::StandardPoints::NAMES.contains(&&*point.name) {
        return None;
    }
    let (letter, facing) = match &*point.direction {
        "R" => (0, "L"),
        "L" => (0, "R"),
        "T" => (1, "B"),
        "F" => (2, "B"),
        "B" => (2, "F"),
        _ => return None,
    };
    let mut name = point.name.clone();
    name.replace_range(letter..=letter, facing);
    Some(name)
}

/// Section 4.4 orders the standard points by the planning direction, which is to the right. Those
/// on the floor go first, and among them those at the back, where furniture lines up.
fn rank(point: &AttachPoint) -> (bool, Option<usize>, Option<usize>) {
    let is_raised = point.name.get(1..2) == Some("T") && point.direction != "T";
    let depth = point.name.get(2..).and_then(|letter| "BCF".find(letter));
    (is_raised, "RLFBT".find(&*point.direction), depth)
}
