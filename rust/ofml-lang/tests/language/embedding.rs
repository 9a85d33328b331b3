//! The embedding API, used for a miniature of the object model.

use ofml_lang::{
    Call, ErrorKind, Interpreter, Native, NativeClass, Result, Source, State, Tracer, Value, Vm,
};

use crate::harness::{interpreter, run_in};

#[derive(Clone)]
struct Part {
    father: Value,
    x: f64,
}

impl State for Part {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep(self.father);
    }
}

const METHODS: &[Native] = &[
    Native::new("initialize", 2..=2, initialize),
    Native::new("getFather", 0..=0, |vm, call| Ok(vm.state::<Part>(call.this)?.father)).sealed(),
    Native::new("getX", 0..=0, |vm, call| Ok(Value::Float(vm.state::<Part>(call.this)?.x))),
    Native::new("moveTo", 1..=1, move_to),
    Native::new("moved", 0..=0, |_, _| Ok(Value::Null)),
];

fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    let father = call.get(0);
    if father != Value::Null {
        vm.set_attribute(father, call.symbol(1)?, call.this)?;
    }
    vm.assign_member(call.this, "mMoves", Value::Int(0))?;
    vm.set_state(call.this, Part { father, x: 0.0 }).map(|()| call.this)
}

fn move_to(vm: &mut Vm, call: &Call) -> Result<Value> {
    let reason = vm.symbol("MOVE")?;
    let is_allowed = vm.call_rules(call.this, reason, call.get(0))?;
    if is_allowed {
        vm.state_mut::<Part>(call.this)?.x = call.float(0)?;
        vm.call_method(call.this, "moved", &[])?;
    }
    Ok(is_allowed.into())
}

const CLASSES: &str = r#"
    package ::maker::series;
    import ::ofml::oi::*;

    public class Door : OiPart {
        public func initialize(pFa, pNa) { OiPart::initialize(pFa, pNa); }
        protected func moved() { mMoves++; }
        rule MOVE(pX) { show("door"); return pX > 1 - eps ? -1 : 0; }
        rule PICK(pAt) { show("picked"); }
    }
    public class GlassDoor : Door {
        rule MOVE(pX) { show("glass 1"); return 0; }
        rule MOVE(pX) { show("glass 2"); return 0; }
    }
    public class Cabinet : ::ofml::oi::OiPart {
        public func initialize(pFa, pNa) {
            ::ofml::oi::OiPart::initialize(pFa, pNa);
            GlassDoor(self, @door);
        }
        public func open(pX) { return self.door.moveTo(pX); }
    }
    public var root = Cabinet(NULL, @t);"#;

fn furnished() -> Interpreter {
    let part = NativeClass {
        name: "OiPart",
        fields: &["mMoves"],
        constants: &[("eps", Value::Float(0.005))],
        methods: &[METHODS],
        ..NativeClass::default()
    };
    let mut interpreter = interpreter();
    let prepare = |vm: &mut Vm| {
        vm.define_class("::ofml::oi", &part)?;
        vm.run_module(&Source::new("classes.cls", CLASSES))
    };
    interpreter.run(prepare).unwrap();
    interpreter
}

fn script(interpreter: &mut Interpreter, statements: &str) -> Result<Vec<String>> {
    let text = format!("import ::maker::series::*; import ::ofml::oi::*; {statements}");
    run_in(interpreter, statements, &text)
}

#[test]
fn rules_run_from_the_super_class_down_until_one_fails() {
    let mut interpreter = furnished();
    let mut open =
        |x| script(&mut interpreter, &format!("show(root.open({x}), root.door.getX());"));
    assert_eq!(open(0.5).unwrap(), ["door", "glass 1", "glass 2", "1", "0.5"]);
    assert_eq!(open(2.0).unwrap(), ["door", "0", "0.5"]);
}

#[test]
fn natives_reach_overrides_fields_and_children() {
    let outcome = furnished().run(|vm| {
        let root = vm.lookup("::maker::series::root")?;
        vm.call_method(root, "open", &[Value::Float(0.5)])?;
        let (name, door) = vm.attributes(root)?.next().unwrap();
        assert_eq!(vm.class_full_name(vm.type_of(door)), "::maker::series::GlassDoor");
        assert_eq!(vm.call_method(door, "getFather", &[])?, root);
        assert_eq!(vm.member(door, "mMoves")?, Value::Int(1));

        let Value::Function(inherited) = vm.lookup("::ofml::oi::OiPart::moved")? else { panic!() };
        vm.call_exactly(inherited, door, &[])?;
        assert_eq!(vm.fields(door)?, [Value::Int(1)]);

        assert_eq!(vm.remove_attribute(root, name)?, Some(door));
        vm.call_method(root, "open", &[Value::Int(0)])
    });
    assert_eq!(outcome.unwrap_err().message(), "`Cabinet` has no member `door`");
}

#[test]
fn native_classes_keep_the_rules_of_the_language() {
    assert_eq!(script(&mut furnished(), "show(Door::eps);").unwrap(), ["0.005"]);
    for (statements, words) in [
        ("class A : OiPart { func getFather() {} }", "is final"),
        ("class A : OiPart { func initialize() {} } A().getX();", "was not initialized"),
        ("root.mMoves;", "not accessible"),
        ("root.door = 1;", "cannot be assigned"),
        ("root.moveTo();", "`OiPart::moveTo` takes 1 argument, not 0"),
        ("root.moveTo(@far);", "expected a number as argument 1, found a Symbol"),
    ] {
        let error = script(&mut furnished(), statements).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn a_state_keeps_what_it_traces() {
    let statements = "var door = Cabinet(NULL, @t).door, i;
        for (i = 0; i < 9000; i++) Object();
        show(door.getFather());";
    assert_eq!(script(&mut furnished(), statements).unwrap(), ["<Cabinet>"]);
}

#[test]
fn a_clone_is_a_snapshot_that_can_move_to_another_thread() {
    let mut interpreter = furnished();
    let mut snapshot = interpreter.clone();
    let ask = "show(root.door.getX());";
    script(&mut interpreter, "root.open(0.25);").unwrap();
    assert_eq!(script(&mut interpreter, ask).unwrap(), ["0.25"]);
    assert_eq!(
        std::thread::spawn(move || script(&mut snapshot, ask)).join().unwrap().unwrap(),
        ["0"]
    );
}

#[test]
fn an_instance_can_be_copied_without_running_it() {
    let copied = interpreter().run(|vm| {
        vm.run_module(&Source::new("a.cls", "class A { final var n = 1, m; } var a = A();"))?;
        let original = vm.lookup("a")?;
        let (copy, fields) = (vm.instantiate(vm.type_of(original))?, vm.fields(original)?.to_vec());
        let before = vm.member(copy, "n")?;
        vm.fields_mut(copy)?.copy_from_slice(&fields);
        Ok((before, vm.member(copy, "n")?))
    });
    assert_eq!(copied, Ok((Value::Null, Value::Int(1))));
}

#[test]
fn a_missing_class_can_be_told_from_a_broken_one() {
    let kind = |name| interpreter().run(|vm| vm.lookup(name)).unwrap_err().kind();
    assert_eq!(kind("::shop::Sofa"), ErrorKind::Undefined);
    assert_eq!(kind("::shop::../Desk"), ErrorKind::Undefined);
    assert_eq!(kind("::vendor::Chair"), ErrorKind::Undefined);
    assert_eq!(kind("::broken::Typo"), ErrorKind::Translation);
    assert_eq!(kind("::broken::Failing"), ErrorKind::Exception);
}

#[test]
fn a_module_can_be_surveyed_without_running_it() {
    let text = "package ::a::b; import ::vendor::*; throw \"ran\";
        class Desk { func initialize(pFa, pNa) {} } private class Leg {} class Chair : Seat {}";
    let source = Source::new("a.cls", text);
    let classes = source.classes().unwrap().into_iter().map(|own| (own.full_name, own.parameters));
    let expected = [("::a::b::Desk".to_owned(), Some(2)), ("::a::b::Chair".to_owned(), None)];
    assert_eq!(classes.collect::<Vec<_>>(), expected);

    let outcome = interpreter().run(|vm| {
        vm.load_module(&source)?;
        let desk = vm.find_class("::a::b::Desk")?;
        assert!(vm.has_method(desk, "initialize", 2) && !vm.has_method(desk, "initialize", 3));
        vm.find_class("::a::b::Chair")
    });
    assert_eq!(outcome.unwrap_err().sought(), ["::vendor::Seat", "::a::b::Seat"]);
}

#[test]
fn only_a_trusted_module_reaches_a_hidden_method() {
    let library =
        Source::new("ask.cls", "package ::lib; public func ask(pOf) { return pOf.answer(); }");
    let program = "class A { private func answer() { return 42; } } show(::lib::ask(A()));";
    let run_after = |load: fn(&mut Vm, &Source) -> Result<()>| {
        let mut interpreter = interpreter();
        interpreter.run(|vm| load(vm, &library)).unwrap();
        run_in(&mut interpreter, "main.cls", program)
    };
    assert_eq!(run_after(Vm::load_trusted_module).unwrap(), ["42"]);
    assert!(run_after(Vm::load_module).unwrap_err().message().contains("not accessible"));
}
