//! Parsing actions and constraints.

use ofml_scene::Code;

use super::Form;
use super::ast::{Body, Comparison, Constraint, Expression, Name, Statement};
use super::parser::{Parsed, Parser, Reference};
use super::token::Token;
use crate::value::{Value, upper};

impl Parser<'_> {
    pub(super) fn body(&mut self, form: Form) -> Parsed<Body> {
        Ok(match form {
            Form::Condition if self.is_done() => Body::Condition(Expression::Truth(true)),
            Form::Condition => Body::Condition(self.expression()?),
            Form::Statements | Form::Pricing => Body::Statements(self.statements()?),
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
        if !self.eat("IF") {
            return Ok(None);
        }
        let condition = self.expression()?;
        // Wherever its partner was meant to stand, such a condition means the same.
        let is_last = matches!(self.ahead(1), "" | "," | ".");
        if self.is_at(")") && is_last && is_plain_chain(&condition) {
            self.usage.stray_bracket = Some(self.offset());
            self.advance();
        }
        Ok(Some(condition))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.eat("{") {
            let block = self.nested(Self::statements)?;
            return self.expect("}").map(|()| Statement::Block(block));
        }
        if self.is_at("TABLE") {
            let call = self.table_call()?;
            self.usage.written.extend(call.outputs());
            return Ok(Statement::Derive(call));
        }
        if self.is_at("PFUNCTION") && self.ahead(2) == "(" {
            return self.foreign_function();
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
                "SET_DEFAULT" => |parser| parser.default(Statement::SetDefault),
                "DEL_DEFAULT" => |parser| parser.default(Statement::DeleteDefault),
                "SET_TAX_CATEGORY" => |parser| {
                    let kind = parser.identifier()?;
                    parser.expect(",")?;
                    Ok(Statement::Tax { kind, category: parser.identifier()? })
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

    /// A call into the manufacturer's SAP system, which has no effect (AN-2019-01 section 4).
    fn foreign_function(&mut self) -> Parsed<Statement> {
        self.advance();
        self.word()?;
        self.expect("(")?;
        let mut depth = 1_usize;
        while depth > 0 {
            match self.advance() {
                "" => return Err(self.expected("`)`")),
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
        }
        Ok(Statement::Block(Vec::new()))
    }

    /// The arguments of `$SET_DEFAULT` and `$DEL_DEFAULT`: an object, a property and a value.
    fn default(&mut self, statement: fn(Name, Expression) -> Statement) -> Parsed<Statement> {
        if !["$SELF", "$PARENT", "$ROOT"].iter().any(|object| self.eat(object)) {
            return Err(self.expected("`$self`"));
        }
        self.expect(",")?;
        let name = self.property()?;
        self.expect(",")?;
        Ok(statement(name, self.sum()?))
    }

    /// A tax type or category. The standard does not say whether it has quotes.
    fn identifier(&mut self) -> Parsed<Expression> {
        if self.token() == Some(Token::Word) && matches!(self.ahead(1), "," | ")") {
            return Ok(Expression::Constant(Value::text(self.advance())));
        }
        self.sum()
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
        constraint.restrictions =
            self.list(",", |parser| Ok((parser.expression()?, parser.guard()?)))?;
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
        let class = self.class_name()?;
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

/// Whether a condition joins simple tests by only `AND` or only `OR`, so that brackets do nothing.
fn is_plain_chain(condition: &Expression) -> bool {
    let is_atom = |operand: &Expression| !matches!(operand, Expression::Arithmetic(..));
    let is_simple = |test: &Expression| match test {
        Expression::Compare(left, _, right) => is_atom(left) && is_atom(right),
        Expression::In(left, _) => is_atom(left),
        _ => matches!(test, Expression::Specified(_)),
    };
    match condition {
        Expression::All(tests) | Expression::Any(tests) => tests.iter().all(is_simple),
        test => is_simple(test),
    }
}
