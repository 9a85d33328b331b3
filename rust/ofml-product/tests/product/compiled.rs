//! Product data in EBase, and leaving prices out of both forms.

use std::collections::BTreeMap;

use ofml_package::Memory;
use ofml_product::without_prices;

use crate::harness::*;

/// An EBase file in which every field is a string, and equal ones are shared. Columns have names
/// that nobody knows, so they count by their places.
fn compile(tables: &BTreeMap<String, String>) -> Vec<u8> {
    let (mut file, mut strings) = (vec![0; 0x38 + 8 * tables.len()], BTreeMap::new());
    let word = |value: usize| (value as u32).to_be_bytes();
    let mut string = |file: &mut Vec<u8>, text: &str| {
        word(*strings.entry(text.to_owned()).or_insert_with(|| {
            file.extend([&(text.len() as u16).to_be_bytes(), text.as_bytes()].concat());
            file.len() - text.len() - 2
        }))
    };
    file[..10].copy_from_slice(b"EBDBF\0\0\0\0\x01");
    file[0x2c..0x34].copy_from_slice([word(tables.len()), word(0x38)].as_flattened());
    for (index, (name, text)) in tables.iter().enumerate() {
        let (name, column) = (string(&mut file, name), string(&mut file, "field"));
        let fields = |line: &str| {
            line.split(';').flat_map(|own| string(&mut file, own.trim_matches('"'))).collect()
        };
        let records: Vec<Vec<u8>> = text.lines().map(fields).collect();
        // Sixteen columns make records that fill pages evenly.
        let first = file.len().next_multiple_of(512);
        for (row, record) in records.iter().enumerate() {
            file.resize(first + 64 * row, 0);
            file.extend(record);
        }
        let columns = first + 64 * records.len();
        for at in 0..16_u16 {
            file.resize(columns + 32 * usize::from(at), 0);
            file.extend(
                [&column[..], [10, 4, 4 * at].map(u16::to_be_bytes).as_flattened()].concat(),
            );
        }
        let header = file.len();
        file.extend(
            [0, records.len(), 16 << 16 | 64, 0, columns, first, columns - 64]
                .map(word)
                .as_flattened(),
        );
        file[0x38 + 8 * index..][..8].copy_from_slice([name, word(header)].as_flattened());
    }
    file
}

fn cupboard() -> Data {
    Data::default()
        .property("A", WORD, "X Y")
        .rows("groups_tbl", "1;A;Y\n1;COND;G")
        .relation("", PRICING, "TABLE groups (A = A, COND = $VARCOND)")
        .price("", "B", "", "4711.50")
        .price("G", "X", "", "10")
}

#[test]
fn ebase_gives_what_csv_gives() {
    let mappings = [("oam_article2ofml".to_owned(), "0815;;box;".to_owned())].into();
    let files = (Memory::default()
        .with(&format!("{DB}/pdata.ebase"), compile(&cupboard().tables())))
    .with("acme/office/DE/1/oam/oam.ebase", compile(&mappings));
    let article = configure(files, "0815", &on("20260101"));
    assert_eq!([article.choices("A"), article.with("A=Y").total()], ["X Y", "4721.50"]);
    assert_eq!(&*article.mapping().block.unwrap().base, "box");
}

#[test]
fn without_prices_there_is_no_price_and_no_trace_of_one() {
    let tables = cupboard().tables();
    let loose =
        tables.iter().map(|(table, text)| (format!("{table}.csv"), text.clone().into_bytes()));
    for files in [loose.collect(), vec![("pdata.ebase".to_owned(), compile(&tables))]] {
        let shipped = files.iter().fold(Memory::default(), |all, (name, bytes)| {
            let path = format!("{DB}/{name}");
            let bytes = without_prices(&path, bytes).unwrap();
            assert!(!String::from_utf8_lossy(&bytes).contains("4711"), "{name}");
            all.with(&path, bytes)
        });
        let article = configure(shipped, "0815", &on("20260101")).with("A=Y");
        assert_eq!([article.choices("A"), article.total()], ["X Y", "no price"]);
        assert_eq!(&article.database().check()[..], []);
    }
}

#[test]
fn prices_that_cannot_be_taken_out_are_refused() {
    let compiled = compile(&cupboard().tables());
    assert!(without_prices("db/pdata.ebase", &compiled[..compiled.len() / 2]).is_err());
    assert!(without_prices("db/pdata.inp_descr", b"TABLE OCD_Price list.csv rw").is_err());
    let archive = format!(
        "!<arch>\n{:16}{:12}{:6}{:6}{:8}{:10}`\nab",
        "ocd_price.csv", "0", "0", "0", "644", "2"
    );
    assert!(without_prices("db/all.alb", archive.as_bytes()).is_err());
    assert_eq!(&*without_prices("db/ocd_pricetext.csv", b"kept").unwrap(), b"kept");
}
