//! The types beside the standard's core: those of appendix F, and GO's joints.

pub(crate) mod dimensions;
mod interactor;
pub(crate) mod light;
pub(crate) mod notes;

use ofml_lang::{ClassId, Result, Vm};

use crate::types;

pub(crate) fn install(vm: &mut Vm, base: ClassId) -> Result<()> {
    types::derive(vm, "Interactor", base, &[interactor::METHODS])?;
    types::derive(vm, "Light", base, &[light::METHODS])?;
    types::derive(vm, "MLine", base, &[notes::MATERIAL, dimensions::LINE])?;
    types::derive(vm, "MSymbol", base, &[notes::MATERIAL, notes::SYMBOL])?;
    types::derive(vm, "MText", base, &[notes::MATERIAL, notes::TEXT])?;
    crate::go::install(vm)
}
