//! Tells statements apart, and carries out those that are not definitions.

use ofml_scene::{Code, excerpt};

use super::expression::{Signs, named};
use super::model::{Flow, Model};
use super::vocabulary;
use crate::fault::{Fault, Result, ensure};
use crate::geometry::Frame;
use crate::limits::{MAX_JUMPS, at_most};
use crate::source::{Body, Spaced, Token, tokens};
use crate::value::{Name, Value};

impl Model<'_, '_> {
    /// `line` is the line of this index, or what follows the condition in it.
    pub fn statement(&mut self, body: &Body, index: usize, line: &str) -> Result<Flow> {
        let end =
            line.find(|own: char| !own.is_ascii_alphanumeric() && own != '_').unwrap_or(line.len());
        let (word, rest) = (&line[..end], line[end..].trim_start());
        if let (Some(name), Some(text)) = (Name::parse(word), rest.strip_prefix('=')) {
            return self.define(name, text).map(|()| Flow::Next);
        }
        match &*word.to_ascii_uppercase() {
            "" if rest.starts_with(':') => {}
            // These keep the state of gCAD3D's window, and the styles of lines.
            "VIEW" | "CONST_PL" | "MODBOX" | "MODE" | "ATTL" => {}
            "EXIT" => return Ok(Flow::Exit),
            "JUMP" => return self.jump(body, rest),
            "IF" => return self.conditional(body, index, rest),
            "GATAB" => return self.attribute_table(body, index),
            "WRITE" => {
                self.report(Fault::warning(Code::Skipped, "WRITE makes a file, and is skipped"));
                return Ok(Flow::Jump(self.end_of(body, index, "ENDWRITE")? + 1));
            }
            word if let Some(purpose) = vocabulary::purpose(word) => {
                return Err(Fault::warning(
                    Code::Skipped,
                    format!("{word} {purpose}, and is skipped"),
                ));
            }
            word => self.command(word, line, rest)?,
        }
        Ok(Flow::Next)
    }

    fn command(&mut self, word: &str, line: &str, rest: &str) -> Result<()> {
        let (tokens, _) = tokens(rest)?;
        match (word, &tokens[..]) {
            ("CALL", [(Token::Text(file), _)]) => self.call(Some(file))?,
            ("CALL", [only]) if is_word(only, "CTLG") => self.call(None)?,
            ("HIDE", names) => self.hide(names, true)?,
            ("SHOW", [names @ .., last]) if let Some(on) = switch(last) => self.hide(names, !on)?,
            ("SHOW", names) => self.hide(names, false)?,
            ("ATTS", [(Token::Text(text), _), rest @ ..]) => {
                names(rest)?.into_iter().try_for_each(|name| self.apply(name, text))?;
            }
            ("DRAW", [only]) if let Some(on) = switch(only) => self.draws = on,
            ("LAY", [(Token::Number(layer), _)]) => self.layer = Some(*layer as u32),
            ("LAY", [(Token::Number(layer), _), last]) if let Some(on) = switch(last) => {
                self.layers.0.insert(*layer as u32, on);
            }
            ("LAY", [all, last]) if let (true, Some(on)) = (is_word(all, "ALL"), switch(last)) => {
                self.layers = (Default::default(), on);
            }
            ("MODSIZ" | "DEFTX" | "DEFCOL", _) => self.standard(word, &tokens)?,
            (_, []) if let Some(plane) = self.plane_named(word) => self.plane = plane,
            _ => return Err(format!("{} is no statement of gCAD3D", excerpt(line)).into()),
        }
        Ok(())
    }

    /// A plane's name alone makes it the construction plane.
    fn plane_named(&self, word: &str) -> Option<Frame> {
        let own = || self.objects.get(&Name::parse(word)?).cloned();
        if let Value::Plane(plane) = vocabulary::constant(word).or_else(own)? {
            Some(plane)
        } else {
            None
        }
    }

    fn hide(&mut self, tokens: &[Spaced<'_>], hidden: bool) -> Result<()> {
        for name in names(tokens)? {
            self.attributes.entry(name).or_default().hidden = Some(hidden);
        }
        Ok(())
    }

    fn standard(&mut self, word: &str, tokens: &[Spaced<'_>]) -> Result<()> {
        let numbers: Option<Vec<f64>> =
            self.values(tokens, Signs::Separate)?.iter().map(Value::number).collect();
        let numbers = numbers.filter(|all| all.iter().all(|own| *own >= 0.0));
        let own = &mut self.standards;
        match (word, numbers.as_deref().unwrap_or_default()) {
            ("DEFCOL", color @ &[red, green, blue]) if color.iter().all(|own| *own <= 255.0) => {
                self.color = [red as u8, green as u8, blue as u8];
            }
            ("MODSIZ", all @ [size, rest @ ..])
                if rest.len() < 3 && all.iter().all(|own| *own >= 1e-9) =>
            {
                own.size = *size;
                own.gap = rest.first().copied().unwrap_or(size * 1e-5);
                own.chord = rest.get(1).copied().unwrap_or(size * 1e-4);
            }
            ("DEFTX", [text, rest @ ..]) if rest.len() < 4 => {
                let scale = rest.get(1).copied().filter(|scale| *scale > 0.0).unwrap_or(1.0);
                own.text_height = text * scale;
                own.dimension_height = rest.first().unwrap_or(text) * scale;
                own.decimals = rest.get(2).map_or(0, |decimals| (*decimals as usize).min(9));
            }
            ("DEFCOL", _) => return Err("DEFCOL takes red, green and blue, from 0 to 255".into()),
            ("MODSIZ", _) => {
                return Err("MODSIZ takes a size and two tolerances, all above 0".into());
            }
            _ => return Err("DEFTX takes two heights, a scale and a number of decimals".into()),
        }
        Ok(())
    }

    fn jump(&mut self, body: &Body, label: &str) -> Result<Flow> {
        let label = label.split([' ', '\t', '#']).next().unwrap_or_default();
        let target = body
            .labels
            .get(label)
            .ok_or_else(|| format!("there is no label {}", excerpt(label)))?;
        self.reader.jumps += 1;
        at_most(self.reader.jumps, MAX_JUMPS, "jumps; this one is not taken")?;
        Ok(Flow::Jump(*target))
    }

    /// `IF value comparison value ; statement`
    fn conditional(&mut self, body: &Body, index: usize, text: &str) -> Result<Flow> {
        type Comparison = fn(&f64, &f64) -> bool;
        const COMPARISONS: [(&str, Comparison); 6] = [
            ("EQ", f64::eq),
            ("NE", f64::ne),
            ("LT", f64::lt),
            ("GT", f64::gt),
            ("L_E", f64::le),
            ("G_E", f64::ge),
        ];
        let form = "IF takes a number, one of EQ NE LT GT L_E G_E, a number, `;` and a statement";
        let (condition, then) = text.split_once(';').ok_or(form)?;
        let (tokens, then) = (tokens(condition)?.0, then.trim());
        ensure(
            !then.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("IF")),
            "IF cannot follow IF",
        )?;
        let find = |(word, holds): (&str, Comparison)| {
            Some((tokens.iter().position(|own| is_word(own, word))?, holds))
        };
        let (at, holds) = COMPARISONS.into_iter().find_map(find).ok_or(form)?;
        let number = |tokens| -> Result<f64> {
            let values = self.values(tokens, Signs::Subtract)?;
            Ok(values.first().and_then(Value::number).filter(|_| values.len() == 1).ok_or(form)?)
        };
        match holds(&number(&tokens[..at])?, &number(&tokens[at + 1..])?) {
            true => self.statement(body, index, then),
            false => Ok(Flow::Next),
        }
    }

    /// The index of the line that ends a block.
    fn end_of(&self, body: &Body, index: usize, word: &str) -> Result<usize> {
        let length =
            body.lines[index..].iter().position(|(_, line)| line.eq_ignore_ascii_case(word));
        self.reader.budget.spend(length.unwrap_or(body.lines.len()))?;
        Ok(index + length.ok_or_else(|| format!("{word} is missing"))?)
    }

    fn attribute_table(&mut self, body: &Body, index: usize) -> Result<Flow> {
        let end = self.end_of(body, index, "ENDGATAB")?;
        for (number, line) in &body.lines[index + 1..end] {
            self.location = body.file.at_line(*number);
            self.reader.budget.spend(line.len() / 4)?;
            self.attribute_row(line).unwrap_or_else(|fault| self.report(fault));
        }
        Ok(Flow::Jump(end + 1))
    }
}

fn is_word((token, _): &Spaced<'_>, word: &str) -> bool {
    matches!(token, Token::Word(own) if own.eq_ignore_ascii_case(word))
}

/// `ON` or `OFF`
fn switch(token: &Spaced<'_>) -> Option<bool> {
    (is_word(token, "ON") || is_word(token, "OFF")).then(|| is_word(token, "ON"))
}

fn names(tokens: &[Spaced<'_>]) -> Result<Vec<Name>> {
    Ok(tokens
        .iter()
        .map(named)
        .collect::<Option<_>>()
        .ok_or("only the names of objects can follow")?)
}
