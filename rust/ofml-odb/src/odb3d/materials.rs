//! The mat column (section 3.7).

use ofml_scene::{Code, Diagnostic, MaterialRef, PackageName, Value};

use crate::cell::{Cell, Evaluator};

/// The one material of a shape.
pub(super) fn single(
    cell: &Cell,
    evaluator: &mut Evaluator<'_>,
    package: &PackageName,
) -> Result<Option<MaterialRef>, Diagnostic> {
    let found = match &evaluator.values(cell)?[..] {
        [] => return Ok(None),
        [Value::Text(text) | Value::Symbol(text)] => {
            let material = MaterialRef { package: package.clone(), text: text.clone() };
            return Ok((!text.trim().is_empty()).then_some(material));
        }
        [other] => format!("a {}", other.type_name()),
        several => format!("{} values", several.len()),
    };
    Err(cell.location.error(Code::BadExpression, format!("expected one material, found {found}")))
}

/// Qualifies a material's name, so that it keeps its meaning in another package's block.
pub(super) fn qualified(material: &Value, package: &PackageName) -> Value {
    let is_plain =
        |text: &str| text.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let in_package = |text: &str| format!("{package}::{}", text.trim_start()).into();
    match material {
        Value::Text(text) if is_plain(text) => Value::Text(in_package(text)),
        Value::Symbol(text) if is_plain(text) => Value::Symbol(in_package(text)),
        Value::Vector(list) => Value::Vector(list.iter().map(|m| qualified(m, package)).collect()),
        other => other.clone(),
    }
}
