//! Parsing conditions and values, from the loosest operator to the tightest.

use ofml_scene::Code;
use wildmatch::WildMatch;

use super::ast::{Argument, Comparison, Expression, Member, Operator, TableCall};
use super::functions;
use super::parser::{Parsed, Parser, Reference};
use super::token::Token;
use crate::value::{Value, upper};

const COMPARISONS: [(&str, Comparison); 6] = [
    ("EQ", Comparison::Equal),
    ("NE", Comparison::Unequal),
    ("LT", Comparison::Less),
    ("LE", Comparison::AtMost),
    ("GT", Comparison::Greater),
    ("GE", Comparison::AtLeast),
];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let all =
            |parser: &mut Self| Ok(joined(parser.list("AND", Self::negation)?, Expression::All));
        self.nested(|parser| Ok(joined(parser.list("OR", all)?, Expression::Any)))
    }

    fn negation(&mut self) -> Parsed<Expression> {
        if self.eat("NOT") {
            return Ok(Expression::Not(self.nested(Self::negation)?.into()));
        }
        if self.eat("SPECIFIED") {
            let is_bracketed = self.eat("(");
            let variable = self.variable()?;
            let test = self.specified(variable)?;
            if is_bracketed {
                self.expect(")")?;
            }
            return Ok(test);
        }
        if self.is_at("TYPE_OF") && self.ahead(1) == "(" {
            return self.type_of();
        }
        if self.is_at("TABLE") {
            return self.table_call().map(Expression::Table);
        }
        let left = self.sum()?;
        if let Some(comparison) = self.comparison() {
            return Ok(Expression::Compare(left.into(), comparison, self.sum()?.into()));
        }
        let is_negated = self.eat("NOT");
        let test = match left {
            _ if self.eat("IN") => Expression::In(left.into(), self.members()?),
            _ if self.eat("SPECIFIED") => self.specified(left)?,
            _ if is_negated => return Err(self.expected("`IN`")),
            _ => left,
        };
        Ok(if is_negated { Expression::Not(test.into()) } else { test })
    }

    fn specified(&self, operand: Expression) -> Parsed<Expression> {
        match operand {
            Expression::Property(name) => Ok(Expression::Specified(name)),
            Expression::Conditions => Ok(Expression::HasConditions),
            Expression::ArticleNumber => Ok(Expression::Truth(true)),
            _ => Err(self.mistake(Code::BadRelation, "SPECIFIED needs a property".to_owned())),
        }
    }

    /// Whatever object it names, it asks about the article (AN-2019-01 section 3.3).
    fn type_of(&mut self) -> Parsed<Expression> {
        self.advance();
        self.expect("(")?;
        self.word()?;
        self.expect(",")?;
        let class = self.class_name()?;
        self.expect(")").map(|()| Expression::HasClass(class))
    }

    fn variable(&mut self) -> Parsed<Expression> {
        Ok(match self.reference()? {
            Reference::Property { name, .. } => Expression::Property(name),
            Reference::ArticleNumber => Expression::ArticleNumber,
            Reference::Result => Expression::Conditions,
        })
    }

    fn comparison(&mut self) -> Option<Comparison> {
        let found = match self.token()? {
            Token::Comparison(comparison) => comparison,
            _ => COMPARISONS.iter().find(|(word, _)| self.is_at(word))?.1,
        };
        self.advance();
        Some(found)
    }

    fn members(&mut self) -> Parsed<Vec<Member>> {
        if !self.eat("(") {
            return Ok(vec![Member::Compared(Comparison::Equal, self.variable()?)]);
        }
        let members = self.list(",", Self::member)?;
        self.expect(")").map(|()| members)
    }

    fn member(&mut self) -> Parsed<Member> {
        if let Some(comparison) = self.comparison() {
            return Ok(Member::Compared(comparison, self.factor()?));
        }
        Ok(match self.factor()? {
            low if self.eat("-") => Member::Between(low, self.factor()?),
            Expression::Constant(Value::Text(text))
                if self.dialect.has_placeholders && text.contains(['*', '?']) =>
            {
                Member::Pattern(WildMatch::new(&upper(&text)))
            }
            value => Member::Compared(Comparison::Equal, value),
        })
    }

    pub(super) fn sum(&mut self) -> Parsed<Expression> {
        let product =
            |parser: &mut Self| parser.chain(&[Operator::Multiply, Operator::Divide], Self::factor);
        self.chain(&[Operator::Add, Operator::Subtract, Operator::Join], product)
    }

    fn chain(
        &mut self,
        operators: &[Operator],
        operand: impl Fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(Token::Operator(operator)) = self.token()
            && operators.contains(&operator)
        {
            self.advance();
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Arithmetic(first.into(), rest) })
    }

    fn factor(&mut self) -> Parsed<Expression> {
        match self.token() {
            Some(Token::Number) => {
                let number =
                    self.ahead(0).parse().map_err(|_| self.expected("a smaller number"))?;
                self.advance();
                Ok(Expression::Constant(Value::Number(number)))
            }
            Some(Token::Text) => {
                let quoted = self.advance();
                Ok(Expression::Constant(Value::text(
                    quoted[1..quoted.len() - 1].replace("''", "'"),
                )))
            }
            Some(Token::Operator(sign @ (Operator::Add | Operator::Subtract))) => {
                self.advance();
                let zero = Expression::Constant(Value::Number(0.into()));
                Ok(Expression::Arithmetic(zero.into(), vec![(sign, self.nested(Self::factor)?)]))
            }
            _ if self.eat("(") => {
                let inner = self.expression()?;
                self.expect(")").map(|()| inner)
            }
            _ if self.eat("TRUE") => Ok(Expression::Truth(true)),
            _ if self.eat("FALSE") => Ok(Expression::Truth(false)),
            Some(Token::Word) if self.ahead(1) == "(" => self.call(),
            Some(Token::Word) => self.variable(),
            _ => Err(self.expected("a value")),
        }
    }

    fn call(&mut self) -> Parsed<Expression> {
        let function = functions::find(self.ahead(0)).ok_or_else(|| self.unknown_function())?;
        self.advance();
        self.expect("(")?;
        let arguments = self.list(",", Self::expression)?;
        if !function.arity.contains(&arguments.len()) {
            let message = format!("{} does not take {} arguments", function.name, arguments.len());
            return Err(self.mistake(Code::BadRelation, message));
        }
        self.expect(")").map(|()| Expression::Call(function, arguments))
    }

    pub(super) fn table_call(&mut self) -> Parsed<TableCall> {
        self.expect("TABLE")?;
        let table = self.word()?;
        self.expect("(")?;
        let arguments = self.list(",", Self::argument)?;
        self.usage.tables.push(table.clone());
        self.expect(")").map(|()| TableCall { table, arguments })
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let column = self.word()?;
        self.expect("=")?;
        let (value, is_marked) = match self.token() {
            Some(Token::Word) if self.ahead(1) != "(" => match self.reference()? {
                Reference::Property { name, is_marked } => {
                    (Some(Expression::Property(name)), is_marked)
                }
                Reference::ArticleNumber => (Some(Expression::ArticleNumber), false),
                Reference::Result => (None, false),
            },
            _ => (Some(self.sum()?), false),
        };
        Ok(Argument { column, value, is_marked })
    }
}

fn joined(mut operands: Vec<Expression>, join: fn(Vec<Expression>) -> Expression) -> Expression {
    if operands.len() == 1 { operands.remove(0) } else { join(operands) }
}
