//! Every seed and every kept case, through its target.

use ofml_fuzz::{TARGETS, kept_cases};

/// A seed that is refused would leave the fuzzer at the parser's door.
#[test]
fn seeds_give_results_without_errors() {
    let mut faults = String::new();
    for target in TARGETS {
        let seeds = target.seeds();
        assert!(!seeds.is_empty(), "{} has no seeds", target.name);
        for (name, input) in seeds {
            let outcome = (target.run)(&input);
            if outcome.made == 0 || !outcome.errors.is_empty() {
                faults += &format!("{}/{name}: {outcome:#?}\n", target.name);
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// A case's name says what must become of it: `.refused` gives an error, and `.read` a result.
#[test]
fn kept_cases_are_read_or_refused() {
    let mut count = 0;
    for target in TARGETS {
        for (name, input) in kept_cases(target.name) {
            let outcome = (target.run)(&input);
            let is_right = match name.rsplit('.').next() {
                Some("refused") => !outcome.errors.is_empty(),
                Some("read") => outcome.made > 0 && outcome.errors.is_empty(),
                _ => false,
            };
            assert!(is_right, "{}/{name}: {outcome:?}", target.name);
            count += 1;
        }
    }
    assert!(count > 0);
}
