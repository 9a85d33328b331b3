//! `N`: text, leaders, tags, symbols and images.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use ofml_scene::Code;

use super::call::{Call, all_numbers, count, direction, leading_points};
use super::dimensions;
use super::lettering::{Sketch, expand, measure};
use crate::drawing::Color;
use crate::fault::{Fault, Result, ensure};
use crate::geometry::{Figure, Form, Frame, TINY};
use crate::value::Value::{self, *};

const KINDS: &[&str] = &["IMG", "LDR", "LDRC", "LDRP", "LDRS", "TAG"];

/// The colours that notes give by number.
const COLORS: [Color; 11] = [
    [0, 0, 0],
    [147, 147, 173],
    [220, 0, 0],
    [0, 170, 0],
    [0, 0, 220],
    [220, 190, 0],
    [200, 0, 200],
    [0, 190, 220],
    [255, 255, 255],
    // Those of what is highlighted, and of what is dimmed.
    [255, 60, 60],
    [128, 128, 128],
];

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Value> {
    let (text, values) = match values {
        [values @ .., Text(text)] => (&**text, values),
        _ => ("", values),
    };
    if let Some(kind) = call.which(dimensions::KINDS) {
        return dimensions::construct(call, kind, values, text);
    }
    let (kind, (points, rest)) = (call.which(KINDS), leading_points(values));
    let Some(&at) = points.first() else { return Err(call.mismatch(values)) };
    let mut sketch = Sketch::new(call.plane.at(at), call.context.standards.text_height);
    let (words, half) = (expand(text, ""), sketch.height / 2.0);
    let numbers = all_numbers(rest);
    match (kind, &points[1..], numbers.as_deref()) {
        (None, [], Some([] | [_] | [_, _])) if !text.is_empty() => {
            let (size, along) = size_and_direction(rest);
            sketch.height = size.filter(|size| *size > TINY).unwrap_or(sketch.height);
            sketch.plane = sketch.plane.swung(along.map_or(0.0, DVec2::to_angle), 0.0);
            sketch.text(&words, DVec2::ZERO, DVec2::X, 0.0);
            Ok(sketch.finish("text", None))
        }
        (Some("LDR"), [_] | [_, _], _) => {
            let path: Vec<DVec2> =
                points.iter().map(|point| sketch.plane.flatten(*point)).collect();
            let (arrow, along) = size_and_direction(rest);
            ensure(
                numbers.is_some_and(|all| all.len() < 3),
                "a leader takes an angle and an arrow",
            )?;
            let last = (path[path.len() - 1] - path[path.len() - 2]).normalize_or(DVec2::X);
            let along = along.unwrap_or(if last.x < 0.0 { -last } else { last });
            sketch.arrow(
                arrow.map_or(1, |own| own as usize),
                path[0],
                path[1].normalize_or(DVec2::X),
            );
            let end = path[path.len() - 1] + last * half;
            sketch.text(
                &words,
                end - along.perp() * half,
                along,
                f64::from(along.dot(last) < -0.5),
            );
            sketch.line(path);
            Ok(sketch.finish("leader", None))
        }
        (Some("LDRC"), from @ ([] | [_]), Some([] | [_])) => {
            let [low, high] = sketch.text(&words, DVec2::new(0.0, -half), DVec2::X, 0.5);
            let radius = (high - low).length() / 2.0 + half;
            sketch.arc(DVec2::ZERO, radius, 0.0, TAU);
            let leader = |from: &DVec3| vec![*from, at + (from - at).normalize_or_zero() * radius];
            sketch.lines.extend(from.iter().map(leader));
            Ok(sketch.finish("balloon", None))
        }
        (Some("LDRP"), from @ ([] | [_]), Some([] | [_])) => {
            let (point, decimals) = (from.first().unwrap_or(&at), call.context.standards.decimals);
            let [x, y, z] = point.to_array().map(|own| measure(own, decimals, text));
            sketch.text(&expand(text, &format!("X {x}\nY {y}\nZ {z}")), DVec2::ZERO, DVec2::X, 0.0);
            sketch.lines.push(points);
            Ok(sketch.finish("leader", None))
        }
        (Some("TAG"), [] | [_], Some(color @ ([] | [_]))) => {
            let [low, high] =
                sketch.text(&text.replace("[n", "\n"), DVec2::splat(half), DVec2::X, 0.0);
            if !color.is_empty() {
                let high = high + 2.0 * half;
                sketch.line([low, low.with_x(high.x), high, low.with_y(high.y), low]);
            }
            sketch.lines.push(points);
            Ok(sketch.finish("tag", numbered_color(call, color.first())))
        }
        (Some("LDRS"), [], _) => symbol(call, sketch, rest),
        (Some("IMG"), [] | [_], _) => image(call, points, rest),
        _ => Err(call.mismatch(values)),
    }
}

/// Other words in the place and the size of a text.
pub(super) fn reworded(note: &Figure, text: &str) -> Result<Value> {
    let (Form::Note(_, height), "text") = (&*note.form, note.kind) else {
        return Err("only a plain text can be given other words".into());
    };
    let mut sketch = Sketch::new(Frame::WORLD.moved(note.place)?, *height);
    sketch.text(&expand(text, ""), DVec2::ZERO, DVec2::X, 0.0);
    Ok(sketch.finish("text", None))
}

/// A plain number, and an angle that is written as one or follows that number.
fn size_and_direction(values: &[Value]) -> (Option<f64>, Option<DVec2>) {
    let size = values.iter().position(|value| matches!(value, Number(_)));
    let angle = (0..values.len()).find(|at| Some(*at) != size).and_then(|at| values[at].angle());
    (size.and_then(|at| values[at].number()), angle.map(DVec2::from_angle))
}

/// A number that is no colour costs only the colour.
fn numbered_color(call: &Call<'_>, number: Option<&f64>) -> Option<Color> {
    let number = *number?;
    let color = count(number).ok().and_then(|index| COLORS.get(index)).copied();
    if color.is_none() {
        let message = format!("there is no colour {number}; the note has the usual one");
        call.context.warnings.borrow_mut().push(Fault::warning(Code::Unsupported, message));
    }
    color
}

/// A star, a triangle, a circle or a square; or a vector, with or without its shaft.
fn symbol(call: &Call<'_>, mut sketch: Sketch, values: &[Value]) -> Result<Value> {
    let (numbers, way) = match values {
        [numbers @ .., Point(end)] => (numbers, end - sketch.plane.origin),
        [numbers @ .., last] if let Some(way) = direction(last) => (numbers, way),
        _ => (values, sketch.plane.x * 3.0 * sketch.height),
    };
    let numbers =
        all_numbers(numbers).filter(|all| all.len() < 3).ok_or_else(|| call.mismatch(values))?;
    let (radius, flat) = (sketch.height / 2.0, sketch.plane.own(way).truncate());
    let corner = |from: f64, corners: u8| {
        move |at: u8| DVec2::from_angle(from + TAU * f64::from(at) / f64::from(corners)) * radius
    };
    match count(numbers.first().copied().unwrap_or(0.0))? {
        0 => (0..4).map(corner(0.0, 8)).for_each(|tip| sketch.line([tip, -tip])),
        1 => sketch.line((0..=3).map(corner(TAU / 4.0, 3))),
        2 => sketch.arc(DVec2::ZERO, radius, 0.0, TAU),
        3 => sketch.line((0..=4).map(corner(TAU / 8.0, 4))),
        4 | 5 => {
            sketch.line([DVec2::ZERO, flat]);
            sketch.arrow(2, flat, flat.normalize_or(DVec2::X));
        }
        6 => sketch.arrow(1, DVec2::ZERO, flat.normalize_or(DVec2::X)),
        _ => return Err("the symbols are numbered from 0 to 6".into()),
    }
    Ok(sketch.finish("symbol", numbered_color(call, numbers.get(1))))
}

/// At a scale of 1, a thousand pixels are as long as the model's size.
fn image(call: &Call<'_>, points: Vec<DVec3>, values: &[Value]) -> Result<Value> {
    let (path, pixels, scale) = match values {
        [Image(path, pixels)] | [Number(_), Image(path, pixels)] => (path, pixels, 1.0),
        [Image(path, pixels), Number(scale)] | [Number(_), Image(path, pixels), Number(scale)] => {
            (path, pixels, if *scale > 0.0 { *scale } else { 1.0 })
        }
        _ => return Err(call.mismatch(values)),
    };
    let (plane, size) =
        (call.plane.at(points[0]), pixels * scale * call.context.standards.size / 1000.0);
    let corners =
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| plane.lift(corner * size));
    Ok(Note(Figure::new("image", Form::Picture(corners, points)), None, Some(path.clone())))
}
