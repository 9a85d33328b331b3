//! Adding natives to packages. A package is written `::ofml::oi`, and the root package `::`.

use crate::program::{Definition, Heritage, Item, Link, ModuleId, Scope};
use crate::syntax::ast::{Access, Name};
use crate::syntax::is_identifier;
use crate::{ClassId, Error, ErrorKind, Native, NativeClass, OuterNames, Result, Value, Vm};

impl Vm {
    /// Defines public functions in a package.
    pub fn define_functions(&mut self, package: &str, functions: &[Native]) -> Result<()> {
        let scope = self.native_scope(package)?;
        functions.iter().try_for_each(|native| {
            let id = self.add_native(native.name, native, scope, false)?;
            self.publish(scope, native.name, Item::Function(id))
        })
    }

    /// Defines a public, final variable in a package.
    pub(crate) fn define_constant(
        &mut self,
        package: &str,
        name: &str,
        value: Value,
    ) -> Result<()> {
        let (scope, variable) = (self.native_scope(package)?, self.add_variable(value)?);
        self.publish(scope, name, variable)
    }

    /// Defines a public class in a package.
    pub fn define_class(&mut self, package: &str, class: &NativeClass) -> Result<ClassId> {
        let (outer, name) = (self.native_scope(package)?, self.symbol(class.name)?);
        let id = self.add_class(name, outer, false, Link::Done)?;
        let parent = class.parent.or((id != ClassId::OBJECT).then_some(ClassId::OBJECT));
        let mut heritage = self.inherit(id, parent)?;
        self.add_native_members(&mut heritage, Scope { class: Some(id), ..outer }, class)?;
        self.program_mut().classes[usize::from(id)].heritage = heritage.into();
        self.publish(outer, class.name, Item::Class(id)).map(|()| id)
    }

    /// Lets every module use a package's public names without importing them. A module's own
    /// names and imports come first.
    pub fn import_everywhere(&mut self, package: &str) -> Result<()> {
        let package = self.native_scope(package)?.package;
        self.program_mut().prelude.push(package);
        Ok(())
    }

    /// Lets scripts read simple names that have no definition, where `find` knows them.
    pub fn set_outer_names(&mut self, find: OuterNames) {
        self.outer_names = find;
    }

    fn add_native_members(
        &mut self,
        heritage: &mut Heritage,
        scope: Scope,
        class: &NativeClass,
    ) -> Result<()> {
        let member = |item, access, is_final| Definition { item, access, is_final, scope };
        let mut members = Vec::new();
        for &name in class.fields {
            let field = heritage.add_field(self.symbol(name)?);
            members.push((name, member(field, Access::Protected, false)));
        }
        for &(name, value) in class.constants {
            members.push((name, member(self.add_variable(value)?, Access::Public, true)));
        }
        for native in class.methods.iter().copied().flatten() {
            let method = Item::Method(self.add_native(native.name, native, scope, true)?);
            members.push((native.name, member(method, Access::Public, native.is_final)));
        }
        members.into_iter().try_for_each(|(name, definition)| {
            let name = self.symbol(name)?;
            self.add_member(heritage, name, definition)
        })
    }

    fn publish(&mut self, scope: Scope, name: &str, item: Item) -> Result<()> {
        let name = self.symbol(name)?;
        let definition = Definition { item, access: Access::Public, is_final: true, scope };
        self.program_mut()
            .packages
            .entry(scope.package)
            .or_default()
            .names
            .insert(name, definition);
        Ok(())
    }

    pub(crate) fn native_scope(&mut self, package: &str) -> Result<Scope> {
        let path = self.absolute_name(package)?.parts;
        Ok(Scope { package: self.package(&path)?, module: ModuleId::NATIVE, class: None })
    }

    /// Reads a fully qualified name, whose leading `::` may be left out.
    pub(super) fn absolute_name(&mut self, text: &str) -> Result<Name> {
        let parts = text.strip_prefix("::").unwrap_or(text).split_terminator("::");
        if !parts.clone().all(is_identifier) {
            let message = format!("{} is not a name", ofml_scene::excerpt(text));
            return Err(Error::new(ErrorKind::Undefined, message));
        }
        let parts = parts.map(|part| self.symbol(part)).collect::<Result<_>>()?;
        Ok(Name { is_absolute: true, parts })
    }
}
