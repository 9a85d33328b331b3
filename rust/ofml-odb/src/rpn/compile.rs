//! From the text of an expression to its [`Op`]s.

use ofml_package::text;
use ofml_scene::{Code, Value, excerpt};
use rustc_hash::FxHashMap;

use super::builtins::MAX_STRING_BYTES;
use super::{Error, Keyword, Op, Result, Variable, builtins};

/// The longest expression. The largest net fits, with 30 digits for each coordinate.
const MAX_BYTES: usize = 1 << 20;

/// How deep `${A:-${B:-...}}` may nest.
const MAX_NESTING: usize = 32;

/// The longest name that is looked for in a run of characters without a space.
const MAX_NAME_LENGTH: usize = 128;

/// Spreadsheets in some languages write the typographic minus.
const SIGNS: [char; 3] = ['-', '+', '−'];

/// The indices of a package's functions.
pub(crate) type Names = FxHashMap<Box<str>, usize>;

pub(crate) fn compile(text: &str, functions: &Names) -> Result<Box<[Op]>> {
    within(text, MAX_BYTES, "the expression")?;
    let mut compiler = Compiler { rest: text, functions };
    let ops = compiler.sequence(0)?;
    match compiler.rest.is_empty() {
        true => Ok(ops),
        false => Err(Error::expression("`}` has no `${` before it")),
    }
}

fn within<'a>(text: &'a str, most: usize, what: &str) -> Result<&'a str> {
    match text.len() <= most {
        true => Ok(text),
        false => Err(Error::new(Code::Limit, format!("{what} is longer than {most} bytes"))),
    }
}

struct Compiler<'a> {
    rest: &'a str,
    functions: &'a Names,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Compiler<'a> {
    /// Compiles up to the end of the text or to a `}`.
    fn sequence(&mut self, nesting: usize) -> Result<Box<[Op]>> {
        let mut ops = Vec::new();
        loop {
            // The standard continues long expressions with a backslash.
            let space = self.take_while(|c| c.is_whitespace() || c == '\\');
            if self.rest.is_empty() || self.rest.starts_with('}') {
                return Ok(ops.into());
            }
            ops.push(self.op(ops.is_empty() || !space.is_empty(), nesting)?);
        }
    }

    /// A sign belongs to a number only after a space: `2 1.6-1+` subtracts.
    fn op(&mut self, after_space: bool, nesting: usize) -> Result<Op> {
        let unsigned = self.rest.strip_prefix(SIGNS).filter(|_| after_space);
        let digits = unsigned.unwrap_or(self.rest);
        if digits.strip_prefix('.').unwrap_or(digits).starts_with(|c: char| c.is_ascii_digit()) {
            self.number()
        } else if self.skip("\"") {
            self.string()
        } else if self.skip("@") {
            Ok(Op::Push(Value::Symbol(self.name("@")?.into())))
        } else if self.skip("${") {
            self.braced_parameter(nesting)
        } else if self.skip("$") {
            let name = self.name("$")?;
            Ok(name.parse().map_or_else(|_| Op::Load(Variable::new(name), None), Op::Argument))
        } else if self.rest.starts_with(is_name_character) {
            Ok(self.word())
        } else {
            self.operator()
        }
    }

    fn number(&mut self) -> Result<Op> {
        let is_digit = |c: char| c.is_ascii_digit();
        let start = self.rest;
        self.rest = start.strip_prefix(SIGNS).unwrap_or(start);
        self.take_while(|c| is_digit(c) || c == '.' || c == ',');
        if let Some(exponent) = self.rest.strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
            if digits.starts_with(is_digit) {
                self.rest = digits.trim_start_matches(is_digit);
            }
        }
        let word = &start[..start.len() - self.rest.len()];
        let number = match word.strip_prefix('−') {
            Some(unsigned) => text::number(unsigned).map(|number| -number),
            None => text::number(word),
        };
        Ok(Op::Push(Value::Number(number.map_err(Error::expression)?)))
    }

    fn string(&mut self) -> Result<Op> {
        let mut text = String::new();
        loop {
            text.push_str(self.take_while(|c| c != '"' && c != '\\'));
            if self.skip("\"") {
                let text = within(&text, MAX_STRING_BYTES, "a string")?;
                return Ok(Op::Push(Value::Text(text.into())));
            } else if self.skip("\\\"") {
                text.push('"');
            } else if self.skip("\\\\") || self.skip("\\") {
                text.push('\\');
            } else {
                return Err(Error::expression("a string has no closing quote"));
            }
        }
    }

    fn braced_parameter(&mut self, nesting: usize) -> Result<Op> {
        if nesting == MAX_NESTING {
            return Err(Error::expression(format!("defaults nest deeper than {MAX_NESTING}")));
        }
        let variable = Variable::new(self.name("${")?);
        let default = self.skip(":-").then(|| self.sequence(nesting + 1)).transpose()?;
        match self.skip("}") {
            true => Ok(Op::Load(variable, default)),
            false => Err(Error::expression(format!(
                "expected `${{{variable}}}` or `${{{variable}:-default}}`"
            ))),
        }
    }

    fn word(&mut self) -> Op {
        let start = self.rest;
        let plain = self.take_while(is_name_character);

        // Real tables have functions such as `b_short_l---`, so a defined name beats operators.
        let tail = (self.rest.char_indices().take(MAX_NAME_LENGTH))
            .take_while(|(_, c)| !c.is_whitespace() && *c != '}')
            .map(|(at, c)| plain.len() + at + c.len_utf8());
        let defined = |end: usize| Some((end, *self.functions.get(&start[..end])?));
        if let Some((end, index)) = [plain.len()].into_iter().chain(tail).filter_map(defined).last()
        {
            self.rest = &start[end..];
            return Op::Call(index);
        }
        match plain {
            "argc" => Op::TakeArguments,
            "union" | "diff" | "inter" => Op::Push(Value::Text(plain.into())),
            _ => (builtins::constant(plain).map(|number| Op::Push(Value::Number(number))))
                .or_else(|| Keyword::parse(plain).map(Op::Keyword))
                .or_else(|| builtins::find(plain).map(Op::Builtin))
                .unwrap_or_else(|| Op::Unknown(plain.into())),
        }
    }

    fn operator(&mut self) -> Result<Op> {
        let found = [2, 1].into_iter().find_map(|length| builtins::find(self.rest.get(..length)?));
        let unexpected = || Error::expression(format!("cannot read {}", excerpt(self.rest)));
        let builtin = found.ok_or_else(unexpected)?;
        self.skip(builtin.name);
        Ok(Op::Builtin(builtin))
    }

    fn name(&mut self, after: &str) -> Result<&'a str> {
        match self.take_while(is_name_character) {
            "" => Err(Error::expression(format!("`{after}` has no name after it"))),
            name => within(name, MAX_STRING_BYTES, "a name"),
        }
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }
}
