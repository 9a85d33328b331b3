//! Names that are bound at run time: the `.` and `$` operators (sections 3.7.5 and 3.8.4).

use ofml_scene::excerpt;

use super::Vm;
use crate::program::{Definition, Item, Local, Register, SELF};
use crate::syntax::ast::Name;
use crate::{Error, FunctionId, Result, Symbol, Value};

/// What `$` binds a symbol to.
enum Resolved {
    Local(Local),
    Definition(Definition),
}

impl Vm {
    /// A field of an instance whose class has it.
    #[inline]
    pub(super) fn field(&self, object: Value, slot: u32) -> Value {
        let Value::Object(id) = object else { return Value::Null };
        self.heap.instances[id].fields.get(slot as usize).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn set_field(&mut self, object: Value, slot: u32, value: Value) {
        if let Value::Object(id) = object
            && let Some(field) = self.heap.instances[id].fields.get_mut(slot as usize)
        {
            *field = value;
        }
    }

    /// An instance-oriented method, whatever its access.
    pub(crate) fn method(&self, object: Value, name: &str) -> Option<FunctionId> {
        match self.program.member(self.type_of(object), self.symbols.find(name)?)?.item {
            Item::Method(id) => Some(id),
            _ => None,
        }
    }

    /// The member that `object.name` means, if `is_checked` in the running function.
    #[inline(always)]
    pub(crate) fn find_member(
        &self,
        object: Value,
        name: Symbol,
        is_checked: bool,
    ) -> Result<Option<Item>> {
        let Some(member) = self.program.member(self.type_of(object), name) else { return Ok(None) };
        let member = if is_checked { self.accessible(object, name, member)? } else { member };
        Ok(Some(member.item))
    }

    /// Applies the access rules to a member of `object`.
    #[inline(always)]
    fn accessible<'a>(
        &'a self,
        object: Value,
        name: Symbol,
        member: &'a Definition,
    ) -> Result<&'a Definition> {
        // All members of the predefined types are public.
        let Value::Object(id) = object else { return Ok(member) };
        let class = self.heap.instances[id].class;
        let allowed = self.program.accessible(self.running().scope, class, name, member);
        allowed.ok_or_else(|| self.inaccessible(name))
    }

    #[cold]
    fn inaccessible(&self, name: Symbol) -> Error {
        Error::exception(format!("{} is not accessible here", excerpt(self.symbol_name(name))))
    }

    pub(super) fn get_member(&self, object: Value, name: Symbol) -> Result<Value> {
        self.read_member(object, name, self.find_member(object, name, true)?)
    }

    /// The value of a member. Where the class has none, it may be an attribute of the instance.
    pub(crate) fn read_member(
        &self,
        object: Value,
        name: Symbol,
        item: Option<Item>,
    ) -> Result<Value> {
        let value =
            item.map(|item| self.read(object, item)).or_else(|| self.attribute(object, name));
        value.ok_or_else(|| self.no_member(object, self.symbol_name(name)))
    }

    pub(super) fn set_member(&mut self, object: Value, name: Symbol, value: Value) -> Result<()> {
        match self.program.member(self.type_of(object), name) {
            Some(member) => {
                self.assign(object, name, *self.accessible(object, name, member)?, value)
            }
            None if self.attribute(object, name).is_some() => Err(self.assigned_final(name)),
            None => Err(self.no_member(object, self.symbol_name(name))),
        }
    }

    pub(crate) fn read(&self, object: Value, item: Item) -> Value {
        match item {
            Item::Variable(slot) => self.variables[slot as usize],
            Item::Field(slot) => self.field(object, slot),
            Item::Function(id) | Item::Method(id) => Value::Function(id),
            Item::Class(id) => Value::Type(id),
        }
    }

    pub(crate) fn assign(
        &mut self,
        object: Value,
        name: Symbol,
        target: Definition,
        value: Value,
    ) -> Result<()> {
        match target.item {
            Item::Variable(slot) if !target.is_final => self.variables[slot as usize] = value,
            Item::Field(slot) if !target.is_final => self.set_field(object, slot, value),
            _ => return Err(self.assigned_final(name)),
        }
        Ok(())
    }

    #[cold]
    pub(crate) fn no_member(&self, object: Value, name: &str) -> Error {
        let lacks =
            |owner: &str| Error::exception(format!("{owner} has no member {}", excerpt(name)));
        if !matches!(object, Value::Object(_)) {
            return lacks(object.kind());
        }
        let class = self.type_of(object);
        let sought = format!("{}::{name}", self.class_full_name(class));
        lacks(&excerpt(self.class_name(class))).with_sought(vec![sought])
    }

    /// The operand of `$`.
    pub(super) fn symbol_in(&self, register: Register) -> Result<Symbol> {
        match self.get(register) {
            Value::Symbol(name) => Ok(name),
            other => Err(Error::expected("a Symbol after `$`", other)),
        }
    }

    pub(super) fn get_undefined(&mut self, name: Symbol, failure: u32) -> Result<Value> {
        let found = (self.outer_names)(self, name)?;
        found.ok_or_else(|| self.program.code.failures[failure as usize].clone())
    }

    pub(super) fn get_resolved(&mut self, name: Register, locals: Option<u32>) -> Result<Value> {
        Ok(match self.resolve_symbol(name, locals)?.1 {
            Resolved::Local(local) => self.get(local.register),
            Resolved::Definition(definition) => self.read(self.get(SELF), definition.item),
        })
    }

    pub(super) fn set_resolved(
        &mut self,
        name: Register,
        src: Register,
        locals: Option<u32>,
    ) -> Result<()> {
        match self.resolve_symbol(name, locals)? {
            (name, Resolved::Local(local)) if local.is_final => Err(self.assigned_final(name)),
            (name, Resolved::Definition(target)) => {
                self.assign(self.get(SELF), name, target, self.get(src))
            }
            (_, Resolved::Local(local)) => {
                self.set(local.register, self.get(src));
                Ok(())
            }
        }
    }

    fn resolve_symbol(
        &mut self,
        name: Register,
        locals: Option<u32>,
    ) -> Result<(Symbol, Resolved)> {
        let name = self.symbol_in(name)?;
        self.spend(self.frame.top - self.frame.base + self.symbol_name(name).len())?;
        if let Some(local) = self.program.code.local(locals, name) {
            return Ok((name, Resolved::Local(local)));
        }
        let (scope, has_self) = (self.running().scope, self.running().is_method);
        let definition = self.resolve_for_use(scope, has_self, &Name::from(name))?;
        self.initialize_module(definition.scope.module)?;
        Ok((name, Resolved::Definition(definition)))
    }
}
