//! Which children a state has, and where.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3, EulerRot};
use indexmap::IndexSet;
use ofml_product::{VOID, list_choices};
use ofml_scene::{Code, QualifiedName, Value, excerpt};

use super::change::{Actions, Author};
use super::task::MAX_CHILDREN;
use super::{Instance, MAIN, NUMBER_KEY, Task};
use crate::Refusal;
use crate::code::{MetaCode, NATIVE_CODE};
use crate::definition::{ChildRow, Feature, Reason, Role};
use crate::expression::Context;
use crate::native::Native;
use crate::value::{bare, is_same, number};

/// How many levels of children a metatype has.
const MAX_DEPTH: usize = 8;

/// How often children are placed anew, because their places depend on those of others.
const MAX_PASSES: usize = 4;

#[derive(Clone)]
pub(super) enum Piece {
    Plain(Native),
    Meta(Box<Instance>),
}

impl Piece {
    pub fn main(&self) -> Option<&Native> {
        match self {
            Self::Plain(native) => Some(native),
            Self::Meta(instance) => instance.main(),
        }
    }

    pub fn instance(&self) -> Option<&Instance> {
        match self {
            Self::Plain(_) => None,
            Self::Meta(instance) => Some(instance),
        }
    }

    pub fn context(&self) -> Context {
        self.instance().map(Instance::context).unwrap_or_default()
    }
}

/// Why a child is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// For the value of the property with this index.
    Value(usize),
    /// Likewise, but it is only ordered, and not shown.
    Count(usize),
    /// An action has added it.
    Link,
    /// A user has put it at an attach point.
    Point,
}

#[derive(Clone)]
pub(super) struct Child {
    /// Its key and its number among those of that key; or the key alone, at an attach point.
    pub name: String,
    pub key: String,
    pub source: Source,
    pub row: Arc<ChildRow>,
    pub piece: Piece,
    /// Where the tables put it, and where it is: three lengths, and three angles in degrees.
    pub base: [f64; 6],
    pub place: [f64; 6],
}

impl Child {
    pub fn pose(&self) -> DAffine3 {
        pose_of(self.place)
    }
}

/// It turns about x, then about the new y and the new z, as an object of ODB does.
pub(super) fn pose_of([x, y, z, about_x, about_y, about_z]: [f64; 6]) -> DAffine3 {
    let [about_x, about_y, about_z] = [about_x, about_y, about_z].map(f64::to_radians);
    let rotation = DQuat::from_euler(EulerRot::XYZ, about_x, about_y, about_z);
    DAffine3::from_rotation_translation(rotation, DVec3::new(x, y, z))
}

/// A child that the tables ask for.
struct Wanted {
    name: String,
    key: String,
    source: Source,
    row: Arc<ChildRow>,
    place: [f64; 6],
}

/// What becomes of the children that stay.
#[derive(Default)]
pub(super) struct Renewal {
    /// The names of those that are made anew.
    pub recreated: Vec<String>,
    /// Whether the cause is that one of them has been moved.
    pub follows_a_move: bool,
}

impl Instance {
    pub(super) fn renewal(&self, changed: &[usize]) -> Renewal {
        let features = &self.metatype.features;
        let recreates = |cause: &Feature, child: &Child| {
            let names_it = matches!(child.source, Source::Value(index) if cause.filter.contains(&features[index].key));
            let lists_children = matches!(cause.role, Role::Native | Role::Free(_));
            cause.has(Feature::RECREATES_CHILDREN)
                || self.metatype.is("DelChildrenPropsChange")
                || (lists_children && names_it && !cause.has(Feature::MOVES_CHILDREN))
        };
        let children = self.children.iter().filter(|child| child.source != Source::Point);
        let hit = children
            .filter(|child| changed.iter().any(|&index| recreates(&features[index], child)));
        Renewal { recreated: hit.map(|child| child.name.clone()).collect(), follows_a_move: false }
    }

    /// Makes, keeps, places and drops children, so that they are those of the present values.
    pub(super) fn arrange(&mut self, renewal: &Renewal, actions: Actions, task: &mut Task) {
        let earlier_faults = std::mem::take(&mut task.faults);
        let mut news = Vec::new();
        let mut recreated = &renewal.recreated[..];
        let mut lasting = Vec::new();
        for _ in 0..MAX_PASSES {
            task.faults.clear();
            let wanted = self.wanted(task);
            let of_tables = std::mem::take(&mut task.faults);
            self.reconcile(wanted, recreated, renewal.follows_a_move, &mut news, task);
            lasting.append(&mut task.faults);
            self.flaws = of_tables;
            recreated = &[];
            if !self.read_positions(task) {
                break;
            }
        }
        // What kept a child from being made shows again in each state, and what its own actions
        // have met with does not.
        let (limits, others): (Vec<_>, Vec<_>) =
            lasting.into_iter().partition(|fault| matches!(fault.code, Code::Limit | Code::Cycle));
        self.flaws.extend(limits);
        task.faults = earlier_faults;
        others.into_iter().for_each(|fault| task.report(fault));
        for (reason, child) in news.iter().filter(|_| actions == Actions::Run) {
            self.announce(*reason, child, task);
        }
    }

    fn reconcile(
        &mut self,
        wanted: Vec<Wanted>,
        recreated: &[String],
        follows_a_move: bool,
        news: &mut Vec<(Reason, Child)>,
        task: &mut Task,
    ) {
        let mut old: Vec<Option<Child>> = self.children.drain(..).map(Some).collect();
        let names = old.iter().flatten().map(|child| child.name.clone());
        let positions: HashMap<String, usize> = names.zip(0..).collect();
        let mut added = Vec::new();
        for wanted in wanted {
            let slot = positions.get(&wanted.name).map(|&position| &mut old[position]);
            let is_fresh = recreated.contains(&wanted.name);
            let is_same = |child: &mut Child| {
                child.row.number == wanted.row.number && child.row.variant == wanted.row.variant
            };
            let (kept, forerunner) = match slot.filter(|_| !is_fresh) {
                Some(slot) => (slot.take_if(is_same), slot.as_ref()),
                None => (None, None),
            };
            let is_new = kept.is_none();
            let Some(mut child) = kept.or_else(|| self.make(&wanted, forerunner, task)) else {
                continue;
            };
            child.row = wanted.row;
            child.source = wanted.source;
            let base = match wanted.source {
                Source::Point => self.seat(wanted.place, &child.piece, task),
                _ => wanted.place,
            };
            if is_new {
                child.base = base;
                child.place = base;
                added.push((Reason::ChildAdded, child.clone()));
            } else {
                self.reposition(&mut child, base, follows_a_move, task);
            }
            if let Piece::Meta(instance) = &mut child.piece {
                instance.raise(child.place[1], task);
            }
            self.children.push(child);
        }
        news.extend(old.into_iter().flatten().map(|child| (Reason::ChildDeleted, child)));
        news.extend(added);
    }

    fn wanted(&mut self, task: &mut Task) -> Vec<Wanted> {
        let context = self.context();
        let mut keys = Vec::new();
        for (index, feature) in self.metatype.features.iter().enumerate() {
            let Some(value) = &self.values[index] else { continue };
            let rows = self.child_values(index).filter(|(listed, _)| is_same(listed, value));
            if let Role::Count(_) = feature.role {
                let mut of_property = self.child_rows(index);
                let listed = of_property.find_map(|row| row.child_keys.first());
                let key = listed.filter(|_| !self.series.children.contains_key(&feature.key));
                keys.push((key.unwrap_or(&feature.key), Source::Count(index), &feature.location));
            } else {
                let of_rows =
                    rows.flat_map(|(_, row)| row.child_keys.iter().map(move |key| (key, row)));
                keys.extend(of_rows.map(|(key, row)| (key, Source::Value(index), &row.location)));
            }
        }
        keys.extend(self.links.iter().map(|(_, key)| (key, Source::Link, &self.metatype.location)));

        let mut wanted = Vec::new();
        let mut counts: HashMap<String, usize> = HashMap::new();
        for (key, source, place) in keys.into_iter().filter(|_| self.row.is_some()) {
            let Some(rows) = self.series.children.get(key) else {
                let message = format!("go_children has no key {}", excerpt(key));
                task.report(place.in_column("child_key").warning(Code::UnknownName, message));
                continue;
            };
            let mut rows: Vec<_> = rows
                .iter()
                .filter(|row| task.holds(&self.series, &row.condition, &context))
                .collect();
            if let Source::Count(index) = source {
                let count = self.values[index].as_ref().and_then(number).unwrap_or(0.0) as usize;
                rows =
                    rows.first().map_or(Vec::new(), |row| vec![*row; count.min(MAX_CHILDREN + 1)]);
            }
            for row in rows {
                if wanted.len() >= MAX_CHILDREN {
                    let message = format!("there are more than {MAX_CHILDREN} children");
                    task.report(row.location.error(Code::Limit, message));
                    return wanted;
                }
                let count = counts.entry(part_name(key)).or_default();
                *count += 1;
                let name = format!("{}_{count}", part_name(key));
                let place = task.numbers(&self.series, &row.place, &context);
                wanted.extend(place.map(|place| Wanted {
                    name,
                    key: key.clone(),
                    source,
                    row: row.clone(),
                    place,
                }));
            }
        }
        let at_points = self.wanted_at_points(&context, task);
        if self.row.is_some() {
            self.occupants.retain(|key, _| at_points.iter().any(|child| child.key == *key));
        }
        wanted.extend(at_points);
        wanted
    }

    fn wanted_at_points(&self, context: &Context, task: &mut Task) -> Vec<Wanted> {
        if self.occupants.is_empty() {
            return Vec::new();
        }
        let mut wanted = Vec::new();
        for (point, [x, y, z, turn]) in self.present_points(task) {
            let Some(number) = self.occupants.get(&point.key) else { continue };
            let mut rows = self.candidates(&point.key, context, task).into_iter();
            wanted.extend(rows.find(|row| row.number == *number).map(|row| Wanted {
                name: part_name(&point.key),
                key: point.key.clone(),
                source: Source::Point,
                row,
                place: [x, y, z, 0.0, turn, 0.0],
            }));
        }
        wanted
    }

    /// The rows of the articles that an attach point takes.
    pub(super) fn candidates(
        &self,
        point: &str,
        context: &Context,
        task: &mut Task,
    ) -> Vec<Arc<ChildRow>> {
        let rows = self.series.children.get(point).into_iter().flatten();
        rows.filter(|row| task.holds(&self.series, &row.condition, context)).cloned().collect()
    }

    /// Puts an article at an attach point for children, or with `VOID` takes it away.
    pub(super) fn occupy(
        &mut self,
        name: &str,
        value: &Value,
        task: &mut Task,
    ) -> Result<(), Refusal> {
        let points = self.present_points(task);
        let point = points
            .iter()
            .find(|(point, _)| point.takes_children() && part_name(&point.key) == name);
        let key = point.ok_or_else(|| Refusal::Unknown(NUMBER_KEY.to_owned()))?.0.key.clone();
        let rows = self.candidates(&key, &self.context(), task);
        let numbers: IndexSet<&QualifiedName> = rows.iter().map(|row| &row.number).collect();
        let wanted = bare(value);
        match numbers.iter().find(|number| *number.base == wanted) {
            Some(number) => self.occupants.insert(key, (*number).clone()),
            None if wanted == VOID => self.occupants.remove(&key),
            None => {
                let listed = list_choices(numbers.iter().map(|number| number.base.to_string()));
                return Err(Refusal::unfit(
                    name,
                    format!("{} is not one of {listed}", excerpt(&wanted)),
                ));
            }
        };
        self.arrange(&Renewal::default(), Actions::Run, task);
        Ok(())
    }

    /// It takes over the native values of the child whose place it takes.
    fn make(&self, wanted: &Wanted, forerunner: Option<&Child>, task: &mut Task) -> Option<Child> {
        let row = &wanted.row;
        if self.depth >= MAX_DEPTH {
            let message =
                format!("children are nested more than {MAX_DEPTH} deep; does one contain itself?");
            task.report(row.location.error(Code::Cycle, message));
            return None;
        } else if !task.admits_child(&row.location) {
            return None;
        }
        let variant = if wanted.source == Source::Point { "" } else { &row.variant };
        let earlier = forerunner.and_then(|child| child.piece.main()).map(Native::values);
        let first_fault = task.faults.len();
        let piece = self.piece(wanted, variant, earlier.unwrap_or_default(), task);
        for fault in &mut task.faults[first_fault..] {
            *fault = fault.clone().or_at(&row.location.in_column("variant"));
        }
        Some(Child {
            name: wanted.name.clone(),
            key: wanted.key.clone(),
            source: wanted.source,
            row: row.clone(),
            piece,
            base: wanted.place,
            place: wanted.place,
        })
    }

    fn piece(
        &self,
        wanted: &Wanted,
        variant: &str,
        earlier: Vec<(String, Value)>,
        task: &mut Task,
    ) -> Piece {
        let ChildRow { number, location, .. } = &*wanted.row;
        let metatypes = &self.order.metatypes;
        let region = self.order.terms.region.as_deref();
        let is_meta_code = MetaCode::is_one(variant);
        let code = MetaCode::parse(variant);
        let named = code
            .as_ref()
            .and_then(|code| metatypes.find_by_code(code, &self.metatype.name.package, region));
        if is_meta_code && named.is_none() {
            let message = format!("{} names no metatype", excerpt(variant));
            task.report(location.in_column("variant").warning(Code::UnknownName, message));
        }
        let given = code.map(|code| code.values).unwrap_or_default();
        let native_code =
            given.iter().find(|(key, _)| key == NATIVE_CODE).map(|(_, code)| bare(code));
        let native_code = native_code.or_else(|| (!is_meta_code).then(|| variant.to_owned()));
        let furnish = |native: &mut Native, task: &mut Task| {
            native.inherit(earlier);
            if let Some(code) = native_code.filter(|code| !code.is_empty())
                && let Err(refusal) = native.add_code(&code, &mut task.events)
            {
                task.report(
                    location.in_column("variant").warning(Code::BadParameter, refusal.to_string()),
                );
            }
        };
        let Some(found) = named.or_else(|| metatypes.detect(number, &self.series, region)) else {
            let mut native = self.order.article(number, location, &mut task.events);
            furnish(&mut native, task);
            return Piece::Plain(native);
        };
        let mut child = Self::unborn(self.order.clone(), found);
        child.child_key = Some(wanted.key.clone());
        child.depth = self.depth + 1;
        child.start(Some(number), &given, Some(self), task);
        child.change_main(task, furnish);
        for (key, value) in given.iter().filter(|(key, _)| key != NATIVE_CODE) {
            if child
                .metatype
                .index(key)
                .is_none_or(|index| !child.metatype.features[index].is_stored())
                && let Err(refusal) = child.set(key, value, Author::Data, task)
            {
                task.report(
                    location.in_column("variant").warning(Code::UnknownName, refusal.to_string()),
                );
            }
        }
        Piece::Meta(Box::new(child))
    }
}

/// A key as one step of a part's path and of a value's key.
pub(super) fn part_name(key: &str) -> String {
    let name = key.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
    if name == MAIN { format!("{name}_") } else { name }
}
