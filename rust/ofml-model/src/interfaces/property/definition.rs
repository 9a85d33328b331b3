//! The five values that define a property (section 4.4.1).

use ofml_lang::{Error, Result, Value, Vm};
use ofml_scene::excerpt;

use super::{PropertyKind, optional_text};
use crate::convert;

#[derive(Debug, PartialEq)]
pub(super) struct Definition {
    /// The label, or a text resource.
    pub name: String,
    /// The lower and the upper limit, each a number or `NULL`.
    pub range: [Value; 2],
    /// Empty if there is none.
    pub format: String,
    /// The type's letters, and what follows them.
    pub specification: String,
    pub kind: PropertyKind,
}

impl Definition {
    pub fn from_value(vm: &mut Vm, vector: Value) -> Result<Self> {
        let [name, minimum, maximum, format, specification] = convert::exactly(vm, vector)?;
        let range = [minimum, maximum];
        if let Some(&wrong) =
            range.iter().find(|&&own| own != Value::Null && own.as_float().is_none())
        {
            return Err(Error::expected("a number or NULL as a limit", wrong));
        }
        let specification = convert::text(vm, specification)?;
        let kind = match split(&specification).0 {
            "b" => PropertyKind::Bool,
            "i" => PropertyKind::Int,
            "f" => PropertyKind::Float,
            "s" => PropertyKind::Text,
            "ch" | "chf" => PropertyKind::Choice,
            "u" => PropertyKind::Custom,
            other => {
                return Err(Error::exception(format!(
                    "{} is not a type of property",
                    excerpt(other)
                )));
            }
        };
        let (name, format) = (optional_text(vm, name)?, optional_text(vm, format)?);
        let definition = Self { name, range, format, specification, kind };
        vm.reserve(definition.footprint()).map(|()| definition)
    }

    pub fn to_value(&self, vm: &mut Vm) -> Result<Value> {
        let format =
            if self.format.is_empty() { Value::Null } else { vm.new_string(&self.format)? };
        let (name, specification) =
            (vm.new_string(&self.name)?, vm.new_string(&self.specification)?);
        vm.new_vector([name, self.range[0], self.range[1], format, specification])
    }

    /// The type's letters, and the rest.
    pub fn parts(&self) -> (&str, &str) {
        split(&self.specification)
    }

    pub fn footprint(&self) -> usize {
        size_of_val(self) + self.name.len() + self.format.len() + self.specification.len()
    }
}

fn split(specification: &str) -> (&str, &str) {
    let text = specification.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(kind, rest)| (kind, rest.trim()))
}
