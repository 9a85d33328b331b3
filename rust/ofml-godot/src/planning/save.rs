//! From a planning's nodes to a plan.

use godot::prelude::*;
use ofml_planning::plan::{Attachment, Content, Corners, Entry, Plan, Setting, Settings};
use ofml_scene::Bounds;

use super::{OfmlLevel, OfmlPlanning, OfmlWall};
use crate::instances::OfmlInstances;
use crate::{convert, tree, view};

/// The properties that say how an element is shown.
pub(super) const DISPLAY: [&str; 8] = [
    "visible",
    "resolution",
    "structure",
    "default_layers",
    "collision",
    "collision_layer",
    "occluder",
    "explosion",
];

/// Whether a plan describes a node. Any other belongs to the application.
pub(super) fn is_planned(node: &Node) -> bool {
    ["OdbNode", "OfmlArticle", "OfmlWall", "OfmlLevel"]
        .into_iter()
        .any(|class| node.is_class(class))
}

pub(super) fn plan(planning: &Gd<OfmlPlanning>) -> Result<Plan, String> {
    let root = planning.clone().upcast();
    let catalog = planning.bind().catalog.clone();
    let is_foreign =
        |node: &view::ViewerNode| is_planned(node) && node.dyn_bind().catalog() != catalog.as_ref();
    if let Some(node) = tree::settled_viewers(&root).into_iter().find(is_foreign) {
        return Err(format!("{} does not use the planning's catalog", node.get_name()));
    }
    if let Some(copies) = tree::of_class::<OfmlInstances>(&root).first() {
        return Err(format!("a plan cannot hold the copies of {}", copies.get_name()));
    }
    let border = planning.bind().limits().0.map(corners);
    Ok(Plan { border, elements: entries(&root, Transform3D::IDENTITY) })
}

/// The engine names a nameless node with `@`, which no name can be set to.
fn settable(name: impl ToString) -> String {
    name.to_string().replace('@', "_")
}

fn corners(bounds: Bounds) -> Corners {
    [bounds.min, bounds.max].map(|corner| corner.as_vec3().to_array())
}

/// The entries below a node. `frame` leads from its frame to that of the entry they belong to.
fn entries(parent: &Gd<Node>, frame: Transform3D) -> Vec<Entry> {
    let mut found = Vec::new();
    for node in parent.get_children().iter_shared().filter(|own| !own.is_queued_for_deletion()) {
        let spatial = node.clone().try_cast::<Node3D>().ok();
        let transform = frame * spatial.map_or(Transform3D::IDENTITY, |own| own.get_transform());
        if view::is_generated(&node) {
            // It is made anew, so what hangs below it is saved as the article's own child.
            found.extend(entries(&node, transform));
        } else if !tree::is_viewport(&node) {
            found.extend(entry(&node, transform));
        }
    }
    found
}

/// `None` for a node of the user's that holds no element.
fn entry(node: &Gd<Node>, transform: Transform3D) -> Option<Entry> {
    let (content, children) = (content(node), entries(node, Transform3D::IDENTITY));
    if content == (Content::Group {}) && children.is_empty() {
        return None;
    }
    let Transform3D { basis, origin } = transform;
    let mut entry = Entry {
        name: settable(node.get_name()),
        content,
        transform: [basis.col_a(), basis.col_b(), basis.col_c(), origin].map(|own| own.to_array()),
        bounds: None,
        joints: Settings::new(),
        display: settings(DISPLAY.map(|name| (name.to_owned(), node.get(name)))),
        attachment: None,
        children,
    };
    if let Some(mut viewer) = view::of(node).filter(|own| is_planned(own)) {
        let link = viewer.dyn_bind_mut().view().link.clone();
        entry.attachment = link.and_then(|link| {
            let to = settable(link.save(&viewer).0.get("to")?);
            Some(Attachment { to, point: link.point, own_point: link.own_point })
        });
        entry.joints = settings(viewer.dyn_bind().joint_values().entries());
        entry.bounds = viewer.dyn_bind_mut().view().model().bounds.map(corners);
    }
    Some(entry)
}

fn content(node: &Gd<Node>) -> Content {
    let name = |property: &str| node.get(property).to_string();
    let values = |property: &str| settings(node.get(property).to::<convert::Settings>().entries());
    if let Ok(wall) = node.clone().try_cast::<OfmlWall>() {
        let wall = wall.bind().wall();
        let openings =
            wall.openings.iter().map(|own| [own.position, own.size].map(|v| v.as_vec2()));
        let openings = openings.map(|[at, size]| [at.x, at.y, size.x, size.y]).collect();
        Content::Wall { size: wall.size.to_array(), openings, materials: wall.materials }
    } else if let Ok(level) = node.clone().try_cast::<OfmlLevel>() {
        Content::Level { default_height: level.bind().default_height }
    } else if node.is_class("OfmlArticle") {
        Content::Article { name: name("article"), values: values("property_values") }
    } else if node.is_class("OdbNode") {
        Content::Block { name: name("odb_name"), values: values("parameters") }
    } else {
        Content::Group {}
    }
}

fn settings(entries: impl IntoIterator<Item = (String, Variant)>) -> Settings {
    let setting = |(key, value)| Some((key, Setting::from(&convert::value(&value)?)));
    entries.into_iter().filter_map(setting).collect()
}
