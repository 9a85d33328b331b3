//! The values that a property offers (section 4.4.1; Property 2.10, section 2.3).

use ofml_lang::{Call, Error, Result, Value, Vm};
use ofml_scene::Value as Plain;

use super::form::Form;
use super::format::bare;
use super::list::Entry;
use super::ranges::is_close;
use super::{optional_string, optional_text, text_or_none, values};
use crate::catalogue::resources;
use crate::{convert, planning};

/// Roughly what a choice takes beside its text.
const CHOICE_SIZE: usize = 128;

/// Where a property's choices come from.
#[derive(Clone, PartialEq)]
pub(super) enum Choices {
    None,
    Listed(Vec<Choice>),
    /// A call of a method that lists them.
    Call(String),
    /// The list of a `ch` property.
    Words(String),
    /// A call of a method that gives such a list, as a `chf` property has it.
    WordsFrom(String),
}

#[derive(Clone, PartialEq)]
pub(super) struct Choice {
    /// `None` takes the choice back.
    pub value: Option<Plain>,
    /// Its description, or a text resource.
    pub text: Option<String>,
    pub is_selectable: bool,
    pub surcharge: Option<f64>,
    pub currency: Option<String>,
}

impl Choice {
    pub fn new(value: Option<Plain>) -> Self {
        Self { value, text: None, is_selectable: true, surcharge: None, currency: None }
    }

    /// Whether it has this value, in the same type.
    pub fn is(&self, value: Option<&Plain>) -> bool {
        match (&self.value, value) {
            (Some(Plain::Number(a)), Some(Plain::Number(b))) => is_close(*a, *b),
            _ => self.value.as_ref() == value,
        }
    }

    /// Its description in the article's language.
    pub fn label(&self, vm: &mut Vm, object: Value) -> Result<String> {
        match (&self.text, &self.value) {
            (Some(text), _) => resources::label(vm, object, text),
            (None, Some(value)) => resource_text(vm, object, value),
            (None, None) => Ok("–".to_owned()),
        }
    }

    pub fn to_values(&self, vm: &mut Vm, form: &Form) -> Result<[Value; 5]> {
        Ok([
            form.script_value(vm, self.value.as_ref())?,
            optional_string(vm, self.text.as_deref())?,
            self.is_selectable.into(),
            self.surcharge.map_or(Value::Null, Value::Float),
            optional_string(vm, self.currency.as_deref())?,
        ])
    }

    fn footprint(&self) -> usize {
        let texts = self.text.iter().chain(&self.currency).map(String::len);
        CHOICE_SIZE + texts.sum::<usize>() + self.value.as_ref().map_or(0, plain_size)
    }
}

fn plain_size(value: &Plain) -> usize {
    match value {
        Plain::Text(text) | Plain::Symbol(text) => text.len(),
        Plain::Vector(members) => {
            size_of_val(&**members) + members.iter().map(plain_size).sum::<usize>()
        }
        Plain::Number(_) => 0,
    }
}

/// The text resource that is named like a value, else the value itself.
pub(super) fn resource_text(vm: &mut Vm, object: Value, value: &Plain) -> Result<String> {
    let name = bare(value);
    let reference =
        if resources::split(&name).is_some() { name.clone() } else { format!("@{name}") };
    Ok(resources::translate(vm, object, &reference)?.unwrap_or(name))
}

impl Choices {
    /// Reads the argument of `setPropChoiceList`.
    pub fn from_value(vm: &mut Vm, value: Value) -> Result<Self> {
        match value {
            Value::Null => Ok(Self::None),
            Value::String(_) => convert::text(vm, value).map(Self::Call),
            list => from_value(vm, list).map(Self::Listed),
        }
    }

    pub fn footprint(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Listed(choices) => choices.iter().map(Choice::footprint).sum(),
            Self::Call(text) | Self::Words(text) | Self::WordsFrom(text) => text.len(),
        }
    }

    /// The choices as they are now. Those of an old list get the type of the `current` value.
    pub fn read(&self, vm: &mut Vm, object: Value, current: Option<&Plain>) -> Result<Vec<Choice>> {
        vm.reserve(self.footprint())?;
        match self {
            Self::None => Ok(Vec::new()),
            Self::Listed(choices) => Ok(choices.clone()),
            Self::Call(call) => {
                let list = planning::send(vm, object, call)?;
                from_value(vm, list)
            }
            Self::Words(list) => from_words(vm, list, current),
            Self::WordsFrom(call) => {
                let list = planning::send(vm, object, call)?;
                let list = optional_text(vm, list)?;
                from_words(vm, &list, current)
            }
        }
    }
}

/// `getPropChoiceList`.
pub(super) fn get(vm: &mut Vm, call: &Call, entry: &Entry) -> Result<Value> {
    let choices = match &entry.attributes.choices {
        Choices::None => return Ok(Value::Null),
        Choices::Call(text) | Choices::WordsFrom(text) if call.get(1).as_int() == Some(0) => {
            return vm.new_string(text);
        }
        choices => {
            let current = values::read(vm, call.this, entry.key)?;
            let current = convert::to_plain(vm, current)?;
            choices.read(vm, call.this, current.as_ref())?
        }
    };
    let mut vectors = Vec::new();
    for choice in choices {
        let elements = choice.to_values(vm, &entry.attributes.form)?;
        vectors.push(vm.new_vector(elements)?);
    }
    vm.new_list(vectors)
}

/// Reads a list of value specifications. The elements after the value may be left out.
pub(super) fn from_value(vm: &mut Vm, list: Value) -> Result<Vec<Choice>> {
    let mut choices = Vec::new();
    for specification in convert::optional_elements(vm, list)? {
        if !matches!(specification, Value::Vector(_) | Value::List(_)) {
            return Err(Error::expected("a Vector that specifies a value", specification));
        }
        let elements = vm.elements(specification)?;
        let element = |index: usize| elements.get(index).copied().unwrap_or_default();
        let value = convert::to_plain(vm, element(0))?;
        if value.is_none() && element(0) != Value::Null {
            return Err(Error::expected("a number, a Symbol or a String as a choice", element(0)));
        }
        let state = if element(2) == Value::Null { Some(1) } else { element(2).as_int() };
        let choice = Choice {
            value,
            text: text_or_none(vm, element(1))?,
            is_selectable: state == Some(1),
            surcharge: element(3).as_float().filter(|amount| amount.is_finite()),
            currency: text_or_none(vm, element(4))?,
        };
        vm.reserve(choice.footprint())?;
        if matches!(state, Some(0 | 1)) {
            choices.push(choice);
        }
    }
    Ok(choices)
}

fn from_words(vm: &mut Vm, list: &str, current: Option<&Plain>) -> Result<Vec<Choice>> {
    let current = match current {
        Some(Plain::Vector(members)) => members.first(),
        single => single,
    };
    let mut choices = Vec::new();
    let mut words = words(list).peekable();
    while let Some(word) = words.next() {
        vm.reserve(CHOICE_SIZE + word.len())?;
        let id = resources::split(word).map(|(_, id)| id);
        let is_designation = |next: &&str| id.is_some() && resources::split(next).is_none();
        let designation: Vec<_> = std::iter::from_fn(|| words.next_if(is_designation)).collect();
        let text = if designation.is_empty() { word.to_owned() } else { designation.join(" ") };
        choices.push(Choice { text: Some(text), ..Choice::new(Some(value(id, word, current))) });
    }
    Ok(choices)
}

/// Choices as the list of a `ch` property.
pub(super) fn to_words(choices: &[Choice]) -> String {
    let word = |choice: &Choice| match (choice.value.as_ref()?, &choice.text) {
        (Plain::Symbol(name), Some(text)) if resources::split(text).is_none() => {
            Some(format!("@{name} \"{}\"", text.replace('"', "'")))
        }
        (Plain::Symbol(name), _) => Some(format!("@{name}")),
        (Plain::Text(text), _) => Some(format!("\"{text}\"")),
        (other, _) => Some(other.to_string()),
    };
    let selectable = choices.iter().filter(|choice| choice.is_selectable);
    selectable.filter_map(word).collect::<Vec<_>>().join(" ")
}

/// Splits at spaces, except between double quotes.
fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split('"').enumerate().flat_map(|(index, piece)| {
        let is_quoted = index % 2 == 1;
        piece.split(move |c: char| !is_quoted && c.is_whitespace()).filter(|word| !word.is_empty())
    })
}

/// The standard does not say of which type a chosen value is. So it gets that of the current one.
fn value(id: Option<&str>, word: &str, current: Option<&Plain>) -> Plain {
    let bare = id.unwrap_or(word);
    let number = bare.parse().ok().filter(|number: &f64| number.is_finite());
    match (current, number) {
        (Some(Plain::Text(text)), _) if text.starts_with('@') => word.into(),
        (Some(Plain::Text(_)), _) => bare.into(),
        (Some(Plain::Symbol(_)), _) => Plain::Symbol(bare.into()),
        (Some(Plain::Number(_)), Some(number)) => number.into(),
        _ if id.is_some() => Plain::Symbol(bare.into()),
        (_, Some(number)) => number.into(),
        _ => bare.into(),
    }
}
