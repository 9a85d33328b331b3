//! The meshes that a node shows, as children or through its crowd.

use std::rc::Rc;

use godot::classes::MeshInstance3D;
use godot::prelude::*;
use ofml_cache::Key;

use super::{Masks, Style, View};
use crate::batches::{self, Look, Piece, Spot};
use crate::upload::Kind;
use crate::{convert, tree};

/// What a node of the direct structure is drawn with.
pub(super) struct Direct {
    pub node: Gd<Node3D>,
    pub style: Rc<Style>,
    pub masks: Masks,
    /// Whether any joint has been given a value.
    pub is_posed: bool,
    pub seat: Option<batches::Seat>,
}

impl View {
    /// Its meshes, each with the generated node that is or carries it. Those of hidden layers are blank.
    pub fn pieces(&self, root: &Gd<Node3D>) -> Vec<(Piece, Gd<Node3D>)> {
        if let (Some(built), Some(direct)) = (&self.built, &self.direct) {
            let as_merged = |(mut piece, joint): (Piece, Option<_>)| {
                if piece.layers == 0 {
                    piece.mesh = built.blank(&piece.mesh);
                }
                (piece, joint.unwrap_or_else(|| root.clone()))
            };
            return self.direct_pieces(direct).map(as_merged).collect();
        }
        let into_root = tree::pose(root).inverse();
        let piece = |node: Gd<Node>| {
            let node = node.try_cast::<MeshInstance3D>().ok()?;
            let transform = convert::transform(into_root * tree::pose(&node.clone().upcast()));
            let piece = Piece { mesh: node.get_mesh()?, transform, layers: node.get_layer_mask() };
            Some((piece, node.upcast()))
        };
        (0..self.children.len()).filter_map(|index| piece(self.child(index)?)).collect()
    }

    /// Has a node of the direct structure drawn where it is now, or not at all.
    pub fn redraw(&mut self, is_in_world: bool) {
        let (Some(built), Some(direct)) = (&self.built, &mut self.direct) else { return };
        let mut seat = direct.seat.take();
        let node = &direct.node;
        let is_shown = is_in_world && node.is_inside_tree() && node.is_visible_in_tree();
        let Some(world) = is_shown.then(|| node.get_world_3d()).flatten() else { return };
        let transform = node.get_global_transform();
        if !transform.is_finite() {
            return;
        }
        let spot = Spot { node: node.instance_id(), scenario: world.get_scenario(), transform };
        let Some(direct) = &self.direct else { return };
        let look = Look {
            built: Rc::as_ptr(built),
            style: direct.style.serial,
            default_layers: direct.masks.render,
            posture: direct.is_posed.then(|| self.posture(direct)),
        };
        let pieces =
            || (built.clone(), self.direct_pieces(direct).map(|(piece, _)| piece).collect());
        batches::place(&mut seat, &spot, look, pieces);
        self.direct.iter_mut().for_each(|direct| direct.seat = seat.take());
    }

    fn posture(&self, direct: &Direct) -> Key {
        let numbers =
            self.direct_pieces(direct).flat_map(|(piece, _)| batches::rows(piece.transform));
        Key::new("posture", &numbers.map(f32::to_bits).collect::<Vec<_>>())
    }

    /// Each with the node of the nearest joint above it.
    fn direct_pieces(&self, direct: &Direct) -> impl Iterator<Item = (Piece, Option<Gd<Node3D>>)> {
        let outline = self.built.as_ref().map_or(&[][..], |built| &built.outline);
        outline.iter().filter_map(move |child| {
            let Kind::Mesh(mesh, body) = &child.kind else { return None };
            let mut transform = child.transform;
            let mut nearest = None;
            for above in std::iter::successors(child.parent, |&at| outline[at].parent) {
                let joint = self.child(above).map(Gd::cast::<Node3D>);
                let at_rest = outline[above].transform;
                let moved = joint.as_ref().filter(|_| direct.is_posed);
                transform = moved.map_or(at_rest, |joint| joint.get_transform()) * transform;
                nearest = nearest.or(joint);
            }
            let body = &self.model().bodies[*body];
            let layers = direct.style.mask(body, direct.masks.render);
            Some((Piece { mesh: mesh.clone(), transform, layers }, nearest))
        })
    }
}
