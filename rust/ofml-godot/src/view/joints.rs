//! Moves the joints of what a node shows. That changes transforms and nothing else.

use glam::DAffine3;
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo};
use ofml_catalog::Model;
use ofml_scene::{Freedom, Joint, Motion};

use crate::convert::{self, Settings};
use crate::inspector::Section;

pub const FIELDS: Section = Section("joints/");

/// A movable node.
struct Movable {
    node: Gd<Node3D>,
    /// The index of its part.
    part: usize,
    /// Its transform with every value at 0.
    rest: DAffine3,
    /// As the data has it.
    joint: Joint,
    /// One for each degree of freedom.
    names: Vec<String>,
}

#[derive(Default)]
pub struct Joints(Vec<Movable>);

impl Joints {
    /// `children` are in the order of the model's nodes.
    pub(super) fn new(model: &Model, children: &[Gd<Node>]) -> Self {
        let movables = model.nodes.iter().zip(children).filter_map(|(node, child)| {
            let part = &model.parts[node.part?].part;
            let joint = part.joint.clone()?;
            let (names, rest) = (joint.names(&part.path), node.transform * joint.pose().inverse());
            let child = child.is_instance_valid().then(|| child.clone().cast())?;
            Some(Movable { node: child, part: node.part?, rest, joint, names })
        });
        Self(movables.collect())
    }

    /// Puts each joint where `values` say, and the others where the data has them.
    pub fn pose(&self, values: &Settings) {
        for movable in self.0.iter().filter(|movable| movable.node.is_instance_valid()) {
            let transform = movable.rest * movable.pose(values);
            movable.node.clone().set_transform(convert::transform(transform));
        }
    }

    /// The name of the nearest joint that moves a part.
    pub fn moving(&self, model: &Model, part: usize) -> Option<&str> {
        let mut upwards = std::iter::successors(Some(part), |&at| model.parts[at].part.parent);
        let movable = upwards.find_map(|at| self.0.iter().find(|own| own.part == at))?;
        movable.names.first().map(String::as_str)
    }

    /// The degree of freedom of this name, as the data has it.
    pub fn find(&self, name: &str) -> Option<Freedom> {
        self.0
            .iter()
            .flat_map(Movable::freedoms)
            .find(|(own, _)| *own == name)
            .map(|(_, found)| found)
    }

    pub fn value(&self, name: &str, values: &Settings) -> Option<f64> {
        self.find(name).map(|own| posed(own, name, values).value)
    }

    pub fn describe(&self, values: &Settings) -> Array<VarDictionary> {
        let describe = |movable: &Movable, name: &str, own: Freedom| {
            let [minimum, maximum] = own.limits.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            let node = movable.node.is_instance_valid().then(|| movable.node.to_variant());
            vdict! {
                "name" => name,
                "motion" => own.motion.as_str(),
                "axis" => convert::vector(own.axis.direction().as_vec3()),
                "minimum" => minimum,
                "maximum" => maximum,
                "value" => posed(own, name, values).value,
                "node" => &node.unwrap_or_default(),
            }
        };
        self.0
            .iter()
            .flat_map(|m| m.freedoms().map(move |(name, own)| describe(m, name, own)))
            .collect()
    }

    /// Limits are left out: they change while a size is dragged, and new fields would end the drag.
    pub(super) fn has_fields_of(&self, other: &Self) -> bool {
        self.0.iter().map(|movable| &movable.names).eq(other.0.iter().map(|movable| &movable.names))
    }

    pub fn field_value(&self, field: &StringName, values: &Settings) -> Option<Variant> {
        Some(self.value(&FIELDS.name_of(field)?, values)?.to_variant())
    }

    pub fn field_default(&self, field: &StringName) -> Option<Variant> {
        Some(self.find(&FIELDS.name_of(field)?)?.value.to_variant())
    }

    /// The joint and the value that an assignment to a field means.
    pub fn assignment(field: &StringName, value: &Variant) -> Option<(GString, f64)> {
        Some(((&FIELDS.name_of(field)?).into(), value.try_to_relaxed().ok()?))
    }

    pub fn fields(&self) -> impl Iterator<Item = PropertyInfo> {
        self.0.iter().flat_map(Movable::freedoms).map(|(name, freedom)| {
            let range = match (freedom.motion, freedom.limits) {
                (Motion::Rotation, Some([least, most])) => {
                    format!("{},{},0.1,radians_as_degrees", least.to_degrees(), most.to_degrees())
                }
                (Motion::Rotation, None) => {
                    "-180,180,0.1,or_less,or_greater,radians_as_degrees".into()
                }
                (Motion::Translation, Some([least, most])) => {
                    format!("{least},{most},0.001,suffix:m")
                }
                (Motion::Translation, None) => "-1,1,0.001,or_less,or_greater,suffix:m".into(),
            };
            let hint = PropertyHintInfo { hint: PropertyHint::RANGE, hint_string: (&range).into() };
            FIELDS.field(name, VariantType::FLOAT, hint)
        })
    }
}

impl Movable {
    fn pose(&self, values: &Settings) -> DAffine3 {
        Joint(self.freedoms().map(|(name, own)| posed(own, name, values)).collect()).pose()
    }

    fn freedoms(&self) -> impl Iterator<Item = (&str, Freedom)> {
        self.names.iter().map(String::as_str).zip(self.joint.0.iter().copied())
    }
}

/// Where the user has put a joint.
pub(super) fn given(name: &str, values: &Settings) -> Option<f64> {
    values.0.get(name)?.try_to_relaxed::<f64>().ok().filter(|value| value.is_finite())
}

fn posed(own: Freedom, name: &str, values: &Settings) -> Freedom {
    Freedom { value: given(name, values).map_or(own.value, |value| own.clamp(value)), ..own }
}
