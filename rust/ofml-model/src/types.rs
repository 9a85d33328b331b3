//! The predefined types, and how they are put together from the interfaces.
//!
//! The standard has interfaces where the language has only classes. So there are classes that it
//! does not name: `OiObject` implements MObject, `OiBase` adds Base, and `OiConfigurable` adds
//! Material and Property.

use ofml_lang::{Call, ClassId, Native, NativeClass, Result, Value, Vm};

use crate::interfaces::{base, material, mobject, property, spatial};
use crate::{additional, flat, functions, geometry, odb, planning, tree};

/// The package of the predefined types and the global functions.
pub(crate) const PACKAGE: &str = "::ofml::oi";

/// Defines the whole object model.
pub(crate) fn install(vm: &mut Vm) -> Result<()> {
    functions::install(vm)?;
    vm.import_everywhere(PACKAGE)?;
    vm.define_functions("::ofml::app", property::OF_APPLICATION)?;
    vm.set_outer_names(tree::root);

    let object = NativeClass { name: "OiObject", methods: &[mobject::METHODS], ..DEFAULT };
    let object = vm.define_class(PACKAGE, &object)?;
    let base = NativeClass {
        name: "OiBase",
        parent: Some(object),
        fields: &[base::CUT_MODE, base::DYNAMIC_PROPERTIES],
        constants: base::CONSTANTS,
        methods: &[
            base::METHODS,
            spatial::METHODS,
            odb::METHODS,
            flat::METHODS,
            additional::dimensions::OF_BASE,
        ],
    };
    let base = vm.define_class(PACKAGE, &base)?;
    let configurable = NativeClass {
        name: "OiConfigurable",
        parent: Some(base),
        fields: &[property::CHANGED_KEYS],
        methods: &[
            CONFIGURABLE,
            material::METHODS,
            property::METHODS,
            property::FOR_CLIENTS,
            property::OBSOLETE,
        ],
        ..DEFAULT
    };
    vm.define_class(PACKAGE, &configurable)?;
    let utility = derive(vm, "OiUtility", object, &[])?;
    let property_object = NativeClass {
        name: "OiPropertyObj",
        parent: Some(utility),
        fields: &[base::DYNAMIC_PROPERTIES, property::CHANGED_KEYS],
        methods: &[PROPERTY_OBJECT, property::METHODS, property::FOR_CLIENTS, property::OBSOLETE],
        ..DEFAULT
    };
    vm.define_class(PACKAGE, &property_object)?;

    geometry::install(vm, base)?;
    planning::install(vm)?;
    additional::install(vm, base)
}

const DEFAULT: NativeClass =
    NativeClass { name: "", parent: None, fields: &[], constants: &[], methods: &[] };

const CONFIGURABLE: &[Native] = &[
    Native::new("initialize", 2..=2, |vm, call| {
        base::initialize(vm, call)?;
        material::initialize(vm, call.this, None)?;
        property::initialize(vm, call.this)
    }),
    Native::new("getPlanning", 0..=0, get_planning),
];

/// Section 8.6.
const PROPERTY_OBJECT: &[Native] = &[
    Native::new("initialize", 2..=2, |vm, call| {
        mobject::initialize(vm, call)?;
        property::initialize(vm, call.this)
    }),
    Native::new("getPlanning", 0..=0, get_planning),
    Native::new("getDynamicProps", 0..=0, |vm, call| base::dynamic_properties(vm, call.this)),
    Native::new("isCutable", 0..=0, |_, _| Ok(Value::Int(1))),
    Native::new("removeValid", 0..=0, |_, _| Ok(Value::Int(1))),
];

fn get_planning(vm: &mut Vm, call: &Call) -> Result<Value> {
    Ok(planning::of(vm, call.this).unwrap_or_default())
}

/// Defines a predefined type that adds only methods to its super-type.
pub(crate) fn derive(
    vm: &mut Vm,
    name: &str,
    parent: ClassId,
    methods: &[&[Native]],
) -> Result<ClassId> {
    vm.define_class(PACKAGE, &NativeClass { name, parent: Some(parent), methods, ..DEFAULT })
}

/// Whether a class is, or derives from, the predefined type of this name.
pub(crate) fn derives(vm: &Vm, class: ClassId, name: &str) -> bool {
    vm.lineage(class).iter().any(|&own| is_predefined(vm, own, name))
}

pub(crate) fn is_predefined(vm: &Vm, class: ClassId, name: &str) -> bool {
    let own = vm.class_full_name(class).strip_prefix(PACKAGE);
    own.and_then(|own| own.strip_prefix("::")) == Some(name)
}

/// Whether one of the predefined types above a class has this member.
pub(crate) fn inherits(vm: &Vm, class: ClassId, member: &str) -> bool {
    let is_predefined = |own: ClassId| is_predefined(vm, own, vm.class_name(own));
    vm.lineage(class).iter().any(|&own| is_predefined(own) && vm.has_member(own, member))
}

/// Whether a value is an instance of the predefined type of this name.
pub(crate) fn is_a(vm: &Vm, value: Value, name: &str) -> bool {
    derives(vm, vm.type_of(value), name)
}
