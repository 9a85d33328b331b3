//! `OfmlInstances`: the class that users see.

use std::collections::BTreeMap;

use godot::classes::multi_mesh::TransformFormat;
use godot::classes::notify::Node3DNotification;
use godot::classes::{INode3D, MeshInstance3D, MultiMesh, MultiMeshInstance3D};
use godot::prelude::*;

use crate::batches::{Piece, rows};
use crate::convert::List;
use crate::member::{self, MemberNode};
use crate::view;

/// Draws many copies of one article with few draw calls.
///
/// The copies are grouped by area, with a `MultiMeshInstance3D` for each area and mesh, so that
/// those out of view are still culled. They follow the source's configuration, layers and
/// materials, and count in article lists. They have no collision and cannot be picked.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OfmlInstances {
    /// The `OdbNode` or `OfmlArticle` to copy. Hide it to show only the copies.
    #[export]
    #[var(get, set)]
    source: PhantomVar<Option<Gd<Node3D>>>,

    /// Where the copies are, in this node's frame. Assign it anew after a change.
    #[export]
    #[var(set)]
    transforms: List<Transform3D>,

    /// The side of the squares that the copies are grouped in.
    #[export(range = (1.0, 100.0, 0.1, or_greater, suffix = "m"))]
    #[var(set)]
    #[init(val = 12.0)]
    cell_size: f32,

    source_id: Option<InstanceId>,
    /// The objects and signals that it listens to.
    heard: Vec<(InstanceId, &'static str)>,
    is_outdated: bool,
    base: Base<Node3D>,
}

#[godot_api]
impl OfmlInstances {
    /// Makes the copies anew at once, with the source's joints as they are now.
    #[func(gd_self)]
    pub fn refresh(mut this: Gd<Self>) {
        let (source, cells) = (this.bind().original(), this.bind().cells());
        this.bind_mut().listen_to(source.as_ref());
        for mut old in this.get_children().iter_shared().filter(view::is_generated) {
            this.remove_child(&old);
            old.queue_free();
        }
        let Some(mut source) = source else { return };
        let root = (*source).clone();
        let pieces = source.dyn_bind_mut().view().pieces(&root);
        for (piece, _) in &pieces {
            cells.values().for_each(|places| this.add_child(&copies(piece, places)));
        }
    }

    #[func]
    fn get_source(&self) -> Option<Gd<Node3D>> {
        self.original().map(MemberNode::into_gd)
    }

    #[func]
    fn set_source(&mut self, source: Option<Gd<Node3D>>) {
        self.source_id = source.as_ref().map(Gd::instance_id);
        self._outdate();
    }

    #[func]
    fn set_transforms(&mut self, transforms: List<Transform3D>) {
        self.transforms = transforms;
        self._outdate();
    }

    #[func]
    fn set_cell_size(&mut self, size: f32) {
        self.cell_size = size;
        self._outdate();
    }

    #[func]
    fn _outdate(&mut self) {
        if self.base().is_inside_tree() && !std::mem::replace(&mut self.is_outdated, true) {
            self.base().callable("refresh").call_deferred(&[]);
        }
    }
}

#[godot_api]
impl INode3D for OfmlInstances {
    fn on_notification(&mut self, what: Node3DNotification) {
        if let Node3DNotification::ENTER_TREE | Node3DNotification::EXTENSION_RELOADED = what {
            self._outdate();
        }
    }
}

impl OfmlInstances {
    pub fn original(&self) -> Option<MemberNode> {
        let source = Gd::try_from_instance_id(self.source_id?).ok()?;
        member::element(&source).filter(|source| !source.is_queued_for_deletion())
    }

    pub fn count(&self) -> u32 {
        self.transforms.0.len() as u32
    }

    /// Where the copies are, in its frame.
    pub fn places(&self) -> impl Iterator<Item = Transform3D> {
        self.transforms.0.iter_shared().filter(Transform3D::is_finite)
    }

    /// Each mesh of each copy, in its frame.
    pub fn pieces(&self) -> Vec<Piece> {
        let Some(mut source) = self.original() else { return Vec::new() };
        let root = (*source).clone();
        let pieces = source.dyn_bind_mut().view().pieces(&root);
        let copy = |place: Transform3D| {
            pieces.iter().map(move |(piece, _)| Piece {
                transform: place * piece.transform,
                ..piece.clone()
            })
        };
        self.places().flat_map(copy).collect()
    }

    /// Gives a duplicate of it a `MeshInstance3D` for each of those, instead of the multimeshes.
    pub fn spell_out(&self, duplicate: &mut Gd<Node>) {
        duplicate.get_children().iter_shared().filter(view::is_generated).for_each(Gd::free);
        for (index, Piece { mesh, transform, layers }) in self.pieces().into_iter().enumerate() {
            let mut node = MeshInstance3D::new_alloc();
            node.set_name(&format!("Mesh{index}"));
            node.set_mesh(&mesh);
            node.set_transform(transform);
            node.set_layer_mask(layers);
            view::mark(&mut node);
            duplicate.add_child(&node);
        }
    }

    fn cells(&self) -> BTreeMap<[i32; 2], Vec<Transform3D>> {
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for place in self.places() {
            let cell =
                [place.origin.x, place.origin.z].map(|at| (at / self.cell_size).floor() as i32);
            cells.entry(cell).or_default().push(place);
        }
        cells
    }

    fn listen_to(&mut self, source: Option<&MemberNode>) {
        let outdate = self.base().callable("_outdate");
        let catalog = source.and_then(|source| source.dyn_bind().catalog_id());
        let source = source.map(|source| source.instance_id());
        let wanted = [(source, "built"), (source, "tree_exited"), (catalog, "changed")];
        let wanted = wanted.into_iter().filter_map(|(id, signal)| Some((id?, signal))).collect();
        let object = |&(id, signal): &(_, &'static str)| {
            Some((Gd::<Object>::try_from_instance_id(id).ok()?, signal))
        };
        for (mut speaker, signal) in
            std::mem::replace(&mut self.heard, wanted).iter().filter_map(object)
        {
            speaker.disconnect(signal, &outdate);
        }
        for (mut speaker, signal) in self.heard.iter().filter_map(object) {
            if !speaker.is_connected(signal, &outdate) {
                speaker.connect(signal, &outdate);
            }
        }
        self.is_outdated = false;
    }
}

fn copies(piece: &Piece, places: &[Transform3D]) -> Gd<MultiMeshInstance3D> {
    let mut multimesh = MultiMesh::new_gd();
    multimesh.set_transform_format(TransformFormat::TRANSFORM_3D);
    multimesh.set_mesh(&piece.mesh);
    multimesh.set_instance_count(places.len() as i32);
    multimesh.set_buffer(&places.iter().flat_map(|place| rows(*place * piece.transform)).collect());
    let mut node = MultiMeshInstance3D::new_alloc();
    node.set_multimesh(&multimesh);
    node.set_layer_mask(piece.layers);
    view::mark(&mut node);
    node
}
