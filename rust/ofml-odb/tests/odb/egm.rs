//! EGM files (OFML 2.0 appendix C).

use glam::Vec3;
use ofml_scene::{Code, Diagnostics, Figure, Mark, Pattern};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::symbols::{marks, points};

const TEXT: &str = r#"EGM version 1 0
common egm_type 0 "x2DSYMBOL"
# A comment
begin gr2dobj compound 2  2 0 1  0 2 0
gr2dobj push_attr 0
gr2dobj color 0 0xffff 0 0177777
gr2dobj line_width 0 2.
gr2dobj line_style 0 3 6
gr2dobj layer 0 Top
gr2dobj lines 0 2  0 0 1 0 \
    0 1 1 1
gr2dobj pop_attr 0
+ vendor box 0
gr2dobj circle 0 9 9 9
- vendor box 0
2 0x101 1 3  0 0 1 0 .5 1e0
gr2dobj spline 0 1 2 3
gr2dobj circle 0 0 0 0.5
gr2dobj arc 0 0 0 1 0 2
gr2dobj ellipse 0 0 0 1 0.5 0
gr2dobj cvx_polygon 0 3 0 0 1 0 0 1
gr2dobj font_height 0 0.25
gr2dobj font_aspect_ratio 0 2
gr2dobj font_alignment 0 1
gr2dobj text 0 0 1 0 0 "a \"\x42\374"
gr2dobj point_size 0 1
gr2dobj point_style 0 0x20
gr2dobj points 0 1 0 0
gr2dobj init_attr 0
gr2dobj points 0 1 1 1
end gr2dobj compound 0
"#;

/// The same in binary, laid out by the offsets of the standard's tables.
fn binary(is_single: bool) -> Vec<u8> {
    let floats = |numbers: &[f32]| -> Vec<u8> {
        let bytes = |own: &f32| match is_single {
            true => own.to_be_bytes().to_vec(),
            false => f64::from(*own).to_be_bytes().to_vec(),
        };
        numbers.iter().flat_map(bytes).collect()
    };
    let counted = |count: u8, numbers: &[f32]| {
        [vec![0, 0, 0, count], vec![0; if is_single { 0 } else { 4 }], floats(numbers)].concat()
    };
    let string = |text: &[u8]| [&[0, text.len() as u8], text, &[0]].concat();
    let records: [(u8, u16, u8, Vec<u8>); 28] = [
        (1, 2, 0, string(b"x2DSYMBOL")),
        (2, 0x8001, 2, floats(&[2.0, 0.0, 1.0, 0.0, 2.0, 0.0])),
        (2, 512, 0, vec![]),
        (2, 515, 0, vec![255, 255, 0, 0, 255, 255]),
        (2, 516, 0, floats(&[2.0])),
        (2, 517, 0, counted(3, &[6.0])),
        (2, 523, 0, string(b"Top")),
        (2, 256, 0, counted(2, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0])),
        (2, 513, 0, vec![]),
        (9, 0x8001, 0, vec![]),
        (2, 259, 0, floats(&[9.0; 3])),
        (9, 0x4001, 0, vec![]),
        (2, 257, 1, counted(3, &[0.0, 0.0, 1.0, 0.0, 0.5, 1.0])),
        (2, 300, 0, floats(&[1.0, 2.0, 3.0])),
        (2, 259, 0, floats(&[0.0, 0.0, 0.5])),
        (2, 260, 0, floats(&[0.0, 0.0, 1.0, 0.0, 2.0])),
        (2, 261, 0, floats(&[0.0, 0.0, 1.0, 0.5, 0.0])),
        (2, 263, 0, counted(3, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0])),
        (2, 519, 0, floats(&[0.25])),
        (2, 520, 0, floats(&[2.0])),
        (2, 521, 0, floats(&[1.0])),
        (2, 262, 0, [floats(&[0.0, 1.0, 0.0, 0.0]), string(b"a \"B\xfc")].concat()),
        (2, 518, 0, floats(&[1.0])),
        (2, 522, 0, vec![0, 0, 0, 0x20]),
        (2, 258, 0, counted(1, &[0.0, 0.0])),
        (2, 514, 0, vec![]),
        (2, 258, 0, counted(1, &[1.0, 1.0])),
        (2, 0x4001, 0, vec![]),
    ];
    let mut file = b"EGM\0\0\x01\0\0".to_vec();
    for (class, kind, flags, mut body) in records {
        body.resize(body.len().next_multiple_of(8), 0);
        let [high, low] = (kind | u16::from(is_single) << 13).to_be_bytes();
        file.extend(
            [0, class, high, low, flags, 0, 0, 8 + body.len() as u8].into_iter().chain(body),
        );
    }
    file
}

fn read(file: &[u8]) -> (Vec<Mark>, Diagnostics) {
    marks(&[r#"0;;;;;;;"s" egms;"#], &[("s.egms", file)], "")
}

#[test]
fn text_and_binary_give_the_same_symbol() {
    let (marks, _) = read(TEXT.as_bytes());
    let expected: [&[[f64; 2]]; 10] = [
        &[[1.0, 0.0], [3.0, 0.0]],
        &[[1.0, 2.0], [3.0, 2.0]],
        &[[1.0, 0.0], [3.0, 0.0], [2.0, 2.0], [1.0, 0.0]],
        &[[2.0, 0.0], [0.0, 0.0], [2.0, 0.0]],
        &[[3.0, 0.0], [2.0806, 1.6829], [0.1677, 1.8186]],
        &[[3.0, 0.0], [-1.0, 0.0], [3.0, 0.0]],
        &[[1.0, 0.0], [3.0, 0.0], [1.0, 2.0]],
        &[[1.0, 2.0], [2.0, 2.0]],
        &[[0.0, -1.0], [2.0, -1.0], [2.0, 1.0], [0.0, 1.0], [0.0, -1.0]],
        &[[3.0, 2.0]],
    ];
    assert_eq!(points(&marks), expected);
    let (pen, layers) = (marks[1].pen, [1, 2].map(|index| marks[index].layer.as_deref()));
    assert_eq!(
        (pen.color, pen.width, pen.pattern),
        (Vec3::new(1.0, 0.0, 1.0), 2.0, Pattern::Dashed(1))
    );
    assert_eq!((layers, marks[2].pen), ([Some("Top"), None], Default::default()));
    let Figure::Text(text) = &marks[7].figure else { panic!("{marks:?}") };
    assert_eq!((&*text.text, text.height, text.aspect, text.alignment), ("a \"Bü", 0.5, 2.0, 1.0));

    let texts = ["\n", "\r\n", "\r"].map(|end| (TEXT.replace('\n', end).into_bytes(), 17));
    for (file, line) in texts.into_iter().chain([true, false].map(|single| (binary(single), 14))) {
        let (same, diagnostics) = read(&file);
        assert_eq!(same, marks);
        let found: Vec<_> = diagnostics.iter().map(|own| (own.code, own.location.line)).collect();
        assert_eq!(found, [(Code::Unsupported, Some(line))]);
    }
}

#[test]
fn a_faulty_record_names_its_place_and_costs_only_itself() {
    let cases = [
        ("gr2dobj circle 0 0 0 1,500", "decimal comma"),
        ("gr2dobj circle 0 0 0 -1", "greater than 0"),
        ("gr2dobj circle 0 0 0 1 1", "left over"),
        ("gr2dobj polyline 0 4000000000 1 1", "too few fields"),
        ("gr2dobj text 0 0 0 0 1 \"open", "no closing quote"),
        ("gr2dobj pop_attr 0", "no attributes to pop"),
        ("end gr2dobj compound 0", "no compound has begun"),
    ];
    for (record, message) in cases {
        let (marks, found) = read(format!("EGM version 1 0\n{record}\n2 259 0 0 0 1").as_bytes());
        let found = found[0].to_string();
        assert!(found.starts_with("acme/desks/1/s.egms:2: error[bad-symbol]"), "{found}");
        assert!(found.contains(message) && marks.len() == 1, "{found}");
    }
    let files: [(&[u8], &str); 5] = [
        (b"", "no EGM file"),
        (b"EGM version 2 0", "version 2"),
        (b"EGM version 1 0\n+ 2 1 0", "ends inside a compound"),
        (&binary(true)[..44], "at byte 32: the file ends inside a record"),
        (b"EGM\0\0\x01\0\0\0\x02\x01\x03\0\0\0\0", "at byte 8: a record's length"),
    ];
    for (file, message) in files {
        assert!(read(file).1[0].message.contains(message), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn damage_gives_only_finite_marks(
        form in 0..3_usize, damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..8),
    ) {
        let mut file = if form == 2 { TEXT.into() } else { binary(form == 1) };
        damage.iter().for_each(|(index, byte)| *index.get_mut(&mut file) = *byte);
        prop_assert!(read(&file).0.iter().all(|mark| mark.figure.is_within(1e9)));
    }
}
