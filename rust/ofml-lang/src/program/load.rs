//! Loading modules on demand (section 3.7.2).

use super::Definition;
use crate::syntax::is_identifier;
use crate::{ErrorKind, Result, Symbol, Vm};

/// What a request to the loader costs, in bytes and so in steps.
const REQUEST_SIZE: usize = 64;

/// How far to go to find a name in a package.
#[derive(Clone, Copy)]
pub enum Search {
    /// Load the module of that name.
    ByName,
    /// Load all its modules.
    Everywhere,
}

impl Vm {
    pub(super) fn find_in_package(
        &mut self,
        package: Symbol,
        name: Symbol,
        search: Search,
    ) -> Result<Option<Definition>> {
        let defined = |vm: &Self| vm.program.packages.get(&package)?.names.get(&name).copied();
        self.spend(1)?;
        if defined(self).is_none() {
            self.request(package, name)?;
        }
        if defined(self).is_none() && matches!(search, Search::Everywhere) {
            self.request_all(package)?;
        }
        Ok(defined(self))
    }

    /// Asks the loader for a module, once.
    fn request(&mut self, package: Symbol, name: Symbol) -> Result<()> {
        let known = self.program.packages.get(&package);
        if let Some(outcome) = known.and_then(|known| known.requested.get(&name)) {
            return outcome.clone().map_or(Ok(()), Err);
        } else if !is_identifier(self.symbol_name(name)) {
            return Ok(());
        }
        self.reserve_permanent(REQUEST_SIZE)?;
        self.check_time()?;
        let source = self.loader.load(self.symbol_name(package), self.symbol_name(name));
        let failure = match source {
            Ok(Some(source)) => self.declare_module(&source).err(),
            other => other.err(),
        };
        // A later task may have the time or the memory that this one lacked.
        if failure.as_ref().is_none_or(|error| error.kind() != ErrorKind::Limit) {
            let package = self.program_mut().packages.entry(package).or_default();
            package.requested.insert(name, failure.clone());
            package.broken = package.broken.take().or_else(|| failure.clone());
        }
        failure.map_or(Ok(()), Err)
    }

    /// A broken module is passed over here, as it may have nothing to do with the search.
    fn request_all(&mut self, package: Symbol) -> Result<()> {
        if self.program.packages.get(&package).is_some_and(|known| known.is_complete) {
            return Ok(());
        }
        for module in self.loader.modules(self.symbol_name(package)) {
            let module = self.symbol(&module)?;
            match self.request(package, module) {
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                _ => {}
            }
        }
        self.program_mut().packages.entry(package).or_default().is_complete = true;
        Ok(())
    }
}
