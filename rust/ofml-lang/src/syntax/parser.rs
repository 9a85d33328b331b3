//! The parser's position in the tokens, and what all parts of the grammar share.

use std::sync::Arc;

use ofml_scene::excerpt;

use super::ast::{Expr, Expression, Function, Name, Statement, Stmt, Unit};
use super::token::{Lexeme, Token, tokenize};
use crate::symbol::Symbols;
use crate::{Error, Limits, Result, Source, Symbol};

/// Parses a module, up to its first error.
pub fn parse(file: &Arc<str>, text: &str, symbols: &mut Symbols) -> Result<Unit> {
    Source::check_size(file, text.len())?;
    Parser::new(file, tokenize(text), symbols).unit()
}

/// What is done with the text of an `eval`.
#[derive(Clone, Copy)]
pub enum Usage {
    Read,
    Assign,
}

/// Parses the text of an `eval` that stands on `line`, as the body of a function. That returns the
/// last expression, or assigns its one parameter to it.
pub fn parse_evaluated(
    (file, line): (&Arc<str>, u32),
    text: &str,
    usage: Usage,
    symbols: &mut Symbols,
) -> Result<Function> {
    Source::check_size(file, text.len()).map_err(|error| Error::limit(error.message()))?;
    let mut lexemes = tokenize(text);
    lexemes.iter_mut().for_each(|lexeme| lexeme.line = line);
    let mut parser = Parser::new(file, lexemes, symbols);
    let mut function = Function { line, ..Function::default() };
    while !parser.at_end() {
        function.body.push(parser.statement_or_definition()?);
    }
    let kind = match (function.body.pop().map(|last| last.kind), usage) {
        (Some(Stmt::Expression(last)), Usage::Read) => Stmt::Return(Some(last)),
        (other, Usage::Read) => other.unwrap_or(Stmt::Return(None)),
        (Some(Stmt::Expression(last)), Usage::Assign) => {
            // No script can write this name.
            let parameter = parser.symbols.intern("=");
            function.parameters.push(parameter);
            let value = Expression { kind: Expr::Name(parameter.into()), line, assigns: false };
            let kind = Expr::Assign { target: parser.target(last)?, op: None, value: value.into() };
            Stmt::Expression(Expression { kind, line, assigns: true })
        }
        (_, Usage::Assign) => return Err(parser.error(line, "there is nothing to assign to")),
    };
    function.body.push(Statement { kind, line });
    Ok(function)
}

pub struct Parser<'a> {
    file: &'a Arc<str>,
    pub symbols: &'a mut Symbols,
    pub lexemes: Vec<Lexeme<'a>>,
    pub position: usize,
    depth: usize,
    /// The expressions that are not yet part of a larger one.
    trees: Vec<Tree>,
    /// The position after the latest operator that may assign.
    pub last_assignment: usize,
    pub in_function: bool,
}

struct Tree {
    start: usize,
    height: usize,
}

impl<'a> Parser<'a> {
    fn new(file: &'a Arc<str>, lexemes: Vec<Lexeme<'a>>, symbols: &'a mut Symbols) -> Self {
        Self {
            file,
            symbols,
            lexemes,
            position: 0,
            depth: 0,
            trees: Vec::new(),
            last_assignment: 0,
            in_function: false,
        }
    }

    pub fn peek(&self) -> Lexeme<'a> {
        self.lexemes[self.position]
    }

    /// The text of the token after the next.
    pub fn second(&self) -> &'a str {
        self.lexemes.get(self.position + 1).map_or("", |lexeme| lexeme.text)
    }

    pub fn advance(&mut self) -> Lexeme<'a> {
        let lexeme = self.peek();
        self.position += usize::from(lexeme.token != Token::End);
        lexeme
    }

    /// Whether the keyword or punctuation `text` is next.
    pub fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub fn at_end(&self) -> bool {
        self.peek().token == Token::End
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&excerpt(text))) }
    }

    /// The end of the file may stand for the last semicolon (section 3.5).
    pub fn end_of_statement(&mut self) -> Result<()> {
        if self.at_end() { Ok(()) } else { self.expect(";") }
    }

    pub fn identifier(&mut self) -> Result<Symbol> {
        if self.peek().token != Token::Identifier {
            return Err(self.unexpected("a name"));
        }
        let text = self.advance().text;
        Ok(self.symbols.intern(text))
    }

    /// A name, up to the `::*` that may follow it in an import.
    pub fn name(&mut self) -> Result<Name> {
        let is_absolute = self.eat("::");
        let mut parts = vec![self.identifier()?];
        while self.second() != "*" && self.eat("::") {
            parts.push(self.identifier()?);
        }
        Ok(Name { is_absolute, parts })
    }

    /// One or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Parses one level further down.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let parsed = self.check_nesting(self.depth).and_then(|()| parse(self));
        self.depth -= 1;
        parsed
    }

    /// The expression made of the tokens from `start` to here. Its height is checked as well as
    /// the parser's depth, because `a.b.c` grows upwards from its first operand.
    pub fn node(&mut self, start: usize, kind: Expr) -> Result<Expression> {
        let mut height = 1;
        while let Some(operand) = self.trees.pop_if(|tree| tree.start >= start) {
            height = height.max(operand.height + 1);
        }
        self.check_nesting(height)?;
        self.trees.push(Tree { start, height });
        let (line, assigns) = (self.lexemes[start].line, self.last_assignment > start);
        Ok(Expression { kind, line, assigns })
    }

    fn check_nesting(&self, levels: usize) -> Result<()> {
        if levels > Limits::NESTING {
            let message = format!("the source text nests deeper than {} levels", Limits::NESTING);
            return Err(Error::limit(message).at(self.file, self.peek().line));
        }
        Ok(())
    }

    pub fn error(&self, line: u32, message: impl Into<String>) -> Error {
        Error::translation(message).at(self.file, line)
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        let Lexeme { token, text, line } = self.peek();
        let found = match token {
            Token::End => "the end of the file".to_owned(),
            Token::Invalid if text.starts_with(['"', '\'']) => "a quote that is not closed".into(),
            Token::Invalid if text == "/*" => "a comment that is not closed".into(),
            _ => excerpt(text),
        };
        self.error(line, format!("expected {wanted}, found {found}"))
    }
}
