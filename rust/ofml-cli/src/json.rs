//! The JSON that users' programs read. Members may be added, but never renamed or removed.

use base64::prelude::{BASE64_STANDARD, Engine};
use ofml_catalog::{
    BuiltPart, Catalog, ChildArticle, Configuration, Decimal, Item, Measures, Parameter, Price,
    PriceItem, Property, Swatch, Tax, Unit,
};
use ofml_scene::{AttachPoint, Bounds, Cause, Diagnostic, Freedom, Opposite, Part, QualifiedName};
use serde_json::{Value, json};

use crate::commands::Subject;

pub fn subject(catalog: &Catalog, subject: &Subject) -> Value {
    let Subject { model, parameters, properties, product, .. } = subject;
    let Measures { triangles, volume, area } = model.measure();
    let mut swatches =
        subject.article.as_ref().map(|(name, article)| catalog.swatches(name, article));
    let mut with_swatches = |shown: &Property| {
        property(shown, &swatches.as_mut().map(|swatches| swatches.of(shown)).unwrap_or_default())
    };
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
        "properties": properties.iter().map(&mut with_swatches).collect::<Value>(),
        "joints": model.parts.iter().flat_map(|built| joints(&built.part)).collect::<Value>(),
        "article": product.as_ref().map(article).or_else(|| subject.number.as_ref().map(bare_article)),
        "variant_code": subject.variant_code,
        "price": subject.price.as_ref().map(price),
        "children": subject.children.iter().map(child).collect::<Value>(),
        "child_properties": subject.child_properties.iter().map(&mut with_swatches).collect::<Value>(),
    })
}

/// The main article of a metatype, where it has no product data.
fn bare_article(number: &QualifiedName) -> Value {
    json!({
        "number": *number.base,
        "final_number": *number.base,
        "text": *number.base,
        "description": [],
        "options": [],
        "region": null,
        "open_points": [],
        "taxes": [],
        "items": [],
    })
}

fn child(child: &ChildArticle) -> Value {
    let rounded = |number: f64| (number * 1e9).round() / 1e9 + 0.0;
    let product = child.product.as_ref();
    json!({
        "name": child.name,
        "article": *child.number.base,
        "origin": child.pose.translation.to_array().map(rounded),
        "rotation": child.rotation.to_array().map(rounded),
        "shown": child.is_shown,
        "text": product.map(Configuration::text),
        "final_number": product.map(Configuration::final_number),
        "price": product.and_then(|product| product.price(1)).as_ref().map(price),
    })
}

fn article(product: &Configuration) -> Value {
    json!({
        "number": *product.number().base,
        "final_number": product.final_number(),
        "text": product.text(),
        "description": product.long_text(),
        "options": product.description(),
        "region": product.database().region(),
        "open_points": product.open_points(),
        "taxes": product.taxes().iter().map(tax).collect::<Value>(),
        "items": product.items().iter().map(item).collect::<Value>(),
    })
}

fn tax(Tax { country, region, kind, category }: &Tax) -> Value {
    json!({"country": country, "region": region, "type": kind, "category": category})
}

fn item(item: &Item) -> Value {
    let mut described = article(&item.article);
    described["quantity"] = json!(amount(item.quantity));
    described
}

fn price(price: &Price) -> Value {
    json!({
        "total": price.total.map(amount),
        "currency": price.currency,
        "complete": price.is_complete(),
        "items": price.items.iter().map(price_item).collect::<Value>(),
    })
}

fn price_item(item: &PriceItem) -> Value {
    json!({
        "level": item.level.as_str(),
        "condition": item.condition,
        "text": item.text,
        "amount": amount(item.amount),
    })
}

/// The way through text gives the float that prints as the same digits.
fn amount(amount: Decimal) -> Option<f64> {
    amount.to_string().parse().ok()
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

fn property(property: &Property, swatches: &[Option<Swatch>]) -> Value {
    let images = || swatches.iter().map(|swatch| swatch.as_ref().map(image));
    let disabled = || property.disabled_choices.iter();
    json!({
        "key": property.key,
        "label": property.label,
        "type": property.kind.as_str(),
        "value": property.value.as_ref().map(value),
        "text": property.text,
        "minimum": property.minimum,
        "maximum": property.maximum,
        "step": property.step,
        "choices": property.choices.iter().map(|(choice, _)| value(choice)).collect::<Value>(),
        "choice_labels": property.choices.iter().map(|(_, label)| &**label).collect::<Value>(),
        "choice_images": images().take(property.choices.len()).collect::<Value>(),
        "unit": property.unit.map(Unit::as_str),
        "read_only": property.read_only,
        "group": property.group.as_ref().map(|group| &group.text),
        "hint": property.hint,
        "class": property.class,
        "required": property.required,
        "disabled_choices": disabled().map(|(choice, _)| value(choice)).collect::<Value>(),
        "disabled_choice_labels": disabled().map(|(_, label)| &**label).collect::<Value>(),
        "disabled_choice_images": images().skip(property.choices.len()).collect::<Value>(),
    })
}

/// A swatch that is made from a material has no file, so it comes as a data URL.
fn image(swatch: &Swatch) -> String {
    let as_url =
        || format!("data:image/png;base64,{}", BASE64_STANDARD.encode(swatch.picture.to_png()));
    swatch.path.clone().unwrap_or_else(as_url)
}

fn joints(part: &Part) -> Vec<Value> {
    let describe = |(name, Freedom { motion, axis, limits, step, value }): (String, &Freedom)| json!({"name": name, "motion": motion.as_str(), "axis": axis.as_str(), "limits": limits, "step": step, "value": value});
    part.joint
        .iter()
        .flat_map(|joint| joint.names(&part.path).into_iter().zip(&joint.freedoms))
        .map(describe)
        .collect()
}

/// A symbol keeps its `@`, as `--set` takes it.
fn value(value: &ofml_scene::Value) -> Value {
    match value {
        // A whole number is written as one, for readers that tell the two apart.
        ofml_scene::Value::Number(number) if *number == f64::from(*number as i32) => {
            json!(*number as i32)
        }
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

pub fn cause(cause: &Cause) -> Value {
    json!({
        "code": cause.code.as_str(),
        "severity": cause.severity.as_str(),
        "count": cause.count,
        "advice": cause.advice,
    })
}
