//! The tree of a file, whatever its format.

use std::sync::Arc;

use glam::DAffine3;
use ofml_catalog::{Assembly, Holds, Member, Model, Node, Surface};
use ofml_scene::{Freedom, Light, Mechanism};
use serde_json::{Map, Value, json};

/// OFML gives a light no strength, so each is as bright as a bulb of 800 lumen, in candela.
pub(crate) const LIGHT_INTENSITY: f64 = 64.0;

/// One node of a file.
pub(crate) struct Item<'a> {
    pub name: &'a str,
    /// The index of an earlier item; `None` for the first.
    pub parent: Option<usize>,
    pub transform: DAffine3,
    pub content: Content<'a>,
    /// What a program may want to know of it.
    pub data: Map<String, Value>,
}

#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    Nothing,
    /// The surfaces of a body, and its index in its model.
    Mesh(&'a Arc<[Surface]>, usize),
    Light(Light),
}

pub(crate) fn items(assembly: &Assembly) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let mut item_of_member = Vec::new();
    for member in &assembly.members {
        let mut data = Map::new();
        if let Some(model) = &member.model {
            data.insert("ofml_name".into(), model.name.as_str().into());
        }
        if let Some([base, last]) = &member.numbers {
            data.insert("ofml_article".into(), base.as_str().into());
            data.insert("ofml_final_number".into(), last.as_str().into());
        }
        let parent = member.parent.map(|parent| item_of_member[parent]);
        item_of_member.push(items.len());
        let content = Content::Nothing;
        items.push(Item { name: &member.name, parent, transform: member.pose, content, data });
        if let Some(model) = &member.model {
            add_model(&mut items, member, model);
        }
    }
    items
}

/// Adds the nodes of a model below the last item.
fn add_model<'a>(items: &mut Vec<Item<'a>>, member: &Member, model: &'a Model) {
    let root = items.len() - 1;
    let mechanism = Mechanism::new(model.parts.iter().map(|built| &built.part));
    let posture = mechanism.posture(|name| member.joints.get(name).copied());
    let mut item_of_node = vec![root; model.nodes.len()];
    for (index, node) in model.nodes.iter().enumerate() {
        let content = match node.holds {
            Holds::Body(body) if member.shows(&model.bodies[body]) => {
                Content::Mesh(&model.bodies[body].surfaces, body)
            }
            Holds::Body(_) if node.part.is_none() => continue,
            Holds::Light(light) if light.on => Content::Light(light),
            _ => Content::Nothing,
        };
        let motion = node.part.map_or(DAffine3::IDENTITY, |part| posture.motion(part));
        item_of_node[index] = items.len();
        items.push(Item {
            name: &node.name,
            parent: Some(node.parent.map_or(root, |parent| item_of_node[parent])),
            transform: node.transform * motion,
            content,
            data: data(model, node, |part| {
                let freedoms = mechanism.freedoms().zip(posture.values());
                let own = freedoms.filter(|((owner, ..), _)| *owner == part);
                own.map(|((.., freedom), value)| describe(freedom, *value)).collect()
            }),
        });
    }
}

fn data(model: &Model, node: &Node, freedoms_of: impl Fn(usize) -> Value) -> Map<String, Value> {
    let mut data = Map::new();
    if let Holds::AttachPoint(index) = node.holds {
        let point = &model.attach_points[index];
        let described = json!({"direction": point.direction, "mode": point.mode.as_str()});
        data.insert("ofml_attach_point".into(), described);
        return data;
    }
    data.insert("ofml_layer".into(), model.layer_of(node).into());
    if let Some(index) = node.part {
        let part = &model.parts[index].part;
        data.insert("ofml_path".into(), part.path.as_str().into());
        if part.joint.is_some() {
            data.insert("ofml_joint".into(), freedoms_of(index));
        }
    }
    data
}

fn describe(Freedom { motion, axis, limits, step, .. }: Freedom, value: f64) -> Value {
    json!({
        "motion": motion.as_str(), "axis": axis.as_str(), "limits": limits, "step": step, "value": value,
    })
}
