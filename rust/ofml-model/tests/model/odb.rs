//! Classes in ODB blocks, ODB blocks in classes, and GO's joints.

use ofml_scene::{Content, Motion, Parameters, Scene, Severity, Shape};

use crate::harness::{Fixture, assert_near, codes, name, part, paths, thing};

const CLASSES: &str = r#"
    public class Leg : OiPart {
        func initialize(pFa, pNa, pHeight) {
            OiPart::initialize(pFa, pNa);
            OiCylinder(self, @tube, pHeight / 2, 0.02);
            setupProperty(@Lift, ["Lift", NULL, NULL, NULL, "i"], 0);
        }
        func setMaterials(pAll) { self.tube.setMaterial(pAll[1][0]); }
        func propsChanged(pKeys, pDoChecks) { translate([0, getPropValue(@Lift) / 2, 0]); }
    }
    public class Slab : OiBlock { func initialize(pFa, pNa) { OiBlock::initialize(pFa, pNa, [1, 1, 1]); } }
    public class Broken : OiPart { func initialize(pFa, pNa) { OiPart::initialize(pFa, pNa); throw "snapped"; } }
    public class Shown : OiOdbPlElement {
        func initialize(pFa, pNa, pBlock, pN) {
            OiOdbPlElement::initialize(pFa, pNa);
            setupProperty(@N, ["N", NULL, NULL, NULL, "f"], 0);
            getDynamicProps()[@N] = pN;
            setArticleSpec(pBlock);
        }
    }
    public class Top : Shown { func initialize(pFa, pNa) { Shown::initialize(pFa, pNa, "top", 1.0); } }"#;

/// A catalogue whose block `top` has these rows: name, x offset, ctor, material and attributes.
fn catalogue(rows: &[[&str; 5]]) -> Fixture {
    let lines = rows.iter().enumerate().map(|(index, [object, x, ctor, material, attributes])| {
        let block = if index == 0 { "top" } else { "" };
        format!("{block};{object};;{x};0;0;0;0;0;{ctor};{material};{attributes};\n")
    });
    Fixture::new(&[
        ("classes.cls", CLASSES),
        ("odb3d.csv", &lines.collect::<String>()),
        ("attpt.csv", "top;RIGHT;;;2;0;0;R;0;S\n"),
    ])
}

/// The block, once on its own and once as the geometry of a class. Both must give the same parts.
fn both(rows: &[[&str; 5]]) -> [Scene; 2] {
    let fixture = catalogue(rows);
    let parameters = Parameters::from([("N".to_owned(), 1.0.into())]);
    let mut scene = fixture.database.evaluate(&name("top"), &parameters).unwrap();
    fixture.runtime.instantiate(&mut scene);
    [scene, fixture.article("Top").scene()]
}

#[test]
fn a_class_gets_arguments_materials_and_properties_and_carries_the_rows_below() {
    for scene in both(&[
        [
            "o1",
            "1",
            r#"1 1 "Leg" clsref"#,
            r#""oak" "ash" "elm" 2]"#,
            r#"@Lift 5 prop "LEGS" layer"#,
        ],
        ["o1.o1", "1", "0.1 sphere", r#""steel""#, ""],
        ["o2", "3", "1 1 1 block", "", ""],
    ]) {
        assert_eq!((paths(&scene), codes(&scene)), (vec!["o1", "o1.tube", "o1.o1", "o2"], vec![]));
        let parents: Vec<_> = scene.parts.iter().map(|part| (part.kind, part.parent)).collect();
        assert_eq!(
            parents,
            [("clsref", None), ("cyl", Some(0)), ("sphere", Some(0)), ("block", None)]
        );
        let tube = part(&scene, "o1.tube");
        assert_eq!(
            tube.content,
            Content::Shape(Shape::Cylinder { length: 0.5, radius: 0.02 }.into())
        );
        assert_eq!(tube.material.as_ref().unwrap().name(), "::acme::office::ash");
        assert_eq!(tube.layer.as_deref(), Some("LEGS"));
        // The property is an Int, so half of 5 is 2.
        assert_near(tube.transform.translation, [1.0, 2.0, 0.0]);
        assert_near(part(&scene, "o1.o1").transform.translation, [2.0, 2.0, 0.0]);
        assert_near(part(&scene, "o2").transform.translation, [3.0, 0.0, 0.0]);
        assert_eq!(scene.attachments.points.len(), 1);
    }
}

#[test]
fn a_class_without_set_materials_takes_the_first() {
    let [row, article] = both(&[["o1", "0", r#"0 "Slab" clsref"#, r#""oak" "ash""#, ""]]);
    for slab in [part(&row, "o1.geo"), part(&article, "o1")] {
        assert_eq!(
            (slab.kind, slab.material.as_ref().unwrap().name()),
            ("block", "::acme::office::oak".into())
        );
    }
}

#[test]
fn a_missing_or_failing_class_costs_only_its_row() {
    for scene in both(&[
        ["o1", "1", r#"0 "::other::lib::Hinge" clsref"#, "", ""],
        ["o1.o1", "1", "1 sphere", "", ""],
        ["o2", "0", r#"0 "Broken" clsref"#, "", ""],
        ["o3", "0", r#"1 1 "::ofml::go::GoXLRot" clsref"#, "", ""],
    ]) {
        assert_eq!(paths(&scene), ["o1", "o1.o1", "o2", "o3"]);
        assert_eq!(codes(&scene), ["missing-class", "script-error", "script-error"]);
        assert_eq!(
            [&scene.parts[0].content, &scene.parts[2].content],
            [&Content::Group, &Content::Missing]
        );
        assert_near(scene.parts[1].transform.translation, [2.0, 0.0, 0.0]);
        let missing = &scene.diagnostics[0];
        assert_eq!(missing.location.to_string(), "acme/office/1/odb3d.csv:1, column ctor");
        assert_eq!(missing.severity, Severity::Warning);
    }
}

#[test]
fn the_rows_below_joints_take_their_poses() {
    for scene in both(&[
        ["o1", "1", r#"120 0 90 3 "::ofml::go::GoZLRot" clsref"#, "", ""],
        ["o1.o1", "1", r#"0 0.5 2 3 "::ofml::go::GoXLTrans" clsref"#, "", ""],
        ["o1.o1.o1", "1", "1 sphere", "", ""],
    ]) {
        let hinge = scene.parts[0].joint.as_ref().unwrap().freedoms[0];
        assert_eq!(
            (hinge.limits, hinge.value),
            (Some([0.0, 120f64.to_radians()]), 90f64.to_radians())
        );
        assert_near(scene.parts[2].transform.translation, [1.0, 2.5, 0.0]);
    }
}

#[test]
fn each_joint_has_the_freedoms_in_its_name() {
    let simple = ["X", "Y", "Z"].into_iter().flat_map(|axis| {
        ["Rot", "LRot", "Trans", "LTrans"]
            .map(|motion| (format!("{axis}{motion}"), format!("{axis}{motion}")))
    });
    let combined = [
        ("YRotYLTrans", "YRotYLTrans"),
        ("XLRotYLTrans", "XLRotYLTrans"),
        ("XLRotYLZLTrans", "XLRotYLTransZLTrans"),
        ("YLRotZLTrans", "YLRotZLTrans"),
    ];
    for (class, expected) in simple.chain(combined.map(|(a, b)| (a.to_owned(), b.to_owned()))) {
        let arguments = ", 2, -1, 1".repeat(class.matches('L').count());
        let source = thing(&format!("Go{class}(self, @joint{arguments});"), "");
        let scene = Fixture::new(&[("Thing.cls", &source)]).article("Thing").scene();
        let freedoms =
            scene.parts[0].joint.iter().flat_map(|joint| &joint.freedoms).map(|freedom| {
                let (motion, unit) = match freedom.motion {
                    Motion::Rotation => ("Rot", 1f64.to_radians()),
                    Motion::Translation => ("Trans", 1.0),
                };
                let is_limited =
                    freedom.limits == Some([-unit, 2.0 * unit]) && freedom.value == unit;
                format!("{:?}{}{motion}", freedom.axis, if is_limited { "L" } else { "" })
            });
        assert_eq!(freedoms.collect::<String>(), expected);
    }
}

#[test]
fn a_block_and_a_class_may_nest_until_their_parameters_end_it() {
    let rows = "top;o1;$N 3 <;1;0;0;0;0;0;\"top\" $N 1 + 2 \"Shown\" clsref;;;\n";
    let scene =
        Fixture::new(&[("classes.cls", CLASSES), ("odb3d.csv", rows)]).article("Top").scene();
    assert_eq!((paths(&scene), codes(&scene)), (vec!["o1", "o1.o1"], vec![]));
    assert_near(scene.parts[1].transform.translation, [2.0, 0.0, 0.0]);
}

#[test]
fn a_cycle_is_refused_and_endless_nesting_ends() {
    let row = |object, ctor| [object, "0", ctor, "", ""];
    for scene in both(&["o1", "o2"].map(|object| row(object, r#"0 "Top" clsref"#))) {
        assert_eq!(codes(&scene), ["cycle"; 2]);
        assert_eq!(scene.diagnostics[0].location.line, Some(1));
    }
    let fixture =
        catalogue(&["o1", "o2"].map(|object| row(object, r#""top" $N 1 + 2 "Shown" clsref"#)));
    let error = fixture.runtime.create(&name("Top"), "en").err().unwrap();
    assert_eq!(error.code.as_str(), "limit");
}

#[test]
fn the_problems_of_a_block_go_with_the_value_that_caused_them() {
    let mut article = catalogue(&[["o1", "0", "$N sphere", "", ""]]).article("Top");
    let before = article.scene();
    article.set_property("N", &(-1.0).into()).unwrap();
    assert_eq!(codes(&article.scene()), ["bad-geometry"]);
    article.set_property("N", &1.0.into()).unwrap();
    assert_eq!(article.scene(), before);
}

#[test]
fn a_runaway_class_leaves_the_joints_and_shapes_of_its_block() {
    let rows = "top;o1;;0;0;0;0;0;0;0 \"Thing\" clsref;;;
        ;o2;;0;0;0;0;0;0;0 \"::ofml::go::GoYRot\" clsref;;;
        ;o2.o1;;0;0;0;0;0;0;1 sphere;;;";
    let fixture =
        Fixture::new(&[("Thing.cls", &thing("for (;;) hide();", "")), ("odb3d.csv", rows)]);
    let mut scene = fixture.database.evaluate(&name("top"), &Parameters::new()).unwrap();
    fixture.runtime.instantiate(&mut scene);
    assert_eq!((paths(&scene), codes(&scene)), (vec!["o1", "o2", "o2.o1"], vec!["limit"]));
    assert!(scene.parts[0].content == Content::Missing && scene.parts[1].joint.is_some());
}

#[test]
fn a_whole_number_from_a_row_serves_as_a_count_and_an_index_and_still_halves() {
    let ladder = "public class Ladder : OiPart { func initialize(pFa, pNa, pRungs) {
        OiPart::initialize(pFa, pNa);
        OiPart(self, @end).setPosition([Vector(pRungs).size(), [5, 6, 7, 8][pRungs], pRungs / 2]);
    } }";
    let row = ("odb3d.csv", "b;row;;0;0;0;0;0;0;3 1 \"Ladder\" clsref;;;");
    let fixture = Fixture::new(&[("Ladder.cls", ladder), row]);
    let mut scene = fixture.database.evaluate(&name("b"), &Default::default()).unwrap();
    fixture.runtime.instantiate(&mut scene);
    assert_near(part(&scene, "row.end").transform.translation, [3.0, 8.0, 1.5]);
}
