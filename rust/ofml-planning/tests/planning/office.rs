//! A small catalogue, and short ways to furnish a planning with it.

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DVec2, DVec3};
use ofml_catalog::{Catalog, Options, Terms};
use ofml_package::Memory;
use ofml_planning::plan::{Content, Setting};
use ofml_planning::{Element, Factory, Id, Opening, Planning, Report, Storey, Wall};
use ofml_scene::Bounds;

/// A desk is a top on two panels, with a point at each rear corner and one for a lamp.
const BLOCKS: &str = "\
box;o1;;0;0;0;0;0;0;${W:-1} ${H:-1} ${D:-1} block;;;
desk;top;;0;${H:-0.7} 0.04 -;0;0;0;0;${W:-2} 0.04 1 block;;;
;left;;0;0;0;0;0;0;0.04 ${H:-0.7} 0.04 - 1 block;;;
;right;;${W:-2} 0.04 -;0;0;0;0;0;0.04 ${H:-0.7} 0.04 - 1 block;;;
corner;o1;;0;0;0;0;0;0;1 0.7 1 block;;;
lamp;o1;;0;0;0;0;0;0;0.1 0.5 0.1 block;;;
";

const POINTS: &str = "\
desk;R;;0;${W:-2};0;0;R;0;S
desk;L;;0;0;0;0;L;0;S
desk;LAMP;;0;0.2;${H:-0.7};0.2;T;0;C
corner;R;;0;1;0;0;R;90;S
lamp;FOOT;;0;0;0;0;;0;S
";

const OPPOSITES: &str = "desk;;R;R;L\ndesk;;L;;R\nlamp;;LAMP;;FOOT\n";

const STANDARD_POINTS: &str = "desk;0;0;\ncorner;0;0;\nlamp;0;0;\n";

const CLASSES: &str = r#"
package ::acme::desks;
import ::ofml::oi::*;
public class Crate : OiPlElement {
    private var mWidth = 1.0, mHeight = 1.0, mFinish = @OAK;
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [mWidth, mHeight, 1.0]);
        setupProperty(@Width, ["Width", 0.1, 9.0, "@L", "f"], 0);
        setupProperty(@Height, ["Height", 0.1, 3.0, "@L", "f"], 1);
        setupProperty(@Finish, ["Finish", NULL, NULL, NULL, finishes()], 2);
    }
    public func finishes() { return "ch @OAK @ASH @INK"; }
    public func getWidth() { return mWidth; }
    public func setWidth(pWidth) { mWidth = pWidth; resize(); }
    public func getHeight() { return mHeight; }
    public func setHeight(pHeight) { mHeight = pHeight; resize(); }
    public func getFinish() { return mFinish; }
    public func setFinish(pFinish) { mFinish = pFinish; }
    private func resize() { self.body.setDimensions([mWidth, mHeight, 1.0]); }
}
public class Chest : Crate {
    public func finishes() { return "ch @OAK @ASH"; }
}
public class Pillar : Crate {
    public func initialize(pFa, pNa) {
        Crate::initialize(pFa, pNa);
        setTrAxis(0);
        setCutable(-1);
        notSelectable();
    }
}
public class Stack : Crate {
    public func isElemCatValid(pCat) { return 1; }
    public func checkAdd(pType, pObj, pPos, pParams) { return [0.0, getLocalBounds()[1][1], 0.0]; }
    rule CREATE_ELEMENT(pType) { return getElements().size() < 2 ? 0 : -1; }
}
"#;

static FACTORY: LazyLock<Arc<Factory>> = LazyLock::new(|| {
    let files = [
        ("odb3d.csv", BLOCKS),
        ("attpt.csv", POINTS),
        ("oppattpt.csv", OPPOSITES),
        ("stdattpt.csv", STANDARD_POINTS),
        ("classes.cls", CLASSES),
    ];
    let add = |memory: Memory, (name, text)| memory.with(&format!("acme/desks/1/{name}"), text);
    factory_of(files.into_iter().fold(Memory::default(), add))
});

pub fn factory_of(files: Memory) -> Arc<Factory> {
    let catalog = Catalog::from_storage(files, "", Options::default()).unwrap();
    Arc::new(Factory::new(Arc::new(catalog), "en", Ok(Terms::default())))
}

pub fn planning() -> Planning {
    let mut planning = Planning::new();
    planning.set_factory(Some(FACTORY.clone()));
    planning
}

pub fn within(max: [f64; 3]) -> Planning {
    let mut planning = planning();
    planning.border = Some(Bounds { min: DVec3::ZERO, max: max.into() });
    planning
}

pub fn block(name: &str, values: &[(&str, f64)]) -> Content {
    let values = values.iter().map(|(key, value)| (key.to_string(), Setting::Number(*value)));
    Content::Block { name: name.into(), values: values.collect() }
}

pub fn article(name: &str) -> Content {
    Content::Article { name: name.into(), values: Default::default() }
}

pub fn report(planning: &mut Planning, id: Id, element: Element) {
    let article = planning.article(id).cloned().or_else(|| match &element.content {
        Content::Article { name, .. } => {
            let origin = ofml_planning::Origin { name: name.clone(), values: Vec::new() };
            Some(ofml_planning::LiveArticle::new(Some(FACTORY.clone()), origin))
        }
        _ => None,
    });
    planning.report(id, Report { element, factory: Some(FACTORY.clone()), article });
}

/// Puts an element somewhere as a script would, without any check.
pub fn put_below(planning: &mut Planning, parent: Id, content: Content, pose: DAffine3) -> Id {
    let id = Id::unique();
    let mut element = Element::new(format!("{id:?}"), parent, content);
    element.pose = pose;
    report(planning, id, element);
    id
}

pub fn put(planning: &mut Planning, content: Content, position: [f64; 3]) -> Id {
    put_below(planning, Id::ROOT, content, DAffine3::from_translation(position.into()))
}

pub fn storey() -> Storey {
    Storey { default_height: 2.6, floor_material: String::new(), ceiling_material: String::new() }
}

/// Adds a storey with one room as one step, and gives its walls. The first has the openings.
pub fn add_room(planning: &mut Planning, corners: &[[f64; 2]], openings: &[Opening]) -> Vec<Id> {
    let corners: Vec<_> = corners.iter().copied().map(DVec2::from).collect();
    let mut storey = storey();
    let mut walls = storey.add_room(None, &corners).unwrap();
    walls[0].1.openings = openings.to_vec();
    planning.begin_action("Add room");
    let level = put(planning, storey.content(), [0.0; 3]);
    let add = |(pose, wall): (DAffine3, Wall)| put_below(planning, level, wall.content(), pose);
    let walls = walls.into_iter().map(add).collect();
    planning.commit_action();
    walls
}

pub fn square(side: f64) -> [[f64; 2]; 4] {
    [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]]
}

/// Desks of 2 m from `start` on, each attached to the one before.
pub fn add_row(planning: &mut Planning, count: usize, start: [f64; 3]) -> Vec<Id> {
    let mut desks = vec![put(planning, block("desk", &[]), start)];
    for _ in 1..count {
        let desk = put(planning, block("desk", &[]), [0.0, 50.0, 0.0]);
        planning.attach(desk, desks[desks.len() - 1], "R").unwrap();
        desks.push(desk);
    }
    desks
}

pub fn position(planning: &Planning, id: Id) -> DVec3 {
    planning.place_of(id).unwrap().translation
}

pub fn text(planning: &mut Planning) -> String {
    planning.to_plan().unwrap().to_text().unwrap()
}
