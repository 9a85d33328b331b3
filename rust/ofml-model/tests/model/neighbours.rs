//! What a class sees of the elements around its article, and what they must leave alone.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_model::{Article, Event, Likeness, Move, Neighbour, Surroundings};
use ofml_product::Terms;
use ofml_scene::Bounds;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::harness::{Fixture, assert_near, codes, name, part, symbol, thing};

fn fixture() -> Fixture {
    Fixture::new(&[("neighbours.cls", include_str!("neighbours.cls"))])
}

fn at(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(x, y, z))
}

fn mast(fixture: &Fixture, tall: f64) -> Arc<Likeness> {
    let mut mast = fixture.article("Mast");
    mast.set_property("Tall", &tall.into()).unwrap();
    Arc::new(mast.likeness())
}

/// One whose bounds are 5 m high.
fn neighbour(id: u64, likeness: Option<&Arc<Likeness>>, pose: DAffine3) -> Neighbour {
    let bounds = Some(Bounds { min: DVec3::ZERO, max: DVec3::new(1.0, 5.0, 1.0) });
    Neighbour { id, pose, likeness: likeness.cloned(), bounds }
}

fn carrying(elements: &[Neighbour]) -> Surroundings {
    Surroundings { elements: elements.to_vec(), ..Surroundings::default() }
}

fn beside(siblings: &[Neighbour]) -> Surroundings {
    Surroundings { siblings: siblings.to_vec(), ..Surroundings::default() }
}

fn said(article: &mut Article) -> Vec<String> {
    let text = |event| match event {
        Event::Output { text, .. } => text,
        other => panic!("{other:?}"),
    };
    article.take_events().into_iter().map(text).collect()
}

/// Runs code as a method of a `Desk`, and gives all that the desk has said.
#[track_caller]
fn run(desk: &mut Article, code: &str) -> Vec<String> {
    desk.set_property("Do", &code.into()).unwrap();
    said(desk)
}

#[test]
fn a_host_measures_its_elements_at_their_real_size_and_place() {
    let fixture = fixture();
    let mut desk = fixture.article("Desk");
    let short = mast(&fixture, 0.2);
    let first = neighbour(1, Some(&short), at(4.0, 0.0, 0.0));
    let second = neighbour(2, Some(&short), at(6.0, 0.0, 0.0));
    desk.meet(&beside(&[first.clone(), second.clone()]));
    assert_near(desk.check_add(&first).unwrap(), [0.1, 0.7, 0.5]);

    let first = Neighbour { pose: at(0.1, 0.7, 0.5), ..first };
    assert!(desk.would_take(&first) && desk.take_element(&first));
    assert_near(desk.check_add(&second).unwrap(), [0.4, 0.9, 0.5]);
    assert_near(desk.check_add(&first).unwrap(), [0.1, 0.7, 0.5]);
    assert_eq!(
        run(&mut desk, "survey(); say(millimetres([getHeight()]));"),
        ["element Mast 200 at 100 700 500", "sibling Mast 200 at 6000 0 0", " 700"]
    );
}

#[test]
fn rules_refuse_what_is_asked_and_hear_of_what_has_happened() {
    let fixture = fixture();
    let mut socket = fixture.article("Socket");
    let likeness = mast(&fixture, 1.0);
    let [first, second] = [1, 2].map(|id| neighbour(id, Some(&likeness), DAffine3::IDENTITY));
    assert!(socket.take_element(&first) && socket.would_take(&first));
    assert!(!socket.would_take(&second) && !socket.take_element(&second));
    assert!(!socket.release_element(1));
    assert_eq!(said(&mut socket), ["new", "remove"]);

    assert!(socket.meet(&carrying(&[])));
    assert!(socket.would_take(&second));
    let both = carrying(&[first, second]);
    assert!(socket.meet(&both));
    assert!(!socket.meet(&both));
    assert_eq!(run(&mut socket, "say(getElements().size());"), ["remove", "new", "new", "2"]);
}

#[test]
fn a_changed_element_stays_the_same_object_in_the_same_turn() {
    let fixture = fixture();
    let mut socket = fixture.article("Socket");
    let mut element = neighbour(1, Some(&mast(&fixture, 1.0)), DAffine3::IDENTITY);
    socket.meet(&carrying(&[element.clone()]));
    assert_eq!(run(&mut socket, "OiUtility(self, @last);"), ["new"]);
    element.likeness = Some(mast(&fixture, 2.5));
    assert!(!socket.meet(&carrying(&[element])));
    let code = "say(mKept.getPropValue(@Tall)); say(getChildren()[1] == mKept);";
    assert_eq!(run(&mut socket, code), ["2.5", "1"]);
}

#[test]
fn what_a_class_does_to_a_guest_is_put_right() {
    let fixture = fixture();
    let mut desk = fixture.article("Desk");
    let surroundings = carrying(&[neighbour(1, Some(&mast(&fixture, 1.0)), at(0.0, 0.7, 0.0))]);
    desk.meet(&surroundings);
    for deed in [
        "getElements()[0].setPropValue(@Tall, 2.0);",
        "getElements()[0].setTall(2.0);",
        "getElements()[0].rod.setDimensions([1.0, 2.0, 1.0]);",
        "getElements()[0].setPosition([1.0, 2.0, 3.0]);",
        "remove(getElements()[0]);",
    ] {
        run(&mut desk, deed);
        desk.meet(&surroundings);
        assert_eq!(run(&mut desk, "survey();"), ["element Mast 1000 at 0 700 0"], "{deed}");
    }
    desk.set_property("Tall", &3.5.into()).unwrap();
    assert_eq!(run(&mut desk, "survey();"), ["element Mast 1000 at 0 700 0"]);
}

#[test]
fn the_scene_is_the_same_wherever_and_among_whatever_it_stands() {
    let fixture = fixture();
    let likeness = mast(&fixture, 1.0);
    let rail = Arc::new(fixture.article("Rail").likeness());
    let pose = at(1234.5, 0.3, -7.7) * DAffine3::from_rotation_y(0.7);
    let mut placed = fixture.article("Desk");
    placed.meet(&Surroundings {
        pose: pose * DAffine3::from_scale(DVec3::splat(2.0)),
        father: Some(neighbour(1, Some(&rail), at(1234.0, 0.0, -8.0))),
        elements: vec![neighbour(2, Some(&likeness), pose)],
        siblings: vec![neighbour(3, Some(&likeness), pose)],
    });
    let mut alone = fixture.article("Desk");
    let code =
        "say(1); add(OiSphere, 0.1).moveTo([0.3, 0.2, 0.1]); self.top.translate([0.1, 0, 0]);";
    assert_eq!(run(&mut placed, code), run(&mut alone, code));
    assert_eq!(placed.scene(), alone.scene());
    assert_near(part(&placed.scene(), "e1").transform.translation, [0.3, 0.2, 0.1]);
    assert!(placed.properties() == alone.properties() && !placed.has_timer());
    assert_eq!(run(&mut placed, "say(millimetres(getWorldPosition()));"), [" 1234500 300 -7700"]);
}

#[test]
fn a_copy_of_the_article_leaves_its_guests_behind() {
    let fixture = fixture();
    let mut desk = fixture.article("Desk");
    desk.meet(&carrying(&[neighbour(1, Some(&mast(&fixture, 1.0)), DAffine3::IDENTITY)]));
    let code = "say(oiClone(self, \"twin\").getChildren().size()); say(getChildren().size());";
    assert_eq!(run(&mut desk, code), ["1", "2"]);
}

#[test]
fn a_father_supervises_a_move_in_its_own_frame() {
    let fixture = fixture();
    let rail = Arc::new(fixture.article("Rail").likeness());
    // A quarter turn makes the rail's x axis the planning's -z.
    let pose = at(3.0, 0.0, 0.0) * DAffine3::from_rotation_y(FRAC_PI_2);
    let father = Some(neighbour(1, Some(&rail), pose));
    let mut desk = fixture.article("Desk");
    desk.meet(&Surroundings { pose, father, ..Surroundings::default() });
    let before = desk.checkpoint();
    let motion = Move::To(DVec3::new(3.0, 0.0, -2.0));
    assert_near(desk.shift(motion).unwrap().translation, [3.0, 0.0, -0.5]);
    assert_eq!(desk.shift(motion), None);
    desk.return_to(before);
    assert_eq!(run(&mut desk, "say(millimetres(getPosition()));"), [" 0 0 0"]);
}

#[test]
fn only_the_classs_own_collision_tests_see_guests() {
    let mut desk = fixture().article("Desk");
    run(&mut desk, "getPlanning().setBorder([NULL, [1.5, 1.5, 1.5]]);");
    let wall = neighbour(1, None, at(2.0, 0.0, 0.0));
    let floor = neighbour(2, None, at(1.5, 0.0, 0.0));
    let code = "say(oiCollision(self, getFather().getElements()[1]));";
    for father in [None, Some(floor)] {
        desk.meet(&Surroundings { father, ..beside(std::slice::from_ref(&wall)) });
        assert_eq!(run(&mut desk, code), ["0"]);
        let end = desk.shift(Move::To(DVec3::X * 1.8)).unwrap();
        assert_near(end.translation, [1.8, 0.0, 0.0]);
        assert_eq!(run(&mut desk, code), ["1"]);
    }
}

#[test]
fn a_guest_has_its_article_number_and_options() {
    let fixture = Fixture::new(&[
        ("neighbours.cls", include_str!("neighbours.cls")),
        ("ocd_article.csv", "B7;C;ACME;OFFICE;B7;;0;0;1;;"),
        ("ocd_propertyclass.csv", "B7;1;BIN;;0"),
        ("ocd_property.csv", "BIN;SIZE;1;;0;N;1;0;1;0;0;0;C"),
        ("ocd_propertyvalue.csv", "BIN;SIZE;1;;0;0;0;GE;1;LE;3;1"),
        ("oam_article2ofml.csv", "B7;OiOdbPlElement;bin;"),
        ("odb3d.csv", "bin;body;;0;0;0;0;0;0;1 $SIZE 1 block;;;"),
    ]);
    let mut bin = fixture.runtime.order(&name("B7"), "en", &Terms::default()).unwrap();
    bin.set_property("SIZE", &2.0.into()).unwrap();
    assert!(!bin.has_scripts());
    let mut desk = fixture.article("Desk");
    desk.meet(&carrying(&[neighbour(1, Some(&Arc::new(bin.likeness())), DAffine3::IDENTITY)]));
    let code = "say(getElements()[0].getArticleSpec()); say(getElements()[0].getPropValue(@SIZE)); survey();";
    assert_eq!(run(&mut desk, code), ["B7", "2", "element OiOdbPlElement 2000 at 0 0 0"]);
    assert!(desk.has_scripts() && desk.product().is_none());

    bin.meet(&carrying(&[neighbour(1, Some(&mast(&fixture, 1.0)), DAffine3::IDENTITY)]));
    assert!(!bin.has_scripts());
}

#[test]
fn a_guest_that_is_foreign_or_too_costly_is_a_box() {
    let fixture = fixture();
    let source = thing("OiSphere(self, @ball, 1.0);", "");
    let foreign = Fixture::new(&[("Thing.cls", &source)]).article("Thing").likeness();
    let costly = ["Steps", "Objects"].map(|appetite| {
        let mut glutton = fixture.article("Glutton");
        glutton.set_property("Of", &symbol(appetite)).unwrap();
        glutton.likeness()
    });
    for likeness in costly.into_iter().chain([foreign]) {
        let mut desk = fixture.article("Desk");
        desk.meet(&carrying(&[neighbour(1, Some(&Arc::new(likeness)), at(1.0, 0.0, 0.0))]));
        assert_eq!(run(&mut desk, "survey();"), ["element OiOdbPlElement 5000 at 1000 0 0"]);
        assert_eq!(codes(&desk.scene()), [""; 0]);
    }
}

#[test]
fn guests_that_come_and_go_leave_no_memory_behind() {
    let fixture = fixture();
    let likeness = mast(&fixture, 1.0);
    let mut desk = fixture.article("Desk");
    let mut peak = |rounds: std::ops::Range<u64>| {
        let meet = |round| {
            let guest =
                |offset: u64| neighbour(round + offset, Some(&likeness), DAffine3::IDENTITY);
            let elements = vec![guest(1)];
            let siblings = vec![guest(2)];
            desk.meet(&Surroundings {
                father: Some(guest(0)),
                elements,
                siblings,
                ..Surroundings::default()
            });
            desk.memory()
        };
        rounds.map(meet).max().unwrap()
    };
    let early = peak(0..200);
    let late = peak(200..800);
    assert!(late < early + early / 10, "{early} bytes grew to {late}");
}

/// A neighbour in small whole numbers. A height of 0 makes it a box.
#[derive(Clone, Debug)]
struct Sketch {
    id: u64,
    relation: usize,
    tall: usize,
    x: i32,
    quarter_turns: u8,
}

const RELATIONS: [&str; 3] = ["father", "element", "sibling"];

fn sketches() -> impl Strategy<Value = Vec<Sketch>> {
    let sketch = (0..6_u64, 0..3_usize, 0..3_usize, -5..5, 0..4_u8);
    let sketch = sketch.prop_map(|(id, relation, tall, x, quarter_turns)| Sketch {
        id,
        relation,
        tall,
        x,
        quarter_turns,
    });
    prop::collection::vec(sketch, 0..7).prop_map(|drawn| {
        let mut kept: Vec<Sketch> = Vec::new();
        for sketch in drawn {
            let clashes =
                |other: &Sketch| other.id == sketch.id || other.relation + sketch.relation == 0;
            if !kept.iter().any(clashes) {
                kept.push(sketch);
            }
        }
        kept.sort_by_key(|sketch| sketch.relation);
        kept
    })
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_meetings_leave_the_world_of_the_last(meetings in prop::collection::vec((sketches(), -5..5_i32, 0..4_usize), 1..8)) {
        let fixture = fixture();
        let likenesses = [None, Some(mast(&fixture, 1.0)), Some(mast(&fixture, 2.0))];
        let mut desk = fixture.article("Desk");
        let alone = desk.scene();
        for (sketches, z, deed) in meetings {
            let guest = |sketch: &Sketch| {
                let turn = DAffine3::from_rotation_y(FRAC_PI_2 * f64::from(sketch.quarter_turns));
                neighbour(sketch.id, likenesses[sketch.tall].as_ref(), at(sketch.x.into(), 0.0, 0.0) * turn)
            };
            let related = |relation| sketches.iter().filter(move |sketch| sketch.relation == relation).map(guest);
            desk.meet(&Surroundings {
                pose: at(0.0, 1.0, z.into()) * DAffine3::from_rotation_y(0.3),
                father: related(0).next(),
                elements: related(1).collect(),
                siblings: related(2).collect(),
            });
            let line = |sketch: &Sketch| {
                let looks = ["OiOdbPlElement 5000", "Mast 1000", "Mast 2000"][sketch.tall];
                format!("{} {looks} at {} 0 0", RELATIONS[sketch.relation], sketch.x * 1000)
            };
            let mut expected: Vec<_> = sketches.iter().map(line).collect();
            expected.push(format!(" 0 1000 {}", z * 1000));
            prop_assert_eq!(run(&mut desk, "survey(); say(millimetres(getWorldPosition()));"), expected);
            prop_assert_eq!(&desk.scene(), &alone);
            run(&mut desk, [
                "1;",
                "if (getFather() instanceof Mast) getFather().setTall(3.0);",
                "if (!getElements().empty()) remove(getElements()[0]);",
                "foreach (var tObj; getFather().getElements()) tObj.setPosition([9.0, 9.0, 9.0]);",
            ][deed]);
        }
    }
}
