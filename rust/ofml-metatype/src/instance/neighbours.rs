//! What a planning asks of a metatype, and tells it about the articles that it meets.

use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::change::Actions;
use super::children::{Renewal, pose_of};
use super::{Instance, Task};
use crate::definition::{Action, Reason, Verb};
use crate::expression::{Context, Operand};
use crate::value::{is_close, symbol};

/// Two articles that meet at a pair of attach points, as one of them sees it.
#[derive(Clone, Copy)]
pub struct Contact<'a> {
    /// The own point.
    pub point: &'a str,
    /// That of the other.
    pub other_point: &'a str,
    /// The other, if it is a metatype too.
    pub other: Option<&'a Instance>,
    /// Whether this one has come or gone, and the other has stayed.
    pub has_moved: bool,
}

/// What has happened to a [`Contact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// They have come together: `INS`, or `CH_ADD` at a point for children.
    Joined,
    /// They have come apart: `REM` or `CH_DEL`.
    Parted,
}

impl Instance {
    fn context_for(&self, contact: &Contact<'_>) -> Context {
        let marked = |context: Context, has_moved: bool| {
            context.and("XIsInsObj", Operand::Int(has_moved.into()))
        };
        let other =
            marked(contact.other.map(Self::context).unwrap_or_default(), !contact.has_moved);
        marked(self.context(), contact.has_moved).with(&other)
    }

    /// Whether the conditions of its pairs allow a contact. Without a row for it, they do.
    pub fn accepts(&self, contact: &Contact<'_>) -> bool {
        let rows = self.metatype.actions.iter().filter(|action| action.reason == Reason::Pair);
        let mut rows =
            rows.filter(|action| action.joins(contact.point, contact.other_point)).peekable();
        let mut task = Task::new();
        rows.peek().is_none()
            || rows.any(|action| {
                task.holds(&self.series, &action.condition, &self.context_for(contact))
            })
    }

    /// Whether anything in its tables depends on what it meets, or on where it stands.
    pub fn minds_its_place(&self) -> bool {
        let is_about_others = |action: &Action| match action.reason {
            Reason::Pair | Reason::Proxy | Reason::Create => false,
            Reason::Configure => action.verb == Some(Verb::AdaptPoint),
            _ => true,
        };
        self.series.uses_height || self.metatype.actions.iter().any(is_about_others)
    }

    /// Runs the actions for a contact.
    pub fn react(&mut self, occasion: Occasion, contact: &Contact<'_>) {
        let metatype = self.metatype.clone();
        let (reason, of_child) = match occasion {
            Occasion::Joined => (Reason::Insert, Reason::ChildAdded),
            Occasion::Parted => (Reason::Remove, Reason::ChildDeleted),
        };
        self.run(|instance, task| {
            for action in metatype.actions.iter().filter(|action| action.reason == reason) {
                if action.joins(contact.point, contact.other_point) {
                    instance.consider(action, instance.context_for(contact), None, task);
                }
            }
            if let Some(child) = contact.other.filter(|_| instance.takes_children_at(contact.point))
            {
                let context =
                    child.context().and("XChildID", Operand::Other(symbol(contact.point)));
                instance.act_on_child(of_child, &context, None, task);
            }
        });
    }

    /// Runs the actions for an article that has lost its last neighbour.
    pub fn stand_alone(&mut self) {
        self.run(|instance, task| instance.act(Reason::Alone, task));
    }

    /// The pairs of own and foreign points at which, by `CON_AP`, neighbours are to follow the
    /// changes since the last call.
    pub fn take_adaptations(&mut self) -> Vec<(String, String)> {
        std::mem::take(&mut self.adaptations)
    }

    /// Tells it how high it stands, for the expressions that read `XHeight`.
    pub fn set_height(&mut self, height: f64) {
        self.run(|instance, task| instance.raise(height, task));
    }

    pub(super) fn raise(&mut self, height: f64, task: &mut Task) {
        if self.series.uses_height && height.is_finite() && !is_close(height, self.height) {
            self.height = height;
            self.arrange(&Renewal::default(), Actions::Run, task);
        }
    }

    /// Whether it may overlap the neighbour that it is attached to: `NoInitCollCheck`.
    pub fn may_overlap_its_host(&self) -> bool {
        self.metatype.is("NoInitCollCheck")
    }

    /// Whether it keeps to the axes that its main article may move along: `UseMCAxis`.
    pub fn moves_like_its_main_article(&self) -> bool {
        self.metatype.is("UseMCAxis")
    }

    /// How far it is to be turned about one of its points, beyond the host point's `turn`, when it
    /// is attached by that. A point at the end of a curve turns the next article, so the curve must
    /// turn back by as much where it is the one that is added. Two half turns mean back to back.
    pub fn turn_about(&self, point: &str, turn: f64) -> f64 {
        let points = self.present_points(&mut Task::new());
        let Some((row, [.., own_turn])) = points.into_iter().find(|(row, _)| row.key == point)
        else {
            return 0.0;
        };
        let is_half = |angle: f64| is_close(angle.abs(), PI);
        match own_turn.to_radians() {
            angle if matches!(&*row.key, "O" | "OL" | "OR") => angle,
            angle if is_half(angle) && is_half(turn) => 0.0,
            angle => -angle,
        }
    }

    fn takes_children_at(&self, point: &str) -> bool {
        self.metatype.points.iter().any(|row| row.key == point && row.takes_children())
    }

    /// Where a move of an article ends that is attached to one of its points for children. The
    /// poses are in the metatype's frame. `None` if the point is not such a one.
    pub fn confine(
        &self,
        point: &str,
        child: Option<&Self>,
        from: DAffine3,
        to: DAffine3,
    ) -> Option<DAffine3> {
        if !self.takes_children_at(point) {
            return None;
        }
        let coordinates = |pose: DAffine3| {
            let front = pose.transform_vector3(DVec3::Z);
            let DVec3 { x, y, z } = pose.translation;
            [x, y, z, 0.0, front.x.atan2(front.z).to_degrees(), 0.0]
        };
        let context = || child.map(Self::context).unwrap_or_default();
        let freedoms = self.freedoms(point, context, &mut Task::new());
        let start = coordinates(from);
        let mut place = start;
        for (axis, wanted) in coordinates(to).into_iter().enumerate() {
            if freedoms.ranges[axis].is_some() && !is_close(wanted, start[axis]) {
                freedoms.move_to(&mut place, axis, wanted);
            }
        }
        Some(pose_of(place))
    }
}
