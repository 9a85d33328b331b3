//! The global functions (chapter 6).

mod copy;
mod messages;
mod persistence;
mod printf;
mod space;
mod table;

use ofml_lang::{Result, Vm};

use crate::types::PACKAGE;

pub(crate) fn install(vm: &mut Vm) -> Result<()> {
    vm.set_host(persistence::Store::default());
    vm.set_host(table::Tables::default());
    let tables = [messages::FUNCTIONS, persistence::FUNCTIONS, space::FUNCTIONS, table::FUNCTIONS];
    tables.into_iter().try_for_each(|table| vm.define_functions(PACKAGE, table))
}
