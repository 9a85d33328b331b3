//! The JSON that users' programs read. Members may be added, but never renamed or removed.

use ofml_catalog::{BuiltPart, Measures, Model, Parameter};
use ofml_scene::{AttachPoint, Bounds, Diagnostic, Opposite};
use serde_json::{Value, json};

pub fn model(model: &Model, parameters: &[Parameter]) -> Value {
    let Measures { triangles, volume, area } = model.measure();
    json!({
        "name": model.name,
        "bounds": bounds(model.bounds),
        "triangles": triangles,
        "volume": volume,
        "area": area,
        "parts": model.parts.iter().map(part).collect::<Value>(),
        "attach_points": model.attach_points.iter().map(attach_point).collect::<Value>(),
        "opposites": model.opposites.iter().map(opposite).collect::<Value>(),
        "parameters": parameters.iter().map(parameter).collect::<Value>(),
        // An ODB block has neither.
        "properties": [],
        "price": null,
    })
}

fn part(built: &BuiltPart) -> Value {
    let (part, attributes) = (&built.part, &built.part.attributes);
    let Measures { triangles, volume, area } = built.measure();
    let properties = attributes.properties.iter().map(|(key, v)| (key.to_string(), value(v)));
    json!({
        "path": part.path,
        "kind": part.kind,
        "origin": (part.transform.translation + 0.0).to_array(),
        "material": part.material.as_ref().map(|material| material.name()),
        "layer": part.layer.as_deref(),
        "visible": part.visible,
        "placeholder": built.placeholder,
        "bounds": bounds(built.bounds),
        "triangles": triangles,
        "volume": volume,
        "area": area,
        "attributes": {
            "selectable": attributes.selectable,
            "collides": attributes.collides,
            "cut": attributes.cut,
            "translation_axes": attributes.translation_axes,
            "rotation_axes": attributes.rotation_axes,
            "properties": properties.collect::<Value>(),
        },
    })
}

fn bounds(bounds: Option<Bounds>) -> Value {
    json!(bounds.map(|Bounds { min, max }| [min, max].map(|corner| (corner + 0.0).to_array())))
}

fn attach_point(point: &AttachPoint) -> Value {
    json!({
        "name": point.name,
        "position": (point.position + 0.0).to_array(),
        "direction": point.direction,
        // Back in the table's degrees, without the rounding of the way there and back.
        "rotation": (point.rotation.to_degrees() * 1e9).round() / 1e9,
        "mode": point.mode.as_str(),
        "standard": point.standard,
    })
}

fn opposite(opposite: &Opposite) -> Value {
    json!({"name": opposite.name, "direction": opposite.direction, "own_points": opposite.own_points})
}

pub fn parameter(parameter: &Parameter) -> Value {
    json!({
        "name": parameter.name,
        "type": parameter.kind.as_str(),
        "default": parameter.default.as_ref().map(value),
        "suggestions": parameter.suggestions.iter().map(value).collect::<Value>(),
    })
}

/// A symbol keeps its `@`, as `--set` takes it.
fn value(value: &ofml_scene::Value) -> Value {
    match value {
        ofml_scene::Value::Number(number) => json!(number),
        ofml_scene::Value::Text(text) => json!(**text),
        ofml_scene::Value::Symbol(_) => json!(value.to_string()),
        ofml_scene::Value::Vector(values) => values.iter().map(self::value).collect(),
    }
}

pub fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let (location, file) = (&diagnostic.location, diagnostic.location.file.as_deref());
    json!({
        "severity": diagnostic.severity.as_str(),
        "code": diagnostic.code.as_str(),
        "file": file.map(|file| file.name()),
        "path": file.map(|file| &file.path),
        "table": file.and_then(|file| file.table.as_ref()),
        "line": location.line,
        "column": location.column,
        "message": diagnostic.message,
    })
}
