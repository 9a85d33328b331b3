//! From a state to its codes.

use std::cell::Cell;

use super::{Form, Piece, Scheme, configurable};
use crate::Configuration;
use crate::configuration::{Parameter, Reader, distinct};
use crate::definition::Property;
use crate::relation::ast::TableCall;
use crate::value::{VOID, Value};

/// What free text must not hold in a list of keys and values, and what stands for it there.
pub(super) const ESCAPES: [(&str, &str); 3] = [("\\", "\\5C"), (";", "\\3B"), ("\n", "\\0A")];

impl Configuration {
    /// The code of the present values. Where the article's scheme does not tell them all, it is a
    /// list of keys and values, so [`set_variant_code`](Self::set_variant_code) can always read it.
    pub fn variant_code(&self) -> String {
        let properties = &self.definition.properties;
        match &self.definition.scheme.form {
            Form::ValueList(separator) => self.value_list(separator),
            Form::Custom(pieces) if Scheme::is_reversible(pieces, properties) => {
                self.final_number()
            }
            _ => self.key_value_list(),
        }
    }

    /// The number under which it is ordered in this state.
    pub fn final_number(&self) -> String {
        let (scheme, base) = (&self.definition.scheme, &self.number().base);
        let code = match &scheme.form {
            Form::Absent => String::new(),
            Form::KeyValueList => self.key_value_list(),
            Form::ValueList(separator) => self.value_list(separator),
            Form::Custom(pieces) => {
                return pieces.iter().filter_map(|own| self.piece(own)).collect();
            }
        };
        if code.is_empty() { base.to_string() } else { format!("{base}{}{code}", scheme.separator) }
    }

    /// The code that is the same for all manufacturers: `CLASS.KEY=VALUE`, joined by `;`.
    pub fn key_value_list(&self) -> String {
        let definition = &self.definition;
        let valid =
            configurable(&definition.properties).filter(|at| self.state.slots[*at].is_valid);
        let pairs = valid.map(|slot| {
            let property = &definition.properties[slot];
            let value = self
                .state
                .value(slot)
                .map(|own| definition.scheme.join(property, own, Value::to_string));
            let escape =
                |text: String, (plain, escaped): &(&str, &str)| text.replace(plain, escaped);
            let value = ESCAPES.iter().fold(value.unwrap_or_else(|| VOID.to_owned()), escape);
            format!("{}.{}={value}", definition.classes[property.class].name, property.name)
        });
        pairs.collect::<Vec<_>>().join(";")
    }

    pub(super) fn value_list(&self, separator: &str) -> String {
        let fields = configurable(&self.definition.properties).filter_map(|slot| self.field(slot));
        fields.collect::<Vec<_>>().join(separator)
    }

    fn piece(&self, piece: &Piece) -> Option<String> {
        match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Property(slot) => self.field(*slot),
            Piece::Table(call, slots) => self.looked_up(call, slots),
        }
    }

    /// `None` for a property that has no place in the code at present.
    fn field(&self, slot: usize) -> Option<String> {
        let (scheme, property) = (&self.definition.scheme, &self.definition.properties[slot]);
        match (self.state.slots[slot].is_valid, self.state.value(slot)) {
            (false, _) => scheme.shows_invalid.then(|| filler(property, scheme.invalid)),
            (_, None) => Some(filler(property, scheme.unselected)),
            (_, Some(value)) => {
                Some(scheme.join(property, value, |own| scheme.format(property, own)))
            }
        }
    }

    fn looked_up(&self, call: &TableCall, slots: &[Option<usize>]) -> Option<String> {
        let steps = Cell::new(0);
        let reader = Reader {
            definition: &self.definition,
            state: &self.state,
            slots,
            inherited: &[],
            conditions: &self.findings.conditions,
            steps: &steps,
        };
        let (table, parameters) = reader.table(call).ok()?;
        let keys = Parameter::keys(parameters.iter().filter(|own| !own.is_result))?;
        let column = parameters.iter().find(|own| own.is_result)?.column;
        match distinct(&table.matching(&keys).collect::<Vec<_>>(), column)[..] {
            [only] => Some(only.to_string()),
            _ => None,
        }
    }
}

impl Scheme {
    /// Section 4.3.
    fn join(
        &self,
        property: &Property,
        value: &Value,
        format: impl Fn(&Value) -> String,
    ) -> String {
        let members =
            value.members().iter().map(format).collect::<Vec<_>>().join(&self.member_separator);
        let [open, close] = &self.brackets;
        if property.is_multiple { format!("{open}{members}{close}") } else { members }
    }

    /// A single value, in as many places as its property has unless the scheme trims.
    pub(super) fn format(&self, property: &Property, value: &Value) -> String {
        let width = if self.trims { 0 } else { width(property) };
        match value {
            Value::Number(number) => {
                let mut number = number.normalize();
                number.rescale(number.scale().max(property.decimals));
                format!("{number:0width$}")
            }
            _ => format!("{:width$}", value.to_string()),
        }
    }
}

/// The point of a number does not count among its digits.
pub(super) fn width(property: &Property) -> usize {
    property.digits + usize::from(property.is_numeric() && property.decimals > 0)
}

pub(super) fn filler(property: &Property, character: char) -> String {
    character.to_string().repeat(width(property).max(1))
}
