//! Reads a block's expressions without running them, to find its parameters, layers and faults.

use indexmap::IndexMap;
use ofml_scene::{Parameters, Value};
use rustc_hash::FxHashSet;

use super::{Parameter, ParameterKind, Survey};
use crate::Database;
use crate::cell::Cell;
use crate::rpn::{Error, Keyword, Machine, Op, Scope, Variable};
use crate::tables::{Block, Tables};

/// Through how many functions a lone value is followed.
const MAX_ALIASES: usize = 16;

pub(crate) fn survey<'a>(database: &'a Database, tables: &'a Tables, block: &'a Block) -> Survey {
    let mut reader = Reader {
        database,
        survey: Survey::default(),
        parameters: IndexMap::new(),
        machine: Machine::default(),
        blocks: vec![(tables, block)],
        seen: FxHashSet::default(),
    };
    reader.first_visit(block);
    let mut next = 0;
    while let Some(&(tables, block)) = reader.blocks.get(next) {
        reader.block(tables, block, next == 0);
        next += 1;
    }
    let mut survey = reader.survey;
    survey.parameters = reader.parameters.into_values().collect();
    for parameter in &mut survey.parameters {
        let example = parameter.default.as_ref().or(parameter.suggestions.first());
        parameter.kind = example.and_then(ParameterKind::of).unwrap_or(parameter.kind);
    }
    survey.parameters.sort_by(|a, b| (a.kind, &a.name).cmp(&(b.kind, &b.name)));
    survey
}

struct Reader<'a> {
    database: &'a Database,
    survey: Survey,
    parameters: IndexMap<&'a str, Parameter>,
    machine: Machine,
    blocks: Vec<(&'a Tables, &'a Block)>,
    /// The addresses of the blocks and function bodies that were met.
    seen: FxHashSet<usize>,
}

/// Where the ops that are being read stand.
#[derive(Clone, Copy)]
struct Place<'a> {
    tables: &'a Tables,
    /// Whether it is the surveyed block itself, whose `$P` and `$M` the user sets.
    outermost: bool,
}

impl<'a> Reader<'a> {
    fn first_visit<T: ?Sized>(&mut self, item: &T) -> bool {
        self.seen.insert(std::ptr::from_ref(item).addr())
    }

    fn block(&mut self, tables: &'a Tables, block: &'a Block, outermost: bool) {
        let place = Place { tables, outermost };
        self.survey.diagnostics.include(&block.objects.diagnostics);
        for object in &block.objects.list {
            let others = [&object.exist, &object.constructor];
            for cell in object.offset.iter().chain(&object.rotation).chain(others) {
                self.cell(cell, place);
            }
            self.cell(&object.material, place);
            self.cell(&object.attributes, place);
            if let Ok([first, ..]) = object.material.ops() {
                self.expect_text(first, place);
            }
        }
        if outermost {
            self.survey.diagnostics.include(&block.attach.diagnostics);
            block.attach.cells().for_each(|cell| self.cell(cell, place));
        }
    }

    /// Works through a queue, because a chain of functions can be longer than the stack is deep.
    fn cell(&mut self, cell: &'a Cell, place: Place<'a>) {
        let functions = &place.tables.functions;
        let Some(ops) = self.survey.diagnostics.take(cell.ops()) else { return };
        let mut queue = vec![(ops, None)];
        let mut next = 0;
        while let Some(&(ops, function)) = queue.get(next) {
            next += 1;
            for (at, op) in ops.iter().enumerate() {
                let fault = match op {
                    Op::Call(index) => match functions.body(*index) {
                        Ok(body) => {
                            queue.extend(self.first_visit(body).then_some((body, Some(*index))));
                            continue;
                        }
                        Err(error) => error,
                    },
                    Op::Unknown(name) => Error::unknown_function(name),
                    Op::Load(variable, default) => {
                        self.load(variable, default.as_deref(), place);
                        queue.extend(default.as_deref().map(|default| (default, function)));
                        continue;
                    }
                    _ => {
                        self.word(op, &ops[..at], place);
                        continue;
                    }
                };
                let fault = function.into_iter().fold(fault, |e, index| functions.trace(index, e));
                self.survey.diagnostics.push(fault.at(&cell.location));
            }
        }
    }

    fn parameter(&mut self, variable: &'a Variable, place: Place<'a>) -> Option<&mut Parameter> {
        (place.outermost || variable.passed.is_none()).then(|| {
            self.parameters.entry(&variable.name).or_insert_with(|| Parameter {
                name: variable.name.to_string(),
                kind: ParameterKind::Number,
                default: None,
                suggestions: Vec::new(),
            })
        })
    }

    fn load(&mut self, variable: &'a Variable, default: Option<&[Op]>, place: Place<'a>) {
        let is_argument = place.outermost && variable.passed.is_some();
        self.survey.needs_arguments |= is_argument && default.is_none();
        let value = default.and_then(|default| self.constant(default, place));
        let Some(parameter) = self.parameter(variable, place) else { return };
        if let Some(value) = value {
            parameter.default.get_or_insert_with(|| value.clone());
            suggest(parameter, value);
        }
    }

    /// Learns from a word and the lone values before it.
    fn word(&mut self, op: &Op, before: &'a [Op], place: Place<'a>) {
        let operand = |depth: usize| Some(alias(before.iter().nth_back(depth)?, place.tables));
        match (op, operand(1), operand(0)) {
            (Op::Builtin(word), Some(Op::Load(variable, _)), Some(Op::Push(value)))
            | (Op::Builtin(word), Some(Op::Push(value)), Some(Op::Load(variable, _))) => {
                let Some(parameter) = self.parameter(variable, place) else { return };
                if word.is_comparison() {
                    suggest(parameter, value.clone());
                } else if word.name == "+" && matches!(value, Value::Text(_)) {
                    parameter.kind = ParameterKind::Text;
                }
            }
            (Op::Keyword(Keyword::Layer), _, Some(Op::Push(Value::Text(name)))) => {
                self.survey.layers.insert(name.clone());
            }
            (Op::Keyword(Keyword::Odbref), _, Some(Op::Push(Value::Text(name)))) => {
                let found = self.database.block(&place.tables.package.qualify(name));
                let new = found.filter(|(_, block)| self.first_visit(*block));
                self.blocks.extend(new);
            }
            (Op::Keyword(Keyword::Layer | Keyword::Odbref | Keyword::Clsref), _, Some(name)) => {
                self.expect_text(name, place);
            }
            _ => {}
        }
    }

    fn expect_text(&mut self, op: &'a Op, place: Place<'a>) {
        if let Op::Load(variable, _) = alias(op, place.tables)
            && let Some(parameter) = self.parameter(variable, place)
        {
            parameter.kind = ParameterKind::Text;
        }
    }

    fn constant(&mut self, ops: &[Op], place: Place<'_>) -> Option<Value> {
        let (functions, parameters) = (&place.tables.functions, &Parameters::new());
        let scope = Scope { functions, parameters, passed: None };
        match self.machine.run(ops, scope, &mut |_, _| None).ok()?.values() {
            [value] => Some(value.clone()),
            _ => None,
        }
    }
}

fn suggest(parameter: &mut Parameter, value: Value) {
    const MOST: usize = 256;
    if parameter.suggestions.len() < MOST && !parameter.suggestions.contains(&value) {
        parameter.suggestions.push(value);
    }
}

/// Follows functions that are only another name for one value, such as `W` for `${WIDTH:-1}`.
fn alias<'a>(mut op: &'a Op, tables: &'a Tables) -> &'a Op {
    for _ in 0..MAX_ALIASES {
        let Op::Call(index) = op else { break };
        let Ok([only]) = tables.functions.body(*index) else { break };
        op = only;
    }
    op
}
