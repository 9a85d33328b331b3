//! The types beside the standard's core: those of appendix F, and GO's joints.

mod interactor;
pub(crate) mod joints;
pub(crate) mod light;

use ofml_lang::{ClassId, Result, Vm};

use crate::types;

pub(crate) fn install(vm: &mut Vm, base: ClassId) -> Result<()> {
    types::derive(vm, "Interactor", base, &[interactor::METHODS])?;
    types::derive(vm, "Light", base, &[light::METHODS])?;
    joints::install(vm)
}
