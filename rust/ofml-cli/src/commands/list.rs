//! `ofml list`

use std::sync::Arc;

use ofml_catalog::{Listing, Parameter, Survey, Titles};
use ofml_scene::{PackageName, QualifiedName};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::arguments::List;
use crate::failure::Failure;
use crate::json;
use crate::report::{Report, columns};

pub fn run(List { overview: arguments, language, region }: &List) -> Result<Report, Failure> {
    let catalog = super::open(&arguments.data)?.in_region(region.as_deref());
    let survey = |name| Some((ToString::to_string(name), catalog.survey(name)?));
    let names = catalog.odb_names();
    let mut blocks: Vec<_> = names.par_iter().filter_map(survey).collect();
    blocks.extend(
        catalog
            .model_file()
            .map(|name| (name.to_owned(), catalog.survey_file(name).unwrap_or_default())),
    );

    let (classes, faults) = catalog.article_names();
    let mut diagnostics = catalog.diagnostics();
    diagnostics.include(&faults);
    diagnostics.include(&catalog.product_diagnostics());
    let numbers = catalog.listings(language, region.as_deref());
    diagnostics.include(&catalog.metatype_diagnostics());
    let with_text = |name| (catalog.metatype_text(&name, language).unwrap_or_default(), name);
    let metatypes: Vec<_> = catalog.metatype_names().into_iter().map(with_text).collect();

    if arguments.json {
        let classes = classes.iter().map(|name| json!({"name": name.to_string()}));
        let articles: Value = numbers.iter().map(article).chain(classes).collect();
        let blocks: Value = blocks.iter().map(|(name, survey)| block(name, survey)).collect();
        let layer = |(name, visible)| json!({"name": name, "visible": visible});
        let layers: Value = catalog.layers().into_iter().map(layer).collect();
        let packages: Value = catalog.titles(language).iter().map(package).collect();
        let metatype = |(text, name): &(String, QualifiedName)| json!({"name": name.to_string(), "text": text});
        let tree = catalog.tree(language, region.as_deref());
        diagnostics.include(&tree.diagnostics);
        let all = json!({
            "articles": articles,
            "metatypes": metatypes.iter().map(metatype).collect::<Value>(),
            "odb": blocks,
            "layers": layers,
            "packages": packages,
            "tree": tree.roots.iter().map(json::tree_node).collect::<Value>(),
        });
        return Ok(Report::json(all, diagnostics));
    }
    blocks.sort_by_key(|(_, survey)| survey.needs_arguments);
    let row = |(name, survey): &(String, Arc<Survey>)| match survey.needs_arguments {
        true => vec![name.clone(), "(for odbref)".into()],
        false => {
            vec![name.clone(), survey.parameters.iter().map(setting).collect::<Vec<_>>().join(" ")]
        }
    };
    let rows = (numbers
        .iter()
        .map(|listing| vec![listing.number.to_string(), listing.text.clone()]))
    .chain(
        metatypes.iter().map(|(text, name)| vec![name.to_string(), format!("{text} (metatype)")]),
    )
    .chain(classes.iter().map(|name| vec![name.to_string(), "(class)".into()]));
    Ok(Report::text(columns(&rows.chain(blocks.iter().map(row)).collect::<Vec<_>>()), diagnostics))
}

fn package((name, titles): &(PackageName, Titles)) -> Value {
    json!({"name": name.to_string(), "manufacturer": titles.manufacturer, "series": titles.series})
}

fn article(Listing { number, text, description }: &Listing) -> Value {
    json!({"name": number.to_string(), "number": *number.base, "text": text, "description": description})
}

fn block(name: &str, survey: &Survey) -> Value {
    json!({
        "name": name,
        "parameters": survey.parameters.iter().map(json::parameter).collect::<Value>(),
        "needs_arguments": survey.needs_arguments,
    })
}

fn setting(Parameter { name, default, .. }: &Parameter) -> String {
    default.as_ref().map_or_else(|| name.clone(), |default| format!("{name}={default}"))
}
