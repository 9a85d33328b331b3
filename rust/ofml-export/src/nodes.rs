//! The tree of nodes.

use std::io;

use glam::DAffine3;
use ofml_catalog::{Body, Model};
use ofml_scene::AttachPoint;
use serde_json::{Value, json};

use crate::document::Document;
use crate::meshes::add_mesh;

/// Gives the index of the root node.
pub(crate) fn add_model(document: &mut Document, model: &Model) -> io::Result<usize> {
    let mut children = Vec::new();
    let mut meshes = vec![None; model.parts.len()];
    for body in model.bodies.iter().filter(|body| body.visible && !body.placeholder) {
        let mesh = add_mesh(document, &body.surfaces)?;
        match body.part {
            Some(part) => meshes[part] = Some(mesh),
            None => children.push(document.add("nodes", layer_node(body, mesh))),
        }
    }
    if model.bodies.iter().any(|body| body.part.is_some()) {
        children.extend(add_parts(document, model, &meshes));
    }
    let own_points = model.attach_points.iter().filter(|point| !point.standard);
    children.extend(own_points.map(|point| document.add("nodes", point_node(point))));

    let name = model.name.rsplit("::").next().unwrap_or_default();
    let root = json!({"name": name, "extras": {"ofml_name": model.name}});
    Ok(document.add("nodes", with_children(root, children)))
}

fn layer_node(body: &Body, mesh: usize) -> Value {
    let name = body.layer.as_deref().unwrap_or("Mesh");
    json!({"name": name, "mesh": mesh, "extras": {"ofml_layer": body.layer.as_deref()}})
}

/// Children follow their parents, so going backwards finds each part's children done.
fn add_parts(document: &mut Document, model: &Model, meshes: &[Option<usize>]) -> Vec<usize> {
    let (mut top, mut below) = (Vec::new(), vec![Vec::new(); model.parts.len()]);
    for (index, built) in model.parts.iter().enumerate().rev() {
        let part = &built.part;
        let extras = json!({"ofml_path": part.path, "ofml_layer": part.layer.as_deref()});
        let mut node =
            placed(json!({"name": part.name(), "extras": extras}), model.local_transform(part));
        if let Some(mesh) = meshes[index] {
            node["mesh"] = mesh.into();
        }
        let children = std::mem::take(&mut below[index]).into_iter().rev().collect();
        let node = document.add("nodes", with_children(node, children));
        part.parent.map_or(&mut top, |parent| &mut below[parent]).push(node);
    }
    top.reverse();
    top
}

fn point_node(point: &AttachPoint) -> Value {
    let details = json!({"direction": point.direction, "mode": point.mode.as_str()});
    let transform =
        DAffine3::from_translation(point.position) * DAffine3::from_rotation_y(point.rotation);
    placed(json!({"name": point.name, "extras": {"ofml_attach_point": details}}), transform)
}

fn placed(mut node: Value, transform: DAffine3) -> Value {
    let (_, rotation, translation) = transform.to_scale_rotation_translation();
    node["translation"] = json!(translation.to_array());
    node["rotation"] = json!(rotation.normalize().to_array().map(|x| x.clamp(-1.0, 1.0)));
    node
}

/// glTF allows no empty list.
fn with_children(mut node: Value, children: Vec<usize>) -> Value {
    if !children.is_empty() {
        node["children"] = children.into();
    }
    node
}
