//! From source text to a syntax tree (sections 3.2 and 3.5 to 3.8).

pub mod ast;
mod definition;
mod expression;
pub mod literal;
mod operator;
mod parser;
mod statement;
mod token;

pub use operator::{BinaryOp, UnaryOp, method};
pub use parser::{Usage, parse, parse_evaluated};
pub use token::is_identifier;
