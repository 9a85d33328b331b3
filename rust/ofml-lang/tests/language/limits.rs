//! Runaway scripts end with an error that `try` cannot catch.

use std::time::Duration;

use ofml_lang::{ErrorKind, Limits};

use crate::harness::{interpreter, run, run_in};

const SMALL: Limits =
    Limits { steps: 300_000, time: Duration::MAX, call_depth: 500, memory: 1 << 20 };

/// Runs on a thread with the stack that the manual asks for.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn assert_stopped(limits: Limits, definitions: &str, statements: &str, words: &str) {
    let mut interpreter = interpreter();
    interpreter.set_limits(limits);
    let text = format!("{definitions} try {{ try {{ {statements} }} catch (Object any) {{}} }}");
    let error = run_in(&mut interpreter, "main.cls", &text).expect_err(statements);
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.message().contains(words), "{statements}: {error}");
    assert_eq!(error.trace()[0].line, 1);
}

#[test]
fn endless_work_runs_out_of_steps() {
    let large = "var s = String(), v = Vector(9000), l = List(); s.resize(99000); l[:] = v;";
    for statements in [
        "for (;;);",
        "switch (1) { case 1: continue; }",
        "for (;;) try { 1 / 0; }",
        "var v = [1], x; foreach (x; v) v[1:] = [1];",
    ] {
        assert_stopped(SMALL, "", &format!("for (;;) {{ {statements} }}"), "steps");
    }
    // Each of these takes only a few instructions, so the built-in itself has to pay.
    for built_in in [
        "s.find(\"x\")",
        "s.findLastNotOf(\" \")",
        "s.toUpper()",
        "s.insert(0, 1)",
        "s == s",
        "s + s",
        "s.getHashValue()",
        "Hash().hasKey(s)",
        "v == v",
        "v.insert(4500, 0)",
        "l.reverse()",
        "l.remove(1)",
    ] {
        assert_stopped(SMALL, large, &format!("var i = 200; while (i--) {built_in};"), "steps");
    }
}

#[test]
fn shared_structure_cannot_make_a_built_in_run_for_ever() {
    let doubled = "var v = [], i; for (i = 0; i < 30; i++) v = [v, v];";
    assert_stopped(SMALL, doubled, "v == v;", "steps");
    assert_stopped(SMALL, doubled, "oiOutput(@MESSAGE, v);", "the script");
}

#[test]
fn time_runs_out_even_with_steps_left() {
    let mut interpreter = interpreter();
    interpreter.set_limits(Limits { steps: u64::MAX, time: Duration::from_millis(1), ..SMALL });
    let error = run_in(&mut interpreter, "main.cls", "try { for (;;); }").unwrap_err();
    assert_eq!(error.message(), "the script ran for more than 1ms");
}

#[test]
fn growing_data_runs_out_of_memory() {
    for statements in [
        "var s = \"a\"; for (;;) s += s;",
        "var v = []; for (;;) v = [v];",
        "var h = Hash(), i = 0; for (;;) h[i++] = i;",
        "var i = 0; for (;;) Symbol(String(i++));",
        "Vector(Int::MAX_VALUE);",
        "Vector(999, 999, 999, 999);",
        "\"\".resize(Int::MAX_VALUE);",
        "@().insert(0, Int::MAX_VALUE, 0);",
    ] {
        assert_stopped(Limits { steps: u64::MAX, ..SMALL }, "", statements, "memory");
    }
}

#[test]
fn recursion_ends_before_the_native_stack_does() {
    on_small_stack(|| {
        for (definitions, statements, words) in [
            ("func f() { f(); }", "f();", "10000 nested calls"),
            ("class A { func initialize() { A(); } }", "A();", "10000 nested calls"),
            ("class A { var a = A(); }", "A();", "through built-ins"),
            ("class A { func operator+(x) { self + x; } }", "A() + 1;", "through built-ins"),
            ("func f(a, b) { @(1, 2).sort(f); }", "f(1, 2);", "through built-ins"),
            (
                "class A { func getHashValue() { Hash()[self]; } }",
                "Hash()[A()];",
                "through built-ins",
            ),
            ("var v = [0];", "v[0] = v; v == v;", "through built-ins"),
        ] {
            assert_stopped(Limits::default(), definitions, statements, words);
        }
    });
}

/// Each form nested `levels` deep.
fn nested_sources(levels: usize) -> Vec<String> {
    let forms = [
        ("(", ")"),
        ("[", "][0]"),
        ("- ", ""),
        ("Int(", ")"),
        ("x = ", ""),
        ("0 ? 0 : ", ""),
        ("(", " + 1 && 1 || 1 ? 1 : 1, 1)"),
    ];
    let expressions =
        forms.map(|(open, close)| format!("{}1{};", open.repeat(levels), close.repeat(levels)));
    let forms = [("{", "}"), ("if (1) ", ""), ("try {", "}"), ("switch (1) { default: ", "}")];
    let statements =
        forms.map(|(open, close)| format!("{};{}", open.repeat(levels), close.repeat(levels)));
    let chain = format!("\"\"{};", "[:]".repeat(levels));
    let both = format!("{}{chain}{}", "switch (1) { default: ".repeat(levels), "}".repeat(levels));
    expressions.into_iter().chain(statements).chain([chain, both]).collect()
}

#[test]
fn nesting_is_limited_to_what_the_native_stack_holds() {
    on_small_stack(|| {
        for levels in [15, 45, 95, 2000] {
            for source in nested_sources(levels) {
                // The deepest native stack: compiling a deep function inside deep callbacks.
                let text = format!(
                    "var x; func f() {{ {source} }}
                    var depth = 0;
                    func less(a, b) {{ if (++depth < 97) @(1, 2).sort(less); else f(); return 0; }}
                    less(1, 2);"
                );
                match run(&text) {
                    Ok(_) => assert!(levels < Limits::NESTING),
                    Err(error) => {
                        assert!(levels > 15 && error.message().contains("nests"), "{error}");
                    }
                }
            }
        }
    });
}

#[test]
fn long_runs_are_not_nesting() {
    let sum = format!("show(0{});", " + 1".repeat(5000));
    let ladder = format!("{} show(@last);", "if (0 || 0 && 0); else ".repeat(1000));
    assert_eq!(run(&(sum + &ladder)).unwrap(), ["5000", "@last"]);
}

#[test]
fn oversized_source_text_is_refused() {
    let classes = (0..200).map(|n| format!("class C{} : C{n} {{}}", n + 1)).collect::<String>();
    let arguments = format!("List({}0);", "0,".repeat(70_000));
    for text in [" ".repeat(Limits::SOURCE_SIZE + 1), format!("class C0 {{}} {classes}"), arguments]
    {
        assert_eq!(run(&text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn the_next_task_starts_with_a_fresh_allowance() {
    let mut interpreter = interpreter();
    interpreter.set_limits(SMALL);
    for (file, runaway) in
        [("a.cls", "for (;;);"), ("b.cls", "{ var s = \"a\"; for (;;) s += s; }")]
    {
        assert_eq!(run_in(&mut interpreter, file, runaway).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_eq!(run_in(&mut interpreter, "c.cls", "show(Vector(999).size());").unwrap(), ["999"]);
}

#[test]
fn eval_has_the_limits_of_its_caller() {
    on_small_stack(|| {
        assert_stopped(SMALL, "", "for (;;) eval(\"1 + 1\");", "steps");
        assert_stopped(SMALL, "", "eval(\"for (;;);\");", "steps");
        let roomy = Limits { steps: u64::MAX, ..SMALL };
        let deepest = format!("{}1{}", "func() { return ".repeat(32), "; }".repeat(32));
        let again = format!("var text = \"{deepest}; eval(text)\";");
        assert_stopped(Limits::default(), &again, "eval(text);", "nested calls");
        let brackets =
            "var text = \"1\", i; for (i = 0; i < 200; i++) text = \"[\" + text + \"]\";";
        assert_stopped(roomy, brackets, "eval(text);", "nests deeper");
        assert_stopped(roomy, "var text = String(); text.resize(99000);", "eval(text);", "memory");
        // New symbols and function literals stay, so they must count.
        assert_stopped(roomy, "var i = 0;", "for (;;) eval(\"@s\" + String(i++));", "memory");
        assert_stopped(roomy, "", "for (;;) eval(\"func() {}\");", "memory");
    });
}

#[test]
fn the_code_of_eval_is_freed() {
    let mut interpreter = interpreter();
    interpreter.set_limits(Limits { steps: u64::MAX, ..SMALL });
    // If each text kept only 100 bytes, these would not fit in the memory.
    let text = r#"
        func one() { return 1; }
        var i, sum = 0;
        for (i = 0; i < 12000; i++) {
            eval("sum") += eval("eval(\"one()\") + " + String(i));
            try { eval("nowhere"); } catch (&e: Error) {}
            try { eval("break;"); } catch (&e: Error) {}
        }
        show(sum);"#;
    let sum = 12_000 * 12_001 / 2;
    assert_eq!(run_in(&mut interpreter, "main.cls", text).unwrap(), [sum.to_string()]);
}

#[test]
fn function_literals_nest_within_the_limit() {
    on_small_stack(|| {
        let nested = |levels: usize| {
            format!("{}{}", "var f = func() { ".repeat(levels), "};".repeat(levels))
        };
        run(&nested(49)).unwrap();
        assert_eq!(run(&nested(5000)).unwrap_err().kind(), ErrorKind::Limit);
    });
}
