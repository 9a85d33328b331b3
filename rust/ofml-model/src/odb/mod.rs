//! Between classes and ODB.
//!
//! `generate` gives an object the children that an ODB block describes, and `instantiate` gives an
//! evaluated block the parts of its classes. Both make an instance for a `clsref` row as here.

mod generate;
mod instantiate;

use glam::{DAffine3, DVec3, EulerRot};
use ofml_lang::{Error, Native, Result, Symbol, Value, Vm};
use ofml_scene::{
    Attributes, ClassRef, Code, Diagnostic, Location, MaterialRef, Part, QualifiedName,
    Value as Plain,
};

pub(crate) use self::generate::{Generated, Row, block_name, request};
pub(crate) use self::instantiate::instantiate;
use crate::catalogue::{find_class, vendor};
use crate::interfaces::base::Body;
use crate::interfaces::{material, property};
use crate::{convert, tree, types};

/// The methods of Base that concern ODB (section 4.2.12).
pub(crate) const METHODS: &[Native] = &[
    Native::new("getOdbInfo", 0..=0, |_, _| Ok(Value::Null)),
    // Nothing that depends on `getOdbInfo` is cached.
    Native::new("invalidatePicture", 0..=0, |_, _| Ok(Value::Null)),
    Native::new("createOdbObjects", 1..=1, |vm, call| {
        generate::create_objects(vm, call.this).map(|()| Value::Null)
    }),
];

/// Why a row has no instance.
enum Failure {
    /// The catalogue lacks the class, or something that it needs of the vendor's library.
    Missing(String),
    Script(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Script(error)
    }
}

impl Failure {
    fn of(error: Error, is_vendors: bool) -> Self {
        vendor::lack(&error, is_vendors).map_or(Self::Script(error), Self::Missing)
    }

    fn at(self, row: &Location, class: &QualifiedName) -> Diagnostic {
        let cell = row.in_column("ctor");
        match self {
            Self::Missing(reason) => cell.warning(Code::MissingClass, format!("{class} {reason}")),
            Self::Script(error) => {
                let message = format!("{class}: {error}");
                cell.error(Diagnostic::from(error).code, message)
            }
        }
    }
}

/// Makes the instance of a `clsref` row (ODB sections 3.6.13, 3.7 and 3.9), at `frame` in its father.
fn create_instance(
    vm: &mut Vm,
    (father, name): (Value, Symbol),
    (row, reference): (&Part, &ClassRef),
    frame: DAffine3,
) -> Result<Value, Failure> {
    vm.check_time()?;
    let class = match find_class(vm, &reference.name) {
        Ok(Some(Value::Type(class))) if types::derives(vm, class, "OiBase") => Value::Type(class),
        Ok(Some(_)) => {
            return Err(Error::exception("it is not a type with a place in space").into());
        }
        Ok(None) if vendor::contains(&reference.name.to_string()) => {
            return Err(Failure::Missing(vendor::needs(&reference.name.base)));
        }
        Ok(None) => return Err(Failure::Missing("is not a class of this catalogue".to_owned())),
        Err(error) => return Err(Failure::of(error, false)),
    };
    let mut arguments = vec![father, Value::Symbol(name)];
    for argument in &reference.arguments {
        arguments.push(convert::from_plain(vm, argument)?);
    }
    let is_vendors = matches!(class, Value::Type(class) if vendor::is_behind(vm, class));
    let outcome = tree::making(vm, father, name, |vm| {
        let object = vm.call(class, &arguments)?;
        tree::node(vm, object)?;
        place(vm, object, frame, &row.attributes)?;
        set_materials(vm, object, reference)?;
        set_properties(vm, object, &row.attributes).map(|()| object)
    });
    outcome.map_err(|error| Failure::of(error, is_vendors))
}

/// Applies a row's place and attributes on top of what the object has made of itself. A row does
/// not tell a default from the same value spelt out, so only other values count.
fn place(vm: &mut Vm, object: Value, frame: DAffine3, attributes: &Attributes) -> Result<()> {
    let body = vm.state_mut::<Body>(object)?;
    body.frame = frame * body.frame;
    let (y, x, z) = frame.matrix3.to_euler(EulerRot::YXZ);
    body.angles += DVec3::new(x, y, z);
    body.is_selectable |= attributes.selectable;
    body.collides &= attributes.collides;
    body.translation_axes = attributes.translation_axes.or(body.translation_axes);
    body.rotation_axes = attributes.rotation_axes.or(body.rotation_axes);
    if attributes.cut != Attributes::default().cut {
        vm.call_method(object, "setCutable", &[Value::Int(attributes.cut.into())])?;
    }
    Ok(())
}

/// A class without `setMaterials` takes the first material for all that has none of its own.
fn set_materials(vm: &mut Vm, object: Value, reference: &ClassRef) -> Result<()> {
    match &reference.materials[..] {
        all @ [_, ..] if vm.has_method(vm.type_of(object), "setMaterials", 1) => {
            let all = convert::from_plain(vm, &Plain::Vector(all.into()))?;
            vm.call_method(object, "setMaterials", &[all]).map(drop)
        }
        [Plain::Text(text) | Plain::Symbol(text), ..] if !text.trim().is_empty() => {
            let package = reference.name.package.clone();
            material::assign(vm, object, Some(MaterialRef { package, text: text.clone() }))
        }
        _ => Ok(()),
    }
}

/// A table is no user, so it may set a value that an editor would not offer.
fn set_properties(vm: &mut Vm, object: Value, attributes: &Attributes) -> Result<()> {
    for (key, value) in &attributes.properties {
        let key = convert::symbol(vm, key.trim_start_matches('@'))?;
        let admitted = match property::describe(vm, object, key)? {
            Some(described) => property::admit(vm, &described, value)?.ok(),
            None => None,
        };
        let value = admitted.map_or_else(|| convert::from_plain(vm, value), Ok)?;
        if vm.has_method(vm.type_of(object), "setPropValue", 2) {
            vm.call_method(object, "setPropValue", &[key, value])?;
        }
    }
    Ok(())
}

/// A row's name, made valid and free among the children of `father`.
fn free_name(vm: &mut Vm, father: Value, row: &Part) -> Result<Symbol> {
    let characters = row.name().chars().take(tree::MAX_NAME / 2);
    let stem: String =
        characters.map(|c| if tree::is_name_character(c) { c } else { '_' }).collect();
    let mut name = vm.symbol(if stem.is_empty() { "_" } else { &stem })?;
    let mut count = 1;
    while vm.attribute(father, name).is_some() {
        count += 1;
        vm.spend(10)?;
        name = vm.symbol(&format!("{stem}_{count}"))?;
    }
    Ok(name)
}

/// Which rows have rows below them.
fn parents(rows: &[Part]) -> Vec<bool> {
    let mut is_parent = vec![false; rows.len()];
    rows.iter().filter_map(|row| row.parent).for_each(|parent| is_parent[parent] = true);
    is_parent
}
