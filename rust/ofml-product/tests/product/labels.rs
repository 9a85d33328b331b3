//! Groups, hints and tax categories (OCD sections 2.8, 2.9, 2.11 and 2.25).

use ofml_product::Configuration;

use crate::harness::*;

fn trolley() -> Data {
    Data::default()
        .property("LOCK", WORD, "N Y")
        .property("TOP", WORD, "STEEL WOOD")
        .rows("ocd_propertyclass", "0815;2;Wheels;W;0")
        .rows("ocd_property", "Wheels;SIZE;1;;0;N;3;0;1;1;0;0;C;0;H")
        .rows("ocd_propclasstext", "W;en;1;\\;Castors\nW;de;1;\\;Rollen")
        .rows("ocd_prophinttext", "H;en;1;\\;In millimetres.\nH;en;2;\\;Large ones for carpet.")
}

fn groups(article: &Configuration) -> Vec<String> {
    let offers = article.offers().into_iter();
    offers
        .map(|offer| {
            format!("{} {}", offer.key, offer.group.map_or("-".into(), |group| group.text))
        })
        .collect()
}

#[test]
fn a_class_with_a_text_is_a_group() {
    let article = trolley().article();
    assert_eq!(groups(&article), ["LOCK -", "TOP -", "SIZE Castors"]);
    assert_eq!(article.offers()[2].hint, "In millimetres.\nLarge ones for carpet.");
}

#[test]
fn property_groups_give_the_order_and_the_rest_comes_last() {
    let data = trolley()
        .rows("ocd_article2propgroup", "0815;2;LOOK;\n0815;1;MOVE;M")
        .rows("ocd_propertygroup", "LOOK;1;Cupboard;TOP\nLOOK;2;Other;LOCK\nMOVE;1;Wheels;SIZE")
        .rows("ocd_propgrouptext", "M;en;1;\\;Moving");
    assert_eq!(groups(&data.article()), ["SIZE Moving", "TOP LOOK", "LOCK -"]);
    for (condition, first) in
        [("", "LOCK -"), ("[@Article,[\"08\"]]", "LOCK -"), ("[@Article,[\"09\"]]", "SIZE Moving")]
    {
        let flat =
            data.clone().rows("proginfo", &format!("@NeedPropGroupDescriptions;{condition};0"));
        assert_eq!(groups(&flat.article())[0], first, "{condition}");
    }
}

#[test]
fn the_registry_names_the_language_that_stands_in() {
    let keys = "manufacturer=acme\nprogram=office\ndistribution_region=DE\nlanguages=de;en";
    let files = trolley().files().with("registry/acme_office_DE_1.cfg", keys);
    let article = products(files).configure(&package().qualify("0815"), "fr", &on("2026-06-01"));
    assert_eq!(groups(&article.unwrap())[2], "SIZE Rollen");
}

#[test]
fn tax_categories_follow_the_date_and_the_relations() {
    let article = trolley()
        .rows("ocd_articletaxes", "0815;OLD;20200101;20251231\n0815;NEW;20260101;99991231")
        .rows("ocd_taxscheme", "OLD;FR;;1;VAT;reduced_rate\nNEW;FR;;2;VAT;standard_rate\nNEW;FR;;1;ECO_FR;storage_metal")
        .relation("TOP=WOOD", "3;TAX", "SET_TAX_CATEGORY('ECO_FR', 'storage_wood')")
        .article();
    let taxes = |article: &Configuration| -> Vec<_> {
        article
            .taxes()
            .iter()
            .map(|tax| format!("{} {} {}", tax.country, tax.kind, tax.category))
            .collect()
    };
    assert_eq!(taxes(&article), ["FR ECO_FR storage_metal", "FR VAT standard_rate"]);
    assert_eq!(
        taxes(&article.with("TOP=WOOD")),
        ["FR ECO_FR storage_wood", "FR VAT standard_rate"]
    );
}
