//! Generated programs: any text ends in a result, and well-formed ones agree with Rust.

use std::fs;

use ofml_lang::{Interpreter, Limits};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::harness::{folder, interpreter, modules_in, run, run_in};

fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

fn limited() -> Interpreter {
    let mut interpreter = interpreter();
    interpreter.set_limits(Limits { steps: 50_000, memory: 1 << 20, ..Limits::default() });
    interpreter
}

/// A program may fail, but then it says where, and the interpreter still works.
fn assert_survives(text: &str) {
    let mut interpreter = limited();
    if let Err(error) = run_in(&mut interpreter, "main.cls", text) {
        assert!(!error.trace().is_empty(), "{error}");
    }
    let after = run_in(&mut interpreter, "after.cls", "package ::after; show(6 * 7);");
    assert_eq!(after.unwrap(), ["42"]);
}

/// The programs of the suite, without their comments and failing lines, cut after each space.
fn suite() -> Vec<Vec<String>> {
    let pieces = |name| {
        let text = fs::read_to_string(folder("programs").join(format!("{name}.cls"))).unwrap();
        let lines = text.lines().filter(|line| !line.contains("//!") && !line.starts_with('#'));
        let code = lines.flat_map(|line| line.split("//").next().unwrap().split_whitespace());
        code.map(str::to_owned).collect()
    };
    modules_in(&folder("programs")).into_iter().map(pieces).collect()
}

/// An expression over the local `x`, with the value it has in 32-bit arithmetic when `x` is 7.
fn arithmetic() -> impl Strategy<Value = (String, i32)> {
    type Operator = (&'static str, fn(i32, i32) -> i32);
    const OPERATORS: &[Operator] = &[
        ("+", i32::wrapping_add),
        ("-", i32::wrapping_sub),
        ("&", |a, b| a & b),
        ("^", |a, b| a ^ b),
        ("<", |a, b| (a < b).into()),
        ("!=", |a, b| (a != b).into()),
        ("<?", i32::min),
        ("&&", |a, b| (a != 0 && b != 0).into()),
        ("||", |a, b| (a != 0 || b != 0).into()),
        (",", |_, b| b),
    ];
    let constant =
        prop_oneof![0..2, -i32::MAX..i32::MAX].prop_map(|int: i32| (int.to_string(), int));
    prop_oneof![constant, Just(("x".to_owned(), 7))].prop_recursive(6, 40, 3, |inner| {
        let binary =
            (inner.clone(), select(OPERATORS), inner.clone()).prop_map(|(a, (text, apply), b)| {
                (format!("({} {text} {})", a.0, b.0), apply(a.1, b.1))
            });
        let choice = (inner.clone(), inner.clone(), inner).prop_map(|(test, a, b)| {
            (format!("(!{} ? {} : {})", test.0, a.0, b.0), if test.1 == 0 { a.1 } else { b.1 })
        });
        prop_oneof![3 => binary, 1 => choice]
    })
}

const VALUES: &str =
    "s v l h NULL -9 -1 0 1 2 3 300 Int::MAX_VALUE Int::MIN_VALUE 0.5 @a \"\" typeOf";
const METHODS: &str = "getAt setAt resize append assign insert remove replace swap find rfind \
    findFirstOf findLastNotOf substr toUpper compare popBack erase splice removeIf unique \
    merge sort";

fn words(text: &'static str) -> impl Strategy<Value = &'static str> {
    select(text.split_whitespace().collect::<Vec<_>>())
}

fn built_in_call() -> impl Strategy<Value = String> {
    let arguments = prop::collection::vec(words(VALUES), 0..5);
    (words("s v l h"), words(METHODS), arguments).prop_map(|(this, method, arguments)| {
        let range = match arguments[..] {
            [begin, end, new] => format!("try {{ {this}[{begin}:{end}] = {new}; }}"),
            _ => String::new(),
        };
        format!("try {{ {this}.{method}({}); }} {range}", arguments.join(", "))
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_text_is_survived(text in prop::collection::vec(any::<char>(), 0..60)) {
        assert_survives(&String::from_iter(text));
    }

    #[test]
    fn mutated_programs_are_survived(mut pieces in select(suite()), swaps: [(Index, Index); 2]) {
        for (to, from) in swaps {
            *to.get_mut(&mut pieces) = from.get(&pieces).clone();
        }
        assert_survives(&pieces.join(" "));
    }

    #[test]
    fn built_ins_survive_any_arguments(calls in prop::collection::vec(built_in_call(), 30)) {
        let start = "var s = \"abc\", v = [1, 2, 3], l = @(3, 1, 2), h = Hash();";
        assert_survives(&format!("{start} {}", calls.join("\n")));
    }

    #[test]
    fn expressions_agree_with_rust((text, value) in arithmetic()) {
        let printed = run(&format!("{{ var x = 7; x = {text}; show(x); }}"));
        prop_assert_eq!(printed.unwrap(), [value.to_string()]);
    }

    #[test]
    fn eval_and_function_literals_agree_with_rust((text, value) in arithmetic()) {
        let printed = run(&format!(
            "{{ var x = 7, y; eval(\"y\") = eval(\"{text}\"); show(y, func() {{ return {text}; }}()); }}"
        ));
        prop_assert_eq!(printed.unwrap(), [value.to_string(), value.to_string()]);
    }

    #[test]
    fn sorting_is_stable(mut numbers in prop::collection::vec(0..100, 0..40)) {
        let text = format!(
            "func less(a, b) {{ return a / 10 < b / 10; }}
            var l = @(), v = []; l[:] = {numbers:?}; l.sort(less); v[:] = l; show(v);"
        );
        numbers.sort_by_key(|number| number / 10);
        prop_assert_eq!(run(&text).unwrap(), [format!("{numbers:?}")]);
    }
}
