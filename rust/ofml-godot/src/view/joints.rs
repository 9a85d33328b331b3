//! Moves the joints of what a node shows. That changes transforms and nothing else.

use glam::DAffine3;
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo};
use ofml_catalog::Model;
use ofml_scene::{Freedom, Mechanism, Motion, Posture};

use crate::convert::{self, Settings};
use crate::inspector::Section;

pub const FIELDS: Section = Section("joints/");

/// A movable node.
struct Movable {
    node: Gd<Node3D>,
    /// The index of its part.
    part: usize,
    /// Its transform where the data has it.
    built: DAffine3,
}

#[derive(Default)]
pub struct Joints {
    mechanism: Mechanism,
    /// In the order of their parts.
    movables: Vec<Movable>,
}

impl Joints {
    /// `children` are in the order of the model's nodes.
    pub(super) fn new(model: &Model, children: &[Option<Gd<Node>>]) -> Self {
        let movables = model.nodes.iter().zip(children).filter_map(|(node, child)| {
            let part = node.part.filter(|part| model.parts[*part].part.joint.is_some())?;
            let child = child.as_ref().filter(|child| child.is_instance_valid())?.clone().cast();
            Some(Movable { node: child, part, built: node.transform })
        });
        let mechanism = Mechanism::new(model.parts.iter().map(|built| &built.part));
        Self { mechanism, movables: movables.collect() }
    }

    fn posture(&self, values: &Settings) -> Posture<'_> {
        self.mechanism.posture(|name| given(name, values))
    }

    /// Puts each joint where `values` say, and the others where the data has them.
    pub(super) fn pose(&self, values: &Settings) {
        let posture = self.posture(values);
        for movable in self.movables.iter().filter(|movable| movable.node.is_instance_valid()) {
            let transform = movable.built * posture.motion(movable.part);
            movable.node.clone().set_transform(convert::transform(transform));
        }
    }

    /// The value to keep for a joint that is moved to `wanted`: that, unless a lock stops it.
    pub fn admit(&self, name: &str, wanted: f64, values: &Settings) -> f64 {
        self.posture(values).stop(name, wanted).unwrap_or(wanted)
    }

    /// The name of the nearest joint that moves a part.
    pub fn moving(&self, model: &Model, part: usize) -> Option<&str> {
        let mut upwards = std::iter::successors(Some(part), |&at| model.parts[at].part.parent);
        upwards.find_map(|at| self.mechanism.name_for(at))
    }

    /// The degree of freedom of this name, as the data has it.
    pub fn find(&self, name: &str) -> Option<Freedom> {
        self.mechanism.freedoms().find(|(_, found, _)| *found == name).map(|(.., freedom)| freedom)
    }

    pub fn value(&self, name: &str, values: &Settings) -> Option<f64> {
        self.posture(values).value(name)
    }

    pub fn describe(&self, values: &Settings) -> Array<VarDictionary> {
        let describe = |((part, name, freedom), value): ((usize, &str, Freedom), &f64)| {
            let [minimum, maximum] = freedom.limits.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            let found = self.movables.binary_search_by_key(&part, |movable| movable.part).ok();
            let node =
                found.map(|at| &self.movables[at].node).filter(|node| node.is_instance_valid());
            vdict! {
                "name" => name,
                "motion" => freedom.motion.as_str(),
                "axis" => convert::vector(freedom.axis.direction().as_vec3()),
                "minimum" => minimum,
                "maximum" => maximum,
                "step" => freedom.step.unwrap_or(0.0),
                "value" => *value,
                "node" => &node.map(ToGodot::to_variant).unwrap_or_default(),
            }
        };
        self.mechanism.freedoms().zip(self.posture(values).values()).map(describe).collect()
    }

    /// Limits are left out: they change while a size is dragged, and new fields would end the drag.
    pub(super) fn has_fields_of(&self, other: &Self) -> bool {
        let names = self.mechanism.freedoms().map(|(_, name, _)| name);
        names.eq(other.mechanism.freedoms().map(|(_, name, _)| name))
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
        self.mechanism.freedoms().map(|(_, name, freedom)| {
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

/// Where the user has put a joint.
pub fn given(name: &str, values: &Settings) -> Option<f64> {
    values.0.get(name)?.try_to_relaxed::<f64>().ok().filter(|value| value.is_finite())
}
