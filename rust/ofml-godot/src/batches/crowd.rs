//! Nodes that look the same, and the instances that draw them.

use std::cell::OnceCell;
use std::rc::Rc;

use godot::classes::base_material_3d::{BlendMode, Flags, Transparency};
use godot::classes::{BaseMaterial3D, Mesh};
use godot::prelude::*;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::instance::Instance;
use crate::upload::Built;

/// A mesh that a node shows.
#[derive(Clone)]
pub struct Piece {
    pub mesh: Gd<Mesh>,
    /// In the node's frame.
    pub transform: Transform3D,
    pub layers: u32,
}

impl Piece {
    /// The entry of `get_meshes()`.
    pub fn describe(&self, node: &Gd<Node3D>) -> VarDictionary {
        vdict! {
            "mesh" => &self.mesh,
            "transform" => self.transform,
            "layers" => self.layers,
            "node" => node,
        }
    }
}

/// A piece of all members: one instance with a multimesh, or else one for each of them.
struct Drawn {
    instances: Vec<Instance>,
    piece: Piece,
    can_batch: OnceCell<bool>,
}

pub(super) struct Crowd {
    pub places: IndexMap<InstanceId, Transform3D, FxBuildHasher>,
    pub is_changed: bool,
    drawn: Vec<Drawn>,
    _built: Rc<Built>,
}

impl Crowd {
    pub fn new((built, pieces): (Rc<Built>, Vec<Piece>)) -> Self {
        let shown = pieces.into_iter().filter(|piece| piece.layers != 0);
        let drawn =
            shown.map(|piece| Drawn { instances: Vec::new(), piece, can_batch: OnceCell::new() });
        Self {
            places: IndexMap::default(),
            is_changed: false,
            drawn: drawn.collect(),
            _built: built,
        }
    }

    pub fn draw(&mut self, scenario: Rid) {
        self.is_changed = false;
        for Drawn { instances, piece, can_batch } in &mut self.drawn {
            let places = self.places.values().map(|place| *place * piece.transform);
            let is_batched = places.len() > 1 && *can_batch.get_or_init(|| suits_batch(piece));
            instances.retain(|instance| instance.is_batch() == is_batched);
            let new = || Instance::new(piece.mesh.get_rid(), is_batched, scenario, piece.layers);
            instances.resize_with(if is_batched { 1 } else { places.len() }, new);
            if is_batched {
                instances[0].fill(places);
            } else {
                instances.iter().zip(places).for_each(|(instance, place)| instance.put(place));
            }
        }
    }
}

/// Whether it neither mirrors nor stretches along one axis, which a batch would show wrongly.
pub(super) fn keeps_shape(basis: Basis) -> bool {
    let squared = basis.transposed() * basis;
    let scale = squared.rows[0].x;
    let mut rows = squared.rows.into_iter().zip(Basis::IDENTITY.rows);
    basis.determinant() > 0.0
        && rows.all(|(row, unit)| row.distance_to(unit * scale) <= 1e-3 * scale)
}

/// The engine sorts what is blended by instance, and not every renderer gives the copies of a
/// multimesh their vertex colours. A user's shader may depend on the instance in any way.
fn suits_batch(Piece { mesh, transform, .. }: &Piece) -> bool {
    let is_plain = |surface| {
        let material = mesh.surface_get_material(surface).map(Gd::try_cast::<BaseMaterial3D>);
        material.and_then(Result::ok).is_some_and(|material| {
            matches!(
                material.get_transparency(),
                Transparency::DISABLED | Transparency::ALPHA_SCISSOR
            ) && material.get_blend_mode() == BlendMode::MIX
                && !material.get_flag(Flags::ALBEDO_FROM_VERTEX_COLOR)
        })
    };
    keeps_shape(transform.basis) && (0..mesh.get_surface_count()).all(is_plain)
}
