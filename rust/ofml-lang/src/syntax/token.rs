//! The lexical structure (section 3.2).

use logos::{FilterResult, Lexer, Logos};

use super::BinaryOp;
use super::BinaryOp::*;

/// The class of a token. The parser reads the values of constants from their text.
#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\n\x0B\x0C\r\u{a0}]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Identifier,
    #[regex("@[A-Za-z_][A-Za-z0-9_]*")]
    Symbol,
    #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")]
    Integer,
    #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")]
    Float,
    #[token("\"", |lexer| close_quote(lexer, b'"'))]
    String,
    #[token("'", |lexer| close_quote(lexer, b'\''))]
    Character,

    #[regex(
        "abstract|break|case|catch|class|continue|default|do|else|final|finally|for|foreach|func|\
         goto|if|import|native|operator|package|private|protected|public|return|rule|self|static|\
         super|switch|throw|transient|try|var|while",
        priority = 10
    )]
    Keyword,
    #[regex(r"[.(\[~!$?:=,{};)\]]|\+\+|--|!!|&&|\|\||=>|@\(|::|\.\.\.")]
    Punctuation,

    #[token("*", |_| Multiply)]
    #[token("/", |_| Divide)]
    #[token("%", |_| Remainder)]
    #[token("+", |_| Add)]
    #[token("-", |_| Subtract)]
    #[token("<<", |_| ShiftLeft)]
    #[token(">>", |_| ShiftRight)]
    #[token(">>>", |_| ShiftRightUnsigned)]
    #[token("<", |_| Less)]
    #[token("<=", |_| LessOrEqual)]
    #[token(">", |_| Greater)]
    #[token(">=", |_| GreaterOrEqual)]
    #[token("instanceof", |_| InstanceOf)]
    #[token("==", |_| Equal)]
    #[token("!=", |_| NotEqual)]
    #[token("~=", |_| Match)]
    #[token("<?", |_| Minimum)]
    #[token(">?", |_| Maximum)]
    #[token("&", |_| And)]
    #[token("^", |_| Xor)]
    #[token("|", |_| Or)]
    Binary(BinaryOp),

    #[token("*=", |_| Multiply)]
    #[token("/=", |_| Divide)]
    #[token("%=", |_| Remainder)]
    #[token("+=", |_| Add)]
    #[token("-=", |_| Subtract)]
    #[token("<<=", |_| ShiftLeft)]
    #[token(">>=", |_| ShiftRight)]
    #[token(">>>=", |_| ShiftRightUnsigned)]
    #[token("&=", |_| And)]
    #[token("^=", |_| Xor)]
    #[token("|=", |_| Or)]
    Combined(BinaryOp),

    /// Text that is no token, such as a comment that does not end.
    #[token("/*", skip_comment)]
    Invalid,
    End,
}

/// A token in its place.
#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    pub token: Token,
    pub text: &'a str,
    pub line: u32,
}

/// Extends a quoted constant to its closing quote, if it has one.
fn close_quote(lexer: &mut Lexer<Token>, quote: u8) -> bool {
    let mut bytes = lexer.remainder().bytes().enumerate();
    while let Some((index, byte)) = bytes.next() {
        if byte == quote {
            lexer.bump(index + 1);
            return true;
        } else if byte == b'\\' {
            bytes.next();
        }
    }
    false
}

fn skip_comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let Some(length) = lexer.remainder().find("*/") else { return FilterResult::Emit(()) };
    lexer.bump(length + "*/".len());
    FilterResult::Skip
}

/// The tokens of a module up to the first invalid one, then `End`.
pub fn tokenize(text: &str) -> Vec<Lexeme<'_>> {
    let mut text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if text.starts_with('#') {
        text = text.trim_start_matches(|c| c != '\n' && c != '\r');
    }
    let mut lexemes = Vec::new();
    let (mut line, mut counted) = (1, 0);
    for (token, span) in Token::lexer(text).spanned() {
        line += line_breaks(&text.as_bytes()[counted..span.start]);
        counted = span.start;
        let token = token.unwrap_or(Token::Invalid);
        lexemes.push(Lexeme { token, text: text.get(span).unwrap_or_default(), line });
        if token == Token::Invalid {
            break;
        }
    }
    lexemes.push(Lexeme { token: Token::End, text: "", line });
    lexemes
}

/// A line ends with CR, NL, or both in either order.
fn line_breaks(mut text: &[u8]) -> u32 {
    let mut count = 0;
    loop {
        (count, text) = match text {
            [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] => (count + 1, rest),
            [b'\r' | b'\n', rest @ ..] => (count + 1, rest),
            [_, rest @ ..] => (count, rest),
            [] => return count,
        };
    }
}

/// Whether `text` has the form of an identifier.
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
