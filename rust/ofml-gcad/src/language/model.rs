//! One model while its statements are read.

use std::rc::Rc;

use ofml_scene::Location;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::attributes::Attributes;
use super::expression::{Parser, Signs};
use crate::construct::{Context, Standards};
use crate::drawing::{Color, Drawing, Item, Look, Shown, Texture};
use crate::fault::{Fault, Result};
use crate::geometry::{Figure, Form, Frame};
use crate::limits::Budget;
use crate::source::{Body, Document, Spaced};
use crate::value::{Name, Value};

/// Of surfaces, until `DEFCOL` says otherwise.
const SURFACE_COLOR: Color = [147, 147, 173];
const LINE_COLOR: Color = [32, 32, 32];

pub(super) struct Model<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub document: Rc<Document>,
    /// The name of its section; empty for a file's main model.
    pub section: String,
    /// The values that replace those of variables. Only the main model has them.
    pub overrides: Option<FxHashMap<Name, f64>>,
    /// What `CALL CTLG` reads.
    pub settings: Option<Rc<Body>>,
    /// Of the statement that is being read.
    pub location: Location,

    pub objects: FxHashMap<Name, Value>,
    /// The variables that have been given a value.
    pub variables: FxHashSet<Name>,
    /// What may be shown, in the order of the definitions.
    pub entries: Vec<Option<Entry>>,
    /// The index of each name's entry.
    pub latest: FxHashMap<Name, usize>,
    pub attributes: FxHashMap<Name, Attributes>,

    pub plane: Frame,
    pub standards: Standards,
    pub color: Color,
    pub draws: bool,
    pub layer: Option<u32>,
    /// Whether layers are on: those that were named, and the rest.
    pub layers: (FxHashMap<u32, bool>, bool),
}

/// An object, with the state of the model at its definition.
pub(super) struct Entry {
    pub name: Name,
    pub value: Value,
    pub location: Location,
    pub is_drawn: bool,
    pub layer: Option<u32>,
    pub color: Color,
}

/// Where to read on after a statement.
pub(super) enum Flow {
    Next,
    /// At the line of this index.
    Jump(usize),
    Exit,
}

impl<'r, 'a> Model<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, document: Rc<Document>, section: &str) -> Self {
        Self {
            reader,
            document,
            section: section.to_owned(),
            overrides: None,
            settings: None,
            location: Location::default(),
            objects: FxHashMap::default(),
            variables: FxHashSet::default(),
            entries: Vec::new(),
            latest: FxHashMap::default(),
            attributes: FxHashMap::default(),
            plane: Frame::WORLD,
            standards: Standards::default(),
            color: SURFACE_COLOR,
            draws: true,
            layer: None,
            layers: (FxHashMap::default(), true),
        }
    }

    /// A statement that fails costs only itself.
    pub fn run(&mut self, body: &Body) {
        let mut index = 0;
        while let Some((number, line)) =
            body.lines.get(index).filter(|_| !self.reader.budget.is_spent())
        {
            self.location = body.file.at_line(*number);
            let spent = self.reader.budget.spend(2 + line.len() / 4);
            index = match spent.and_then(|()| self.statement(body, index, line)) {
                Ok(Flow::Next) => index + 1,
                Ok(Flow::Jump(target)) => target,
                Ok(Flow::Exit) => return,
                Err(fault) => {
                    self.reader.report(fault.at(&body.file.at_line(*number)));
                    index + 1
                }
            };
        }
    }

    pub fn report(&mut self, fault: Fault) {
        self.reader.report(fault.at(&self.location));
    }

    pub fn context<'b>(&self, budget: &'b Budget) -> Context<'b> {
        Context {
            plane: self.plane,
            standards: self.standards,
            budget,
            warnings: Default::default(),
        }
    }

    /// The values of a command's tokens.
    pub fn values(&self, tokens: &[Spaced<'_>], signs: Signs) -> Result<Vec<Value>> {
        Parser::new(tokens, &self.objects, &self.context(&self.reader.budget)).all(signs)
    }

    pub fn has_variable(&self, name: Name) -> bool {
        self.variables.contains(&name)
    }

    /// Attributes can come before or after an object's definition, so they are applied last.
    pub fn finish(mut self) -> Drawing {
        let entries = std::mem::take(&mut self.entries);
        let items: Vec<Item> =
            entries.into_iter().flatten().filter_map(|entry| self.item(entry)).collect();
        let depth = |item: &Item| match &item.shown {
            Shown::Model(drawing, _) => drawing.depth + 1,
            Shown::Figure(..) => 0,
        };
        let joints = self.objects.into_iter().filter(|(name, _)| name.letter == 'J');
        let joints = joints.map(|(name, value)| (name.number, value)).collect();
        Drawing {
            depth: items.iter().map(depth).max().unwrap_or(0),
            items,
            joints,
            mesh_file: None,
        }
    }

    fn item(&self, Entry { name, value, location, is_drawn, layer, color }: Entry) -> Option<Item> {
        let own = self.attributes.get(&name).cloned().unwrap_or_default();
        if own.hidden.unwrap_or(!is_drawn) {
            return None;
        }
        let look = |color, texture| Look {
            color: own.color.unwrap_or(color),
            transparency: own.transparency,
            symbolic: own.symbolic,
            texture,
            chord: self.standards.chord,
        };
        let shown = match value {
            Value::Model(drawing, place) => Shown::Model(drawing, place),
            Value::Shape(figure)
                if own.symbolic
                    || matches!(*figure.form, Form::Hatch { .. } | Form::Points(..)) =>
            {
                Shown::Figure(figure, look(LINE_COLOR, None))
            }
            Value::Shape(figure) => Shown::Figure(figure, look(color, own.texture.clone())),
            Value::Note(figure, color, image) => {
                let texture = image.map(|path| Texture::fitted(path).into());
                Shown::Figure(figure, look(color.unwrap_or(LINE_COLOR), texture))
            }
            other => {
                let kind = other.description();
                let curve = other.curve().filter(|curve| !curve.is_endless())?;
                // On a curve, `T` is the type of line.
                let look = Look { transparency: 0.0, ..look(LINE_COLOR, None) };
                Shown::Figure(Figure::new(kind, Form::Wire(curve)), look)
            }
        };
        let visible =
            layer.is_none_or(|layer| *self.layers.0.get(&layer).unwrap_or(&self.layers.1));
        Some(Item { name, location, shown, layer, visible })
    }
}
