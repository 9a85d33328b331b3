//! `ofml quote`

use std::sync::Arc;

use ofml_planning::quotation::{Quotation, Sum, TaxShare};
use ofml_scene::{Code, Location, excerpt};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::layout::{Layout, Opened};
use crate::arguments::Quote;
use crate::failure::Failure;
use crate::output;
use crate::report::{Report, is_failure};

pub fn run(arguments: &Quote, strict: bool) -> Result<Report, Failure> {
    let ending = arguments.output.extension().unwrap_or_default();
    if !["html", "htm"].iter().any(|known| ending.eq_ignore_ascii_case(known)) {
        let path = arguments.output.display();
        return Err(Failure::Usage(format!("{path} does not end in .html")));
    }
    let configuration = arguments.configuration();
    let catalog = Arc::new(super::open_for(&arguments.data, &configuration)?);
    let mut opened = Opened::new(&arguments.plan, &catalog, &configuration, None)?;
    opened.planning.complete();
    let quotation = opened.planning.quotation(arguments.details());
    let mut quotation = quotation.map_err(|refusal| Failure::Usage(refusal.message))?;
    if !arguments.no_pictures {
        quotation.illustrate();
    }
    let mut layout = Layout::of_plan(opened);
    if !arguments.no_floor_plan {
        let plans: Vec<_> = layout.models.par_iter().map(|model| catalog.plan(model)).collect();
        plans.iter().for_each(|plan| layout.diagnostics.include(&plan.diagnostics));
        let placed = layout.places.iter().map(|(model, place)| (&plans[*model].marks[..], *place));
        quotation.add_floor_plan(&placed.collect::<Vec<_>>(), layout.bounds(&catalog));
    }

    let mut diagnostics = layout.diagnostics;
    let location = Location::file(arguments.plan.display().to_string());
    for number in quotation.unpriced() {
        let name = excerpt(&quotation.positions[number - 1].line.final_number);
        let message = format!("item {number}, {name}, has no price and is in no sum");
        diagnostics.push(location.warning(Code::IncompletePrice, message));
    }
    let is_lost = quotation.positions.is_empty() && is_failure(&diagnostics, strict);
    let mut text = String::new();
    if !is_lost {
        text = output::write(&arguments.output, quotation.html().as_bytes())?;
    }
    if arguments.json {
        return Ok(Report::json(describe(&quotation), diagnostics));
    }
    Ok(Report::text(text, diagnostics))
}

/// Amounts are texts, because a reader of JSON would round a number.
fn describe(quotation: &Quotation) -> Value {
    let tax = |TaxShare { rate, base, amount }: &TaxShare| json!({ "rate": rate.to_string(), "base": base.to_string(), "amount": amount.to_string() });
    let sum = |sum: &Sum| {
        json!({
            "currency": sum.currency,
            "subtotal": sum.subtotal.to_string(),
            "discount": sum.discount.to_string(),
            "net": sum.net.to_string(),
            "taxes": sum.taxes.iter().map(tax).collect::<Value>(),
            "total": sum.total.to_string(),
        })
    };
    json!({
        "items": quotation.positions.len(),
        "unpriced": quotation.unpriced(),
        "sums": quotation.sums.iter().map(sum).collect::<Value>(),
    })
}
