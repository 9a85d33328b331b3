//! The forms of tables. The `csv` crate reads the samples and writes them anew.

use csv::{QuoteStyle, ReaderBuilder, Terminator, WriterBuilder};

use crate::texts::with_commas;
use crate::{Files, forms, rewrite};

type Rows = Vec<Vec<String>>;

/// A sample's records, and the names that its comment gives to the columns.
struct Sheet {
    names: Vec<String>,
    rows: Rows,
}

forms! {
    commas: |files| save(files, "csv ctlg", b',', |sheet| sheet.rows),
    tabs: |files| save(files, "csv ctlg", b'\t', |sheet| sheet.rows),
    all_fields_in_quotes: |files| rewrite(files, "csv ctlg", |text| write(read(text).rows, b';', QuoteStyle::Always)),
    a_header: |files| tables(files, Sheet::with_header),
    a_header_in_words: |files| tables(files, |mut sheet| {
        sheet.names.iter_mut().for_each(|name| *name = name.replace('_', " ").to_uppercase());
        sheet.with_header()
    }),
    a_title: |files| tables(files, |sheet| titled(sheet.rows)),
    a_title_and_a_header: |files| tables(files, |sheet| titled(sheet.with_header())),
    columns_in_another_order: |files| tables(files, |sheet| {
        let width = sheet.names.len();
        each_row(sheet.with_header(), |row| {
            row.resize(width, String::new());
            row.reverse();
        })
    }),
    an_extra_column: |files| tables(files, |sheet| {
        let width = sheet.names.len();
        each_row(sheet.with_header(), |row| {
            row.resize(width, String::new());
            row.push("Remark".into());
        })
    }),
    empty_rows: |files| save(files, "csv ctlg", b';', |sheet| {
        sheet.rows.into_iter().flat_map(|row| [vec![String::new(); 5], row]).collect()
    }),
    short_rows: |files| tables(files, |sheet| {
        each_row(sheet.rows, |row| while row.pop_if(|cell| cell.is_empty()).is_some() {})
    }),
    padding: |files| cells(files, b';', |_, cell| if cell.contains(['"', ';']) { cell.into() } else { format!(" {cell}  ") }),
    decimal_commas_in_numbers: |files| cells(files, b';', |_, cell| {
        if cell.parse::<f64>().is_ok() { with_commas(cell) } else { cell.into() }
    }),
    decimal_commas_between_commas: |files| cells(files, b',', |name, cell| match name {
        // In these, a comma has a meaning of its own.
        "ArtParams" | "CodeBlock" | "OdbParams" | "Textline" => cell.into(),
        _ => with_commas(cell),
    }),
    dates_with_hyphens: |files| dates(files, |y, m, d| format!("{y}-{m}-{d} 00:00:00")),
    dates_with_points: |files| dates(files, |y, m, d| format!("{d}.{m}.{y}")),
    dates_with_the_day_first: |files| dates(files, |y, m, d| format!("{d}/{m}/{y}")),
    dates_with_the_month_first: |files| dates(files, |y, m, d| format!("{m}/{d}/{y}")),
}

impl Sheet {
    fn with_header(self) -> Rows {
        [vec![self.names], self.rows].concat()
    }
}

fn read(text: &str) -> Sheet {
    let names = text.lines().find_map(|line| line.strip_prefix("# Columns: ")).unwrap();
    let mut builder = ReaderBuilder::new();
    builder.delimiter(b';').comment(Some(b'#')).has_headers(false).flexible(true);
    let rows =
        builder.from_reader(text.as_bytes()).into_deserialize().map(Result::unwrap).collect();
    Sheet { names: names.split(';').map(String::from).collect(), rows }
}

fn write(rows: Rows, separator: u8, quotes: QuoteStyle) -> Vec<u8> {
    let mut builder = WriterBuilder::new();
    builder.delimiter(separator).quote_style(quotes).terminator(Terminator::CRLF).flexible(true);
    let mut writer = builder.from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    writer.into_inner().unwrap()
}

fn save(files: &mut Files, endings: &str, separator: u8, change: impl Fn(Sheet) -> Rows) {
    rewrite(files, endings, |text| write(change(read(text)), separator, QuoteStyle::Necessary));
}

fn tables(files: &mut Files, change: impl Fn(Sheet) -> Rows) {
    save(files, "csv", b';', change);
}

fn each_row(mut rows: Rows, change: impl Fn(&mut Vec<String>)) -> Rows {
    rows.iter_mut().for_each(change);
    rows
}

fn titled(rows: Rows) -> Rows {
    [vec![vec!["Office range 2026".into(), String::new()], vec![String::new(); 2]], rows].concat()
}

/// Changes each cell, given the name of its column.
fn cells(files: &mut Files, separator: u8, change: impl Fn(&str, &str) -> String) {
    save(files, "csv", separator, |Sheet { names, rows }| {
        each_row(rows, |row| {
            row.iter_mut().zip(&names).for_each(|(cell, name)| *cell = change(name, cell));
        })
    });
}

fn dates(files: &mut Files, spell: fn(&str, &str, &str) -> String) {
    cells(files, b';', |name, cell| match name.starts_with("Date") && cell.len() == 8 {
        true => spell(&cell[..4], &cell[4..6], &cell[6..]),
        false => cell.into(),
    });
}
