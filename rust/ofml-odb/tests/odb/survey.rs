//! Parameters, layers and faults, found without evaluating.

use ofml_odb::ParameterKind::{Number, Symbol, Text};
use ofml_scene::Code;

use crate::{database, name, symbol};

#[test]
fn parameters_are_found_through_functions_defaults_and_references() {
    let rows = [
        r#"T;o1;SIDE @R == @B SIDE == ||;${W:-${BASE:-2} 2 /};;;;;;$H 1 "U" odbref;$MAT;"A" layer"#,
        r#"U;o1;$TOP "S25" != $H 3 > &&;$P0;;;;;;top;;"B" layer"#,
    ];
    let tables = [
        ("odb3d", &rows[..]),
        ("funcs", &["SIDE;${SIDE:-@L}", "IDLE;$NEVER"]),
        ("attpt", &["T;P;;0;$GAP"]),
    ];
    let survey = database(&tables).survey(&name()).unwrap();
    let found = |name: &str| {
        let parameter = survey.parameters.iter().find(|parameter| parameter.name == name).unwrap();
        let mut suggestions: Vec<_> =
            parameter.suggestions.iter().map(ToString::to_string).collect();
        suggestions.sort();
        (parameter.kind, parameter.default.clone(), suggestions.join(" "))
    };
    assert_eq!(found("SIDE"), (Symbol, Some(symbol("L")), "@B @L @R".into()));
    assert_eq!(found("W"), (Number, Some(1.0.into()), "1".into()));
    assert_eq!(found("BASE"), (Number, Some(2.0.into()), "2".into()));
    assert_eq!(found("H"), (Number, None, "3".into()));
    assert_eq!(found("TOP"), (Text, None, "\"S25\"".into()));
    assert_eq!(found("MAT"), (Text, None, String::new()));
    assert_eq!(found("GAP"), (Number, None, String::new()));
    assert_eq!(survey.parameters.len(), 7);
    assert_eq!(survey.layers.iter().map(|layer| &**layer).collect::<Vec<_>>(), ["A", "B"]);
    assert!(!survey.needs_arguments);
}

#[test]
fn a_helper_block_needs_arguments() {
    assert!(database(&[("odb3d", &["T;o1;;$P0"])]).survey(&name()).unwrap().needs_arguments);
}

#[test]
fn faults_show_in_rows_that_do_not_exist() {
    let tables =
        [("odb3d", &["T;o1;0;F;1,500"][..]), ("funcs", &["F;G", "G;F nowhere", "IDLE;nowhere"])];
    let survey = database(&tables).survey(&name()).unwrap();
    let codes: Vec<_> = survey.diagnostics.iter().map(|found| found.code).collect();
    assert_eq!(codes, [Code::UnknownFunction, Code::BadExpression]);
}
