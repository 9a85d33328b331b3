//! Calls on the stack. All positions here are indices into it.

use crate::FunctionId;
use crate::program::{Compiled, Register, SELF};

/// A call about to start.
#[derive(Clone, Copy)]
pub struct Site {
    /// The callee or the receiver. The arguments follow.
    pub window: usize,
    pub count: usize,
    pub result: usize,
}

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Frame {
    pub function: FunctionId,
    /// The address of the next instruction.
    pub pc: usize,
    /// Its registers, from `self` to the first slot it does not use.
    pub base: usize,
    pub top: usize,
    /// Where its result goes.
    pub result: usize,
    /// Whether the result is `self`, as it is for a constructor.
    pub gives_self: bool,
}

impl Frame {
    /// Stands for the embedder, which has no registers and no code.
    pub const HOST: Self =
        Self { function: FunctionId(0), pc: 0, base: 0, top: 0, result: 0, gives_self: false };

    #[inline(always)]
    pub fn new(function: FunctionId, code: &Compiled, site: Site) -> Self {
        let (base, top) = (site.window, site.window + code.registers);
        Self { function, pc: code.entry, base, top, result: site.result, gives_self: false }
    }

    #[inline(always)]
    pub fn slot(&self, register: Register) -> usize {
        self.base + usize::from(register)
    }

    /// The site of a call that this one makes.
    #[inline(always)]
    pub fn site(&self, dst: Register, window: Register, count: u16) -> Site {
        Site { window: self.slot(window), count: count.into(), result: self.slot(dst) }
    }

    /// The register of the result, when a `return` names `src`.
    #[inline(always)]
    pub fn returned(&self, src: Register) -> Register {
        if self.gives_self { SELF } else { src }
    }
}
