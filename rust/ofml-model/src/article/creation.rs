//! Making the instance, or what stands in for it.

use ofml_lang::{Error, ErrorKind, Interpreter, Result, Value, Vm};
use ofml_scene::{Code, Diagnostic, Location, QualifiedName};

use crate::catalogue::{Catalogue, find_class, vendor};
use crate::convert::{self, diagnose};
use crate::geometry::Figure;
use crate::odb::Generated;
use crate::tree::{self, Node, Role};
use crate::world::{self, World};
use crate::{planning, rules, types};

/// The object, with a diagnostic if it only stands in for the class.
pub(super) fn create(
    interpreter: &mut Interpreter,
    name: &QualifiedName,
) -> Result<(Value, Option<Diagnostic>), Diagnostic> {
    let fresh = interpreter.clone();
    let mut is_vendors = false;
    let outcome = interpreter.run(|vm| {
        let Some(class) = find_class(vm, name)? else { return Ok(None) };
        is_vendors = matches!(class, Value::Type(class) if vendor::is_behind(vm, class));
        let object = instantiate(vm, class)?;
        generate_block(vm, object)?;
        Ok(Some((object, is_vendors && !adopt_block(vm, object, name)?)))
    });
    let cause = match outcome {
        Ok(Some((object, false))) => return Ok((object, None)),
        Ok(Some((object, true))) => {
            let location = interpreter.vm().state::<Node>(object).map(Node::location);
            location.unwrap_or_default().warning(Code::MissingClass, format!("{name} {BLANK}"))
        }
        Ok(None) => {
            let message = format!("there is no class {name}");
            return Err(Location::default().error(Code::MissingClass, message));
        }
        Err(error) => match vendor::lack(&error, is_vendors) {
            Some(lack) => {
                diagnose(error).location.warning(Code::MissingClass, format!("{name} {lack}"))
            }
            None if is_vendors && error.kind() != ErrorKind::Limit => diagnose(error),
            None => return Err(diagnose(error)),
        },
    };
    *interpreter = fresh;
    interpreter.run(|vm| fall_back(vm, name, cause)).map_err(diagnose)?
}

/// The words for a class that leaves its geometry to the vendor's library, to follow its name.
pub(super) const BLANK: &str =
    "makes no geometry on the stand-in for the vendor's library ::ofml::xoi";

pub(super) fn instantiate(vm: &mut Vm, class: Value) -> Result<Value> {
    if !matches!(class, Value::Type(class) if types::derives(vm, class, "OiBase")) {
        return Err(Error::exception("an article must derive from a type such as `OiPart`"));
    }
    let father = planning::create(vm)?;
    let vacancy = vm.host::<World>()?.vacancy;
    let object = rules::add_element(vm, father, class, |vm, name| {
        construct(vm, class, &[father, Value::Symbol(name)], vacancy)
    })?;
    vm.state_mut::<Node>(object)?.role = Role::Article;
    vm.host_mut::<World>()?.article = object;
    Ok(object)
}

/// Makes an instance, in the place of the `vacancy` unless that is `NULL`.
pub(super) fn construct(
    vm: &mut Vm,
    class: Value,
    arguments: &[Value],
    vacancy: Value,
) -> Result<Value> {
    match (class, vacancy) {
        (Value::Type(class), Value::Object(_)) => {
            vm.renew(vacancy, class, arguments).map(|()| vacancy)
        }
        _ => vm.call(class, arguments),
    }
}

/// A class may name its block in `getOdbInfo`, and leave it to the application to ask.
pub(super) fn generate_block(vm: &mut Vm, object: Value) -> Result<()> {
    if types::is_a(vm, object, "OiOdbPlElement") && vm.state::<Generated>(object).is_err() {
        let mode = convert::symbol(vm, "NEW")?;
        vm.call_method(object, "createOdbChildren", &[mode])?;
    }
    Ok(())
}

/// Whether an object has no shape, and has asked for no block that would tell why.
pub(super) fn is_blank(vm: &mut Vm, object: Value) -> Result<bool> {
    let objects = tree::own_subtree(vm, object)?;
    let has_block = |block: &Generated| block.has_rows || !block.diagnostics.is_empty();
    let is_shown = |&object: &Value| {
        vm.state::<Figure>(object).is_ok() || vm.state::<Generated>(object).is_ok_and(has_block)
    };
    Ok(!objects.iter().any(is_shown))
}

/// Gives a blank object the block of its class, if there is one. Tells whether that is settled, as
/// it is not for a type that cannot show a block.
fn adopt_block(vm: &mut Vm, object: Value, class: &QualifiedName) -> Result<bool> {
    if !is_blank(vm, object)? {
        return Ok(true);
    }
    let Some(block) = block_of(&*world::catalogue(vm)?, class) else { return Ok(true) };
    if types::is_a(vm, object, "OiOdbPlElement") {
        let arguments = [vm.new_string(block.to_string())?, convert::symbol(vm, "NEW")?];
        vm.call_method(object, "setOdbType", &arguments[..1])?;
        vm.call_method(object, "createOdbChildren", &arguments[1..])?;
    }
    Ok(!is_blank(vm, object)?)
}

/// Shows the ODB block of a class that cannot run without the vendor's library.
fn fall_back(
    vm: &mut Vm,
    name: &QualifiedName,
    mut cause: Diagnostic,
) -> Result<Result<(Value, Option<Diagnostic>), Diagnostic>> {
    // A script's error goes on with its calls.
    let end_of_line = cause.message.find('\n').unwrap_or(cause.message.len());
    let Some(block) = block_of(&*world::catalogue(vm)?, name) else {
        cause.message.insert_str(end_of_line, "; the class names no ODB block to show instead");
        return Ok(Err(cause));
    };
    let class = vm.lookup("::ofml::oi::OiOdbPlElement")?;
    let object = instantiate(vm, class)?;
    let spec = vm.new_string(block.to_string())?;
    vm.call_method(object, "setArticleSpec", &[spec])?;
    cause.message.insert_str(end_of_line, &format!("; showing the ODB block {block} instead"));
    Ok(Ok((object, Some(cause))))
}

/// The block that is named like the class, else the first that a string in its module names.
fn block_of(catalogue: &Catalogue, class: &QualifiedName) -> Option<QualifiedName> {
    let mut blocks = catalogue.database.names(&class.package);
    blocks.find(|block| block.base.eq_ignore_ascii_case(&class.base)).or_else(|| {
        let source = &catalogue.classes(&class.package)?.defined.get(&*class.base)?.source;
        let strings = source.text.lines().flat_map(|line| line.split('"').skip(1).step_by(2));
        strings
            .map(|text| class.package.qualify(text))
            .find(|name| catalogue.database.contains(name))
    })
}
