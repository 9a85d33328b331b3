//! What has been loaded: packages, modules, classes and functions (sections 3.7 and 3.8).
//!
//! A module passes three stages, each only when it is needed. It is *declared* when it is parsed,
//! which looks at no other module, so modules may refer to each other freely. Its classes are
//! *linked* to their super-classes when they are named. It is *initialized* when running code
//! first uses one of its definitions.

mod access;
mod code;
mod declare;
mod link;
mod load;
mod resolve;

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::code::{Code, Compiled, Extent, Handler, Local, Op, Register, SELF};
use crate::syntax::ast::{self, Access};
use crate::value::handles;
use crate::{ClassId, Error, FunctionId, NativeFn, Symbol, Value};

handles! {
    pub ModuleId;
}

/// A namespace.
pub type Names = FxHashMap<Symbol, Definition>;

/// Shared between the clones of an interpreter until one of them loads or compiles more.
#[derive(Clone, Default)]
pub struct Program {
    pub packages: FxHashMap<Symbol, Package>,
    /// The packages that every module imports.
    pub prelude: Vec<Symbol>,
    pub modules: Vec<Module>,
    pub files: FxHashMap<Arc<str>, ModuleId>,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    pub code: Code,
}

#[derive(Clone, Default)]
pub struct Package {
    /// All names but the private ones.
    pub names: Names,
    /// The modules that the loader was asked for, with the error if there was one.
    pub requested: FxHashMap<Symbol, Option<Error>>,
    /// The first of those errors.
    pub broken: Option<Error>,
    /// Whether all its modules were requested.
    pub is_complete: bool,
}

#[derive(Clone)]
pub struct Module {
    pub file: Arc<str>,
    pub names: Names,
    /// Explicit imports, by their last component.
    pub imports: FxHashMap<Symbol, ast::Name>,
    /// Packages imported with `*`.
    pub wildcards: Vec<Symbol>,
    pub stage: Stage,
    /// Whether its code may use any member of an instance, as the embedder may.
    pub is_trusted: bool,
}

#[derive(Clone)]
pub enum Stage {
    /// The function holds the module's statements.
    Declared(FunctionId),
    /// Its statements have run, or are running.
    Initialized,
    Failed(Error),
}

/// Where a definition or a piece of code stands. Access rules compare two of these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scope {
    pub package: Symbol,
    pub module: ModuleId,
    pub class: Option<ClassId>,
}

/// What a name is bound to.
#[derive(Clone, Copy)]
pub struct Definition {
    pub item: Item,
    pub access: Access,
    pub is_final: bool,
    pub scope: Scope,
}

#[derive(Clone, Copy)]
pub enum Item {
    /// A slot among the variables of modules and classes.
    Variable(u32),
    /// A slot in each instance.
    Field(u32),
    /// A common function or a class-oriented method.
    Function(FunctionId),
    /// An instance-oriented method.
    Method(FunctionId),
    Class(ClassId),
}

#[derive(Clone)]
pub struct Class {
    pub name: Symbol,
    pub full_name: Arc<str>,
    pub scope: Scope,
    pub is_final: bool,
    pub link: Link,
    /// What makes the values of a predefined type.
    pub constructor: Option<FunctionId>,
    pub static_initializer: Option<FunctionId>,
    pub heritage: Arc<Heritage>,
}

#[derive(Clone)]
pub enum Link {
    Pending(Arc<ast::Class>),
    InProgress,
    Done,
}

/// What a class has together with its super-classes, whose parts come first in each list.
#[derive(Clone, Default)]
pub struct Heritage {
    /// From `Object` down to the class itself.
    pub lineage: Vec<ClassId>,
    pub members: Names,
    pub fields: Vec<Symbol>,
    pub field_initializers: Vec<FunctionId>,
    pub rules: Vec<(Symbol, FunctionId)>,
}

#[derive(Clone)]
pub struct Function {
    /// Qualified by its class, if it has one.
    pub name: Arc<str>,
    pub scope: Scope,
    /// Whether it needs a `self`.
    pub is_method: bool,
    pub arity: RangeInclusive<usize>,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    Native(NativeFn),
    Source(Arc<ast::Function>),
    Compiled(Compiled),
}

impl ModuleId {
    /// The module of everything that is defined in Rust.
    pub const NATIVE: Self = Self(0);
}

impl Module {
    pub fn new(file: Arc<str>) -> Self {
        let (names, imports, wildcards) = Default::default();
        Self { file, names, imports, wildcards, stage: Stage::Initialized, is_trusted: false }
    }
}

impl Definition {
    /// Its value, if it is the same in every instance and at all times.
    pub fn constant(self) -> Option<Value> {
        match self.item {
            Item::Function(id) | Item::Method(id) => Some(Value::Function(id)),
            Item::Class(id) => Some(Value::Type(id)),
            Item::Variable(_) | Item::Field(_) => None,
        }
    }
}

impl Program {
    #[inline]
    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[usize::from(id)]
    }

    #[inline]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[usize::from(id)]
    }

    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[usize::from(id)]
    }

    /// A member, whatever its access.
    #[inline]
    pub fn member(&self, class: ClassId, name: Symbol) -> Option<&Definition> {
        self.class(class).heritage.members.get(&name)
    }
}
