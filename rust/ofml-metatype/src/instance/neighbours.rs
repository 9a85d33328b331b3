//! What a planning asks of a metatype, and tells it about the articles that it meets.
//!
//! A metatype remembers the contacts whose actions have run, and saves them with its values. So a
//! planning only tells it which contacts there are now, as often as it likes, and that is right
//! also for a copy, after an undo, and after a move that nobody was asked about.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_scene::Value;

use super::change::Actions;
use super::children::{Renewal, pose_of};
use super::{Instance, Task};
use crate::code::{parsed, written};
use crate::definition::{Action, Reason, Verb};
use crate::expression::{Context, Operand};
use crate::value::{bare, is_close, symbol};

/// Two articles that meet at a pair of attach points, as one of them sees it.
#[derive(Clone, Copy)]
pub struct Contact<'a> {
    /// The own point.
    pub point: &'a str,
    /// That of the other.
    pub other_point: &'a str,
    /// The other, if it is a metatype too.
    pub other: Option<&'a Instance>,
}

/// A contact whose actions have run.
#[derive(Clone, PartialEq)]
pub(super) struct Bond {
    point: String,
    other_point: String,
    /// What the actions for parting will ask of the other, which may be gone by then.
    other: BTreeMap<String, Operand>,
}

impl Bond {
    fn is(&self, contact: &Contact<'_>) -> bool {
        self.point == contact.point && self.other_point == contact.other_point
    }

    /// Each is its two points, and then pairs of a key and a value. A third member marks an `Int`.
    pub fn write(bonds: &[Self]) -> String {
        let pair = |(key, operand): (&String, &Operand)| match operand {
            Operand::Int(number) => {
                Some(vec![symbol(key), f64::from(*number).into(), symbol("Int")])
            }
            Operand::Other(value) => Some(vec![symbol(key), value.clone()]),
            Operand::Null => None,
        };
        let bond = |bond: &Self| {
            let pairs = bond.other.iter().filter_map(pair).map(|pair| Value::Vector(pair.into()));
            let points =
                [&bond.point, &bond.other_point].map(|point| Value::Symbol((**point).into()));
            Value::Vector(points.into_iter().chain(pairs).collect())
        };
        written(&Value::Vector(bonds.iter().map(bond).collect()))
    }

    pub fn read(text: &str) -> Option<Vec<Self>> {
        let members = |value: &Value| match value {
            Value::Vector(members) => Some(members.clone()),
            _ => None,
        };
        let pair = |pair: &Value| match &*members(pair)? {
            [key, Value::Number(number), _] => Some((bare(key), Operand::Int(*number as i32))),
            [key, value] => Some((bare(key), Operand::Other(value.clone()))),
            _ => None,
        };
        let bond = |bond: &Value| {
            let [point, other_point, pairs @ ..] = &*members(bond)? else { return None };
            let other = pairs.iter().map(pair).collect::<Option<_>>()?;
            Some(Self { point: bare(point), other_point: bare(other_point), other })
        };
        members(&parsed(text)?)?.iter().map(bond).collect()
    }
}

impl Instance {
    /// `has_moved` says whether this one has come or gone, and not the other.
    fn context_beside(&self, other: &Context, has_moved: bool) -> Context {
        let marked = |context: Context, has_moved: bool| {
            context.and("XIsInsObj", Operand::Int(has_moved.into()))
        };
        marked(self.context(), has_moved).with(&marked(other.clone(), !has_moved))
    }

    /// Whether the conditions of its pairs allow a contact. Without a row for it, they do.
    pub fn accepts(&self, contact: &Contact<'_>, has_moved: bool) -> bool {
        let rows = self.metatype.actions.iter().filter(|action| action.reason == Reason::Pair);
        let mut rows =
            rows.filter(|action| action.joins(contact.point, contact.other_point)).peekable();
        let mut task = Task::new();
        let other = contact.other.map(Self::context).unwrap_or_default();
        let context = self.context_beside(&other, has_moved);
        rows.peek().is_none()
            || rows.any(|action| task.holds(&self.series, &action.condition, &context))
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

    /// Tells it all its contacts and how high it stands, and runs the actions for what is new about
    /// that. `has_moved` says whether it is the one that has come or gone.
    pub fn meet(&mut self, contacts: &[Contact<'_>], height: f64, has_moved: bool) {
        self.run(|instance, task| {
            instance.raise(height, task);
            let (mut bonds, lost): (Vec<_>, Vec<_>) = (std::mem::take(&mut instance.bonds)
                .into_iter())
            .partition(|bond| contacts.iter().any(|contact| bond.is(contact)));
            for bond in &lost {
                let names = Arc::new(bond.other.clone().into_iter().collect());
                let other = Context { names, ..Context::default() };
                instance.react(
                    [Reason::Remove, Reason::ChildDeleted],
                    bond,
                    &other,
                    has_moved,
                    task,
                );
            }
            for contact in contacts {
                let other = contact.other.map(Self::context).unwrap_or_default();
                let Some(bond) = instance.bond(contact, &other) else { continue };
                if let Some(known) = bonds.iter_mut().find(|known| known.is(contact)) {
                    *known = bond;
                } else {
                    instance.react(
                        [Reason::Insert, Reason::ChildAdded],
                        &bond,
                        &other,
                        has_moved,
                        task,
                    );
                    bonds.push(bond);
                }
            }
            if bonds.is_empty() && !lost.is_empty() {
                instance.act(Reason::Alone, task);
            }
            instance.bonds = bonds;
        });
    }

    /// `None` for a contact that no action is about.
    fn bond(&self, contact: &Contact<'_>, other: &Context) -> Option<Bond> {
        let is_child = contact.other.is_some() && self.takes_children_at(contact.point);
        let is_about_it = |action: &&Action| match action.reason {
            Reason::Insert | Reason::Remove => action.joins(contact.point, contact.other_point),
            Reason::ChildAdded | Reason::ChildDeleted => is_child,
            Reason::Alone => !self.takes_children_at(contact.point),
            _ => false,
        };
        let actions: Vec<&Action> = self.metatype.actions.iter().filter(is_about_it).collect();
        let parting = actions
            .iter()
            .filter(|action| matches!(action.reason, Reason::Remove | Reason::ChildDeleted));
        let names =
            parting.flat_map(|action| action.condition.names().chain(action.argument.names()));
        let known = |name: &str| {
            let (key, operand) = other.names.get_key_value(name.strip_prefix('_')?)?;
            (*operand != Operand::Null).then(|| (key.clone(), operand.clone()))
        };
        let other = names.filter_map(known).collect();
        let [point, other_point] = [contact.point, contact.other_point].map(str::to_owned);
        (!actions.is_empty()).then_some(Bond { point, other_point, other })
    }

    /// The second reason is that for a point for children.
    fn react(
        &mut self,
        [reason, of_child]: [Reason; 2],
        bond: &Bond,
        other: &Context,
        has_moved: bool,
        task: &mut Task,
    ) {
        let metatype = self.metatype.clone();
        for action in metatype.actions.iter().filter(|action| action.reason == reason) {
            if action.joins(&bond.point, &bond.other_point) {
                self.consider(action, self.context_beside(other, has_moved), None, task);
            }
        }
        if self.takes_children_at(&bond.point) {
            let child = other.clone().and("XChildID", Operand::Other(symbol(&bond.point)));
            self.act_on_child(of_child, &child, None, task);
        }
    }

    /// Whether by `CON_AP` the other of a contact is to follow when the point moves.
    pub fn pulls(&self, point: &str, other_point: &str) -> bool {
        let mut rows =
            self.metatype.actions.iter().filter(|action| action.verb == Some(Verb::AdaptPoint));
        rows.any(|action| action.target == point && action.argument.text == other_point)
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
