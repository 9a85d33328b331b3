//! The global functions (chapter 6).

mod messages;
mod printf;
mod space;

use ofml_lang::{Result, Vm};

use crate::types::PACKAGE;

pub(crate) fn install(vm: &mut Vm) -> Result<()> {
    let tables = [messages::FUNCTIONS, space::FUNCTIONS];
    tables.into_iter().try_for_each(|table| vm.define_functions(PACKAGE, table))
}
