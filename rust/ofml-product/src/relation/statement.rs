//! Parsing actions and constraints.

use ofml_scene::Code;

use super::Form;
use super::ast::{Body, Comparison, Constraint, Expression, Statement};
use super::parser::{Parsed, Parser, Reference};
use crate::value::upper;

impl Parser<'_> {
    pub(super) fn body(&mut self, form: Form) -> Parsed<Body> {
        Ok(match form {
            Form::Condition if self.is_done() => Body::Condition(Expression::Truth(true)),
            Form::Condition => Body::Condition(self.expression()?),
            Form::Statements => Body::Statements(self.statements()?),
            Form::Constraint => Body::Constraint(self.constraint()?),
        })
    }

    fn statements(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.is_done() && !self.is_at("}") {
            let statement = self.statement()?;
            statements.push(match self.guard()? {
                Some(condition) => Statement::If(condition, statement.into()),
                None => statement,
            });
            if !self.eat(",") && !self.eat(".") {
                break;
            }
        }
        Ok(statements)
    }

    fn guard(&mut self) -> Parsed<Option<Expression>> {
        self.eat("IF").then(|| self.expression()).transpose()
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.eat("{") {
            let block = self.nested(Self::statements)?;
            return self.expect("}").map(|()| Statement::Block(block));
        }
        if self.is_at("TABLE") {
            let call = self.table_call()?;
            let has_marks = call.arguments.iter().any(|own| own.is_marked);
            for argument in call.arguments.iter().filter(|own| own.is_marked || !has_marks) {
                if let Some(Expression::Property(name)) = argument.value {
                    self.usage.written.push(name);
                }
            }
            return Ok(Statement::Derive(call));
        }
        if self.ahead(1) == "(" {
            return self.procedure();
        }
        match self.reference()? {
            Reference::Property { name, .. } => {
                self.usage.written.push(name);
                if self.eat("?=") {
                    return Ok(Statement::Default(name, self.sum()?));
                }
                self.expect("=")?;
                Ok(Statement::Assign(name, self.sum()?))
            }
            Reference::Result => {
                self.expect("=")?;
                Ok(Statement::Condition(self.sum()?))
            }
            Reference::ArticleNumber => {
                Err(self.mistake(Code::BadRelation, "$BAN cannot be assigned".to_owned()))
            }
        }
    }

    fn procedure(&mut self) -> Parsed<Statement> {
        let arguments: fn(&mut Self) -> Parsed<Statement> =
            match upper(self.ahead(0)).trim_start_matches('$') {
                "SET_PRICING_FACTOR" => Self::pricing_factor,
                "SET_VISIBILITY" => |parser| {
                    let name = parser.property()?;
                    parser.expect(",")?;
                    Ok(Statement::Visibility(name, parser.expression()?))
                },
                "USER_MESSAGE" => |parser| Ok(Statement::Message(parser.sum()?)),
                "ABORT" => |parser| {
                    parser.usage.can_abort = true;
                    Ok(Statement::Abort)
                },
                _ => return Err(self.unknown_function()),
            };
        self.advance();
        self.expect("(")?;
        let statement = arguments(self)?;
        self.expect(")").map(|()| statement)
    }

    /// SAP's form starts with `$self` and the name of the variable (section 3.4).
    fn pricing_factor(&mut self) -> Parsed<Statement> {
        if self.ahead(1) == "," && self.eat("$SELF") {
            self.expect(",")?;
            self.word()?;
            self.expect(",")?;
        }
        let condition = self.sum()?;
        self.expect(",")?;
        Ok(Statement::Factor { condition, factor: self.sum()? })
    }

    /// Appendix B.1.
    fn constraint(&mut self) -> Parsed<Constraint> {
        let mut constraint = Constraint::default();
        if self.part(&["OBJECTS"])? {
            constraint.classes = self.list(",", Self::object)?;
        }
        if self.part(&["CONDITION"])? {
            constraint.condition = Some(self.expression()?);
        }
        if !self.part(&["RESTRICTIONS", "RESTRICTION"])? {
            return Err(self.expected("`Restrictions:`"));
        }
        constraint.restrictions = self.list(",", |own| Ok((own.expression()?, own.guard()?)))?;
        if self.part(&["INFERENCES"])? {
            constraint.inferences = self.list(",", Self::property)?;
        }
        self.usage.written.extend(&constraint.inferences);
        for (restriction, _) in &constraint.restrictions {
            if let Expression::Compare(left, Comparison::Equal, _) = restriction
                && let Expression::Property(name) = **left
            {
                self.usage.written.push(name);
            }
        }
        Ok(constraint)
    }

    /// Passes the heading of a part that has one of these names, and the point before it.
    fn part(&mut self, names: &[&str]) -> Parsed<bool> {
        self.eat(".");
        let is_there = names.iter().any(|name| self.eat(name));
        if is_there { self.expect(":").map(|()| true) } else { Ok(false) }
    }

    /// Declares a class's variables, and gives its name.
    fn object(&mut self) -> Parsed<String> {
        let variable = self.word()?;
        self.classes.push(variable);
        self.expect("IS_A")?;
        // SAP writes the type of the class before it, as in `(300)CUPBOARD`.
        if self.eat("(") {
            self.advance();
            self.expect(")")?;
        }
        let class = self.word()?;
        if self.eat("WHERE") {
            let alias = |parser: &mut Self| {
                let variable = parser.word()?;
                Ok((variable.clone(), if parser.eat("=") { parser.word()? } else { variable }))
            };
            let aliases = self.list(";", alias)?;
            self.aliases.extend(aliases);
        }
        Ok(class)
    }
}
