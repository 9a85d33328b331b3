//! The 2D representation of an object (section 4.2.12).

use glam::DAffine3;
use ofml_lang::{Result, State, Value, Vm};
use ofml_scene::{Scene, Symbol, SymbolSource};

use super::Canvas;
use crate::additional::{dimensions, notes};
use crate::convert::{self, diagnose, recover};
use crate::odb::{self, Generated};
use crate::tree::Node;
use crate::{types, world};

/// Adds the symbols of an object whose frame is `frame`, and tells whether its children may add
/// theirs. Only classes of the catalogue are asked, so plain geometry costs no call.
pub(crate) fn add_symbols(
    vm: &mut Vm,
    scene: &mut Scene,
    object: Value,
    (part, frame): (Option<usize>, DAffine3),
) -> Result<bool> {
    let (mut sources, mut goes_on) = (Vec::new(), true);
    let class = vm.type_of(object);
    if let Ok(Generated { symbol: Some(source), .. }) = vm.state(object) {
        sources.push(source.clone());
    }
    if !types::is_predefined(vm, class, vm.class_name(class)) {
        let asked = recover(ask(vm, object, &mut sources))?;
        goes_on = scene.diagnostics.take(asked.map_err(diagnose)).unwrap_or(true);
    }
    if let Ok(canvas) = vm.state::<Canvas>(object) {
        let bytes = canvas.footprint();
        sources.push(SymbolSource::Drawn(canvas.marks()));
        vm.reserve(bytes)?;
    }
    let notes = dimensions::describe(vm, object)?.into_iter().chain(notes::describe(vm, object)?);
    let on_floor = sources.into_iter().map(|source| (Symbol::FLOOR, source));
    for (plane, source) in on_floor.chain(notes.map(|(at, marks)| (at, SymbolSource::Note(marks))))
    {
        let location = vm.state::<Node>(object)?.location();
        scene.symbols.push(Symbol { part, transform: frame * plane, source, location });
    }
    Ok(goes_on)
}

/// Asks a class for its ODB block, else for its EGM file. A file that is only named like the class,
/// as it is by default, need not exist.
fn ask(vm: &mut Vm, object: Value, sources: &mut Vec<SymbolSource>) -> Result<bool> {
    if sources.is_empty() {
        let block = odb::request(vm, object)?;
        sources.extend(block.map(|(name, values)| SymbolSource::Block(name, values.into())));
    }
    let info = vm.call_method(object, "getPictureInfo", &[])?;
    let [name, traversal, _] = convert::exactly(vm, info)?;
    if sources.is_empty() && name != Value::Null {
        let name = convert::text(vm, name)?;
        let is_default = name == vm.class_full_name(vm.type_of(object));
        let name = world::package(vm, object)?.qualify(&name);
        if !is_default || world::catalogue(vm)?.database.has_symbol_file(&name) {
            sources.push(SymbolSource::File(name));
        }
    }
    convert::option(vm, traversal, &[("TRAVERSAL_CONT", true), ("TRAVERSAL_STOP", false)])
}
