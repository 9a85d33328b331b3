//! Turns live nodes into a plain scene that needs no addon.

use std::collections::HashMap;

use godot::classes::base_material_3d::{DetailUv, TextureParam};
use godot::classes::node::DuplicateFlags;
use godot::classes::object::ConnectFlags;
use godot::classes::{
    ArrayMesh, BaseMaterial3D, ClassDb, ImageTexture, Mesh, MeshInstance3D, MultiMeshInstance3D,
    class_db::ApiType,
};
use godot::global::Error;
use godot::obj::IndexEnum;
use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;

use crate::catalog::OfmlCatalog;
use crate::instances::OfmlInstances;
use crate::session::Session;
use crate::upload::with_lods;
use crate::{member, tree, view};

/// A copy of a tree in which each node of the addon is a plain one, and each mesh is stored once.
pub fn scene(root: &Gd<Node>) -> Gd<PackedScene> {
    let mut scene = PackedScene::new_gd();
    member::settle_below(root);
    if !root.is_instance_valid() {
        return scene;
    }
    tree::of_class(root).into_iter().for_each(OfmlInstances::refresh);
    let flags = DuplicateFlags::SIGNALS | DuplicateFlags::GROUPS | DuplicateFlags::SCRIPTS;
    let copy = root.duplicate_node_ex().flags(flags).done();
    embody_direct(root, &copy);
    let copy = Baker::default().make_plain(copy, None);
    own(&copy, &copy);
    scene.pack(&copy);
    copy.free();
    scene
}

/// Gives the copies of the nodes of the direct structure their meshes as children.
fn embody_direct(original: &Gd<Node>, copy: &Gd<Node>) {
    for child in original.get_children().iter_shared().filter(|child| !view::is_generated(child)) {
        let twin = copy.get_node_or_null(&NodePath::from(&child.get_name()));
        twin.iter().for_each(|twin| embody_direct(&child, twin));
    }
    if let Some(mut member) = member::of(original) {
        let mut member = member.dyn_bind_mut();
        let values = member.joint_values().clone();
        member.view().embody(&mut copy.clone().cast(), &values);
    }
}

fn own(parent: &Gd<Node>, root: &Gd<Node>) {
    for mut child in parent.get_children().iter_shared() {
        child.set_owner(root);
        own(&child, root);
    }
}

fn is_ours(node: &Gd<Node>) -> bool {
    let class = node.get_class().to_string();
    (class == "OdbNode" || class.starts_with("Ofml"))
        && ClassDb::singleton().class_get_api_type(&class) == ApiType::EXTENSION
}

/// Its meshes are copies, which the catalogue does not repaint, by the live ones.
#[derive(Default)]
struct Baker {
    meshes: HashMap<InstanceId, Gd<ArrayMesh>>,
    /// What takes the place of each live material and texture.
    materials: HashMap<InstanceId, Gd<BaseMaterial3D>>,
    textures: HashMap<InstanceId, Option<Gd<ImageTexture>>>,
    /// By built-in class. To ask for these lists takes longer than all else.
    members: HashMap<String, Members>,
}

/// The names of a class's stored properties, and of its signals.
struct Members {
    properties: Vec<StringName>,
    signals: Vec<StringName>,
}

impl Members {
    fn of(node: &Gd<Node>) -> Self {
        let name = |entry: VarDictionary| StringName::from(&entry.at("name").to_string());
        let storage = PropertyUsageFlags::STORAGE.ord() as i64;
        let properties = node.get_property_list();
        let stored =
            properties.iter_shared().filter(|it| it.at("usage").to::<i64>() & storage != 0);
        Self {
            properties: stored.map(name).filter(|name| *name != "script").collect(),
            signals: node.get_signal_list().iter_shared().map(name).collect(),
        }
    }
}

impl Baker {
    /// Gives the node, or the one that takes its place. `catalog` is that of the nearest member above.
    fn make_plain(&mut self, mut node: Gd<Node>, catalog: Option<&Gd<OfmlCatalog>>) -> Gd<Node> {
        let builder = member::of(&node).and_then(|member| member.dyn_bind().builder().cloned());
        let catalog = builder.as_ref().map(|builder| &builder.catalog).or(catalog);
        node.set_scene_file_path("");
        if view::unmark(&mut node) {
            self.bake_meshes(&node, catalog);
        }
        let mut children: Vec<_> = node.get_children().iter_shared().collect();
        let is_replaced = is_ours(&node);
        // To put one child into another's place takes as long as to take out and put back all.
        let regroups = is_replaced || children.iter().any(is_ours);
        if regroups {
            for child in children.iter_mut().rev() {
                child.set_owner(Gd::null_arg());
                node.remove_child(&*child);
            }
        }
        if is_replaced {
            node = self.replace(node);
        }
        for child in children {
            let plain = self.make_plain(child, catalog);
            if regroups {
                node.add_child(&plain);
            }
        }
        node
    }

    /// A node of the nearest built-in class for one of ours, which has no children and is freed.
    fn replace(&mut self, node: Gd<Node>) -> Gd<Node> {
        let classes = ClassDb::singleton();
        let base = classes.get_parent_class(&StringName::from(&node.get_class()));
        let mut plain: Gd<Node> = classes.instantiate(&base).to();
        let members = self.members.entry(base.to_string()).or_insert_with(|| Members::of(&plain));
        members.properties.iter().for_each(|name| plain.set(name, &node.get(name)));
        for group in node.get_groups().iter_shared() {
            plain.add_to_group_ex(&group).persistent(true).done();
        }
        for name in node.get_meta_list().iter_shared() {
            plain.set_meta(&name, &node.get_meta(&name));
        }
        reconnect(&node, &plain, &members.signals);
        if !node.get_name().is_empty() {
            plain.set_name(&GString::from(&node.get_name()));
        }
        node.free();
        plain
    }

    fn bake_meshes(&mut self, node: &Gd<Node>, catalog: Option<&Gd<OfmlCatalog>>) {
        if let Ok(mut instance) = node.clone().try_cast::<MeshInstance3D>() {
            let baked = self.mesh(instance.get_mesh(), catalog);
            instance.set_mesh(baked.as_ref());
        } else if let Ok(mut copies) = node.clone().try_cast::<MultiMeshInstance3D>()
            && let Some(live) = copies.get_multimesh()
        {
            let mut baked = live.duplicate_resource();
            baked.set_mesh(self.mesh(live.get_mesh(), catalog).as_ref());
            copies.set_multimesh(&baked);
        }
    }

    fn mesh(
        &mut self,
        live: Option<Gd<Mesh>>,
        catalog: Option<&Gd<OfmlCatalog>>,
    ) -> Option<Gd<ArrayMesh>> {
        let live = live?.try_cast::<ArrayMesh>().ok()?;
        if let Some(known) = self.meshes.get(&live.instance_id()) {
            return Some(known.clone());
        }
        let mut mesh = live.duplicate_resource();
        if let Some(catalog) = catalog.map(Gd::bind) {
            self.compress_textures(&mut mesh, catalog.session());
            if catalog.lightmap_texel_size > 0.0 {
                unwrap(&mut mesh, catalog.lightmap_texel_size);
                // Unwrapping discards the levels of detail, so they come last.
                mesh = catalog.generate_lods.then(|| with_lods(&mesh)).flatten().unwrap_or(mesh);
            }
        }
        self.meshes.insert(live.instance_id(), mesh.clone());
        Some(mesh)
    }

    /// The live textures may still be waiting for their turn, and without a GPU they never get it.
    fn compress_textures(&mut self, mesh: &mut Gd<ArrayMesh>, session: &Session) {
        for surface in 0..mesh.get_surface_count() {
            let live = mesh.surface_get_material(surface).map(Gd::try_cast::<BaseMaterial3D>);
            let Some(Ok(live)) = live else { continue };
            let compress = || {
                let mut copy = None;
                for slot in (0..TextureParam::ENUMERATOR_COUNT as i32).map(TextureParam::from_ord) {
                    let Some(Ok(texture)) = live.get_texture(slot).map(Gd::try_cast) else {
                        continue;
                    };
                    let texture: Gd<ImageTexture> = texture;
                    let known = self.textures.entry(texture.instance_id());
                    if let Some(compressed) = known.or_insert_with(|| session.compressed(&texture))
                    {
                        copy.get_or_insert_with(|| live.duplicate_resource())
                            .set_texture(slot, &*compressed);
                    }
                }
                copy.unwrap_or_else(|| live.clone())
            };
            let material = self.materials.entry(live.instance_id()).or_insert_with(compress);
            mesh.surface_set_material(surface, &*material);
        }
    }
}

fn unwrap(mesh: &mut Gd<ArrayMesh>, texel_size: f32) {
    if mesh.lightmap_unwrap(Transform3D::IDENTITY, texel_size) != Error::OK {
        godot_warn!("A baked mesh has no lightmap UV2: only Godot's editor builds can unwrap.");
        return;
    }
    for surface in 0..mesh.get_surface_count() {
        // A normal map with a transform of its own was on UV2, and now shares the first set.
        let material = mesh.surface_get_material(surface).map(Gd::try_cast::<BaseMaterial3D>);
        if let Some(Ok(material)) = material
            && material.get_detail_uv() == DetailUv::UV_2
        {
            let mut material = material.duplicate_resource();
            material.set_detail_uv(DetailUv::UV_1);
            mesh.surface_set_material(surface, &material);
        }
    }
}

/// Gives a stand-in the saved connections of a node, as far as it has their signals and methods.
fn reconnect(node: &Gd<Node>, plain: &Gd<Node>, signals: &[StringName]) {
    let outgoing = signals.iter().map(|signal| node.get_signal_connection_list(signal));
    for connections in outgoing.chain([node.get_incoming_connections()]) {
        for connection in connections.iter_shared() {
            let (signal, callable): (Signal, Callable) =
                (connection.at("signal").to(), connection.at("callable").to());
            let replaced = |object: Gd<Object>| {
                if object.instance_id() == node.instance_id() {
                    plain.clone().upcast()
                } else {
                    object
                }
            };
            let is_saved =
                connection.at("flags").to::<i64>() & ConnectFlags::PERSIST.ord() as i64 != 0;
            let ends = signal.object().map(replaced).zip(callable.object().map(replaced));
            if let (Some((mut from, to)), Some(method), true) =
                (ends, callable.method_name(), is_saved)
                && to.has_method(&method)
            {
                let callable = to.callable(&method).bindv(&callable.get_bound_arguments());
                let unbound =
                    connection.at("callable").call("get_unbound_arguments_count", &[]).to::<u32>()
                        as usize;
                let callable = if unbound > 0 { callable.unbind(unbound) } else { callable };
                from.connect_flags(&signal.name(), &callable, ConnectFlags::PERSIST);
            }
        }
    }
}
