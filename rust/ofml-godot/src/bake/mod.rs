//! Turns live nodes into a plain scene that needs no addon.

mod meshes;

use std::collections::HashMap;

use godot::classes::class_db::ApiType;
use godot::classes::node::DuplicateFlags;
use godot::classes::object::ConnectFlags;
use godot::classes::{ClassDb, CollisionShape3D, OccluderInstance3D};
use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;

use self::meshes::Meshes;
use crate::catalog::OfmlCatalog;
use crate::instances::OfmlInstances;
use crate::upload::has_blank;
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
    let mut baker = Baker::default();
    baker.complete(root, &copy);
    let copy = baker.make_plain(copy, None);
    own(&copy, &copy);
    scene.pack(&copy);
    copy.free();
    scene
}

/// Whether it is a generated node of a hidden layer.
fn is_hidden(node: &Gd<Node>) -> bool {
    view::is_generated(node)
        && match_class! { node.clone(),
            node @ CollisionShape3D => node.is_disabled(),
            node @ OccluderInstance3D => !node.is_visible(),
            other => has_blank(other),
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

fn is_replaced(node: &Gd<Node>) -> bool {
    plain_class(node).is_some()
}

/// The class that takes a node's place: for one of ours the nearest built-in one. A hidden part stays
/// only if it carries others, and then without its mesh.
fn plain_class(node: &Gd<Node>) -> Option<StringName> {
    if is_ours(node) {
        Some(ClassDb::singleton().get_parent_class(&StringName::from(&node.get_class())))
    } else {
        is_hidden(node).then(|| "Node3D".into())
    }
}

#[derive(Default)]
struct Baker {
    meshes: Meshes,
    /// The catalogues of the copies of `OfmlInstances`, whose sources may be gone by their turn.
    catalogs: HashMap<InstanceId, Gd<OfmlCatalog>>,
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
    /// Gives a copy the mesh nodes that its original does without.
    fn complete(&mut self, original: &Gd<Node>, copy: &Gd<Node>) {
        for child in original.get_children().iter_shared() {
            let twin = copy.get_node_or_null(&NodePath::from(&child.get_name()));
            twin.iter().for_each(|twin| self.complete(&child, twin));
        }
        if let Some(mut member) = member::of(original) {
            let mut member = member.dyn_bind_mut();
            let values = member.joint_values().clone();
            member.view().embody(&mut copy.clone().cast(), &values);
        } else if let Ok(instances) = original.clone().try_cast::<OfmlInstances>()
            && let Some(source) = instances.bind().original()
        {
            let Some(builder) = source.dyn_bind().builder().cloned() else { return };
            // `LightmapGI` takes no multimesh.
            if builder.catalog.bind().lightmap_texel_size > 0.0 {
                instances.bind().spell_out(&mut copy.clone());
            }
            self.catalogs.insert(copy.instance_id(), builder.catalog);
        }
    }

    /// Gives the node, or the one that takes its place. `catalog` is that of the nearest member above.
    fn make_plain(&mut self, mut node: Gd<Node>, catalog: Option<&Gd<OfmlCatalog>>) -> Gd<Node> {
        let builder = member::of(&node).and_then(|member| member.dyn_bind().builder().cloned());
        let nearest = builder.map(|it| it.catalog).or(self.catalogs.remove(&node.instance_id()));
        let catalog = nearest.as_ref().or(catalog);
        node.set_scene_file_path("");
        let plain_class = plain_class(&node);
        if view::unmark(&mut node) && plain_class.is_none() {
            self.meshes.bake(&node, catalog);
        }
        let is_useless = |child: &Gd<Node>| child.get_child_count() == 0 && is_hidden(child);
        node.get_children().iter_shared().filter(is_useless).for_each(Gd::free);
        let mut children: Vec<_> = node.get_children().iter_shared().collect();
        // To put one child into another's place takes as long as to take out and put back all.
        let regroups = plain_class.is_some() || children.iter().any(is_replaced);
        if regroups {
            for child in children.iter_mut().rev() {
                child.set_owner(Gd::null_arg());
                node.remove_child(&*child);
            }
        }
        if let Some(class) = plain_class {
            node = self.replace(node, &class);
        }
        for child in children {
            let plain = self.make_plain(child, catalog);
            if regroups {
                node.add_child(&plain);
            }
        }
        node
    }

    /// A node of a built-in class for one which has no children and is freed.
    fn replace(&mut self, node: Gd<Node>, base: &StringName) -> Gd<Node> {
        let mut plain: Gd<Node> = ClassDb::singleton().instantiate(base).to();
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
