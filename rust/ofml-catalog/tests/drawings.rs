//! Plans, drawings and cutaways of built models.

use std::path::Path;

use glam::{DAffine3, DVec2, DVec3};
use ofml_catalog::{
    Catalog, DrawOptions, Exhibit, Explosion, Model, Options, Request, Resolution, Scale, Section,
    Structure, View, draw,
};
use ofml_package::Memory;
use ofml_scene::{Code, Figure, Mark, PackageName};

const BLOCKS: &str = "pair;o1;;0;0;0;0;0;0;1 1 1 block;;;\n;o2;;1;0;0;0;0;0;1 1 1 block;;;
lost;o1;;0;0;0;0;0;0;2 1 1 block;;;\nrod;o1;;0;0;0;0;0;0;1 0.1 cyl;;;";

const SYMBOLS: &str = "lost;0;;0;0;0;1;1;\"gone\" egms;\nround;0;;0;0;0;$R;$R;circle;";

/// A catalogue whose class `Thing` runs these statements, and has these further members.
fn catalog(statements: &str, members: &str) -> Catalog {
    let class = format!(
        "package ::acme::desks; public class Thing : OiPart {{
            public func initialize(pFa, pNa) {{ OiPart::initialize(pFa, pNa); {statements} }}
            {members}
        }}"
    );
    let files = Memory::default()
        .with("acme/desks/1/odb3d.csv", BLOCKS)
        .with("acme/desks/1/odb2d.csv", SYMBOLS)
        .with("acme/desks/1/dot.egms", "EGM version 1 0\ngr2dobj points 0 1 3 4")
        .with("acme/desks/1/thing.cls", class);
    Catalog::from_storage(files, "", Options::default()).unwrap()
}

fn thing(catalog: &Catalog) -> Model {
    let class = PackageName::new("acme", "desks").qualify("Thing");
    let scene = Some(catalog.create(&class, "en").unwrap().scene().into());
    let model = catalog.build(&Request { scene, ..Request::new("thing") }).unwrap();
    assert_eq!(&*model.diagnostics, []);
    model
}

fn plan_of(statements: &str, members: &str) -> Vec<Mark> {
    let catalog = catalog(statements, members);
    let plan = catalog.plan(&thing(&catalog));
    assert_eq!(&*plan.diagnostics, []);
    plan.marks
}

/// The least and the greatest x and y, to the millimetre.
fn extent(marks: &[Mark]) -> [[f64; 2]; 2] {
    let points = || marks.iter().flat_map(|mark| mark.figure.extremes());
    [points().fold(DVec2::MAX, DVec2::min), points().fold(DVec2::MIN, DVec2::max)]
        .map(|corner| ((corner * 1e3).round() / 1e3).to_array())
}

fn texts(marks: &[Mark]) -> Vec<&str> {
    let texts = marks.iter().filter_map(|mark| match &mark.figure {
        Figure::Text(text) => Some(&*text.text),
        _ => None,
    });
    texts.collect()
}

#[test]
fn what_has_no_symbol_gets_its_outline() {
    let catalog = catalog("", "");
    for (name, codes) in [("pair", vec![]), ("lost", vec![Code::MissingSymbol])] {
        let model = catalog.build(&Request::new(name)).unwrap();
        let plan = catalog.plan(&model);
        assert_eq!((extent(&plan.marks), model.diagnostics.len()), ([[0.0, -1.0], [2.0, 0.0]], 0));
        assert_eq!(plan.diagnostics.iter().map(|own| own.code).collect::<Vec<_>>(), codes);
    }
    assert!(catalog.check().iter().any(|own| own.code == Code::MissingSymbol));
}

#[test]
fn a_class_draws_names_or_asks_for_its_symbol() {
    let body = "OiBlock(self, @body, [9, 9, 9]);";
    let drawn = "var g = new2DObj(0, @COMPOUND), r = new2DObj(g, @RECTANGLE, [[0, 0], [2, 1]]);
        translate2DObj(g, [1, 0]); rotate2DObj(g, sPi2); set2DObjAttr(g, @LAYER, @TOP);
        set2DObjAttr(r, @FILL_STYLE, @CROSS); set2DObjAttr(g, @EXPORTABLE, 0);";
    let marks = plan_of(&format!("{body}{drawn}"), "");
    assert_eq!(extent(&marks), [[-1.0, 1.0], [0.0, 3.0]]);
    assert!(matches!(marks[0].figure, Figure::Area(_, [_, _])));
    assert_eq!((marks[0].layer.as_deref(), marks[0].exported), (Some("TOP"), false));

    let info = r#"public func getOdbInfo() {
        var tInfo = Hash(); tInfo[@ODB_NAME] = "round"; tInfo[@R] = 2; return tInfo; }"#;
    assert_eq!(extent(&plan_of(body, info)), [[-2.0, -2.0], [2.0, 2.0]]);

    let child =
        "var c = OiPart(self, @c); c.setPosition([1, 0, 1]); c.new2DObj(0, @POINTS, [[0, 0]]);";
    for (traversal, least) in [("STOP", [3.0, 4.0]), ("CONT", [1.0, -1.0])] {
        let info = format!(
            r#"public func getPictureInfo() {{ return ["dot", @TRAVERSAL_{traversal}, 0]; }}"#
        );
        assert_eq!(extent(&plan_of(&format!("{body}{child}"), &info)), [least, [3.0, 4.0]]);
    }
}

#[test]
fn dimensions_and_lettering_show_where_they_are_not_edge_on() {
    let statements = r#"OiBlock(self, @body, [0.254, 0.508, 1.27]); measure(@INCH);
        MLine(self.body, @line, @NX); MText(self, @text, "Oak");
        MSymbol(self, @sign, @ARCLINE, [[5, 0], [1, sPi2]]).rotate(@PX, -sPi2);"#;
    let marks = plan_of(statements, "");
    assert_eq!(texts(&marks), ["10 in", "50 in"]);
    assert_eq!(extent(&marks[marks.len() - 1..]), [[5.0, 0.0], [6.0, 1.0]]);

    let catalog = catalog(statements, "");
    let (model, views) = (thing(&catalog), vec![View::FRONT]);
    let exhibit = Exhibit::new(&catalog, &model, DAffine3::IDENTITY);
    let drawing = draw(&[exhibit], &DrawOptions { views, ..DrawOptions::default() }).unwrap();
    assert_eq!(texts(&drawing.page.marks), ["20 in", "0.254 m", "Oak"]);
}

#[test]
fn a_drawing_meshes_as_finely_as_its_scale_needs() {
    let catalog = catalog("", "");
    let coarse = Request { resolution: Resolution::new(0.0), ..Request::new("rod") };
    let model = catalog.build(&coarse).unwrap();
    let options =
        DrawOptions { views: vec![View::TOP], scale: Scale::new(1.0), ..Default::default() };
    let drawing = draw(&[Exhibit::new(&catalog, &model, DAffine3::IDENTITY)], &options).unwrap();
    let mut chords = drawing.views[0].lines.visible[0].windows(2);
    assert!(chords.all(|ends| ends[0].midpoint(ends[1]).length() > 0.1 - 0.05e-3));
}

#[test]
fn a_request_cuts_and_explodes_equal_parts_each_in_its_own_way() {
    let request = Request {
        section: Section::new(DVec3::X, 1.25),
        explosion: Explosion::new(2.0),
        structure: Structure::Parts,
        ..Request::new("pair")
    };
    let model = catalog("", "").build(&request).unwrap();
    let bounds = model.bounds.unwrap();
    assert_eq!((bounds.min.x, bounds.max.x), (-1.0, 2.25));
    assert!((model.measure().volume - 1.25).abs() < 1e-12);
    assert_ne!(model.bodies[0].surfaces, model.bodies[1].surfaces);
}

#[test]
fn the_samples_symbols_lie_where_their_geometry_does() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    let catalog = Catalog::open(&root, Options::default()).unwrap();
    let names = "desk desk_corner desk_end screen lamp cabinet shelving chair sofa side_table rug";
    for name in names.split(' ') {
        let model = catalog.build(&Request::new(name)).unwrap();
        let (mut marks, bounds) = (catalog.plan(&model).marks, model.bounds.unwrap());
        marks.retain(|mark| mark.layer.as_deref() == Some("DEMO_OFFICE_D2_FURNITURE"));
        let expected = [[bounds.min.x, -bounds.max.z], [bounds.max.x, -bounds.min.z]];
        let found = extent(&marks);
        let gaps = found.as_flattened().iter().zip(expected.as_flattened()).map(|(a, b)| a - b);
        assert!(gaps.map(f64::abs).all(|gap| gap < 0.05), "{name}: {found:?} {expected:?}");
    }
}
