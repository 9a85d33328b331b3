//! The tree of nodes.

use std::f64::consts::FRAC_PI_2;
use std::io;

use ofml_catalog::{Holds, Model, Node};
use ofml_scene::color::linear;
use ofml_scene::{Freedom, Light};
use serde_json::{Value, json};

use crate::document::Document;
use crate::meshes::add_mesh;

/// Gives the index of the root node.
pub(crate) fn add_model(document: &mut Document, model: &Model) -> io::Result<usize> {
    let name = model.name.rsplit("::").next().unwrap_or_default();
    let mut entries = vec![json!({"name": name, "extras": {"ofml_name": model.name}})];
    let is_drawn = |body: usize| model.bodies[body].visible && !model.bodies[body].placeholder;
    let mut entry_of = vec![0; model.nodes.len()];
    for (index, node) in model.nodes.iter().enumerate() {
        let mut entry = placed(model, node);
        match node.holds {
            Holds::Body(body) if is_drawn(body) => {
                entry["mesh"] = add_mesh(document, &model.bodies[body].surfaces)?.into();
            }
            Holds::Body(_) if node.part.is_none() => continue,
            Holds::Light(light) if light.on => document.add_light(&mut entry, punctual(light)),
            Holds::AttachPoint(point) => {
                let point = &model.attach_points[point];
                entry["extras"] = json!({
                    "ofml_attach_point": {"direction": point.direction, "mode": point.mode.as_str()},
                });
            }
            _ => {}
        }
        entry_of[index] = entries.len();
        entries.push(entry);
        match &mut entries[node.parent.map_or(0, |parent| entry_of[parent])]["children"] {
            Value::Array(children) => children.push(entry_of[index].into()),
            absent => *absent = json!([entry_of[index]]),
        }
    }
    // These are the document's only nodes, so their indices here are their indices there.
    entries.into_iter().for_each(|entry| _ = document.add("nodes", entry));
    Ok(0)
}

fn placed(model: &Model, node: &Node) -> Value {
    let (_, rotation, translation) = node.transform.to_scale_rotation_translation();
    let mut entry = json!({
        "name": node.name,
        "translation": translation.to_array(),
        "rotation": rotation.normalize().to_array().map(|x| x.clamp(-1.0, 1.0)),
        "extras": {"ofml_layer": model.layer_of(node)},
    });
    if let Some(part) = node.part.map(|index| &model.parts[index].part) {
        entry["extras"]["ofml_path"] = part.path.as_str().into();
        if let Some(joint) = &part.joint {
            entry["extras"]["ofml_joint"] = joint.freedoms.iter().map(freedom).collect();
        }
    }
    entry
}

fn freedom(Freedom { motion, axis, limits, step, value }: &Freedom) -> Value {
    json!({"motion": motion.as_str(), "axis": axis.as_str(), "limits": limits, "step": step, "value": value})
}

fn punctual(light: Light) -> Value {
    let mut entry = json!({"type": "point", "color": linear(light.color).to_array()});
    if let Some(cone) = light.cone {
        entry["type"] = "spot".into();
        // The inner angle is optional, but Godot's importer fails without it.
        entry["spot"] =
            json!({"innerConeAngle": 0, "outerConeAngle": cone.clamp(1e-3, FRAC_PI_2 - 1e-6)});
    }
    entry
}
