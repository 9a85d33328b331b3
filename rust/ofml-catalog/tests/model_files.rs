//! gCAD3D models and mesh files in a catalogue: opened alone, named by a path, or in a table.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use ofml_catalog::{Catalog, LookupError, Model, Options, Request, Resolution, Structure};
use ofml_package::Memory;
use ofml_scene::Code;

/// One metre by two, and as high as V1 says.
const BOX: &str = "V1=500 # height\nV2=V1/2\nB1=PRISM S(REC P(0 0) D(1000 0) D(0 2000)) V1";
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";

fn catalog(files: &[(&str, &str)]) -> Catalog {
    let all = files.iter().fold(Memory::default(), |all, (path, text)| all.with(path, text));
    Catalog::from_storage(all, "", Options::default()).unwrap()
}

#[track_caller]
fn build(catalog: &Catalog, request: &Request) -> Model {
    let model = catalog.build(request).unwrap();
    assert_eq!(&model.diagnostics[..], []);
    model
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
}

fn drawn_triangles(model: &Model) -> usize {
    model.bodies.iter().flat_map(|body| body.surfaces.iter()).map(|own| own.triangles.len()).sum()
}

#[test]
fn a_path_names_a_model_at_any_depth_and_its_variables_are_parameters() {
    let catalog = catalog(&[("a/b/c/d/e/Box.gcad", BOX), ("a/flat.obj", TRIANGLE)]);
    let name = "a/b/C/d/e/box.GCAD";
    assert_near(build(&catalog, &Request::new(name)).measure().volume, 1.0);
    assert_near(build(&catalog, &Request::new(name).with("V1", 2000.0)).measure().volume, 4.0);
    assert_near(build(&catalog, &Request::new("a/flat.obj")).measure().area, 0.5);

    let survey = catalog.survey_file(name).unwrap();
    let found: Vec<_> =
        survey.parameters.iter().map(|own| (&*own.name, own.default.clone())).collect();
    assert_eq!(found, [("V1", Some(500.0.into()))]);
    for absent in ["a/other.gcad", "a/b/../flat.obj"] {
        assert!(matches!(catalog.build(&Request::new(absent)), Err(LookupError::Unknown(..))));
    }
}

#[test]
fn references_and_diagnostics_have_paths_from_the_root() {
    let catalog = catalog(&[
        (
            "cad/dat/room.gcad",
            "M1=\"Data/parts/box.gcad\"\nM2=\"set/tall.ctlg\"\nM3=\"../other.gcad\"",
        ),
        ("cad/dat/parts/box.gcad", BOX),
        ("cad/dat/unused.gcad", BOX),
        ("cad/other.gcad", BOX),
        ("cad/ctlg/set.ctlg", "tall;CATALOG/base;V1=9"),
        ("cad/ctlg/base.gcad", "CALL CTLG\nB1=SPH V1"),
        ("mesh/flat.obj", &format!("mtllib paint.mtl\nusemtl red\n{TRIANGLE}")),
        ("mesh/paint.mtl", "newmtl red\nKd 1 0 0"),
    ]);
    let room = Request::new("cad/dat/room.gcad");
    let expected = ["cad/ctlg/base.gcad", "cad/ctlg/set.ctlg", "cad/dat/parts/box.gcad"];
    assert_eq!(catalog.referenced_files(&room), expected);
    assert_eq!(catalog.referenced_files(&Request::new("mesh/flat.obj")), ["mesh/paint.mtl"]);

    let model = catalog.build(&room).unwrap();
    let found: Vec<_> =
        model.diagnostics.iter().map(|own| (own.code, own.location.to_string())).collect();
    let expected =
        [(Code::BadStatement, "cad/ctlg/base.gcad:2"), (Code::MissingModel, "cad/dat/room.gcad:3")];
    assert_eq!(found, expected.map(|(code, place)| (code, place.to_owned())));
}

#[test]
fn a_model_that_is_opened_alone_reaches_the_parts_beside_its_folder() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("model_files");
    let files = [
        ("dat/room.gcad", "V1=1\nM1=\"set/tall.ctlg\" P(0 0) V1"),
        ("ctlg/set.ctlg", "tall;CATALOG/base;V1=1500"),
        ("ctlg/base.gcad", &BOX.replace("V2", "CALL CTLG\nV2")),
    ];
    for (path, text) in files {
        fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        fs::write(root.join(path), text).unwrap();
    }
    let catalog = Catalog::open(&root.join("dat/room.gcad"), Options::default()).unwrap();
    assert_near(build(&catalog, &Request::default().with("V1", 2.0)).measure().volume, 24.0);
    assert_eq!(
        catalog.referenced_files(&Request::default()),
        ["../ctlg/base.gcad", "../ctlg/set.ctlg"]
    );
    assert_eq!(&catalog.check()[..], []);
}

#[test]
fn a_table_imports_a_model_scaled_and_as_an_operand() {
    let rows = [
        "T;o1;;0;0;0;0;0;0;\"box\" 1 2 -1 imp;;;",
        "U;o1;;0;0;0;0;0;0;diff csg;;;",
        ";o1.o1;;0;0;0;0;0;0;\"box.gcad\" 1 1 1 imp;;;",
        ";o1.o2;;0.5;-1;-3;0;0;0;4 4 4 block;;;",
    ];
    let catalog =
        catalog(&[("acme/cad/1/odb3d.csv", &rows.join("\n")), ("acme/cad/1/box.gcad", BOX)]);
    let model = build(&catalog, &Request::new("T"));
    assert_near(model.measure().volume, 2.0);
    assert_near(model.bounds.unwrap().max.distance([1.0, 1.0, 2.0].into()), 0.0);
    assert_near(build(&catalog, &Request::new("U")).measure().volume, 0.5);
}

#[test]
fn repeated_sub_models_share_one_mesh() {
    let source =
        format!("SECTION MODEL a\n{BOX}\nSECTIONEND\nM1=\"a\"\nM2=\"a\" P(9 9) DX\nM3=TRA M2 DZ");
    let catalog = catalog(&[("row.gcad", &source)]);
    let model =
        build(&catalog, &Request { structure: Structure::Parts, ..Request::new("row.gcad") });
    assert_eq!((model.bodies.len(), catalog.shapes_meshed()), (3, 1));
    assert!(model.bodies.iter().all(|body| Arc::ptr_eq(&body.surfaces, &model.bodies[0].surfaces)));
}

#[test]
fn backs_and_lines_are_drawn_but_not_measured() {
    let catalog =
        catalog(&[("a.gcad", "A1=RCIR P(0 0) P(1000 0) P(0 1000)\nL1=P(0 0) P(0 0 3000)")]);
    let model = build(&catalog, &Request::new("a.gcad"));
    let measures = model.measure();
    assert_eq!((measures.triangles, measures.volume, drawn_triangles(&model)), (1, 0.0, 2 + 6));
    assert_near(measures.area, 0.5);
    assert_near(model.bounds.unwrap().max.y, 3.0);
}

#[test]
fn the_resolution_steers_the_chords() {
    let catalog = catalog(&[("a.gcad", "MODSIZ 500 0.005 50\nB1=SPH P(0 0) 10")]);
    let triangles = |resolution| {
        let request = Request { resolution: Resolution::new(resolution), ..Request::new("a.gcad") };
        build(&catalog, &request).measure().triangles
    };
    // A sphere of n segments has n (n - 2) triangles.
    assert_eq!([0.0, 0.5, 1.0].map(triangles), [8, 24, 72].map(|n| n * (n - 2)));
}

#[test]
fn images_of_one_name_in_two_folders_stay_apart() {
    let source = "GATAB\nA1 X\"Data/i.tga\"\nENDGATAB\nA1=C(P(0 0) 5)";
    let pixel = |red| [&[0, 0, 2][..], &[0; 9], &[1, 0, 1, 0, 24, 0], &[0, 0, red]].concat();
    let files = (Memory::default().with("a/m.gcad", source).with("a/i.tga", pixel(10)))
        .with("b/m.gcad", source)
        .with("b/i.tga", pixel(20));
    let catalog = Catalog::from_storage(files, "", Options::default()).unwrap();
    let [a, b] = ["a/m.gcad", "b/m.gcad"]
        .map(|name| build(&catalog, &Request::new(name)).parts.remove(0).material.unwrap());
    let [first, second] = [&a, &b].map(|material| material.maps.color.clone().unwrap());
    assert_eq!([first.pixels()[0], second.pixels()[0]], [10, 20]);
    assert!(a.id != b.id && first.id != second.id);
    assert_eq!(catalog.referenced_files(&Request::new("b/m.gcad")), ["b/i.tga"]);
}

#[test]
fn a_mesh_file_is_a_sub_model_in_the_models_units_and_axes() {
    let catalog = catalog(&[
        (
            "acme/desks/1/room.gcad",
            "M1=\"Data/wedge.OBJ\" P(1000 0 0) 500\nM2=\"Data/wedge.OBJ\" P(0 0 0)",
        ),
        ("acme/desks/1/wedge.obj", "v 0 0 0\nv 1 2 0\nv 0 0 4\nf 1 2 3"),
        ("acme/desks/1/odb3d.csv", "T;o1;;0;0;0;0;0;0;\"\"\"room\"\" 1 1 1 imp\";;;"),
    ]);
    for name in ["acme/desks/1/room.gcad", "T"] {
        let model = build(&catalog, &Request::new(name));
        let bounds = model.bounds.unwrap();
        assert!(bounds.min.distance([0.0, 0.0, -1.0].into()) < 1e-9, "{name}: {bounds:?}");
        assert!(bounds.max.distance([1.5, 2.0, 0.0].into()) < 1e-9, "{name}: {bounds:?}");
        assert_eq!(model.measure().triangles, 2);
    }
}

#[test]
fn a_files_own_material_wins_in_a_class_and_loses_in_a_table() {
    let class = "package ::acme::desks;
        public class Knob : OiPlElement {
            public func initialize(father, name) {
                OiPlElement::initialize(father, name);
                OiImport(self, @shape, @OFF, \"knob\").setScale([2, 2, 2]);
                setCMaterial(@ANY, @paint);
            }
        }";
    let catalog = catalog(&[
        ("acme/desks/1/knob.cls", class),
        ("acme/desks/1/knob.obj", &format!("{TRIANGLE}\nmtllib knob.mtl\nusemtl brass\nf 3 2 1")),
        ("acme/desks/1/knob.mtl", "newmtl brass\nKd 1 1 0"),
        ("acme/desks/1/paint.mat", "dif 0 1 0"),
        (
            "acme/desks/1/odb3d.csv",
            "T;o1;;0;0;0;0;0;0;\"\"\"knob\"\" 1 1 1 imp\";\"\"\"paint\"\"\";;",
        ),
    ]);
    let materials = |request: &Request| -> Vec<String> {
        let surfaces = build(&catalog, request).bodies[0].surfaces.clone();
        surfaces.iter().map(|surface| surface.material.name.clone()).collect()
    };
    let mut article = catalog.create(&catalog.article_names().0[0], "en").unwrap();
    let of_class = Request { scene: Some(article.scene().into()), ..Request::new("Knob") };
    assert_eq!(materials(&of_class), ["::acme::desks::paint", "brass"]);
    assert_eq!(materials(&Request::new("T")), ["::acme::desks::paint"]);
}

#[test]
fn a_notes_colour_never_costs_the_note() {
    let catalog = catalog(&[("a.gcad", "N1=LDRS P(0 0 0) 1 10\nN2=LDRS P(9 0 0) 1 77")]);
    let model = catalog.build(&Request::new("a.gcad")).unwrap();
    let found: Vec<_> =
        model.diagnostics.iter().map(|found| (found.code, found.location.line)).collect();
    assert_eq!((model.parts.len(), found), (2, vec![(Code::Unsupported, Some(2))]));
}
