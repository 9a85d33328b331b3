//! Tests on a manufacturer's series in SAP's dialect, which lies in `../shared` beside the checkout.
//! Without that folder they are ignored, except under `CI=true`, where they fail.

use std::path::Path;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use ofml_package::{Disk, Library};
use ofml_product::{Configuration, Input, Products, Terms};
use ofml_scene::PackageName;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// How many choices the walk makes in each article.
const CHOICES: usize = 12;

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/ofml-ocd");
    let ignored = !data.is_dir() && std::env::var("CI").as_deref() != Ok("true");
    let trial = |name: &str, test: fn(&[Configuration])| {
        let data = data.clone();
        let run = move || {
            test(&articles(&data));
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    };
    let trials = vec![
        trial("the_worked_prices_hold", the_worked_prices_hold),
        trial("each_priced_article_has_a_total_or_needs_a_value", each_has_a_total),
        trial("a_walk_of_choices_keeps_the_total", a_walk_of_choices_keeps_the_total),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn articles(data: &Path) -> Vec<Configuration> {
    let library = Library::open(Arc::new(Disk::new(data).unwrap()), "").unwrap();
    let products = Products::new(Arc::new(library));
    let database = products.database(&PackageName::new("kn", "talo"), None).unwrap();
    let terms = Terms { date: Some("2026-06-01".parse().unwrap()), ..Terms::default() };
    let all: Vec<_> = database
        .numbers()
        .map(|number| database.configure(number, "en", &terms).unwrap())
        .collect();
    assert_eq!(all.len(), 108);
    all
}

/// Worked by hand from the tables. The veneer costs 357 for each of 0.401 square metres.
fn the_worked_prices_hold(articles: &[Configuration]) {
    let start = articles.iter().find(|article| &*article.number().base == "WPABESABOG").unwrap();
    for (code, total) in
        [("", "205.00"), ("OBFL01_TI=FU", "348.16"), ("ANB_TI_RETURN=TT3", "269.00")]
    {
        let mut article = start.clone();
        if let Some((key, value)) = code.split_once('=') {
            article.set(key, &value.into()).unwrap();
        }
        assert_eq!(article.price(1).unwrap().total.unwrap().to_string(), total, "{code}");
    }
}

/// Whether it has a total. The only cause that this series may have is a property without a value.
fn has_total(article: &Configuration) -> bool {
    let Some(price) = article.price(1) else { return false };
    for problem in &price.problems {
        let key =
            problem.message.strip_suffix(" needs a value").and_then(|rest| rest.rsplit(' ').next());
        let feature = article.features().into_iter().find(|feature| Some(&*feature.key) == key);
        let is_empty = feature.is_some_and(|feature| feature.code.unwrap_or_default().is_empty());
        assert!(is_empty, "{problem}\nwith {}", article.variant_code());
    }
    price.is_complete()
}

fn each_has_a_total(articles: &[Configuration]) {
    let complete = articles.iter().filter(|article| has_total(article)).count();
    assert!(complete >= 100, "only {complete} have a total");
}

fn a_walk_of_choices_keeps_the_total(articles: &[Configuration]) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut totals = 0;
    for start in articles {
        let mut article = start.clone();
        for _ in 0..CHOICES {
            let mut offers = article.offers();
            offers.retain(|offer| offer.input == Input::Choice && offer.choices.len() > 1);
            if offers.is_empty() {
                break;
            }
            let offer = &offers[random.random_range(..offers.len())];
            let (value, _) = &offer.choices[random.random_range(..offer.choices.len())];
            article.set(&offer.key, value).unwrap();
            totals += usize::from(has_total(&article));
        }
        let mut again = start.clone();
        again.set_variant_code(&article.variant_code()).unwrap();
        assert_eq!(again.price(1), article.price(1), "{}", article.variant_code());
    }
    assert!(totals > articles.len() * CHOICES / 2, "only {totals} states had a total");
}
