//! The planning types (chapters 8 and 9), with the interfaces Complex and Article (sections 4.5 and 4.6).
//!
//! They mostly pass questions on to each other, and are written in OFML, in the `.cls` files of
//! this folder. What OFML cannot do for them is in the package `::ofml::core`.

mod guests;

use ofml_lang::{Call, Error, Native, Result, Source, Value, Vm};
use ofml_scene::PackageName;

use crate::interfaces::{article, mobject, property, spatial};
use crate::rules::Movement;
use crate::types::is_a;
use crate::world::{self, World};
use crate::{convert, odb, product, tree};

/// What the names of the modules start with. No path in a catalogue does.
const FOLDER: &str = "<ofml>/";

/// The longest name of a language.
const MAX_LANGUAGE: usize = 35;

const MODULES: [(&str, &str); 10] = [
    ("OiComplex.cls", include_str!("OiComplex.cls")),
    ("OiComponent.cls", include_str!("OiComponent.cls")),
    ("OiPart.cls", include_str!("OiPart.cls")),
    ("OiPlElement.cls", include_str!("OiPlElement.cls")),
    ("OiOdbPlElement.cls", include_str!("OiOdbPlElement.cls")),
    ("OiProgInfo.cls", include_str!("OiProgInfo.cls")),
    ("OiProductDB.cls", include_str!("OiProductDB.cls")),
    ("OiPDManager.cls", include_str!("OiPDManager.cls")),
    ("OiLevel.cls", include_str!("OiLevel.cls")),
    ("OiPlanning.cls", include_str!("OiPlanning.cls")),
];

const CORE: &[Native] = &[
    Native::new("language", 0..=0, language),
    Native::new("useLanguage", 1..=1, use_language),
    Native::new("addWith", 3..=3, add_with),
    Native::new("askTrial", 4..=4, ask_trial),
    Native::new("supposePose", 4..=4, spatial::suppose_pose),
    Native::new("isUnset", 2..=2, |vm, call| {
        property::is_unset(vm, call.get(0), call.symbol(1)?).map(Value::from)
    }),
    Native::new("turningAxis", 1..=1, turning_axis),
    Native::new("programOf", 1..=1, |vm, call| {
        convert::symbol(vm, &program(&world::package(vm, call.get(0))?))
    }),
    Native::new("derivesFrom", 2..=2, |vm, call| {
        Ok(vm.lineage(call.class(0)?).contains(&call.class(1)?).into())
    }),
    Native::new("isNamed", 2..=2, |vm, call| {
        let (class, name) = (vm.type_of(call.get(0)), convert::text(vm, call.get(1))?);
        Ok([vm.class_full_name(class), vm.class_name(class)].contains(&&*name).into())
    }),
    Native::new("blockName", 2..=2, |vm, call| {
        let article = convert::text(vm, call.get(1))?;
        let name = odb::block_name(vm, call.get(0), &article)?;
        vm.new_string(name.to_string())
    }),
];

pub(crate) fn install(vm: &mut Vm) -> Result<()> {
    for functions in
        [CORE, guests::FUNCTIONS, article::FUNCTIONS].into_iter().chain(product::FUNCTIONS)
    {
        vm.define_functions("::ofml::core", functions)?;
    }
    for (file, text) in MODULES {
        vm.load_trusted_module(&built_in(file, text))?;
    }
    // Joining the classes now spares every interpreter that work.
    MODULES.iter().try_for_each(|(file, _)| {
        vm.lookup(&format!("::ofml::oi::{}", file.trim_end_matches(".cls"))).map(drop)
    })
}

/// The ID of a package's program, such as `demo_office`.
pub(crate) fn program(package: &PackageName) -> String {
    package.to_string().trim_start_matches(':').replace("::", "_")
}

/// A module that is part of the object model.
pub(crate) fn built_in(file: &str, text: &str) -> Source {
    Source::new(format!("{FOLDER}{file}"), text)
}

/// Whether a file is one of these modules.
pub(crate) fn is_built_in(file: &str) -> bool {
    file.starts_with(FOLDER)
}

/// Makes the planning `t` (section 2.2.2).
pub(crate) fn create(vm: &mut Vm) -> Result<Value> {
    let (class, name) = (vm.lookup("::ofml::oi::OiPlanning")?, convert::symbol(vm, "t")?);
    vm.call(class, &[Value::Null, name])
}

/// The planning that an object belongs to.
pub(crate) fn of(vm: &Vm, object: Value) -> Option<Value> {
    tree::upwards(vm, object).last().filter(|&root| is_a(vm, root, "OiPlanning"))
}

/// Runs a call of a method that is given as text, such as `sizes(2)`. Empty brackets may be left out.
pub(crate) fn send(vm: &mut Vm, object: Value, call: &str) -> Result<Value> {
    let name = call.trim().trim_end_matches("()");
    if name.chars().all(tree::is_name_character) {
        return vm.call_method(object, name, &[]);
    }
    let function = vm.lookup("::ofml::oi::sendCall")?;
    let call = vm.new_string(call)?;
    vm.call(function, &[object, call])
}

/// The article's language, as a native.
pub(crate) fn language(vm: &mut Vm, _: &Call) -> Result<Value> {
    vm.new_string(vm.host::<World>()?.language.clone())
}

fn use_language(vm: &mut Vm, call: &Call) -> Result<Value> {
    let language = convert::text(vm, call.get(0))?;
    if language.len() > MAX_LANGUAGE {
        return Err(Error::exception("this is not the name of a language"));
    }
    vm.host_mut::<World>()?.language = language;
    Ok(Value::Null)
}

/// The further arguments of a constructor, which come in a vector, or as one or none.
fn spread(vm: &mut Vm, parameters: Value) -> Result<Vec<Value>> {
    match parameters {
        Value::Null => Ok(Vec::new()),
        Value::Vector(_) | Value::List(_) => vm.elements(parameters),
        one => Ok(vec![one]),
    }
}

fn add_with(vm: &mut Vm, call: &Call) -> Result<Value> {
    let arguments = spread(vm, call.get(2))?;
    mobject::add(vm, call.get(0), Value::Type(call.class(1)?), &arguments)
}

/// `askTrial(father, type, parameters, question)`. Only an instance knows its categories and its
/// size, so one is made for the question, unseen by any rule.
fn ask_trial(vm: &mut Vm, call: &Call) -> Result<Value> {
    let father = call.get(0);
    let name = tree::element_name(vm, father)?;
    let arguments = [vec![father, Value::Symbol(name)], spread(vm, call.get(2))?].concat();
    tree::making(vm, father, name, |vm| {
        let trial = vm.call(call.get(1), &arguments)?;
        let answer = vm.call(call.get(3), &[trial])?;
        tree::detach(vm, trial).map(|()| answer)
    })
}

/// The axis of the rotation that an object's rules are running for, else the vertical.
fn turning_axis(vm: &mut Vm, call: &Call) -> Result<Value> {
    let axis = vm.host::<World>()?.moving.iter().find_map(|&(object, movement)| match movement {
        Movement::Rotation(axis) if object == call.get(0) => Some(axis),
        _ => None,
    });
    axis.map_or_else(|| convert::symbol(vm, "PY"), Ok)
}
