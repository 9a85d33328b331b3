//! The words and signs of relations.

use logos::Logos;

use super::ast::{Comparison, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\r\n\u{a0}]+")]
pub(super) enum Token {
    #[regex(r"\$?[A-Za-z_\u{c0}-\u{ff}][A-Za-z0-9_\u{c0}-\u{ff}]*")]
    Word,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r"'([^'\n]|'')*'")]
    Text,
    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Subtract)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("||", |_| Operator::Join)]
    Operator(Operator),
    #[token("=", |_| Comparison::Equal)]
    #[regex("<>|><", |_| Comparison::Unequal)]
    #[token("<", |_| Comparison::Less)]
    #[regex("<=|=<", |_| Comparison::AtMost)]
    #[token(">", |_| Comparison::Greater)]
    #[regex(">=|=>", |_| Comparison::AtLeast)]
    Comparison(Comparison),
    #[regex(r"[(){},.:;]|\?=")]
    Sign,
}
