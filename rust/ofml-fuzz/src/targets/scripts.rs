//! The OFML language, the object model, and the model's small languages.

use std::sync::{Arc, LazyLock, mpsc};
use std::time::Duration;

use ofml_lang::{Interpreter, Limits, Loader, Native, Source, State, Value, Vm};
use ofml_mesh::Mesher;
use ofml_model::Runtime;
use ofml_odb::Database;
use ofml_package::{Memory, text};
use ofml_scene::Value as Plain;

use crate::{Outcome, input};

/// Small, so that an endless loop costs little. The clock is off, so that a finding repeats, and
/// work that no step counts shows as a hang.
const LIMITS: Limits =
    Limits { steps: 500_000, time: Duration::MAX, call_depth: 300, memory: 4 << 20 };

/// How many classes, properties of one, and values of a property are tried.
const MOST_TRIED: usize = 4;

/// The modules of the language's tests, which its programs import.
struct Modules(Vec<(String, String)>);

impl Loader for Modules {
    fn load(&self, package: &str, name: &str) -> ofml_lang::Result<Option<Source>> {
        let file = format!("{}{name}.cls", folder(package));
        Ok(self.0.iter().find(|own| own.0 == file).map(|own| Source::new(file, &own.1)))
    }

    fn modules(&self, package: &str) -> Vec<String> {
        let folder = folder(package);
        let names =
            self.0.iter().filter_map(|own| own.0.strip_prefix(&folder)?.strip_suffix(".cls"));
        names.filter(|name| !name.contains('/')).map(str::to_owned).collect()
    }
}

fn folder(package: &str) -> String {
    package.split("::").filter(|step| !step.is_empty()).flat_map(|step| [step, "/"]).collect()
}

/// How many values a program has shown.
#[derive(Clone)]
struct Shown(usize);

impl State for Shown {}

static PREPARED: LazyLock<Interpreter> = LazyLock::new(|| {
    let output = Native::new("oiOutput", 2..=2, |vm, call| {
        vm.display(call.get(1))?;
        vm.host_mut::<Shown>()?.0 += 1;
        Ok(Value::Null)
    });
    let mut interpreter = Interpreter::new(Modules(crate::seeds::library()));
    let show = include_str!("../../../ofml-lang/tests/language/show.cls");
    let prepare = |vm: &mut Vm| {
        vm.set_host(Shown(0));
        vm.define_functions("::testing", &[output])?;
        vm.run_module(&Source::new("show.cls", show))?;
        vm.import_everywhere("::testing")
    };
    interpreter.run(prepare).expect("the prelude is valid");
    interpreter.set_limits(LIMITS);
    interpreter
});

/// A module, run with nothing but the predefined types.
pub fn language(input: &[u8]) -> Outcome {
    let source = Source::new("main.cls", text::decode(input));
    let shown = PREPARED.clone().run(|vm| {
        vm.run_module(&source)?;
        source.classes()?;
        Ok(vm.host::<Shown>()?.0)
    });
    match shown {
        Ok(made) => Outcome { made, errors: Vec::new() },
        Err(error) => Outcome { made: 0, errors: vec![error.to_string()] },
    }
}

const HEADER: &str = "package ::demo::office; import ::ofml::oi::*; import ::ofml::go::*; ";

/// A module on top of the object model. It is run, and then its classes are made and changed.
pub fn model(input: &[u8]) -> Outcome {
    let prelude = include_str!("../../../ofml-model/tests/model/prelude.cls");
    let files = input::files(&[HEADER.as_bytes(), input].concat(), "", "main.cls");
    let (runtime, mesher) = runtime(files.with("prelude.cls", [HEADER, prelude].concat()));
    let (sender, events) = mpsc::channel();
    let faults = runtime.run(&input::package(), "main.cls", move |event| drop(sender.send(event)));
    let mut outcome = Outcome { made: events.try_iter().count(), errors: Vec::new() };
    outcome.report(&faults);
    if faults.is_empty() && outcome.made == 0 {
        edit_articles(&runtime, &mesher, &mut outcome);
    }
    outcome
}

/// The first eight lines are the strings that `formats.cls` hands to the model. Further files are text
/// resources, and `table.txt` for `oiTable`.
pub fn formats(input: &[u8]) -> Outcome {
    let literal = |line: &[u8]| -> String {
        let escapes: String = line.iter().map(|byte| format!("\\{byte:03o}")).collect();
        format!("\"{escapes}\"")
    };
    let lines = input::split(input, "")[0].1.split(|byte| *byte == b'\n');
    let strings: Vec<_> = lines.chain(std::iter::repeat(&[][..])).take(8).map(literal).collect();
    let class = include_str!("formats.cls").replace("STRINGS", &strings.join(", "));
    let files = input::files(input, "", "strings").with("Formats.cls", [HEADER, &class].concat());
    let ((runtime, mesher), mut outcome) = (runtime(files), Outcome::default());
    edit_articles(&runtime, &mesher, &mut outcome);
    outcome
}

fn runtime(files: Memory) -> (Runtime, Arc<Mesher>) {
    let library = input::library(files);
    let (database, mesher) = (Database::new(library.clone()), Arc::new(input::mesher(&library)));
    (Runtime::new(library, database.into(), mesher.clone()).with_limits(LIMITS), mesher)
}

fn edit_articles(runtime: &Runtime, mesher: &Mesher, outcome: &mut Outcome) {
    let (classes, faults) = runtime.classes(&input::package());
    outcome.report(&faults);
    for class in classes.iter().take(MOST_TRIED) {
        let Some(mut article) = outcome.take(runtime.create(class, "en")) else { continue };
        let mut saved = Vec::new();
        for property in article.properties().into_iter().take(MOST_TRIED) {
            let choices = property.choices.into_iter().map(|(value, _)| value);
            for value in choices.chain(property.maximum.map(Plain::from)).take(MOST_TRIED) {
                let _refusal = article.set_property(&property.key, &value);
            }
            saved.extend(property.value.map(|value| (property.key, value)));
        }
        article.restore(&saved);
        article.advance(0.5);
        outcome.scene(&article.scene(), mesher);
    }
}
