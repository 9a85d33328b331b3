//! All that is known of a property but its value, its position and its state.
//!
//! A property may come from `setupProperty`, from `setupProperty2` or from product data. All three
//! become [`Attributes`], so that the methods of either interface answer for each of them.

use ofml_lang::{Result, Value, Vm};
use ofml_product::{Prospect, VOID};
use ofml_scene::Value as Plain;

use super::choices::{Choice, Choices};
use super::definition::Definition;
use super::form::{Form, ListType, ValueType};
use super::ranges::Range;
use crate::product;

#[derive(Clone, PartialEq)]
pub(super) struct Attributes {
    pub form: Form,
    /// The label, or a text resource.
    pub name: String,
    pub ranges: Vec<Range>,
    pub choices: Choices,
    pub class: Option<String>,
    pub hint: Option<String>,
    /// What `setupProperty` was given, until ranges or choices are set in the new way.
    pub old: Option<Definition>,
}

impl Attributes {
    pub fn new(form: Form, name: String) -> Self {
        let choices = Choices::None;
        Self { form, name, ranges: Vec::new(), choices, class: None, hint: None, old: None }
    }

    pub fn footprint(&self) -> usize {
        let texts = [self.class.as_ref(), self.hint.as_ref(), Some(&self.name)];
        size_of_val(self)
            + texts.into_iter().flatten().map(String::len).sum::<usize>()
            + size_of_val(&*self.ranges)
            + self.form.footprint()
            + self.choices.footprint()
            + self.old.as_ref().map_or(0, Definition::footprint)
    }

    /// Those of a feature of product data, where the class has not given it others.
    pub fn of_feature(&self, vm: &mut Vm, object: Value, key: &str) -> Result<Option<Self>> {
        let Some(article) = product::configuration(vm, object) else { return Ok(None) };
        let Some(prospect) = article.prospect(key) else { return Ok(None) };
        let prefix = article.database().value_prefix();
        let offered = product::describe(vm, object, key).unwrap_or_default();
        let form = Form::of_prospect(&prospect);
        let range = Range::new(offered.minimum, offered.maximum, offered.step);
        let choices = offered.choices.iter().map(|(value, label)| Choice {
            text: Some(label.clone()),
            ..Choice::new(form.feature_value(value, prefix))
        });
        let attributes = Self {
            name: self.new_name().map_or(prospect.label, str::to_owned),
            ranges: range.filter(|_| form.value_type.is_numeric()).into_iter().collect(),
            choices: match form.list {
                ListType::None => Choices::None,
                _ => Choices::Listed(choices.collect()),
            },
            class: self.class.clone().or(Some(prospect.class)),
            hint: self.hint.clone().or(offered.hint),
            old: None,
            form,
        };
        vm.reserve(attributes.footprint() + size_of_val(&*prospect.values))?;
        vm.check_time().map(|()| Some(attributes))
    }

    /// Its name, if that is no longer the one from `setupProperty`.
    pub fn new_name(&self) -> Option<&str> {
        let is_renamed = self.old.as_ref().is_none_or(|old| old.name != self.name);
        is_renamed.then_some(&self.name)
    }
}

impl Form {
    pub fn of_prospect(prospect: &Prospect) -> Self {
        let is_symbolic = prospect.decimals.is_none() && !prospect.is_open;
        let value_type = match prospect.decimals {
            Some(_) if prospect.is_length => ValueType::Length,
            Some(_) => ValueType::Number,
            None if is_symbolic => ValueType::SymbolChoice,
            None => ValueType::Line,
        };
        let list = match prospect.is_open {
            _ if prospect.is_multiple => ListType::Multiple,
            true if value_type.is_numeric() && !prospect.values.is_empty() => ListType::Open,
            true => ListType::None,
            false => ListType::Single,
        };
        let decimals = prospect.decimals.unwrap_or(0) as i32;
        Self { value_type, width: prospect.digits as i32, decimals, list }
    }

    /// A value of product data as scripts see it: a name from a list is a symbol, and a number that
    /// is not chosen is none.
    pub fn feature_value(&self, value: &Plain, prefix: &str) -> Option<Plain> {
        match value {
            Plain::Text(name) if self.value_type.is_symbolic() => {
                Some(Plain::Symbol(product::prefixed(name, prefix).into()))
            }
            Plain::Text(name) if &**name == VOID => None,
            other => Some(other.clone()),
        }
    }
}
