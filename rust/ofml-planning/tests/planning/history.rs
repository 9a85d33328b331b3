use glam::{DAffine3, DVec3};
use ofml_planning::{Fate, Id, Notice, Planning, Refusal, Side};
use ofml_scene::{Bounds, Value};
use proptest::prelude::*;

use crate::office::{
    add_room, add_row, article, block, planning, position, put, report, square, text, within,
};
use crate::{assert_near, at};

#[derive(Clone, Copy, Debug)]
enum Verb {
    Add,
    Move,
    MoveRow,
    Turn,
    Place,
    Attach,
    Snap,
    AgainstWall,
    Resize,
    SetOnMany,
    Replace,
    Duplicate,
    Remove,
    Select,
    Room,
    Begin,
    Commit,
    Undo,
    Redo,
}

const VERBS: [Verb; 25] = {
    use Verb::*;
    [
        Add,
        Add,
        Add,
        Move,
        Move,
        MoveRow,
        Turn,
        Place,
        Attach,
        Attach,
        Attach,
        Snap,
        AgainstWall,
        Resize,
        Resize,
        SetOnMany,
        Replace,
        Duplicate,
        Remove,
        Select,
        Room,
        Begin,
        Commit,
        Undo,
        Redo,
    ]
};

/// A verb, two choices of an element, and two numbers from 0 to 1.
type Command = (Verb, [usize; 2], [f64; 2]);

fn commands() -> impl Strategy<Value = Vec<Command>> {
    let verb = prop::sample::select(&VERBS[..]);
    prop::collection::vec((verb, [0..1000_usize, 0..1000], [0.0..1.0, 0.0..1.0]), 1..50)
}

fn give(planning: &mut Planning, (verb, choices, [u, v]): Command) -> Result<(), Refusal> {
    let all = planning.elements();
    let [one, other] =
        choices.map(|it| all.get(it % all.len().max(1)).copied().unwrap_or(Id::ROOT));
    let spot = DVec3::new(u * 9.0, 0.0, v * 9.0);
    match verb {
        Verb::Add => {
            let blocks = ["desk", "desk", "lamp", "box"].map(|name| block(name, &[]));
            let articles = ["Crate", "Stack", "Nothing"].map(article);
            let content = blocks.into_iter().chain(articles).nth(choices[0] % 7).unwrap();
            planning.add_new("Element", content)?;
        }
        Verb::Move => planning.move_to(one, spot)?,
        Verb::MoveRow => planning.move_row(one, spot)?,
        Verb::Turn => planning.turn(one, u * 6.0)?,
        Verb::Place => {
            planning.place(one, at(spot.x, 0.0, spot.z) * DAffine3::from_rotation_y(u))?;
        }
        Verb::Attach => planning.attach(one, other, "")?,
        Verb::Snap => planning.snap(one, 4.0)?,
        Verb::AgainstWall => planning.place_at_wall(one, other, Side::Front, u * 4.0)?,
        Verb::Resize => {
            let (parameter, property) = if v < 0.5 { ("W", "Width") } else { ("H", "Height") };
            let value = Value::from(0.3 + u * 2.5);
            match planning.article(one) {
                Some(_) => planning.set_property(one, property, &value)?,
                None => planning.set_parameter(one, parameter, Some(&value))?,
            }
        }
        Verb::SetOnMany => _ = planning.set_property_on(&all, "Width", &(0.3 + u * 2.0).into()),
        Verb::Replace => planning.replace_article(one, ["Chest", "Stack"][choices[1] % 2])?,
        Verb::Duplicate => {
            _ = planning.duplicate(&[one, other], spot - DVec3::new(4.0, 0.0, 4.0))?;
        }
        Verb::Remove => planning.remove(one)?,
        Verb::Select => planning.select(one, "", DVec3::ZERO)?,
        Verb::Room => _ = add_room(planning, &square(5.0 + u * 4.0), &[]),
        Verb::Begin => planning.begin_action("Several"),
        Verb::Commit => planning.commit_action(),
        Verb::Undo => _ = planning.undo(),
        Verb::Redo => _ = planning.redo(),
    }
    Ok(())
}

/// Compares what the index finds with a search of all elements, whose places are worked out anew.
fn check_index(planning: &mut Planning, spot: DVec3) -> Result<(), TestCaseError> {
    planning.complete();
    let all = planning.elements();
    let place = |id: Id| {
        let line = std::iter::successors(planning.element(id), |it| planning.element(it.parent));
        line.fold(DAffine3::IDENTITY, |below, element| element.pose * below)
    };
    let query = Bounds { min: spot - 1.0, max: spot + 1.0 };
    let touches = |id: &Id, margin: f64| {
        planning.form(*id).and_then(|form| form.at(place(*id)).bounds()).is_some_and(|bounds| {
            bounds.min.cmple(query.max + margin).all() && bounds.max.cmpge(query.min - margin).all()
        })
    };
    let found = planning.near(query);
    for id in &all {
        prop_assert!(!touches(id, -1e-6) || found.contains(id), "{id:?} is missed");
    }
    for id in &found {
        prop_assert!(all.contains(id) && touches(id, 1e-6), "{id:?} is not there");
    }

    let ray = [DVec3::new(-1.0, 3.0, -1.0), (spot - DVec3::new(-1.0, 3.0, -1.0)).normalize()];
    let hit = |id: Id| {
        let form = planning.form(id)?;
        let frames = form.model().parts.iter().map(|built| place(id) * built.part.transform);
        Some(form.first_hit(frames.enumerate(), ray)?.1.distance)
    };
    let nearest = all.iter().filter_map(|id| hit(*id)).reduce(f64::min);
    prop_assert_eq!(planning.first_hit(ray, |id| hit(id).map(|it| (it, it))), nearest);
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn any_commands_can_be_undone_and_redone(commands in commands()) {
        let mut planning = within([10.0, 3.0, 10.0]);
        add_row(&mut planning, 2, [3.0, 0.0, 3.0]);
        put(&mut planning, article("Stack"), [1.0, 0.0, 6.0]);
        planning.clear_history();
        let first = text(&mut planning);
        let mut last = first.clone();
        for command in commands {
            let steps = (planning.undo_name().map(String::from), planning.redo_name().map(String::from));
            let is_refused = give(&mut planning, command).is_err();
            let now = text(&mut planning);
            if is_refused {
                prop_assert_eq!(&now, &last, "{:?} was refused", command);
                prop_assert_eq!((planning.undo_name(), planning.redo_name()), (steps.0.as_deref(), steps.1.as_deref()));
            }
            check_index(&mut planning, DVec3::new(command.2[1] * 9.0, 0.3, command.2[0] * 9.0))?;
            last = now;
        }
        let steps = std::iter::from_fn(|| planning.undo().then_some(())).count();
        prop_assert_eq!(text(&mut planning), first);
        check_index(&mut planning, DVec3::new(4.0, 0.3, 4.0))?;
        (0..steps).for_each(|_| _ = planning.redo());
        prop_assert_eq!(text(&mut planning), last);
    }

    /// Rooms are left out, since they are reported and not checked.
    #[test]
    fn no_command_leaves_a_collision(commands in commands()) {
        let mut planning = within([10.0, 3.0, 10.0]);
        for command in commands.into_iter().filter(|(verb, ..)| !matches!(verb, Verb::Room)) {
            _ = give(&mut planning, command);
            for id in planning.elements() {
                prop_assert_eq!(planning.find_collision(id), None, "after {:?}", command);
            }
        }
    }
}

#[test]
fn an_action_is_one_step_and_a_new_change_ends_redo() {
    let mut planning = planning();
    let desk = planning.add_new("Desk", block("desk", &[])).unwrap();
    planning.begin_action("Drag");
    for x in 1..5 {
        planning.begin_action("Inner");
        planning.move_to(desk, DVec3::X * f64::from(x)).unwrap();
        planning.commit_action();
    }
    planning.commit_action();
    assert_eq!(planning.undo_name(), Some("Drag"));
    planning.undo();
    assert_near(position(&planning, desk), [0.0; 3]);
    planning.turn(desk, 1.0).unwrap();
    assert!(!planning.redo());
}

#[test]
fn undo_keeps_what_a_script_has_done_since() {
    let mut planning = planning();
    let ids = [(); 2].map(|()| planning.add_new("Desk", block("desk", &[])).unwrap());
    planning.move_together(&ids, DVec3::Z).unwrap();
    let mut renamed = planning.element(ids[0]).unwrap().clone();
    renamed.name = "Mine".into();
    report(&mut planning, ids[0], renamed);
    planning.report_gone(ids[1]);
    planning.undo();
    assert_eq!(planning.elements(), [ids[0]]);
    assert_eq!(planning.element(ids[0]).unwrap().name, "Mine");
    assert_near(position(&planning, ids[0]), [0.0; 3]);
}

#[test]
fn a_removed_element_is_forgotten_once_nothing_can_bring_it_back() {
    let mut planning = planning();
    let desk = planning.add_new("Desk", block("desk", &[])).unwrap();
    while planning.take_notice().is_some() {}
    planning.undo();
    planning.add_new("Box", block("box", &[])).unwrap();
    let notices: Vec<_> = std::iter::from_fn(|| planning.take_notice()).collect();
    assert_eq!(notices[..2], [Notice::Removing(desk), Notice::Removed(desk, Fate::Withdrawn)]);
    assert!(notices.contains(&Notice::Forgotten(desk)));
}
