//! Joining a class to its super-class and entering its members (section 3.8).

use super::{Definition, Heritage, Item, Link, Scope};
use crate::syntax::ast::{self, Access, Declaration, Declared};
use crate::{ClassId, Error, Limits, Result, Symbol, Vm};

impl Vm {
    /// Completes a class, and first its super-classes.
    pub(super) fn link(&mut self, id: ClassId) -> Result<()> {
        let class = self.program.class(id);
        let source = match &class.link {
            Link::Done => return Ok(()),
            Link::InProgress => return Err(self.misnamed(class.name, "derives from itself")),
            Link::Pending(source) => source.clone(),
        };
        let scope = class.scope;
        self.program_mut().classes[usize::from(id)].link = Link::InProgress;
        let linked = self.deeper(|vm| vm.link_source(id, scope, &source));
        let line = source.line;
        let link = if linked.is_ok() { Link::Done } else { Link::Pending(source) };
        self.program_mut().classes[usize::from(id)].link = link;
        linked.map_err(|error| error.at(&self.program.module(scope.module).file, line))
    }

    fn link_source(&mut self, id: ClassId, scope: Scope, source: &ast::Class) -> Result<()> {
        let parent = match &source.parent {
            Some(name) => self.super_class(id, name)?,
            None => ClassId::OBJECT,
        };
        let mut heritage = self.inherit(id, Some(parent))?;
        for member in &source.members {
            self.declare_member(&mut heritage, scope, member)
                .map_err(|error| error.at(&self.program.module(scope.module).file, member.line))?;
        }
        let mut initializer = |name, is_method, code: &std::sync::Arc<ast::Function>| {
            let is_needed = !code.body.is_empty();
            is_needed.then(|| self.add_function(name, scope, is_method, code.clone())).transpose()
        };
        heritage.field_initializers.extend(initializer("var", true, &source.instance_initializer)?);
        let static_initializer = initializer("static", false, &source.static_initializer)?;
        let class = &mut self.program_mut().classes[usize::from(id)];
        (class.heritage, class.static_initializer) = (heritage.into(), static_initializer);
        Ok(())
    }

    fn super_class(&mut self, id: ClassId, name: &ast::Name) -> Result<ClassId> {
        let scope = Scope { class: None, ..self.program.class(id).scope };
        let definition = self.resolve(scope, name)?;
        let problem = match definition.item {
            Item::Class(parent) if definition.scope.module != scope.module || parent.0 < id.0 => {
                return Ok(parent);
            }
            Item::Class(_) => "must be defined before the classes that derive from it",
            _ => "is not a class",
        };
        Err(Error::translation(format!("{} {problem}", self.quote(name))))
    }

    /// What the class `id` starts from. Only `Object` has no parent.
    pub(crate) fn inherit(&mut self, id: ClassId, parent: Option<ClassId>) -> Result<Heritage> {
        let mut heritage = match parent.map(|parent| self.program.class(parent)) {
            Some(parent) if parent.is_final => {
                return Err(self.misnamed(parent.name, "is final, so no class can derive from it"));
            }
            Some(parent) => Heritage::clone(&parent.heritage),
            None => Heritage::default(),
        };
        heritage.lineage.push(id);
        if heritage.lineage.len() > Limits::NESTING {
            return Err(Error::limit(format!("more than {} super-classes", Limits::NESTING)));
        }
        let entries = heritage.members.capacity() + heritage.fields.len() + heritage.rules.len();
        self.reserve_permanent(entries * size_of::<(Symbol, Definition)>())?;
        Ok(heritage)
    }

    fn declare_member(
        &mut self,
        heritage: &mut Heritage,
        scope: Scope,
        member: &Declaration,
    ) -> Result<()> {
        let Declaration { name, modifiers, .. } = *member;
        let definition = match &member.kind {
            Declared::Rule(rule) => {
                let title = format!("rule {}", self.symbol_name(name));
                heritage.rules.push((name, self.add_function(&title, scope, true, rule.clone())?));
                return Ok(());
            }
            Declared::Variable if !modifiers.is_static => {
                let (access, is_final) = (modifiers.access, modifiers.is_final);
                Definition { item: heritage.add_field(name), access, is_final, scope }
            }
            _ => self.define(member, scope, !modifiers.is_static)?,
        };
        self.add_member(heritage, name, definition)
    }

    /// Enters a member, in place of an inherited one of that name.
    pub(crate) fn add_member(
        &self,
        heritage: &mut Heritage,
        name: Symbol,
        definition: Definition,
    ) -> Result<()> {
        match heritage.members.insert(name, definition) {
            Some(old) if old.scope == definition.scope => {
                Err(self.misnamed(name, "is already defined"))
            }
            Some(old)
                if old.is_final && old.access != Access::Private && old.constant().is_some() =>
            {
                Err(self.misnamed(name, "is final, so it cannot be redefined"))
            }
            _ => Ok(()),
        }
    }
}

impl Heritage {
    pub fn add_field(&mut self, name: Symbol) -> Item {
        self.fields.push(name);
        Item::Field(self.fields.len() as u32 - 1)
    }
}
