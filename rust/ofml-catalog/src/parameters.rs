//! Warns about values that a block would pass over in silence.

use ofml_odb::{Parameter, ParameterKind};
use ofml_scene::{Code, Diagnostic, Location, Parameters, Value, excerpt};

/// One configuration often serves many blocks, so a parameter that a block does not read is no
/// fault, unless it looks like a slip for one that it does.
pub(crate) fn review(given: &Parameters, known: &[Parameter]) -> Vec<Diagnostic> {
    let review = |(name, value): (&String, &Value)| match known.iter().find(|p| p.name == *name) {
        Some(parameter) => wrong_type(parameter, value).or_else(|| wrong_choice(parameter, value)),
        None => {
            let is_meant = |p: &&Parameter| !given.contains_key(&p.name) && is_slip(name, &p.name);
            let meant = &known.iter().find(is_meant)?.name;
            Some(format!("the block has no parameter {}; is {meant} meant?", excerpt(name)))
        }
    };
    let warning = |message| Location::default().warning(Code::BadParameter, message);
    given.iter().filter_map(review).map(warning).collect()
}

/// Values of different types are never equal, so `"L"` would not select what `@L` does.
fn wrong_type(parameter: &Parameter, value: &Value) -> Option<String> {
    let example = parameter.suggestions.first()?;
    let kind = ParameterKind::of(value);
    parameter.suggestions.iter().all(|known| ParameterKind::of(known) != kind).then(|| {
        format!(
            "{} is set to the {} {}, but the block expects a {} such as {}",
            parameter.name,
            value.type_name(),
            excerpt(&value.to_string()),
            example.type_name(),
            excerpt(&example.to_string()),
        )
    })
}

/// A symbol that nothing compares with can be meant to select the remaining case, unless it looks
/// like a slip for one that does.
fn wrong_choice(parameter: &Parameter, value: &Value) -> Option<String> {
    let Value::Symbol(given) = value else { return None };
    let is_meant = |known: &&Value| matches!(known, Value::Symbol(name) if is_slip(given, name));
    let meant = parameter.suggestions.iter().find(is_meant)?;
    let message =
        format!("the block never compares {} with {value}; is {meant} meant?", parameter.name);
    (!parameter.suggestions.contains(value)).then_some(message)
}

/// Names that differ only in a digit, such as `F58` and `F59`, are different on purpose.
fn is_slip(given: &str, known: &str) -> bool {
    let is_word = known.len() > 3 && !known.contains(|c: char| c.is_ascii_digit());
    let distance = strsim::osa_distance(&given.to_lowercase(), &known.to_lowercase());
    distance <= usize::from(is_word)
}
