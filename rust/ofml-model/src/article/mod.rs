//! One live instance of a class, as the application sees it.

mod change;
mod creation;
mod double;
mod fallback;
mod guests;
mod meeting;
mod neighbours;
mod order;
mod pictures;
mod planning;
mod refusal;
mod restore;

use glam::{DAffine3, DVec3};
use ofml_lang::{Interpreter, Limits, Result, Value, Vm};
use ofml_product::Configuration;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, QualifiedName, Scene};

pub use self::neighbours::{Likeness, Neighbour, Surroundings};
pub use self::planning::{Checkpoint, Move};
pub use self::refusal::{Objection, Refusal};
use crate::convert::{diagnose, recover};
use crate::event::Queue;
use crate::interfaces::{property, spatial};
use crate::odb::Generated;
use crate::world::{Coordinates, World};
use crate::{Event, Property, product, rules, scene, tree};

/// The most diagnostics that an article gathers from its scripts over its life.
const MAX_DIAGNOSTICS: usize = 100;

/// An instance of a class, in a planning and an interpreter of its own. It is alone there until it
/// [meets](Self::meet) its neighbours.
///
/// Each method is one task under the [`Limits`]. A change that fails is taken back as a whole.
pub struct Article {
    interpreter: Interpreter,
    limits: Limits,
    object: Value,
    /// The class that it was asked for by, unless that was an article number.
    ordered_class: Option<QualifiedName>,
    events: Queue,
    diagnostics: Diagnostics,
    /// Whether a `TIMER` rule has failed. It would do so again in every frame.
    is_stopped: bool,
}

impl Article {
    pub(crate) fn new(
        mut interpreter: Interpreter,
        limits: Limits,
        events: Queue,
        class: &QualifiedName,
    ) -> Result<Self, Diagnostic> {
        let (object, warning) = creation::create(&mut interpreter, class)?;
        let diagnostics = warning.into_iter().collect();
        let ordered_class = Some(class.clone());
        Ok(Self {
            interpreter,
            limits,
            object,
            ordered_class,
            events,
            diagnostics,
            is_stopped: false,
        })
    }

    pub(crate) fn by_number(
        mut interpreter: Interpreter,
        limits: Limits,
        events: Queue,
        article: &Configuration,
    ) -> Result<Self, Diagnostic> {
        let (object, diagnostics) = order::create(&mut interpreter, article)?;
        Ok(Self {
            interpreter,
            limits,
            object,
            ordered_class: None,
            events,
            diagnostics,
            is_stopped: false,
        })
    }

    /// Another article in the same state, with the same events waiting.
    pub fn duplicate(&self) -> Self {
        let mut interpreter = self.interpreter.clone();
        let events = self.events.duplicate();
        let redirect =
            |vm: &mut Vm| vm.host_mut::<World>().map(|world| world.events = events.sink());
        interpreter.run(redirect).expect("an article's interpreter has a world");
        Self {
            interpreter,
            events,
            diagnostics: self.diagnostics.clone(),
            ordered_class: self.ordered_class.clone(),
            ..*self
        }
    }

    /// Its properties as they are now, group by group in the class's order. One that the class fails to describe
    /// is left out, with a diagnostic in the next [`scene`](Self::scene).
    pub fn properties(&mut self) -> Vec<Property> {
        let object = self.object;
        let mut properties = Vec::new();
        let outcome = self.interpreter.run(|vm| {
            for key in property::keys(vm, object)? {
                match recover(property::describe(vm, object, key))? {
                    Ok(Some(described)) if described.is_visible => {
                        properties.push(described.property);
                    }
                    Ok(_) => {}
                    Err(error) => gather(&mut self.diagnostics, diagnose(error)),
                }
            }
            property::arrange(vm, object, &mut properties)
        });
        outcome.unwrap_or_else(|error| self.report(diagnose(error)));
        properties
    }

    /// Its parts, in its own frame. Hidden objects are left out.
    pub fn scene(&mut self) -> Scene {
        let object = self.object;
        let mut scene = Scene { diagnostics: self.diagnostics.clone(), ..Scene::default() };
        scene.region = self.product().map(|product| product.database().region().into());
        let of_product = self.product().map(product::diagnostics).unwrap_or_default();
        scene.diagnostics.include(&of_product);
        let mut members = Default::default();
        let outcome = self.interpreter.run(|vm| {
            if let Ok(generated) = vm.state::<Generated>(object) {
                scene.attachments = generated.attachments.clone();
            }
            match scene::shown(vm, object) {
                Some(_) => scene::add_contents(vm, &mut scene, object, None, &mut members),
                None => Ok(()),
            }
        });
        scene.diagnostics.take(outcome.map_err(diagnose));
        crate::go::couple(&mut scene, &members);
        scene
    }

    /// Whether any of its objects has `TIMER` rules, and none of those has failed.
    pub fn has_timer(&mut self) -> bool {
        !self.is_stopped && rules::timers(self.interpreter.vm()).is_ok_and(|all| !all.is_empty())
    }

    /// Lets time pass, and tells whether any `TIMER` rule ran.
    pub fn advance(&mut self, seconds: f64) -> bool {
        if !(seconds > 0.0 && seconds.is_finite() && self.has_timer()) {
            return false;
        }
        let has_run = self.react(|vm, _| rules::advance(vm, seconds));
        self.is_stopped = has_run.is_none();
        has_run.unwrap_or(false)
    }

    /// Picks the part with this path, at a point in the article's frame. That selects the nearest
    /// selectable object, or activates an interactor. Tells whether it did either.
    pub fn pick(&mut self, path: &str, point: DVec3) -> bool {
        let pick = |vm: &mut Vm, object| {
            let picked = tree::find(vm, object, path)?.unwrap_or(object);
            rules::pick(vm, picked, point)
        };
        point.is_finite() && self.react(pick).unwrap_or(false)
    }

    /// Ends the selection.
    pub fn unpick(&mut self) {
        self.react(|vm, _| rules::unpick(vm));
    }

    /// What its scripts have said since the last call, oldest first.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.events.take()
    }

    /// An estimate of the bytes that its scripts use, garbage included.
    pub fn memory(&self) -> usize {
        self.interpreter.memory()
    }

    /// Runs rules. If they fail, that is reported and all they did is taken back.
    fn react<T>(&mut self, task: impl Fn(&mut Vm, Value) -> Result<T>) -> Option<T> {
        let outcome = self.attempt(task);
        outcome.map_err(|error| self.report(diagnose(error))).ok()
    }

    /// Runs a task, and takes it back if it fails.
    fn attempt<T, E: From<ofml_lang::Error>>(
        &mut self,
        task: impl Fn(&mut Vm, Value) -> Result<T, E>,
    ) -> Result<T, E> {
        let before = self.interpreter.clone();
        let waiting = self.events.len();
        let is_at_origin = spatial::planning_frame(before.vm(), self.object) == DAffine3::IDENTITY;
        let coordinates =
            if is_at_origin { Coordinates::Planning } else { Coordinates::Provisional };
        let mut outcome = self.perform(&task, coordinates);
        let world = self.interpreter.vm().host::<World>();
        if world.is_ok_and(|world| world.coordinates == Coordinates::Withdrawn) {
            self.interpreter = before.clone();
            self.events.truncate(waiting);
            outcome = self.perform(&task, Coordinates::Article);
        }
        outcome.inspect_err(|_| self.interpreter = before)
    }

    fn perform<T, E: From<ofml_lang::Error>>(
        &mut self,
        task: impl Fn(&mut Vm, Value) -> Result<T, E>,
        coordinates: Coordinates,
    ) -> Result<T, E> {
        let object = self.object;
        let outcome = self.interpreter.run(|vm| {
            vm.host_mut::<World>()?.coordinates = coordinates;
            let outcome = task(vm, object);
            let world = vm.host_mut::<World>()?;
            if world.coordinates != Coordinates::Withdrawn {
                world.coordinates = Coordinates::Planning;
            }
            // A class can remove itself, and the article would then refer to nothing.
            if outcome.is_ok() { tree::node(vm, object).map(|_| outcome) } else { Ok(outcome) }
        });
        outcome.unwrap_or_else(|error| Err(error.into()))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        gather(&mut self.diagnostics, diagnostic);
    }
}

fn gather(all: &mut Diagnostics, diagnostic: Diagnostic) {
    if all.len() < MAX_DIAGNOSTICS {
        all.push(diagnostic);
    } else if !all.contains(&diagnostic) {
        let message =
            format!("there are more than {MAX_DIAGNOSTICS} diagnostics; the rest are not listed");
        all.push(Location::default().error(Code::Limit, message));
    }
}
