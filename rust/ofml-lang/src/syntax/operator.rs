//! The operators, their precedence and the methods that redefine them (section 3.6).

/// The names of operator methods. Forms that differ only in their parameters get a name each.
pub mod method {
    pub const CALL: &str = "operator()";
    pub const TEST: &str = "operator!!";
    pub const GET_INDEX: &str = "operator[]";
    pub const SET_INDEX: &str = "operator[]=";
    pub const GET_RANGE: &str = "operator[:]";
    pub const SET_RANGE: &str = "operator[:]=";

    /// The method that `operator` followed by `text` defines, if it may have so many parameters.
    pub fn named(text: &str, parameters: usize) -> Option<String> {
        let suffix = match (text, parameters) {
            ("()", _) | ("!!", 0) | ("[]", 1) | ("[:]", 2) => "",
            ("[]", 2) | ("[:]", 3) => "=",
            ("+" | "-" | "~" | "++" | "--", 0) => "()",
            ("!!" | "~" | "[:]", _) => return None,
            (_, 1) => "",
            _ => return None,
        };
        Some(format!("operator{text}{suffix}"))
    }
}

/// The unary operators that compute a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Complement,
}

macro_rules! binary_operators {
    ($($precedence:literal: $($variant:ident $text:literal),*;)*) => {
        /// The binary operators that always evaluate both operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum BinaryOp {
            $($($variant,)*)*
        }

        impl BinaryOp {
            /// As in table 3.1, where the lowest number binds most tightly.
            pub fn precedence(self) -> u8 {
                match self {
                    $($(Self::$variant)|* => $precedence,)*
                }
            }

            /// The name of the operator method.
            pub fn method(self) -> &'static str {
                match self {
                    $($(Self::$variant => concat!("operator", $text),)*)*
                }
            }

            /// The name of the operator method of the combined assignment.
            pub fn combined_method(self) -> &'static str {
                match self {
                    $($(Self::$variant => concat!("operator", $text, "="),)*)*
                }
            }

            pub fn text(self) -> &'static str {
                &self.method()["operator".len()..]
            }
        }
    };
}

binary_operators! {
    4: Multiply "*", Divide "/", Remainder "%";
    5: Add "+", Subtract "-";
    6: ShiftLeft "<<", ShiftRight ">>", ShiftRightUnsigned ">>>";
    7: Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=", InstanceOf "instanceof";
    8: Equal "==", NotEqual "!=", Match "~=";
    9: Minimum "<?", Maximum ">?";
    10: And "&";
    11: Xor "^";
    12: Or "|";
}

impl BinaryOp {
    /// Whether the result is a logical value.
    pub fn is_comparison(self) -> bool {
        matches!(self.precedence(), 7 | 8)
    }

    /// Whether a class may redefine the operator (section 3.3.4).
    pub fn is_redefinable(self) -> bool {
        !matches!(self, Self::InstanceOf | Self::Minimum | Self::Maximum)
    }
}
