//! The parser's place in a text, and the names that it has met.

use std::ops::Range;

use logos::Logos;
use ofml_scene::{Code, excerpt};
use rustc_hash::FxHashMap;

use super::ast::Name;
use super::token::Token;
use super::{Dialect, PARENT, ROOT, Usage};
use crate::value::upper;

/// How deep brackets and blocks may be nested.
const MAX_DEPTH: usize = 64;

/// The most variables that a constraint declares.
const MAX_VARIABLES: usize = 1_000;

/// Words that never name a property.
const RESERVED: [&str; 7] = ["AND", "OR", "NOT", "IF", "IN", "SPECIFIED", "TABLE"];

pub(super) struct Mistake {
    pub code: Code,
    /// The offset in the text.
    pub at: usize,
    pub message: String,
}

pub(super) type Parsed<T> = Result<T, Mistake>;

/// What a name such as `$self.WIDTH` stands for.
pub(super) enum Reference {
    Property {
        name: Name,
        is_marked: bool,
    },
    ArticleNumber,
    /// `$VARCOND` by any of its names, or `$FAN`.
    Result,
}

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    depth: usize,
    pub dialect: &'a Dialect,
    pub usage: Usage,
    /// The place of each of its names.
    places: FxHashMap<String, Name>,
    /// A constraint's variables for classes, and those for properties with their meanings.
    pub classes: Vec<String>,
    pub aliases: Vec<(String, String)>,
}

impl<'a> Parser<'a> {
    /// Reads all of a text by one rule.
    pub fn run<T>(
        text: &'a str,
        dialect: &'a Dialect,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, Usage)> {
        let tokens = Token::lexer(text).spanned().map(|(token, span)| {
            let mistake = |()| {
                let rest = text[span.start..].lines().next().unwrap_or_default();
                let message = format!("cannot read {}", excerpt(rest));
                Mistake { code: Code::BadRelation, at: span.start, message }
            };
            Ok((token.map_err(mistake)?, span.clone()))
        });
        let (tokens, usage) = (tokens.collect::<Parsed<_>>()?, Usage::default());
        let (places, classes, aliases) = Default::default();
        let mut parser =
            Self { text, tokens, next: 0, depth: 0, dialect, usage, places, classes, aliases };
        let result = rule(&mut parser)?;
        while parser.eat(".") {}
        if parser.is_done() { Ok((result, parser.usage)) } else { Err(parser.expected("the end")) }
    }

    pub fn is_done(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub fn token(&self) -> Option<Token> {
        self.tokens.get(self.next).map(|(token, _)| *token)
    }

    /// The text of a token that is yet to come, or nothing.
    pub fn ahead(&self, distance: usize) -> &'a str {
        self.tokens.get(self.next + distance).map_or("", |(_, span)| &self.text[span.clone()])
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.ahead(0);
        self.next = self.tokens.len().min(self.next + 1);
        text
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.ahead(0).eq_ignore_ascii_case(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.is_at(text) && !self.advance().is_empty()
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Where the next token starts, or else the last.
    pub fn offset(&self) -> usize {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(0, |(_, span)| span.start)
    }

    pub fn mistake(&self, code: Code, message: String) -> Mistake {
        Mistake { code, at: self.offset(), message }
    }

    pub fn expected(&self, what: &str) -> Mistake {
        let found = if self.is_done() { "the end".to_owned() } else { excerpt(self.ahead(0)) };
        self.mistake(Code::BadRelation, format!("expected {what}, found {found}"))
    }

    pub fn unknown_function(&self) -> Mistake {
        self.mistake(
            Code::UnknownFunction,
            format!("there is no function {}", excerpt(self.ahead(0))),
        )
    }

    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(
                self.mistake(Code::Limit, format!("it is nested more than {MAX_DEPTH} deep"))
            );
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// One or more of something, with a separator between them.
    pub fn list<T>(
        &mut self,
        separator: &str,
        mut rule: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(separator) {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// A name, in upper case.
    pub fn word(&mut self) -> Parsed<String> {
        match self.token() {
            Some(Token::Word) if !RESERVED.iter().any(|own| self.is_at(own)) => {
                Ok(upper(self.advance()))
            }
            _ => Err(self.expected("a name")),
        }
    }

    /// A variable or a property. That of an ancestor keeps its qualifier in its name.
    pub fn reference(&mut self) -> Parsed<Reference> {
        if self.classes.len() + self.aliases.len() > MAX_VARIABLES {
            return Err(
                self.mistake(Code::Limit, format!("it has more than {MAX_VARIABLES} variables"))
            );
        }
        let mut word = self.word()?;
        let is_marked = word == "$SELF";
        let ancestor =
            [PARENT, ROOT].into_iter().find(|name| name.strip_suffix('.') == Some(&word));
        let is_qualifier =
            matches!(&*word, "$SELF" | "$PARENT" | "$ROOT") || self.classes.contains(&word);
        // A point also ends each part of a constraint.
        if is_qualifier && self.ahead(2) != ":" && self.eat(".") {
            word = self.word()?;
        } else if let Some((_, meaning)) = self.aliases.iter().find(|(own, _)| *own == word) {
            word = meaning.clone();
        }
        let variable = &self.dialect.variable;
        let is_variable = word == *variable || (is_marked && variable.get(1..) == Some(&word));
        match &*word {
            "$BAN" => Ok(Reference::ArticleNumber),
            "$VARCOND" | "VARIANT_CONDITION" | "$FAN" => Ok(Reference::Result),
            _ if is_variable => Ok(Reference::Result),
            _ if word.starts_with('$') => {
                Err(self
                    .mistake(Code::BadRelation, format!("there is no variable {}", excerpt(&word))))
            }
            _ => {
                let names = &mut self.usage.names;
                let word = format!("{}{word}", ancestor.unwrap_or_default());
                let name = *self.places.entry(word).or_insert_with_key(|word| {
                    names.push(word.clone());
                    names.len() - 1
                });
                Ok(Reference::Property { name, is_marked })
            }
        }
    }

    /// SAP writes the type of a class before its name, as in `(300)CUPBOARD`.
    pub fn class_name(&mut self) -> Parsed<String> {
        if self.eat("(") {
            self.advance();
            self.expect(")")?;
        }
        self.word()
    }

    pub fn property(&mut self) -> Parsed<Name> {
        match self.reference()? {
            Reference::Property { name, .. } => Ok(name),
            _ => Err(self.mistake(Code::BadRelation, "expected a property".to_owned())),
        }
    }
}
