//! The page. All that users and data have written goes through [`Escaped`].

use std::fmt::{self, Display, Formatter, Write};

use ofml_catalog::{Date, Decimal};

use super::words::Words;
use super::{Details, Illustration, Position, Quotation, Sum};

const STYLE: &str = include_str!("quotation.css");

/// The page runs no script and loads nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/// Text that stays text, in an element and in an attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\r' => Ok(()),
            '\n' | '\t' => f.write_char(character),
            _ if character.is_control() => f.write_char('\u{fffd}'),
            _ => f.write_char(character),
        })
    }
}

pub(super) struct Html<'a> {
    quotation: &'a Quotation,
    words: &'static Words,
    unpriced: Vec<usize>,
    /// Whether the positions differ in their rates of VAT.
    has_several_rates: bool,
}

impl Display for Html<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Details { title, number, notes, .. } = &self.quotation.details;
        let name = [self.words.quotation, number, title].map(str::trim);
        let name = name.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>", self.words.code)?;
        writeln!(f, r#"<meta charset="utf-8">"#)?;
        writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(f, r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}">"#)?;
        writeln!(
            f,
            "<title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>",
            Escaped(&name)
        )?;
        self.letterhead(f)?;
        self.warning(f)?;
        self.positions(f)?;
        writeln!(f, r#"<section class="closing">"#)?;
        self.quotation.sums.iter().try_for_each(|sum| self.sum(f, sum))?;
        self.warning(f)?;
        self.small_print(f)?;
        writeln!(f, "</section>")?;
        paragraph(f, "notes", notes)?;
        self.floor_plan(f)?;
        writeln!(f, "</body>\n</html>")
    }
}

fn paragraph(f: &mut Formatter<'_>, class: &str, text: &str) -> fmt::Result {
    match text.trim() {
        "" => Ok(()),
        text => writeln!(f, r#"<p class="{class}">{}</p>"#, Escaped(text)),
    }
}

impl<'a> Html<'a> {
    pub fn new(quotation: &'a Quotation) -> Self {
        let positions = &quotation.positions;
        Self {
            quotation,
            words: Words::of(&quotation.details.language),
            unpriced: quotation.unpriced(),
            has_several_rates: positions.windows(2).any(|pair| pair[0].vat != pair[1].vat),
        }
    }

    fn letterhead(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let details = &self.quotation.details;
        let words = self.words;
        writeln!(f, "<header>\n<div>\n<h1>{}</h1>", words.quotation)?;
        paragraph(f, "title", &details.title)?;
        writeln!(f, "</div>")?;
        paragraph(f, "seller", &details.seller)?;
        writeln!(f, "</header>\n<section class=\"parties\">")?;
        paragraph(f, "customer", &details.customer)?;
        let facts = [
            (words.number, details.number.trim().to_owned()),
            (words.date, words.day(details.date.unwrap_or_else(Date::today))),
            (words.valid_until, details.valid_until.map(|day| words.day(day)).unwrap_or_default()),
        ];
        writeln!(f, "<dl>")?;
        for (label, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
            writeln!(f, "<dt>{label}</dt><dd>{}</dd>", Escaped(value))?;
        }
        writeln!(f, "</dl>\n</section>")
    }

    /// It stands on the first page, and again at the sums.
    fn warning(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.unpriced.is_empty() {
            return Ok(());
        }
        let numbers: Vec<_> = self.unpriced.iter().map(usize::to_string).collect();
        paragraph(f, "warning", &format!("{}: {}.", self.words.incomplete, numbers.join(", ")))
    }

    fn has_pictures(&self) -> bool {
        self.quotation.positions.iter().any(|position| position.picture.is_some())
    }

    fn positions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Words { position, article, quantity, unit_price, amount, empty, .. } = self.words;
        if self.quotation.positions.is_empty() {
            return paragraph(f, "warning", empty);
        }
        let has_pictures = self.has_pictures();
        let span = if has_pictures { 2 } else { 1 };
        write!(f, "<table class=\"positions\">\n<thead><tr><th>{position}</th>")?;
        write!(f, r#"<th colspan="{span}">{article}</th>"#)?;
        for heading in [quantity, unit_price, amount] {
            write!(f, r#"<th class="number">{heading}</th>"#)?;
        }
        writeln!(f, "</tr></thead>\n<tbody>")?;
        for (number, position) in (1..).zip(&self.quotation.positions) {
            writeln!(f, "<tr><td>{number}</td>")?;
            if has_pictures {
                let image = position.picture.as_ref().map(Illustration::data_url);
                let image = image.map(|url| format!(r#"<img alt="" src="{url}">"#));
                writeln!(f, r#"<td class="picture">{}</td>"#, image.unwrap_or_default())?;
            }
            self.description(f, position)?;
            self.prices(f, position)?;
            writeln!(f, "</tr>")?;
        }
        writeln!(f, "</tbody>\n</table>")
    }

    fn description(&self, f: &mut Formatter<'_>, position: &Position) -> fmt::Result {
        let line = &position.line;
        writeln!(f, r#"<td class="article">"#)?;
        paragraph(f, "name", if line.text.is_empty() { &line.number.base } else { &line.text })?;
        paragraph(f, "code", &line.final_number)?;
        paragraph(f, "options", &line.description.join("\n"))?;
        if let Some(rate) = position.vat.filter(|_| self.has_several_rates) {
            paragraph(f, "options", &format!("{} {}", self.words.vat, self.words.percent(rate)))?;
        }
        for point in &line.open_points {
            paragraph(f, "open", &format!("{}: {point}", self.words.open_point))?;
        }
        writeln!(f, "</td>")
    }

    fn prices(&self, f: &mut Formatter<'_>, Position { line, .. }: &Position) -> fmt::Result {
        write!(f, r#"<td class="number">{}</td>"#, line.quantity)?;
        let known = line.price.as_ref().and_then(|price| {
            Some([price.total?, line.total?].map(|it| self.words.money(it, &price.currency)))
        });
        let Some(amounts) = known else {
            return write!(
                f,
                r#"<td class="number open" colspan="2">{}</td>"#,
                self.words.on_request
            );
        };
        amounts
            .iter()
            .try_for_each(|text| write!(f, r#"<td class="number">{}</td>"#, Escaped(text)))
    }

    fn sum(&self, f: &mut Formatter<'_>, sum: &Sum) -> fmt::Result {
        let words = self.words;
        let money = |amount: Decimal| words.money(amount, &sum.currency);
        let discount = self.quotation.details.discount;
        let mut rows = Vec::new();
        if !discount.get().is_zero() {
            rows.push((words.subtotal.to_owned(), sum.subtotal));
            rows.push((format!("{} {}", words.discount, words.percent(discount)), -sum.discount));
        }
        if !sum.taxes.is_empty() {
            rows.push((words.net.to_owned(), sum.net));
        }
        for tax in &sum.taxes {
            let mut label = format!("{} {}", words.vat, words.percent(tax.rate));
            if sum.taxes.len() > 1 {
                label += &format!(" {} {}", words.on, money(tax.base));
            }
            rows.push((label, tax.amount));
        }
        let total = if self.unpriced.is_empty() { words.total } else { words.partial_total };
        rows.push((total.to_owned(), sum.total));
        writeln!(f, r#"<table class="sums">"#)?;
        for (label, amount) in rows {
            write!(f, "<tr><th>{}</th>", Escaped(&label))?;
            writeln!(f, r#"<td class="number">{}</td></tr>"#, Escaped(&money(amount)))?;
        }
        writeln!(f, "</table>")
    }

    fn small_print(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Quotation { details, blocks, sums, .. } = self.quotation;
        if details.vat.is_none() && !sums.is_empty() {
            paragraph(f, "remark", self.words.without_vat)?;
        }
        if !blocks.is_empty() {
            let names: Vec<_> =
                blocks.iter().map(|(name, count)| format!("{count} × {name}")).collect();
            paragraph(f, "remark", &format!("{}: {}.", self.words.not_sold, names.join(", ")))?;
        }
        if self.has_pictures() {
            paragraph(f, "remark", self.words.pictures_differ)?;
        }
        Ok(())
    }

    /// As an image, the drawing can neither run nor style anything.
    fn floor_plan(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(page) = &self.quotation.floor_plan else { return Ok(()) };
        let Words { floor_plan, scale, in_millimetres, .. } = self.words;
        let url = Illustration::from_svg(page.svg()).data_url();
        writeln!(f, "<section class=\"plan\">\n<h2>{floor_plan}</h2>")?;
        paragraph(f, "remark", &format!("{scale} {}, {in_millimetres}", page.scale))?;
        writeln!(f, "<img alt=\"{floor_plan}\" src=\"{url}\">\n</section>")
    }
}
