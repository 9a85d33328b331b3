//! Properties as a user changes them: checks, refusals, rollback and restoring.

use glam::DVec3;
use ofml_model::{Article, Event, Property, PropertyKind, Unit};
use ofml_scene::{Code, Content, Shape, Value};

use crate::harness::{Fixture, codes, name, part, paths, symbol, thing};

pub fn catalogue() -> Fixture {
    Fixture::new(&[
        ("Cabinet.cls", include_str!("Cabinet.cls")),
        (
            "office_en.sr",
            "# Labels\n@width=Width\n@door=Door\n@WOOD=Wood\n@tooWide=%.1f m is too wide",
        ),
        ("office_de.sr", "@width=Breite\n@GLASS=Glas"),
    ])
}

fn property(article: &mut Article, key: &str) -> Property {
    article.properties().into_iter().find(|property| property.key == key).unwrap()
}

fn simple(statements: &str, members: &str) -> Article {
    Fixture::new(&[("Thing.cls", &thing(statements, members))]).article("Thing")
}

#[test]
fn properties_come_in_order_with_their_definitions() {
    let mut cabinet = catalogue().article("Cabinet");
    let keys: Vec<_> = cabinet.properties().into_iter().map(|property| property.key).collect();
    assert_eq!(keys, ["Door", "Width", "Shelves", "Sealed"]);
    let width = Property {
        key: "Width".into(),
        label: "Width".into(),
        kind: PropertyKind::Float,
        value: Some(0.8.into()),
        minimum: Some(0.4),
        maximum: Some(1.2),
        step: None,
        choices: Vec::new(),
        unit: Some(Unit::Length),
        text: "0.8 m".into(),
        read_only: false,
        ..Property::default()
    };
    assert_eq!(property(&mut cabinet, "Width"), width);
    let door = property(&mut cabinet, "Door");
    let choices = [("WOOD", "Wood"), ("GLASS", "Glas"), ("NONE", "Without door")];
    assert_eq!(door.choices, choices.map(|(value, label)| (symbol(value), label.to_owned())));
    assert_eq!(door.text, "Wood");
}

#[test]
fn labels_follow_the_language() {
    let mut cabinet = catalogue().runtime.create(&name("Cabinet"), "de_CH").unwrap();
    assert_eq!(property(&mut cabinet, "Width").label, "Breite");
    assert_eq!(property(&mut cabinet, "Door").label, "Door");
}

#[test]
fn a_change_reaches_the_geometry_and_the_other_properties() {
    let mut cabinet = catalogue().article("Cabinet");
    for (key, value) in [("Width", "0.5"), ("Shelves", "3"), ("Door", "GLASS"), ("Sealed", "true")]
    {
        cabinet.set_property(key, &value.into()).unwrap();
    }
    let scene = cabinet.scene();
    assert_eq!((paths(&scene), codes(&scene)), (vec!["body", "e1", "e2", "e3"], vec![]));
    let body = part(&scene, "body");
    assert_eq!(body.content, Content::Shape(Shape::Block(DVec3::new(0.5, 1.0, 0.4)).into()));
    assert_eq!(body.material.as_ref().unwrap().name(), "::acme::office::oak");
    assert_eq!((body.kind, body.location.line), ("block", Some(14)));
    assert_eq!(property(&mut cabinet, "Etching").value, None);
    assert!(property(&mut cabinet, "Shelves").read_only);
}

#[test]
fn a_refusal_says_why_and_leaves_everything_as_it_was() {
    let mut cabinet = catalogue().article("Cabinet");
    let before = (cabinet.properties(), cabinet.scene());
    for (key, value, words) in [
        ("Colour", Value::from(1.0), "no property `Colour`"),
        ("Width", 1.3.into(), "1.3 is above the maximum of 1.2"),
        ("Width", 0.1.into(), "0.1 is below the minimum of 0.4"),
        ("Width", f64::NAN.into(), "is not a number"),
        ("Width", "wide".into(), "`wide` is not a number"),
        ("Shelves", 1.5.into(), "not a whole number"),
        ("Sealed", 2.0.into(), "neither 0 nor 1"),
        ("Door", symbol("STEEL"), "`STEEL` is not one of `WOOD`, `GLASS`, `NONE`"),
        ("Door", symbol("GLASS"), "refuses this value of `Door`: 0.8 m is too wide"),
        ("Shelves", 4.0.into(), "four is unlucky"),
    ] {
        let refusal = cabinet.set_property(key, &value).unwrap_err();
        assert!(refusal.to_string().contains(words), "{refusal}");
        assert_eq!((cabinet.properties(), cabinet.scene()), before, "{refusal}");
    }
    let said = Event::Output { level: "ERROR".into(), text: "0.8 m is too wide".into() };
    assert_eq!(cabinet.take_events(), [said]);
}

#[test]
fn a_script_error_keeps_its_code_and_line() {
    let refusal = catalogue().article("Cabinet").set_property("Shelves", &4.0.into()).unwrap_err();
    let diagnostic = refusal.to_diagnostic();
    assert_eq!(diagnostic.code, Code::ScriptError);
    assert_eq!(diagnostic.location.to_string(), "acme/office/1/Cabinet.cls:29");
}

#[test]
fn a_limit_in_single_precision_is_still_the_limit() {
    let mut cabinet = catalogue().article("Cabinet");
    cabinet.set_property("Width", &f64::from(1.2f32).into()).unwrap();
    assert_eq!(property(&mut cabinet, "Width").value, Some(1.2.into()));
}

#[test]
fn a_choice_has_the_type_of_the_current_value() {
    for (initial, list, chosen, expected) in [
        ("\"A\"", "ch @A @B", symbol("B"), "String B"),
        ("\"@A\"", "ch @A @B", "B".into(), "String @B"),
        ("@A", "chf options", "@B".into(), "Symbol @B"),
        ("600", "ch 600 800", "800".into(), "Int 800"),
        ("0.5", "ch 0.5 1", 1.0.into(), "Float 1"),
        ("NULL", r#"ch \"light oak\" ash"#, "light oak".into(), "String light oak"),
    ] {
        let mut article = simple(
            &format!(
                r#"setupProperty(@K, ["K", NULL, NULL, NULL, "{list}"], 0); getDynamicProps()[@K] = {initial};"#
            ),
            r#"func options() { return "@A @B"; }
            func propsChanged(pKeys, pDoChecks) {
                oiOutput(@MESSAGE, ["%s %s", String(typeOf(getPropValue(@K)).getName()), getPropValue(@K)]);
            }"#,
        );
        article.set_property("K", &chosen).unwrap();
        assert_eq!(
            article.take_events(),
            [Event::Output { level: "MESSAGE".into(), text: expected.into() }]
        );
    }
}

/// Appendix E.1.
#[test]
fn values_are_shown_in_their_format() {
    for (value, format, expected) in [
        ("sPi2", "@A", "90°"),
        ("42", "%.4d", "0042"),
        ("42", "%-.4d", "4200"),
        ("12345", "%3d", "345"),
        ("1.5", "%f", "1.50"),
        ("-1.5", "%6.1f", "-0001.5"),
        ("123.26", "%3.1f", "23.3"),
        ("\"walnut\"", "%5.3s", "  wal"),
        ("\"oak\"", "%-5s", "oak  "),
        ("\"oak\"", "%d", "oak"),
    ] {
        let statements = format!(
            r#"setupProperty(@K, ["K", NULL, NULL, "{format}", "u x"], 0); getDynamicProps()[@K] = {value};"#
        );
        assert_eq!(property(&mut simple(&statements, ""), "K").text, expected, "{format}");
    }
}

#[test]
fn a_class_that_keeps_the_old_value_has_refused_the_new_one() {
    let mut article = simple(
        r#"setupProperty(@N, ["N", NULL, NULL, NULL, "i"], 0);"#,
        "var mN = 0; func getN() { return mN; } func setN(pN) { mN = pN / 10 * 10; }",
    );
    article.set_property("N", &25.0.into()).unwrap();
    let refusal = article.set_property("N", &27.0.into()).unwrap_err();
    assert_eq!(refusal.to_string(), "the article keeps `N` at `20`");
}

#[test]
fn a_property_that_cannot_be_described_costs_only_itself() {
    let mut article = simple(
        r#"setupProperty(@A, ["A", NULL, NULL, NULL, "chf absent"], 0);
        setupProperty(@B, ["B", NULL, NULL, NULL, "b"], 1);"#,
        "",
    );
    assert_eq!(article.properties().len(), 1);
    assert_eq!(codes(&article.scene()), ["script-error"]);
}

#[test]
fn saved_values_are_restored_whatever_they_wait_for() {
    // The etching needs glass, which needs a narrow cabinet; and sealing locks the shelves.
    let saved = [
        ("Sealed", Value::from(1.0)),
        ("Etching", "fern".into()),
        ("Door", symbol("GLASS")),
        ("Shelves", 3.0.into()),
        ("Width", 0.5.into()),
    ];
    let fixture = catalogue();
    let (mut chosen, mut restored) = (fixture.article("Cabinet"), fixture.article("Cabinet"));
    saved.iter().rev().for_each(|(key, value)| chosen.set_property(key, value).unwrap());
    assert_eq!(restored.restore(&saved.map(|(key, value)| (key.to_owned(), value))), []);
    assert_eq!((restored.properties(), restored.scene()), (chosen.properties(), chosen.scene()));
    assert_eq!(restored.take_events(), []);
}

#[test]
fn saved_values_that_no_longer_fit_are_returned() {
    let mut cabinet = catalogue().article("Cabinet");
    let saved = [("Legs", 4.0), ("Width", 2.0), ("Shelves", 2.0)];
    let missed = cabinet.restore(&saved.map(|(key, value)| (key.to_owned(), value.into())));
    let reasons: Vec<_> = missed.iter().map(|(key, why)| format!("{key}: {why}")).collect();
    assert_eq!(
        reasons,
        [
            "Legs: the article has no property `Legs`",
            "Width: `Width`: 2 is above the maximum of 1.2"
        ]
    );
    assert_eq!(property(&mut cabinet, "Shelves").value, Some(2.0.into()));
}

#[test]
fn memory_stays_flat_over_ten_thousand_changes() {
    let mut cabinet = catalogue().article("Cabinet");
    let mut peak_of = |changes: std::ops::Range<u32>| {
        let memory = changes.map(|change| {
            cabinet.set_property("Shelves", &f64::from(change % 3).into()).unwrap();
            cabinet.memory()
        });
        memory.max().unwrap()
    };
    let (early, late) = (peak_of(0..1000), peak_of(1000..10_000));
    assert!(late < early + early / 10, "{early} bytes, then {late}");
}

#[test]
fn timers_get_the_number_of_intervals() {
    let mut clock = simple(
        "OiBlock(self, @hand, [0.01, 0.1, 0.01]);",
        "func getTimerInterval() { return 0.5; }
        rule TIMER(pCount) { self.hand.translate([pCount, 0, 0]); if (pCount > 5) throw \"worn\"; }",
    );
    assert!(clock.has_timer() && !simple("", "").has_timer());
    assert_eq!(
        [0.4, 0.1, f64::NAN, 1.2].map(|step| clock.advance(step)),
        [false, true, false, true]
    );
    // A rule that fails is taken back, and stops the clock.
    assert!(!clock.advance(10.0) && !clock.has_timer());
    let scene = clock.scene();
    assert_eq!(
        (scene.parts[0].transform.translation.x, codes(&scene)),
        (3.0, vec!["script-error"])
    );
}

#[test]
fn picking_selects_upwards_or_reaches_an_interactor() {
    let mut article = simple(
        "OiBlock(self, @top, [1, 1, 1]); Interactor(self, @grip).makeVisible(OiSphere, 0.1);",
        r#"rule PICK(pAt) { oiOutput(@MESSAGE, ["picked at %s", pAt]); }
        rule UNPICK(pArg) { oiLink("file:unpicked"); }
        rule INTERACTOR(pGrip) { pGrip.activate(); oiDialog(@OK, @INFO, String(pGrip.getState())); }"#,
    );
    assert!(article.pick("top", DVec3::X) && article.pick("grip.e1", DVec3::ZERO));
    article.unpick();
    let events = [
        Event::Output { level: "MESSAGE".into(), text: "picked at [1, 0, 0]".into() },
        Event::Dialog { kind: "OK".into(), icon: "INFO".into(), text: "ACTIVE".into() },
        Event::Link("file:unpicked".into()),
    ];
    assert_eq!(article.take_events(), events);
    assert_eq!(paths(&article.scene()), ["top"]);
}
