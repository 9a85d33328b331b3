//! An ODB block as the children of an object (sections 4.2.12 and 8.7).

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_lang::{Error, ErrorKind, Result, State, Value, Vm};
use ofml_scene::{
    Attachments, Code, Content, Diagnostic, Diagnostics, Location, Parameters, Part, QualifiedName,
    Scene, SymbolSource, Value as Plain,
};

use super::{Failure, create_instance, free_name, parents, place};
use crate::geometry::{Figure, ODB_OBJECT};
use crate::interfaces::material;
use crate::tree::{self, Node};
use crate::world::{self, World};
use crate::{convert, types};

/// The key of the block's name in the hash of `getOdbInfo`.
const NAME_KEY: &str = "ODB_NAME";

/// What the row that made an object says beyond its place, shape and attributes.
#[derive(Clone)]
pub(crate) struct Row {
    pub kind: &'static str,
    pub location: Location,
    /// Its layer, and whether that is shown.
    pub layer: Option<(Arc<str>, bool)>,
    /// Whether it stands for something that the catalogue lacks.
    pub is_missing: bool,
    /// The values of its `prop` attributes. Metatypes find parts by them.
    pub properties: Vec<(Arc<str>, ofml_scene::Value)>,
    /// Whether it was made by its father's block, and not by one further up.
    is_top: bool,
}

impl State for Row {}

/// What an object's block has given beside the children. It goes when they go, so that equal
/// states have equal diagnostics.
#[derive(Clone, Default)]
pub(crate) struct Generated {
    pub has_rows: bool,
    pub attachments: Attachments,
    pub symbol: Option<SymbolSource>,
    pub diagnostics: Arc<Diagnostics>,
}

impl State for Generated {
    fn footprint(&self) -> usize {
        let diagnostics = self.diagnostics.iter().map(|own| size_of_val(own) + own.message.len());
        size_of_val(self) + size_of_val(&*self.attachments.points) + 2 * diagnostics.sum::<usize>()
    }
}

/// `createOdbObjects`: replaces the children that the object's block has made.
pub(super) fn create_objects(vm: &mut Vm, object: Value) -> Result<()> {
    for child in tree::children(vm, object)? {
        if vm.state::<Row>(child).is_ok_and(|row| row.is_top) {
            tree::detach(vm, child)?;
        }
    }
    let mut scene = Scene::default();
    if let Some(call) = request(vm, object)? {
        let location = vm.state::<Node>(object)?.location();
        match evaluate(vm, &call)? {
            Ok(evaluated) => scene = evaluated,
            Err(problem) => scene.diagnostics.push(problem.or_at(&location)),
        }
        vm.host_mut::<World>()?.generating.push(call);
        let outcome = add_rows(vm, object, &scene.parts, &mut scene.diagnostics);
        vm.host_mut::<World>()?.generating.pop();
        outcome?;
    }
    let generated = Generated {
        has_rows: !scene.parts.is_empty(),
        attachments: scene.attachments,
        symbol: scene.symbols.pop().map(|symbol| symbol.source),
        diagnostics: Arc::new(scene.diagnostics),
    };
    vm.set_state(object, generated)
}

/// The block and the parameters that an object asks for.
pub(crate) fn request(vm: &mut Vm, object: Value) -> Result<Option<(QualifiedName, Parameters)>> {
    let info = match vm.call_method(object, "getOdbInfo", &[])? {
        Value::Null => return Ok(None),
        Value::Hash(info) => info,
        other => return Err(Error::expected("a Hash from `getOdbInfo`", other)),
    };
    let mut parameters = Parameters::new();
    for (key, value) in vm.entries(info)? {
        let entry = (convert::to_plain(vm, key)?, convert::to_plain(vm, value)?);
        if let (Some(Plain::Symbol(key) | Plain::Text(key)), Some(value)) = entry {
            parameters.insert(key.to_string(), value);
        }
    }
    match parameters.remove(NAME_KEY) {
        Some(Plain::Text(name)) => {
            Ok(Some((world::package(vm, object)?.qualify(&name), parameters)))
        }
        _ => Err(Error::exception(format!("`getOdbInfo` gives no String for @{NAME_KEY}"))),
    }
}

fn evaluate(vm: &mut Vm, call: &(QualifiedName, Parameters)) -> Result<Result<Scene, Diagnostic>> {
    let ((name, parameters), nowhere) = (call, Location::default());
    if vm.host::<World>()?.generating.contains(call) {
        let message = format!("{name} contains itself with the same parameters, in a cycle");
        return Ok(Err(nowhere.error(Code::Cycle, message)));
    }
    let scene = world::catalogue(vm)?.database.evaluate(name, parameters);
    let missing = || nowhere.warning(Code::MissingBlock, format!("there is no ODB block {name}"));
    vm.check_time().map(|()| scene.ok_or_else(missing))
}

fn add_rows(vm: &mut Vm, owner: Value, rows: &[Part], diagnostics: &mut Diagnostics) -> Result<()> {
    let plain = vm.lookup(&format!("{}::{ODB_OBJECT}", types::PACKAGE))?;
    let mut objects = Vec::with_capacity(rows.len());
    for (row, is_parent) in rows.iter().zip(parents(rows)) {
        let (father, frame) = match row.parent {
            Some(parent) => (objects[parent], relative(rows[parent].transform, row.transform)),
            None => (owner, row.transform),
        };
        let name = free_name(vm, father, row)?;
        let mut is_missing = row.content == Content::Missing;
        let mut instance = None;
        if let Content::Class(class) = &row.content {
            match create_instance(vm, (father, name), (row, class), frame) {
                Ok(object) => instance = Some(object),
                Err(Failure::Script(error)) if error.kind() == ErrorKind::Limit => {
                    return Err(error);
                }
                Err(failure) => diagnostics.push(failure.at(&row.location, &class.name)),
            }
            is_missing = instance.is_none() && !is_parent;
        }
        let object = match instance {
            Some(object) => object,
            None => {
                let object = vm.call(plain, &[father, Value::Symbol(name)])?;
                furnish(vm, object, row, frame).map(|()| object)?
            }
        };
        let (kind, location, is_top) = (row.kind, row.location.clone(), row.parent.is_none());
        let layer = row.layer.clone().map(|layer| (layer, row.visible));
        let properties = row.attributes.properties.clone();
        vm.set_state(object, Row { kind, location, layer, is_missing, properties, is_top })?;
        objects.push(object);
    }
    Ok(())
}

/// The inverse of a rigid frame is its transpose, which adds less noise than a general one.
fn relative(parent: DAffine3, child: DAffine3) -> DAffine3 {
    let back = parent.matrix3.transpose();
    DAffine3::from_mat3_translation(
        back * child.matrix3,
        back * (child.translation - parent.translation),
    )
}

fn furnish(vm: &mut Vm, object: Value, row: &Part, frame: DAffine3) -> Result<()> {
    if let Content::Shape(shape) = &row.content {
        vm.set_state(object, Figure { kind: row.kind, shape: shape.clone(), offset: DVec3::ZERO })?;
    }
    material::assign(vm, object, row.material.clone())?;
    place(vm, object, frame, &row.attributes)
}

/// Section 8.7: the block of an article number. One that is named like the number itself stands in
/// for the one with the escaped name.
pub(crate) fn block_name(vm: &mut Vm, object: Value, article: &str) -> Result<QualifiedName> {
    vm.reserve(3 * article.len())?;
    let escape = |byte: u8| match byte {
        b'_' => "__".to_owned(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("_{byte:02X}"),
    };
    let (package, catalogue) = (world::package(vm, object)?, world::catalogue(vm)?);
    let escaped = package.qualify(&article.bytes().map(escape).collect::<String>());
    let verbatim = package.qualify(article);
    let stands_in =
        !catalogue.database.contains(&escaped) && catalogue.database.contains(&verbatim);
    Ok(if stands_in { verbatim } else { escaped })
}
