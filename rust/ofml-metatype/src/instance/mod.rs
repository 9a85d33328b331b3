//! One metatype in one state.
//!
//! Its values choose a row of `go_articles` (`select`), which gives the main article. `change`
//! takes it from one state to the next: it replaces that article, lets `children` bring the
//! children into line, and runs the `actions`. `view`, `scene`, `points` and `order` only read.

mod actions;
mod change;
mod children;
mod inherit;
mod moving;
mod neighbours;
mod order;
mod points;
mod saved;
mod scene;
mod select;
mod task;
mod view;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use glam::DVec3;
use ofml_model::{Article, Event};
use ofml_scene::{Diagnostic, Diagnostics, QualifiedName, Value};

use self::children::{Child, Piece};
use self::neighbours::Bond;
pub use self::neighbours::Contact;
pub use self::order::ChildArticle;
use self::task::Task;
use crate::definition::{ArticleRow, Form, HEIGHT, Metatype, Series};
use crate::expression::{Context, Operand};
use crate::metatypes::{Found, Order};
use crate::native::Native;
use crate::value::symbol;

/// The part that holds the main article.
const MAIN: &str = "main";

/// The key, below the name of a piece, of its article number.
const NUMBER_KEY: &str = "ARTICLE";

/// How many faults of actions, and how many events, an instance holds.
const MAX_FAULTS: usize = 100;
const MAX_EVENTS: usize = 1000;

/// Whether a key such as `legs_1/METAL` is about one piece of a metatype, and not about the whole.
pub fn belongs_to_a_piece(key: &str) -> bool {
    key.contains('/')
}

/// A metatype with its main article and its children. A clone is cheap, and independent.
#[derive(Clone)]
pub struct Instance {
    order: Arc<Order>,
    series: Arc<Series>,
    metatype: Arc<Metatype>,
    /// By the index of the feature.
    values: Vec<Option<Value>>,
    /// What `CON_PROP` has made of properties: 1 for editable, plus 2 for visible.
    states: BTreeMap<usize, u8>,
    /// The properties that a serial configuration has fixed.
    chosen: BTreeSet<usize>,
    /// The row of `go_articles`, unless none has the values.
    row: Option<usize>,
    /// The article of the last row that there was, with that row.
    latest: Option<(usize, Native)>,
    /// What `ADD_CHILD` has added: names, and keys of `go_children`.
    links: Vec<(String, String)>,
    /// The numbers that a user has put at attach points for children.
    occupants: BTreeMap<String, QualifiedName>,
    children: Vec<Child>,
    /// Its key in its parent, and how many parents it has.
    child_key: Option<String>,
    depth: usize,
    height: f64,
    /// Why children are missing in this state.
    flaws: Vec<Diagnostic>,
    /// What has gone wrong in its actions so far.
    faults: Diagnostics,
    events: Vec<Event>,
    /// The contacts whose actions have run.
    bonds: Vec<Bond>,
}

impl Instance {
    pub(crate) fn new(order: Arc<Order>, found: Found) -> Self {
        let mut instance = Self::unborn(order, found);
        instance.run(|instance, task| instance.start(None, &[], None, task));
        instance
    }

    /// With the values of `go_types`, and as yet no article.
    fn unborn(order: Arc<Order>, Found { series, metatype }: Found) -> Self {
        Self {
            values: metatype.features.iter().map(select::first_value).collect(),
            order,
            series,
            metatype,
            states: BTreeMap::new(),
            chosen: BTreeSet::new(),
            row: None,
            latest: None,
            links: Vec::new(),
            occupants: BTreeMap::new(),
            children: Vec::new(),
            child_key: None,
            depth: 0,
            height: 0.0,
            flaws: Vec::new(),
            faults: Diagnostics::default(),
            events: Vec::new(),
            bonds: Vec::new(),
        }
    }

    /// The metatype.
    pub fn name(&self) -> &QualifiedName {
        &self.metatype.name
    }

    /// What the metatype is called.
    pub fn text(&self) -> String {
        self.found().text(&self.order.language)
    }

    /// A copy of its main article, if that has product data.
    pub fn main_article(&self) -> Option<Article> {
        self.main()?.duplicate()
    }

    /// What its scripts and actions have said since the last call, oldest first.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// A clone that has nothing to say yet.
    pub fn without_events(&self) -> Self {
        Self { events: Vec::new(), ..self.clone() }
    }

    /// Whether they have said anything that has not been taken.
    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// Becomes a later clone, and adds what that has said to its own events.
    pub fn go_on_as(&mut self, later: Self) {
        let earlier = std::mem::replace(self, later);
        self.events.splice(..0, earlier.events);
        self.events.drain(..self.events.len().saturating_sub(MAX_EVENTS));
    }

    /// Goes back to an earlier clone, but for the events and the faults.
    pub fn return_to(&mut self, earlier: Self) {
        let events = self.take_events();
        *self = Self { events, faults: std::mem::take(&mut self.faults), ..earlier };
    }

    /// An estimate of the bytes that it and its articles use.
    pub fn memory(&self) -> usize {
        let of_child = |child: &Child| match &child.piece {
            Piece::Plain(native) => native.memory(),
            Piece::Meta(instance) => instance.memory(),
        };
        let of_main = self.latest.as_ref().map_or(0, |(_, native)| native.memory());
        size_of::<Self>() + of_main + self.children.iter().map(of_child).sum::<usize>()
    }

    /// Whether any of its articles has `TIMER` rules.
    pub fn has_timer(&self) -> bool {
        self.has_article(|native| native.has_timer)
    }

    /// Whether any of its articles has a class of the catalogue.
    pub fn has_scripts(&self) -> bool {
        self.has_article(|native| native.has_scripts)
    }

    fn has_article(&self, test: fn(&Native) -> bool) -> bool {
        let of_child = |child: &Child| match &child.piece {
            Piece::Plain(native) => test(native),
            Piece::Meta(instance) => instance.has_article(test),
        };
        self.main().is_some_and(test) || self.children.iter().any(of_child)
    }

    /// Lets time pass, and tells whether any `TIMER` rule ran.
    pub fn advance(&mut self, seconds: f64) -> bool {
        self.with_articles(|native, events| {
            native.has_timer
                && native.change(events, |article| article.advance(seconds)) == Some(true)
        })
    }

    /// Lets the class of the article with this part hear of a pick, at a point in the metatype's
    /// frame. The metatype itself can always be selected.
    pub fn pick(&mut self, path: &str, point: DVec3) {
        if self.has_scripts() {
            self.run(|instance, task| instance.pick_within(path, point, task));
        }
    }

    /// Ends the selection.
    pub fn unpick(&mut self) {
        self.with_articles(|native, events| {
            native.has_scripts && native.change(events, Article::unpick).is_some()
        });
    }

    fn pick_within(&mut self, path: &str, point: DVec3, task: &mut Task) {
        let (name, rest) = path.split_once('.').unwrap_or((path, ""));
        let pick = |native: &mut Native, point, task: &mut Task| {
            native.change(&mut task.events, |article| article.pick(rest, point));
        };
        let Some(child) = self.children.iter_mut().find(|child| child.name == name) else {
            let point = self.alignment(task).inverse().transform_point3(point);
            self.change_main(task, |main, task| pick(main, point, task));
            return;
        };
        let point = child.pose().inverse().transform_point3(point);
        match &mut child.piece {
            Piece::Plain(native) => pick(native, point, task),
            Piece::Meta(instance) => instance.pick_within(rest, point, task),
        }
    }

    /// Works on the articles at all levels, and tells whether that was true of any.
    fn with_articles(&mut self, work: impl Fn(&mut Native, &mut Vec<Event>) -> bool) -> bool {
        self.run(|instance, task| {
            let mut pending = vec![instance];
            let mut is_any = false;
            while let Some(Self { latest, children, .. }) = pending.pop() {
                let mut natives = Vec::from_iter(latest.as_mut().map(|(_, native)| native));
                for child in children {
                    match &mut child.piece {
                        Piece::Plain(native) => natives.push(native),
                        Piece::Meta(instance) => pending.push(instance),
                    }
                }
                natives.into_iter().for_each(|native| is_any |= work(native, &mut task.events));
            }
            is_any
        })
    }

    /// Does the work of one request, and keeps what that has said and found.
    fn run<T>(&mut self, work: impl FnOnce(&mut Self, &mut Task) -> T) -> T {
        let mut task = Task::new();
        let outcome = work(self, &mut task);
        self.events.extend(task.events);
        self.events.drain(..self.events.len().saturating_sub(MAX_EVENTS));
        self.faults
            .extend(task.faults.into_iter().take(MAX_FAULTS.saturating_sub(self.faults.len())));
        outcome
    }

    fn found(&self) -> Found {
        Found { series: self.series.clone(), metatype: self.metatype.clone() }
    }

    fn article_row(&self) -> Option<&ArticleRow> {
        self.row.map(|row| &self.metatype.articles[row])
    }

    fn main(&self) -> Option<&Native> {
        self.row.and(self.latest.as_ref()).map(|(_, native)| native)
    }

    /// The text for a key, or else the key.
    fn label(&self, key: &str) -> String {
        self.series.texts.get(key, &self.order.language).unwrap_or(key).to_owned()
    }

    /// The standard context of its expressions.
    fn context(&self) -> Context {
        let constant = |(key, value): (&String, &String)| {
            let operand =
                value.parse().map_or_else(|_| Operand::Other(symbol(value)), Operand::Int);
            (key.clone(), operand)
        };
        let mut names: HashMap<_, _> = self.metatype.constants.iter().map(constant).collect();
        let child_id = self.child_key.as_ref().map(|key| Operand::Other(symbol(key)));
        names.insert("XChildID".to_owned(), child_id.unwrap_or(Operand::Null));
        names.insert(HEIGHT.to_owned(), Operand::Other(self.height.into()));
        names.insert("XIsInsObj".to_owned(), Operand::Int(0));
        names.insert("GVarPrefix".to_owned(), Operand::Null);
        names.entry("GType".to_owned()).or_insert(Operand::Null);
        for (feature, value) in self.metatype.features.iter().zip(&self.values) {
            let operand = match value {
                Some(Value::Number(number)) if feature.form == Form::Int => {
                    Operand::Int(*number as i32)
                }
                Some(value) => Operand::Other(value.clone()),
                None => Operand::Null,
            };
            names.insert(feature.key.clone(), operand);
        }
        let anchors = self.main().map(|main| main.anchors.clone()).unwrap_or_default();
        Context { names: Arc::new(names), secondary: None, anchors }
    }
}
