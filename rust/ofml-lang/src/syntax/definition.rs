//! The grammar of modules, functions and classes (sections 3.5.1, 3.7 and 3.8).

use std::sync::Arc;

use super::ast::{
    Access, Class, Declaration, Declared, Function, Import, Modifiers, Name, Statement, Stmt, Unit,
    Variable,
};
use super::method;
use super::parser::Parser;
use crate::{Result, Symbol};

impl Parser<'_> {
    pub fn unit(&mut self) -> Result<Unit> {
        let mut package = Vec::new();
        if self.eat("package") {
            package = self.absolute_name()?.parts;
            self.end_of_statement()?;
        }
        let (mut imports, mut declarations, mut statements) = (Vec::new(), Vec::new(), Vec::new());
        while !self.at_end() {
            if self.at("import") {
                let import = self.import()?;
                if !import.is_wildcard {
                    let kind = Stmt::Import(import.name.clone());
                    statements.push(Statement { kind, line: import.line });
                }
                imports.push(import);
            } else if self.at_definition() && self.second() != "(" {
                self.global(&mut declarations, &mut statements)?;
            } else {
                statements.push(self.statement()?);
            }
        }
        Ok(Unit { package, imports, declarations, statements, size: self.lexemes.len() })
    }

    pub fn at_definition(&self) -> bool {
        let text = self.peek().text;
        matches!(text, "var" | "func" | "class" | "native" | "final" | "static")
            || access(text).is_some()
    }

    fn absolute_name(&mut self) -> Result<Name> {
        if self.at("::") {
            self.name()
        } else {
            Err(self.unexpected("a name that starts with `::`"))
        }
    }

    fn import(&mut self) -> Result<Import> {
        let line = self.advance().line;
        let is_root = self.at("::") && self.second() == "*";
        let name = if is_root {
            Name { is_absolute: true, parts: Vec::new() }
        } else {
            self.absolute_name()?
        };
        let is_wildcard = self.eat("::") && self.eat("*");
        self.end_of_statement()?;
        Ok(Import { name, is_wildcard, line })
    }

    pub fn modifiers(&mut self) -> Result<Modifiers> {
        let mut modifiers = Modifiers::default();
        loop {
            match (self.peek().text, access(self.peek().text)) {
                ("final", _) => modifiers.is_final = true,
                ("static", _) => modifiers.is_static = true,
                (_, None) => return Ok(modifiers),
                (_, Some(access)) if modifiers.access == Access::Package => {
                    modifiers.access = access;
                }
                _ => return Err(self.error(self.peek().line, "the access is already given")),
            }
            self.advance();
        }
    }

    /// A definition on the level of the module.
    fn global(&mut self, out: &mut Vec<Declaration>, code: &mut Vec<Statement>) -> Result<()> {
        let line = self.peek().line;
        let is_native = self.eat("native");
        let modifiers = self.modifiers()?;
        if modifiers.is_static || modifiers.access == Access::Protected {
            return Err(self.error(line, "`static` and `protected` are only allowed in a class"));
        }
        let (name, kind) = if is_native || self.at("func") {
            if modifiers.is_final {
                return Err(self.error(line, "`final` cannot be applied to a function"));
            }
            self.expect("func")?;
            (self.identifier()?, self.function_or_native(is_native)?)
        } else if self.eat("class") {
            let name = self.identifier()?;
            code.push(Statement { kind: Stmt::Class(name), line });
            (name, Declared::Class(self.class(line)?.into()))
        } else {
            return self.declare_variables(modifiers, out, code);
        };
        out.push(Declaration { name, modifiers, kind, line });
        Ok(())
    }

    fn declare_variables(
        &mut self,
        modifiers: Modifiers,
        out: &mut Vec<Declaration>,
        code: &mut Vec<Statement>,
    ) -> Result<()> {
        for Variable { name, value, line } in self.variables()? {
            out.push(Declaration { name, modifiers, kind: Declared::Variable, line });
            code.extend(value.map(|value| Statement { kind: Stmt::Initialize(name, value), line }));
        }
        Ok(())
    }

    fn function_or_native(&mut self, is_native: bool) -> Result<Declared> {
        if !is_native {
            return Ok(Declared::Function(self.function()?.into()));
        }
        ["(", ")", ";"].into_iter().try_for_each(|text| self.expect(text))?;
        Ok(Declared::NativeFunction)
    }

    /// A function from its parameters on.
    pub fn function(&mut self) -> Result<Function> {
        let mut function = Function { line: self.peek().line, ..Function::default() };
        self.expect("(")?;
        if self.eat("...") {
            // No script can write this name.
            function.parameters.push(self.symbols.intern("..."));
            function.is_variadic = true;
        }
        let mut has_more = !function.is_variadic && !self.at(")");
        while has_more {
            function.parameters.push(self.identifier()?);
            has_more = self.eat(",");
            if has_more && self.eat("...") {
                function.is_variadic = true;
                has_more = false;
            }
        }
        self.expect(")")?;
        let was_in_function = std::mem::replace(&mut self.in_function, true);
        function.body = self.block()?;
        self.in_function = was_in_function;
        Ok(function)
    }

    /// A class from its super-class on.
    fn class(&mut self, line: u32) -> Result<Class> {
        let parent = self.eat(":").then(|| self.name()).transpose()?;
        self.expect("{")?;
        let (mut members, mut per_instance, mut per_class) = (Vec::new(), Vec::new(), Vec::new());
        while !self.eat("}") {
            let line = self.peek().line;
            if self.second() == "{" && self.eat("static") {
                per_class.push(self.statement()?);
            } else if !self.eat(";") {
                let is_native = self.eat("native");
                let modifiers = self.modifiers()?;
                let (name, kind) = if is_native || self.at("func") {
                    self.method(modifiers, is_native)?
                } else if self.at("rule") {
                    self.rule()?
                } else if self.at("var") {
                    let code = if modifiers.is_static { &mut per_class } else { &mut per_instance };
                    self.declare_variables(modifiers, &mut members, code)?;
                    continue;
                } else {
                    return Err(self.unexpected("`var`, `func`, `rule` or `}`"));
                };
                members.push(Declaration { name, modifiers, kind, line });
            }
        }
        let instance_initializer = Function::initializer(per_instance, line);
        let static_initializer = Function::initializer(per_class, line);
        Ok(Class { parent, members, instance_initializer, static_initializer, line })
    }

    fn method(&mut self, modifiers: Modifiers, is_native: bool) -> Result<(Symbol, Declared)> {
        let line = self.peek().line;
        self.expect("func")?;
        if !self.eat("operator") {
            return Ok((self.identifier()?, self.function_or_native(is_native)?));
        }
        let operator = self.method_operator()?;
        let kind = self.function_or_native(is_native)?;
        let name = match &kind {
            _ if modifiers.is_static => {
                return Err(self.error(line, "an operator method cannot be static"));
            }
            Declared::Function(function) if function.is_variadic && operator != "()" => None,
            Declared::Function(function) => method::named(operator, function.parameters.len()),
            // A native declares no parameters, so it stands for the usual form.
            _ => [1, 0, 2].into_iter().find_map(|count| method::named(operator, count)),
        };
        let wrong = || format!("`operator{operator}` has the wrong number of parameters");
        let name = name.ok_or_else(|| self.error(line, wrong()))?;
        Ok((self.symbols.intern(&name), kind))
    }

    /// The standard prints no grammar for rules; this is the form that classes use.
    fn rule(&mut self) -> Result<(Symbol, Declared)> {
        self.expect("rule")?;
        let (reason, function) = (self.identifier()?, self.function()?);
        if function.parameters.len() != 1 || function.is_variadic {
            return Err(self.error(function.line, "a rule has exactly one parameter"));
        }
        Ok((reason, Declared::Rule(Arc::new(function))))
    }
}

fn access(keyword: &str) -> Option<Access> {
    match keyword {
        "public" => Some(Access::Public),
        "protected" => Some(Access::Protected),
        "private" => Some(Access::Private),
        _ => None,
    }
}
