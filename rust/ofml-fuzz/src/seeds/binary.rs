//! Small files of the binary formats.

use std::io::{Cursor, Write};

use image::{ImageFormat, RgbImage};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Seed;
use crate::input::further;

const IN_MEMORY: &str = "memory can be written";

pub fn jpeg() -> Vec<u8> {
    let image = RgbImage::from_fn(17, 9, |x, y| [x as u8 * 15, y as u8 * 30, 90].into());
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Jpeg).expect(IN_MEMORY);
    file.into_inner()
}

/// A table with a column of each type: loose, and in both kinds of archive.
pub fn ebase() -> Vec<Seed> {
    let table = compiled_table();
    let members = [("odb.ebase", &table[..]), ("demo/office/1/more_parts.csv", b"a;1;top")];
    let names = members.map(|(name, _)| name.into()).into();
    let (mut ar, mut zip) =
        (ar::GnuBuilder::new(Vec::new(), names), ZipWriter::new(Cursor::new(Vec::new())));
    for (name, bytes) in members {
        ar.append(&ar::Header::new(name.into(), bytes.len() as u64), bytes).expect(IN_MEMORY);
        zip.start_file(name, SimpleFileOptions::default()).expect(IN_MEMORY);
        zip.write_all(bytes).expect(IN_MEMORY);
    }
    let (ar, zip) = (ar.into_inner().expect(IN_MEMORY), zip.finish().expect(IN_MEMORY));
    vec![("ar".into(), ar), ("zip".into(), zip.into_inner()), ("loose".into(), table)]
}

/// A packed tree, and a loose one with packed pictures and swatches.
pub fn trees() -> Vec<Seed> {
    let pack = |name: &str, bytes: &[u8]| {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        zip.start_file(name, SimpleFileOptions::default()).expect(IN_MEMORY);
        zip.write_all(bytes).expect(IN_MEMORY);
        zip.finish().expect(IN_MEMORY).into_inner()
    };
    let structure = b"T1;default;1;A;";
    let pictured = [
        structure.to_vec(),
        further("cat/resource.csv", b"T1;default;;IT;t1.jpg"),
        further("image/image.zip", &pack("t1.jpg", &jpeg())),
        further("mat/mat.zip", &pack("m/oak.jpg", &jpeg())),
    ];
    vec![
        ("packed".into(), pack("structure.csv", structure)),
        ("pictures".into(), pictured.concat()),
    ]
}

fn compiled_table() -> Vec<u8> {
    const SIZES: [u16; 11] = [1, 1, 2, 2, 4, 4, 4, 8, 6, 4, 4];
    let [header, strings, columns, records] = [0x40, 0x60, 0x80, 0x200];
    let mut file = vec![0; 0x250];
    let mut put = |at: u32, bytes: &[u8]| file[at as usize..][..bytes.len()].copy_from_slice(bytes);
    put(0, b"EBDBF\0\0\0\0\x01");
    put(0x2c, [1, 0x38, 0, strings, header].map(u32::to_be_bytes).as_flattened());
    put(strings, b"\0\x05parts\0\0\x04name\0\0\0\x04ctor");
    let mut offset = 0;
    for (kind, size) in (1..).zip(SIZES) {
        let at = columns + 32 * u32::from(kind - 1);
        put(at, &(strings + if kind == 10 { 16 } else { 8 }).to_be_bytes());
        put(at + 4, [kind, size, offset].map(u16::to_be_bytes).as_flattened());
        offset += size;
    }
    let last = records + u32::from(offset);
    put(header + 4, &2u32.to_be_bytes());
    put(header + 8, [SIZES.len() as u16, offset].map(u16::to_be_bytes).as_flattened());
    put(header + 16, [columns, records, last].map(u32::to_be_bytes).as_flattened());
    put(records + 26, &[b"T\xfcr\0\0\0", &strings.to_be_bytes()[..]].concat());
    put(last, &[0x3f; 26]);
    file
}

/// A record of each kind, in single and double precision, without the four bytes that start a file.
pub fn egm() -> Vec<Seed> {
    vec![("single".into(), symbol(true)), ("double".into(), symbol(false))]
}

fn symbol(is_single: bool) -> Vec<u8> {
    let floats = |numbers: &[f32]| -> Vec<u8> {
        match is_single {
            true => numbers.iter().flat_map(|own| own.to_be_bytes()).collect(),
            false => numbers.iter().flat_map(|own| f64::from(*own).to_be_bytes()).collect(),
        }
    };
    let counted = |count: u8, numbers: &[f32]| {
        [vec![0, 0, 0, count], vec![0; if is_single { 0 } else { 4 }], floats(numbers)].concat()
    };
    let corners = [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 2.0];
    let records: [(u16, u8, Vec<u8>); 21] = [
        (0x8001, 2, floats(&[2.0, 0.0, 1.0, 0.0, 2.0, 0.0])),
        (512, 0, vec![]),
        (515, 0, vec![255, 255, 0, 0, 128, 0]),
        (516, 0, floats(&[2.0])),
        (517, 0, counted(3, &[6.0])),
        (518, 0, floats(&[0.1])),
        (519, 0, floats(&[0.25])),
        (520, 0, floats(&[2.0])),
        (521, 0, floats(&[1.0])),
        (522, 0, vec![0, 0, 0, 0x20]),
        (523, 0, b"\0\x03Top\0".into()),
        (256, 0, counted(2, &corners)),
        (257, 1, counted(4, &corners)),
        (258, 0, counted(4, &corners)),
        (259, 0, floats(&[0.0, 0.0, 0.5])),
        (260, 0, floats(&[0.0, 0.0, 1.0, 0.0, 2.0])),
        (261, 0, floats(&[0.0, 0.0, 1.0, 0.5, 0.3])),
        (262, 0, [floats(&[0.0, 1.0, 0.0, 0.0]), b"\0\x03T\xfcr\0".into()].concat()),
        (263, 0, counted(4, &corners)),
        (513, 0, vec![]),
        (0x4001, 0, vec![]),
    ];
    let mut file = vec![0, 1, 0, 0];
    for (kind, flags, mut body) in records {
        body.resize(body.len().next_multiple_of(8), 0);
        let [high, low] = (kind | u16::from(is_single) << 13).to_be_bytes();
        file.extend([0, 2, high, low, flags, 0, 0, 8 + body.len() as u8].into_iter().chain(body));
    }
    file
}

/// A tetrahedron with texture coordinates, smoothing groups and a material.
pub fn three_ds() -> Vec<Seed> {
    let chunk = |id: u16, parts: &[&[u8]]| {
        let body = parts.concat();
        [&id.to_le_bytes()[..], &(body.len() as u32 + 6).to_le_bytes(), &body].concat()
    };
    let floats = |all: &[f32]| -> Vec<u8> { all.iter().flat_map(|x| x.to_le_bytes()).collect() };
    let corners = floats(&[0., 0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3.]);
    let faces = [4, 0, 2, 1, 0, 0, 1, 3, 0, 0, 3, 2, 0, 1, 2, 3, 0].map(u16::to_le_bytes);
    let groups = chunk(0x4150, &[[1, 3, 4, 0].map(u32::to_le_bytes).as_flattened()]);
    let red = chunk(0x4130, &[b"red\0", &[1, 0, 3, 0]]);
    let mesh = [
        chunk(0x4110, &[&[4, 0], &corners]),
        chunk(0x4160, &[&floats(&[1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0.])]),
        chunk(0x4140, &[&[4, 0], &corners[..32]]),
        chunk(0x4120, &[faces.as_flattened(), &red, &groups]),
    ];
    let material = [
        chunk(0xa000, &[b"red\0"]),
        chunk(0xa020, &[&chunk(0x11, &[&[255, 0, 0]]), &chunk(0x13, &[&floats(&[1., 0., 0.])])]),
        chunk(0xa050, &[&chunk(0x30, &[&[50, 0]]), &chunk(0x31, &[&floats(&[25.0])])]),
        chunk(0xa200, &[&chunk(0xa300, &[b"wood.jpg\0"]), &chunk(0xa354, &[&floats(&[3.0])])]),
        chunk(0xa210, &[&chunk(0xa300, &[b"wood.jpg\0"]), &chunk(0xa351, &[&[0x10, 0]])]),
        chunk(0xa081, &[]),
    ];
    let object = chunk(0x4000, &[b"corner\0", &chunk(0x4100, &[&mesh.concat()])]);
    let editor = chunk(0x3d3d, &[&chunk(0xafff, &[&material.concat()]), &object]);
    let track = |id, value: &[f32]| chunk(id, &[&[0; 10], &[1, 0, 0, 0], &[0; 6], &floats(value)]);
    let node = |parent: u16| {
        let contents = [
            chunk(0xb010, &[b"corner\0", &[0; 4], &parent.to_le_bytes()]),
            chunk(0xb013, &[&floats(&[0.5, 0., 0.])]),
            track(0xb020, &[4., 0., 0.]),
            track(0xb021, &[1., 0., 0., 1.]),
            track(0xb022, &[-1., 2., 1.]),
        ];
        chunk(0xb002, &[&contents.concat()])
    };
    let keyframer = chunk(0xb000, &[&node(u16::MAX), &node(0)]);
    vec![
        ("corner".into(), chunk(0x4d4d, &[&editor])),
        ("instances".into(), chunk(0x4d4d, &[&editor, &keyframer])),
    ]
}
