//! The part that a ray meets.

use glam::DVec3;
use godot::prelude::*;
use ofml_planning::{Hit, cast_ray};
use ofml_scene::MaterialRef;

use crate::view::ViewerNode;
use crate::{convert, tree};

/// Describes the first hit among some nodes; empty if there is none.
pub fn pick(
    nodes: impl IntoIterator<Item = ViewerNode>,
    from: Vector3,
    direction: Vector3,
) -> VarDictionary {
    let ray = [convert::position(from), convert::position(direction).normalize_or_zero()];
    let shown = nodes.into_iter().filter(|node| tree::is_shown(node));
    let hits = shown.filter_map(|node| first_hit(&node, ray).map(|(part, hit)| (node, part, hit)));
    let Some((mut node, part, hit)) = hits.min_by(|a, b| a.2.distance.total_cmp(&b.2.distance))
    else {
        return VarDictionary::new();
    };
    let object = node.to_variant();
    let mut viewer = node.dyn_bind_mut();
    let view = viewer.view();
    let joint = view.joints().moving(view.model(), part).unwrap_or_default();
    let part = &view.model().parts[part].part;
    vdict! {
        "node" => &object,
        "part" => &*part.path,
        "kind" => part.kind,
        "layer" => part.layer.as_deref().unwrap_or_default(),
        "material" => &*part.material.as_ref().map(MaterialRef::name).unwrap_or_default(),
        "joint" => joint,
        "position" => convert::point(ray[0] + ray[1] * hit.distance),
        "normal" => convert::point(hit.normal),
        "distance" => hit.distance,
    }
}

fn first_hit(node: &ViewerNode, ray: [DVec3; 2]) -> Option<(usize, Hit)> {
    let built = node.clone().dyn_bind_mut().view().built();
    let is_near = |(index, frame): &(usize, glam::DAffine3)| {
        // A ball around the part is the same wherever a joint has moved it.
        let own = &built.model.parts[*index];
        own.bounds.is_some_and(|bounds| {
            let moved = *frame * own.part.transform.inverse();
            let centre = moved.transform_point3((bounds.min + bounds.max) / 2.0);
            let scale = moved.matrix3.to_cols_array_2d().map(|axis| DVec3::from(axis).length());
            let radius = bounds.size().length() / 2.0 * DVec3::from(scale).max_element();
            (centre - ray[0]).cross(ray[1]).length() <= radius
        })
    };
    let hits =
        crate::view::shown_parts(node).into_iter().filter(is_near).filter_map(|(index, frame)| {
            Some((index, cast_ray(built.model.parts[index].geometry.as_ref()?, frame, ray)?))
        });
    hits.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
}
