//! Finding the classes of a catalogue.

use ofml_model::{Article, Runtime};
use ofml_scene::{Code, Severity};

use crate::harness::{Fixture, codes, name, package, paths};

fn catalogue() -> Fixture {
    Fixture::new(&[
        ("desk.cls", "public class Desk : ::acme::basics::Table {} public class Stool : Desk {}"),
        ("Leg.cls", "public class Leg : OiPart { func initialize(pFa, pNa, pHeight) {} }"),
        ("Helper.cls", "public class Helper {} private class Secret : OiPart {}"),
        ("Typo.cls", "public class Typo : OiPart {\n func }"),
        ("Orphan.cls", "public class Orphan : Nobody {}"),
        ("Sofa.cls", "import ::ofml::xoi::*; public class Sofa : xOiElement {}"),
        ("Bench.cls", "public class Bench : ::ofml::xoi::xOiElement { func f() { g(\"seat\"); } }"),
        ("Rug.cls", "public class Rug : Sofa {}"),
        ("odb3d.csv", "SOFA;couch;;0;0;0;0;0;0;1 sphere;;;\nseat;plank;;0;0;0;0;0;0;1 sphere;;;"),
        (
            "acme/basics/1/table.cls",
            "package ::acme::basics; import ::ofml::oi::*;
            public class Table : OiPlElement {
                func initialize(pFa, pNa) { OiPlElement::initialize(pFa, pNa); OiSphere(self, @top, 1); }
            }",
        ),
    ])
}

#[test]
fn articles_are_the_spatial_classes_with_the_standard_signature() {
    let (names, diagnostics) = catalogue().runtime.classes(&package());
    assert_eq!(names, ["Bench", "Desk", "Rug", "Sofa", "Stool"].map(name));
    let places: Vec<_> =
        diagnostics.iter().map(|own| (own.code, own.location.to_string())).collect();
    let expected = [(Code::ScriptSyntax, "Typo.cls:2"), (Code::ScriptError, "Orphan.cls:1")];
    assert_eq!(places, expected.map(|(code, place)| (code, format!("acme/office/1/{place}"))));
}

#[test]
fn a_faulty_class_is_contained_and_tells_its_fault() {
    let runtime = catalogue().runtime;
    let contained = ["Stool", "Typo", "desk", "Secret"].map(|class| runtime.contains(&name(class)));
    assert_eq!(contained, [true, true, false, false]);
    let failure = |class| runtime.create(&name(class), "en").err().map(|error| error.code);
    assert_eq!(
        ["Stool", "Typo", "Helper", "Leg", "Lamp"].map(failure),
        [
            None,
            Some(Code::ScriptSyntax),
            Some(Code::ScriptError),
            Some(Code::ScriptError),
            Some(Code::MissingClass)
        ]
    );
}

#[test]
fn a_class_of_the_vendor_falls_back_to_its_block() {
    let fixture = catalogue();
    for (class, path) in [("Sofa", "couch"), ("Bench", "plank")] {
        let scene = fixture.article(class).scene();
        assert_eq!((paths(&scene), codes(&scene)), (vec![path], vec!["missing-class"]));
        assert_eq!(scene.diagnostics[0].severity, Severity::Warning);
    }
    let error = fixture.runtime.create(&name("Rug"), "en").err().unwrap();
    assert!(error.message.contains("names no ODB block"), "{error}");
}

#[test]
fn a_runtime_is_shared_between_threads_and_an_article_moves() {
    let runtime: &Runtime = &catalogue().runtime;
    let create = || runtime.create(&name("Desk"), "en").unwrap();
    let mut moved: Article = std::thread::scope(|scope| scope.spawn(create).join().unwrap());
    assert_eq!(moved.scene(), create().scene());
}

#[test]
fn running_a_file_that_is_not_there_says_so() {
    let diagnostics = catalogue().runtime.run(&package(), "absent.cls", drop);
    assert_eq!(diagnostics[0].message, "::acme::office has no file `absent.cls`");
}
