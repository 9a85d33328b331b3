//! Classes that derive from `::ofml::xoi`, on its stand-in.

use ofml_model::Article;
use ofml_product::Terms;
use ofml_scene::{Parameters, Scene};

use crate::harness::{Fixture, codes, name, part, paths};
use crate::interfaces::sideboards;

const BLOCKS: (&str, &str) = (
    "odb3d.csv",
    "Bench;plank;;${Seats:-0};0;0;0;0;0;1 1 1 block;;;\nhall;seat;;0;0;0;0;0;0;\"0 \"\"Bench\"\" clsref\";;;",
);

/// A class with a property, these statements in its `initialize`, and these further members.
fn class(parent: &str, statements: &str, members: &str) -> String {
    format!(
        "import ::ofml::xoi::*; public class Bench : {parent} {{
            public func initialize(pFa, pNa) {{
                {parent}::initialize(pFa, pNa);
                setupProperty2(@Seats, [\"N\", 0, 0, @None], \"Seats\", 0, 3);
                getDynamicProps()[@Seats] = 2;
                {statements}
            }}
            {members}
        }}"
    )
}

fn bench(parent: &str, statements: &str, members: &str) -> Article {
    Fixture::new(&[("bench.cls", &class(parent, statements, members)), BLOCKS]).article("Bench")
}

fn x_of(scene: &Scene, path: &str) -> f64 {
    part(scene, path).transform.translation.x
}

#[test]
fn a_derived_class_runs_its_own_properties_and_geometry() {
    let follows = "func propsChanged(pKeys, pChecks) { self.arm.setPosition([getPropValue2(@Seats), 0, 0]); }";
    for parent in
        ["xOiPart", "xOiPlElement", "xOiOdbPlElement", "xOiBTGPlElement3", "xOiCompOdbPlElement2"]
    {
        let mut article = bench(parent, "OiBlock(self, @arm, [1, 1, 1]);", follows);
        article.set_property("Seats", &5.0.into()).unwrap();
        let scene = article.scene();
        assert_eq!(
            (paths(&scene), codes(&scene), x_of(&scene, "arm")),
            (vec!["arm"], vec![], 5.0),
            "{parent}"
        );
    }
}

#[test]
fn a_class_without_geometry_drives_the_block_of_its_name() {
    let mut article = bench("xOiBTGPlElement3", "", "");
    assert_eq!(x_of(&article.scene(), "plank"), 2.0);
    article.set_property("Seats", &3.0.into()).unwrap();
    assert_eq!((x_of(&article.scene(), "plank"), codes(&article.scene())), (3.0, vec![]));

    let scene = bench("xOiPlElement", "", "").scene();
    assert_eq!((paths(&scene), codes(&scene)), (vec!["plank"], vec!["missing-class"]));
}

#[test]
fn what_the_stand_in_lacks_is_named_and_the_block_is_shown() {
    for (parent, statement, lacking) in [
        ("xOiSeat", "", "xOiSeat"),
        ("xOiPlElement", "makeCushions();", "makeCushions"),
        ("xOiPlElement", "self.makeCushions();", "makeCushions"),
        ("xOiPlElement", "xOiPlElement::makeCushions();", "makeCushions"),
        ("xOiPlElement", "mCushions = 2;", "mCushions"),
        ("OiPlElement", "::ofml::xoi::xOiSum(1, 2);", "xOiSum"),
    ] {
        let scene =
            bench(parent, &format!("OiBlock(self, @arm, [1, 1, 1]); {statement}"), "").scene();
        assert_eq!(
            (paths(&scene), codes(&scene)),
            (vec!["plank"], vec!["missing-class"]),
            "{statement}"
        );
        let warning = &scene.diagnostics[0];
        assert!(warning.message.contains(&format!("needs `{lacking}`")), "{warning}");
        assert!(warning.location.to_string().contains("bench.cls:"), "{warning}");
    }
    let scene = bench("xOiPlElement", "1 / 0;", "").scene();
    assert_eq!((paths(&scene), codes(&scene)), (vec!["plank"], vec!["script-error"]));
}

#[test]
fn a_row_of_a_block_names_it_too() {
    let fixture = Fixture::new(&[("bench.cls", &class("xOiPart", "self.fluff();", "")), BLOCKS]);
    let mut scene = fixture.database.evaluate(&name("hall"), &Parameters::new()).unwrap();
    fixture.runtime.instantiate(&mut scene);
    assert_eq!(codes(&scene), ["missing-class"]);
    assert!(scene.diagnostics[0].message.contains("needs `fluff`"));
}

#[test]
fn a_lack_that_shows_only_at_a_change_does_not_cost_the_options() {
    let late = "func propsChanged(pKeys, pChecks) {
        if (pChecks) checkFit();
        return xOiOdbPlElement::propsChanged(pKeys, pChecks);
    }";
    let fixture =
        sideboards("*;Bench;case;", &[("bench.cls", &class("xOiOdbPlElement", "", late))]);
    let order = || fixture.runtime.order(&name("SB1"), "en", &Terms::default()).unwrap();
    let mut article = order();
    assert_eq!(codes(&article.scene()), [""; 0]);
    let refusal = article.set_property("Seats", &3.0.into()).unwrap_err().to_diagnostic();
    assert!(
        refusal.code.as_str() == "missing-class" && refusal.message.contains("`checkFit`"),
        "{refusal}"
    );

    article.set_property("DOOR", &"Y".into()).unwrap();
    let mut restored = order();
    restored.restore(&[("DOOR".into(), "Y".into()), ("NO_SUCH".into(), 1.0.into())]);
    for mut article in [article, restored] {
        let scene = article.scene();
        assert_eq!((paths(&scene), codes(&scene)), (vec!["body", "door"], vec!["missing-class"]));
        assert_eq!(article.price().unwrap().total.unwrap().to_string(), "340.00");
    }
}

#[test]
fn a_catalogues_own_library_comes_before_the_stand_in() {
    let library = "package ::ofml::xoi; public class xOiPlElement : OiPlElement {
        public func makeArm() { OiSphere(self, @arm, 1); }
    }";
    let class = class("xOiPlElement", "makeArm();", "");
    let fixture = Fixture::new(&[("bench.cls", &class), ("ofml/xoi/1/xoiplelement.cls", library)]);
    assert_eq!(paths(&fixture.article("Bench").scene()), ["arm"]);
}
