//! The instructions of the register machine.
//!
//! A call's registers are a window on one stack: `self`, the parameters, then local variables and
//! temporaries. A caller puts the receiver and the arguments in its topmost registers, and those
//! become the first registers of the callee.

use rustc_hash::FxHashSet;

use super::ModuleId;
use crate::heap::Bytes;
use crate::syntax::{BinaryOp, UnaryOp};
use crate::{Error, FunctionId, Symbol, Value};

pub type Register = u16;

/// The register of `self`.
pub const SELF: Register = 0;

/// The code of all compiled functions, and the tables it refers to.
#[derive(Clone, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// The source line of each instruction.
    pub lines: Vec<u32>,
    pub constants: Vec<Value>,
    pub strings: Vec<Bytes>,
    pub failures: Vec<Error>,
    pub locals: Vec<Local>,
}

/// One function in the [`Code`].
#[derive(Clone)]
pub struct Compiled {
    pub entry: usize,
    pub registers: usize,
    /// The `try` statements, inner ones first.
    pub handlers: Vec<Handler>,
}

#[derive(Clone)]
pub struct Handler {
    pub guarded: std::ops::Range<usize>,
    pub target: usize,
    /// Receives the exception.
    pub register: Register,
}

/// A local variable. Following `outer` lists all that are visible, which `$` needs at run time.
#[derive(Clone, Copy)]
pub struct Local {
    pub name: Symbol,
    pub register: Register,
    pub is_final: bool,
    pub outer: Option<u32>,
}

/// Every instruction writes `dst` last, so `dst` may also be one of its operands.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Op {
    Move { dst: Register, src: Register },
    Constant { dst: Register, index: u32 },
    /// A new `String` with the characters of a constant.
    String { dst: Register, index: u32 },
    /// A new, empty `Vector` or `List`.
    Sequence { dst: Register, is_list: bool },
    Append { sequence: Register, src: Register },

    GetVariable { dst: Register, slot: u32 },
    SetVariable { slot: u32, src: Register },
    GetField { dst: Register, slot: u32 },
    SetField { slot: u32, src: Register },
    GetMember { dst: Register, object: Register, name: Symbol },
    SetMember { object: Register, name: Symbol, src: Register },
    GetIndex { dst: Register, object: Register, index: Register },
    SetIndex { object: Register, index: Register, src: Register },
    /// `$`, where `locals` is the innermost visible [`Local`].
    GetResolved { dst: Register, name: Register, locals: Option<u32> },
    SetResolved { name: Register, src: Register, locals: Option<u32> },
    /// `object.$(name)`.
    GetResolvedMember { dst: Register, object: Register, name: Register },
    SetResolvedMember { object: Register, name: Register, src: Register },
    /// `eval(text)`.
    GetEvaluated { dst: Register, text: Register, locals: Option<u32> },
    SetEvaluated { text: Register, src: Register, locals: Option<u32> },
    /// A name without a definition. Unless the embedder knows it, it raises its failure.
    GetUndefined { dst: Register, name: Symbol, failure: u32 },
    /// A function literal, with `self` and the present values of the visible variables.
    Closure { dst: Register, function: FunctionId, locals: Option<u32> },
    /// The exception as a `catch` for `class` sees it.
    Caught { dst: Register, exception: Register, class: Register },

    Unary { op: UnaryOp, dst: Register, src: Register },
    Binary { op: BinaryOp, dst: Register, left: Register, right: Register },
    BinaryInt { op: BinaryOp, dst: Register, left: Register, right: i32 },
    /// A combined assignment. It changes `target` only if that has a simple type.
    Combine { op: BinaryOp, dst: Register, target: Register, right: Register },
    /// `++` or `--`. It changes `target` only if that has a simple type.
    Step { dst: Register, target: Register, by: i8, is_postfix: bool },

    Jump { to: u32 },
    JumpIf { test: Register, when: bool, to: u32 },
    JumpIfCompare { op: BinaryOp, left: Register, right: Register, when: bool, to: u32 },
    JumpIfCompareInt { op: BinaryOp, left: Register, right: i32, when: bool, to: u32 },
    JumpIfReference { test: Register, to: u32 },
    /// Jumps with the next element, if there is one. The index is in the register after `sequence`.
    Next { dst: Register, sequence: Register, to: u32 },

    /// Calls the value in `window`; `count` arguments follow it.
    Call { dst: Register, window: Register, count: u16 },
    /// Calls a member of the value in `window`, if `is_checked` only where access rules allow.
    CallMember { dst: Register, window: Register, count: u16, name: Symbol, is_checked: bool },
    /// `object.$(name)(…)`.
    CallResolved { dst: Register, window: Register, count: u16, name: Register },
    Return { src: Register },
    Throw { src: Register },
    /// Passes on the exception that no `catch` matched.
    Rethrow,
    /// Raises a translation error that was put off until its code is reached.
    Fail { index: u32 },
    /// Runs the statements of a module, unless they have run.
    Initialize { module: ModuleId },
}

impl Op {
    /// Where it jumps to, if it is a jump.
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump { to }
            | Self::JumpIf { to, .. }
            | Self::JumpIfCompare { to, .. }
            | Self::JumpIfCompareInt { to, .. }
            | Self::JumpIfReference { to, .. }
            | Self::Next { to, .. } => Some(to),
            _ => None,
        }
    }
}

/// The lengths of the tables of a [`Code`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Extent {
    pub ops: usize,
    pub failures: usize,
    constants: usize,
    strings: usize,
    locals: usize,
}

impl Code {
    /// The innermost variable called `name`, from `innermost` outwards.
    pub fn local(&self, innermost: Option<u32>, name: Symbol) -> Option<Local> {
        self.outwards(innermost).find(|local| local.name == name)
    }

    /// The variables that no inner one hides.
    pub fn visible(&self, innermost: Option<u32>) -> Vec<Local> {
        let mut seen = FxHashSet::default();
        self.outwards(innermost).filter(|local| seen.insert(local.name)).collect()
    }

    fn outwards(&self, innermost: Option<u32>) -> impl Iterator<Item = Local> {
        let at = |index: u32| self.locals[index as usize];
        std::iter::successors(innermost.map(at), move |local| local.outer.map(at))
    }

    pub fn extent(&self) -> Extent {
        Extent {
            ops: self.ops.len(),
            failures: self.failures.len(),
            constants: self.constants.len(),
            strings: self.strings.len(),
            locals: self.locals.len(),
        }
    }

    /// Forgets all that was added after it had this extent.
    pub fn truncate(&mut self, extent: Extent) {
        self.ops.truncate(extent.ops);
        self.lines.truncate(extent.ops);
        self.failures.truncate(extent.failures);
        self.constants.truncate(extent.constants);
        self.strings.truncate(extent.strings);
        self.locals.truncate(extent.locals);
    }
}
