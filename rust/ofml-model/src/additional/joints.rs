//! The types for elementary interactions (chapter 1 of GO, OFML part II).

use ofml_lang::{Call, Error, Native, NativeClass, Result, Value, Vm};
use ofml_scene::Axis::{self, X, Y, Z};
use ofml_scene::Motion::{self, Rotation, Translation};
use ofml_scene::{Freedom, Joint, QualifiedName};

use self::Range::{Free, Limited};
use crate::convert;
use crate::interfaces::base::Body;

const PACKAGE: &str = "::ofml::go";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Range {
    Free,
    /// By three arguments: two limits in either order, and the initial value.
    Limited,
}

/// The degrees of freedom of one type, in the order of its arguments.
#[derive(Clone, Copy)]
pub(crate) struct Kind(&'static [(Motion, Axis, Range)]);

const TYPES: [(&str, Kind); 16] = [
    ("GoXRot", Kind(&[(Rotation, X, Free)])),
    ("GoYRot", Kind(&[(Rotation, Y, Free)])),
    ("GoZRot", Kind(&[(Rotation, Z, Free)])),
    ("GoXLRot", Kind(&[(Rotation, X, Limited)])),
    ("GoYLRot", Kind(&[(Rotation, Y, Limited)])),
    ("GoZLRot", Kind(&[(Rotation, Z, Limited)])),
    ("GoXTrans", Kind(&[(Translation, X, Free)])),
    ("GoYTrans", Kind(&[(Translation, Y, Free)])),
    ("GoZTrans", Kind(&[(Translation, Z, Free)])),
    ("GoXLTrans", Kind(&[(Translation, X, Limited)])),
    ("GoYLTrans", Kind(&[(Translation, Y, Limited)])),
    ("GoZLTrans", Kind(&[(Translation, Z, Limited)])),
    ("GoYRotYLTrans", Kind(&[(Rotation, Y, Free), (Translation, Y, Limited)])),
    ("GoXLRotYLTrans", Kind(&[(Rotation, X, Limited), (Translation, Y, Limited)])),
    (
        "GoXLRotYLZLTrans",
        Kind(&[(Rotation, X, Limited), (Translation, Y, Limited), (Translation, Z, Limited)]),
    ),
    ("GoYLRotZLTrans", Kind(&[(Rotation, Y, Limited), (Translation, Z, Limited)])),
];

impl Kind {
    pub fn of(class: &QualifiedName) -> Option<Self> {
        let found = TYPES.iter().find(|(name, _)| **name == *class.base);
        found.filter(|_| class.package.to_string() == PACKAGE).map(|&(_, kind)| kind)
    }

    /// Angles are given in degrees. An initial value beyond the limits moves to the nearer one.
    pub fn joint(self, arguments: &[Value]) -> Result<Joint> {
        let wanted = 3 * self.0.iter().filter(|(.., range)| *range == Limited).count();
        if arguments.len() != wanted {
            let found = arguments.len();
            return Err(Error::exception(format!("the joint takes {wanted} numbers, not {found}")));
        }
        let numbers =
            arguments.iter().map(|&own| convert::measure(own)).collect::<Result<Vec<_>>>()?;
        let mut triples = numbers.as_chunks::<3>().0.iter();
        let freedoms = self.0.iter().map(|&(motion, axis, range)| {
            let free = Freedom { motion, axis, limits: None, value: 0.0 };
            let Some(triple) = (range == Limited).then(|| triples.next()).flatten() else {
                return free;
            };
            let [a, b, initial] =
                if motion == Rotation { triple.map(f64::to_radians) } else { *triple };
            let limited = Freedom { limits: Some([a.min(b), a.max(b)]), ..free };
            Freedom { value: limited.clamp(initial), ..limited }
        });
        Ok(Joint(freedoms.collect()))
    }
}

pub(super) fn install(vm: &mut Vm) -> Result<()> {
    let parent = Some(vm.find_class("::ofml::oi::OiPart")?);
    let methods: &[&[Native]] = &[&[Native::new("initialize", 2..=11, initialize)]];
    TYPES.iter().try_for_each(|&(name, _)| {
        let class = NativeClass { name, parent, methods, ..NativeClass::default() };
        vm.define_class(PACKAGE, &class).map(drop)
    })
}

fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut names = vm.lineage(vm.type_of(call.this)).iter().map(|&own| vm.class_full_name(own));
    let kind = names.find_map(|name| Kind::of(&QualifiedName::parse(name)?));
    let joint = kind.map(|kind| kind.joint(&call.arguments[2..])).transpose()?;
    if let Value::Function(inherited) = vm.lookup("::ofml::oi::OiPart::initialize")? {
        vm.call_exactly(inherited, call.this, &call.arguments[..2])?;
    }
    vm.state_mut::<Body>(call.this)?.joint = joint;
    Ok(call.this)
}
