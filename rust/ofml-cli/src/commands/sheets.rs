//! `ofml plan` and `ofml draw`

use std::path::Path;
use std::sync::Arc;

use ofml_catalog::{
    Catalog, DrawOptions, Drawing, Exhibit, Kind, Page, PlanOptions, Projected, Request,
    Resolution, Structure, View, drawing_resolution, plan_page,
};
use ofml_scene::{Code, Diagnostic, Diagnostics};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::layout::Layout;
use super::subject::Builder;
use crate::arguments::{Configuration, Draw, Sheet};
use crate::failure::Failure;
use crate::output;
use crate::report::{Report, is_failure};

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Dxf,
}

pub fn plan(sheet: &Sheet, strict: bool) -> Result<Report, Failure> {
    let format = format(&sheet.output)?;
    let catalog = Arc::new(super::open_for(&sheet.data, &sheet.configuration)?);
    let layout = match symbol_only(&catalog, &sheet.configuration) {
        Some(request) => {
            Layout::of_one(builder(&catalog, &sheet.configuration).build(request).model)
        }
        None => load(&catalog, sheet, &sheet.configuration)?,
    };
    let dimensions = sheet.dimensions.then(|| layout.bounds(&catalog)).flatten();
    let Layout { title, models, places, mut diagnostics } = layout;
    let plans: Vec<_> = models.par_iter().map(|model| catalog.plan(model)).collect();
    plans.iter().for_each(|plan| diagnostics.include(&plan.diagnostics));
    let placed = places.iter().map(|(model, place)| (&plans[*model].marks[..], *place));
    let title = sheet.title.clone().unwrap_or(title);
    let options = PlanOptions { title, scale: sheet.scale, paper: sheet.paper, dimensions };
    let page = plan_page(placed, &options).map_err(usage)?;
    let is_empty = plans.iter().all(|plan| plan.marks.is_empty());
    let is_lost = is_empty && is_failure(&diagnostics, strict);
    deliver(sheet, (&page, format), is_lost, json!({}), diagnostics)
}

pub fn draw(arguments: &Draw, strict: bool) -> Result<Report, Failure> {
    let sheet = &arguments.sheet;
    let format = format(&sheet.output)?;
    let catalog = Arc::new(super::open_for(&sheet.data, &sheet.configuration)?);
    let (mut layout, least) =
        (load(&catalog, sheet, &sheet.configuration)?, sheet.configuration.resolution);
    let options = options(arguments, sheet.title.as_ref().unwrap_or(&layout.title));
    // A model file's curves are divided while it is read.
    if layout.models.iter().any(|model| Catalog::is_model_name(&model.name)) {
        let resolution = drawing_resolution(&exhibits(&catalog, &layout, least), &options);
        let resolution = resolution.map_err(usage)?;
        if resolution.get() > least.get() {
            let finer = Configuration { resolution, ..sheet.configuration.clone() };
            layout = load(&catalog, sheet, &finer)?;
        }
    }
    let drawing = ofml_catalog::draw(&exhibits(&catalog, &layout, least), &options);
    let drawing = match drawing {
        // The data is at fault and not the options: the result is that of an empty model.
        Err(excess) if excess.code == Code::Limit => {
            let first = layout.models.iter().flat_map(|model| &model.parts).next();
            let start = first.map(|built| built.part.location.clone()).unwrap_or_default();
            layout.diagnostics.push(excess.or_at(&start));
            ofml_catalog::draw(&[], &options)
        }
        other => other,
    };
    let drawing = drawing.map_err(usage)?;
    let is_lost = drawing.bounds.is_none() && is_failure(&layout.diagnostics, strict);
    deliver(sheet, (&drawing.page, format), is_lost, measures(&drawing), layout.diagnostics)
}

fn usage(refusal: Diagnostic) -> Failure {
    Failure::Usage(refusal.message)
}

fn format(path: &Path) -> Result<Format, Failure> {
    match path.extension().unwrap_or_default() {
        ending if ending.eq_ignore_ascii_case("svg") => Ok(Format::Svg),
        ending if ending.eq_ignore_ascii_case("dxf") => Ok(Format::Dxf),
        _ => Err(Failure::Usage(format!("{} does not end in .svg or .dxf", path.display()))),
    }
}

fn builder<'a>(catalog: &'a Catalog, configuration: &'a Configuration) -> Builder<'a> {
    Builder { catalog, configuration, structure: Structure::Parts }
}

fn load(catalog: &Arc<Catalog>, sheet: &Sheet, values: &Configuration) -> Result<Layout, Failure> {
    match &sheet.plan {
        Some(path) => Layout::read(path, catalog, values),
        None => Ok(Layout::of_one(builder(catalog, values).named()?.model)),
    }
}

/// The request for a name that has a symbol and nothing else.
fn symbol_only(catalog: &Catalog, configuration: &Configuration) -> Option<Request> {
    let is_unknown = |name: &&String| {
        catalog.find(name, &[Kind::Block, Kind::Class, Kind::Number, Kind::Metatype]).is_err()
    };
    let name = configuration.name.as_ref().filter(is_unknown)?;
    let (name, scene) =
        catalog.symbol_scene(name, configuration.settings.iter().cloned().collect())?;
    Some(Request {
        scene: Some(scene.into()),
        layers: configuration.layers(),
        ..Request::new(name)
    })
}

fn exhibits<'a>(catalog: &'a Catalog, layout: &'a Layout, least: Resolution) -> Vec<Exhibit<'a>> {
    let exhibit = |&(model, place): &(usize, _)| Exhibit {
        resolution: least,
        ..Exhibit::new(catalog, &layout.models[model], place)
    };
    layout.places.iter().map(exhibit).collect()
}

fn options(arguments: &Draw, title: &str) -> DrawOptions {
    let views = match (&arguments.views[..], arguments.sections.first(), arguments.sheet.paper) {
        ([], Some(section), _) => vec![View::along(section.normal())],
        ([], None, Some(_)) => vec![View::FRONT, View::RIGHT, View::TOP, View::ISO],
        ([], None, None) => vec![View::ISO],
        (given, ..) => given.to_vec(),
    };
    let sections = arguments.sections.iter().map(|section| {
        let eye =
            views.iter().map(|view| view.direction).find(|own| own.dot(section.normal()) != 0.0);
        eye.map_or(*section, |eye| section.facing(eye))
    });
    DrawOptions {
        title: title.to_owned(),
        sections: sections.collect(),
        views: views
            .iter()
            .map(|view| View { projection: arguments.projection, ..*view })
            .collect(),
        hidden: arguments.hidden.into(),
        contours: arguments.contours,
        explosion: arguments.explode,
        dimensions: arguments.sheet.dimensions,
        paper: arguments.sheet.paper,
        scale: arguments.sheet.scale,
    }
}

fn measures(drawing: &Drawing) -> Value {
    let view = |Projected { view, lines, section_area }: &Projected| {
        json!({
            "direction": view.direction.to_array(),
            "visible_length": lines.visible_length(),
            "hidden_length": lines.hidden_length(),
            "section_area": section_area,
        })
    };
    json!({
        "visible_length": drawing.visible_length(),
        "hidden_length": drawing.hidden_length(),
        "section_area": drawing.section_area(),
        "cut_area": drawing.cut_area,
        "views": drawing.views.iter().map(view).collect::<Value>(),
    })
}

/// Writes a page and says so. One of which errors left nothing replaces no file.
fn deliver(
    sheet: &Sheet,
    (page, format): (&Page, Format),
    is_lost: bool,
    mut document: Value,
    mut diagnostics: Diagnostics,
) -> Result<Report, Failure> {
    let text = match format {
        _ if is_lost => String::new(),
        Format::Svg => output::write(&sheet.output, page.svg().as_bytes())?,
        Format::Dxf => {
            diagnostics.extend(page.dxf_faults());
            output::write(&sheet.output, page.dxf().as_bytes())?
        }
    };
    if !sheet.json {
        return Ok(Report::text(text, diagnostics));
    }
    document["name"] = page.title.as_str().into();
    document["scale"] = page.scale.get().into();
    document["page"] = page.size().to_array().into();
    Ok(Report::json(document, diagnostics))
}
