//! Article 1.4 and Property 2.10 on top of product data.

use ofml_model::Event;
use ofml_product::Terms;

use crate::harness::{Fixture, name, package, paths};
use crate::programs::faults_in;

const DATA: [(&str, &str); 13] = [
    ("ocd_article.csv", "SB1;C;ACM;SIDE;;;0;0;0;MTR;\nSB2;C;ACM;SIDE;;;0;0;;;"),
    ("ocd_propertyclass.csv", "SB1;1;CASE;;0\nSB2;1;CASE;;0"),
    (
        "ocd_property.csv",
        "CASE;LEN;1;LEN;0;L;4;2;1;0;0;0;C\nCASE;DOOR;2;;0;C;1;0;1;0;0;0;C\nCASE;KNOB;3;;1;C;4;0;1;0;0;0;C\n\
         CASE;LAMP;4;;0;C;3;0;0;0;0;0;C\nCASE;MESH;5;;0;C;2;0;1;0;0;0;RG",
    ),
    (
        "ocd_propertyvalue.csv",
        "CASE;LEN;1;;0;0;0;GE;1;LE;2;0.25\nCASE;DOOR;1;NO;0;1;0;EQ;N\nCASE;DOOR;2;;2;0;0;EQ;Y\n\
         CASE;KNOB;1;;0;1;0;EQ;BALL\nCASE;KNOB;2;;0;0;0;EQ;BAR\nCASE;LAMP;1;;0;0;0;EQ;LED\nCASE;MESH;1;;0;1;0;EQ;M1",
    ),
    ("ocd_propertytext.csv", "LEN;en;1;\\;Length\nLEN;de;1;\\;Breite"),
    ("ocd_propvaluetext.csv", "NO;en;1;\\;Open\nNO;de;1;\\;Offen"),
    ("ocd_relationobj.csv", "1;1;HAS_DOOR;1;C\n2;1;DOOR;3;P"),
    ("ocd_relation.csv", "HAS_DOOR;1;DOOR = 'Y'\nDOOR;1;$VARCOND = 'DOOR'"),
    (
        "ocd_price.csv",
        "SB1;;S;B;;;250;1;EUR;20010101;20011231\nSB1;;S;B;;;300;1;EUR;20020101;99991231\n\
         *;DOOR;S;X;;;40;1;EUR;20010101;99991231",
    ),
    (
        "odb3d.csv",
        "case;body;;0;0;0;0;0;0;1 1 1 block;;;\n;door;$DOOR @Y ==;0;0;0;0;0;0;1 1 1 block;;;",
    ),
    ("prelude.cls", include_str!("prelude.cls")),
    ("office_en.sr", "@hint=Behind the door"),
    ("office_de.sr", "@hint=Hinter der Tür"),
];

/// Two sideboards with these rows of `oam_article2ofml`.
pub fn sideboards(mapping: &str, files: &[(&str, &str)]) -> Fixture {
    Fixture::new(&[&DATA[..], &[("oam_article2ofml.csv", mapping)], files].concat())
}

#[test]
fn scripts_get_what_the_interfaces_promise() {
    let program = include_str!("sideboard.cls");
    let files = [
        &DATA[..],
        &[("oam_article2ofml.csv", "SB1;OiOdbPlElement;case;\nSB2;OiOdbPlElement;case;")],
    ]
    .concat();
    assert_eq!(faults_in(&files, program), [""; 0]);
}

const OWN: &str = r#"public class Own : OiOdbPlElement {
    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        setupProperty2(@Gloss, ["B", 1, 0, @None], "Gloss", 0, 3);
        setExtPropOffset(10);
    }
    public func setXArticleSpec(pType, pSpec) {
        OiOdbPlElement::setXArticleSpec(pType, pSpec);
        OiSphere(self, @badge, 0.1);
    }
    public func propsChanged(pKeys, pDoChecks) {
        setPropName(@DOOR, "Front");
        setPropHintText(@LAMP, "@hint");
        setPropState2(@LAMP, getPropValue2(@DOOR) == @Y ? 1 : 3);
        return OiOdbPlElement::propsChanged(pKeys, pDoChecks);
    }
}"#;

#[test]
fn a_class_can_place_rename_explain_and_lock_the_options_of_product_data() {
    let fixture = sideboards("*;Own;case;", &[("own.cls", OWN)]);
    let order = || fixture.runtime.order(&name("SB1"), "de", &Terms::default()).unwrap();
    let mut article = order();
    assert_eq!(paths(&article.scene()), ["badge", "body"]);
    let properties = article.properties();
    let labels: Vec<_> = properties.iter().map(|property| &*property.label).collect();
    assert_eq!(labels, ["Gloss", "Breite", "Front", "LAMP"]);
    assert_eq!(properties[3].hint.as_deref(), Some("Hinter der Tür"));

    article.set_property("LAMP", &"LED".into()).unwrap();
    article.set_property("DOOR", &"Y".into()).unwrap();
    assert!(article.properties().pop().unwrap().read_only);
    assert!(article.set_property("LAMP", &"VOID".into()).is_err());
    // The locked option still counts, so it is saved.
    let saved = [article.hidden_options(), vec![("DOOR".into(), "Y".into())]].concat();
    let mut restored = order();
    assert_eq!(restored.restore(&saved), []);
    assert_eq!(restored.variant_code(), article.variant_code());
}

#[test]
fn without_a_log_the_check_tells_the_user() {
    let program = "var t = OiPlanning(NULL, @t), e = t.add(OiOdbPlElement);
        e.setArticleSpec(\"SB1\"); e.setPriceDate(\"19990101\"); t.checkConsistency();";
    let (sender, events) = std::sync::mpsc::channel();
    let runtime = sideboards("*;OiOdbPlElement;case;", &[("main.cls", program)]).runtime;
    runtime.run(&package(), "main.cls", move |event| sender.send(event).unwrap());
    let error = Event::Output { level: "ERROR".into(), text: "invalid price date".into() };
    assert_eq!(events.try_iter().collect::<Vec<_>>(), [error]);
}
