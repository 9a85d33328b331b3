use ofml_package::table::{Column, Schema, Table, TableSet, read_csv, write_csv};
use ofml_package::{File, Memory};
use ofml_scene::{Code, Diagnostics};
use proptest::prelude::*;

use crate::{desks, open};

pub const SCHEMA: Schema = Schema::new(
    "parts",
    &[Column::text("name"), Column::expression("exist").or("visible"), Column::expression("ctor")],
);

/// Only `W` and numbers make sense as expressions.
pub fn read_from(files: Memory) -> (Table, Diagnostics) {
    let (library, mut diagnostics) = (open(files), Diagnostics::default());
    let is_expression = |text: &&str| text.split(' ').all(|w| w == "W" || w.parse::<f64>().is_ok());
    let set = TableSet::open(desks(&library), "odb", &mut diagnostics);
    (set.read(&SCHEMA, &|texts, _| texts.iter().all(is_expression), &mut diagnostics), diagnostics)
}

fn read(bytes: impl AsRef<[u8]>) -> (Table, Diagnostics) {
    read_from(Memory::default().with("acme/desks/1/parts.csv", bytes))
}

pub fn fields(table: &Table) -> Vec<[&str; 3]> {
    table.rows.iter().map(|row| [0, 1, 2].map(|column| row.field(column))).collect()
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, expected: &[[&str; 3]]) {
    let (table, diagnostics) = read(bytes);
    assert_eq!(fields(&table), expected);
    assert_eq!(&diagnostics[..], []);
}

#[test]
fn both_quoting_styles_give_the_same_rows() {
    let expected = [["a", r#"$X "p;q" =="#, r#""knot" 1 imp"#], ["b", "", r#""oak""#]];
    assert_reads(
        concat!(r#"a;"$X ""p;q"" ==";"""knot"" 1 imp""#, "\n", r#"b;;"""oak""""#),
        &expected,
    );
    assert_reads(concat!(r#"a;$X "p;q" ==;"knot" 1 imp"#, "\n", r#"b;;"oak""#), &expected);
}

#[test]
fn a_field_that_fits_both_styles_is_read_as_it_makes_sense() {
    assert_reads(r#"a;;"1 2""#, &[["a", "", "1 2"]]);
    assert_reads(r#"a;;"oak""#, &[["a", "", r#""oak""#]]);
    assert_reads(r#""a";"";"W""#, &[["a", "", "W"]]);
}

#[test]
fn a_file_that_cannot_be_decided_is_reported() {
    for (text, line) in
        [("a;;1\nb;;\"W\"", 2), ("a;;\"25\"\nb", 1), ("a;;\"\"\"x\"\" imp\"\n\nb;;\"y\" imp", 3)]
    {
        let (table, diagnostics) = read(text);
        assert_eq!(table.rows.len(), 2);
        let found = &diagnostics[0];
        assert_eq!((found.code, found.location.line), (Code::AmbiguousQuoting, Some(line)));
    }
}

#[test]
fn an_unpaired_quote_stays_in_its_field() {
    assert_reads("a;\"x;1\nb;;2", &[["a", "\"x", "1"], ["b", "", "2"]]);
}

#[test]
fn a_cell_may_hold_line_breaks() {
    assert_reads("a;\"1\n2\n3\";4\nb;;5", &[["a", "1 2 3", "4"], ["b", "", "5"]]);
    assert_reads(
        "a;\"1;\n\n# 2\n3;\";\"4\n5\"\nb",
        &[["a", "\"1; # 2 3;\"", "\"4 5\""], ["b", "", ""]],
    );
    assert_reads("a;;\"x\nb;;\"y", &[["a", "", "\"x"], ["b", "", "\"y"]]);
}

#[test]
fn an_unknown_column_is_not_taken_for_another() {
    let (table, diagnostics) = read("ctor;note;name\n1;0;a");
    assert_eq!(fields(&table), [["a", "", "1"]]);
    assert!(diagnostics[0].message.contains("`note`"));
    assert!(read("name;exist;note\na;1;0").1[0].message.ends_with("`note`; it is read as `ctor`"));
    assert_reads("name;shown;ctor\na;1;2", &[["a", "1", "2"]]);
}

#[test]
fn rows_know_their_lines() {
    for end in ["\n", "\r\n", "\r"] {
        let (table, _) = read(["# a comment; with \"", "a;;1", " \t", ";;", "b", ""].join(end));
        assert_eq!(table.rows.iter().map(|row| row.line).collect::<Vec<_>>(), [2, 5]);
    }
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "Tür€;;1";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        text.as_bytes().to_vec(),
        [b"\xef\xbb\xbf", text.as_bytes()].concat(),
        b"T\xfcr\x80;;1".to_vec(),
        [vec![0xff, 0xfe], utf16(u16::to_le_bytes)].concat(),
        [vec![0xfe, 0xff], utf16(u16::to_be_bytes)].concat(),
        utf16(u16::to_le_bytes),
    ] {
        assert_reads(bytes, &[["Tür€", "", "1"]]);
    }
}

#[test]
fn spreadsheets_forms_give_the_same_rows() {
    for text in [
        "a,1,2",
        "a\t1\t2",
        "sep=;\n a ; 1 ; 2 ;;;",
        "Parts of the desk;;\nname;exist;ctor\na;1;2",
        "Parts of the desk;;\n\na;1;2",
        "sep=|\na|1|2",
        "name;exist;ctor\n\u{feff}name;exist;ctor\na;1;2\r\u{1a}",
        "CTOR;Name;visible\n2;a;1",
    ] {
        assert_reads(text, &[["a", "1", "2"]]);
    }
}

#[test]
fn a_description_names_the_file_and_its_columns() {
    let description = "table parts own.txt mscsv\nfield 1 ctor vstring\nfield 2 name string";
    let files = Memory::default().with("acme/desks/1/odb.inp_descr", description);
    let (table, _) = read_from(files.with("acme/desks/1/own.txt", "2;a"));
    assert_eq!(fields(&table), [["a", "", "2"]]);
}

#[test]
fn a_binary_file_is_no_table() {
    assert_eq!(read(b"PK\x03\x04\x14\0\0").1[0].code, Code::BadTable);
}

proptest! {
    #[test]
    fn what_is_written_is_read_back(rows in prop::collection::vec(["[a-z]{1,3}", "[a\";,]{0,5}", "[1\";]{0,5}"], 0..5)) {
        // The first row shows the style.
        let rows = [vec![["a", "", "\"x\" imp"].map(String::from)], rows].concat();
        let mut bytes = Vec::new();
        write_csv(rows.iter().map(|row| &row[..]), &mut bytes).unwrap();
        let (table, _) = read(bytes);
        prop_assert_eq!(fields(&table), rows);
    }
}

#[test]
fn a_stray_byte_does_not_garble_utf_8() {
    let bytes = ["Tür;Größe;".as_bytes(), b"Fu\xdf"].concat();
    assert_eq!(ofml_package::text::decode(&bytes), "Tür;Größe;Fuß");
}

#[test]
fn a_decimal_comma_in_an_expression_is_a_point_unless_it_could_part_thousands() {
    assert_reads(
        "1,5;-0,25 1,5E-3;\"a 1,5\" 1,250 imp",
        &[["1,5", "-0.25 1.5E-3", "\"a 1,5\" 1.250 imp"]],
    );
    assert_reads("a,\"0,5 2\",", &[["a", "0.5 2", ""]]);
    assert_reads("a;1,250;", &[["a", "1,250", ""]]);
    assert_reads("a;1,250;0,5 0.5", &[["a", "1,250", "0.5 0.5"]]);
}

#[test]
fn inches_in_plain_text_are_no_quotes() {
    const TEXTS: Schema = Schema::new("texts", &[Column::text("a"), Column::text("b")]);
    let file =
        File { bytes: b"5\" wheel;\"7\"\"; wide\"\n3\";4\"".into(), location: Default::default() };
    let table = read_csv(&file, Some(&TEXTS), &[], &|_, _| true, &mut Diagnostics::default());
    assert_eq!(fields(&table), [["5\" wheel", "7\"; wide", ""], ["3\"", "4\"", ""]]);
}

#[test]
fn a_record_above_the_header_is_reported() {
    let (table, diagnostics) = read("a;1;2\nname;exist;ctor\nz;3;4");
    assert_eq!(fields(&table), [["z", "3", "4"]]);
    assert_eq!((diagnostics[0].code, diagnostics[0].location.line), (Code::BadRow, Some(1)));
}

#[test]
fn another_code_page_is_named() {
    for (text, encoding) in [
        ("Письменный стол из дуба", encoding_rs::WINDOWS_1251),
        ("Biurko dębowe, półka wysuwana, nóżki z łączeniem", encoding_rs::WINDOWS_1250),
        ("橡木办公桌和书架", encoding_rs::GBK),
    ] {
        let (_, diagnostics) = read(encoding.encode(&format!("a;;1\n{text};;2")).0);
        assert!(diagnostics[0].message.contains(encoding.name()), "{}", diagnostics[0]);
        assert_eq!(diagnostics[0].location.line, Some(2));
    }
    for text in [
        "Größe",
        "Ø 60",
        "2 m²",
        "90°",
        "5 × 3",
        "Chêne à pièces",
        "Año",
        "Blå sæde",
        "9 €",
        "Weiß",
        "½",
        "Città",
        "„Eiche“",
    ] {
        assert_reads(encoding_rs::WINDOWS_1252.encode(&format!("{text};;1")).0, &[[text, "", "1"]]);
    }
}
