//! Short ways to read a model and to compare it with what is expected.

use std::collections::HashMap;
use std::io::Cursor;

use glam::DVec3;
use ofml_gcad::Options;
use ofml_package::Memory;
use ofml_scene::{Code, Parameters, Part, Scene};

use crate::support::{bounds, original, read_from, tessellation};

pub const MAIN: &str = "dat/main.gcad";

/// The model, beside an image of 40 × 20 pixels.
pub fn files(source: &str) -> Memory {
    let mut bitmap = Cursor::new(Vec::new());
    image::RgbImage::new(40, 20).write_to(&mut bitmap, image::ImageFormat::Bmp).unwrap();
    Memory::default()
        .with(MAIN, source.replace('|', "\n"))
        .with("dat/sample_bmp1.bmp", bitmap.get_ref())
}

pub fn read_at(files: Memory, resolution: f64) -> Scene {
    read_from(
        files,
        MAIN,
        &Options {
            variables: &Parameters::new(),
            resolution,
            parallel: true,
            is_mesh_file: |_| false,
        },
    )
}

/// At the highest resolution, and without a diagnostic.
#[track_caller]
pub fn read(source: &str) -> Scene {
    let scene = read_at(files(source), 1.0);
    assert_eq!(&scene.diagnostics[..], [], "{source}");
    scene
}

/// The object that a model defines last.
#[track_caller]
pub fn last(source: &str) -> Part {
    read(source).parts.pop().unwrap()
}

pub fn paths(scene: &Scene) -> Vec<&str> {
    scene.parts.iter().map(|part| &*part.path).collect()
}

pub fn codes(scene: &Scene) -> Vec<(Code, u32)> {
    scene.diagnostics.iter().map(|found| (found.code, found.location.line.unwrap_or(0))).collect()
}

pub fn lines(part: &Part) -> Vec<Vec<DVec3>> {
    let line = |line: &Vec<DVec3>| line.iter().map(|point| original(part, *point)).collect();
    tessellation(part).unwrap().strokes.lines.iter().map(line).collect()
}

pub fn triangles(part: &Part) -> Vec<[DVec3; 3]> {
    let made = tessellation(part).unwrap();
    let corner = |index: u32| original(part, made.positions[index as usize]);
    made.triangles.iter().map(|triangle| triangle.map(corner)).collect()
}

pub fn length(part: &Part) -> f64 {
    lines(part).iter().flat_map(|line| line.windows(2)).map(|ends| ends[0].distance(ends[1])).sum()
}

pub fn area(part: &Part) -> f64 {
    triangles(part).iter().map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// Checks first that every edge has a partner, and that the normals lie on the front.
#[track_caller]
pub fn volume(part: &Part) -> f64 {
    let made = tessellation(part).unwrap();
    let mut edges: HashMap<_, i32> = HashMap::new();
    for triangle in &made.triangles {
        let [a, b, c] = triangle.map(|index| made.positions[index as usize]);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let [from, to] = [from, to].map(|point| (point + 0.0).to_array().map(f64::to_bits));
            *edges.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
        }
        let front = (b - a).cross(c - a).normalize().as_vec3();
        assert!(triangle.iter().all(|index| made.normals[*index as usize].dot(front) > 0.5));
    }
    assert!(edges.values().all(|balance| *balance == 0), "{} is open", part.path);
    triangles(part).iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum()
}

/// Measures the last object of each model, which must be within a share of what is expected.
#[track_caller]
pub fn assert_all(measure: fn(&Part) -> f64, share: f64, cases: &[(&str, f64)]) {
    for (source, expected) in cases {
        let found = measure(&last(source));
        assert!(
            (found - expected).abs() <= share * expected,
            "{source}: {found} is not {expected}"
        );
    }
}

/// Each model's last statement defines the point that is expected.
#[track_caller]
pub fn assert_points(common: &str, cases: &[(&str, [f64; 3])]) {
    for (source, expected) in cases {
        let found = lines(&last(&format!("{common}|{source}|L999=P0 D(1 2 3)")))[0][0];
        assert!(found.distance((*expected).into()) < 1e-4, "{source}: {found} is not {expected:?}");
    }
}

#[track_caller]
pub fn assert_bounds(part: &Part, min: [f64; 3], max: [f64; 3]) {
    let found = bounds([part]);
    let apart = found.min.distance(min.into()).max(found.max.distance(max.into()));
    assert!(apart < 0.01, "{}: {found:?} is not {min:?} to {max:?}", part.path);
}

/// Whether a note has a straight line between two points.
pub fn has_line(part: &Part, from: [f64; 3], to: [f64; 3]) -> bool {
    let joins = |a: DVec3, b: DVec3| a.distance(from.into()) + b.distance(to.into()) < 1e-6;
    let all = lines(part);
    all.iter()
        .flat_map(|line| line.windows(2))
        .any(|own| joins(own[0], own[1]) || joins(own[1], own[0]))
}

/// Whether a note holds the strokes of a text, at any place, size and angle.
pub fn says(part: &Part, text: &str) -> bool {
    let shape = |lines: &[Vec<DVec3>]| {
        let (points, unit) = (lines.concat(), lines[0][0].distance(lines[0][1]));
        points
            .iter()
            .map(|point| (point.distance(points[0]) / unit * 1e3).round())
            .collect::<Vec<_>>()
    };
    let wanted = lines(&last(&format!("N1=P(0 0) \"{text}\"")));
    lines(part).windows(wanted.len()).any(|run| shape(run) == shape(&wanted))
}
