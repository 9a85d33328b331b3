//! An embedder as small as can be: modules from `library/`, and `oiOutput` into a list.

use std::fs;
use std::path::{Path, PathBuf};

use ofml_lang::{Call, Interpreter, Loader, Native, Result, Source, State, Value, Vm};

pub fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language").join(name)
}

/// The names of the `.cls` files in a folder, in order.
pub fn modules_in(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let mut modules: Vec<_> =
        names.filter_map(|name| Some(name.to_str()?.strip_suffix(".cls")?.to_owned())).collect();
    modules.sort();
    modules
}

struct Library;

impl Library {
    fn path(package: &str) -> String {
        format!("library{}", package.trim_end_matches(':').replace("::", "/"))
    }
}

impl Loader for Library {
    fn load(&self, package: &str, name: &str) -> Result<Option<Source>> {
        let file = format!("{}/{name}.cls", Self::path(package));
        Ok(fs::read_to_string(folder(&file)).ok().map(|text| Source::new(file, text)))
    }

    fn modules(&self, package: &str) -> Vec<String> {
        modules_in(&folder(&Self::path(package)))
    }
}

#[derive(Clone, Default)]
struct Output(Vec<String>);

impl State for Output {}

fn oi_output(vm: &mut Vm, call: &Call) -> Result<Value> {
    let line = vm.display(call.get(1))?;
    vm.host_mut::<Output>()?.0.push(line);
    Ok(Value::Null)
}

pub fn interpreter() -> Interpreter {
    let mut interpreter = Interpreter::new(Library);
    let prepare = |vm: &mut Vm| {
        vm.set_host(Output::default());
        vm.define_functions("::testing", &[Native::new("oiOutput", 2..=2, oi_output)])?;
        vm.run_module(&Source::new("show.cls", include_str!("show.cls")))?;
        vm.import_everywhere("::testing")
    };
    interpreter.run(prepare).unwrap();
    interpreter
}

/// Runs a module as a task, and returns what it printed.
pub fn run_in(interpreter: &mut Interpreter, file: &str, text: &str) -> Result<Vec<String>> {
    interpreter.run(|vm| {
        vm.set_host(Output::default());
        vm.run_module(&Source::new(file, text))?;
        Ok(vm.host::<Output>()?.0.clone())
    })
}

pub fn run(text: &str) -> Result<Vec<String>> {
    run_in(&mut interpreter(), "main.cls", text)
}
