//! The words of a statement.

use logos::Logos;
use ofml_scene::excerpt;

use crate::fault::Result;
use crate::limits::{MAX_WORDS, at_most};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s,]+")]
pub(crate) enum Token<'a> {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex(r"[A-Za-z][A-Za-z0-9_]*")]
    Word(&'a str),
    #[regex(r#""[^"]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'a str),
    #[regex(r"[-+*/^()=;#]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

/// A token, and whether a space or a comma comes before it.
pub(crate) type Spaced<'a> = (Token<'a>, bool);

/// The tokens of a line, and the comment after them.
pub(crate) fn tokens(line: &str) -> Result<(Vec<Spaced<'_>>, &str)> {
    let (mut lexer, mut all, mut end) = (Token::lexer(line), Vec::<Spaced<'_>>::new(), 0);
    while let Some(token) = lexer.next() {
        let is_spaced = lexer.span().start > end;
        let is_word = |token: Token<'_>| matches!(token, Token::Number(_) | Token::Word(_));
        match token {
            Ok(Token::Sign('#')) => return Ok((all, lexer.remainder().trim())),
            // `1.2.3` must not pass for two numbers.
            Ok(token)
                if is_spaced
                    || !is_word(token)
                    || !all.last().is_some_and(|own| is_word(own.0)) =>
            {
                all.push((token, is_spaced));
            }
            _ if lexer.slice().starts_with('"') => {
                return Err("a text lacks its closing quote".into());
            }
            _ => {
                return Err(
                    format!("cannot read on at {}", excerpt(&line[lexer.span().start..])).into()
                );
            }
        }
        at_most(all.len(), MAX_WORDS, "words in a statement")?;
        end = lexer.span().end;
    }
    Ok((all, ""))
}
