//! Entering a module's definitions, and running its statements (section 3.7.1).

use std::sync::Arc;

use super::{
    Body, Class, Definition, Function, Item, Link, Module, ModuleId, Program, Scope, Stage,
};
use crate::syntax::ast::{self, Access, Declaration, Declared, Unit};
use crate::{ClassId, Error, FunctionId, Native, Result, Source, Symbol, Value, Vm, syntax};

/// Roughly what the tree keeps for a token, and what a definition takes beside it.
const TOKEN_SIZE: usize = 48;
const DEFINITION_SIZE: usize = 256;

/// Stands in for a `native func`.
const UNIMPLEMENTED: Native = Native::new("", 0..=usize::MAX, |_, _| {
    Err(Error::exception("this native function has no implementation"))
});

impl Vm {
    pub(crate) fn program_mut(&mut self) -> &mut Program {
        Arc::make_mut(&mut self.program)
    }

    /// Parses a module and makes its names known, unless that was done before.
    pub(crate) fn declare_module(&mut self, source: &Source) -> Result<ModuleId> {
        if let Some(&id) = self.program.files.get(source.file.as_str()) {
            return Ok(id);
        }
        let file = Arc::from(source.file.as_str());
        let unit = syntax::parse(&file, &source.text, Arc::make_mut(&mut self.symbols))?;
        self.reserve_permanent(unit.size * TOKEN_SIZE + source.text.len())?;

        let id = ModuleId::from(self.program.modules.len());
        let scope = Scope { package: self.package(&unit.package)?, module: id, class: None };
        let mut module = self.namespace(file.clone(), &unit, scope)?;
        let statements = ast::Function::initializer(unit.statements, 1);
        module.stage =
            Stage::Declared(self.add_function("the module", scope, false, statements)?);

        let program = self.program_mut();
        let shared = module.names.iter().filter(|(_, own)| own.access != Access::Private);
        program.packages.entry(scope.package).or_default().names.extend(shared);
        program.modules.push(module);
        program.files.insert(file, id);
        Ok(id)
    }

    /// The module with the names that `unit` imports and defines.
    fn namespace(&mut self, file: Arc<str>, unit: &Unit, scope: Scope) -> Result<Module> {
        let mut module = Module::new(file);
        for import in &unit.imports {
            self.import(&mut module, import, scope)
                .map_err(|error| error.at(&module.file, import.line))?;
        }
        for declaration in &unit.declarations {
            let Declaration { name, line, .. } = *declaration;
            if module.names.contains_key(&name) || module.imports.contains_key(&name) {
                return Err(self.misnamed(name, "is already defined").at(&module.file, line));
            }
            module.names.insert(name, self.define(declaration, scope, false)?);
        }
        Ok(module)
    }

    fn import(&mut self, module: &mut Module, import: &ast::Import, scope: Scope) -> Result<()> {
        match import.name.parts.split_last() {
            Some((&name, package)) if !import.is_wildcard => {
                if self.package(package)? == scope.package {
                    return Err(self.misnamed(name, "cannot be imported into its own package"));
                } else if module.imports.insert(name, import.name.clone()).is_some() {
                    return Err(self.misnamed(name, "is already imported"));
                }
            }
            _ => module.wildcards.push(self.package(&import.name.parts)?),
        }
        Ok(())
    }

    /// Makes what a declaration describes. Instance variables are left to the class.
    pub(super) fn define(
        &mut self,
        declaration: &Declaration,
        scope: Scope,
        is_method: bool,
    ) -> Result<Definition> {
        let Declaration { name, modifiers, .. } = *declaration;
        let text = self.symbols.name(name).clone();
        let callable = if is_method { Item::Method } else { Item::Function };
        let item = match &declaration.kind {
            Declared::Variable => self.add_variable(Value::Null)?,
            Declared::Function(function) | Declared::Rule(function) => {
                callable(self.add_function(&text, scope, is_method, function.clone())?)
            }
            Declared::NativeFunction => {
                callable(self.add_native(&text, &UNIMPLEMENTED, scope, is_method)?)
            }
            Declared::Class(class) => {
                let link = Link::Pending(class.clone());
                Item::Class(self.add_class(name, scope, modifiers.is_final, link)?)
            }
        };
        Ok(Definition { item, access: modifiers.access, is_final: modifiers.is_final, scope })
    }

    pub(crate) fn add_variable(&mut self, value: Value) -> Result<Item> {
        self.reserve_permanent(DEFINITION_SIZE)?;
        self.variables.push(value);
        Ok(Item::Variable(self.variables.len() as u32 - 1))
    }

    pub(crate) fn add_function(
        &mut self,
        name: &str,
        scope: Scope,
        is_method: bool,
        source: Arc<ast::Function>,
    ) -> Result<FunctionId> {
        let count = source.parameters.len();
        let arity = if source.is_variadic { count - 1..=usize::MAX } else { count..=count };
        let body = Body::Source(source);
        self.push_function(Function { name: name.into(), scope, is_method, arity, body })
    }

    pub(crate) fn add_native(
        &mut self,
        name: &str,
        native: &Native,
        scope: Scope,
        is_method: bool,
    ) -> Result<FunctionId> {
        let (arity, body) = (native.arity.clone(), Body::Native(native.run));
        self.push_function(Function { name: name.into(), scope, is_method, arity, body })
    }

    fn push_function(&mut self, mut function: Function) -> Result<FunctionId> {
        if let Some(class) = function.scope.class {
            function.name = format!("{}::{}", self.class_name(class), function.name).into();
        }
        self.reserve_permanent(DEFINITION_SIZE + function.name.len())?;
        self.program_mut().functions.push(function);
        Ok(FunctionId::from(self.program.functions.len() - 1))
    }

    /// Forgets the function that was added last. Nothing may refer to it.
    pub(crate) fn pop_function(&mut self) {
        if let Some(function) = self.program_mut().functions.pop() {
            self.release_permanent(DEFINITION_SIZE + function.name.len());
        }
    }

    pub(crate) fn add_class(
        &mut self,
        name: Symbol,
        scope: Scope,
        is_final: bool,
        link: Link,
    ) -> Result<ClassId> {
        let id = ClassId::from(self.program.classes.len());
        let full_name: Arc<str> = self.qualify(scope, self.symbol_name(name)).into();
        self.reserve_permanent(DEFINITION_SIZE + full_name.len())?;
        self.program_mut().classes.push(Class {
            name,
            full_name,
            scope: Scope { class: Some(id), ..scope },
            is_final,
            link,
            constructor: None,
            static_initializer: None,
            heritage: Arc::default(),
        });
        Ok(id)
    }

    /// The fully qualified name of a definition in `scope`.
    fn qualify(&self, scope: Scope, name: &str) -> String {
        let qualifier = match scope.class {
            Some(class) => self.class_full_name(class),
            None => self.symbol_name(scope.package).trim_end_matches(':'),
        };
        format!("{qualifier}::{name}")
    }

    /// Runs a module's statements once. If they fail, every later use of the module fails too.
    pub(crate) fn initialize_module(&mut self, id: ModuleId) -> Result<()> {
        let statements = match &self.program.module(id).stage {
            Stage::Declared(statements) => *statements,
            Stage::Initialized => return Ok(()),
            Stage::Failed(error) => return Err(error.clone()),
        };
        self.program_mut().modules[usize::from(id)].stage = Stage::Initialized;
        self.invoke_function(statements, Value::Null, &[]).map(drop).inspect_err(|error| {
            let stage = Stage::Failed(error.clone().with_thrown(None));
            self.program_mut().modules[usize::from(id)].stage = stage;
        })
    }
}
