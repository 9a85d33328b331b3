//! Bringing an article's world into line with the application's planning.
//!
//! Each article has an interpreter of its own, so its neighbours are there as guests. Nothing
//! flows back from a guest to the element that it stands for.

use std::collections::HashMap;
use std::time::Instant;

use glam::DAffine3;
use ofml_lang::{Result, Value, Vm};

use super::guests::{self, Relation};
use super::{Article, Neighbour, Surroundings};
use crate::convert::diagnose;
use crate::interfaces::spatial::planning_frame;
use crate::rules;
use crate::tree::{self, MAX_OBJECTS, Node, Role};
use crate::world::World;

/// Whether an element rule can refuse. It cannot if it only hears of what has happened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Veto {
    Holds,
    Ignored,
    /// The rule does not even run.
    Unasked,
}

/// Surroundings in which each id has one relation: the first that was given.
struct Company<'a> {
    pose: DAffine3,
    father: Option<&'a Neighbour>,
    elements: Vec<&'a Neighbour>,
    siblings: Vec<&'a Neighbour>,
    relations: HashMap<u64, Relation>,
}

impl<'a> Company<'a> {
    fn of(surroundings: &'a Surroundings) -> Self {
        let mut relations = HashMap::new();
        let mut admit = |neighbours: &'a [Neighbour], relation| -> Vec<_> {
            let is_new = |neighbour: &&Neighbour| {
                let known = relations.len();
                relations.entry(neighbour.id).or_insert(relation);
                relations.len() > known
            };
            neighbours.iter().filter(is_new).collect()
        };
        let father = admit(surroundings.father.as_slice(), Relation::Father).pop();
        let elements = admit(&surroundings.elements, Relation::Element);
        let siblings = admit(&surroundings.siblings, Relation::Sibling);
        Self { pose: surroundings.pose, father, elements, siblings, relations }
    }
}

impl Article {
    /// Brings its world into line with the planning. Tells whether any of its rules has run.
    ///
    /// Its element rules hear of each element that has come or gone, but cannot refuse that. What
    /// its class has done to a guest since the last meeting is put right.
    pub fn meet(&mut self, surroundings: &Surroundings) -> bool {
        let company = Company::of(surroundings);
        let began = Instant::now();
        let mut has_run = false;
        let outcome = (self.see_off(&company, began, &mut has_run))
            .and_then(|()| self.stand_among(&company, began))
            .and_then(|()| self.gather_elements(&company, began, &mut has_run));
        outcome.unwrap_or_else(|error| self.report(diagnose(error)));
        has_run
    }

    /// Takes out the guests that are gone, or are to be something else to the article.
    fn see_off(&mut self, company: &Company, began: Instant, has_run: &mut bool) -> Result<()> {
        for id in guests::ids(self.interpreter.vm()) {
            let wanted = company.relations.get(&id).copied();
            let present = guests::relation(self.interpreter.vm(), id);
            match present {
                _ if present == wanted => {}
                Some(Relation::Father) => self.leave_father()?,
                Some(Relation::Element) => {
                    *has_run |= self.has_rule("REMOVE_ELEMENT");
                    self.dismiss(id, self.veto_in_meeting(began))?;
                }
                Some(Relation::Sibling) | None => {}
            }
            if wanted.is_none() {
                self.interpreter.run(|vm| guests::forget(vm, id))?;
            } else if present != wanted {
                self.interpreter.run(|vm| guests::lift(vm, id))?;
            }
        }
        Ok(())
    }

    /// Gives the article its father, its place and its siblings.
    fn stand_among(&mut self, company: &Company, began: Instant) -> Result<()> {
        let article = self.object;
        if let Some(father) = company.father {
            let is_settled = guests::is_seated(self.interpreter.vm(), father.id, Relation::Father)
                && self.interpreter.run(|vm| guests::is_current(vm, father))?;
            if !is_settled {
                self.leave_father()?;
                if self.prepare(father, began)? {
                    self.interpreter.run(|vm| join_father(vm, article, father))?;
                }
            }
        }
        self.interpreter.run(|vm| settle(vm, article, company))?;
        for sibling in &company.siblings {
            if self.prepare(sibling, began)?
                && guests::relation(self.interpreter.vm(), sibling.id).is_none()
            {
                let seat = |vm: &mut Vm| {
                    guests::seat(vm, sibling, tree::node(vm, article)?.father, Relation::Sibling)
                };
                self.interpreter.run(seat)?;
            }
        }
        self.interpreter
            .run(|vm| guests::arrange(vm, tree::node(vm, article)?.father, &company.siblings))
    }

    /// Brings the elements up to date, and then lets the new ones in, so that the rules see the truth.
    fn gather_elements(
        &mut self,
        company: &Company,
        began: Instant,
        has_run: &mut bool,
    ) -> Result<()> {
        let article = self.object;
        let is_seated =
            |element: &&Neighbour| guests::relation(self.interpreter.vm(), element.id).is_some();
        let (known, new): (Vec<&Neighbour>, Vec<_>) =
            company.elements.iter().copied().partition(is_seated);
        for element in &known {
            self.prepare(element, began)?;
        }
        self.interpreter.run(|vm| guests::arrange(vm, article, &known))?;
        for element in &new {
            if self.prepare(element, began)? {
                *has_run |= self.has_rule("CREATE_ELEMENT") || self.has_rule("NEW_ELEMENT");
                self.welcome(element, self.veto_in_meeting(began))?;
            }
        }
        if new.is_empty() {
            return Ok(());
        }
        // The rules may have moved anything.
        self.interpreter.run(|vm| {
            settle(vm, article, company)?;
            guests::arrange(vm, tree::node(vm, article)?.father, &company.siblings)?;
            guests::arrange(vm, article, &company.elements)
        })
    }

    /// Has a neighbour's guest up to date, and tells whether there is one. There is none if the
    /// article's own objects leave no room for so much as a box.
    fn prepare(&mut self, neighbour: &Neighbour, began: Instant) -> Result<bool> {
        let vm = self.interpreter.vm();
        if vm.host::<World>()?.objects >= MAX_OBJECTS
            && guests::relation(vm, neighbour.id).is_none()
        {
            return Ok(false);
        }
        self.refresh(neighbour, began).map(|()| true)
    }

    /// A runaway rule must not cost the time limit once for every element. The guests may use up
    /// that limit, and the rules get as much again.
    fn veto_in_meeting(&self, began: Instant) -> Veto {
        if began.elapsed() / 2 < self.limits.time { Veto::Ignored } else { Veto::Unasked }
    }

    fn has_rule(&self, reason: &str) -> bool {
        rules::has(self.interpreter.vm(), self.object, reason)
    }

    /// Section 5.1: seats a guest that is ready as an element. Tells whether the rules have agreed.
    pub(super) fn welcome(&mut self, guest: &Neighbour, veto: Veto) -> Result<bool> {
        let may_come = self.consult("CREATE_ELEMENT", veto, |vm| {
            Ok(Value::Type(vm.type_of(guests::object(vm, guest.id)?)))
        })?;
        if !may_come && veto == Veto::Holds {
            return Ok(false);
        }
        let article = self.object;
        let element = self.interpreter.run(|vm| {
            let element = guests::seat(vm, guest, article, Relation::Element)?;
            vm.state_mut::<Node>(element)?.is_element = false;
            Ok(element)
        })?;
        let is_element = self.consult("NEW_ELEMENT", veto, |_| Ok(element))?;
        self.interpreter
            .run(|vm| vm.state_mut::<Node>(element).map(|node| node.is_element = is_element))?;
        Ok(true)
    }

    /// Section 5.1: takes an element out of the scene. Tells whether the rules have agreed.
    pub(super) fn dismiss(&mut self, id: u64, veto: Veto) -> Result<bool> {
        let element = guests::object(self.interpreter.vm(), id)?;
        let is_element = tree::node(self.interpreter.vm(), element)?.is_element;
        // A class that fails must not hold on to an element.
        let hearing = if veto == Veto::Holds { Veto::Ignored } else { veto };
        let may_go = !is_element || self.consult("REMOVE_ELEMENT", hearing, |_| Ok(element))?;
        if !may_go && veto == Veto::Holds {
            return Ok(false);
        }
        self.interpreter.run(|vm| guests::lift(vm, id)).map(|()| true)
    }

    /// Runs the article's rules for a reason, and tells whether they agree. Unless their veto
    /// holds, rules that fail are reported and count as agreeing.
    fn consult(
        &mut self,
        reason: &str,
        veto: Veto,
        argument: impl Fn(&Vm) -> Result<Value>,
    ) -> Result<bool> {
        if !self.has_rule(reason) {
            return Ok(true);
        }
        let call = |vm: &mut Vm, article| rules::call(vm, article, reason, argument(vm)?);
        match veto {
            Veto::Holds => self.attempt(call),
            Veto::Ignored => Ok(self.react(call).unwrap_or(true)),
            Veto::Unasked => Ok(true),
        }
    }

    /// Makes the article an element of the planning again, where it stands. Its father and its
    /// siblings leave the scene.
    pub(super) fn leave_father(&mut self) -> Result<()> {
        let article = self.object;
        self.interpreter.run(|vm| {
            for id in guests::ids(vm) {
                if guests::is_seated(vm, id, Relation::Sibling) {
                    guests::lift(vm, id)?;
                }
            }
            let father = tree::node(vm, article)?.father;
            if tree::role(vm, father) != Role::Guest {
                return Ok(());
            }
            let pose = planning_frame(vm, article);
            let planning = tree::node(vm, father)?.father;
            let name = tree::element_name(vm, planning)?;
            tree::hand_over(vm, article, planning, name)?;
            guests::put(vm, article, pose)?;
            tree::detach(vm, father)
        })
    }
}

/// Makes an element of the planning an element of a guest. The guest's rules do not hear of it,
/// since they would get to change the article itself.
fn join_father(vm: &mut Vm, article: Value, father: &Neighbour) -> Result<()> {
    let father = guests::seat(vm, father, tree::node(vm, article)?.father, Relation::Father)?;
    let name = tree::element_name(vm, father)?;
    tree::hand_over(vm, article, father, name)
}

/// Puts the father and the article where the planning has them.
fn settle(vm: &mut Vm, article: Value, company: &Company) -> Result<()> {
    if let Some(father) =
        company.father.filter(|father| guests::is_seated(vm, father.id, Relation::Father))
    {
        guests::put(vm, guests::object(vm, father.id)?, father.pose)?;
    }
    guests::put(vm, article, company.pose)
}
