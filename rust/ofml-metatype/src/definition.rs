//! What the tables of one series say.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;
use ofml_lang::Interpreter;
use ofml_scene::{Diagnostics, Location, QualifiedName, Value};

use crate::expression::Expression;
use crate::tables::Texts;
use crate::value::{Range, is_same, number, parse_number, symbol};

/// The value of a property that has yet to be chosen.
pub(crate) const UNDEFINED: &str = "MT_UNDEF";

/// The name of an object's height above its parent or the floor.
pub(crate) const HEIGHT: &str = "XHeight";

/// The metatypes of one package, and the tables that they share.
pub(crate) struct Series {
    pub metatypes: IndexMap<String, Arc<Metatype>>,
    pub strategy: Strategy,
    /// `go_childprops` by its key.
    pub child_values: IndexMap<String, Vec<ChildValue>>,
    /// `go_children` by its key.
    pub children: IndexMap<String, Vec<Arc<ChildRow>>>,
    /// `go_proporder`
    pub positions: HashMap<String, f64>,
    /// The numbers that no metatype is to be found for.
    pub plain_numbers: HashSet<QualifiedName>,
    pub texts: Texts,
    /// It has run `go_context.ofml`.
    pub interpreter: Interpreter,
    /// The words of that file.
    pub defined: HashSet<String>,
    /// Whether any expression reads `XHeight`.
    pub uses_height: bool,
    /// The faults that belong to no one metatype.
    pub diagnostics: Diagnostics,
}

/// What a choice does to the other properties: the key `configuration` of `go_info`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// They are adapted, so that there is always an article.
    #[default]
    Consistent,
    /// They stay, even if no article has these values.
    Inconsistent,
    /// Those that have been chosen stay, and limit the rest.
    Serial,
}

pub(crate) struct Metatype {
    pub name: QualifiedName,
    pub location: Location,
    pub features: Vec<Feature>,
    /// `GType`, `GMode` and the like, which expressions can read.
    pub constants: HashMap<String, String>,
    /// The flags that are set, by their names in `go_setup`, with their values.
    pub setup: HashMap<String, String>,
    pub articles: Vec<ArticleRow>,
    pub actions: Vec<Action>,
    /// In the order in which they are tried.
    pub points: Vec<PointRow>,
    pub moves: Vec<MoveRow>,
    /// `go_inhproperties`: the ancestor and the property.
    pub inherited: Vec<(String, String)>,
    pub native_rules: Vec<NativeRule>,
    /// `go_resetnativeprops`: the native property and its triggers.
    pub resets: Vec<(String, Vec<String>)>,
    pub diagnostics: Diagnostics,
}

impl Metatype {
    pub fn index(&self, key: &str) -> Option<usize> {
        self.features.iter().position(|feature| feature.key == key)
    }

    /// Whether a flag of `go_setup` is set.
    pub fn is(&self, flag: &str) -> bool {
        self.setup.get(flag).is_some_and(|value| value != "0")
    }

    pub fn has_action(&self, verbs: &[Verb]) -> bool {
        self.actions.iter().any(|action| action.verb.is_some_and(|verb| verbs.contains(&verb)))
    }
}

/// A property of a metatype: a row of `go_types`.
pub(crate) struct Feature {
    pub key: String,
    pub form: Form,
    pub role: Role,
    pub default: Option<Value>,
    pub mode: u32,
    pub filter: Vec<String>,
    pub class: Option<String>,
    /// `go_propvalues`: values, and when they are valid.
    pub validity: Vec<(Value, Expression)>,
    /// `go_symbolicpropvalues`: symbols, and the lengths that they stand for.
    pub lengths: Vec<(Value, f64)>,
    pub location: Location,
}

impl Feature {
    pub const EDITABLE: u32 = 1;
    pub const CONTROLS_CHILDREN: u32 = 8;
    pub const INVISIBLE: u32 = 16;
    pub const INHERITED: u32 = 32;
    pub const ADAPTS_SILENTLY: u32 = 64;
    pub const ORDERED: u32 = 128;
    pub const RECREATES_CHILDREN: u32 = 512;
    pub const MOVES_CHILDREN: u32 = 2048;
    pub const LIMITED: u32 = 8192;

    /// The mode of a `cp` property is a code for a coordinate, and has no flags.
    pub fn has(&self, flag: u32) -> bool {
        self.mode & flag != 0 && !matches!(self.role, Role::Position)
    }

    pub fn selects(&self) -> bool {
        matches!(self.role, Role::Selects)
    }

    /// Whether its value is its own, and not read from the articles or the table.
    pub fn is_stored(&self) -> bool {
        !matches!(self.role, Role::Native | Role::Position | Role::Label)
    }
}

/// The type of a property's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Symbol,
    Int,
    Float,
    /// That of the native property.
    Any,
}

impl Form {
    pub fn convert(self, value: &Value) -> Option<Value> {
        match (self, value) {
            (_, Value::Vector(_)) => None,
            (Self::Any, Value::Number(_)) | (Self::Float, _) => number(value).map(Value::Number),
            (Self::Symbol | Self::Any, _) => Some(symbol(&crate::value::bare(value))),
            (Self::Int, _) => number(value)
                .filter(|number| (number - number.round()).abs() < 1e-6 && number.abs() < 2e9)
                .map(|number| Value::Number(number.round())),
        }
    }

    pub fn read(self, cell: &str) -> Option<Value> {
        match parse_number(cell) {
            Some(number) if self == Self::Any => Some(number.into()),
            _ => self.convert(&cell.into()),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "whole number",
            Self::Float => "number",
            Self::Symbol | Self::Any => "symbol",
        }
    }
}

/// What a property is for.
pub(crate) enum Role {
    /// It tells the metatype's articles apart.
    Selects,
    /// All the articles have this value. Only actions give it another.
    Common(Value),
    /// Its values add children.
    Children,
    /// It counts children that are ordered but not shown.
    Count(Range),
    /// Only expressions and actions use it.
    Plain,
    /// `fn`
    Free(Vec<FreeRow>),
    /// `na`
    Native,
    /// `th`
    Through,
    /// `cp`
    Position,
    /// `lb`
    Label,
}

/// A row of `go_freenumeric`.
#[derive(Clone)]
pub(crate) struct FreeRow {
    pub format: String,
    pub range: Range,
    pub result: Expression,
    /// The path of the part that it moves, and along which axis.
    pub target: Option<(String, usize)>,
}

/// A row of `go_articles`, with its set of `go_properties`.
pub(crate) struct ArticleRow {
    pub number: QualifiedName,
    pub set: Arc<ValueSet>,
    /// Keys of `go_childprops`.
    pub child_sets: Vec<String>,
    pub location: Location,
}

#[derive(Default)]
pub(crate) struct ValueSet {
    /// By the index of the feature.
    pub values: Vec<(usize, Value)>,
    /// The native properties that it sets, with their values and rows.
    pub pins: Vec<(String, Value, Location)>,
    /// `go_noproperties`
    pub hidden: Vec<String>,
}

impl ArticleRow {
    pub fn value(&self, feature: usize) -> Option<&Value> {
        self.set.values.iter().find(|(index, _)| *index == feature).map(|(_, value)| value)
    }

    /// Whether it has this value, or none that contradicts it.
    pub fn allows(&self, feature: usize, value: &Value) -> bool {
        self.value(feature).is_none_or(|listed| is_same(listed, value))
    }
}

/// A row of `go_childprops`.
pub(crate) struct ChildValue {
    pub property: String,
    pub value: String,
    pub child_keys: Vec<String>,
    pub location: Location,
}

/// A row of `go_children`.
pub(crate) struct ChildRow {
    pub number: QualifiedName,
    pub variant: String,
    /// Three positions, and three rotations in degrees.
    pub place: [Expression; 6],
    pub condition: Expression,
    pub location: Location,
}

/// A row of `go_actions`.
pub(crate) struct Action {
    pub own_keys: Vec<String>,
    pub foreign_keys: Vec<String>,
    pub reason: Reason,
    pub condition: Expression,
    pub verb: Option<Verb>,
    pub target: String,
    pub argument: Expression,
    pub text: String,
    pub location: Location,
}

impl Action {
    /// Each own key with each foreign one.
    pub fn pairs(&self) -> impl Iterator<Item = (&String, &String)> {
        self.own_keys.iter().flat_map(|near| self.foreign_keys.iter().map(move |far| (near, far)))
    }

    pub fn joins(&self, point: &str, other_point: &str) -> bool {
        self.pairs().any(|(near, far)| near == point && far == other_point)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Create,
    Alone,
    Insert,
    Remove,
    Configure,
    Pair,
    Proxy,
    ChildAdded,
    ChildDeleted,
}

impl Reason {
    /// Whether the row's keys are attach points that fit each other.
    pub fn pairs_points(self) -> bool {
        matches!(self, Self::Insert | Self::Remove | Self::Pair)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    SetValue,
    SetState,
    AddChild,
    DeleteChild,
    SetChildValue,
    SetChildState,
    AdaptPoint,
    RecreateChild,
    RepositionChild,
}

/// A row of `go_attpt`.
pub(crate) struct PointRow {
    pub key: String,
    pub direction: String,
    pub condition: Expression,
    /// The position, and the rotation about y in degrees.
    pub place: [Expression; 4],
}

impl PointRow {
    pub fn takes_children(&self) -> bool {
        matches!(&*self.direction, "CH" | "CH_REL")
    }
}

/// A row of `go_childmoving`.
pub(crate) struct MoveRow {
    pub key: String,
    pub condition: Expression,
    pub mode: String,
    pub command: String,
    pub parameter: Expression,
}

/// A row of `go_nativeproperties`.
pub(crate) struct NativeRule {
    pub ancestor: String,
    pub includes: bool,
    pub identifier: String,
}
