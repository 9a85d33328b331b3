//! What holds for any sequence of choices, and for any text.

use ofml_product::{Configuration, Input};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::harness::*;

const SCHEMES: [&str; 7] = [
    ";",
    "KeyValueList;-",
    "ValueList;-;;0;;;0;+;()",
    "ValueList;-;;1;;;0;+;()",
    "ValueList;-;/;0;;;1;+",
    "@,@,@,@,C:GROUP,C:BODY,C:DOOR,C:LOCK,_,C:WIDTH,C:EXTRAS,_,C:LABEL;;;1;;;0",
    "@,@,@,@,C:GROUP",
];

/// Every value of the tables, and some that are not there.
const CHOICES: &str = "GROUP=A GROUP=B GROUP=C GROUP=VOID BODY=F001 BODY=F002 BODY=F003 BODY=VOID DOOR=WO DOOR=GL \
    DOOR=VOID LOCK=L1 LOCK=L2 WIDTH=600 WIDTH=800 WIDTH=850 WIDTH=1200 WIDTH=1400 EXTRAS= EXTRAS=LED \
    EXTRAS=LED,USB EXTRAS=USB EXTRAS=TV LABEL=a;b=c LABEL=Büro LABEL= LABEL=far_too_long SIZE=BIG NOTHING=1";

fn cupboard(scheme: &str) -> Configuration {
    Data::default()
        .property("GROUP", WORD, "A B")
        .property("BODY", RESTRICTABLE, "F001 F002 F003")
        .property("DOOR", OPTIONAL, "WO GL")
        .property("LOCK", WORD, "L1 L2")
        .property("WIDTH", NUMBER, "GE;600;LE;1200;100 *800")
        .property("EXTRAS", SEVERAL, "LED USB")
        .property("LABEL", FREE, "")
        .property("SIZE", SHOWN, "")
        .rows("t_tbl", "1;G;A\n1;B;F001\n1;B;F002\n2;G;B\n2;B;F003")
        .relation("", CONSTRAINT, "Restrictions: TABLE t (G = GROUP, B = BODY). Inferences: BODY.")
        .relation("", CONSTRAINT, "Restrictions: SIZE <> 'BIG' IF DOOR = 'GL'.")
        .relation("", ACTION, "SIZE = 'SMALL', SIZE = 'BIG' IF WIDTH > 1000")
        .relation("LOCK", PRECONDITION, "SPECIFIED DOOR")
        .relation("LOCK=L1", PRECONDITION, "DOOR = 'WO'")
        .relation("EXTRAS=USB", PRECONDITION, "GROUP = 'B'")
        .relation("DOOR", PRICING, "$VARCOND = 'DOOR', $SET_PRICING_FACTOR('DOOR', WIDTH / 100)")
        .price("", "B", "", "100")
        .price("DOOR", "X", "", "10")
        .rows("ocd_codescheme", &format!("S;{scheme}"))
        .article()
}

/// The rules above, said again without the engine.
fn check_rules(article: &Configuration) {
    let [group, body, door, lock, width, extras, size] =
        ["GROUP", "BODY", "DOOR", "LOCK", "WIDTH", "EXTRAS", "SIZE"].map(|key| article.value(key));
    let width: u32 = width.parse().unwrap();
    assert!(matches!((&*group, &*body), ("A", "VOID" | "F001" | "F002") | ("B", "F003")));
    assert!(matches!((&*door, &*lock), ("VOID", "-") | ("WO", "L1" | "L2") | ("GL", "L2")));
    assert!(
        (600..=1200).contains(&width)
            && width.is_multiple_of(100)
            && (door != "GL" || width <= 1000)
    );
    assert!((group == "B" || !extras.contains("USB")) && (size == "BIG") == (width > 1000));
    assert_eq!(
        article.total(),
        format!("{}.00", 100 + if door == "VOID" { 0 } else { width / 10 })
    );
    // A violated constraint, or relations that do not settle, would be among them.
    assert!(article.diagnostics().is_empty());
}

fn view(article: &Configuration) -> impl PartialEq + std::fmt::Debug + use<> {
    (article.features(), article.final_number(), article.price(1))
}

fn choices() -> impl Strategy<Value = Vec<(&'static str, &'static str)>> {
    let all: Vec<_> = CHOICES.split_whitespace().filter_map(|own| own.split_once('=')).collect();
    prop::collection::vec(select(all), 0..16)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn accepted_choices_leave_a_consistent_article(choices in choices()) {
        let mut article = cupboard(SCHEMES[0]);
        for (key, value) in choices {
            let offer = article.offers().into_iter().find(|own| own.key == key && own.input == Input::Choice);
            let is_accepted = article.set(key, &value.into()).is_ok();
            if let Some(offer) = offer {
                prop_assert_eq!(is_accepted, offer.choices.iter().any(|own| own.0 == value.into()));
            }
            prop_assert!(!is_accepted || value.is_empty() || article.value(key) == value);
            check_rules(&article);
        }
    }

    #[test]
    fn a_refused_choice_changes_nothing(choices in choices()) {
        let mut article = cupboard(SCHEMES[1]);
        for (key, value) in choices {
            let before = (view(&article), article.offers());
            if article.set(key, &value.into()).is_err() {
                prop_assert_eq!((view(&article), article.offers()), before);
            }
        }
    }

    #[test]
    fn a_variant_code_gives_the_same_article(scheme in select(&SCHEMES[..]), first in choices(), second in choices()) {
        let [article, mut other] = [first, second].map(|choices| {
            let mut article = cupboard(scheme);
            choices.into_iter().for_each(|(key, value)| drop(article.set(key, &value.into())));
            article
        });
        prop_assert_eq!(other.set_variant_code(&article.variant_code()), Ok(()), "{}", article.variant_code());
        prop_assert_eq!(view(&other), view(&article));
    }

    #[test]
    fn any_code_is_refused_or_gives_a_consistent_article(scheme in select(&SCHEMES[..]), code in "(0815|-|A|B|F001|X|WO|0800|/|=|;|ü| |GROUP){0,12}") {
        let mut article = cupboard(scheme);
        article.set_variant_code(&code).ok();
        check_rules(&article);
    }

    #[test]
    fn any_relation_gives_a_total_or_a_reason(
        kind in select(&[PRECONDITION, ACTION, CONSTRAINT, REACTION, PRICING][..]),
        code in "(A |N |= |IF |IN |NOT |OR |'X' |9999999999999999999999999 |pow\\(|\\* |- |, |\\(|\\)|\\{|\\. |\\$VARCOND |Restrictions: |TABLE |ü){1,12}",
    ) {
        let data = Data::default().property("A", WORD, "X").property("N", NUMBER, "").price("", "B", "", "1");
        let price = data.relation("", kind, &code).article().price(1).unwrap();
        prop_assert_eq!(price.total, price.problems.is_empty().then(|| 1.into()));
    }
}
