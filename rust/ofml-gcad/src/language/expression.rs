//! From tokens to values: arithmetic, names, and constructions in brackets.

use ofml_scene::excerpt;
use rustc_hash::FxHashMap;

use super::vocabulary::{self, Function};
use crate::construct::{self, Context};
use crate::fault::{Fault, Result, ensure};
use crate::limits::{MAX_MAGNITUDE, MAX_NESTING, at_most};
use crate::source::{Spaced, Token};
use crate::value::{Name, Value};

pub(super) struct Parser<'a> {
    tokens: &'a [Spaced<'a>],
    objects: &'a FxHashMap<Name, Value>,
    context: &'a Context<'a>,
    depth: usize,
}

/// What a sign means that has a space before it and none after it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Signs {
    /// `P(1 -2)` has two values.
    Separate,
    /// `VAL(1 -2)` has one.
    Subtract,
}

impl Signs {
    pub fn within(letter: char) -> Self {
        if letter == 'V' { Self::Subtract } else { Self::Separate }
    }
}

impl<'a> Parser<'a> {
    pub fn new(
        tokens: &'a [Spaced<'a>],
        objects: &'a FxHashMap<Name, Value>,
        context: &'a Context<'a>,
    ) -> Self {
        Self { tokens, objects, context, depth: 0 }
    }

    /// The values of all the tokens.
    pub fn all(&mut self, signs: Signs) -> Result<Vec<Value>> {
        let values = self.list(signs)?;
        ensure(self.tokens.is_empty(), "a bracket is closed that was not opened")?;
        Ok(values)
    }

    fn list(&mut self, signs: Signs) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        while !matches!(self.tokens, [] | [(Token::Sign(')'), _), ..]) {
            values.push(match self.operation(0, signs)? {
                // Only a curve takes work to measure.
                curve @ Value::Curved(_) => self.context.budget.afford(|| in_range(curve))?,
                other => in_range(other)?,
            });
        }
        Ok(values)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        at_most(self.depth, MAX_NESTING, "levels of brackets and signs")?;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The values up to the closing bracket.
    fn bracket(&mut self, signs: Signs) -> Result<Vec<Value>> {
        let values = self.nested(|parser| parser.list(signs))?;
        self.tokens = self.tokens.get(1..).ok_or("a bracket is not closed")?;
        Ok(values)
    }

    /// A value with the operators after it that bind at least so tightly.
    fn operation(&mut self, tightness: u8, signs: Signs) -> Result<Value> {
        let mut left = self.operand(signs)?;
        while let [(Token::Sign(sign), is_spaced), rest @ ..] = self.tokens {
            let starts_value =
                signs == Signs::Separate && *is_spaced && matches!(rest, [(_, false), ..]);
            let (own, right) = match sign {
                '+' | '-' if !starts_value && !matches!(left, Value::Keyword(_)) => (0, 1),
                '*' | '/' => (1, 2),
                '^' => (2, 2),
                _ => break,
            };
            if own < tightness {
                break;
            }
            self.tokens = rest;
            left =
                arithmetic(*sign, &left, &self.nested(|parser| parser.operation(right, signs))?)?;
        }
        Ok(left)
    }

    fn operand(&mut self, signs: Signs) -> Result<Value> {
        let ((token, _), rest) =
            self.tokens.split_first().ok_or("a value is missing at the end")?;
        self.tokens = rest;
        match *token {
            Token::Number(number) => Ok(Value::Number(number)),
            Token::Text(text) => Ok(Value::Text(self.with_variables(text)?.into())),
            Token::Word(word) => self.word(word),
            Token::Sign(sign @ ('+' | '-')) => {
                let factor = Value::Number(if sign == '-' { -1.0 } else { 1.0 });
                arithmetic('*', &self.nested(|parser| parser.operation(2, signs))?, &factor)
            }
            Token::Sign('(') => match <[Value; 1]>::try_from(self.bracket(Signs::Subtract)?) {
                Ok([only]) => Ok(only),
                Err(_) => Err("a plain bracket holds one value".into()),
            },
            Token::Sign(sign) => Err(format!("`{sign}` stands where a value is expected").into()),
        }
    }

    fn object(&self, name: Name) -> Result<Value> {
        Ok(self.objects.get(&name).ok_or_else(|| format!("{name} is not defined"))?.clone())
    }

    fn word(&mut self, word: &str) -> Result<Value> {
        if let Some(name) = Name::parse(word).filter(|name| (name.letter, name.number) != ('R', 0))
        {
            return if name.letter == 'J' {
                Ok(Value::Joint(name.number))
            } else {
                self.object(name)
            };
        }
        let upper = word.to_ascii_uppercase();
        if let (Some(function), [(Token::Sign('('), _), rest @ ..]) =
            (vocabulary::function(&upper), self.tokens)
        {
            self.tokens = rest;
            return self.call(function);
        }
        vocabulary::constant(&upper)
            .ok_or_else(|| format!("{} is no word of gCAD3D", excerpt(word)).into())
    }

    fn call(&mut self, function: Function) -> Result<Value> {
        let letter = if let Function::Construct(letter) = function { letter } else { 'V' };
        let (values, context) = (self.bracket(Signs::within(letter))?, self.context);
        let number = |values| {
            construct::construct('V', values, context).map(|own| own.number().unwrap_or(0.0))
        };
        match function {
            Function::Construct(letter) => construct::construct(letter, values, context),
            Function::Coordinate(axis) => construct::coordinate(axis, values, context),
            Function::Angle => construct::angle(values, context),
            Function::Math(function) => in_range(Value::Number(function(number(values)?))),
            Function::Choice(pick) => match number(values)? {
                number if number >= 1.0 && number.fract() == 0.0 => {
                    Ok(Value::Choice(pick, number as usize - 1))
                }
                number => Err(format!("choices are counted 1, 2, 3, and {number} is none").into()),
            },
        }
    }

    /// Replaces each `[V20]` in a text with the variable's value.
    fn with_variables(&self, text: &str) -> Result<String> {
        let (mut result, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once('[') {
            result += before;
            let end = after.find([']', '[']).filter(|end| after[*end..].starts_with(']'));
            match end.and_then(|end| Some((end, Name::parse(&after[..end])?))) {
                Some((end, name)) if name.letter == 'V' => {
                    let value = self.object(name)?.number().unwrap_or(0.0);
                    result += &((value * 1e6).round() / 1e6).to_string();
                    rest = &after[end + 1..];
                }
                _ => {
                    rest = after.strip_prefix('[').unwrap_or(after);
                    result += if rest.len() < after.len() { "[[" } else { "[" };
                }
            }
        }
        Ok(result + rest)
    }
}

/// The object that a token names.
pub(super) fn named((token, _): &Spaced<'_>) -> Option<Name> {
    if let Token::Word(word) = token { Name::parse(word) } else { None }
}

fn arithmetic(sign: char, left: &Value, right: &Value) -> Result<Value> {
    in_range(match (sign, left, left.number(), right, right.number()) {
        ('/', .., Some(0.0)) => return Err("a division by 0".into()),
        ('+', _, Some(a), _, Some(b)) => Value::Number(a + b),
        ('-', _, Some(a), _, Some(b)) => Value::Number(a - b),
        ('*', _, Some(a), _, Some(b)) => Value::Number(a * b),
        ('/', _, Some(a), _, Some(b)) => Value::Number(a / b),
        ('^', _, Some(a), _, Some(b)) => Value::Number(a.powf(b)),
        ('*', Value::Vector(vector), _, _, Some(by))
        | ('*', _, Some(by), Value::Vector(vector), _) => Value::Vector(vector * by),
        ('/', Value::Vector(vector), _, _, Some(by)) => Value::Vector(vector / by),
        _ => {
            let (left, right) = (left.description(), right.description());
            return Err(format!("`{sign}` cannot join a {left} and a {right}").into());
        }
    })
}

/// Keeps every number of a model finite, and small enough for its squares to be so.
pub(super) fn in_range(value: Value) -> Result<Value> {
    match value.magnitude() {
        size if size <= MAX_MAGNITUDE => Ok(value),
        size if size.is_nan() => Err("the result is not a number".into()),
        _ => Err(Fault::error(
            ofml_scene::Code::Limit,
            format!("a number is beyond ±{MAX_MAGNITUDE}"),
        )),
    }
}
