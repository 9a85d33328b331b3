//! The five values that define a property in OFML 2.0 (section 4.4.1), and what they come to in
//! Property 2.10 (its table in section 1.3).

use ofml_lang::{Error, Result, Value, Vm};
use ofml_scene::{Value as Plain, excerpt};

use super::attributes::Attributes;
use super::choices::{self, Choices};
use super::form::{Form, ListType, ValueType};
use super::list::Entry;
use super::ranges::{self, Range};
use super::{Unit, format, optional_text};
use crate::convert;

/// The decimals of a number whose format does not tell.
const DECIMALS: i32 = 3;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Definition {
    /// The label, or a text resource.
    pub name: String,
    /// The lower and the upper limit, each a number or `NULL`.
    pub range: [Value; 2],
    /// Empty if there is none.
    pub format: String,
    /// The type's letters, and what follows them.
    pub specification: String,
}

impl Definition {
    pub fn from_value(vm: &mut Vm, vector: Value) -> Result<Self> {
        let [name, minimum, maximum, format, specification] = convert::exactly(vm, vector)?;
        let range = [minimum, maximum];
        let is_wrong = |limit: &&Value| **limit != Value::Null && limit.as_float().is_none();
        if let Some(&wrong) = range.iter().find(is_wrong) {
            return Err(Error::expected("a number or NULL as a limit", wrong));
        }
        let specification = convert::text(vm, specification)?;
        let (letters, _) = split(&specification);
        if !["b", "i", "f", "s", "t", "ch", "chf", "mch", "u"].contains(&letters) {
            let message = format!("{} is not a type of property", excerpt(letters));
            return Err(Error::exception(message));
        }
        let name = optional_text(vm, name)?;
        let definition = Self { name, range, format: optional_text(vm, format)?, specification };
        vm.reserve(definition.footprint()).map(|()| definition)
    }

    /// The definition of a property, however it was made.
    pub fn of(vm: &mut Vm, object: Value, entry: &Entry) -> Result<Self> {
        let Attributes { form, name, ranges, choices, old, .. } = &*entry.attributes;
        if let Some(old) = old {
            return Ok(Self { name: name.clone(), ..old.clone() });
        }
        let number = if form.is_whole() { "i" } else { "f" };
        let letters = match (&form.value_type, form.list) {
            (ValueType::Custom(rest), _) => format!("u{rest}"),
            (ValueType::Flag, _) => "b".to_owned(),
            (ValueType::Line, _) => "s".to_owned(),
            (ValueType::Text, _) => "t".to_owned(),
            (_, ListType::None) => number.to_owned(),
            (_, ListType::Multiple) => "mch".to_owned(),
            (_, ListType::Open) => format!("u ch{number}.edit"),
            (numeric, ListType::Single) if numeric.is_numeric() => format!("u ch{number}"),
            (_, ListType::Single) => "ch".to_owned(),
        };
        let words = choices::to_words(&choices.read(vm, object, None)?);
        let envelope = ranges::envelope(ranges, &[]);
        let [minimum, maximum] = envelope.map_or([None; 2], |range| [range.minimum, range.maximum]);
        let mut limit =
            |limit: Option<f64>| form.script_value(vm, limit.map(Plain::Number).as_ref());
        let longest = form.longest().map(|_| Value::Int(form.width));
        Ok(Self {
            name: name.clone(),
            range: [limit(minimum)?, longest.unwrap_or(limit(maximum)?)],
            format: form.format(),
            specification: format!("{letters} {words}").trim_end().to_owned(),
        })
    }

    pub fn into_attributes(self) -> Attributes {
        let (letters, rest) = self.parts();
        let form = self.form();
        let (first, _) = split(rest);
        let is_call =
            first.starts_with(char::is_alphabetic) && (first == rest || first.contains('('));
        let choices = match (letters, form.list) {
            (_, ListType::None) => Choices::None,
            ("chf", _) => Choices::WordsFrom(rest.to_owned()),
            _ if is_call && form.value_type.is_numeric() => Choices::WordsFrom(rest.to_owned()),
            _ => Choices::Words(rest.to_owned()),
        };
        let [minimum, maximum] = self.limits();
        let range = Range::new(minimum, maximum, None).filter(|_| form.value_type.is_numeric());
        let attributes = Attributes::new(form, self.name.clone());
        Attributes { ranges: range.into_iter().collect(), choices, old: Some(self), ..attributes }
    }

    fn form(&self) -> Form {
        let real = match format::unit(&self.format) {
            Some(Unit::Length) => ValueType::Length,
            Some(Unit::Angle) => ValueType::Angle,
            None => ValueType::Number,
        };
        let precision = self.format.trim().strip_suffix('f').and_then(|text| text.split_once('.'));
        let precision = precision.and_then(|(_, digits)| digits.parse().ok());
        let decimals = precision.filter(|digits| (1..=9).contains(digits)).unwrap_or(DECIMALS);
        let form = |value_type, decimals, list| Form { value_type, width: 0, decimals, list };
        match self.parts() {
            ("b", _) => Form { width: 1, ..form(ValueType::Flag, 0, ListType::None) },
            ("i", _) => form(ValueType::Number, 0, ListType::None),
            ("f", _) => form(real, decimals, ListType::None),
            ("s", _) => {
                let width = self.range[1].as_int().unwrap_or(0).max(0);
                Form { width, ..form(ValueType::Line, 0, ListType::None) }
            }
            ("t", _) => form(ValueType::Text, 0, ListType::None),
            ("ch" | "chf", _) => form(ValueType::SymbolChoice, 0, ListType::Single),
            ("mch", _) => form(ValueType::SymbolChoice, 0, ListType::Multiple),
            ("u chi", _) => form(ValueType::Number, 0, ListType::Single),
            ("u chi.edit", _) => form(ValueType::Number, 0, ListType::Open),
            ("u chf", _) => form(real, decimals, ListType::Single),
            ("u chf.edit", _) => form(real, decimals, ListType::Open),
            (_, rest) => {
                form(ValueType::Custom(format!(" {rest}").trim_end().into()), 0, ListType::None)
            }
        }
    }

    /// The lower and the upper limit, of a number or of a text's length.
    pub fn limits(&self) -> [Option<f64>; 2] {
        self.range.map(|limit| limit.as_float().filter(|number| number.is_finite()))
    }

    pub fn to_value(&self, vm: &mut Vm) -> Result<Value> {
        let format =
            if self.format.is_empty() { Value::Null } else { vm.new_string(&self.format)? };
        let name = vm.new_string(&self.name)?;
        let specification = vm.new_string(&self.specification)?;
        vm.new_vector([name, self.range[0], self.range[1], format, specification])
    }

    /// The type's letters, and the rest.
    fn parts(&self) -> (&str, &str) {
        let (letters, rest) = split(&self.specification);
        match (letters, split(rest)) {
            ("u", ("chi", list)) => ("u chi", list),
            ("u", ("chi.edit", list)) => ("u chi.edit", list),
            ("u", ("chf", list)) => ("u chf", list),
            ("u", ("chf.edit", list)) => ("u chf.edit", list),
            _ => (letters, rest),
        }
    }

    pub fn footprint(&self) -> usize {
        size_of_val(self) + self.name.len() + self.format.len() + self.specification.len()
    }
}

fn split(specification: &str) -> (&str, &str) {
    let text = specification.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(kind, rest)| (kind, rest.trim()))
}
