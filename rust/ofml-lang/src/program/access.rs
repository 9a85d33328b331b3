//! Who may use what (sections 3.7.6 and 3.8.4).

use super::{Definition, Program, Scope};
use crate::syntax::ast::Access;
use crate::{ClassId, Symbol};

impl Program {
    /// Whether `class` is `ancestor` or derives from it.
    #[inline]
    pub fn derives(&self, class: ClassId, ancestor: ClassId) -> bool {
        let depth = self.class(ancestor).heritage.lineage.len().saturating_sub(1);
        self.class(class).heritage.lineage.get(depth) == Some(&ancestor)
    }

    /// Whether code in `user` may use `name`, which is bound to `definition`. A class may also
    /// use what overrides one of its own members.
    #[inline]
    pub fn may_access(&self, user: Scope, name: Symbol, definition: &Definition) -> bool {
        let owner = definition.scope;
        let is_related = || {
            user.class.zip(owner.class).is_some_and(|(user, owner)| {
                self.derives(user, owner)
                    || self.derives(owner, user) && self.member(user, name).is_some()
            })
        };
        match definition.access {
            Access::Public => true,
            Access::Protected => is_related(),
            Access::Package => user.package == owner.package || is_related(),
            Access::Private if owner.class.is_some() => user.class == owner.class,
            Access::Private => user.module == owner.module,
        }
    }

    /// What `.name` means in `user`, on an instance of `class` that has `member` under that name.
    /// A class means its own private member, even where a derived class has reused the name.
    #[inline]
    pub fn accessible<'a>(
        &'a self,
        user: Scope,
        class: ClassId,
        name: Symbol,
        member: &'a Definition,
    ) -> Option<&'a Definition> {
        if let Some(own_class) = user.class
            && member.scope != user
            && self.derives(class, own_class)
            && let Some(own) = self.member(own_class, name)
            && own.access == Access::Private
            && own.scope == user
        {
            return Some(own);
        }
        (self.may_access(user, name, member) || self.module(user.module).is_trusted)
            .then_some(member)
    }
}
