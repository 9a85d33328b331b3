//! Chapter 5. An expression's values are seen as the properties that `prop` sets.

use std::f64::consts::{E, PI, SQRT_2};

use ofml_scene::{Code, Diagnostic, Value};
use proptest::prelude::*;

use crate::{evaluate_with, symbol};

const FUNCTIONS: &[&str] = &[
    "DIST;4 argc $2 $0 - dup * $3 $1 - dup * + sqrt",
    "PAIR;1 2",
    "NOTHING;1 argc",
    "NESTED;2 argc 0 0 $0 $1 DIST $0 +",
    "b_short_l---;7",
    "b_short_l;8",
    "UNUSED;never_defined 1,5",
    "SELF;OTHER",
    "OTHER;SELF",
    "BROKEN;1 +",
];

fn values(expression: &str, count: usize) -> Result<Vec<Value>, Diagnostic> {
    let row = format!("T;o1;;;;;;;;top;;{expression} {count}] @V swap prop");
    let parameters = [("W", 1.6.into()), ("SIDE", symbol("L")), ("TOP", "S25".into())];
    let scene = evaluate_with(&[("odb3d", &[&row]), ("funcs", FUNCTIONS)], &parameters);
    match (scene.diagnostics.first(), scene.parts[0].attributes.properties.first()) {
        (None, Some((_, Value::Vector(values)))) => Ok(values.to_vec()),
        (fault, _) => Err(fault.unwrap().clone()),
    }
}

#[track_caller]
fn assert_numbers(cases: &[(&str, &[f64])]) {
    for (expression, expected) in cases {
        let found = values(expression, expected.len()).unwrap();
        let is_near = |(found, expected): (&Value, &f64)| matches!(found, Value::Number(x) if (x - expected).abs() < 1e-12);
        assert!(found.iter().zip(*expected).all(is_near), "{expression} gave {found:?}");
    }
}

#[test]
fn constants() {
    assert_numbers(&[
        ("M_1_PI M_2_PI M_2_SQRTPI M_2PI", &[1.0 / PI, 2.0 / PI, 2.0 / PI.sqrt(), 2.0 * PI]),
        ("M_E M_LN10 M_LN2 M_LOG10E M_LOG2E", &[E, 10f64.ln(), 2f64.ln(), E.log10(), E.log2()]),
        ("M_PI M_PI_2 M_PI_4 M_SQRT1_2 M_SQRT2", &[PI, PI / 2.0, PI / 4.0, 0.5f64.sqrt(), SQRT_2]),
    ]);
}

#[test]
fn mathematics() {
    assert_numbers(&[
        ("2.0 sqrt 7 2 - 7 2 / 2 3 pow 2 neg", &[SQRT_2, 5.0, 3.5, 8.0, -2.0]),
        ("0.5 acos 0.5 asin 1 atan", &[PI / 3.0, PI / 6.0, PI / 4.0]),
        // Table 13 has x before y.
        ("0 1 atan2 -1 0 atan2", &[PI / 2.0, PI]),
        ("M_PI cos M_PI_2 sin M_PI_4 tan", &[-1.0, 1.0, 1.0]),
        ("M_LN2 cosh M_LN2 sinh M_LN2 tanh", &[1.25, 0.75, 0.6]),
        ("1 exp M_E log 1000 log10", &[E, 1.0, 3.0]),
        ("-1.5 ceil -1.5 floor -1.5 fabs -7 2 fmod", &[-1.0, -2.0, 1.5, -1.0]),
        ("-2.25 modf", &[-2.0, -0.25]),
    ]);
}

#[test]
fn stack_words() {
    assert_numbers(&[
        ("1 dup", &[1.0, 1.0]),
        ("1 2 dup2", &[1.0, 2.0, 1.0]),
        ("1 2 3 3 dupx", &[1.0, 2.0, 3.0, 1.0]),
        ("1 2 pop", &[1.0]),
        ("1 2 swap", &[2.0, 1.0]),
        ("1 2 3 4 3 swapx", &[1.0, 4.0, 3.0, 2.0]),
    ]);
}

#[test]
fn functions_take_arguments_and_leave_any_number_of_values() {
    assert_numbers(&[
        // The example of section 5.2.3.
        ("1 2 4 6 DIST", &[5.0]),
        ("PAIR 9 NOTHING", &[1.0, 2.0]),
        ("3 4 NESTED", &[8.0]),
        ("b_short_l--- b_short_l 1 b_short_l-", &[7.0, 8.0, -7.0]),
    ]);
}

#[test]
fn comparisons_and_logic_give_numbers() {
    assert_numbers(&[
        ("1 2 < 2 2 <= 1 2 > 2 2 >= 1 1 != 1 1.0 ==", &[1.0, 1.0, 0.0, 1.0, 0.0, 1.0]),
        (
            r#"$TOP "S25" == $SIDE @L == $SIDE "L" == 1 "1" == "a" "b" <"#,
            &[1.0, 1.0, 0.0, 0.0, 1.0],
        ),
        ("2 4 && 2 4 & 6 3 & 0 3 || 0 0 || 5 ! 0 !", &[1.0, 0.0, 2.0, 1.0, 0.0, 0.0, 1.0]),
        ("$W 1.6 == 3.2 *", &[3.2]),
    ]);
}

#[test]
fn numbers_need_no_space_before_an_operator() {
    assert_numbers(&[(
        "2 1.5- -1.5 2 1-1+ .5 1e-3 2neg 1E2",
        &[0.5, -1.5, 2.0, 0.5, 0.001, -2.0, 100.0],
    )]);
}

#[test]
fn defaults_nest_and_call() {
    assert_numbers(&[(
        "${W:-9} ${W} ${A:-${B:-0 0 3 4 DIST}} ${A:--2} ${W:-never}",
        &[1.6, 1.6, 5.0, -2.0, 1.6],
    )]);
}

#[test]
fn strings() {
    for (expression, expected) in [
        (r#"0 pop "a b" "c}" +"#, "a bc}"),
        (r#"$TOP 1 2 substr $TOP 1 0 substr + $TOP 2 9 substr +"#, "255"),
        ("90.0 string 1.1 3 * string + 0 neg string + $SIDE string +", "903.30L"),
        ("1.60004 utos 22.5 atos +", "1.6 m22.5°"),
    ] {
        assert_eq!(values(expression, 1).unwrap(), [expected.into()], "{expression}");
    }
    assert_numbers(&[(r#"1 "Tür" size " 2.5" float"#, &[1.0, 3.0, 2.5])]);
}

#[test]
fn a_fault_names_its_cause() {
    for (expression, code, cause) in [
        ("1 +", Code::BadExpression, "`+`: there are too few values"),
        ("1 0 /", Code::BadExpression, "division by zero"),
        ("-1 sqrt", Code::BadExpression, "not a finite number"),
        ("1,500", Code::BadExpression, "decimal comma"),
        ("1.2.3", Code::BadExpression, "`1.2.3` is not a number"),
        ("1 $TOP *", Code::BadExpression, "expected a number, found the string"),
        ("1 $TOP <", Code::BadExpression, "order a number"),
        ("1 \"open", Code::BadExpression, "no closing quote"),
        ("${W", Code::BadExpression, "expected `${W}`"),
        ("1 ? 2", Code::BadExpression, "cannot read"),
        ("$0", Code::BadExpression, "`argc`"),
        ("1 2", Code::BadExpression, "left over"),
        ("1 1 1 block", Code::BadExpression, "no meaning in this column"),
        ("BROKEN", Code::BadExpression, "function `BROKEN` at acme/desks/1/funcs.csv:10"),
        ("$H", Code::MissingParameter, "H is not set"),
        ("sqr", Code::UnknownFunction, "`sqr`"),
        ("SELF", Code::Cycle, "calls itself"),
    ] {
        let fault = values(expression, 1).unwrap_err();
        assert_eq!((fault.code, fault.location.column), (code, Some("attrib")), "{expression}");
        assert!(fault.message.contains(cause), "{expression}: {fault}");
    }
}

#[test]
fn a_function_defined_twice_loads_with_a_warning() {
    let scene = evaluate_with(&[("odb3d", &["T;o1;;X;;;;;;top"]), ("funcs", &["X;1", "X;2"])], &[]);
    assert_eq!(scene.parts[0].transform.translation.x, 2.0);
    assert_eq!(scene.diagnostics[0].code, Code::DuplicateName);
    assert!(!scene.diagnostics.has_errors());
}

/// A random formula as text and as its value.
fn formula() -> impl Strategy<Value = (String, f64)> {
    let number = (-99..99).prop_map(|n| (format!("{}", f64::from(n) / 4.0), f64::from(n) / 4.0));
    number.prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), inner, 0..4usize).prop_map(|((a, x), (b, y), operator)| {
            let (word, value) =
                [("+", x + y), ("-", x - y), ("*", x * y), ("swap -", y - x)][operator];
            (format!("{a} {b} {word}"), value)
        })
    })
}

proptest! {
    #[test]
    fn arithmetic_agrees_with_rust((text, expected) in formula()) {
        prop_assert_eq!(values(&text, 1).unwrap(), [expected.into()]);
    }

    #[test]
    fn any_text_gives_a_value_or_a_fault_in_its_row(text in r#"([0-9$@{}:"\]\\ä.e+*/<=!& -]|dupx|argc|substr|DIST){0,16}"#) {
        let result = values(&format!("1 {text}"), 1);
        prop_assert!(result.err().is_none_or(|fault| fault.location.line == Some(1)));
    }
}
