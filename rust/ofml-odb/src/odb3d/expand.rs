//! Turns a block, and the blocks it refers to, into the parts of one configuration.

use std::sync::Arc;

use glam::DAffine3;
use ofml_scene::layer::is_shown_by_default;
use ofml_scene::{
    ClassRef, Code, Content, Diagnostic, Location, Parameters, Part, QualifiedName, Scene, Value,
};

use super::attributes::Settings;
use super::constructor::Constructor;
use super::csg::Operands;
use super::materials;
use super::object::{MAX_DEPTH, MAX_PATH_BYTES, MAX_ROWS, Object, Objects};
use crate::Database;
use crate::cell::Evaluator;
use crate::rpn::{Machine, Scope};
use crate::tables::Tables;

pub(crate) fn expand(
    database: &Database,
    tables: &Tables,
    objects: &Objects,
    parameters: &Parameters,
) -> Scene {
    let mut expansion = Expansion {
        database,
        parameters,
        machine: Machine::default(),
        scene: Scene::default(),
        calls: Vec::new(),
        rows: 0,
    };
    expansion.scene.diagnostics.include(&tables.diagnostics);
    let context = Context { tables, objects, call: None, owner: None, caller: None };
    let root = Frame { part: None, transform: DAffine3::IDENTITY, depth: 0 };
    let result = expansion.block(&context, root);
    expansion.scene.diagnostics.take(result);
    expansion.scene
}

/// One evaluation of an `odbref`.
#[derive(PartialEq)]
struct Call {
    name: QualifiedName,
    parameters: Vec<Value>,
    materials: Vec<Value>,
}

/// The block that is being evaluated.
struct Context<'a> {
    tables: &'a Tables,
    objects: &'a Objects,
    call: Option<&'a Call>,
    /// The part that refers to it.
    owner: Option<usize>,
    /// The block of that part.
    caller: Option<&'a Context<'a>>,
}

/// What the rows below an object are placed in.
#[derive(Clone, Copy)]
struct Frame {
    /// The nearest part above; a faulty row makes none.
    part: Option<usize>,
    transform: DAffine3,
    depth: usize,
}

struct Expansion<'a> {
    database: &'a Database,
    parameters: &'a Parameters,
    machine: Machine,
    scene: Scene,
    calls: Vec<Arc<Call>>,
    rows: usize,
}

impl<'a> Context<'a> {
    /// A layer spans the whole article (section 6.1), so the outermost table that has it decides.
    fn stated_visibility(&self, layer: &str) -> Option<bool> {
        let outer = self.caller.and_then(|caller| caller.stated_visibility(layer));
        outer.or_else(|| self.tables.layers.stated(layer))
    }

    fn evaluator<'b>(&self, machine: &'b mut Machine, parameters: &'b Parameters) -> Evaluator<'b>
    where
        'a: 'b,
    {
        let passed = self.call.map(|call| (&call.parameters[..], &call.materials[..]));
        Evaluator {
            machine,
            scope: Scope { functions: &self.tables.functions, parameters, passed },
        }
    }
}

impl Expansion<'_> {
    /// Fails only for a cycle or a runaway, which ends the outermost reference.
    fn block(&mut self, context: &Context<'_>, root: Frame) -> Result<(), Diagnostic> {
        self.scene.diagnostics.include(&context.objects.diagnostics);
        let mut frames: Vec<Option<Frame>> = Vec::with_capacity(context.objects.list.len());
        for object in &context.objects.list {
            self.rows += usize::from(context.call.is_some());
            if self.machine.is_exhausted() {
                let message = "the article takes too many steps to evaluate, and ends here";
                return Err(object.location.error(Code::Limit, message));
            }
            let parent = object.parent.map_or(Some(root), |parent| frames[parent]);
            frames.push(parent.map_or(Ok(None), |parent| self.object(context, object, parent))?);
        }
        Ok(())
    }

    /// Makes one row's part, and gives the frame of its children if they are to be made.
    fn object(
        &mut self,
        context: &Context<'_>,
        object: &Object,
        parent: Frame,
    ) -> Result<Option<Frame>, Diagnostic> {
        let package = &context.tables.package;
        let mut evaluator = context.evaluator(&mut self.machine, self.parameters);
        let diagnostics = &mut self.scene.diagnostics;
        let Some(Some(local)) = diagnostics.take(object.place(&mut evaluator)) else {
            return Ok(None);
        };
        let frame =
            Frame { transform: parent.transform * local, depth: parent.depth + 1, ..parent };
        let made = Constructor::evaluate(&object.constructor, &mut evaluator, package);
        let Some((kind, constructor)) = diagnostics.take(made) else { return Ok(Some(frame)) };

        let mut settings = Settings::default();
        let attributes = &object.attributes;
        diagnostics
            .take(evaluator.effects(attributes, &mut |word, stack| settings.call(word, stack)));
        let (material, materials) = match constructor {
            Constructor::Block(..) | Constructor::Class(..) => {
                (None, diagnostics.take(evaluator.values(&object.material)).unwrap_or_default())
            }
            _ => {
                let material = materials::single(&object.material, &mut evaluator, package);
                (diagnostics.take(material).flatten(), Vec::new())
            }
        };

        let is_operation = matches!(constructor, Constructor::Boolean(_) | Constructor::Stretch(_));
        let mut call = None;
        let content = match constructor {
            Constructor::Top => Content::Group,
            Constructor::Shape(shape) => Content::Shape(Arc::new(shape)),
            Constructor::Boolean(_) | Constructor::Stretch(_) => {
                let (objects, evaluator, rows) = (context.objects, &mut evaluator, &mut self.rows);
                let shape =
                    Operands { objects, evaluator, package, rows }.shape(object, constructor);
                let Some(shape) = diagnostics.take(shape) else { return Ok(None) };
                Content::Shape(Arc::new(shape))
            }
            Constructor::Class(name, arguments) => {
                let materials = materials.iter().map(|name| materials::qualified(name, package));
                let materials = materials.collect();
                Content::Class(Box::new(ClassRef { name, arguments, materials }))
            }
            Constructor::Block(name, parameters) => {
                call = Some(Call { name, parameters, materials });
                Content::Group
            }
        };

        let part = self.add_part(context, object, frame, (kind, content), settings)?;
        self.scene.parts[part].material = material;
        let frame = Frame { part: Some(part), ..frame };
        if let Some(call) = call {
            let result = self.reference(context, call, frame, &object.constructor.location);
            if context.call.is_some() {
                result?;
            } else if self.scene.diagnostics.take(result).is_none() {
                self.scene.parts.truncate(part + 1);
            }
        }
        Ok((!is_operation).then_some(frame))
    }

    fn add_part(
        &mut self,
        context: &Context<'_>,
        object: &Object,
        frame: Frame,
        (kind, content): (&'static str, Content),
        Settings { mut attributes, layer }: Settings,
    ) -> Result<usize, Diagnostic> {
        let parts = &mut self.scene.parts;
        let parent = frame.part.map(|index| &parts[index]);
        attributes.collides &= parent.is_none_or(|parent| parent.attributes.collides);
        let (layer, visible) = match (layer, parent) {
            (Some(layer), _) => {
                let visible = context
                    .stated_visibility(&layer)
                    .unwrap_or_else(|| is_shown_by_default(&layer));
                (Some(layer), visible)
            }
            (None, Some(parent)) => (parent.layer.clone(), parent.visible),
            (None, None) => (None, true),
        };
        let path = match context.owner {
            Some(owner) => format!("{}.{}", parts[owner].path, object.name),
            None => object.name.clone(),
        };
        if path.len() > MAX_PATH_BYTES {
            let message = format!("references make its path longer than {MAX_PATH_BYTES} bytes");
            return Err(object.location.in_column("obj_name").error(Code::Limit, message));
        }
        parts.push(Part {
            path,
            parent: frame.part,
            kind,
            transform: frame.transform,
            content,
            material: None,
            layer,
            visible,
            attributes,
            joint: None,
            location: object.location.clone(),
        });
        Ok(parts.len() - 1)
    }

    /// Section 3.6.14. A block may refer to itself, as long as its arguments change.
    fn reference(
        &mut self,
        caller: &Context<'_>,
        mut call: Call,
        frame: Frame,
        location: &Location,
    ) -> Result<(), Diagnostic> {
        let Some((tables, block)) = self.database.block(&call.name) else {
            let message = format!("there is no ODB block {}", call.name);
            self.scene.diagnostics.push(location.warning(Code::MissingBlock, message));
            frame
                .part
                .into_iter()
                .for_each(|part| self.scene.parts[part].content = Content::Missing);
            return Ok(());
        };
        if tables.package != caller.tables.package {
            self.scene.diagnostics.include(&tables.diagnostics);
            let qualify = |material| materials::qualified(material, &caller.tables.package);
            call.materials = call.materials.iter().map(qualify).collect();
        }
        self.admit(&call, frame, location)?;
        let call = Arc::new(call);
        self.calls.push(call.clone());
        let context = Context {
            tables,
            objects: &block.objects,
            call: Some(&call),
            owner: frame.part,
            caller: Some(caller),
        };
        let result = self.block(&context, frame);
        self.calls.pop();
        result
    }

    fn admit(&self, call: &Call, frame: Frame, location: &Location) -> Result<(), Diagnostic> {
        let name = &call.name;
        if self.calls.iter().any(|earlier| **earlier == *call) {
            let message = format!("{name} refers to itself with the same arguments, in a cycle");
            Err(location.error(Code::Cycle, message))
        } else if frame.depth >= MAX_DEPTH {
            Err(location.error(Code::Limit, format!("{name} nests deeper than {MAX_DEPTH}")))
        } else if self.rows > MAX_ROWS {
            Err(location.error(Code::Limit, format!("references unfold into over {MAX_ROWS} rows")))
        } else {
            Ok(())
        }
    }
}
