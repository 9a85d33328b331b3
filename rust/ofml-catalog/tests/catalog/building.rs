use std::sync::Arc;

use ofml_catalog::{Kind, LookupError, Request, Structure, Workers};
use ofml_scene::{Code, Severity};
use proptest::prelude::*;
use rayon::prelude::*;

use crate::{build, catalog};

const TABLE: [&str; 3] = [
    r#"T;top;;;0.7;;;;;${WIDTH:-1.6} 0.04 0.8 block;${TOP:-"oak"} ", rotate 0 0 90" +"#,
    r#";left;${SIDE:-@LEFT} @LEFT ==;;;;;;;0.7 0.02 cyl;"oak""#,
    r#";right;;1;;;;;;0.7 0.02 cyl;"oak""#,
];
const MATERIALS: [(&str, &str); 2] = [("oak.mat", "dif 1 0 0"), ("ash.mat", "dif 0 1 0")];

#[test]
fn a_shape_is_meshed_once_whatever_its_place_and_material() {
    // Blocks and cylinders are never meshed, only scaled.
    let rows = [
        r#"T;top;;;0.7;;;;;1 0.5 0.1 0.05 frame;${TOP:-"oak"}"#,
        r#";left;;;;;;;;0.02 sphere;"oak""#,
        r#";right;;1;;;;;;0.02 sphere;"oak""#,
    ];
    let catalog = catalog(&rows, &MATERIALS);
    let surfaces = |request: Request| catalog.build(&request).unwrap().bodies[0].surfaces.len();
    assert_eq!(surfaces(Request::new("T")), 1);
    assert_eq!(surfaces(Request::new("T").with("TOP", "ash")), 2);
    assert_eq!(catalog.shapes_meshed(), 2);
}

#[test]
fn equal_parts_share_their_surfaces() {
    let request = Request { structure: Structure::Parts, ..Request::new("T") };
    let bodies = catalog(&TABLE, &MATERIALS).build(&request).unwrap().bodies;
    assert_eq!(
        bodies.iter().map(|body| body.part).collect::<Vec<_>>(),
        [Some(0), Some(1), Some(2)]
    );
    assert!(Arc::ptr_eq(&bodies[1].surfaces, &bodies[2].surfaces));
}

#[test]
fn what_is_missing_gets_a_warning_and_a_placeholder_that_does_not_count() {
    let model = build(&[
        r#"T;o1;;5;;;;;;"gone" 1 1 1 imp"#,
        r#";o2;;6;;;;;;0 "Gone" clsref"#,
        r#";o3;;1;;;;;;0 "Gone" clsref"#,
        r#";o3.o1;;;;;;;;1 1 1 block;"gone""#,
    ]);
    let mut found: Vec<_> =
        model.diagnostics.iter().map(|d| (d.location.line.unwrap(), d.code)).collect();
    found.sort_by_key(|(line, _)| *line);
    let codes =
        [Code::MissingGeometry, Code::MissingClass, Code::MissingClass, Code::MissingMaterial];
    assert_eq!(found, (1..).zip(codes).collect::<Vec<_>>());
    assert!(!model.diagnostics.has_errors());
    assert_eq!(
        model.parts.iter().map(|part| part.placeholder).collect::<Vec<_>>(),
        [true, true, false, false]
    );
    assert_eq!((model.bounds.unwrap().max.x, model.measure().triangles), (2.0, 12));
    assert!(model.bodies.iter().any(|body| body.placeholder));
}

#[test]
fn a_hidden_layer_is_built_but_does_not_count() {
    let rows = ["T;o1;;;;;;;;1 1 1 block", r#";o2;;;;;;;;2 2 2 block;;"OFF" layer"#];
    let model =
        catalog(&rows, &[("layer.csv", "OFF;0 visible")]).build(&Request::new("T")).unwrap();
    assert_eq!((model.measure().volume, model.bounds.unwrap().max.x), (1.0, 1.0));
    assert_eq!(model.bodies.iter().map(|body| body.visible).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_name_needs_its_package_only_where_it_is_ambiguous() {
    let catalog = catalog(&["T;o1", "shelf;o1"], &[("acme/chairs/1/odb3d.csv", "T;o1")]);
    for (name, meant) in
        [("shelf", "desks::shelf"), ("chairs::T", "chairs::T"), ("::ACME::Desks::T", "desks::T")]
    {
        assert_eq!(catalog.resolve(name).unwrap().to_string(), format!("::acme::{meant}"));
    }
    assert!(
        matches!(catalog.find("T", &[Kind::Block]), Err(LookupError::Ambiguous(_, both)) if both.len() == 2)
    );
    assert!(
        matches!(catalog.find("shlef", &[Kind::Block]), Err(LookupError::Unknown(_, near)) if &*near[0].base == "shelf")
    );
}

#[test]
fn a_value_that_would_be_passed_over_is_reported() {
    let catalog = catalog(&TABLE, &MATERIALS);
    let symbol = |name: &str| ofml_scene::Value::Symbol(name.into());
    for (key, value, hint) in [
        ("WIDHT", 2.0.into(), Some("is WIDTH meant")),
        ("SIDE", "LEFT".into(), Some("expects a symbol")),
        ("SIDE", symbol("LETF"), Some("is @LEFT meant")),
        ("SIDE", symbol("RIGHT"), None),
        ("OTHER", 1.0.into(), None),
    ] {
        let found = catalog.build(&Request::new("T").with(key, value)).unwrap().diagnostics;
        assert_eq!(found.len(), usize::from(hint.is_some()), "{key}");
        assert!(
            found.iter().zip(hint).all(|(found, hint)| found.message.contains(hint)),
            "{found:?}"
        );
    }
}

#[test]
fn check_reaches_rows_and_files_that_the_defaults_do_not() {
    let rows = [r#"T;o1;${S:-@A} @B ==;;;;;;;0 sphere"#, "U;o1;;$W", "HELPER;o1;;$P0"];
    let found = catalog(&rows, &[("unused.mat", "dif 1")]).check();
    let found: Vec<_> = found.iter().map(|found| (found.code, found.severity)).collect();
    let expected = [
        (Code::BadGeometry, Severity::Error),
        (Code::MissingParameter, Severity::Warning),
        (Code::BadMaterial, Severity::Error),
    ];
    assert_eq!(found, expected);
}

#[test]
fn an_article_with_too_many_triangles_is_refused() {
    let rows: Vec<_> = (0..1200).map(|index| format!("T;o{index};;;;;;;;1 sphere")).collect();
    let model = build(&[&rows.join("\n")]);
    assert_eq!((model.parts.len(), model.diagnostics[0].code), (0, Code::Limit));
}

#[test]
fn queued_work_is_all_done() {
    let (workers, (sender, results)) = (Workers::new(2).unwrap(), std::sync::mpsc::channel());
    for number in 1..=1000 {
        let sender = sender.clone();
        workers.spawn(move || sender.send(rayon::join(|| number, || ()).0).unwrap());
    }
    assert_eq!(results.iter().take(1000).sum::<u32>(), 500_500);
}

fn row() -> impl Strategy<Value = String> {
    let shape = prop_oneof![
        "0\\.0[1-3] 0\\.0[1-3] 0\\.0[1-3] block",
        "0\\.0[1-3] 0\\.01 cyl",
        "0\\.0[12] sphere"
    ];
    let material = prop_oneof![Just("\"oak\""), Just("\"ash; prjx\""), Just("\"gone\""), Just("")];
    (-2..3, 0..8, shape, material)
        .prop_map(|(x, turn, shape, mat)| format!(";{x} 100 /;;;;{turn} 45 *;;{shape};{mat}"))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    #[test]
    fn any_number_of_threads_gives_the_same_bytes(
        parts in prop::collection::vec(("union|diff|inter", row(), row(), row()), 1..6),
        by_part: bool,
    ) {
        let block = |(index, (operator, a, b, c)): (usize, &(String, String, String, String))| {
            format!("T;p{index};{a}\n;c{index};;;;;;;;{operator} csg\n;c{index}.a;{a}\n;c{index}.b;{b}\n;c{index}.c;{c}\n")
        };
        let table: String = parts.iter().enumerate().map(block).collect();
        let structure = if by_part { Structure::Parts } else { Structure::Merged };
        let requests = vec![Request { structure, all_tangents: true, ..Request::new("T") }; 2];
        // The text of a float tells all its bits, also the sign of a zero.
        let [one, many] = [1, 4].map(|threads| {
            let catalog = catalog(&[&table], &MATERIALS);
            let build = || requests.par_iter().map(|own| catalog.build(own)).collect::<Vec<_>>();
            let models = Workers::new(threads).unwrap().run(build);
            assert!(!models[0].as_ref().unwrap().diagnostics.has_errors());
            format!("{:?}", models.iter().flatten().map(|m| (&m.bodies, &m.diagnostics[..])).collect::<Vec<_>>())
        });
        prop_assert!(one == many);
    }
}
