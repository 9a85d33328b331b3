//! The classes of an evaluated block as parts (ODB section 3.6.13).

use std::collections::BTreeMap;

use glam::DAffine3;
use ofml_lang::{Error, Interpreter, Value, Vm};
use ofml_scene::{Attributes, ClassRef, Content, PackageName, Part, Scene};

use super::{Failure, create_instance, free_name, parents};
use crate::convert::limit;
use crate::go::{self, Kind, Member};
use crate::interfaces::base::{self, Body};
use crate::tree::{self, MAX_OBJECTS};
use crate::{planning, scene};

/// Replaces every class in `scene`. `start` makes an interpreter, which joints do not need.
pub(crate) fn instantiate(scene: &mut Scene, start: impl FnOnce(PackageName) -> Interpreter) {
    let mut classes = scene.parts.iter().filter_map(|part| match &part.content {
        Content::Class(class) => Some(&class.name),
        _ => None,
    });
    if classes.clone().next().is_none() {
        return;
    }
    let scripted = classes.find(|name| Kind::of(name).is_none());
    let interpreter = scripted.map(|class| start(class.package.clone()));
    // One task for all rows, so that the limits hold for the article as a whole.
    let task =
        |vm: &mut Vm| planning::create(vm).map(|father| replace_classes(scene, Some((vm, father))));
    if interpreter.is_none_or(|mut interpreter| interpreter.run(task).is_err()) {
        replace_classes(scene, None);
    }
}

/// Where a row has gone.
struct Placed {
    index: usize,
    /// What the classes at and above it have done to it, if anything.
    shift: Option<DAffine3>,
    is_hidden: bool,
}

fn replace_classes(scene: &mut Scene, mut host: Option<(&mut Vm, Value)>) {
    let rows = std::mem::take(&mut scene.parts);
    let (is_parent, room) = (parents(&rows), rows.len() + MAX_OBJECTS);
    let mut placed: Vec<Placed> = Vec::with_capacity(rows.len());
    let mut members = BTreeMap::new();
    for (mut row, is_parent) in rows.into_iter().zip(is_parent) {
        let above = row.parent.map(|parent| &placed[parent]);
        let (index, rest) = (scene.parts.len(), row.transform);
        let mut is_hidden = above.is_some_and(|above| above.is_hidden);
        row.parent = above.map(|above| above.index);
        row.transform = above.and_then(|above| above.shift).map_or(rest, |shift| shift * rest);
        row.visible &= !is_hidden;
        let class = match std::mem::replace(&mut row.content, Content::Group) {
            Content::Class(class) => Some(class),
            other => {
                row.content = other;
                None
            }
        };
        scene.parts.push(row);

        if let Some(class) = class {
            let outcome = match (Kind::of(&class.name), &mut host) {
                (Some(kind), _) => {
                    add_member(&mut scene.parts[index], kind, &class).map(|member| {
                        members.insert(index, member);
                        false
                    })
                }
                (None, Some((vm, father))) if index < room => {
                    add_instance(vm, *father, scene, &class, &mut members)
                }
                _ => Err(limit("there is no room for more objects".to_owned()).into()),
            };
            is_hidden |= outcome.unwrap_or_else(|failure| {
                scene.parts.truncate(index + 1);
                members.split_off(&index);
                scene.symbols.retain(|symbol| symbol.part < Some(index));
                let row = &mut scene.parts[index];
                row.content = if is_parent { Content::Group } else { Content::Missing };
                scene.diagnostics.push(failure.at(&row.location, &class.name));
                false
            });
        }
        let moved = scene.parts[index].transform;
        placed.push(Placed {
            index,
            shift: (moved != rest).then(|| moved * rest.inverse()),
            is_hidden,
        });
    }
    go::couple(scene, &members);
}

fn add_member(row: &mut Part, kind: Kind, class: &ClassRef) -> Result<Member, Failure> {
    let mut member = kind.instance(&class.arguments).map_err(Error::exception)?;
    row.transform *= member.pose();
    row.joint = member.joint.take();
    Ok(member)
}

/// Makes the last part of `scene` an instance, adds what lies below that, and tells whether it has
/// hidden itself.
fn add_instance(
    vm: &mut Vm,
    father: Value,
    scene: &mut Scene,
    class: &ClassRef,
    members: &mut BTreeMap<usize, Member>,
) -> Result<bool, Failure> {
    let index = scene.parts.len() - 1;
    let row = &mut scene.parts[index];
    let name = free_name(vm, father, row)?;
    let object = create_instance(vm, (father, name), (row, class), row.transform)?;
    let body = vm.state::<Body>(object)?;
    let is_hidden = body.is_hidden;
    (row.transform, row.joint) = (body.transform(), body.joint.as_deref().cloned());
    row.visible &= !is_hidden;
    members.extend(vm.state::<Member>(object).ok().map(|member| (index, member.clone())));
    let properties = std::mem::take(&mut row.attributes.properties);
    row.attributes = Attributes { properties, ..base::attributes(vm, object)? };
    let outcome = if is_hidden {
        Ok(())
    } else {
        scene::add_contents(vm, scene, object, Some(index), members)
    };
    tree::detach(vm, object).and(outcome)?;
    Ok(is_hidden)
}
