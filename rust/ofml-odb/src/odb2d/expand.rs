//! Turns the rows of a block into the marks of one configuration.

use std::sync::Arc;

use glam::{DAffine2, DVec2};
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Code, Diagnostic, Diagnostics, Figure, Mark, Parameters};

use super::attributes::Settings;
use super::constructor::Constructor;
use super::{Block, Entry};
use crate::Database;
use crate::cell::{Cell, Evaluator};
use crate::rpn::{Machine, Scope};
use crate::tables::Tables;

/// How many points the making of one symbol may handle, at all its levels.
const MAX_POINTS: usize = 5_000_000;

pub(crate) fn expand(
    database: &Database,
    tables: &Tables,
    block: &Block,
    parameters: &Parameters,
    diagnostics: &mut Diagnostics,
) -> Vec<Mark> {
    diagnostics.include(&block.diagnostics);
    let scope = Scope { functions: &tables.functions, parameters, passed: None };
    let evaluator = Evaluator { machine: &mut Machine::default(), scope };
    Expansion { database, tables, block, evaluator, diagnostics, points: 0 }.rows(&block.roots)
}

struct Expansion<'a> {
    database: &'a Database,
    tables: &'a Tables,
    block: &'a Block,
    evaluator: Evaluator<'a>,
    diagnostics: &'a mut Diagnostics,
    points: usize,
}

impl Expansion<'_> {
    fn rows(&mut self, rows: &[usize]) -> Vec<Mark> {
        let (block, mut marks) = (self.block, Vec::new());
        for row in rows {
            if self.points > MAX_POINTS || self.evaluator.machine.is_exhausted() {
                break;
            }
            let own = self.row(&block.rows[*row]);
            marks.extend(self.diagnostics.take(own).into_iter().flatten());
        }
        marks
    }

    /// The marks of a row and of those below it, in its parent's frame.
    fn row(&mut self, row: &Entry) -> Result<Vec<Mark>, Diagnostic> {
        if !self.evaluator.condition(&row.visible)? {
            return Ok(Vec::new());
        }
        let frame = self.frame(row)?;
        let (mut settings, mut made) = (Settings::default(), Vec::new());
        let outcome = self.evaluator.effects(&row.constructor, &mut |word, stack| {
            Some(Constructor::call(word, stack)?.map(|own| made.push(own)))
        });
        if self.diagnostics.take(outcome).is_none() {
            made.clear();
        }
        let outcome =
            self.evaluator.effects(&row.attributes, &mut |word, stack| settings.call(word, stack));
        self.diagnostics.take(outcome);

        let (mut marks, mut below) = (Vec::new(), self.rows(&row.children));
        for constructor in made {
            match constructor {
                Constructor::Figure(figure) => marks.push(settings.mark(figure)),
                Constructor::File(name) => {
                    let (name, cell) = (self.tables.package.qualify(&name), &row.constructor);
                    let file = self.database.symbol_file(&name, &cell.location, self.diagnostics);
                    marks.extend_from_slice(self.spend(&file, cell).map(|()| &file)?);
                }
                Constructor::Stretch(stretch) => {
                    for mark in &mut below {
                        mark.figure = stretch.apply(&mark.figure);
                        self.spend(std::slice::from_ref(mark), &row.constructor)?;
                    }
                }
            }
        }
        marks.append(&mut below);
        self.spend(&marks, &row.constructor)?;
        let placed: Vec<_> = marks.iter().map(|own| place(own, frame, &settings.layer)).collect();
        match placed.iter().all(|mark| mark.figure.is_within(MAX_REACH)) {
            true => Ok(placed),
            false => {
                Err(row.scale[0].location.error(Code::BadGeometry, "the scale is too extreme"))
            }
        }
    }

    /// Scales, then turns, then moves (sections 2.4 to 2.6).
    fn frame(&mut self, row: &Entry) -> Result<DAffine2, Diagnostic> {
        let [x, y] = row.offset.each_ref().map(|cell| self.evaluator.measure(cell));
        let angle = self.evaluator.measure(&row.rotation)?.to_radians();
        let [width, height] = row.scale.each_ref().map(|cell| self.evaluator.factor(cell));
        let (scale, offset) = (DVec2::new(width?, height?), DVec2::new(x?, y?));
        Ok(DAffine2::from_scale_angle_translation(scale, angle, offset))
    }

    fn spend(&mut self, marks: &[Mark], cell: &Cell) -> Result<(), Diagnostic> {
        let points = marks.iter().map(|mark| match &mark.figure {
            Figure::Line(points) | Figure::Area(points, _) => points.len(),
            _ => 16,
        });
        self.points += points.sum::<usize>();
        let message =
            || format!("the symbol takes over {MAX_POINTS} points to make, and ends here");
        match self.points > MAX_POINTS {
            true => Err(cell.location.error(Code::Limit, message())),
            false => Ok(()),
        }
    }
}

/// A mark without a layer of its own is on its row's.
fn place(mark: &Mark, frame: DAffine2, layer: &Option<Arc<str>>) -> Mark {
    Mark { layer: mark.layer.clone().or_else(|| layer.clone()), ..mark.transformed(frame) }
}
