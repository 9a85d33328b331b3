//! The grammar of statements (section 3.5).

use super::ast::{Case, CaseLabel, Catch, Expression, Loop, Statement, Stmt, Variable};
use super::parser::Parser;
use super::token::Token;
use crate::{Result, Symbol};

impl Parser<'_> {
    /// A statement that is not a definition.
    pub fn statement(&mut self) -> Result<Statement> {
        let line = self.peek().line;
        let parse: fn(&mut Self) -> Result<Stmt> = match self.peek().text {
            "{" => |parser| parser.block().map(Stmt::Block),
            "if" => Self::selection,
            "try" => Self::attempt,
            "break" | "continue" | "return" | "throw" => Self::jump,
            "switch" | "while" | "do" | "for" | "foreach" => Self::labelled,
            _ if self.peek().token == Token::Identifier && self.second() == ":" => Self::labelled,
            _ => Self::expression_statement,
        };
        Ok(Statement { kind: self.nested(parse)?, line })
    }

    /// A compound statement.
    pub fn block(&mut self) -> Result<Vec<Statement>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.at("}") && !self.at_end() {
            let is_definition = self.at("var") || self.at("final");
            statements.push(if is_definition {
                self.local_variables()?
            } else {
                self.statement()?
            });
        }
        self.expect("}")?;
        Ok(statements)
    }

    fn local_variables(&mut self) -> Result<Statement> {
        let line = self.peek().line;
        let is_final = self.eat("final");
        Ok(Statement { kind: Stmt::Variables { variables: self.variables()?, is_final }, line })
    }

    /// A variable definition from the keyword `var` on.
    pub fn variables(&mut self) -> Result<Vec<Variable>> {
        self.expect("var")?;
        let variables = self.separated(",", |parser| {
            let line = parser.peek().line;
            let name = parser.identifier()?;
            let value = parser.eat("=").then(|| parser.assignment()).transpose()?;
            Ok(Variable { name, value, line })
        })?;
        self.end_of_statement()?;
        Ok(variables)
    }

    fn expression_statement(&mut self) -> Result<Stmt> {
        if self.eat(";") {
            return Ok(Stmt::Block(Vec::new()));
        } else if self.at_definition() {
            return Err(self.error(self.peek().line, "this definition is not allowed here"));
        }
        let expression = self.expression()?;
        self.end_of_statement()?;
        Ok(Stmt::Expression(expression))
    }

    fn parenthesized(&mut self) -> Result<Expression> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    fn selection(&mut self) -> Result<Stmt> {
        let mut branches = Vec::new();
        while self.eat("if") {
            branches.push((self.parenthesized()?, self.statement()?));
            if !self.eat("else") {
                return Ok(Stmt::If { branches, otherwise: None });
            }
        }
        Ok(Stmt::If { branches, otherwise: Some(self.statement()?.into()) })
    }

    fn optional_identifier(&mut self) -> Result<Option<Symbol>> {
        (self.peek().token == Token::Identifier).then(|| self.identifier()).transpose()
    }

    /// A loop or a `switch`, with its label if it has one.
    fn labelled(&mut self) -> Result<Stmt> {
        let label = self.optional_identifier()?;
        if label.is_some() {
            self.expect(":")?;
        }
        if self.eat("switch") {
            return self.switch(label);
        }
        let (head, body) =
            if self.eat("do") { self.do_while()? } else { (self.loop_head()?, self.statement()?) };
        Ok(Stmt::Loop { label, head, body: body.into() })
    }

    fn do_while(&mut self) -> Result<(Box<Loop>, Statement)> {
        let body = self.statement()?;
        self.expect("while")?;
        let test = self.parenthesized()?;
        // The grammar has no semicolon here, but one must not part an `if` from its `else`.
        self.eat(";");
        Ok((Loop::DoWhile(test).into(), body))
    }

    fn loop_head(&mut self) -> Result<Box<Loop>> {
        let head = if self.eat("while") {
            Loop::For { start: None, test: Some(self.parenthesized()?), step: None }
        } else if self.eat("for") {
            self.expect("(")?;
            let start = self.optional_expression(";")?;
            let test = self.optional_expression(";")?;
            Loop::For { start, test, step: self.optional_expression(")")? }
        } else if self.eat("foreach") {
            self.expect("(")?;
            let variable = self.name()?;
            self.expect(";")?;
            let sequence = self.expression()?;
            self.expect(")")?;
            Loop::Foreach { variable, sequence }
        } else {
            return Err(self.unexpected("a loop or `switch` after the label"));
        };
        Ok(head.into())
    }

    fn switch(&mut self, label: Option<Symbol>) -> Result<Stmt> {
        let subject = self.parenthesized()?;
        self.expect("{")?;
        let mut cases = Vec::new();
        while !self.eat("}") {
            let label = self.case_label(&cases)?;
            let mut body = Vec::new();
            while !matches!(self.peek().text, "case" | "default" | "}") {
                body.push(self.statement()?);
            }
            cases.push(Case { label, body });
        }
        Ok(Stmt::Switch { label, subject, cases })
    }

    fn case_label(&mut self, earlier: &[Case]) -> Result<CaseLabel> {
        let line = self.peek().line;
        let label = if self.eat("case") {
            CaseLabel::Value(self.expression()?)
        } else if !self.eat("default") {
            return Ok(CaseLabel::None);
        } else if earlier.iter().any(|case| matches!(case.label, CaseLabel::Default)) {
            return Err(self.error(line, "a `switch` can have only one `default`"));
        } else {
            CaseLabel::Default
        };
        self.expect(":")?;
        Ok(label)
    }

    fn jump(&mut self) -> Result<Stmt> {
        let keyword = self.advance();
        let jump = match keyword.text {
            "break" => Stmt::Break(self.optional_identifier()?),
            "continue" => Stmt::Continue(self.optional_identifier()?),
            "throw" => Stmt::Throw(self.expression()?),
            _ if self.in_function => return self.optional_expression(";").map(Stmt::Return),
            _ => return Err(self.error(keyword.line, "`return` is only allowed in a function")),
        };
        self.end_of_statement()?;
        Ok(jump)
    }

    fn attempt(&mut self) -> Result<Stmt> {
        self.expect("try")?;
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.at("catch") {
            let line = self.advance().line;
            self.expect("(")?;
            let (class, variable) = (self.name()?, self.identifier()?);
            self.expect(")")?;
            catches.push(Catch { class, variable, body: self.block()?, line });
        }
        Ok(Stmt::Try { body, catches })
    }
}
