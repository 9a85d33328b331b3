//! Values as text for people to read.

use crate::builtins::float_text;
use crate::{Result, Value, Vm};

/// The levels of collections that are shown.
const DEPTH: usize = 32;

struct Printer<'a> {
    vm: &'a mut Vm,
    text: String,
    /// The collections around the value being printed.
    open: Vec<Value>,
}

impl Vm {
    /// A string's own text, and any other value much as a script would write it. A collection
    /// that contains itself, or lies too deep, is shown as `...`.
    pub fn display(&mut self, value: Value) -> Result<String> {
        if let Value::String(id) = value {
            self.spend_bytes(self.bytes(id).len())?;
            return Ok(self.text(id).into_owned());
        }
        let mut printer = Printer { vm: self, text: String::new(), open: Vec::new() };
        printer.value(value)?;
        Ok(printer.text)
    }
}

impl Printer<'_> {
    fn write(&mut self, text: &str) -> Result<()> {
        self.vm.reserve(text.len())?;
        self.vm.spend(1)?;
        self.text.push_str(text);
        Ok(())
    }

    fn value(&mut self, value: Value) -> Result<()> {
        let vm = &*self.vm;
        let text = match value {
            Value::Null => "NULL".to_owned(),
            Value::Int(int) => int.to_string(),
            Value::Float(float) => float_text(float),
            Value::Symbol(symbol) => format!("@{}", vm.symbol_name(symbol)),
            Value::String(id) => format!("\"{}\"", vm.text(id)),
            Value::Object(_) => format!("<{}>", vm.class_name(vm.type_of(value))),
            Value::Type(class) => vm.class_full_name(class).to_owned(),
            Value::Function(id) => format!("<func {}>", vm.program.function(id).name),
            _ if self.open.len() == DEPTH || self.open.contains(&value) => "...".to_owned(),
            Value::Vector(_) => return self.collection(value, "[", "]"),
            Value::List(_) => return self.collection(value, "@(", ")"),
            Value::Hash(_) => return self.collection(value, "{", "}"),
        };
        self.write(&text)
    }

    fn collection(&mut self, collection: Value, opener: &str, closer: &str) -> Result<()> {
        let entries: Vec<_> = match collection {
            Value::Hash(id) => {
                self.vm.entries(id)?.into_iter().map(|(key, value)| (Some(key), value)).collect()
            }
            _ => self.vm.elements(collection)?.into_iter().map(|value| (None, value)).collect(),
        };
        self.open.push(collection);
        self.write(opener)?;
        for (index, (key, value)) in entries.into_iter().enumerate() {
            self.write(if index > 0 { ", " } else { "" })?;
            if let Some(key) = key {
                self.value(key)?;
                self.write(": ")?;
            }
            self.value(value)?;
        }
        self.open.pop();
        self.write(closer)
    }
}
