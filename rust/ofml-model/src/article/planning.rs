//! What a planning asks of an article: about its moves, its elements and its removal.
//!
//! Each article has an interpreter of its own. So an article that is attached to it as a child is
//! represented there by a hidden instance of the same class, which its element rules get to see.

use glam::{DAffine3, DVec3, EulerRot};
use ofml_lang::{Interpreter, Result, State, Value, Vm};
use ofml_scene::QualifiedName;

use super::{Article, Neighbour, Surroundings};
use crate::convert::{self, diagnose, holds};
use crate::interfaces::base::Body;
use crate::interfaces::mobject;
use crate::{rules, tree, world};

/// A move that a user asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    /// To this position.
    To(DVec3),
    /// By this angle about its own y axis.
    Turn(f64),
}

impl Move {
    /// Where it leads if nothing corrects it.
    pub fn applied_to(self, pose: DAffine3) -> DAffine3 {
        match self {
            Self::To(translation) => DAffine3 { translation, ..pose },
            Self::Turn(angle) => pose * DAffine3::from_rotation_y(angle),
        }
    }
}

/// Marks the instance that represents another article, with the application's id for that.
#[derive(Clone)]
struct Represents(u64);

impl State for Represents {}

/// An earlier state of an article.
pub struct Checkpoint {
    interpreter: Interpreter,
    object: Value,
}

impl Article {
    /// Its present state, to [`return_to`](Self::return_to).
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { interpreter: self.interpreter.clone(), object: self.object }
    }

    /// Takes back all since one of its checkpoints, but for the events and diagnostics.
    pub fn return_to(&mut self, checkpoint: Checkpoint) {
        self.interpreter = checkpoint.interpreter;
        self.object = checkpoint.object;
    }

    /// Whether it or anything in it has a class of the catalogue, which could look at neighbours.
    pub fn has_scripts(&mut self) -> bool {
        let object = self.object;
        let search = |vm: &mut Vm| {
            let catalogue = world::catalogue(vm)?;
            let objects = tree::subtree(vm, object)?;
            let mut names = objects.iter().map(|&object| vm.class_full_name(vm.type_of(object)));
            Ok(names.any(|name| catalogue.package_of_class(name).is_some()))
        };
        self.interpreter.run(search).unwrap_or(true)
    }

    /// Brings its world into line with the planning. Tells whether any of its rules has run.
    pub fn meet(&mut self, surroundings: &Surroundings) -> bool {
        let meet = |vm: &mut Vm, object| {
            let (_, rotation, position) = surroundings.pose.to_scale_rotation_translation();
            let (yaw, pitch, roll) = rotation.to_euler(EulerRot::YXZ);
            let body = vm.state_mut::<Body>(object)?;
            body.frame = DAffine3::from_rotation_translation(rotation, position);
            body.angles = DVec3::new(pitch, yaw, roll);
            let mut has_run = false;
            for child in tree::children(vm, object)? {
                let Ok(&Represents(id)) = vm.state(child) else { continue };
                if surroundings.elements.iter().all(|element| element.id != id) {
                    rules::call(vm, object, "REMOVE_ELEMENT", child)?;
                    tree::detach(vm, child)?;
                    has_run = true;
                }
            }
            for element in &surroundings.elements {
                has_run |= representative(vm, object, element.id)?.is_none();
                take(vm, object, element)?;
            }
            Ok(has_run)
        };
        self.react(meet).unwrap_or(false)
    }

    /// Its class.
    pub fn class(&mut self) -> Option<QualifiedName> {
        let vm = self.interpreter.vm();
        QualifiedName::parse(vm.class_full_name(vm.type_of(self.object)))
    }

    /// Whether its scripts have said anything that has not been taken.
    pub fn has_events(&self) -> bool {
        let said = self.events.take();
        let has_any = !said.is_empty();
        self.events.extend(said);
        has_any
    }

    /// Moves it from where it was last [met](Self::meet), along its allowed axes and with its rules
    /// (section 5.3), and tells where that ends. If it gets nowhere, all is taken back.
    pub fn shift(&mut self, motion: Move) -> Option<DAffine3> {
        let before = self.interpreter.clone();
        let from = before.vm().state::<Body>(self.object).ok()?.frame;
        let pose = self.react(|vm, object| {
            let (method, arguments) = match motion {
                Move::To(position) => ("moveTo", vec![convert::vector(vm, position)?]),
                Move::Turn(angle) => {
                    ("rotate", vec![convert::symbol(vm, "PY")?, Value::Float(angle)])
                }
            };
            vm.call_method(object, method, &arguments)?;
            Ok(vm.state::<Body>(object)?.frame)
        })?;
        let is_stuck =
            pose.abs_diff_eq(from, 1e-9) && !motion.applied_to(from).abs_diff_eq(from, 1e-6);
        let outcome = (!is_stuck).then_some(pose);
        if outcome.is_none() {
            self.interpreter = before;
        }
        outcome
    }

    /// Whether `isCutable` and `removeValid` let it be deleted.
    pub fn is_removable(&mut self) -> bool {
        let ask = |vm: &mut Vm, object| {
            let mode = convert::whole(vm.call_method(object, "isCutable", &[])?, -1, 2)?;
            Ok(mode > 0 && holds(vm, object, "removeValid", &[])?)
        };
        // A class that fails must not hold on to its article.
        self.react(ask).unwrap_or(true)
    }

    /// Where `checkAdd` would put an instance of a class as its child, in its own frame.
    pub fn check_add(&mut self, guest: &Neighbour) -> Option<DVec3> {
        self.suppose(|vm, object| {
            if !vm.has_method(vm.type_of(object), "checkAdd", 4) {
                return Ok(None);
            }
            let arguments = [class_of(vm, guest)?, Value::Null, Value::Null, Value::Null];
            match vm.call_method(object, "checkAdd", &arguments)? {
                Value::Null => Ok(None),
                position => convert::point(vm, position).map(Some),
            }
        })?
    }

    /// Whether [`take_element`](Self::take_element) would succeed. Nothing changes.
    pub fn would_take(&mut self, guest: &Neighbour) -> bool {
        self.suppose(|vm, object| take(vm, object, guest)).unwrap_or(false)
    }

    /// Makes another article its element, unless a `CREATE_ELEMENT` rule refuses (section 5.1).
    pub fn take_element(&mut self, guest: &Neighbour) -> bool {
        self.react(|vm, object| take(vm, object, guest)).unwrap_or(false)
    }

    /// Lets an element go, unless a `REMOVE_ELEMENT` rule refuses.
    pub fn release_element(&mut self, id: u64) -> bool {
        let release = |vm: &mut Vm, object| {
            let Some(element) = representative(vm, object, id)? else { return Ok(true) };
            rules::remove(vm, element)?;
            Ok(tree::node(vm, element).is_err())
        };
        self.react(release).unwrap_or(true)
    }

    /// Runs a task, and takes back all that it has done and said.
    fn suppose<T>(&mut self, task: impl FnOnce(&mut Vm, Value) -> Result<T>) -> Option<T> {
        let (mut trial, object, said) = (self.interpreter.clone(), self.object, self.events.take());
        let outcome = trial.run(|vm| task(vm, object));
        self.events.take();
        self.events.extend(said);
        outcome.map_err(|error| self.report(diagnose(error))).ok()
    }
}

fn representative(vm: &mut Vm, father: Value, id: u64) -> Result<Option<Value>> {
    let mut children = tree::children(vm, father)?.into_iter();
    Ok(children.find(|&child| vm.state::<Represents>(child).is_ok_and(|own| own.0 == id)))
}

fn take(vm: &mut Vm, father: Value, guest: &Neighbour) -> Result<bool> {
    if representative(vm, father, guest.id)?.is_some() {
        return Ok(true);
    }
    let class = class_of(vm, guest)?;
    let element = mobject::add(vm, father, class, &[])?;
    if element == Value::Null {
        return Ok(false);
    }
    let body = vm.state_mut::<Body>(element)?;
    (body.is_hidden, body.collides) = (true, false);
    vm.set_state(element, Represents(guest.id)).map(|()| true)
}

fn class_of(vm: &mut Vm, guest: &Neighbour) -> Result<Value> {
    match guest.likeness.as_ref().and_then(|likeness| likeness.class.as_ref()) {
        Some(class) => vm.lookup(&class.to_string()),
        None => vm.lookup("::ofml::oi::OiOdbPlElement"),
    }
}
