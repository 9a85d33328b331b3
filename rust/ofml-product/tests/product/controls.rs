//! The options of the control tables (AN-2006-01).

use ofml_product::Input;
use ofml_scene::Value;

use crate::harness::*;

fn stool() -> Data {
    let data = Data::default().property("PAD", OPTIONAL, "FELT CORK").property("FEET", WORD, "3 4");
    data.price("", "B", "", "50").price("PAD_CORK", "X", "", "9.5")
}

#[test]
fn base_values_make_an_option_obligatory_unless_the_series_says_otherwise() {
    let data = stool().rows("ocd_artbase", "0815;Cupboard;PAD;CORK\n0815;Cupboard;PAD;FELT");
    let mut article = data.article();
    assert_eq!([article.value("PAD"), article.choices("PAD")], ["CORK", "FELT CORK"]);
    assert!(article.refusal("PAD=VOID").contains("needs a value"));
    // A state that was saved without a value still opens.
    assert_eq!(article.set_variant_code("PAD=VOID"), Ok(()));
    let article = data.option("OptPropsWithBaseValues", "1").article();
    assert_eq!([article.value("PAD"), article.choices("PAD")], ["VOID", "VOID FELT CORK"]);
}

#[test]
fn a_hidden_property_keeps_its_value_and_is_described_on_request() {
    let data = stool().relation("", ACTION, "SET_VISIBILITY(PAD, FEET = '3')");
    let hidden = |data: Data| data.article().with("PAD=CORK FEET=4");
    assert_eq!(
        (hidden(data.clone()).offers().len(), &*hidden(data.clone()).value("PAD")),
        (1, "CORK")
    );
    assert_eq!(hidden(data.clone()).description(), ["FEET: 4"]);
    assert_eq!(
        hidden(data.option("SetVisibilityMode", "@PropEditOnly")).description(),
        ["PAD: CORK", "FEET: 4"]
    );
}

#[test]
fn a_choice_can_show_its_surcharge() {
    let offers = stool().option("ShowExtraCharge4Value", "%P_%V").article().offers();
    let labels: Vec<_> = offers[0].choices.iter().map(|(_, label)| &**label).collect();
    assert_eq!(labels, ["–", "FELT", "CORK (+9.50 EUR)"]);
}

#[test]
fn a_condition_can_free_all_values() {
    let data = stool().relation("PAD=CORK", PRECONDITION, "FALSE");
    let article = data.option("DeactivateValuePreconds", "FEET = '4'").article();
    assert_eq!(
        [article.choices("PAD"), article.with("FEET=4").choices("PAD")],
        ["VOID FELT", "VOID FELT CORK"]
    );
}

#[test]
fn digits_can_limit_a_free_number() {
    let article = stool()
        .property("N", "N;3;0;1;1;0;0;C", "")
        .option("GenerateLimits4NumProps", "1")
        .article();
    let Input::Number { minimum, maximum, .. } = article.offers()[2].input else { panic!() };
    assert_eq!((minimum, maximum), (Some(-99.0), Some(999.0)));
    assert_eq!(article.refusal("N=1000"), "it can be from -99 to 999");
}

#[test]
fn factors_multiply_only_in_old_versions() {
    let code = "$VARCOND = 'PAD_CORK', $SET_PRICING_FACTOR('PAD_CORK', 2), $SET_PRICING_FACTOR('PAD_CORK', 4)";
    let data = |version| {
        stool().relation("", PRICING, code).rows("ocd_version", &format!("{version};OCD_2"))
    };
    assert_eq!(data("2.1").article().total(), "126.00");
    assert_eq!(data("2.1").option("MultiplyPricingFactors", "0").article().total(), "88.00");
    assert_eq!(data("4.0").article().total(), "88.00");
}

#[test]
fn an_article_without_a_price_is_on_request_or_cannot_be_ordered() {
    let free = Data::default().price("", "B", "", "0");
    let on_request = free.clone().rows("proginfo", "@PricesOnRequest;;1").article();
    assert_eq!(
        (&*on_request.total(), on_request.long_text()),
        ("no price", vec!["Price on request".into()])
    );
    assert_eq!(free.article().total(), "0.00");
    let checked = Data::default().rows("proginfo", "@CheckPrice4Consistency;;1");
    assert_eq!(checked.article().open_points(), ["it has no price"]);
}

#[test]
fn an_obligatory_property_without_values_can_be_an_open_point() {
    let data =
        stool().relation("FEET=3", PRECONDITION, "FALSE").relation("FEET=4", PRECONDITION, "FALSE");
    assert!(data.article().open_points().is_empty());
    assert_eq!(
        data.option("ObligatoryPropCheck", "1").article().open_points(),
        ["FEET has no value left"]
    );
}

#[test]
fn the_series_can_give_the_code_scheme() {
    let data = stool()
        .option("VarCodeType", "@ValuesOnly")
        .option("SpecSeparator", "/")
        .option("VarCodeValueSep", ".");
    assert_eq!(data.article().with("PAD=CORK").final_number(), "0815/CORK.3");
    assert_eq!(configure(data.files(), "0815/FELT.4", &on("2026-06-01")).value("FEET"), "4");
    let mut lenient = stool().option("IgnoreUnknownPropInKeyValueVC", "true").article();
    assert_eq!(lenient.set_variant_code("GONE=1;FEET=4"), Ok(()));
}

#[test]
fn a_symbol_with_the_prefix_means_a_value_that_starts_with_a_digit() {
    let mut article = stool().rows("proginfo", "@EPDFPropValPrefix;;V").article();
    assert!(article.set("FEET", &Value::Symbol("S4".into())).is_err());
    assert_eq!(article.set("FEET", &Value::Symbol("V4".into())), Ok(()));
    assert_eq!(article.value("FEET"), "4");
}

#[test]
fn a_value_that_an_option_cannot_have_is_reported() {
    let article = stool().option("PreselectRestrictable", "yes").article();
    assert_eq!(places(article.database().diagnostics()), ["bad-row epdfproductdb.csv:1"]);
}
