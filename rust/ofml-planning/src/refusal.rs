//! Why a change was not made.

use std::fmt;

use ofml_catalog::Objection;

/// A change that was not made. All is as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// For programs.
    pub reason: Reason,
    /// For people.
    pub message: String,
}

/// The kinds of [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// An element would reach into another, or block a door.
    Collision,
    /// An element would reach beyond the border.
    Border,
    /// A class or the product data forbids it.
    Rule,
    /// A value is not among those that a property takes.
    Value,
    /// There is no article or property of this name.
    Unknown,
    /// No attach point fits and is free.
    NoPoint,
    /// There is no gap that is large enough.
    NoRoom,
    /// The request makes no sense, such as one for a node that is no element.
    Argument,
    /// A file cannot be read or written, or is damaged.
    File,
    /// A plan file cannot hold what is in the planning.
    Unsavable,
    /// It was asked for on another thread than the main one.
    Thread,
}

impl Reason {
    /// The word that programs rely on.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Collision => "collision",
            Self::Border => "border",
            Self::Rule => "rule",
            Self::Value => "value",
            Self::Unknown => "unknown",
            Self::NoPoint => "no_point",
            Self::NoRoom => "no_room",
            Self::Argument => "argument",
            Self::File => "file",
            Self::Unsavable => "unsavable",
            Self::Thread => "thread",
        }
    }

    /// A refusal of this kind.
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { reason: self, message: message.into() }
    }
}

impl From<ofml_catalog::Refusal> for Refusal {
    fn from(refusal: ofml_catalog::Refusal) -> Self {
        let reason = match refusal.objection() {
            Objection::Unknown => Reason::Unknown,
            Objection::Value => Reason::Value,
            Objection::Rule => Reason::Rule,
        };
        reason.because(refusal.to_string())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}
