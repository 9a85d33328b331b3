//! The four values that define a property (Property 2.10, section 1.3).

use ofml_lang::{Error, Result, Value, Vm};
use ofml_scene::{Value as Plain, excerpt};

use super::{PropertyKind, Unit};
use crate::convert;

/// More decimals than a `Float` has.
const MAX_DECIMALS: i32 = 15;

/// What never changes about a property.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Form {
    pub value_type: ValueType,
    /// The longest input of a [`ValueType::Line`]; 0 if there is no limit.
    pub width: i32,
    pub decimals: i32,
    pub list: ListType,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum ValueType {
    Length,
    Angle,
    Number,
    Flag,
    Line,
    Text,
    SymbolChoice,
    StringChoice,
    /// With what follows `CT`.
    Custom(String),
}

const VALUE_TYPES: [(&str, ValueType); 8] = [
    ("L", ValueType::Length),
    ("A", ValueType::Angle),
    ("N", ValueType::Number),
    ("B", ValueType::Flag),
    ("S", ValueType::Line),
    ("T", ValueType::Text),
    ("Y", ValueType::SymbolChoice),
    ("YS", ValueType::StringChoice),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListType {
    None,
    /// One of the choices.
    Single,
    /// Any number of the choices.
    Multiple,
    /// One of the choices, or any number in the ranges.
    Open,
}

const LIST_TYPES: [(&str, ListType); 4] = [
    ("None", ListType::None),
    ("FixedSingleV", ListType::Single),
    ("FixedMultiV", ListType::Multiple),
    ("OpenSingleV", ListType::Open),
];

impl ValueType {
    pub fn parse(text: &str) -> Option<Self> {
        let known = VALUE_TYPES.into_iter().find(|(letters, _)| *letters == text.trim());
        let custom = || Some(Self::Custom(text.strip_prefix("CT")?.to_owned()));
        known.map(|(_, value_type)| value_type).or_else(custom)
    }

    fn letters(&self) -> String {
        if let Self::Custom(rest) = self {
            return format!("CT{rest}");
        }
        let known = VALUE_TYPES.into_iter().find(|(_, value_type)| value_type == self);
        known.map(|(letters, _)| letters.to_owned()).unwrap_or_default()
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Length | Self::Angle | Self::Number)
    }

    pub fn is_symbolic(&self) -> bool {
        matches!(self, Self::SymbolChoice | Self::StringChoice)
    }
}

impl Form {
    /// `None` if the type does not go with the type of list.
    pub fn from_value(vm: &mut Vm, vector: Value) -> Result<Option<Self>> {
        let [letters, width, decimals, list] = convert::exactly(vm, vector)?;
        let letters = convert::text(vm, letters)?;
        vm.reserve(letters.len())?;
        let unknown =
            || Error::exception(format!("{} is not a type of property", excerpt(&letters)));
        let value_type = ValueType::parse(&letters).ok_or_else(unknown)?;
        let list = match value_type {
            ValueType::Flag | ValueType::Line | ValueType::Text => ListType::None,
            _ => convert::option(vm, list, &LIST_TYPES)?,
        };
        let is_valid = match list {
            ListType::None | ListType::Open => !value_type.is_symbolic(),
            ListType::Multiple => !value_type.is_numeric(),
            ListType::Single => true,
        };
        // Each type ignores at least one of these, so they may hold anything.
        let [width, decimals] = [width, decimals].map(|count| count.as_int().unwrap_or(0).max(0));
        Ok(is_valid.then_some(Self {
            value_type,
            width,
            decimals: decimals.min(MAX_DECIMALS),
            list,
        }))
    }

    pub fn to_values(&self, vm: &mut Vm) -> Result<[Value; 4]> {
        let list = LIST_TYPES.iter().find(|(_, list)| *list == self.list);
        Ok([
            vm.new_string(self.value_type.letters())?,
            Value::Int(self.width),
            Value::Int(self.decimals),
            convert::symbol(vm, list.map_or("None", |(name, _)| name))?,
        ])
    }

    pub fn is_whole(&self) -> bool {
        self.value_type == ValueType::Flag
            || self.value_type == ValueType::Number && self.decimals == 0
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.list, ListType::Single | ListType::Multiple)
    }

    /// The most characters of its value, if there is a limit.
    pub fn longest(&self) -> Option<usize> {
        (self.value_type == ValueType::Line && self.width > 0).then_some(self.width as usize)
    }

    pub fn kind(&self) -> PropertyKind {
        match (&self.value_type, self.list) {
            (_, ListType::Single) => PropertyKind::Choice,
            (_, ListType::Multiple) | (ValueType::Custom(_), _) => PropertyKind::Custom,
            (ValueType::Flag, _) => PropertyKind::Bool,
            (ValueType::Line | ValueType::Text, _) => PropertyKind::Text,
            _ if self.is_whole() => PropertyKind::Int,
            _ => PropertyKind::Float,
        }
    }

    pub fn unit(&self) -> Option<Unit> {
        match self.value_type {
            ValueType::Length => Some(Unit::Length),
            ValueType::Angle => Some(Unit::Angle),
            _ => None,
        }
    }

    /// Its format in the terms of appendix E.1 of OFML 2.0.
    pub fn format(&self) -> String {
        match self.value_type {
            ValueType::Length => "@L".to_owned(),
            ValueType::Angle => "@A".to_owned(),
            ValueType::Number if self.decimals > 0 => format!("%.{}f", self.decimals),
            _ => String::new(),
        }
    }

    /// A value as scripts have it for this type.
    pub fn script_value(&self, vm: &mut Vm, value: Option<&Plain>) -> Result<Value> {
        let value = value.map_or(Ok(Value::Null), |value| convert::from_plain(vm, value))?;
        Ok(value.as_int().filter(|_| self.is_whole()).map_or(value, Value::Int))
    }

    /// Roughly the bytes that it keeps beside its own.
    pub fn footprint(&self) -> usize {
        if let ValueType::Custom(rest) = &self.value_type { rest.len() } else { 0 }
    }
}
