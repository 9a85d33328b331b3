//! The tree of nodes.

use std::f64::consts::FRAC_PI_2;
use std::io;
use std::sync::Arc;

use glam::DVec3;
use ofml_catalog::Surface;
use ofml_scene::Light;
use ofml_scene::color::linear;
use serde_json::{Value, json};

use super::document::Document;
use crate::outline::{Content, Item, LIGHT_INTENSITY};

/// How far a light reaches, in metres, as it does in Godot.
const LIGHT_RANGE: f64 = 5.0;

/// Adds the document's only nodes, so that the index of each item is that of its node. `add_mesh`
/// gets the surfaces and the index of a body.
pub(super) fn add_nodes(
    document: &mut Document,
    items: &[Item<'_>],
    mut add_mesh: impl FnMut(&mut Document, &Arc<[Surface]>, usize) -> io::Result<usize>,
) -> io::Result<()> {
    let mut children = vec![Vec::new(); items.len()];
    for (index, item) in items.iter().enumerate() {
        item.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    for (item, children) in items.iter().zip(children) {
        let mut entry = placed(item);
        match item.content {
            Content::Mesh(surfaces, body) => {
                entry["mesh"] = add_mesh(document, surfaces, body)?.into();
            }
            Content::Light(light) => document.add_light(&mut entry, punctual(light)),
            Content::Nothing => {}
        }
        if !children.is_empty() {
            entry["children"] = children.into();
        }
        document.add("nodes", entry);
    }
    Ok(())
}

fn placed(item: &Item<'_>) -> Value {
    let mut entry = json!({"name": item.name, "extras": item.data});
    let (scale, rotation, translation) = item.transform.to_scale_rotation_translation();
    entry["translation"] = json!(translation.to_array());
    if rotation.is_finite() {
        entry["rotation"] = json!(rotation.normalize().to_array().map(|it| it.clamp(-1.0, 1.0)));
    }
    if !scale.abs_diff_eq(DVec3::ONE, 1e-6) {
        entry["scale"] = json!(scale.to_array());
    }
    entry
}

fn punctual(light: Light) -> Value {
    let mut entry = json!({
        "type": "point",
        "color": linear(light.color).to_array(),
        "intensity": LIGHT_INTENSITY,
        "range": LIGHT_RANGE,
    });
    if let Some(cone) = light.cone {
        entry["type"] = "spot".into();
        // The inner angle is optional, but Godot's importer fails without it.
        entry["spot"] =
            json!({"innerConeAngle": 0, "outerConeAngle": cone.clamp(1e-3, FRAC_PI_2 - 1e-6)});
    }
    entry
}
