//! Garbage is freed, and nothing else is.

use std::sync::Arc;

use ofml_lang::{Limits, Native, Source, State, Value};

use crate::harness::{interpreter, run, run_in};

const RINGS: &str = "
    class Node { var next, name = \"node\"; }
    func ring() {
        var node = Node(), table = Hash();
        table[@list] = @(node, Vector(50));
        node.next = [table];
        return node;
    }";

#[test]
fn cyclic_garbage_leaves_memory_flat_across_tasks() {
    let mut interpreter = interpreter();
    run_in(&mut interpreter, "rings.cls", RINGS).unwrap();
    let mut peak = || {
        let sizes = (0..2000).map(|_| {
            interpreter.run(|vm| vm.lookup("ring").and_then(|ring| vm.call(ring, &[]))).unwrap();
            interpreter.memory()
        });
        sizes.max().unwrap()
    };
    let (early, late) = (peak(), peak());
    assert!(early < 1 << 20 && late <= early + 4096, "{early}, then {late}");
}

#[test]
fn one_task_may_make_far_more_garbage_than_the_limit() {
    let mut interpreter = interpreter();
    interpreter.set_limits(Limits { memory: 1 << 20, ..Limits::default() });
    let back = Native::new("back", 1..=1, |vm, call| vm.call(call.get(0), &[]));
    interpreter.run(|vm| vm.define_functions("::", &[back])).unwrap();
    let text = "var i, kept = ring();
        for (i = 0; i < 5000; i++) ring();
        for (i = 0; i < 5000; i++) back(ring);
        show(kept.next[0][@list][0] == kept, kept.name);";
    assert_eq!(
        run_in(&mut interpreter, "main.cls", &(RINGS.to_owned() + text)).unwrap(),
        ["1", "node"]
    );
}

#[test]
fn values_held_in_rust_survive_collections_in_callbacks() {
    let hold = Native::new("hold", 1..=1, |vm, call| {
        let held = [vm.new_string("made")?, vm.call(call.get(0), &[])?];
        vm.call(call.get(0), &[])?;
        vm.new_vector(held)
    });
    let mut interpreter = interpreter();
    interpreter.run(|vm| vm.define_functions("::", &[hold])).unwrap();
    let text = r#"
        func churn() { var i; for (i = 0; i < 9000; i++) String(i); return "returned"; }
        var list = @("c", "a", "b");
        func less(a, b) { list[:] = []; churn(); return a < b; }
        list.sort(less);
        show(hold(churn), list);"#;
    let printed = run_in(&mut interpreter, "main.cls", text).unwrap();
    assert_eq!(printed, [r#"["made", "returned"]"#, r#"@("a", "b", "c")"#]);
}

#[derive(Clone)]
struct Witness(#[expect(dead_code, reason = "only its count of owners matters")] Arc<()>);

impl State for Witness {}

#[test]
fn dropping_the_interpreter_frees_cycles() {
    let owners = Arc::new(());
    let mut interpreter = interpreter();
    let attach = interpreter.run(|vm| {
        vm.run_module(&Source::new("rings.cls", format!("{RINGS} var kept = ring();")))?;
        let kept @ Value::Object(_) = vm.lookup("kept")? else { panic!("not an instance") };
        vm.set_state(kept, Witness(owners.clone()))
    });
    assert_eq!((attach, Arc::strong_count(&owners)), (Ok(()), 2));
    drop(interpreter);
    assert_eq!(Arc::strong_count(&owners), 1);
}

#[test]
fn deep_data_is_collected_printed_and_dropped_without_recursion() {
    let printed = run("var v = [], i; for (i = 0; i < 50000; i++) v = [v]; show(v);").unwrap();
    assert_eq!(printed, [format!("{}...{}", "[".repeat(32), "]".repeat(32))]);
}
