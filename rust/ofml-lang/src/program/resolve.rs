//! Binding names (sections 3.7.2 to 3.7.6).

use ofml_scene::excerpt;

use super::load::Search;
use super::{Definition, Item, Scope};
use crate::syntax::ast::{Access, Name};
use crate::{ClassId, Error, ErrorKind, Result, Symbol, Vm};

/// The most meanings of an undefined name that its error lists.
const MOST_SOUGHT: usize = 16;

impl Vm {
    /// Binds a name in a function. An instance's members need a `self` that has them.
    pub(crate) fn resolve_for_use(
        &mut self,
        scope: Scope,
        has_self: bool,
        name: &Name,
    ) -> Result<Definition> {
        let definition = self.resolve(scope, name)?;
        let classes = scope.class.zip(definition.scope.class);
        let is_at_hand =
            has_self && classes.is_some_and(|(own, owner)| self.program.derives(own, owner));
        match definition.item {
            Item::Field(_) | Item::Method(_) if !is_at_hand => {
                Err(Error::translation(format!("{} needs an instance", self.quote(name))))
            }
            _ => Ok(definition),
        }
    }

    /// Binds a name that is not a local variable, for code in `scope`.
    pub(super) fn resolve(&mut self, scope: Scope, name: &Name) -> Result<Definition> {
        let definition = self.resolve_unchecked(scope, name)?;
        match name.parts.last() {
            Some(&last) if !self.program.may_access(scope, last, &definition) => {
                Err(Error::translation(format!("{} is not accessible here", self.quote(name))))
            }
            _ => Ok(definition),
        }
    }

    /// Binds a name whatever its access, as the embedder may.
    pub(crate) fn resolve_unchecked(&mut self, scope: Scope, name: &Name) -> Result<Definition> {
        let found = match name.simple() {
            Some(simple) => match self.visible_member(scope, simple) {
                None => self.find_in_module(scope, simple)?,
                member => member,
            },
            None => self.find_qualified(scope, name)?,
        };
        let definition = found.ok_or_else(|| self.undefined(scope, name))?;
        self.linked_class(Some(definition))?;
        Ok(definition)
    }

    fn visible_member(&self, scope: Scope, name: Symbol) -> Option<Definition> {
        let member = *self.program.member(scope.class?, name)?;
        (member.access != Access::Private || member.scope == scope).then_some(member)
    }

    /// Searches the module, its package and then its imports (footnote 18).
    fn find_in_module(&mut self, scope: Scope, name: Symbol) -> Result<Option<Definition>> {
        let module = self.program.module(scope.module);
        if let Some(&own) = module.names.get(&name) {
            return Ok(Some(own));
        } else if let Some(import) = module.imports.get(&name).cloned() {
            return self.deeper(|vm| vm.resolve(scope, &import)).map(Some);
        }
        let imports = [module.wildcards.clone(), self.program.prelude.clone()];
        for search in [Search::ByName, Search::Everywhere] {
            if let Some(own) = self.find_in_package(scope.package, name, search)? {
                return Ok(Some(own));
            }
            for packages in &imports {
                if let Some(imported) = self.find_public(packages, name, search)? {
                    return Ok(Some(imported));
                }
            }
        }
        Ok(None)
    }

    fn find_public(
        &mut self,
        packages: &[Symbol],
        name: Symbol,
        search: Search,
    ) -> Result<Option<Definition>> {
        let mut found: Option<Definition> = None;
        for &package in packages {
            let candidate = self.find_in_package(package, name, search)?;
            if let Some(public) = candidate.filter(|candidate| candidate.access == Access::Public)
                && found.replace(public).is_some_and(|other| other.scope.package != package)
            {
                return Err(self.misnamed(name, "is imported from more than one package"));
            }
        }
        Ok(found)
    }

    fn find_qualified(&mut self, scope: Scope, name: &Name) -> Result<Option<Definition>> {
        let Some((&last, qualifier)) = name.parts.split_last() else { return Ok(None) };
        // Classes call an imported super-class by its simple name, which 3.7.2 does not foresee.
        if let (false, &[class]) = (name.is_absolute, qualifier) {
            let class = self.find_in_module(scope, class)?;
            if let Some(class) = self.linked_class(class)? {
                return Ok(self.program.member(class, last).copied());
            }
        }
        let start = if name.is_absolute { self.package(&[])? } else { scope.package };
        if let Some(found) = self.find_below(scope, start, qualifier, last)? {
            return Ok(Some(found));
        }
        let Some((&class, path)) = qualifier.split_last() else { return Ok(None) };
        let class = self.find_below(scope, start, path, class)?;
        Ok(self.linked_class(class)?.and_then(|class| self.program.member(class, last).copied()))
    }

    /// Searches the package that `path` leads to from `start`.
    fn find_below(
        &mut self,
        scope: Scope,
        start: Symbol,
        path: &[Symbol],
        name: Symbol,
    ) -> Result<Option<Definition>> {
        let package = self.subpackage(start, path)?;
        match self.program.module(scope.module).names.get(&name) {
            Some(&own) if package == scope.package => Ok(Some(own)),
            _ => self.find_in_package(package, name, Search::Everywhere),
        }
    }

    fn linked_class(&mut self, definition: Option<Definition>) -> Result<Option<ClassId>> {
        let Some(Definition { item: Item::Class(id), .. }) = definition else { return Ok(None) };
        self.link(id).map(|()| Some(id))
    }

    /// A package is known by its fully qualified name.
    pub(crate) fn package(&mut self, path: &[Symbol]) -> Result<Symbol> {
        let root = self.symbol("::")?;
        self.subpackage(root, path)
    }

    fn subpackage(&mut self, start: Symbol, path: &[Symbol]) -> Result<Symbol> {
        if path.is_empty() {
            return Ok(start);
        }
        let start = self.symbol_name(start).trim_end_matches(':');
        self.symbol(&format!("{start}::{}", self.join(path)))
    }

    fn join(&self, parts: &[Symbol]) -> String {
        parts.iter().map(|&part| self.symbol_name(part)).collect::<Vec<_>>().join("::")
    }

    /// A name as messages show it.
    pub(crate) fn quote(&self, name: &Name) -> String {
        excerpt(&format!("{}{}", if name.is_absolute { "::" } else { "" }, self.join(&name.parts)))
    }

    /// A translation error about a name.
    pub(crate) fn misnamed(&self, name: Symbol, problem: &str) -> Error {
        Error::translation(format!("{} {problem}", excerpt(self.symbol_name(name))))
    }

    pub(crate) fn assigned_final(&self, name: Symbol) -> Error {
        self.misnamed(name, "is final, so it cannot be assigned")
    }

    fn undefined(&self, scope: Scope, name: &Name) -> Error {
        let searched = self.program.module(scope.module).wildcards.iter().chain([&scope.package]);
        let path = self.join(&name.parts);
        let within =
            |&package| format!("{}::{path}", self.symbol_name(package).trim_end_matches(':'));
        let sought = match name.is_absolute {
            true => vec![format!("::{path}")],
            false => searched.clone().take(MOST_SOUGHT).map(within).collect(),
        };
        let broken = searched
            .filter_map(|package| self.program.packages.get(package)?.broken.as_ref())
            .find_map(|error| Some((error.trace().first()?, error.message())));
        let hint = broken.map(|(place, cause)| format!(", perhaps because of {place}: {cause}"));
        let message = format!("{} is not defined{}", self.quote(name), hint.unwrap_or_default());
        Error::new(ErrorKind::Undefined, message).with_sought(sought)
    }
}
