//! Making the instance, or what stands in for it.

use ofml_lang::{Error, Interpreter, Result, State, Tracer, Value, Vm};
use ofml_scene::{Code, Diagnostic, Location, QualifiedName};

use crate::catalogue::{Catalogue, find_class, is_vendor_class};
use crate::convert::diagnose;
use crate::interfaces::mobject;
use crate::{planning, types, world};

/// Keeps the article's object alive, whatever its scripts do to the scene.
#[derive(Clone)]
struct Anchor(Value);

impl State for Anchor {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep(self.0);
    }
}

/// The object, with a warning if it only stands in for the class.
pub(super) fn create(
    interpreter: &mut Interpreter,
    name: &QualifiedName,
) -> Result<(Value, Option<Diagnostic>), Diagnostic> {
    let outcome = interpreter.run(|vm| match find_class(vm, name) {
        Ok(Some(class)) => Ok(Ok((instantiate(vm, class)?, None))),
        Ok(None) => Ok(Err(
            Location::default().error(Code::MissingClass, format!("there is no class {name}"))
        )),
        Err(error) if is_vendor_class(&error) => fall_back(vm, name, &diagnose(error).location),
        Err(error) => Err(error),
    });
    outcome.map_err(diagnose)?
}

pub(super) fn instantiate(vm: &mut Vm, class: Value) -> Result<Value> {
    if !matches!(class, Value::Type(class) if types::derives(vm, class, "OiBase")) {
        return Err(Error::exception("an article must derive from a type such as `OiPart`"));
    }
    let father = planning::create(vm)?;
    let object = mobject::add(vm, father, class, &[])?;
    vm.set_host(Anchor(object));
    Ok(object)
}

/// Shows the ODB block of a class that derives from the vendor's library.
fn fall_back(
    vm: &mut Vm,
    name: &QualifiedName,
    location: &Location,
) -> Result<Result<(Value, Option<Diagnostic>), Diagnostic>> {
    let cause = format!("{name} needs the vendor's library ::ofml::xoi");
    let Some(block) = block_of(&*world::catalogue(vm)?, name) else {
        let message = format!("{cause}, and names no ODB block to show instead");
        return Ok(Err(location.warning(Code::MissingClass, message)));
    };
    let class = vm.lookup("::ofml::oi::OiOdbPlElement")?;
    let (object, spec) = (instantiate(vm, class)?, vm.new_string(block.to_string())?);
    vm.call_method(object, "setArticleSpec", &[spec])?;
    let message = format!("{cause}; showing the ODB block {block} instead");
    Ok(Ok((object, Some(location.warning(Code::MissingClass, message)))))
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
