//! From a plan to a planning's nodes.

use godot::prelude::*;
use ofml_planning::plan::{Content, Corners, Entry, Plan, Settings};
use ofml_scene::Value;

use super::save::{DISPLAY, is_planned};
use super::{OfmlLevel, OfmlPlanning, OfmlWall, edit};
use crate::article::OfmlArticle;
use crate::odb_node::OdbNode;
use crate::{convert, tree, view};

pub(super) fn plan(planning: &Gd<OfmlPlanning>, plan: &Plan) {
    let root = planning.clone().upcast();
    clear(planning, &root);
    planning.clone().bind_mut().border = plan.border.and_then(aabb).unwrap_or_default();
    let catalog = planning.bind().catalog.to_variant();
    plan.elements.iter().for_each(|entry| add(&root, entry, &catalog));
    for element in tree::viewers(&root) {
        if element.is_instance_valid() {
            planning.clone().emit_signal("element_added", &[element.to_variant()]);
        }
    }
}

/// Removes the elements and storeys, and leaves the user's own nodes around them.
fn clear(planning: &Gd<OfmlPlanning>, parent: &Gd<Node>) {
    for node in parent.get_children().iter_shared().filter(|own| own.is_instance_valid()) {
        if is_planned(&node) {
            edit::discard(planning, node.cast());
        } else if !tree::is_viewport(&node) {
            clear(planning, &node);
        }
    }
}

fn aabb([min, max]: Corners) -> Option<Aabb> {
    let [min, max] = [min, max].map(Vector3::from_array);
    Some(Aabb::new(min, max - min)).filter(|own| own.is_finite())
}

fn add(parent: &Gd<Node>, entry: &Entry, catalog: &Variant) {
    let is_namesake = |own: &Gd<Node>| {
        entry.content == (Content::Group {}) && own.get_name() == &*entry.name && !is_planned(own)
    };
    let known = parent.get_children().iter_shared().find(is_namesake);
    let mut node = known.unwrap_or_else(|| create(&entry.content).upcast());
    if let Ok(mut spatial) = node.clone().try_cast::<Node3D>() {
        let [x, y, z, origin] = entry.transform.map(Vector3::from_array);
        spatial.set_transform(Transform3D::from_cols(x, y, z, origin));
        if !entry.name.is_empty() {
            spatial.set_name(&entry.name);
        }
        configure(&mut node, entry, catalog);
        tree::adopt(parent, &spatial);
    }
    entry.children.iter().for_each(|child| add(&node, child, catalog));
}

fn create(content: &Content) -> Gd<Node3D> {
    let (mut node, properties): (Gd<Node3D>, _) = match content {
        Content::Article { name, values } => (
            OfmlArticle::new_alloc().upcast(),
            vec![("article", name.to_variant()), ("property_values", dictionary(values))],
        ),
        Content::Block { name, values } => (
            OdbNode::new_alloc().upcast(),
            vec![("odb_name", name.to_variant()), ("parameters", dictionary(values))],
        ),
        Content::Wall { size, openings, materials } => {
            let openings = openings.iter().map(|&[x, y, w, h]| Rect2::from_components(x, y, w, h));
            let measures =
                ["width", "height", "thickness"].into_iter().zip(size.map(Variant::from));
            let materials = materials.iter().map(|name| name.to_variant());
            let materials = ["material", "back_material"].into_iter().zip(materials);
            let openings = ("openings", openings.collect::<Array<_>>().to_variant());
            (OfmlWall::new_alloc().upcast(), measures.chain(materials).chain([openings]).collect())
        }
        Content::Level { default_height } => {
            (OfmlLevel::new_alloc().upcast(), vec![("default_height", default_height.to_variant())])
        }
        Content::Group {} => (Node3D::new_alloc(), Vec::new()),
    };
    properties.iter().for_each(|(name, value)| node.set(*name, value));
    node
}

fn configure(node: &mut Gd<Node>, entry: &Entry, catalog: &Variant) {
    for name in DISPLAY {
        let Some(Value::Number(number)) = entry.display.get(name).map(Value::from) else {
            continue;
        };
        let value = match node.get(name).get_type() {
            VariantType::BOOL => (number != 0.0).to_variant(),
            VariantType::INT if name.contains("layer") => (number as u32).to_variant(),
            VariantType::INT => (number as i32).to_variant(),
            _ => number.to_variant(),
        };
        node.set(name, &value);
    }
    let Some(mut viewer) = view::of(node).filter(|own| is_planned(own)) else { return };
    viewer.dyn_bind_mut().view().stand_in = entry.bounds.and_then(aabb);
    node.set("joint_values", &dictionary(&entry.joints));
    if let Some(own) = &entry.attachment {
        let link =
            vdict! { "to" => &*own.to, "point" => &*own.point, "own_point" => &*own.own_point };
        node.set("attachment", &link.to_variant());
    }
    node.set("catalog", catalog);
}

fn dictionary(settings: &Settings) -> Variant {
    let mut dictionary = VarDictionary::new();
    settings
        .iter()
        .for_each(|(key, value)| dictionary.set(&**key, &convert::variant(&value.into())));
    dictionary.to_variant()
}
