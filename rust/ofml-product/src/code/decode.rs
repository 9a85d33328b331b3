//! From a code to a state.
//!
//! Values need not be separated, and those that are not valid may be left out, so a code can have
//! several readings. They are searched, and the one that gives the same code again is taken.

use ofml_scene::{Value as Plain, excerpt};

use super::encode::{ESCAPES, filler, width};
use super::{Form, Piece, configurable};
use crate::configuration::{Trigger, Wish, interpret};
use crate::definition::{Property, Scope};
use crate::{Configuration, Rejection, VOID};

/// The most fields that a search tries, and the longest code.
const MAX_TRIES: usize = 2000;
const MAX_LENGTH: usize = 16_384;

/// The most properties and characters that are searched through.
const MAX_PIECES: usize = 1000;

impl Configuration {
    /// Puts the article into the state that a variant code or a final article number describes.
    /// A list of keys and values is read whatever the article's scheme, and may leave some out.
    pub fn set_variant_code(&mut self, code: &str) -> Result<(), Rejection> {
        let (start, scheme) = (self.initial(), &self.definition.scheme);
        let prefix = format!("{}{}", self.number().base, scheme.separator);
        let mut readings = code.strip_prefix(&prefix).into_iter().chain([code]);
        let (shortest, mut failure) = (readings.clone().next().unwrap_or(code), None);
        let found = readings.find_map(|code| start.search(code).map_err(|own| failure = own).ok());
        *self = match found {
            Some(found) => found,
            None if code.trim().is_empty() || code == &*self.number().base => start,
            None if failure.is_none() && shortest.contains('=') => {
                start.granting(start.pairs(shortest)?)?
            }
            None => {
                let number = &self.number().base;
                let unfit =
                    || Rejection::Unfit(format!("{} is not a code of {number}", excerpt(code)));
                return Err(failure.unwrap_or_else(unfit));
            }
        };
        Ok(())
    }

    fn pairs(&self, code: &str) -> Result<Vec<Wish>, Rejection> {
        let pairs = code.split(';').filter(|pair| !pair.trim().is_empty()).map(|pair| {
            let malformed =
                || Rejection::Unfit(format!("expected KEY=VALUE, found {}", excerpt(pair)));
            let (key, text) = pair.split_once('=').ok_or_else(malformed)?;
            let key = key.rsplit('.').next().unwrap_or(key).trim();
            let slot = match self.definition.slot(key) {
                Some(slot) => slot,
                None if self.database().options.skips_unknown_keys => return Ok(None),
                None => return Err(Rejection::Unknown(key.to_owned())),
            };
            let text = ESCAPES
                .iter()
                .rfold(text.to_owned(), |own, (plain, escaped)| own.replace(escaped, plain));
            let property = &self.definition.properties[slot];
            let wish =
                || self.wish(slot, &text).map_err(|why| Rejection::Unfit(format!("{key}: {why}")));
            // Other programs also list the properties that only relations set.
            (property.scope == Scope::Configurable).then(wish).transpose()
        });
        pairs.filter_map(Result::transpose).collect()
    }

    fn wish(&self, slot: usize, text: &str) -> Result<Wish, String> {
        let (scheme, property) = (&self.definition.scheme, &self.definition.properties[slot]);
        if !property.is_multiple || text == VOID {
            return Ok((slot, interpret(property, &text.into())?));
        }
        let [open, close] = &scheme.brackets;
        let list =
            text.strip_prefix(&**open).and_then(|rest| rest.strip_suffix(&**close)).unwrap_or(text);
        let members = list.split(&*scheme.member_separator).map(|own| own.trim().into());
        Ok((slot, interpret(property, &Plain::Vector(members.collect()))?))
    }

    /// Fails without a reason if the code does not have the scheme's shape.
    fn search(&self, code: &str) -> Result<Self, Option<Rejection>> {
        let listed: Vec<_> =
            configurable(&self.definition.properties).map(Piece::Property).collect();
        let (pieces, separator) = match &self.definition.scheme.form {
            Form::ValueList(separator) => (&listed, &**separator),
            Form::Custom(pieces) => (pieces, ""),
            _ => return Err(None),
        };
        if code.len() > MAX_LENGTH || pieces.len() > MAX_PIECES {
            return Err(None);
        }
        let mut search =
            Search { start: self, code, separator, wishes: Vec::new(), tries: 0, failure: None };
        // The blanks that pad the last value get lost easily.
        search.read(pieces, &format!("{code}{:MAX_PADDING$}", ""), "").ok_or(search.failure)
    }
}

/// How many blanks may be missing from the end of a code.
const MAX_PADDING: usize = 256;

struct Search<'a> {
    start: &'a Configuration,
    code: &'a str,
    separator: &'a str,
    wishes: Vec<Wish>,
    tries: usize,
    /// Why the first reading of the whole code was not possible.
    failure: Option<Rejection>,
}

impl Search<'_> {
    /// `lead` is what must come before the next field.
    fn read(&mut self, pieces: &[Piece], text: &str, lead: &str) -> Option<Configuration> {
        let (slot, rest) = match pieces.split_first() {
            None => return text.trim().is_empty().then(|| self.verify())?,
            Some((Piece::Text(own), rest)) => {
                return self.read(rest, text.strip_prefix(own)?, lead);
            }
            Some((Piece::Table(..), _)) => return None,
            Some((Piece::Property(slot), rest)) => (*slot, rest),
        };
        self.tries += 1;
        if self.tries > MAX_TRIES {
            return None;
        }
        let can_be_absent = !self.start.definition.scheme.shows_invalid;
        let seems_absent = can_be_absent && !self.seems_valid(slot);
        let absent =
            |search: &mut Self, is_due: bool| is_due.then(|| search.read(rest, text, lead))?;
        absent(self, seems_absent)
            .or_else(|| self.read_field(slot, rest, text.strip_prefix(lead)?))
            .or_else(|| absent(self, can_be_absent && !seems_absent))
    }

    fn read_field(&mut self, slot: usize, rest: &[Piece], text: &str) -> Option<Configuration> {
        let (count, separator) = (self.wishes.len(), self.separator);
        self.readings(slot, text).into_iter().find_map(|(length, wish)| {
            let is_configurable =
                self.start.definition.properties[slot].scope == Scope::Configurable;
            self.wishes.extend(wish.filter(|_| is_configurable));
            let found = self.read(rest, &text[length..], separator);
            self.wishes.truncate(count);
            found
        })
    }

    fn seems_valid(&self, slot: usize) -> bool {
        self.start.stepped(&self.wishes, Trigger::Review).0.state.slots[slot].is_valid
    }

    /// The ways to read a property's field at the start of a text: its length, and its value unless
    /// it says that the property is not valid.
    fn readings(&self, slot: usize, text: &str) -> Vec<(usize, Option<Wish>)> {
        let (scheme, property) =
            (&self.start.definition.scheme, &self.start.definition.properties[slot]);
        let fixed = [(scheme.unselected, Some((slot, None))), (scheme.invalid, None)];
        let fixed = fixed.map(|(character, wish)| (filler(property, character), wish));
        let listed = property.singles().filter(|_| !property.is_multiple);
        let listed =
            listed.map(|(_, own)| (scheme.format(property, own), Some((slot, Some(own.clone())))));
        let known = listed.chain(fixed).filter(|(own, _)| text.starts_with(own));
        let free = free_lengths(property, scheme.trims, text).into_iter().filter_map(|length| {
            let field = &text[..length];
            let wish = self.start.wish(slot, field.trim_end_matches(' ')).ok()?;
            let every = vec![true; property.entries.len()];
            let kept = property.admit(wish.1.as_ref()?, &every)?;
            (kept.members().len() == wish.1.as_ref()?.members().len())
                .then_some((length, Some(wish)))
        });
        known.map(|(own, wish)| (own.len(), wish)).chain(free).collect()
    }

    fn verify(&mut self) -> Option<Configuration> {
        let outcome = self.start.granting(self.wishes.clone());
        let found =
            outcome.map_err(|rejection| self.failure.get_or_insert(rejection).clone()).ok()?;
        let again = match &found.definition.scheme.form {
            Form::ValueList(separator) => found.value_list(separator),
            _ => found.final_number(),
        };
        (again.trim_end() == self.code.trim_end()).then_some(found)
    }
}

/// The lengths that a field could have if it holds something else than one listed value.
fn free_lengths(property: &Property, is_trimmed: bool, text: &str) -> Vec<usize> {
    let ends = text.char_indices().map(|(at, _)| at);
    let is_listed = !property.is_open && property.singles().count() == property.entries.len();
    match width(property) {
        _ if is_listed && !property.is_multiple => Vec::new(),
        places @ 1.. if !is_trimmed && !property.is_multiple && !property.is_numeric() => {
            ends.skip(places).take(1).collect()
        }
        places => {
            let mut lengths: Vec<_> =
                ends.take_while(|at| *at <= text.trim_end().len() + places).collect();
            lengths.sort_by_key(|length| length.abs_diff(places));
            lengths
        }
    }
}
