//! Fathers, children, elements and names (section 2.2).
//!
//! An object's children are its attributes in the interpreter, so scripts reach them as members.
//! An object only ever gets a father that is in the scene and not below it, so there are no cycles.

use std::sync::Arc;

use ofml_lang::{Error, Result, State, Symbol, Tracer, Value, Vm};
use ofml_scene::{Location, excerpt};

use crate::convert::limit;
use crate::world::World;
use crate::{planning, rules};

/// The most objects of one article.
pub(crate) const MAX_OBJECTS: usize = 50_000;

/// The most ancestors of an object.
const MAX_DEPTH: usize = 64;

/// The longest local name.
pub(crate) const MAX_NAME: usize = 128;

/// What an object is to the application.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It belongs to its father.
    Part,
    /// The article that this interpreter is for.
    Article,
    /// It stands for another element of the application's planning.
    Guest,
}

/// An object's place in its tree.
#[derive(Clone)]
pub(crate) struct Node {
    pub father: Value,
    pub name: Symbol,
    pub is_element: bool,
    pub role: Role,
    /// Whether it is in the scene, and not removed or a stored copy.
    pub exists: bool,
    /// All names `e<n>` below this number are taken.
    first_free: usize,
    /// The file and line that made it.
    source: Option<(Arc<str>, u32)>,
}

impl State for Node {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep(self.father);
    }
}

impl Node {
    pub fn location(&self) -> Location {
        let locate = |(file, line): &(Arc<str>, u32)| Location::file(&**file).at_line(*line);
        self.source.as_ref().map(locate).unwrap_or_default()
    }
}

/// The node of an object that is in the scene.
pub(crate) fn node(vm: &Vm, object: Value) -> Result<&Node> {
    match vm.state::<Node>(object)? {
        node if node.exists => Ok(node),
        _ => Err(Error::exception("the object has been removed")),
    }
}

/// Makes a new instance an object.
pub(crate) fn initialize(vm: &mut Vm, object: Value, father: Value, name: Symbol) -> Result<()> {
    if vm.state::<Node>(object).is_ok() {
        return Err(Error::exception("the instance is already initialized"));
    }
    let source = maker(vm, object);
    let role = Role::Part;
    let node = Node { father, name, role, is_element: false, exists: false, first_free: 1, source };
    vm.set_state(object, node)?;
    attach(vm, object, father, name)
}

/// The line that is making an object: the innermost one that is not in its own `initialize`.
fn maker(vm: &Vm, object: Value) -> Option<(Arc<str>, u32)> {
    let lineage = vm.lineage(vm.type_of(object));
    let is_own = |function: &str| {
        let class = function.strip_suffix("::initialize");
        lineage.iter().any(|&own| Some(vm.class_name(own)) == class)
    };
    let calls = vm.calls().take(lineage.len() + 2);
    let mut calls = calls.filter(|call| !planning::is_built_in(&call.file));
    let call = calls.find(|call| !call.function.as_deref().is_some_and(is_own))?;
    Some((call.file, call.line))
}

/// Puts an object that is not in the scene there, with all below it.
pub(crate) fn attach(vm: &mut Vm, object: Value, father: Value, name: Symbol) -> Result<()> {
    let text = vm.symbol_name(name);
    if text.is_empty() || text.len() > MAX_NAME || !text.chars().all(is_name_character) {
        return Err(Error::exception(format!("{} is not a valid name", excerpt(text))));
    }
    if father != Value::Null {
        node(vm, father)?;
    }
    if child(vm, father, name)?.is_some_and(|other| other != object) {
        let name = excerpt(vm.symbol_name(name));
        return Err(Error::exception(format!("there is already an object {name}")));
    }
    let objects = levels(vm, object)?;
    let height = objects.iter().map(|&(_, level)| level).max().unwrap_or_default();
    let world = vm.host::<World>()?;
    // A guest has passed this test where it was made.
    if role(vm, object) != Role::Guest && inheritance(vm, father).count() + height > MAX_DEPTH {
        return Err(limit(format!("objects nest deeper than {MAX_DEPTH}")));
    } else if world.objects + objects.len() > world.most_objects {
        return Err(limit(format!("more than {MAX_OBJECTS} objects")));
    }
    match father {
        Value::Null => vm.host_mut::<World>()?.roots.push(object),
        _ => vm.set_attribute(father, name, object)?,
    }
    let node = vm.state_mut::<Node>(object)?;
    node.father = father;
    node.name = name;
    vm.host_mut::<World>()?.objects += objects.len();
    for (object, _) in objects {
        vm.state_mut::<Node>(object)?.exists = true;
        if rules::is_listener(vm, object) && !is_of_guest(vm, object) {
            vm.host_mut::<World>()?.listeners.push(object);
        }
    }
    Ok(())
}

/// Takes an object out of the scene, with all below it. No rule is asked.
pub(crate) fn detach(vm: &mut Vm, object: Value) -> Result<()> {
    let &Node { father, name, .. } = node(vm, object)?;
    vacate(vm, object)?;
    if father == Value::Null { Ok(()) } else { release_name(vm, father, name) }
}

fn release_name(vm: &mut Vm, father: Value, name: Symbol) -> Result<()> {
    vm.remove_attribute(father, name)?;
    let number = vm.symbol_name(name).strip_prefix('e').and_then(|rest| rest.parse().ok());
    let first_free = &mut vm.state_mut::<Node>(father)?.first_free;
    *first_free = number.unwrap_or(usize::MAX).clamp(1, *first_free);
    Ok(())
}

/// Makes an object the last child of a father that is not below it. It stays in the scene.
pub(crate) fn hand_over(vm: &mut Vm, object: Value, father: Value, name: Symbol) -> Result<()> {
    let &Node { father: old_father, name: old_name, .. } = node(vm, object)?;
    release_name(vm, old_father, old_name)?;
    vm.set_attribute(father, name, object)?;
    let node = vm.state_mut::<Node>(object)?;
    node.father = father;
    node.name = name;
    Ok(())
}

/// Like [`detach`], but the object keeps its turn among its father's children. It must be attached
/// there again before any script looks.
pub(crate) fn vacate(vm: &mut Vm, object: Value) -> Result<()> {
    let objects = subtree(vm, object)?;
    let World { roots, listeners, .. } = vm.host::<World>()?;
    vm.spend(roots.len() + listeners.len())?;
    for &object in &objects {
        vm.state_mut::<Node>(object)?.exists = false;
    }
    let listeners = vm.host::<World>()?.listeners.iter().copied();
    let listeners = listeners.filter(|&listener| node(vm, listener).is_ok()).collect();
    let world = vm.host_mut::<World>()?;
    world.roots.retain(|&root| root != object);
    world.listeners = listeners;
    world.objects -= objects.len();
    Ok(())
}

/// Runs something that makes the child `name`, and leaves no half-made child if it fails.
pub(crate) fn making<T>(
    vm: &mut Vm,
    father: Value,
    name: Symbol,
    make: impl FnOnce(&mut Vm) -> Result<T>,
) -> Result<T> {
    make(vm).inspect_err(|_| {
        // This fails only if the task is out of steps, and the first error says more.
        let _ = vm.attribute(father, name).map(|child| detach(vm, child));
    })
}

pub(crate) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The first free name `e<n>`. Reusing names keeps paths stable and the symbols few.
pub(crate) fn element_name(vm: &mut Vm, father: Value) -> Result<Symbol> {
    let mut number = node(vm, father)?.first_free;
    loop {
        vm.spend(1)?;
        let name = vm.symbol(&format!("e{number}"))?;
        if vm.attribute(father, name).is_none() {
            vm.state_mut::<Node>(father)?.first_free = number;
            return Ok(name);
        }
        number += 1;
    }
}

/// The child of this name, or the root if there is no father.
fn child(vm: &mut Vm, father: Value, name: Symbol) -> Result<Option<Value>> {
    if father != Value::Null {
        return Ok(vm.attribute(father, name));
    }
    vm.spend(vm.host::<World>()?.roots.len())?;
    let mut roots = vm.host::<World>()?.roots.iter().copied();
    Ok(roots.find(|&root| vm.state::<Node>(root).is_ok_and(|node| node.name == name)))
}

/// The root of this name, with which the full names of its objects start (section 2.2.2).
pub(crate) fn root(vm: &mut Vm, name: Symbol) -> Result<Option<Value>> {
    child(vm, Value::Null, name)
}

/// The object that a path leads to from `start`, or from the roots if that is `NULL`.
pub(crate) fn find(vm: &mut Vm, start: Value, path: &str) -> Result<Option<Value>> {
    let mut object = start;
    for step in path.split('.') {
        let Some(name) = vm.find_symbol(step) else { return Ok(None) };
        let Some(next) = child(vm, object, name)? else { return Ok(None) };
        object = next;
    }
    Ok(Some(object))
}

pub(crate) fn children(vm: &mut Vm, object: Value) -> Result<Vec<Value>> {
    let children: Vec<_> = vm.attributes(object)?.map(|(_, child)| child).collect();
    vm.spend(children.len() + 1)?;
    Ok(children)
}

pub(crate) fn role(vm: &Vm, object: Value) -> Role {
    vm.state::<Node>(object).map_or(Role::Part, |node| node.role)
}

/// The role of the article or the guest that an object is, or is a part of.
pub(crate) fn owner_role(vm: &Vm, object: Value) -> Option<Role> {
    upwards(vm, object).map(|above| role(vm, above)).find(|&role| role != Role::Part)
}

/// Whether an object is a guest or a part of one.
pub(crate) fn is_of_guest(vm: &Vm, object: Value) -> bool {
    owner_role(vm, object) == Some(Role::Guest)
}

/// The children that are no articles in their own right.
pub(crate) fn own_children(vm: &mut Vm, object: Value) -> Result<Vec<Value>> {
    let mut children = children(vm, object)?;
    children.retain(|&child| role(vm, child) == Role::Part);
    Ok(children)
}

/// The [`subtree`] without the articles that stand in or on the object.
pub(crate) fn own_subtree(vm: &mut Vm, object: Value) -> Result<Vec<Value>> {
    let mut found = Vec::new();
    let mut pending = vec![object];
    while let Some(object) = pending.pop() {
        found.push(object);
        pending.extend(own_children(vm, object)?.into_iter().rev());
    }
    Ok(found)
}

/// An object and all below it, fathers before their children.
pub(crate) fn subtree(vm: &mut Vm, object: Value) -> Result<Vec<Value>> {
    Ok(levels(vm, object)?.into_iter().map(|(object, _)| object).collect())
}

fn levels(vm: &mut Vm, object: Value) -> Result<Vec<(Value, usize)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(object, 0)]);
    while let Some((object, level)) = pending.pop() {
        found.push((object, level));
        pending.extend(children(vm, object)?.into_iter().rev().map(|child| (child, level + 1)));
    }
    Ok(found)
}

/// An object and its ancestors, nearest first. Anything but an object has none.
pub(crate) fn upwards(vm: &Vm, object: Value) -> impl Iterator<Item = Value> {
    let is_object = |object: &Value| matches!(object, Value::Object(_));
    std::iter::successors(Some(object).filter(is_object), move |&object| {
        vm.state::<Node>(object).ok().map(|node| node.father).filter(is_object)
    })
}

/// An object and the ancestors that it inherits materials and flags from, nearest first. An article
/// inherits from the planning alone, so that it looks the same on whatever it stands.
pub(crate) fn inheritance(vm: &Vm, object: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(upwards(vm, object).next(), move |&object| {
        let mut ancestors = upwards(vm, object).skip(1);
        if role(vm, object) == Role::Part { ancestors.next() } else { ancestors.last() }
    })
}

/// The absolute name.
pub(crate) fn path(vm: &Vm, object: Value) -> Result<String> {
    let names = upwards(vm, object).map(|own| Ok(vm.symbol_name(node(vm, own)?.name)));
    let mut names = names.collect::<Result<Vec<_>>>()?;
    names.reverse();
    Ok(names.join("."))
}
