//! Caches in memory, their budget, and work that is called off.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use ofml_cache::{Budget, Cache, Cancel, Weigh};

struct Kibibytes(usize);

impl Weigh for Kibibytes {
    fn bytes(&self) -> usize {
        self.0 << 10
    }
}

fn alive(values: &[Weak<Kibibytes>]) -> usize {
    values.iter().filter_map(Weak::upgrade).map(|value| value.0).sum()
}

#[test]
fn threads_make_a_value_once() {
    let cache = Cache::new(&Budget::new(1));
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| assert_eq!(cache.get(&"key", || Kibibytes(7)).0, 7));
        }
    });
    assert_eq!(cache.made(), 1);
}

#[test]
fn caches_share_one_budget_and_the_oldest_values_go() {
    let budget = Budget::new(1);
    let caches = [Cache::new(&budget), Cache::new(&budget)];
    let mut values = Vec::new();
    for key in 0..500 {
        let size = 1 + key % 50;
        values.push(Arc::downgrade(&caches[key % 2].get(&key, || Kibibytes(size))));
        caches[0].get(&0, || panic!("what is used all the time must stay"));
        assert!(alive(&values) <= 1024 + size, "after {key}");
    }
    assert!(alive(&values) > 512);
    assert_eq!(alive(&values[1..400]), 0);
}

#[test]
fn what_is_in_use_stays_and_leaves_room_for_the_rest() {
    let budget = Budget::new(1);
    let cache = Cache::new(&budget);
    let shown: Vec<_> = (0..4).map(|key| cache.get(&key, || Kibibytes(3000))).collect();
    (0..3).for_each(|_| drop(cache.get(&4, || Kibibytes(700))));
    budget.trim();
    (0..5).for_each(|key| drop(cache.get(&key, || panic!("{key} is gone"))));
    drop(shown);
    budget.trim();
    assert!(budget.held() <= 1 << 20);
    budget.reserve(1 << 20);
    budget.trim();
    assert_eq!(budget.held(), 0);
}

#[test]
fn a_cache_can_have_a_lower_bound_of_its_own() {
    let budget = Budget::new(64);
    let cache = Cache::at_most(&budget, 1);
    let get = |key| Arc::downgrade(&cache.get(&key, || Kibibytes(16)));
    let values: Vec<_> = (0..1000).map(get).collect();
    assert!((16..=1024).contains(&alive(&values)));
    drop(cache);
    assert_eq!(budget.held(), 0);
}

#[test]
fn work_that_is_called_off_hears_of_it_and_leaves_nothing_in_a_cache() {
    let cache = Cache::new(&Budget::new(1));
    let cancel = Cancel::default();
    let has_heard = Arc::new(AtomicBool::new(false));
    let make = || {
        let has_heard = has_heard.clone();
        Cancel::when_called_off(move || has_heard.store(true, Ordering::SeqCst));
        assert!(!Cancel::is_called_off());
        cancel.request();
        assert!(Cancel::is_called_off());
        Kibibytes(1)
    };
    assert_eq!(cancel.covering(|| cache.get(&"key", make)).0, 1);
    assert!(has_heard.load(Ordering::SeqCst) && !Cancel::is_called_off());
    assert_eq!(cache.get(&"key", || Kibibytes(2)).0, 2);
}
