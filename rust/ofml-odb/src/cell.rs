//! One expression of a table, with the place it stands in.

use ofml_package::table::{Row, Schema, Table};
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Diagnostic, Location, Value};

use crate::odb3d::not_zero;
use crate::rpn::{self, Error, Host, Machine, Names, Op, Scope, Stack};

/// Pops a length, a coordinate or an angle.
pub(crate) fn measure(stack: &mut Stack) -> rpn::Result<f64> {
    match stack.number()? {
        number if number.abs() <= MAX_MAGNITUDE => Ok(number),
        number => Err(Error::geometry(format!("{number:e} is beyond ±{MAX_MAGNITUDE}"))),
    }
}

pub(crate) struct Cell {
    pub location: Location,
    code: rpn::Result<Box<[Op]>>,
}

impl Cell {
    /// A function that compiles the cells of one row by their column's index.
    pub fn reader(
        table: &Table,
        row: &Row,
        schema: &Schema,
        functions: &Names,
    ) -> impl Fn(usize) -> Self {
        move |index| Self {
            location: table.locate(row).in_column(schema.columns[index].name),
            code: rpn::compile(row.field(index), functions),
        }
    }

    pub fn ops(&self) -> Result<&[Op], Diagnostic> {
        self.code.as_deref().map_err(|error| error.clone().at(&self.location))
    }

    fn is_empty(&self) -> bool {
        self.code.as_ref().is_ok_and(|ops| ops.is_empty())
    }
}

/// Evaluates cells for one configuration.
pub(crate) struct Evaluator<'a> {
    pub machine: &'a mut Machine,
    pub scope: Scope<'a>,
}

impl Evaluator<'_> {
    /// Runs a cell and takes its result with `pop`, which must leave nothing over.
    fn result<T>(
        &mut self,
        cell: &Cell,
        host: Host<'_>,
        pop: impl FnOnce(&mut Stack) -> rpn::Result<T>,
    ) -> Result<T, Diagnostic> {
        let result = self.machine.run(cell.ops()?, self.scope, host).and_then(|stack| {
            let result = pop(stack)?;
            stack.expect_empty().map(|()| result)
        });
        result.map_err(|error| error.at(&cell.location))
    }

    /// A cell that only calls keywords.
    pub fn effects(&mut self, cell: &Cell, host: Host<'_>) -> Result<(), Diagnostic> {
        self.result(cell, host, |_| Ok(()))
    }

    /// Any number of values.
    pub fn values(&mut self, cell: &Cell) -> Result<Vec<Value>, Diagnostic> {
        self.result(cell, &mut |_, _| None, |stack| {
            let values = stack.values().to_vec();
            stack.clear();
            Ok(values)
        })
    }

    /// A condition, which holds if it is empty.
    pub fn condition(&mut self, cell: &Cell) -> Result<bool, Diagnostic> {
        if cell.is_empty() { Ok(true) } else { self.result(cell, &mut |_, _| None, Stack::truth) }
    }

    /// A length or an angle, which is 0 if it is empty.
    pub fn measure(&mut self, cell: &Cell) -> Result<f64, Diagnostic> {
        if cell.is_empty() { Ok(0.0) } else { self.result(cell, &mut |_, _| None, measure) }
    }

    /// A scale, which is 1 if it is empty.
    pub fn factor(&mut self, cell: &Cell) -> Result<f64, Diagnostic> {
        let factor = |stack: &mut Stack| not_zero(measure(stack)?, "a scale");
        if cell.is_empty() { Ok(1.0) } else { self.result(cell, &mut |_, _| None, factor) }
    }

    /// A length or an angle for each of x, y and z.
    pub fn vector(&mut self, [x, y, z]: &[Cell; 3]) -> Result<glam::DVec3, Diagnostic> {
        Ok(glam::DVec3::new(self.measure(x)?, self.measure(y)?, self.measure(z)?))
    }
}
