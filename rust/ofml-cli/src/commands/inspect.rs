//! `ofml inspect`

use ofml_catalog::{
    BuiltPart, ChildArticle, Configuration, Measures, Parameter, Price, Property, Structure,
};
use ofml_scene::{AttachPoint, Parameters};

use super::subject::{Builder, Subject};
use crate::arguments::Inspect;
use crate::failure::Failure;
use crate::json;
use crate::report::{Report, columns};

pub fn run(arguments: &Inspect) -> Result<Report, Failure> {
    let catalog = super::open_for(&arguments.data, &arguments.configuration)?;
    let configuration = &arguments.configuration;
    let subject =
        Builder { catalog: &catalog, configuration, structure: Structure::Merged }.named()?;
    let given = configuration.settings.iter().cloned().collect();
    Ok(match arguments.json {
        true => Report::json(json::subject(&catalog, &subject), subject.model.diagnostics),
        false => Report::text(describe(&subject, &given), subject.model.diagnostics),
    })
}

fn describe(subject: &Subject, given: &Parameters) -> String {
    let Subject { model, parameters, properties, child_properties, price, .. } = subject;
    let Measures { triangles, volume, area } = model.measure();
    let size = model.bounds.map_or("none".into(), |b| triple(b.size().to_array(), " × ") + " m");
    let totals = [
        ["Name", &model.name],
        ["Size", &size],
        ["Triangles", &triangles.to_string()],
        ["Volume", &format!("{} m³", rounded(volume, 6))],
        ["Area", &format!("{} m²", rounded(area, 4))],
    ];
    let own_points = model.attach_points.iter().filter(|point| !point.standard);
    let sections = [
        columns(&totals.map(|row| row.map(str::to_owned).to_vec())),
        article(subject),
        section(
            ["PARAMETER", "TYPE", "VALUE", "SUGGESTIONS"],
            parameters.iter().map(|p| parameter(p, given)),
        ),
        section(
            ["PROPERTY", "LABEL", "VALUE", "ALLOWED"],
            properties.iter().chain(child_properties).map(property),
        ),
        section(["CHILD", "ARTICLE", "ORIGIN", "ROTATION"], subject.children.iter().map(child)),
        section(["PRICE", "LEVEL", "AMOUNT"], price.iter().flat_map(price_lines)),
        section(
            ["PART", "KIND", "ORIGIN", "TRIANGLES", "MATERIAL", "LAYER"],
            model.parts.iter().map(part),
        ),
        section(["ATTACH POINT", "POSITION", "DIRECTION", "MODE"], own_points.map(attach_point)),
    ];
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}

/// A table under its header, or nothing if it has no rows.
fn section<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = [header.map(str::to_owned)].into_iter().chain(rows).map(Vec::from).collect();
    if rows.len() > 1 { columns(&rows) } else { String::new() }
}

fn article(Subject { product, number, variant_code, price, .. }: &Subject) -> String {
    let Some(number) = number else { return String::new() };
    let or_number = |text: Option<String>| text.unwrap_or_else(|| number.base.to_string());
    let mut rows = vec![
        ("Article", or_number(product.as_ref().map(Configuration::text))),
        ("Final number", or_number(product.as_ref().map(Configuration::final_number))),
        ("Variant code", variant_code.clone().unwrap_or_default()),
    ];
    if price.is_none() {
        rows.push(("Price", "no price".to_owned()));
    }
    rows.extend(product.iter().flat_map(Configuration::open_points).map(|point| ("Open", point)));
    columns(&rows.into_iter().map(|(name, text)| vec![name.to_owned(), text]).collect::<Vec<_>>())
}

fn child(child: &ChildArticle) -> [String; 4] {
    let origin = triple(child.pose.translation.to_array(), " ");
    [
        child.name.clone(),
        child.number.base.to_string(),
        origin,
        triple(child.rotation.to_array(), " "),
    ]
}

fn price_lines(Price { total, currency, items, .. }: &Price) -> impl Iterator<Item = [String; 3]> {
    let amount = move |amount| format!("{amount} {currency}");
    let lines = items
        .iter()
        .map(move |item| [item.text.clone(), item.level.as_str().into(), amount(item.amount)]);
    lines.chain([["Total".into(), String::new(), total.map_or("incomplete".into(), amount)]])
}

fn parameter(parameter: &Parameter, given: &Parameters) -> [String; 4] {
    let value = given.get(&parameter.name).or(parameter.default.as_ref());
    [
        parameter.name.clone(),
        parameter.kind.as_str().to_owned(),
        value.map(ToString::to_string).unwrap_or_default(),
        parameter.suggestions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "),
    ]
}

fn property(property: &Property) -> [String; 4] {
    let limit =
        |limit: Option<f64>| limit.map(|limit| rounded(limit, 4).to_string()).unwrap_or_default();
    let choices: Vec<_> = property.choices.iter().map(|(value, _)| value.to_string()).collect();
    let allowed = match (property.minimum, property.maximum) {
        _ if property.read_only => "read-only".into(),
        (None, None) => choices.join(" "),
        (least, most) if property.step.is_some() => {
            format!("{}..{} by {}", limit(least), limit(most), limit(property.step))
        }
        (least, most) => format!("{}..{}", limit(least), limit(most)),
    };
    [property.key.clone(), property.label.clone(), property.text.clone(), allowed]
}

fn part(BuiltPart { part, geometry, placeholder, .. }: &BuiltPart) -> [String; 6] {
    let triangles = geometry.as_ref().map(|geometry| geometry.triangles().to_string());
    let layer = part.layer.as_deref().unwrap_or_default();
    [
        part.path.clone(),
        part.kind.to_owned(),
        triple(part.transform.translation.to_array(), " "),
        if *placeholder { "missing".into() } else { triangles.unwrap_or_default() },
        part.material.as_ref().map(|material| material.name()).unwrap_or_default(),
        if part.visible { layer.to_owned() } else { format!("{layer} (hidden)") },
    ]
}

fn attach_point(point: &AttachPoint) -> [String; 4] {
    let position = triple(point.position.to_array(), " ");
    [point.name.clone(), position, point.direction.clone(), point.mode.as_str().to_owned()]
}

fn triple(numbers: [f64; 3], separator: &str) -> String {
    numbers.map(|number| rounded(number, 4).to_string()).join(separator)
}

fn rounded(number: f64, decimals: i32) -> f64 {
    (number * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0
}
