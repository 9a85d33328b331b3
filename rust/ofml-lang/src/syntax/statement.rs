//! The grammar of statements (section 3.5).

use super::ast::{
    Case, CaseLabel, Catch, Expression, Loop, Modifiers, Name, Statement, Stmt, Variable,
};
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
            statements.push(self.statement_or_definition()?);
        }
        self.expect("}")?;
        Ok(statements)
    }

    pub fn statement_or_definition(&mut self) -> Result<Statement> {
        let is_literal = self.at("func") && self.second() == "(";
        if self.at_definition() && !is_literal { self.local_definition() } else { self.statement() }
    }

    /// Variables, or a function with a name. An access means nothing for them.
    fn local_definition(&mut self) -> Result<Statement> {
        let line = self.peek().line;
        let Modifiers { is_final, is_static, .. } = self.modifiers()?;
        let variables = if is_static {
            return Err(self.error(line, "`static` is not allowed in a function"));
        } else if self.eat("func") {
            vec![Variable { name: self.identifier()?, value: Some(self.function_literal()?), line }]
        } else if self.at("var") {
            self.variables()?
        } else {
            return Err(self.error(line, "this definition is not allowed here"));
        };
        Ok(Statement { kind: Stmt::Variables { variables, is_final }, line })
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
        } else if self.at_definition() && self.second() != "(" {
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
        let mut definitions = Vec::new();
        let line = self.peek().line;
        let (head, body) = if self.eat("do") {
            self.do_while()?
        } else {
            (self.loop_head(&mut definitions)?, self.statement()?)
        };
        let kind = Stmt::Loop { label, head, body: body.into() };
        if definitions.is_empty() {
            return Ok(kind);
        }
        definitions.push(Statement { kind, line });
        Ok(Stmt::Block(definitions))
    }

    fn do_while(&mut self) -> Result<(Box<Loop>, Statement)> {
        let body = self.statement()?;
        self.expect("while")?;
        let test = self.parenthesized()?;
        // The grammar has no semicolon here, but one must not part an `if` from its `else`.
        self.eat(";");
        Ok((Loop::DoWhile(test).into(), body))
    }

    /// Variables that the head defines go to `definitions`.
    fn loop_head(&mut self, definitions: &mut Vec<Statement>) -> Result<Box<Loop>> {
        let head = if self.eat("while") {
            Loop::For { start: None, test: Some(self.parenthesized()?), step: None }
        } else if self.eat("for") {
            self.expect("(")?;
            let start = if self.at("var") {
                definitions.push(self.local_definition()?);
                None
            } else {
                self.optional_expression(";")?
            };
            let test = self.optional_expression(";")?;
            Loop::For { start, test, step: self.optional_expression(")")? }
        } else if self.eat("foreach") {
            self.expect("(")?;
            let variable = self.loop_variable(definitions)?;
            self.expect(";")?;
            let sequence = self.expression()?;
            self.expect(")")?;
            Loop::Foreach { variable, sequence }
        } else {
            return Err(self.unexpected("a loop or `switch` after the label"));
        };
        Ok(head.into())
    }

    fn loop_variable(&mut self, definitions: &mut Vec<Statement>) -> Result<Name> {
        let line = self.peek().line;
        if !self.eat("var") {
            return self.name();
        }
        let name = self.identifier()?;
        let variables = vec![Variable { name, value: None, line }];
        definitions.push(Statement { kind: Stmt::Variables { variables, is_final: false }, line });
        Ok(name.into())
    }

    fn switch(&mut self, label: Option<Symbol>) -> Result<Stmt> {
        let subject = self.parenthesized()?;
        self.expect("{")?;
        let mut cases = Vec::new();
        while !self.eat("}") {
            let label = self.case_label(&cases)?;
            let mut body = Vec::new();
            while !matches!(self.peek().text, "case" | "default" | "}") {
                body.push(self.statement_or_definition()?);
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
            let (class, variable) = self.caught()?;
            self.expect(")")?;
            catches.push(Catch { class, variable, body: self.block()?, line });
        }
        Ok(Stmt::Try { body, catches })
    }

    /// The class and the variable of a `catch`. The standard writes `Error e`, and classes in use
    /// write `&e: Error`.
    fn caught(&mut self) -> Result<(Name, Symbol)> {
        if self.eat("&") || self.second() == ":" {
            let variable = self.identifier()?;
            self.expect(":")?;
            return Ok((self.name()?, variable));
        }
        let class = self.name()?;
        self.eat("&");
        Ok((class, self.identifier()?))
    }
}
