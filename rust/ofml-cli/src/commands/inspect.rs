//! `ofml inspect`

use ofml_catalog::{BuiltPart, Configuration, Measures, Parameter, Price, Property, Structure};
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
        true => Report::json(json::subject(&subject), subject.model.diagnostics),
        false => Report::text(describe(&subject, &given), subject.model.diagnostics),
    })
}

fn describe(
    Subject { model, parameters, properties, product }: &Subject,
    given: &Parameters,
) -> String {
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
    let price = product.as_ref().and_then(|product| product.price(1));
    let sections = [
        columns(&totals.map(|row| row.map(str::to_owned).to_vec())),
        product.as_ref().map(article).unwrap_or_default(),
        section(
            ["PARAMETER", "TYPE", "VALUE", "SUGGESTIONS"],
            parameters.iter().map(|p| parameter(p, given)),
        ),
        section(["PROPERTY", "LABEL", "VALUE", "ALLOWED"], properties.iter().map(property)),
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

fn article(product: &Configuration) -> String {
    let facts = [("Article", product.text()), ("Final number", product.final_number())];
    let no_price = product.price(1).is_none().then(|| ("Price", "no price".to_owned()));
    let open = product.open_points().into_iter().map(|point| ("Open", point));
    let rows = facts
        .into_iter()
        .chain([("Variant code", product.variant_code())])
        .chain(no_price)
        .chain(open);
    columns(&rows.map(|(name, text)| vec![name.to_owned(), text]).collect::<Vec<_>>())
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
