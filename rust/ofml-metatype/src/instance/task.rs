//! One request: what it may still use, and what it has said and found.

use ofml_model::Event;
use ofml_scene::{Code, Diagnostic, Location, Value, excerpt};

use crate::definition::Series;
use crate::expression::{Context, Evaluator, Expression};

/// How many children one request makes, at all levels.
pub(super) const MAX_CHILDREN: usize = 1000;

/// How many actions one request performs, and how many may be the cause of each other.
const MAX_ACTIONS: usize = 10_000;
const MAX_CHAIN: usize = 24;

/// How many faults one request notes.
const MAX_FAULTS: usize = 1000;

/// The greatest length in metres or angle in degrees. It keeps sums of them finite.
const MAX_COORDINATE: f64 = 1e6;

pub(super) struct Task {
    evaluator: Evaluator,
    pub events: Vec<Event>,
    pub faults: Vec<Diagnostic>,
    children: usize,
    actions: usize,
    chain: usize,
}

impl Task {
    pub fn new() -> Self {
        Self {
            evaluator: Evaluator::new(),
            events: Vec::new(),
            faults: Vec::new(),
            children: 0,
            actions: 0,
            chain: 0,
        }
    }

    pub fn report(&mut self, fault: Diagnostic) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(fault);
        }
    }

    /// Counts a child, and tells whether it may be made.
    pub fn admits_child(&mut self, row: &Location) -> bool {
        self.children += 1;
        let is_admitted = self.children <= MAX_CHILDREN && !self.evaluator.is_spent();
        if !is_admitted {
            let message = format!("the children are more than {MAX_CHILDREN}, or take too long");
            self.report(row.error(Code::Limit, message));
        }
        is_admitted
    }

    /// Performs an action, unless there have been too many.
    pub fn perform(&mut self, row: &Location, action: impl FnOnce(&mut Self)) {
        self.actions += 1;
        if self.chain >= MAX_CHAIN || self.actions > MAX_ACTIONS || self.evaluator.is_spent() {
            self.actions = MAX_ACTIONS;
            let message =
                "the actions keep setting each other off, or take too long; they are stopped";
            return self.report(row.error(Code::Unsettled, message));
        }
        self.chain += 1;
        action(self);
        self.chain -= 1;
    }

    /// `None` after a fault, and for `NULL`.
    pub fn value(
        &mut self,
        series: &Series,
        cell: &Expression,
        context: &Context,
    ) -> Option<Value> {
        let outcome = self.evaluator.value(&series.interpreter, cell, context);
        outcome.map_err(|fault| self.report(fault)).ok()?
    }

    /// An empty condition holds, and a faulty one does not.
    pub fn holds(&mut self, series: &Series, cell: &Expression, context: &Context) -> bool {
        if cell.text.is_empty() {
            return true;
        }
        match self.value(series, cell, context) {
            Some(Value::Number(number)) => number != 0.0,
            Some(Value::Text(text)) if text.is_empty() => true,
            Some(other) => {
                let message = format!(
                    "{} gives {}, which is no truth value",
                    excerpt(&cell.text),
                    excerpt(&other.to_string())
                );
                self.report(cell.location.error(Code::BadExpression, message));
                false
            }
            None => false,
        }
    }

    /// A length or an angle. An empty cell is 0.
    pub fn number(&mut self, series: &Series, cell: &Expression, context: &Context) -> Option<f64> {
        if cell.text.is_empty() {
            return Some(0.0);
        }
        let fault = match self.evaluator.value(&series.interpreter, cell, context) {
            Ok(Some(Value::Number(number))) if number.abs() <= MAX_COORDINATE => {
                return Some(number);
            }
            Ok(_) => {
                let message =
                    format!("{} gives no number within ±{MAX_COORDINATE}", excerpt(&cell.text));
                cell.location.error(Code::BadExpression, message)
            }
            Err(fault) => fault,
        };
        self.report(fault);
        None
    }

    pub fn numbers<const N: usize>(
        &mut self,
        series: &Series,
        cells: &[Expression; N],
        context: &Context,
    ) -> Option<[f64; N]> {
        let mut numbers = [0.0; N];
        for (number, cell) in numbers.iter_mut().zip(cells) {
            *number = self.number(series, cell, context)?;
        }
        Some(numbers)
    }
}

/// A number that a user gives for a coordinate.
pub(super) fn is_coordinate(number: f64) -> bool {
    number.abs() <= MAX_COORDINATE
}
