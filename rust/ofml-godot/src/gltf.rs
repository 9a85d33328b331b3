//! Puts right what Godot's own glTF export makes of live nodes.
//!
//! In the editor it passes over generated children, because they have no owner. The direct structure
//! has none for it to find. And it knows nothing of hidden layers.

use std::cell::Cell;

use godot::classes::{
    ArrayMesh, GltfDocument, GltfMesh, GltfNode, GltfState, IGltfDocumentExtension,
};
use godot::global::Error;
use godot::init::{is_editor_hint, is_main_thread};
use godot::prelude::*;
use rustc_hash::FxHashMap;

use crate::batches::Piece;
use crate::instances::OfmlInstances;
use crate::member;
use crate::upload::{for_import, has_blank};

thread_local!(static REGISTERED: Cell<Option<InstanceId>> = const { Cell::new(None) });

/// Completes Godot's glTF export of the addon's nodes. It is registered by itself.
#[derive(GodotClass)]
#[class(tool, init, internal, base = GltfDocumentExtension)]
struct OfmlGltf;

#[godot_api]
impl IGltfDocumentExtension for OfmlGltf {
    fn export_post_convert(&mut self, state: Option<Gd<GltfState>>, _: Option<Gd<Node>>) -> Error {
        if let Some(mut state) = state.filter(|_| is_main_thread()) {
            drop_blanks(&mut state);
            add_missing(&mut state);
        }
        Error::OK
    }
}

pub fn register() {
    let extension = OfmlGltf::new_gd();
    GltfDocument::register_gltf_document_extension(&extension);
    REGISTERED.set(Some(extension.instance_id()));
}

pub fn unregister() {
    let extension = REGISTERED.take().and_then(|id| Gd::<OfmlGltf>::try_from_instance_id(id).ok());
    extension.iter().for_each(GltfDocument::unregister_gltf_document_extension);
}

/// Takes the meshes of hidden layers from their nodes, and out of the file.
fn drop_blanks(state: &mut Gd<GltfState>) {
    let nodes: Vec<_> = state.get_nodes().iter_shared().collect();
    let is_hidden = |index: i32| state.clone().get_scene_node(index).is_some_and(has_blank);
    // The copies of a multimesh are nodes below its own.
    let is_copy = |index, node: &Gd<GltfNode>| {
        state.clone().get_scene_node(index).is_none()
            && node.get_parent() >= 0
            && is_hidden(node.get_parent())
    };
    let hidden =
        (0..).zip(&nodes).filter(|(index, node)| is_hidden(*index) || is_copy(*index, node));
    let mut dropped: Vec<i32> =
        hidden.map(|(_, node)| node.get_mesh()).filter(|mesh| *mesh >= 0).collect();
    if dropped.is_empty() {
        return;
    }
    dropped.sort_unstable();
    dropped.dedup();
    for mut node in nodes.into_iter().filter(|node| node.get_mesh() >= 0) {
        let mesh = node.get_mesh();
        node.set_mesh(
            dropped.binary_search(&mesh).map_or_else(|before| mesh - before as i32, |_| -1),
        );
    }
    let meshes = state.get_meshes();
    let kept = (0..).zip(meshes.iter_shared()).filter(|(at, _)| dropped.binary_search(at).is_err());
    state.set_meshes(&kept.map(|(_, mesh)| mesh).collect());
}

/// The meshes of a node that the export has not found.
fn missing(node: Gd<Node>) -> Vec<Piece> {
    if let Ok(instances) = node.clone().try_cast::<OfmlInstances>() {
        return if is_editor_hint() { instances.bind().pieces() } else { Vec::new() };
    }
    let Some(mut member) = member::of(&node) else { return Vec::new() };
    let mut member = member.dyn_bind_mut();
    if !is_editor_hint() && !member.view().is_direct() {
        return Vec::new();
    }
    member.view().pieces(&node.cast()).into_iter().map(|(piece, _)| piece).collect()
}

fn add_missing(state: &mut Gd<GltfState>) {
    let mut meshes = state.get_meshes();
    let mut indices = FxHashMap::default();
    for parent in 0..state.get_nodes().len() as i32 {
        let Some(source) = state.get_scene_node(parent) else { continue };
        let pieces = missing(source.clone()).into_iter().filter(|piece| piece.layers != 0);
        for (number, Piece { mesh, transform, .. }) in (1..).zip(pieces) {
            let Ok(mesh) = mesh.try_cast::<ArrayMesh>() else { continue };
            let add = || {
                let mut exported = GltfMesh::new_gd();
                exported.set_mesh(&for_import(&mesh));
                meshes.push(&exported);
                meshes.len() as i32 - 1
            };
            let mut node = GltfNode::new_gd();
            node.set_name(&format!("{}_Mesh{number}", source.get_name()));
            node.set_xform(transform);
            node.set_mesh(*indices.entry(mesh.instance_id()).or_insert_with(add));
            state.append_gltf_node(&node, &source, parent);
        }
    }
    if !indices.is_empty() {
        state.set_meshes(&meshes);
    }
}
