//! Material: categories and their materials (section 4.3).

use ofml_lang::{Call, Native, Result, State, Symbol, Value, Vm};
use ofml_scene::MaterialRef;

use super::mobject::implements;
use crate::convert::{self, holds};
use crate::types::is_a;
use crate::{tree, world};

/// The category that stands for all.
pub(crate) const ANY: &str = "ANY";

/// What has been assigned to an object.
#[derive(Clone, Default)]
struct Materials {
    /// The one category of a geometric object.
    category: Option<Symbol>,
    /// Materials by category. One for `@ANY` replaces all that came before it.
    assigned: Vec<(Symbol, Symbol)>,
    /// A material given by its name, as ODB does (ODB section 3.7).
    named: Option<MaterialRef>,
}

impl State for Materials {
    fn footprint(&self) -> usize {
        let name = self.named.as_ref().map_or(0, |material| material.text.len());
        size_of_val(self) + size_of_val(&*self.assigned) + name
    }
}

pub(crate) const METHODS: &[Native] = &[
    Native::new("getMatCategories", 0..=0, |vm, call| match category(vm, call.this) {
        Some(category) => vm.new_list([Value::Symbol(category)]),
        None => Ok(Value::Null),
    }),
    Native::new("isMatCat", 1..=1, is_mat_cat),
    Native::new("getAllMatCats", 0..=0, |vm, call| {
        vm.call_method(call.this, "getMatCategories", &[])
    }),
    Native::new("getCMaterials", 1..=1, |vm, call| match is_foreign(vm, call)? {
        true => Ok(Value::Null),
        false => ask_father(vm, call, "getCMaterials"),
    }),
    Native::new("setCMaterial", 2..=2, set_c_material),
    Native::new("getCMaterial", 1..=1, get_c_material),
    Native::new("getMatName", 1..=1, |vm, call| ask_father(vm, call, "getMatName")),
];

/// What geometric objects have beyond the interface (section 7.1, and ODB section 3.7).
pub(crate) const OF_GEOMETRY: &[Native] = &[
    Native::new("setMatCat", 1..=1, |vm, call| {
        vm.state_mut::<Materials>(call.this)?.category = Some(call.symbol(0)?);
        Ok(Value::Null)
    }),
    Native::new("setMaterial", 1..=1, |vm, call| {
        let material = reference(vm, call.this, call.get(0))?;
        assign(vm, call.this, material).map(|()| call.this)
    }),
];

pub(crate) fn initialize(vm: &mut Vm, object: Value, category: Option<Symbol>) -> Result<()> {
    vm.set_state(object, Materials { category, ..Materials::default() })
}

/// The category of a geometric object.
pub(crate) fn category(vm: &Vm, object: Value) -> Option<Symbol> {
    vm.state::<Materials>(object).ok()?.category
}

/// The categories and materials that `setCMaterial` has given an object.
pub(crate) fn assigned(vm: &Vm, object: Value) -> &[(Symbol, Symbol)] {
    vm.state::<Materials>(object).map_or(&[], |materials| &materials.assigned)
}

/// Gives an object a material by name. It also serves all below it that have none.
pub(crate) fn assign(vm: &mut Vm, object: Value, named: Option<MaterialRef>) -> Result<()> {
    let category = category(vm, object);
    vm.set_state(object, Materials { category, assigned: Vec::new(), named })
}

/// The material that a geometric object is drawn with.
pub(crate) fn resolve(vm: &mut Vm, object: Value) -> Result<Option<MaterialRef>> {
    let named = |vm: &Vm, object| vm.state::<Materials>(object).ok()?.named.clone();
    if let (None, Some(category)) = (named(vm, object), category(vm, object)) {
        let material = vm.call_method(object, "getCMaterial", &[Value::Symbol(category)])?;
        if material != Value::Null {
            let name = vm.call_method(object, "getMatName", &[material])?;
            return reference(vm, object, if name == Value::Null { material } else { name });
        }
    }
    Ok(tree::inheritance(vm, object).find_map(|above| named(vm, above)))
}

fn reference(vm: &mut Vm, object: Value, name: Value) -> Result<Option<MaterialRef>> {
    let text = match name {
        Value::Symbol(symbol) => vm.symbol_name(symbol).to_owned(),
        _ => convert::text(vm, name)?,
    };
    vm.reserve(text.len())?;
    let package = world::package(vm, object)?;
    Ok((!text.trim().is_empty()).then(|| MaterialRef { package, text: text.into() }))
}

/// Passes a question on to the nearest ancestor that has the interface.
fn ask_father(vm: &mut Vm, call: &Call, method: &str) -> Result<Value> {
    let father = tree::inheritance(vm, call.this)
        .skip(1)
        .find(|&above| implements(vm, above, "IF_Material"));
    let Some(father) = father else { return Ok(Value::Null) };
    if is_a(vm, call.this, "OiPlElement") {
        vm.call_method(call.this, "setPlProgram", &[])?;
    }
    vm.call_method(father, method, call.arguments)
}

/// Whether the receiver is a geometric object of another category than the one asked about.
fn is_foreign(vm: &Vm, call: &Call) -> Result<bool> {
    let asked = call.symbol(0)?;
    Ok(category(vm, call.this).is_some_and(|own| own != asked))
}

fn is_mat_cat(vm: &mut Vm, call: &Call) -> Result<Value> {
    match vm.call_method(call.this, "getMatCategories", &[])? {
        Value::Null => Ok((ask_father(vm, call, "isMatCat")? == Value::Int(1)).into()),
        categories => Ok(vm.elements(categories)?.contains(&call.get(0)).into()),
    }
}

fn set_c_material(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (category, material) = (call.symbol(0)?, call.symbol(1)?);
    let is_any = vm.symbol_name(category) == ANY;
    let mut is_assigned = is_any || holds(vm, call.this, "isMatCat", &[call.get(0)])?;
    if is_assigned {
        vm.reserve(size_of_val(&*vm.state::<Materials>(call.this)?.assigned) + 8)?;
        let materials = vm.state_mut::<Materials>(call.this)?;
        materials.assigned.retain(|&(own, _)| !is_any && own != category);
        materials.assigned.push((category, material));
        materials.named = None;
    }
    let mut pending = tree::own_children(vm, call.this)?;
    while let Some(child) = pending.pop() {
        match implements(vm, child, "IF_Material") {
            true => {
                let result = vm.call_method(child, "setCMaterial", call.arguments)?;
                is_assigned |= result == Value::Int(1);
            }
            false => pending.extend(tree::own_children(vm, child)?),
        }
    }
    Ok(is_assigned.into())
}

fn get_c_material(vm: &mut Vm, call: &Call) -> Result<Value> {
    if is_foreign(vm, call)? {
        return Ok(Value::Null);
    }
    let (asked, any) = (call.symbol(0)?, vm.symbol(ANY)?);
    vm.spend(vm.state::<Materials>(call.this)?.assigned.len())?;
    let assigned = &vm.state::<Materials>(call.this)?.assigned;
    match assigned.iter().rfind(|&&(own, _)| own == asked || own == any) {
        Some(&(_, material)) => Ok(Value::Symbol(material)),
        None => ask_father(vm, call, "getCMaterial"),
    }
}
