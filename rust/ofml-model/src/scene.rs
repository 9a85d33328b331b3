//! A tree of objects as the parts of a scene.

use std::collections::BTreeMap;

use glam::DAffine3;
use ofml_lang::{Result, Value, Vm};
use ofml_scene::{Content, Part, Scene};

use crate::additional::light;
use crate::convert::{diagnose, recover};
use crate::flat::add_symbols;
use crate::geometry::Figure;
use crate::go::Member;
use crate::interfaces::base::{self, Body};
use crate::interfaces::material;
use crate::odb::{Generated, Row};
use crate::tree::{self, Node};
use crate::types::is_a;

/// The name that section 7.1 reserves for an object's own geometry.
const OWN_GEOMETRY: &str = "geo";

/// Where the children of an object go.
#[derive(Clone, Copy)]
struct Below {
    part: Option<usize>,
    /// The object's frame. Its part has another one if its shape is shifted.
    frame: DAffine3,
    /// Whether the objects there may add their 2D symbols.
    has_symbols: bool,
}

/// Adds what an object shows and all that lies below it. `part` stands for the object itself;
/// without one, the object is the article. Hidden objects and interactors are left out.
/// The instances of GO's types go into `members`, and are yet to be coupled.
pub(crate) fn add_contents(
    vm: &mut Vm,
    scene: &mut Scene,
    object: Value,
    part: Option<usize>,
    members: &mut BTreeMap<usize, Member>,
) -> Result<()> {
    let frame = part.map_or(DAffine3::IDENTITY, |part| scene.parts[part].transform);
    let top = Below { part, frame, has_symbols: true };
    if vm.state::<Figure>(object).is_ok() || is_a(vm, object, "Light") {
        add_part(vm, scene, object, OWN_GEOMETRY, top)?;
    }
    let mut pending = open(vm, scene, object, top)?;
    while let Some((object, below)) = pending.pop() {
        let Some(body) = shown(vm, object) else { continue };
        let (frame, joint) = (below.frame * body.transform(), body.joint.as_deref().cloned());
        let name = vm.symbol_name(vm.state::<Node>(object)?.name).to_owned();
        let part = add_part(vm, scene, object, &name, Below { frame, ..below })?;
        scene.parts[part].joint = joint;
        members.extend(vm.state::<Member>(object).ok().map(|member| (part, member.clone())));
        pending.extend(open(vm, scene, object, Below { part: Some(part), frame, ..below })?);
    }
    Ok(())
}

/// Adds an object's symbols, reports the problems of its ODB block, and gives its children, last first.
fn open(
    vm: &mut Vm,
    scene: &mut Scene,
    object: Value,
    mut below: Below,
) -> Result<Vec<(Value, Below)>> {
    below.has_symbols =
        below.has_symbols && add_symbols(vm, scene, object, (below.part, below.frame))?;
    if let Ok(Generated { diagnostics, .. }) = vm.state(object) {
        let location =
            below.part.map(|part| scene.parts[part].location.clone()).unwrap_or_default();
        scene.diagnostics.extend(diagnostics.iter().map(|own| own.clone().or_at(&location)));
    }
    Ok(tree::own_children(vm, object)?.into_iter().rev().map(|child| (child, below)).collect())
}

/// The body of an object that belongs in a scene.
pub(crate) fn shown(vm: &Vm, object: Value) -> Option<&Body> {
    vm.state::<Body>(object).ok().filter(|body| !body.is_hidden && !is_a(vm, object, "Interactor"))
}

fn add_part(
    vm: &mut Vm,
    scene: &mut Scene,
    object: Value,
    name: &str,
    place: Below,
) -> Result<usize> {
    let parent = place.part.map(|parent| &scene.parts[parent]);
    let path = parent.map_or_else(|| name.to_owned(), |parent| format!("{}.{name}", parent.path));
    vm.reserve(size_of::<Part>() + path.len())?;
    let mut part = Part {
        parent: place.part,
        transform: place.frame,
        layer: parent.and_then(|parent| parent.layer.clone()),
        visible: parent.is_none_or(|parent| parent.visible),
        attributes: base::attributes(vm, object)?,
        ..Part::new(path, "clsref", Content::Group)
    };
    match vm.state::<Row>(object) {
        Ok(row) => apply_row(&mut part, row),
        Err(_) => part.location = vm.state::<Node>(object)?.location(),
    }
    if let Some(light) = light::describe(vm, object)? {
        (part.kind, part.content) = ("light", Content::Light(light));
    } else if let Ok(figure) = vm.state::<Figure>(object) {
        (part.kind, part.content) = (figure.kind, Content::Shape(figure.shape.clone()));
        part.transform = figure.frame(place.frame);
        let material = recover(material::resolve(vm, object))?;
        let material = material.map_err(|error| diagnose(error).or_at(&part.location));
        part.material = scene.diagnostics.take(material).flatten();
    }
    scene.parts.push(part);
    Ok(scene.parts.len() - 1)
}

fn apply_row(part: &mut Part, row: &Row) {
    part.kind = row.kind;
    part.location = row.location.clone();
    part.attributes.properties.clone_from(&row.properties);
    if let Some((layer, is_visible)) = &row.layer {
        part.layer = Some(layer.clone());
        part.visible = *is_visible;
    }
    if row.is_missing {
        part.content = Content::Missing;
    }
}
