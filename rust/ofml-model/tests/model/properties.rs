//! What must hold for any sequence of changes, and for any script.

use glam::DMat3;
use ofml_scene::Value;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::articles::catalogue;
use crate::conformance::claims;
use crate::harness::{Fixture, symbol, thing};

fn change() -> impl Strategy<Value = (&'static str, Value)> {
    prop_oneof![
        (0.3..1.3).prop_map(|width| ("Width", Value::Number(width))),
        select(&["WOOD", "GLASS", "NONE"]).prop_map(|door| ("Door", symbol(door))),
        (0..7).prop_map(|count| ("Shelves", f64::from(count).into())),
        (0..2).prop_map(|flag| ("Sealed", f64::from(flag).into())),
        select(&["fern", "too long"]).prop_map(|text| ("Etching", text.into())),
    ]
}

const OBJECTS: &[&str] = &["self", "self.a", "self.a.b", "self.c", "getPlanning()"];

const ARGUMENTS: &[&str] = &[
    "NULL",
    "0",
    "1",
    "-1",
    "0.5",
    "1e300",
    "Float::HUGE_VAL",
    "Int::MIN_VALUE",
    "@PY",
    "@ANY",
    "\"\"",
    "\"t.e1.z\"",
    "[]",
    "[1, 2, 3]",
    "[0, 0, 0]",
    "[1e6, 1e6, 1e-300]",
    "[@C, @A, @I]",
    "self",
    "self.a",
    "OiPart",
    "OiSphere",
    "Hash()",
];

/// A call of any documented method or function, with arguments that seldom fit.
fn statement() -> impl Strategy<Value = String> {
    // Without the article there would be no scene to check.
    let mut claims = claims();
    claims.retain(|(_, method)| !["remove", "oiCut"].contains(&method.as_str()));
    let parts = (select(claims), select(OBJECTS), vec(select(ARGUMENTS), 0..3));
    parts.prop_map(|((class, method), object, arguments)| {
        let callee = if class.is_empty() { method } else { format!("{object}.{method}") };
        format!("try {{ {callee}({}); }} catch (String why) {{}}\n", arguments.join(", "))
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn any_reachable_state_is_restored_from_its_values(changes in vec(change(), 0..12), turn in 0..5usize) {
        let fixture = catalogue();
        let mut article = fixture.article("Cabinet");
        for (key, value) in changes {
            let before = article.properties();
            if article.set_property(key, &value).is_err() {
                prop_assert_eq!(article.properties(), before);
            }
        }
        let mut saved: Vec<_> = article.properties().into_iter().filter_map(|own| Some((own.key, own.value?))).collect();
        let turn = turn % saved.len();
        saved.rotate_left(turn);
        let mut restored = fixture.article("Cabinet");
        prop_assert_eq!(restored.restore(&saved), []);
        prop_assert_eq!((restored.properties(), restored.scene()), (article.properties(), article.scene()));
    }

    #[test]
    fn any_calls_leave_a_sound_scene(statements in vec(statement(), 300)) {
        let start = "OiCylinder(OiPart(self, @a), @b, 1, 1); OiBlock(self, @c, [1, 1, 1]);";
        let source = thing(&format!("{start}{}", statements.concat()), "");
        let fixture = Fixture::new(&[("Thing.cls", &source)]);
        let mut article = fixture.article("Thing");
        for (index, part) in article.scene().parts.iter().enumerate() {
            let turn = part.transform.matrix3;
            prop_assert!(part.transform.is_finite() && part.parent < Some(index));
            prop_assert!((turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-9));
            let content = format!("{:?}", part.content);
            prop_assert!(!content.contains("inf") && !content.contains("NaN"), "{content}");
        }
    }
}
