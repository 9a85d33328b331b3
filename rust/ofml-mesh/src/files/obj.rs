//! Wavefront OBJ. The libraries for it know neither smoothing groups nor the line of an error.

use glam::{DVec3, Vec2};
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, excerpt};

use super::Context;
use super::faces::{Corner, Faces, MAX_CORNERS, Smoothing};
use super::mtl::Definitions;
use super::words::{Line, lines};

#[derive(Default)]
struct Lists {
    points: Vec<Corner>,
    uvs: Vec<Vec2>,
    normals: Vec<DVec3>,
}

pub(super) fn read(file: &File, context: &mut Context<'_>) -> Result<Faces, Diagnostic> {
    let text = text::decode_numeric(&file.bytes);
    let mut lines = lines(&text, &file.location);
    let (mut lists, mut faces) = (Lists::default(), Faces::default());
    let (mut smoothing, mut material) = (Smoothing::ByAngle, None);
    let (mut definitions, mut used) = (Definitions::default(), Vec::new());
    let mut has_skipped = false;
    while let Some(mut line) = lines.next() {
        while line.words.pop_if(|word| *word == "\\").is_some() {
            line.words.extend(lines.next().into_iter().flat_map(|next| next.words));
        }
        match line.words.first().copied().unwrap_or_default() {
            "v" => {
                let color = (line.words.len() >= 7).then(|| line.color(4)).transpose()?;
                lists.points.push(Corner { color, ..Corner::at(line.vector(1)?) });
            }
            "vt" => {
                let v = if line.words.len() > 2 { line.number(2)? } else { 0.0 };
                lists.uvs.push(Vec2::new(line.number(1)? as f32, v as f32));
            }
            "vn" => lists.normals.push(line.vector(1)?),
            "f" if line.words.len() < 4 => return Err(line.error("a face needs three corners")),
            "f" => {
                let words = line.words[1..].iter().take(MAX_CORNERS + 1);
                let corners = words.map(|word| lists.corner(word, &line));
                faces.add(&corners.collect::<Result<Vec<_>, _>>()?, smoothing, material);
            }
            "s" => {
                let group = line.rest(1);
                smoothing = Smoothing::Group(group.parse().unwrap_or(u32::from(group == "on")));
            }
            "mtllib" => definitions.read_libraries(&line, context)?,
            "usemtl" => {
                let name = line.rest(1);
                let is_new = faces.name_material(&name);
                material = faces.material(&name);
                used.extend(is_new.then(|| (name, line.location())));
            }
            "l" | "p" | "curv" | "surf" if !std::mem::replace(&mut has_skipped, true) => {
                let message = "points, lines and free-form elements are left out; faces are read";
                context.diagnostics.push(line.location().warning(Code::Unsupported, message));
            }
            _ => {}
        }
    }
    let material = |(name, location): &(String, _)| definitions.material(name, location, context);
    faces.materials = used.iter().map(material).collect();
    Ok(faces)
}

impl Lists {
    /// Reads `v`, `v/vt`, `v//vn` or `v/vt/vn`.
    fn corner(&self, word: &str, line: &Line<'_>) -> Result<Corner, Diagnostic> {
        let mut indices = word.split('/');
        let point = entry(&self.points, indices.next(), "vertex", line)?;
        let point =
            point.ok_or_else(|| line.error(format!("{} names no vertex", excerpt(word))))?;
        let uv = entry(&self.uvs, indices.next(), "texture coordinate", line)?;
        let normal = entry(&self.normals, indices.next(), "normal", line)?;
        Ok(Corner { uv, normal, ..point })
    }
}

/// Indices count from 1, and negative ones from the end.
fn entry<T: Copy>(
    list: &[T],
    index: Option<&str>,
    what: &str,
    line: &Line<'_>,
) -> Result<Option<T>, Diagnostic> {
    let Some(word) = index.filter(|word| !word.is_empty()) else { return Ok(None) };
    let position = word.parse::<isize>().ok().and_then(|index| match index {
        1.. => Some(index as usize - 1),
        _ => list.len().checked_add_signed(index),
    });
    match position.and_then(|position| list.get(position)) {
        Some(entry) => Ok(Some(*entry)),
        None => Err(line.error(format!(
            "there is no {what} {}: {} come before",
            excerpt(word),
            list.len()
        ))),
    }
}
