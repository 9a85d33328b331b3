//! Conditions and parametric values (chapter 3): OFML expressions over the properties.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use ofml_lang::{
    Call, Error, ErrorKind, Interpreter, Limits, Native, NoModules, Source, State, Symbol, Vm,
};
use ofml_scene::{Code, Diagnostic, Location, Value, excerpt};

use crate::value::parse_number;

/// Follows the series' own definitions in one module, so that expressions see those.
const EVALUATE: &str = "\nfunc mtEvaluate_(mtText_) { return eval(mtText_); }";

/// The coordinates that `GO_AP_POSROT` gives, and that a child can be moved in.
pub(crate) const COORDINATES: [&str; 6] = ["POS_X", "POS_Y", "POS_Z", "ROT_X", "ROT_Y", "ROT_Z"];

/// The text of a cell, and where it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression {
    pub text: String,
    pub location: Location,
}

impl Expression {
    pub fn new(cell: &str, location: Location) -> Self {
        Self { text: with_decimal_points(cell), location }
    }

    /// The names in it that are not symbols.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let code = self.text.split('"').step_by(2);
        let is_part = |character: char| character.is_alphanumeric() || "_@.".contains(character);
        code.flat_map(move |text| text.split(move |character| !is_part(character)))
            .filter(|word| word.starts_with(|first: char| first.is_alphabetic() || first == '_'))
    }

    /// Whether it reads the secondary context.
    pub fn needs_another(&self) -> bool {
        self.names().any(|name| name.starts_with('_'))
    }
}

/// A spreadsheet writes `0,72`. Outside the arguments of a call and the elements of a vector, OFML
/// would read that as its comma operator, and give 72.
fn with_decimal_points(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut are_lists = Vec::new();
    let mut is_quoted = false;
    let mut previous = ' ';
    let mut converted = String::with_capacity(text.len());
    for (index, &character) in characters.iter().enumerate() {
        match character {
            '"' => is_quoted = !is_quoted,
            '(' => are_lists.push(previous.is_alphanumeric() || previous == '_'),
            '[' => are_lists.push(true),
            ')' | ']' => drop(are_lists.pop()),
            _ => {}
        }
        let is_decimal = character == ','
            && !is_quoted
            && are_lists.last() != Some(&true)
            && previous.is_ascii_digit()
            && characters.get(index + 1).is_some_and(char::is_ascii_digit);
        converted.push(if is_decimal { '.' } else { character });
        if !character.is_whitespace() {
            previous = character;
        }
    }
    converted
}

/// The value of a name in an expression. OFML divides whole numbers differently.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operand {
    Null,
    Int(i32),
    Other(Value),
}

/// What the names in an expression stand for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub names: Arc<HashMap<String, Operand>>,
    /// Those of the neighbour, parent or child, which are written with `_` in front.
    pub secondary: Option<Arc<HashMap<String, Operand>>>,
    /// The coordinates of the main article's marked parts, by their keys.
    pub anchors: Arc<HashMap<String, [f64; 6]>>,
}

impl State for Context {}

impl Context {
    pub fn with(&self, other: &Self) -> Self {
        Self { secondary: Some(other.names.clone()), ..self.clone() }
    }

    pub fn and(mut self, name: &str, operand: Operand) -> Self {
        Arc::make_mut(&mut self.names).insert(name.to_owned(), operand);
        self
    }

    pub fn knows(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    fn get(&self, name: &str) -> Option<Operand> {
        // The other may be of any metatype, so what it lacks is no fault.
        let of_other = || {
            let (key, names) = name.strip_prefix('_').zip(self.secondary.as_ref())?;
            Some(names.get(key).cloned().unwrap_or(Operand::Null))
        };
        self.names.get(name).cloned().or_else(of_other)
    }
}

fn look_up(vm: &mut Vm, name: Symbol) -> ofml_lang::Result<Option<ofml_lang::Value>> {
    use ofml_lang::Value as Script;
    let Some(operand) = vm.host::<Context>()?.get(vm.symbol_name(name)) else { return Ok(None) };
    Ok(Some(match operand {
        Operand::Int(number) => Script::Int(number),
        Operand::Other(Value::Number(number)) => Script::Float(number),
        Operand::Other(Value::Symbol(name)) => Script::Symbol(vm.symbol(&name)?),
        Operand::Other(Value::Text(text)) => vm.new_string(&*text)?,
        Operand::Null | Operand::Other(Value::Vector(_)) => Script::Null,
    }))
}

fn anchor_coordinate(vm: &mut Vm, call: &Call) -> ofml_lang::Result<ofml_lang::Value> {
    let key = vm.symbol_name(call.symbol(0)?);
    let mode = vm.symbol_name(call.symbol(1)?);
    let index = COORDINATES.iter().position(|name| *name == mode);
    let index = index.ok_or_else(|| Error::exception("the mode is not one such as @POS_X"))?;
    let anchor = vm.host::<Context>()?.anchors.get(key);
    let missing = || Error::exception(format!("no part has {} as its mAP", excerpt(key)));
    Ok(ofml_lang::Value::Float(anchor.ok_or_else(missing)?[index]))
}

/// An interpreter that has run a series' `go_context.ofml`.
pub(crate) fn prepare(file: &str, definitions: &str) -> Result<Interpreter, Diagnostic> {
    let mut interpreter = Interpreter::new(NoModules);
    interpreter.set_host(Context::default());
    interpreter.run(|vm| {
        Source::check_size(file, definitions.len())?;
        vm.set_outer_names(look_up);
        vm.define_functions("::", &[Native::new("GO_AP_POSROT", 2..=2, anchor_coordinate)])?;
        vm.run_module(&Source::new(file, format!("{definitions}{EVALUATE}")))?;
        vm.lookup("::mtEvaluate_")
    })?;
    Ok(interpreter)
}

/// Evaluates the expressions of one request. Together they have the time of one script.
pub(crate) struct Evaluator {
    /// A copy for each series, by the address of the original.
    interpreters: HashMap<usize, Interpreter>,
    began: Instant,
    is_spent: bool,
}

impl Evaluator {
    pub fn new() -> Self {
        Self { interpreters: HashMap::new(), began: Instant::now(), is_spent: false }
    }

    /// Whether the request has run into a limit of scripts.
    pub fn is_spent(&self) -> bool {
        self.is_spent || self.began.elapsed() >= Limits::default().time
    }

    /// `None` stands for `NULL`.
    pub fn value(
        &mut self,
        prepared: &Interpreter,
        expression: &Expression,
        context: &Context,
    ) -> Result<Option<Value>, Diagnostic> {
        use ofml_lang::Value as Script;
        let Expression { text, location } = expression;
        if let Some(number) = parse_number(text) {
            return Ok(Some(number.into()));
        }
        if self.is_spent() {
            let message = "this is not evaluated, because the request has reached a limit";
            return Err(location.error(Code::Limit, message));
        }
        let address = std::ptr::from_ref(prepared).addr();
        let interpreter = self.interpreters.entry(address).or_insert_with(|| prepared.clone());
        let time = Limits::default().time.saturating_sub(self.began.elapsed());
        interpreter.set_limits(Limits { time, ..Limits::default() });
        interpreter.set_host(context.clone());
        let outcome = interpreter.run(|vm| {
            let function = vm.lookup("::mtEvaluate_")?;
            let source = vm.new_string(text)?;
            match vm.call(function, &[source])? {
                Script::Null => Ok(None),
                Script::Int(number) => Ok(Some(f64::from(number).into())),
                Script::Float(number) if number.is_finite() => Ok(Some(number.into())),
                Script::Symbol(name) => Ok(Some(Value::Symbol(vm.symbol_name(name).into()))),
                Script::String(string) => Ok(Some(Value::Text(vm.text(string).into()))),
                other => Err(Error::expected("a finite number, a symbol or a string", other)),
            }
        });
        outcome.map_err(|error| {
            let cause = error.message().trim_start_matches("in the text of `eval`: ");
            let message = format!("{}: {cause}", excerpt(text));
            self.is_spent |= error.kind() == ErrorKind::Limit;
            match error.kind() {
                ErrorKind::Limit => location.error(Code::Limit, message),
                ErrorKind::Undefined => location.warning(Code::UnknownName, message),
                _ => location.error(Code::BadExpression, message),
            }
        })
    }

    /// Translates an expression without running it.
    pub fn syntax_fault(
        &mut self,
        prepared: &Interpreter,
        expression: &Expression,
    ) -> Option<Diagnostic> {
        let Expression { text, location } = expression;
        if text.is_empty() || parse_number(text).is_some() {
            return None;
        }
        *self = Self { interpreters: std::mem::take(&mut self.interpreters), ..Self::new() };
        let skipped = Expression { text: format!("0 ? ({text}\n) : 0"), ..expression.clone() };
        let fault = self.value(prepared, &skipped, &Context::default()).err()?;
        let cause = fault.message.strip_prefix(&excerpt(&skipped.text)).unwrap_or_default();
        Some(location.error(fault.code, format!("{}{cause}", excerpt(text))))
    }
}
