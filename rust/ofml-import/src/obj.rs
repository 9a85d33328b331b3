//! Wavefront OBJ. The libraries for it know neither smoothing groups nor the line of an error.
//!
//! The file is read twice, because a face may come before the vertices that it names.

use glam::{Vec2, Vec3};
use ofml_package::{File, text};
use ofml_scene::{Diagnostic, Location, excerpt};

use crate::context::Context;
use crate::faces::{Corner, Smoothing, UsedMaterials, refuse_corners};
use crate::flaws::{Flaws, Loss};
use crate::mtl::Libraries;
use crate::words::{Line, lines};

/// The entries of one kind. A faulty one is `None`, and keeps the numbers of those after it.
struct List<T> {
    entries: Vec<Option<T>>,
    /// How many stand before the face that is being read.
    before: usize,
    noun: &'static str,
}

struct Lists {
    points: List<Corner>,
    uvs: List<Vec2>,
    normals: List<Vec3>,
}

pub(crate) fn read(file: &File, context: &mut Context<'_>) -> Result<(), Diagnostic> {
    let text = text::decode_numeric(&file.bytes);
    let mut lists = Lists::read(statements(&text, &file.location), &mut context.flaws);
    let mut libraries = Libraries::default();
    let mut used = UsedMaterials::default();
    let mut smoothing = Smoothing::ByAngle;
    let mut material = None;
    let mut corners = Vec::new();
    for line in statements(&text, &file.location) {
        match line.words[0] {
            "v" => lists.points.before += 1,
            "vt" => lists.uvs.before += 1,
            "vn" => lists.normals.before += 1,
            "f" | "fo" => {
                let is_whole = lists.face(&line, &mut corners, &mut context.flaws);
                if context.flaws.take(is_whole, Loss::Face) == Some(true) {
                    context.faces.add(&corners, smoothing, material)?;
                }
            }
            "s" => {
                let group = line.name(1);
                smoothing = Smoothing::Group(group.parse().unwrap_or(u32::from(group == "on")));
            }
            "mtllib" => libraries.read(&line, context)?,
            "usemtl" => material = Some(used.index(&line.name(1), &line.location())?),
            // Names of objects and groups do not change what is seen.
            "o" | "g" => {}
            "l" => context.flaws.pass_over(&line.location(), "lines (`l`)"),
            "p" => context.flaws.pass_over(&line.location(), "points (`p`)"),
            other => context.flaws.pass_over(&line.location(), &excerpt(other)),
        }
    }
    for (name, place) in used.list {
        let look = libraries.look(name, place, context);
        context.add_material(look);
    }
    Ok(())
}

/// The lines that have words, each joined to the next if it ends in a backslash.
fn statements<'a>(text: &'a str, file: &'a Location) -> impl Iterator<Item = Line<'a>> {
    let mut lines = lines(text, file);
    let joined = std::iter::from_fn(move || {
        let mut line = lines.next()?;
        while let Some(rest) = line.words.last().and_then(|last| last.strip_suffix('\\')) {
            line.words.pop();
            if !rest.is_empty() {
                line.words.push(rest);
            }
            let Some(next) = lines.next() else { break };
            line.words.extend(next.words);
        }
        Some(line)
    });
    joined.filter(|line| !line.words.is_empty())
}

impl Lists {
    fn read<'a>(lines: impl Iterator<Item = Line<'a>>, flaws: &mut Flaws) -> Self {
        let mut points = List::new("vertex");
        let mut uvs = List::new("texture coordinate");
        let mut normals = List::new("normal");
        for line in lines {
            match line.words[0] {
                "v" => {
                    let position = flaws.take(line.vector(1), Loss::Vertex);
                    let has_color = position.is_some() && line.words.len() >= 7;
                    let color =
                        if has_color { flaws.take(line.color(4), Loss::Color) } else { None };
                    points.entries.push(position.map(|at| Corner { color, ..Corner::at(at) }));
                }
                "vt" => uvs.entries.push(flaws.take(line.uv(1), Loss::Uv)),
                "vn" => normals.entries.push(flaws.take(line.normal(1), Loss::Normal)),
                _ => {}
            }
        }
        Self { points, uvs, normals }
    }

    /// Reads corners such as `v`, `v/vt`, `v//vn` or `v/vt/vn` into `corners`. Gives `false` if one
    /// is at a faulty vertex, which has been reported.
    fn face(
        &self,
        line: &Line<'_>,
        corners: &mut Vec<Corner>,
        flaws: &mut Flaws,
    ) -> Result<bool, Diagnostic> {
        if let Some(cause) = refuse_corners(line.words.len() - 1) {
            return Err(line.error(cause));
        }
        corners.clear();
        for word in &line.words[1..] {
            let mut indices = word.split('/');
            let Some(point) = self.points.get(indices.next().unwrap_or_default(), line)? else {
                return Ok(false);
            };
            let mut next = || indices.next().filter(|index| !index.is_empty());
            let uv = next().and_then(|index| flaws.take(self.uvs.get(index, line), Loss::Uv)?);
            let normal =
                next().and_then(|index| flaws.take(self.normals.get(index, line), Loss::Normal)?);
            corners.push(Corner { uv, normal, ..point });
        }
        Ok(true)
    }
}

impl<T: Copy> List<T> {
    fn new(noun: &'static str) -> Self {
        Self { entries: Vec::new(), before: 0, noun }
    }

    /// Indices count from 1, and negative ones back from the face.
    fn get(&self, word: &str, line: &Line<'_>) -> Result<Option<T>, Diagnostic> {
        let position = word.parse::<isize>().ok().and_then(|index| match index {
            1.. => Some(index as usize - 1),
            0 => None,
            _ => self.before.checked_add_signed(index),
        });
        position.and_then(|position| self.entries.get(position)).copied().ok_or_else(|| {
            let count = self.entries.len();
            line.error(format!("there is no {} {}: the file has {count}", self.noun, excerpt(word)))
        })
    }
}
