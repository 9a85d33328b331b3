//! Quotations: their sums, their words and their pictures.

use std::path::Path;
use std::sync::Arc;

use ofml_catalog::{Catalog, Decimal, Options, Terms};
use ofml_package::Memory;
use ofml_planning::plan::Content;
use ofml_planning::quotation::{Details, Illustration, Percent, Quotation};
use ofml_planning::{Factory, LiveArticle, Origin, Reason};
use proptest::prelude::*;

/// The number, the price and the currency of each article.
const PRICES: [[&str; 3]; 4] = [
    ["DESK", "1234.50", "EUR"],
    ["PEG", "0.50", "EUR"],
    ["BOOK", "10", "EUR"],
    ["MAT", "1015", "JPY"],
];

fn factory_of(catalog: Catalog) -> Arc<Factory> {
    Arc::new(Factory::new(Arc::new(catalog), "en", Ok(Terms::default())))
}

fn shop() -> Arc<Factory> {
    let numbers = PRICES.map(|[number, ..]| number).into_iter().chain(["SAMPLE"]);
    let articles = numbers.map(|number| format!("{number};P;ACME;SHOP;{number};;0;0;1;C62;\n"));
    let prices = PRICES.map(|[number, price, currency]| {
        format!("{number};;S;B;;;{price};1;{currency};20200101;99991231;1;\n")
    });
    let files = Memory::default()
        .with("acme/shop/1/odb3d.csv", "DESK;o1;;0;0;0;0;0;0;2 1 1 block;;;")
        .with("acme/shop/1/ocd_article.csv", articles.collect::<String>())
        .with("acme/shop/1/ocd_price.csv", prices.concat())
        .with("acme/shop/1/ocd_artshorttext.csv", "DESK;en;1;\\;<b>Desk</b> & co")
        .with("acme/shop/1/ocd_articletaxes.csv", "BOOK;PRINT;20200101;99991231")
        .with("acme/shop/1/ocd_taxscheme.csv", "PRINT;DE;;1;VAT;reduced_rate");
    factory_of(Catalog::from_storage(files, "", Options::default()).unwrap())
}

fn article(factory: &Arc<Factory>, name: &str) -> LiveArticle {
    LiveArticle::new(Some(factory.clone()), Origin { name: name.into(), values: Vec::new() })
}

fn order(lines: &[(&str, u32)]) -> Vec<(LiveArticle, u32)> {
    let factory = shop();
    lines.iter().map(|(name, quantity)| (article(&factory, name), *quantity)).collect()
}

fn terms(discount: &str, vat: &str) -> Details {
    Details { discount: discount.parse().unwrap(), vat: vat.parse().ok(), ..Details::default() }
}

/// Of each currency: the subtotal, the discount, the net amount, each tax and the total.
fn amounts(quotation: &Quotation) -> Vec<String> {
    let each = quotation.sums.iter().map(|sum| {
        let taxes = sum.taxes.iter().map(|tax| tax.amount);
        let all = [sum.subtotal, sum.discount, sum.net].into_iter().chain(taxes).chain([sum.total]);
        all.map(|amount| amount.to_string()).collect::<Vec<_>>().join(" ")
    });
    each.collect()
}

#[test]
fn half_a_cent_is_rounded_up_and_a_yen_has_no_parts() {
    // 5% of 0.50 is 0.025, and 5% of 1015 is 50.75. 19% of 0.47 is 0.0893, and of 964 is 183.16.
    let quotation = Quotation::new(terms("5", "19"), &order(&[("PEG", 1), ("MAT", 1)])).unwrap();
    assert_eq!(amounts(&quotation), ["0.50 0.03 0.47 0.09 0.56", "1015 51 964 183 1147"]);
}

#[test]
fn the_data_chooses_the_category_of_vat_in_a_country() {
    let articles = order(&[("DESK", 2), ("BOOK", 3)]);
    let mut details = Details { country: "de".into(), ..terms("0", "19") };
    let refusal = Quotation::new(details.clone(), &articles).err().unwrap();
    assert!(refusal.reason == Reason::Argument && refusal.message.contains("reduced_rate"));

    details.vat_rates.insert("reduced_rate".into(), "7".parse().unwrap());
    let quotation = Quotation::new(details.clone(), &articles).unwrap();
    assert_eq!(amounts(&quotation), ["2499.00 0.00 2499.00 2.10 469.11 2970.21"]);
    assert!(quotation.html().contains("VAT 7% on 30.00\u{a0}EUR"));

    details.country = "FR".into();
    let abroad = Quotation::new(details, &articles).unwrap();
    assert_eq!(amounts(&abroad), ["2499.00 0.00 2499.00 474.81 2973.81"]);
}

#[test]
fn unpriced_items_and_blocks_are_named() {
    let whole = Quotation::new(Details::default(), &order(&[("DESK", 1)])).unwrap().html();
    assert!(whole.contains("<th>Total</th>") && !whole.contains("incomplete"));
    assert!(whole.contains("Prices do not include VAT."));

    let articles = order(&[("DESK", 1), ("SAMPLE", 2), ("GONE", 1)]);
    let mut quotation = Quotation::new(Details::default(), &articles).unwrap();
    let block = Content::Block { name: "::acme::shop::fern".into(), values: Default::default() };
    quotation.mention_blocks([block.clone(), block]);
    let page = quotation.html();
    assert_eq!(page.matches("have no price and are in no sum: 2, 3.").count(), 2);
    assert_eq!(page.matches("on request").count(), 2);
    assert!(page.contains("Total of the priced items only") && !page.contains("<th>Total</th>"));
    assert!(page.contains("not part of this quotation: 2 × fern."));
}

#[test]
fn german_has_its_own_words_numbers_and_days() {
    let date = "2026-01-31".parse().ok();
    let details = Details { language: "de_AT".into(), date, ..terms("2,5", "20 %") };
    let page = Quotation::new(details, &order(&[("DESK", 1000)])).unwrap().html();
    for text in ["Angebot", "31.01.2026", "1.234.500,00", "Rabatt 2,5\u{a0}%", "−30.862,50"] {
        assert!(page.contains(text), "{text} is missing");
    }
}

#[test]
fn a_percentage_lies_between_0_and_100() {
    for text in ["", "-1", "100.01", "1e2", "NaN", "1,000.5", "0.00001", "ten"] {
        assert!(text.parse::<Percent>().is_err(), "{text} is accepted");
    }
}

#[test]
fn a_picture_is_the_given_one_else_the_trees_else_a_drawing() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    let factory = factory_of(Catalog::open(&data, Options::default()).unwrap());
    let glazed = article(&factory, "CB-1000");
    glazed.set_variant_code("CABINET.LAYOUT=DOORS;CABINET.DOORS=GLASS").unwrap();
    let others = ["CB-1000", "CH-100", "team_bench", "GONE"].map(|name| article(&factory, name));
    let articles: Vec<_> = [glazed].into_iter().chain(others).map(|one| (one, 1)).collect();
    let mut quotation = Quotation::new(Details::default(), &articles).unwrap();
    let given = Illustration::from_pixels(1, 1, &[255; 4]);
    quotation.positions[2].picture.clone_from(&given);
    quotation.illustrate();

    let catalog = Catalog::open(&data, Options::default()).unwrap();
    let of_tree = |file: &str| {
        let picture = catalog.picture(&format!("demo/office/ANY/1/image/{file}.png")).unwrap();
        Illustration::from_pixels(picture.size().0, picture.size().1, picture.pixels())
    };
    let pictures: Vec<_> = quotation.positions.iter().map(|it| it.picture.clone()).collect();
    assert!(pictures[..3] == [of_tree("cb_1000_glass"), of_tree("cb_1000"), given]);
    assert!(pictures.last() == Some(&None));
    // The tree has neither the bench's tops nor its legs.
    assert_eq!(quotation.html().matches("data:image/svg+xml").count(), 2);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn the_sums_are_those_of_whole_cents(
        desks in 1..5_000u32,
        pegs in 1..5_000u32,
        discount in 0..=1000i64,
        vat in 0..=300i64,
    ) {
        let tenths = |number: i64| Decimal::new(number, 1).to_string();
        let articles = order(&[("DESK", desks), ("PEG", pegs)]);
        let quotation = Quotation::new(terms(&tenths(discount), &tenths(vat)), &articles).unwrap();
        let subtotal = 123_450 * i64::from(desks) + 50 * i64::from(pegs);
        let net = subtotal - (subtotal * discount + 500) / 1000;
        let total = net + (net * vat + 500) / 1000;
        prop_assert_eq!(quotation.sums[0].total, Decimal::new(total, 2));
    }

    #[test]
    fn no_text_adds_markup(text in r#"x[<>&"'/a-z= \n\x00\x1b]{0,24}"#) {
        let page = |text: &str| {
            let [title, number, seller, customer, notes] = [text; 5].map(str::to_owned);
            let details = Details { title, number, seller, customer, notes, ..Details::default() };
            Quotation::new(details, &order(&[("DESK", 1)])).unwrap().html()
        };
        let markup = |page: String| page.replace(|it| !"<>\"'\0\x1b".contains(it), "");
        prop_assert!(page(&text).contains("&lt;b&gt;Desk&lt;/b&gt; &amp; co"));
        prop_assert_eq!(markup(page(&text)), markup(page("x")));
    }
}
