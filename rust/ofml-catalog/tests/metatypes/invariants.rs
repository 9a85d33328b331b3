//! Whatever a user chooses, in tables with any gaps, filters and modes.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};

use super::*;

const KEYS: [&str; 3] = ["GA", "GB", "GC"];

/// Each combination of three values is an article. Each property has a filter, given as bits.
fn series(combinations: &BTreeSet<[u8; 3]>, filters: [u8; 3], strategy: &str) -> Data {
    let mut data = Data::new()
        .add("info", &format!("configuration;{strategy}"))
        .add("types", "any;GCableSet;ch;NONE;8201;\nany;GCount;i;[0, 0, 2];9;\nany;GTurns;i;0;16;")
        .add("propvalues", "any;GCableSet;Set2;GA != 2")
        .add("children", "set2;man;s1;S1AD0080;;GB;0;0;;;;GC != 1\nGCount;man;s1;S1SET0100;;;;;;;;")
        .add("childmoving", "any;set2;;XT;MIN;0\nany;set2;;XT;MAX;_GA + 1")
        .add(
            "actions",
            "any;GA;;CON;;SET_PROP;GTurns;GTurns + 1;
             any;GB;set2;CON;GB == 2 && _GWidth == 800;CH_PROP;GWidth;1600;
             any;GC;;CON;GC == 2;CON_PROP;GCount;2;",
        );
    for (key, bits) in KEYS.iter().zip(filters) {
        let filter: Vec<_> =
            (0..3).filter(|bit| bits & (1 << bit) != 0).map(|bit| KEYS[bit]).collect();
        data = data.add("types", &format!("any;{key};chi;;1;{}", filter.join(",")));
    }
    for combination in combinations {
        let set = format!("set{combination:?}").replace([' ', ',', '[', ']'], "");
        data = data
            .add("articles", &format!("any;man;s1;{};{set};chSITA0100_1", number_of(*combination)));
        for (key, value) in KEYS.iter().zip(combination) {
            data = data.add("properties", &format!("any;{set};{key};{value};;"));
        }
    }
    data
}

fn number_of([a, b, c]: [u8; 3]) -> &'static str {
    ARTICLES[usize::from(a + 2 * b + c) % 3].0
}

#[test]
fn accepted_choices_lead_to_a_listed_article_that_is_restored() {
    let combinations = prop::collection::btree_set([0..3u8, 0..3u8, 0..3u8], 1..14);
    let strategies = prop::sample::select(&["consistent", "consistent", "serial"][..]);
    let steps = prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..12);
    let config =
        ProptestConfig { cases: 48, failure_persistence: None, ..ProptestConfig::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let inputs = (combinations, [0..8u8, 0..8u8, 0..8u8], strategies, steps);
    let outcome = runner.run(&inputs, |(combinations, filters, strategy, steps)| {
        let catalog = series(&combinations, filters, strategy).open();
        let mut article = make(&catalog, "any");
        for [which, what] in steps {
            let mut offered = article.properties();
            offered.retain(|shown| !shown.read_only);
            // Every other step is among the metatype's own properties.
            let shown = which.get(
                &offered[..if what.index(2) == 0 { 5.min(offered.len()) } else { offered.len() }],
            );
            let value = match &shown.choices[..] {
                [] => Value::Number(what.index(3) as f64),
                choices => choices[what.index(64) % choices.len()].0.clone(),
            };
            article.set_property(&shown.key, &value).unwrap();
            let combination = KEYS.map(|key| super::value(&mut article, key).parse().unwrap());
            prop_assert!(combinations.contains(&combination));
            prop_assert_eq!(number(&article), number_of(combination));
            if KEYS.contains(&&*shown.key) {
                prop_assert_eq!(super::value(&mut article, &shown.key), bare(&value));
            }
        }
        assert_restores(&catalog, "any", &mut article);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn an_article_can_go_to_other_threads() {
    fn require<T: Send + Sync>(_: &T) {}
    let desk = Data::new().desk();
    require(&desk);
    assert_eq!(std::thread::spawn(move || total(&desk)).join().unwrap(), Some(100.0));
}
