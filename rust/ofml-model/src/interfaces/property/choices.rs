//! The lists of `ch` and `chf` properties (section 4.4.1).

use ofml_lang::{Result, Value, Vm};
use ofml_scene::Value as Plain;

use super::definition::Definition;
use super::optional_text;
use crate::catalogue::resources;

/// Roughly what a choice takes beside its text.
const CHOICE_SIZE: usize = 128;

/// The values and labels of a property's choices.
pub(super) fn read(
    vm: &mut Vm,
    object: Value,
    definition: &Definition,
    current: Option<&Plain>,
) -> Result<Vec<(Plain, String)>> {
    let list = match definition.parts() {
        ("chf", function) => {
            let list = vm.call_method(object, function.trim_end_matches("()"), &[])?;
            optional_text(vm, list)?
        }
        ("ch", list) => list.to_owned(),
        _ => return Ok(Vec::new()),
    };
    let mut choices = Vec::new();
    let mut words = words(&list).peekable();
    while let Some(word) = words.next() {
        vm.reserve(CHOICE_SIZE + word.len())?;
        let id = resources::split(word).map(|(_, id)| id);
        let is_designation = |next: &&str| id.is_some() && resources::split(next).is_none();
        let designation: Vec<_> = std::iter::from_fn(|| words.next_if(is_designation)).collect();
        let label = match designation.is_empty() {
            true => resources::label(vm, object, word)?,
            false => designation.join(" "),
        };
        choices.push((value(id, word, current), label));
    }
    Ok(choices)
}

/// Splits at spaces, except between double quotes.
fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split('"').enumerate().flat_map(|(index, piece)| {
        let is_quoted = index % 2 == 1;
        piece.split(move |c: char| !is_quoted && c.is_whitespace()).filter(|word| !word.is_empty())
    })
}

/// The standard does not say of which type a chosen value is. So it gets that of the current one.
fn value(id: Option<&str>, word: &str, current: Option<&Plain>) -> Plain {
    let bare = id.unwrap_or(word);
    let number = bare.parse().ok().filter(|number: &f64| number.is_finite());
    match (current, number) {
        (Some(Plain::Text(text)), _) if text.starts_with('@') => word.into(),
        (Some(Plain::Text(_)), _) => bare.into(),
        (Some(Plain::Symbol(_)), _) => Plain::Symbol(bare.into()),
        (Some(Plain::Number(_)), Some(number)) => number.into(),
        _ if id.is_some() => Plain::Symbol(bare.into()),
        (_, Some(number)) => number.into(),
        _ => bare.into(),
    }
}
