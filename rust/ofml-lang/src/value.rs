//! What a variable holds (section 3.3).

use crate::Symbol;

/// Declares handles: indices into one of an interpreter's tables.
macro_rules! handles {
    ($($(#[$doc:meta])* $visibility:vis $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility struct $name(pub(crate) u32);

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                // The memory limit keeps every table far below 2³² entries.
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            fn from(handle: $name) -> Self {
                handle.0 as usize
            }
        }
    )*};
}
pub(crate) use handles;

handles! {
    /// A `String`.
    pub StringId;
    /// A `Vector` or a `List`.
    pub SequenceId;
    /// A `Hash`.
    pub HashId;
    /// An instance of a class.
    pub ObjectId;
    /// A type.
    pub ClassId;
    /// A function or a method.
    pub FunctionId;
}

/// A value of a simple type, or a reference.
///
/// A reference means something only to the interpreter that made it and to later clones of that
/// interpreter. Rust's `==` compares references by identity; OFML's is
/// [`Vm::equal`](crate::Vm::equal).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Value {
    /// `NULL`, the only value of `Void`.
    #[default]
    Null,
    /// An `Int`.
    Int(i32),
    /// A `Float`.
    Float(f64),
    /// A `Symbol`.
    Symbol(Symbol),
    /// A `String`.
    String(StringId),
    /// A `Vector`.
    Vector(SequenceId),
    /// A `List`.
    List(SequenceId),
    /// A `Hash`.
    Hash(HashId),
    /// An instance of a class.
    Object(ObjectId),
    /// A `Type`.
    Type(ClassId),
    /// A `Func` or a `CFunc`.
    Function(FunctionId),
}

impl Value {
    /// Whether the value has a reference type rather than a simple one.
    #[inline]
    pub fn is_reference(self) -> bool {
        !matches!(self, Self::Null | Self::Int(_) | Self::Float(_) | Self::Symbol(_))
    }

    /// An `Int` or a `Float` as a number.
    #[inline]
    pub fn as_float(self) -> Option<f64> {
        match self {
            Self::Int(int) => Some(int.into()),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }

    /// An `Int`, or a `Float` that is a whole number. Tables know only one kind of number, so
    /// their counts and indices come as `Float`s.
    #[inline]
    pub fn as_int(self) -> Option<i32> {
        match self {
            Self::Int(int) => Some(int),
            Self::Float(float) if f64::from(float as i32) == float => Some(float as i32),
            _ => None,
        }
    }

    /// The kind of the value, as messages name it.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Null => "NULL",
            Self::Int(_) => "an Int",
            Self::Float(_) => "a Float",
            Self::Symbol(_) => "a Symbol",
            Self::String(_) => "a String",
            Self::Vector(_) => "a Vector",
            Self::List(_) => "a List",
            Self::Hash(_) => "a Hash",
            Self::Object(_) => "an instance",
            Self::Type(_) => "a Type",
            Self::Function(_) => "a function",
        }
    }

    /// A size or a position as an `Int`.
    pub(crate) fn count(count: usize) -> Self {
        Self::Int(count.try_into().unwrap_or(i32::MAX))
    }
}

impl From<bool> for Value {
    /// A logical value in value context (section 3.6.1).
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}
