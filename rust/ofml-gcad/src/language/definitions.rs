//! Statements of the form `P20 = ...`.

use ofml_scene::Code;

use super::expression::{Parser, Signs, in_range, named};
use super::model::{Entry, Model};
use crate::Variable;
use crate::construct::construct;
use crate::fault::{Fault, Result, ensure};
use crate::source::{Spaced, tokens};
use crate::value::{Name, Value};

/// The point that was defined last.
const CURRENT_POINT: Name = Name { letter: 'P', number: 0 };

impl Model<'_, '_> {
    /// `text` is what follows the `=`.
    pub fn define(&mut self, name: Name, text: &str) -> Result<()> {
        if name.letter == 'I' {
            return Err(Fault::warning(
                Code::Skipped,
                format!("{name} is interactive, and is skipped"),
            ));
        }
        let made = tokens(text).and_then(|(tokens, comment)| match name.letter {
            'V' => self.variable(name, &tokens, comment),
            _ => self.object(name, &tokens),
        });
        // The manual places a sub-model twice under one name. Any other object is replaced.
        if let Some(earlier) = self.latest.remove(&name).filter(|_| name.letter != 'M') {
            self.entries[earlier] = None;
        }
        let value = made.map_err(|fault| {
            self.objects.remove(&name);
            fault.of(name)
        })?;
        if name.letter == 'P' {
            self.objects.insert(CURRENT_POINT, value.clone());
        }
        if "ABCLMNS".contains(name.letter) {
            let (location, is_drawn, layer, color) =
                (self.location.clone(), self.draws, self.layer, self.color);
            self.latest.insert(name, self.entries.len());
            self.entries.push(Some(Entry {
                name,
                value: value.clone(),
                location,
                is_drawn,
                layer,
                color,
            }));
        }
        self.objects.insert(name, value);
        Ok(())
    }

    /// An override replaces a variable's first definition, and each later one that is a constant.
    fn variable(&mut self, name: Name, tokens: &[Spaced<'_>], comment: &str) -> Result<Value> {
        let is_first = self.variables.insert(name);
        let is_constant = !tokens.iter().any(|token| named(token).is_some());
        let given = self.overrides.as_ref().and_then(|all| all.get(&name));
        if let Some(number) = given.filter(|_| is_first || is_constant) {
            return Ok(Value::Number(*number));
        }
        let value = self.object(name, tokens)?;
        if let Some(default) =
            value.number().filter(|_| is_first && is_constant && self.overrides.is_some())
        {
            self.reader.variables.push(Variable {
                name: name.to_string(),
                default,
                comment: comment.to_owned(),
            });
        }
        Ok(value)
    }

    fn object(&mut self, name: Name, tokens: &[Spaced<'_>]) -> Result<Value> {
        ensure(name.number > 0, "objects are numbered from 1")?;
        let budget = self.reader.budget.clone();
        let context = self.context(&budget);
        let mut values =
            Parser::new(tokens, &self.objects, &context).all(Signs::within(name.letter))?;
        let used_up = self.used_up(name, tokens, &values);
        let value = match (name.letter, &values[..]) {
            ('M', [Value::Text(_), ..] | [Value::Keyword("CTLG"), ..]) => {
                self.reference(values, &context)?
            }
            ('J', [exported @ (Value::Point(_) | Value::Note(..))]) => exported.clone(),
            ('A', [Value::Keyword("PTAB")]) => self.point_table(name)?,
            ('A', [Value::Keyword("MSH"), Value::Shape(table)]) => self.mesh(name, table)?,
            (letter, _) => {
                if has(&values, "IMG") {
                    values.iter_mut().try_for_each(|value| self.load_image(value))?;
                }
                construct(letter, values, &context)?
            }
        };
        context.warnings.take().into_iter().for_each(|warning| self.report(warning.of(name)));
        for index in used_up.iter().filter_map(|name| self.latest.get(name)) {
            self.entries[*index].iter_mut().for_each(|entry| entry.is_drawn = false);
        }
        budget.afford(|| in_range(value))
    }

    /// The objects that a definition takes the place of, and that are no longer shown.
    fn used_up(&self, name: Name, tokens: &[Spaced<'_>], values: &[Value]) -> Vec<Name> {
        let all = tokens.iter().filter_map(named);
        if has(values, "BREP") || has(values, "MSH") {
            all.filter(|name| "AB".contains(name.letter)).collect()
        } else if has(values, "REPL") || has(values, "CUT") {
            tokens.get(1).and_then(named).into_iter().collect()
        } else if name.letter == 'J' && self.overrides.is_none() {
            // A note that a sub-model exports is shown by the model that imports it.
            all.filter(|name| name.letter == 'N').collect()
        } else {
            Vec::new()
        }
    }
}

fn has(values: &[Value], keyword: &str) -> bool {
    values.iter().any(|value| matches!(value, Value::Keyword(own) if *own == keyword))
}
