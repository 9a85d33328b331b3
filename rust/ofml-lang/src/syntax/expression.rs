//! The grammar of expressions (section 3.6).

use std::sync::Arc;

use ofml_scene::excerpt;

use super::ast::{Expr, Expression};
use super::parser::Parser;
use super::token::{Lexeme, Token};
use super::{UnaryOp, literal};
use crate::{Error, Result, Value};

/// The precedences of `&&` and `||` in table 3.1.
const LOGICAL_AND: u8 = 13;
const LOGICAL_OR: u8 = 14;

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        let start = self.position;
        let first = self.assignment()?;
        if !self.eat(",") {
            return Ok(first);
        }
        let mut operands = self.separated(",", Self::assignment)?;
        operands.insert(0, first);
        self.node(start, Expr::Comma(operands))
    }

    /// An expression, unless `closer` comes first; then the `closer`.
    pub fn optional_expression(&mut self, closer: &str) -> Result<Option<Expression>> {
        let expression = if self.at(closer) { None } else { Some(self.expression()?) };
        self.expect(closer)?;
        Ok(expression)
    }

    pub fn assignment(&mut self) -> Result<Expression> {
        let start = self.position;
        let left = self.nested(Self::conditional)?;
        let op = match self.peek().token {
            Token::Combined(op) => Some(op),
            _ if self.at("=") => None,
            _ => return Ok(left),
        };
        self.advance();
        let value = self.nested(Self::assignment)?.into();
        let target = self.target(left)?;
        self.node(start, Expr::Assign { target, op, value })
    }

    fn conditional(&mut self) -> Result<Expression> {
        let start = self.position;
        let test = self.binary(LOGICAL_OR)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let then = self.expression()?.into();
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?.into();
        self.node(start, Expr::Conditional { test: test.into(), then, otherwise })
    }

    /// Operators up to the precedence `loosest`.
    fn binary(&mut self, loosest: u8) -> Result<Expression> {
        let start = self.position;
        let mut left = self.unary()?;
        let mut rest = Vec::new();
        while let Token::Binary(op) = self.peek().token
            && op.precedence() <= loosest
        {
            self.advance();
            rest.push((op, self.nested(|parser| parser.binary(op.precedence() - 1))?));
        }
        if !rest.is_empty() {
            left = self.node(start, Expr::Binary(left.into(), rest))?;
        }
        for (text, precedence, stops_at) in [("&&", LOGICAL_AND, false), ("||", LOGICAL_OR, true)] {
            if precedence <= loosest && self.at(text) {
                let mut operands = vec![left];
                while self.eat(text) {
                    operands.push(self.nested(|parser| parser.binary(precedence - 1))?);
                }
                left = self.node(start, Expr::Logical { operands, stops_at })?;
            }
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expression> {
        if matches!(self.peek().text, "+" | "-" | "~" | "!" | "!!" | "++" | "--" | "$") {
            self.prefixed()
        } else {
            let start = self.position;
            self.primary().and_then(|operand| self.postfixes(start, operand))
        }
    }

    fn prefixed(&mut self) -> Result<Expression> {
        let start = self.position;
        let text = self.advance().text;
        let operand = self.nested(Self::unary)?;
        let kind = match (text, &operand.kind) {
            ("-", &Expr::Constant(Value::Int(int))) => Expr::Constant(Value::Int(-int)),
            ("-", _) => Expr::Unary(UnaryOp::Minus, operand.into()),
            ("+", _) => Expr::Unary(UnaryOp::Plus, operand.into()),
            ("~", _) => Expr::Unary(UnaryOp::Complement, operand.into()),
            ("$", _) => Expr::Resolve(operand.into()),
            ("++" | "--", _) => self.step(text, operand, false)?,
            _ => Expr::Test { operand: operand.into(), is_negated: text == "!" },
        };
        self.node(start, kind)
    }

    fn postfixes(&mut self, start: usize, mut operand: Expression) -> Result<Expression> {
        while matches!(self.peek().text, "(" | "[" | "." | "++" | "--") {
            let Lexeme { text, line, .. } = self.advance();
            let kind = match text {
                "(" => Expr::Call(operand.into(), self.arguments(")")?),
                "[" => self.subscript(operand)?,
                "." if self.eat("$") => {
                    Expr::ResolveMember(operand.into(), self.nested(Self::primary)?.into())
                }
                "." => Expr::Member(operand.into(), self.identifier()?),
                _ => self.step(text, operand, true)?,
            };
            if self.is_eval(&kind) {
                // Its text may assign to a local variable.
                self.last_assignment = self.position;
            }
            operand = Expression { line, ..self.node(start, kind)? };
        }
        Ok(operand)
    }

    fn is_eval(&self, expression: &Expr) -> bool {
        let Expr::Call(callee, arguments) = expression else { return false };
        let Expr::Name(name) = &callee.kind else { return false };
        let is_named = name.parts.last().is_some_and(|&last| &**self.symbols.name(last) == "eval");
        is_named && arguments.len() == 1
    }

    fn step(&mut self, text: &str, operand: Expression, is_postfix: bool) -> Result<Expr> {
        let by = if text == "++" { 1 } else { -1 };
        Ok(Expr::Step { target: self.target(operand)?, by, is_postfix })
    }

    fn subscript(&mut self, sequence: Expression) -> Result<Expr> {
        let mut begin = None;
        if !self.at(":") {
            let index = self.expression()?.into();
            if self.eat("]") {
                return Ok(Expr::Index(sequence.into(), index));
            }
            begin = Some(index);
        }
        if !self.eat(":") {
            return Err(self.unexpected("`]`"));
        }
        let end = self.optional_expression("]")?.map(Box::new);
        Ok(Expr::Range { sequence: sequence.into(), begin, end })
    }

    fn arguments(&mut self, closer: &str) -> Result<Vec<Expression>> {
        let arguments =
            if self.at(closer) { Vec::new() } else { self.separated(",", Self::assignment)? };
        self.expect(closer)?;
        Ok(arguments)
    }

    /// The elements of a vector or a list, of which the last may be followed by a comma.
    fn elements(&mut self, closer: &str) -> Result<Vec<Expression>> {
        let mut elements = Vec::new();
        while !self.at(closer) {
            elements.push(self.assignment()?);
            if !self.eat(",") {
                break;
            }
        }
        self.expect(closer).map(|()| elements)
    }

    /// A function without a name, from its parameters on.
    pub fn function_literal(&mut self) -> Result<Expression> {
        let start = self.position;
        let function = self.nested(|parser| parser.function().map(Arc::new))?;
        self.node(start, Expr::Function(function))
    }

    /// String constants that follow each other are one.
    fn strings(&mut self) -> Result<Expr> {
        let mut bytes = Vec::new();
        while let Lexeme { token: Token::String, text, line } = self.peek() {
            bytes.extend(literal::string(text).ok_or_else(|| self.invalid_constant(line, text))?);
            self.advance();
        }
        Ok(Expr::String(bytes))
    }

    fn invalid_constant(&self, line: u32, text: &str) -> Error {
        self.error(line, format!("{} is not a valid constant", excerpt(text)))
    }

    fn primary(&mut self) -> Result<Expression> {
        let start = self.position;
        let kind = if self.eat("(") {
            return self.expression().and_then(|inner| self.expect(")").map(|()| inner));
        } else if self.eat("[") {
            Expr::Vector(self.elements("]")?)
        } else if self.eat("@(") {
            Expr::List(self.elements(")")?)
        } else if self.eat("func") {
            return self.function_literal();
        } else {
            self.atom()?
        };
        self.node(start, kind)
    }

    fn atom(&mut self) -> Result<Expr> {
        let Lexeme { token, text, line } = self.peek();
        let int = |int| Expr::Constant(Value::Int(int));
        let atom = match token {
            _ if text == "NULL" => Some(Expr::Constant(Value::Null)),
            _ if text == "self" => Some(Expr::This),
            _ if text == "::" || token == Token::Identifier => return self.name().map(Expr::Name),
            Token::Integer => literal::integer(text).and_then(|wide| wide.try_into().ok()).map(int),
            Token::Character => literal::character(text).map(i32::from).map(int),
            Token::Float => literal::float(text).map(Value::Float).map(Expr::Constant),
            Token::String => return self.strings(),
            Token::Symbol => Some(Expr::Constant(Value::Symbol(self.symbols.intern(&text[1..])))),
            _ => return Err(self.unexpected("an expression")),
        };
        self.advance();
        atom.ok_or_else(|| self.invalid_constant(line, text))
    }

    /// The operand that an assignment, `++` or `--` changes.
    pub fn target(&mut self, operand: Expression) -> Result<Box<Expression>> {
        use Expr::{Index, Member, Name, Range, Resolve, ResolveMember};
        let is_place = matches!(
            operand.kind,
            Name(_) | Resolve(_) | Member(..) | ResolveMember(..) | Index(..) | Range { .. }
        );
        if !is_place && !self.is_eval(&operand.kind) {
            let message = "only a variable, an index or a range can be assigned to";
            return Err(self.error(operand.line, message));
        }
        self.last_assignment = self.position;
        Ok(operand.into())
    }

    /// The operator that follows the keyword `operator`, with its brackets joined.
    pub fn method_operator(&mut self) -> Result<&'static str> {
        let text = match (self.peek().token, self.peek().text) {
            (Token::Binary(op), _) if op.is_redefinable() => op.text(),
            (Token::Combined(op), _) => op.combined_method().trim_start_matches("operator"),
            (_, "[") if self.second() == ":" => "[:]",
            (_, "[") => "[]",
            (_, "(") => "()",
            (_, text) => (["++", "--", "!!", "~"].into_iter().find(|&unary| unary == text))
                .ok_or_else(|| self.unexpected("an operator that can be redefined"))?,
        };
        let first = self.advance().text;
        for index in first.len()..text.len() {
            self.expect(&text[index..=index])?;
        }
        Ok(text)
    }
}
