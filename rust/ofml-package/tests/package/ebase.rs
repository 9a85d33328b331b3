use ofml_package::table::Ebase;
use ofml_package::{File, Memory};
use ofml_scene::{Code, Location};
use proptest::prelude::*;

use crate::csv::{fields, read_from};

const HEADER: usize = 0x40;
const COLUMNS: usize = 0x70;
const STRINGS: usize = 0x200;
const RECORDS: usize = 0x400;

/// A file with the one table `parts`. Columns are name, type and size; each record is given with
/// its offset from the first.
fn compile(columns: &[(&str, u16, u16)], records: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut file = vec![0; 0x1000];
    let mut put = |at: usize, bytes: &[u8]| file[at..][..bytes.len()].copy_from_slice(bytes);
    let word = |value: usize| (value as u32).to_be_bytes();
    for (index, name) in ["parts"].into_iter().chain(columns.iter().map(|c| c.0)).enumerate() {
        put(STRINGS + 16 * index, &[&[0, name.len() as u8 + 1], name.as_bytes()].concat());
    }
    put(0, b"EBDBF\0\0\0\0\x01");
    put(0x2c, [word(1), word(0x38), word(0), word(STRINGS), word(HEADER)].as_flattened());
    let mut offset = 0u16;
    for (index, (_, kind, size)) in columns.iter().enumerate() {
        put(COLUMNS + 32 * index, &word(STRINGS + 16 * (index + 1)));
        put(COLUMNS + 32 * index + 4, [*kind, *size, offset].map(u16::to_be_bytes).as_flattened());
        offset += size;
    }
    put(HEADER + 4, &word(records.len()));
    put(HEADER + 8, [columns.len() as u16, offset].map(u16::to_be_bytes).as_flattened());
    let last = RECORDS + records.last().unwrap().0;
    put(HEADER + 16, [word(COLUMNS), word(RECORDS), word(last)].as_flattened());
    records.iter().for_each(|(at, bytes)| put(RECORDS + at, bytes));
    file
}

fn rows(bytes: Vec<u8>) -> Result<Vec<Vec<String>>, ofml_scene::Diagnostic> {
    let table =
        Ebase::open(File { bytes, location: Location::file("odb.ebase") })?.table("PARTS")?;
    Ok(table.into_iter().flat_map(|table| table.rows).map(|row| row.fields).collect())
}

/// Records of 200 bytes: two fit into a page of 512.
fn paged(offsets: [usize; 3]) -> Vec<u8> {
    let records = [b"a", b"b", b"c"].map(|name| name.to_vec());
    compile(&[("name", 9, 200)], &offsets.into_iter().zip(records).collect::<Vec<_>>())
}

#[test]
fn every_type_is_read() {
    let kinds =
        [(1, 1), (2, 1), (3, 2), (4, 2), (5, 4), (6, 4), (7, 4), (8, 8), (9, 4), (10, 4), (10, 4)];
    let record = [
        &[0xff; 14][..],
        &0.1f32.to_be_bytes(),
        &(-2.5f64).to_be_bytes(),
        b"\xe4\0zz",
        &(STRINGS as u32).to_be_bytes(),
        &[0; 4],
    ];
    let file = compile(&kinds.map(|(kind, size)| ("c", kind, size)), &[(0, record.concat())]);
    let expected =
        ["-1", "255", "-1", "65535", "-1", "4294967295", "0.1", "-2.5", "ä", "parts", ""];
    assert_eq!(rows(file).unwrap(), [expected]);
}

#[test]
fn a_record_never_crosses_a_page() {
    assert_eq!(rows(paged([0, 200, 512])).unwrap(), [["a"], ["b"], ["c"]]);
}

#[test]
fn another_layout_is_refused_and_not_misread() {
    let refusal = rows(paged([0, 200, 400])).unwrap_err();
    assert_eq!(
        (refusal.code, &*refusal.location.to_string()),
        (Code::BadTable, "odb.ebase(parts)")
    );
}

#[test]
fn columns_go_by_name_and_an_edited_csv_wins() {
    let columns = [("visible", 9, 2), ("extra", 9, 2), ("name", 9, 2), ("ctor", 9, 2)];
    let compiled = compile(&columns, &[(0, b"1\0x\0a\0c\0".to_vec())]);
    let files = Memory::default().with("acme/desks/1/odb.ebase", compiled);
    let with_csv = |text| read_from(files.clone().with("acme/desks/1/parts.csv", text)).0;
    assert_eq!(fields(&with_csv("")), [["a", "1", "c"]]);
    assert_eq!(fields(&with_csv("b;;2")), [["b", "", "2"]]);
}

proptest! {
    #[test]
    fn a_damaged_file_is_read_or_refused(at in 0..COLUMNS + 32, byte: u8, length in 0..0x2000usize) {
        let mut file = paged([0, 200, 512]);
        file[at] = byte;
        file.truncate(length);
        prop_assert!(rows(file).err().is_none_or(|refusal| refusal.code == Code::BadTable));
    }
}
