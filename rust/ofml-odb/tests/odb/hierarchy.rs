//! Sections 3.2 to 3.5, 3.7 and 3.9, and chapter 6.

use glam::DVec3;
use ofml_scene::{Attributes, Code, Content, Value};

use crate::{evaluate, evaluate_with, paths};

#[track_caller]
fn assert_near(found: DVec3, expected: [f64; 3]) {
    assert!(found.distance(expected.into()) < 1e-12, "{found} is not {expected:?}");
}

#[test]
fn names_make_the_hierarchy() {
    // The example of section 3.2.
    let scene = evaluate(&["T;o1", ";o2", ";o2.o1", ";o2.o2", "U;o1"]);
    assert_eq!(paths(&scene), ["o1", "o2", "o2.o1", "o2.o2"]);
    assert_eq!(
        scene.parts.iter().map(|p| p.parent).collect::<Vec<_>>(),
        [None, None, Some(1), Some(1)]
    );
    assert!(scene.diagnostics.is_empty());
}

#[test]
fn an_object_that_does_not_exist_takes_its_children_along() {
    let rows = ["T;o1;$ON", ";o1.o1", ";o1.o1.o1;1", ";o2;$ON !"];
    assert_eq!(paths(&evaluate_with(&[("odb3d", &rows)], &[("ON", 0.0.into())])), ["o2"]);
    assert_eq!(evaluate_with(&[("odb3d", &rows)], &[("ON", (-2.0).into())]).parts.len(), 3);
}

#[test]
fn rotations_follow_the_turned_axes() {
    // After a quarter turn about x, the new y is the old z, and a turn about it takes x to y.
    let scene = evaluate(&["T;o1;;1;2;3;90;90;0", ";o1.o1;;1", ";o2;;;;;90;90;90", ";o2.o1;;1"]);
    assert_near(scene.parts[0].transform.translation, [1.0, 2.0, 3.0]);
    assert_near(scene.parts[1].transform.translation, [1.0, 3.0, 3.0]);
    // The third turn, about the new z, takes the new x to the new y.
    assert_near(scene.parts[3].transform.translation, [0.0, 0.0, 1.0]);
}

#[test]
fn a_repeated_name_is_kept_with_its_own_children() {
    let scene = evaluate(&["T;o1;;1", ";o1.o1", ";o1;0;2", ";o1.o1", ";o1;;3", ";o1.o2"]);
    let origins: Vec<_> = scene.parts.iter().map(|part| part.transform.translation.x).collect();
    assert_eq!(origins, [1.0, 1.0, 3.0, 3.0]);
    assert!(scene.diagnostics.iter().all(|found| found.code == Code::DuplicateName));
    assert!(!scene.diagnostics.is_empty() && !scene.diagnostics.has_errors());
}

#[test]
fn materials_are_qualified_and_keep_their_modifiers_apart() {
    let scene = evaluate(&[
        r#"T;o1;;;;;;;;1 sphere;"Oak" ", auto xzx yz" +"#,
        r#";o2;;;;;;;;1 sphere;"::acme::basics::AL; tra 0.5""#,
        r#";o2.o1;;;;;;;;1 sphere"#,
    ]);
    let names: Vec<_> = scene.parts.iter().map(|p| p.material.as_ref().map(|m| m.name())).collect();
    assert_eq!(names, [Some("::acme::desks::Oak".into()), Some("::acme::basics::AL".into()), None]);
}

#[test]
fn a_class_gets_its_arguments_and_material_vectors() {
    // The example of section 3.7.
    let row = r#"T;o1;;;;;;;;0.4 @L 2 "Door" clsref;"bar" $Mat "baz" 2]"#;
    let scene = evaluate_with(&[("odb3d", &[row])], &[("Mat", "foo".into())]);
    let Content::Class(class) = &scene.parts[0].content else { panic!("{scene:?}") };
    let own = |name: &str| Value::from(&*format!("::acme::desks::{name}"));
    assert_eq!(class.name.to_string(), "::acme::desks::Door");
    assert_eq!(class.arguments, [0.4.into(), crate::symbol("L")]);
    assert_eq!(class.materials, [own("bar"), Value::Vector([own("foo"), own("baz")].into())]);
}

#[test]
fn every_attribute_is_kept() {
    let scene = evaluate(&[
        "T;o1;;;;;;;;top;;1 sel 0 cd -1 cut 5 trx 2 rtx @A 1 prop @B \"x\" prop",
        ";o1.o1",
        ";o2",
    ]);
    let expected = Attributes {
        selectable: true,
        collides: false,
        cut: -1,
        translation_axes: Some(5),
        rotation_axes: Some(2),
        properties: vec![("A".into(), 1.0.into()), ("B".into(), "x".into())],
    };
    assert_eq!(scene.parts[0].attributes, expected);
    assert_eq!(scene.parts[1].attributes, Attributes { collides: false, ..Attributes::default() });
    assert_eq!(scene.parts[2].attributes, Attributes::default());
}

#[test]
fn layers_are_inherited_and_the_table_hides_them() {
    let rows =
        [r#"T;o1;;;;;;;;top;;"OFF" layer"#, ";o1.o1", r#";o1.o2;;;;;;;;top;;"NEW" layer"#, ";o2"];
    let scene = evaluate_with(&[("odb3d", &rows), ("layer", &["OFF;0 visible"])], &[]);
    let layers: Vec<_> =
        scene.parts.iter().map(|part| (part.layer.as_deref(), part.visible)).collect();
    assert_eq!(
        layers,
        [(Some("OFF"), false), (Some("OFF"), false), (Some("NEW"), true), (None, true)]
    );
}

#[test]
fn a_number_may_have_a_typographic_minus() {
    let scene = evaluate(&["T;o1;;−0.5;1 −3 +"]);
    assert_eq!(scene.parts[0].transform.translation.to_array(), [-0.5, -2.0, 0.0]);
}
