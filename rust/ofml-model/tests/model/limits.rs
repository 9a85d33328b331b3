//! Runaway scripts end with a diagnostic, whatever built-in they run away in.

use ofml_scene::Code;

use crate::harness::{Fixture, codes, thing};
use crate::programs::run;

#[test]
fn no_script_can_catch_a_limit() {
    let start = "var i, t = OiPart(NULL, @t), last = t;";
    for (classes, statements, words) in [
        ("", "for (;;) t.add(OiUtility);", "more than 50000 objects"),
        ("", "for (;;) last = OiPart(last, @a);", "nest deeper than 64"),
        ("", "for (;;) { oiCopy(t); oiPaste(t, NULL); }", "more than 50000 objects"),
        (
            "class A : OiPart { rule NEW_ELEMENT(p) { add(OiPart); } }",
            "A(t, @a).add(OiPart);",
            "nested calls",
        ),
        (
            "class A : OiPart { rule START_DUMP(p) { oiCopy(self); } }",
            "oiCopy(A(t, @a));",
            "nested calls",
        ),
        (
            "class A : OiPart { func propsChanged(k, c) { setPropValue(@P, 1); } }",
            "A(t, @a).setupProperty(@P, [\"\", NULL, NULL, NULL, \"i\"], 0); t.a.setPropValue(@P, 1);",
            "nested calls",
        ),
        ("", "for (i = 0; i < 500; i++) t.add(OiSphere, 1); for (;;) t.getLocalBounds();", "steps"),
        (
            "",
            "for (i = 0;; i++) t.setupProperty(Symbol(\"p\" + String(i)), [\"\", 0, 0, \"\", \"i\"], 0);",
            "steps",
        ),
        ("", "for (;;) oiLink(\"\");", "steps"),
    ] {
        let program = format!("{classes} {start} try {{ {statements} }} catch (Object any) {{}}");
        let diagnostics = run(&program).1;
        let is_limit = diagnostics
            .first()
            .is_some_and(|own| own.code == Code::Limit && own.message.contains(words));
        assert!(is_limit, "{statements}: {diagnostics:?}");
    }
}

#[test]
fn copying_deep_data_needs_no_stack() {
    let program = "var i, chain = [], t = OiPart(NULL, @t);
        for (i = 0; i < 50000; i++) chain = [chain];
        t.getDynamicProps()[@chain] = chain;
        say(oiClone(t, \"u\").getDynamicProps()[@chain].size());";
    assert_eq!(run(program).0, ["1"]);
}

#[test]
fn an_article_lives_on_after_a_runaway_change_and_keeps_the_latest_events() {
    let source = thing(
        "setupProperty(@N, [\"N\", NULL, NULL, NULL, \"i\"], 0);",
        "func propsChanged(pKeys, pDoChecks) { while (getPropValue(@N) < 0) oiOutput(@WARNING, \"stuck\"); }",
    );
    let mut article = Fixture::new(&[("Thing.cls", &source)]).article("Thing");
    let refusal = article.set_property("N", &(-1.0).into()).unwrap_err();
    assert_eq!((refusal.to_diagnostic().code, article.take_events().len()), (Code::Limit, 1000));
    assert_eq!(article.set_property("N", &1.0.into()), Ok(()));
    assert_eq!(codes(&article.scene()), [""; 0]);
}

#[test]
fn an_article_cannot_remove_itself() {
    let source = thing(
        "setupProperty(@N, [\"N\", NULL, NULL, NULL, \"i\"], 0);",
        "func propsChanged(pKeys, pDoChecks) { getFather().remove(self); }",
    );
    let mut article = Fixture::new(&[("Thing.cls", &source)]).article("Thing");
    let refusal = article.set_property("N", &1.0.into()).unwrap_err();
    assert!(refusal.to_string().contains("has been removed"), "{refusal}");
    assert_eq!(article.properties()[0].value, None);
}

#[test]
fn values_that_are_too_deep_are_reported_as_are_too_many_diagnostics() {
    let source = thing(
        "var i, key, deep = [[[[[[[[[1]]]]]]]]];
        for (i = 0; i < 2; i++) {
            setupProperty(key = Symbol(\"p\" + String(i)), [\"P\", NULL, NULL, NULL, \"u\"], 0);
            getDynamicProps()[key] = i ? deep : deep[0];
        }",
        "rule PICK(pAt) { throw String(pAt[0]); }",
    );
    let mut article = Fixture::new(&[("Thing.cls", &source)]).article("Thing");
    assert_eq!(article.properties().len(), 1);
    assert!(article.scene().diagnostics[0].message.contains("nested more than 8 deep"));
    for x in 0..102 {
        article.pick("", glam::DVec3::X * f64::from(x));
    }
    let scene = article.scene();
    assert_eq!((scene.diagnostics.len(), codes(&scene)[100]), (101, "limit"));
}

#[test]
fn spheres_can_slide_against_each_other_many_times_in_one_task() {
    // With a twenty-fifth of the usual steps, twenty slides stand for five hundred.
    let program =
        "var i, t = OiPlanning(NULL, @t), a = t.add(OiOdbPlElement), b = t.add(OiOdbPlElement);
        OiSphere(a, @ball, 0.5); OiSphere(b, @ball, 0.5);
        for (i = 0; i < 20; i++) b.setPosition([2.0, 0.0, 0.6]).moveTo([0.2, 0.0, 0.6]);
        say(b.getPosition()[0]);";
    let (said, diagnostics) = run(program);
    assert_eq!(&*diagnostics, []);
    // The centres end 1 m apart, less what the facets lack.
    assert!((said[0].parse::<f64>().unwrap() - 0.8).abs() < 0.01, "{said:?}");
}
