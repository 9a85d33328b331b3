//! The 70 types, in the order of the standard, and what each makes of its arguments.

use glam::{DAffine3, DVec3};
use ofml_scene::Axis::{self, X, Y, Z};
use ofml_scene::Motion::{Rotation, Translation};
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Drive, Freedom, Joint, Law, Lock, PartOffset, QualifiedName, Value};

use super::arguments::{Reading, exactly, number, numbers, points, slope};
use super::tambour::{Opening, Tambour};
use super::{Member, Role};

pub(super) const PACKAGE: &str = "::ofml::go";

/// A GO type.
#[derive(Clone, Copy)]
pub(crate) struct Kind(fn(&[Value]) -> Reading<Member>);

const LEFT: Opening = Opening { axis: X, sign: 1.0 };
const RIGHT: Opening = Opening { axis: X, sign: -1.0 };
const DOWN: Opening = Opening { axis: Y, sign: 1.0 };
const UP: Opening = Opening { axis: Y, sign: -1.0 };

#[rustfmt::skip]
pub(super) const TYPES: &[(&str, Kind)] = &[
    // Chapter 1
    ("GoXRot", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Rotation, X)])))),
    ("GoYRot", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Rotation, Y)])))),
    ("GoZRot", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Rotation, Z)])))),
    ("GoXLRot", Kind(|a| Ok(alone([turn(X, numbers(a)?)])))),
    ("GoYLRot", Kind(|a| Ok(alone([turn(Y, numbers(a)?)])))),
    ("GoZLRot", Kind(|a| Ok(alone([turn(Z, numbers(a)?)])))),
    ("GoXTrans", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Translation, X)])))),
    ("GoYTrans", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Translation, Y)])))),
    ("GoZTrans", Kind(|a| numbers(a).map(|[]| alone([Freedom::free(Translation, Z)])))),
    ("GoXLTrans", Kind(|a| Ok(alone([slide(X, numbers(a)?)])))),
    ("GoYLTrans", Kind(|a| Ok(alone([slide(Y, numbers(a)?)])))),
    ("GoZLTrans", Kind(|a| Ok(alone([slide(Z, numbers(a)?)])))),
    ("GoYRotYLTrans", Kind(|a| Ok(alone([Freedom::free(Rotation, Y), slide(Y, numbers(a)?)])))),
    ("GoXLRotYLTrans", Kind(|a| turn_and_slide(a, X, Y))),
    ("GoXLRotYLZLTrans", Kind(turn_and_two_slides)),
    ("GoYLRotZLTrans", Kind(|a| turn_and_slide(a, Y, Z))),
    // 2.1 and 2.2
    ("GoContainerPart", Kind(|a| numbers(a).map(|[]| still(Role::Container)))),
    ("GoDrawer", Kind(drawer)),
    ("GoDDoor", Kind(|a| numbers(a).map(|[]| still(Role::DoorPair)))),
    ("GoDoor", Kind(|a| numbers(a).map(|angles| door(angles, None)))),
    ("GoDoorFix", Kind(|a| numbers::<5>(a).map(|[a, b, c, d, rests]| door([a, b, c, d], Some(rests))))),
    // 2.3 and 2.4
    ("GoHRDoorL", Kind(|a| Tambour::plain(a, LEFT).map(tambour))),
    ("GoHRDoorR", Kind(|a| Tambour::plain(a, RIGHT).map(tambour))),
    ("GoHRDoor", Kind(straight_slats)),
    ("GoHRHandle", Kind(|a| handle(a, X))),
    ("GoVRDoorD", Kind(|a| Tambour::plain(a, DOWN).map(tambour))),
    ("GoVRDoorU", Kind(|a| Tambour::plain(a, UP).map(tambour))),
    ("GoVRDoor", Kind(straight_slats)),
    ("GoVRHandle", Kind(|a| handle(a, Y))),
    // 2.5 and 2.6
    ("GoHRDoorLP", Kind(|a| Tambour::profiled(a, LEFT).map(tambour))),
    ("GoHRDoorRP", Kind(|a| Tambour::profiled(a, RIGHT).map(tambour))),
    ("GoHRDoorP", Kind(straight_slats)),
    ("GoHRHandleP", Kind(|a| handle(a, X))),
    ("GoVRDoorDP", Kind(|a| Tambour::profiled(a, DOWN).map(tambour))),
    ("GoVRDoorUP", Kind(|a| Tambour::profiled(a, UP).map(tambour))),
    ("GoVRDoorP", Kind(straight_slats)),
    ("GoVRHandleP", Kind(|a| handle(a, Y))),
    // 2.7 and 2.8
    ("GoHIRDoorL", Kind(|a| Tambour::curved(a, LEFT).map(tambour))),
    ("GoHIRDoorR", Kind(|a| Tambour::curved(a, RIGHT).map(tambour))),
    ("GoHIRDoor", Kind(curved_slats)),
    ("GoHIRHandle", Kind(|a| handle(a, X))),
    ("GoVIRDoorD", Kind(|a| Tambour::curved(a, DOWN).map(tambour))),
    ("GoVIRDoorU", Kind(|a| Tambour::curved(a, UP).map(tambour))),
    ("GoVIRDoor", Kind(curved_slats)),
    ("GoVIRHandle", Kind(|a| handle(a, Y))),
    // 2.9 to 2.11. The standard prints the first with a capital R, so both spellings are known.
    ("GoXLRTRansZLRTrans", Kind(|a| grid(a, [X, Z]))),
    ("GoXLRTransZLRTrans", Kind(|a| grid(a, [X, Z]))),
    ("GoXLRTransYLRTrans", Kind(|a| grid(a, [X, Y]))),
    ("GoYLRTransZLRTrans", Kind(|a| grid(a, [Y, Z]))),
    // 2.12 and 2.13
    ("GoYLTransYRotS", Kind(|a| chair(a, Role::Chair { backrest_rides_on_seat: true }))),
    ("GoSSeat", Kind(|a| numbers(a).map(|[]| still(Role::Seat)))),
    ("GoSBackrest", Kind(backrest)),
    ("GoYLTransYRotS2", Kind(|a| chair(a, Role::Chair { backrest_rides_on_seat: false }))),
    ("GoSSeat2", Kind(|a| numbers(a).map(|[]| still(Role::Seat)))),
    ("GoSBackrest2", Kind(backrest)),
    // 2.14
    ("GoYLTransADeskTop", Kind(|a| numbers(a).map(|[a, b]| moving(Role::DeskTop, [slide(Y, [a, b, 0.0])])))),
    ("GoYLTransAFootB", Kind(|a| foot(a, -1.0))),
    ("GoYLTransAFootF", Kind(|a| foot(a, 1.0))),
    // 2.15 to 2.17
    ("GoXLTransSynchr", Kind(|a| synchronous(a, X))),
    ("GoXLTransSynchr_A", Kind(|a| leader(a, X))),
    ("GoXLTransSynchr_B", Kind(follower)),
    ("GoYLTransSynchr", Kind(|a| synchronous(a, Y))),
    ("GoYLTransSynchr_A", Kind(|a| leader(a, Y))),
    ("GoYLTransSynchr_B", Kind(follower)),
    ("GoZLTransSynchr", Kind(|a| synchronous(a, Z))),
    ("GoZLTransSynchr_A", Kind(|a| leader(a, Z))),
    ("GoZLTransSynchr_B", Kind(follower)),
    // 2.18 and 2.19
    ("GoFlapXLRot", Kind(flap)),
    ("GoYLTransZDepTrans", Kind(slanted)),
    // Chapter 3. The parameters of accessories are for metatypes, and change nothing that is seen.
    ("GoAccParameters", Kind(|a| exactly::<4>(a).map(|_| still(Role::Alone)))),
    ("GoScaling", Kind(scaling)),
];

impl Kind {
    pub fn of(class: &QualifiedName) -> Option<Self> {
        let found = TYPES.iter().find(|(name, _)| **name == *class.base);
        found.filter(|_| class.package.to_string() == PACKAGE).map(|&(_, kind)| kind)
    }

    /// An initial value beyond the limits moves to the nearer one.
    pub fn instance(self, arguments: &[Value]) -> Reading<Member> {
        self.0(arguments)
    }
}

/// From two limits and the initial angle, in degrees.
fn turn(axis: Axis, degrees: [f64; 3]) -> Freedom {
    let [a, b, initial] = degrees.map(f64::to_radians);
    Freedom::limited(Rotation, axis, [a, b], initial)
}

/// Chapter 2 says which way its doors, backrests and flaps go for a positive angle. It is always
/// against the right hand.
fn turn_clockwise(axis: Axis, degrees: [f64; 3]) -> Freedom {
    turn(axis, degrees.map(|angle| -angle))
}

fn slide(axis: Axis, [a, b, initial]: [f64; 3]) -> Freedom {
    Freedom::limited(Translation, axis, [a, b], initial)
}

fn still(role: Role) -> Member {
    Member { role, joint: None }
}

fn moving<const N: usize>(role: Role, freedoms: [Freedom; N]) -> Member {
    Member { role, joint: Some(Joint::new(freedoms)) }
}

fn alone<const N: usize>(freedoms: [Freedom; N]) -> Member {
    moving(Role::Alone, freedoms)
}

fn turn_and_slide(arguments: &[Value], about: Axis, along: Axis) -> Reading<Member> {
    let (angles, offsets) = exactly::<6>(arguments)?.split_at(3);
    Ok(alone([turn(about, numbers(angles)?), slide(along, numbers(offsets)?)]))
}

fn turn_and_two_slides(arguments: &[Value]) -> Reading<Member> {
    let all = exactly::<9>(arguments)?;
    Ok(alone([
        turn(X, numbers(&all[..3])?),
        slide(Y, numbers(&all[3..6])?),
        slide(Z, numbers(&all[6..])?),
    ]))
}

fn drawer(arguments: &[Value]) -> Reading<Member> {
    let [back, front, initial] = numbers(arguments)?;
    Ok(moving(Role::Drawer { closed: back.min(front) }, [slide(Z, [back, front, initial])]))
}

fn door([open, closed, initial, clears]: [f64; 4], rests: Option<f64>) -> Member {
    let from_closed = |angle: f64| (angle - closed).abs().min((open - closed).abs()).to_radians();
    let role = Role::Door {
        closed: -closed.to_radians() + 0.0,
        clears: from_closed(clears),
        rests: rests.map(from_closed),
    };
    moving(role, [turn_clockwise(Y, [open, closed, initial])])
}

fn tambour(tambour: Tambour) -> Member {
    still(Role::Tambour(tambour.into()))
}

/// Their sizes repeat those of the door.
fn straight_slats(arguments: &[Value]) -> Reading<Member> {
    numbers::<2>(arguments).map(|_| still(Role::Slats))
}

fn curved_slats(arguments: &[Value]) -> Reading<Member> {
    let [corners, length] = exactly(arguments)?;
    points(corners).and(number(length)).map(|_| still(Role::Slats))
}

/// It gets its limits from its door.
fn handle(arguments: &[Value], axis: Axis) -> Reading<Member> {
    numbers(arguments).map(|[]| moving(Role::Handle, [Freedom::free(Translation, axis)]))
}

fn grid(arguments: &[Value], [first, second]: [Axis; 2]) -> Reading<Member> {
    let along = |axis, [a, b, step]: [f64; 3]| slide(axis, [a, b, 0.0]).stepped(step);
    let (of_first, of_second) = exactly::<6>(arguments)?.split_at(3);
    Ok(alone([along(first, numbers(of_first)?), along(second, numbers(of_second)?)]))
}

fn chair(arguments: &[Value], role: Role) -> Reading<Member> {
    Ok(moving(role, [Freedom::free(Rotation, Y), slide(Y, numbers(arguments)?)]))
}

fn backrest(arguments: &[Value]) -> Reading<Member> {
    let [upright, reclined, initial, ratio] = numbers(arguments)?;
    if ratio.abs() < 1e-6 {
        return Err("the ratio of the backrest's tilt to the seat's must not be 0".into());
    }
    Ok(moving(Role::Backrest { ratio }, [turn_clockwise(X, [upright, reclined, initial])]))
}

fn foot(arguments: &[Value], side: f64) -> Reading<Member> {
    let [degrees] = numbers(arguments)?;
    Ok(still(Role::Foot { slope: side * slope(degrees)? }))
}

fn synchronous(arguments: &[Value], axis: Axis) -> Reading<Member> {
    let [a, b, factor] = numbers(arguments)?;
    Ok(still(Role::Synchronous { axis, limits: [a, b], factor }))
}

/// It gets its limits from the slide that it belongs to.
fn leader(arguments: &[Value], axis: Axis) -> Reading<Member> {
    numbers(arguments).map(|[]| moving(Role::Leader, [Freedom::free(Translation, axis)]))
}

fn follower(arguments: &[Value]) -> Reading<Member> {
    numbers(arguments).map(|[]| still(Role::Follower))
}

fn flap(arguments: &[Value]) -> Reading<Member> {
    let [a, b, initial, distance] = numbers(arguments)?;
    let open = -(if a.abs() > b.abs() { a } else { b }).to_radians();
    let freedoms = [turn_clockwise(X, [a, b, initial]), slide(Z, [-distance.abs(), 0.0, 0.0])];
    Ok(Member {
        role: Role::Alone,
        joint: Some(Joint { lock: Some(Lock::Flap { open }), ..Joint::new(freedoms) }),
    })
}

fn slanted(arguments: &[Value]) -> Reading<Member> {
    let [lowest, highest, initial, degrees] = numbers(arguments)?;
    let law = Law::Slide(DVec3::new(0.0, 1.0, slope(degrees)?));
    let drive = Some(Drive { leader: PartOffset::SAME, law, frame: DAffine3::IDENTITY }.into());
    Ok(Member {
        role: Role::Alone,
        joint: Some(Joint { drive, ..Joint::new([slide(Y, [lowest, highest, initial])]) }),
    })
}

/// A factor that is no number, or not above 0, counts as 1 (section 3.2).
fn scaling(arguments: &[Value]) -> Reading<Member> {
    let factors = exactly(arguments)?.each_ref().map(|argument| match argument {
        Value::Number(factor) if *factor > 0.0 => *factor,
        _ => 1.0,
    });
    if factors.iter().any(|factor| !(1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(factor)) {
        return Err(format!("a factor must lie between 1/{MAX_MAGNITUDE} and {MAX_MAGNITUDE}"));
    }
    Ok(still(Role::Scaling(factors.into())))
}
