//! What a planning asks of an article: about its moves, its elements and its removal.

use std::time::Instant;

use glam::{DAffine3, DVec3};
use ofml_lang::{Interpreter, Result, Value, Vm};
use ofml_scene::QualifiedName;

use super::guests::{self, Relation};
use super::meeting::Veto;
use super::{Article, Neighbour};
use crate::convert::{self, diagnose, holds};
use crate::interfaces::base::Body;
use crate::interfaces::spatial::planning_frame;
use crate::tree;
use crate::world::{self, Coordinates, World};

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
            let objects = tree::own_subtree(vm, object)?;
            let mut names = objects.iter().map(|&object| vm.class_full_name(vm.type_of(object)));
            Ok(names.any(|name| catalogue.package_of_class(name).is_some()))
        };
        self.interpreter.run(search).unwrap_or(true)
    }

    /// Its class.
    pub fn class(&mut self) -> Option<QualifiedName> {
        let vm = self.interpreter.vm();
        QualifiedName::parse(vm.class_full_name(vm.type_of(self.object)))
    }

    /// Whether its scripts have said anything that has not been taken.
    pub fn has_events(&self) -> bool {
        self.events.len() > 0
    }

    /// Moves it from where it was last [met](Self::meet), along its allowed axes and with its rules
    /// (section 5.3), and tells where that ends. If it gets nowhere, all is taken back.
    pub fn shift(&mut self, motion: Move) -> Option<DAffine3> {
        let before = self.interpreter.clone();
        let from = pose_of(before.vm(), self.object).ok()?;
        let pose = self.react(|vm, object| {
            vm.host_mut::<World>()?.coordinates = Coordinates::Planning;
            let (method, arguments) = match motion {
                Move::To(position) => ("moveTo", vec![convert::vector(vm, position)?]),
                Move::Turn(angle) => {
                    ("rotate", vec![convert::symbol(vm, "PY")?, Value::Float(angle)])
                }
            };
            vm.call_method(object, method, &arguments)?;
            pose_of(vm, object)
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

    /// Where `checkAdd` would put another article as its child, in its own frame. Nothing changes.
    pub fn check_add(&mut self, guest: &Neighbour) -> Option<DVec3> {
        let vm = self.interpreter.vm();
        if !vm.has_method(vm.type_of(self.object), "checkAdd", 4) {
            return None;
        }
        self.suppose(|article| {
            // Wherever it is now, it must not be in its own way.
            article.set_aside(guest)?;
            article.attempt(|vm, object| ask_for_place(vm, object, guest))
        })?
    }

    /// Whether [`take_element`](Self::take_element) would succeed. Nothing changes.
    pub fn would_take(&mut self, guest: &Neighbour) -> bool {
        self.suppose(|article| article.take(guest)).unwrap_or(false)
    }

    /// Makes another article its element, unless a `CREATE_ELEMENT` rule refuses (section 5.1).
    pub fn take_element(&mut self, guest: &Neighbour) -> bool {
        let before = self.checkpoint();
        let outcome = self.take(guest).map_err(|error| self.report(diagnose(error)));
        let is_taken = outcome == Ok(true);
        if !is_taken {
            self.return_to(before);
        }
        is_taken
    }

    /// Lets an element go, unless a `REMOVE_ELEMENT` rule refuses.
    pub fn release_element(&mut self, id: u64) -> bool {
        if !guests::is_seated(self.interpreter.vm(), id, Relation::Element) {
            return true;
        }
        let outcome = self.dismiss(id, Veto::Holds);
        outcome.map_err(|error| self.report(diagnose(error))).unwrap_or(true)
    }

    fn take(&mut self, guest: &Neighbour) -> Result<bool> {
        if guests::is_seated(self.interpreter.vm(), guest.id, Relation::Element) {
            return Ok(true);
        }
        self.set_aside(guest)?;
        self.welcome(guest, Veto::Holds)
    }

    /// Has a guest ready and up to date, but outside the scene.
    fn set_aside(&mut self, guest: &Neighbour) -> Result<()> {
        let vm = self.interpreter.vm();
        if guests::is_seated(vm, guest.id, Relation::Element) {
            self.dismiss(guest.id, Veto::Ignored)?;
        } else if guests::is_seated(vm, guest.id, Relation::Father) {
            self.leave_father()?;
        }
        self.interpreter.run(|vm| guests::lift(vm, guest.id))?;
        self.refresh(guest, Instant::now())
    }

    /// Runs a task, and takes back all that it has done and said.
    fn suppose<T>(&mut self, task: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        let before = self.checkpoint();
        let said = self.events.take();
        let outcome = task(self);
        self.return_to(before);
        self.events.take();
        self.events.extend(said);
        outcome.map_err(|error| self.report(diagnose(error))).ok()
    }
}

/// Where an object rests in the planning.
fn pose_of(vm: &Vm, object: Value) -> Result<DAffine3> {
    Ok(planning_frame(vm, tree::node(vm, object)?.father) * vm.state::<Body>(object)?.frame)
}

fn ask_for_place(vm: &mut Vm, host: Value, guest: &Neighbour) -> Result<Option<DVec3>> {
    let class = Value::Type(vm.type_of(guests::object(vm, guest.id)?));
    // Section 4.5.2: this tells the host which article an instance of the class is to be.
    if let Some(product) = guest.likeness.as_ref().and_then(|likeness| likeness.product.as_ref())
        && vm.has_method(vm.type_of(host), "setTempArticleSpec", 1)
    {
        let number = vm.new_string(&*product.number().base)?;
        let code = vm.new_string(product.variant_code())?;
        let article = vm.new_vector([number, code])?;
        vm.call_method(host, "setTempArticleSpec", &[article])?;
    }
    match vm.call_method(host, "checkAdd", &[class, Value::Null, Value::Null, Value::Null])? {
        Value::Null => Ok(None),
        position => convert::point(vm, position).map(Some),
    }
}
