//! MObject: types, categories and the hierarchy (section 4.1).

use ofml_lang::{Call, Error, Native, Result, Value, Vm};

use super::material;
use crate::rules;
use crate::tree::{self, Node};
use crate::types::is_a;

pub(crate) const METHODS: &[Native] = &[
    Native::new("initialize", 2..=2, initialize),
    Native::new("getType", 0..=0, |vm, call| Ok(Value::Type(vm.type_of(call.this)))),
    Native::new("getClass", 0..=0, |vm, call| {
        let name = vm.class_name(vm.type_of(call.this)).to_owned();
        vm.new_string(name)
    }),
    Native::new("isA", 1..=1, |vm, call| Ok(vm.is_instance(call.this, call.class(0)?).into())),
    Native::new("isCat", 1..=1, is_cat),
    Native::new("getName", 0..=0, |vm, call| vm.new_string(tree::path(vm, call.this)?)).sealed(),
    Native::new("getFather", 0..=0, |vm, call| Ok(tree::node(vm, call.this)?.father)).sealed(),
    Native::new("getRoot", 0..=0, |vm, call| {
        Ok(tree::upwards(vm, call.this).last().unwrap_or_default())
    })
    .sealed(),
    Native::new("getChildren", 0..=0, |vm, call| {
        let children = tree::children(vm, call.this)?;
        vm.new_list(children)
    })
    .sealed(),
    Native::new("getElements", 0..=0, get_elements).sealed(),
    Native::new("add", 1..=usize::MAX, |vm, call| {
        add(vm, call.this, Value::Type(call.class(0)?), &call.arguments[1..])
    })
    .sealed(),
    Native::new("remove", 1..=1, remove).sealed(),
];

/// The interface categories (appendix H.1), with the types that implement each.
const INTERFACES: [(&str, &[&str]); 6] = [
    ("IF_MObject", &["OiObject"]),
    ("IF_Base", &["OiBase"]),
    ("IF_Material", &["OiConfigurable", "OiGeometry"]),
    ("IF_Property", &["OiConfigurable", "OiPropertyObj"]),
    ("IF_Complex", &["OiComplex"]),
    ("IF_Article", &["OiComponent"]),
];

pub(crate) fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    tree::initialize(vm, call.this, call.get(0), call.symbol(1)?)?;
    Ok(call.this)
}

/// Whether an object implements the interface of a category.
pub(crate) fn implements(vm: &Vm, object: Value, category: &str) -> bool {
    let has = |method, arguments| vm.has_method(vm.type_of(object), method, arguments);
    match category {
        // Any class can implement these.
        "IF_Wall" => has("getWallParams", 0),
        "IF_CompositeArticle" => has("getSubArticleIDs", 0) && has("getSubArticle", 1),
        _ => {
            let interfaces = INTERFACES.iter().filter(|(interface, _)| *interface == category);
            interfaces.flat_map(|(_, types)| *types).any(|name| is_a(vm, object, name))
        }
    }
}

fn is_cat(vm: &mut Vm, call: &Call) -> Result<Value> {
    let category = call.symbol(0)?;
    let is_material = material::category(vm, call.this) == Some(category);
    Ok((is_material || implements(vm, call.this, vm.symbol_name(category))).into())
}

fn get_elements(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut children = tree::children(vm, call.this)?;
    children.retain(|&child| vm.state::<Node>(child).is_ok_and(|node| node.is_element));
    vm.new_list(children)
}

/// Makes an element. `arguments` follow the father and the name.
pub(crate) fn add(vm: &mut Vm, father: Value, class: Value, arguments: &[Value]) -> Result<Value> {
    rules::add_element(vm, father, class, |vm, name| {
        vm.call(class, &[&[father, Value::Symbol(name)], arguments].concat())
    })
}

fn remove(vm: &mut Vm, call: &Call) -> Result<Value> {
    if tree::node(vm, call.get(0))?.father != call.this {
        return Err(Error::exception("the object is not a child of this one"));
    }
    rules::remove(vm, call.get(0)).map(|()| call.this)
}
