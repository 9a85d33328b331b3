//! What a module defines, read without an interpreter.

use crate::symbol::Symbols;
use crate::syntax::ast::{Access, Declaration, Declared};
use crate::{Result, Source, syntax};

/// A class that other modules can name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassOutline {
    /// Its simple name.
    pub name: String,
    /// Its name within the package that its module declares.
    pub full_name: String,
    /// The number of parameters of its own `initialize`, if it has one.
    pub parameters: Option<usize>,
}

impl Source {
    /// The module's classes, other than the private ones.
    pub fn classes(&self) -> Result<Vec<ClassOutline>> {
        let mut symbols = Symbols::default();
        let unit = syntax::parse(&self.file.as_str().into(), &self.text, &mut symbols)?;
        let package: String =
            unit.package.iter().flat_map(|&part| ["::", symbols.name(part)]).collect();
        let parameters = |member: &Declaration| match &member.kind {
            Declared::Function(function) if &**symbols.name(member.name) == "initialize" => {
                Some(function.parameters.len())
            }
            _ => None,
        };
        let outline = |declaration: &Declaration| match &declaration.kind {
            Declared::Class(class) if declaration.modifiers.access != Access::Private => {
                let name = symbols.name(declaration.name).to_string();
                let parameters = class.members.iter().find_map(parameters);
                Some(ClassOutline { full_name: format!("{package}::{name}"), name, parameters })
            }
            _ => None,
        };
        Ok(unit.declarations.iter().filter_map(outline).collect())
    }
}
