//! Warns about values that a block would pass over in silence.

use ofml_odb::{Parameter, ParameterKind};
use ofml_scene::{Code, Diagnostic, Location, Parameters, Value, excerpt};

/// One configuration often serves many blocks, so a parameter that a block does not read is no
/// fault, unless it looks like a slip for one that it does.
pub(crate) fn review(given: &Parameters, known: &[Parameter]) -> Vec<Diagnostic> {
    let review = |(name, value): (&String, &Value)| match known.iter().find(|p| p.name == *name) {
        Some(parameter) => wrong_type(parameter, value),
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

/// Names that differ only in a digit, such as `F58` and `F59`, are different on purpose.
fn is_slip(given: &str, known: &str) -> bool {
    let is_word = known.len() > 3 && !known.contains(|c: char| c.is_ascii_digit());
    let distance = strsim::osa_distance(&given.to_lowercase(), &known.to_lowercase());
    distance <= usize::from(is_word)
}
