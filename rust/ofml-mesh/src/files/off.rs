//! Geomview's OFF: indices from 0, counter-clockwise faces, and an optional keyword.

use glam::Vec2;
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Location};

use super::faces::{Corner, Faces, Smoothing};
use super::words::{Line, lines, next};

/// What each vertex has after its position, as the keyword `[ST][C][N]OFF` says.
#[derive(Default)]
struct Layout {
    normal: bool,
    color: bool,
    uv: bool,
}

pub(super) fn has_keyword(bytes: &[u8]) -> bool {
    let (text, location) = (text::decode(bytes), Location::default());
    lines(&text, &location).next().is_some_and(|line| line.words[0].contains("OFF"))
}

pub(super) fn read(file: &File) -> Result<Faces, Diagnostic> {
    const COUNTS: &str = "its numbers of vertices and faces";
    let (text, location) = (text::decode_numeric(&file.bytes), &file.location);
    let mut lines = lines(&text, location);
    let mut header = next(&mut lines, location, COUNTS)?;
    let mut layout = Layout::default();
    if let Some((prefix, glued)) = header.words[0].split_once("OFF") {
        layout = Layout::parse(prefix, &header)?;
        header.words[0] = glued;
        header.words.retain(|word| !word.is_empty());
        if header.words.is_empty() {
            header = next(&mut lines, location, COUNTS)?;
        }
    }
    let (vertices, polygons) = (header.count(0)?, header.count(1)?);
    let corners =
        (0..vertices).map(|_| layout.corner(&next(&mut lines, location, "its last vertex")?));
    let corners = corners.collect::<Result<Vec<_>, _>>()?;

    let mut faces = Faces::default();
    for _ in 0..polygons {
        let line = next(&mut lines, location, "its last face")?;
        let indices = line.face(0, vertices)?;
        // A single number is an index into a colour map that only Geomview has.
        let after = indices.len() + 1;
        let color = (line.words.len() >= after + 3).then(|| line.color(after)).transpose()?;
        let corner =
            |index: &usize| Corner { color: color.or(corners[*index].color), ..corners[*index] };
        faces.add(&indices.iter().map(corner).collect::<Vec<_>>(), Smoothing::ByAngle, None);
    }
    match lines.next() {
        Some(line) => Err(line.error("there are more lines than the header announces")),
        None => Ok(faces),
    }
}

impl Layout {
    fn parse(prefix: &str, line: &Line<'_>) -> Result<Self, Diagnostic> {
        let unsupported = |what: &str| {
            Err(line
                .location()
                .error(Code::Unsupported, format!("{what}; only 3D OFF text is read")))
        };
        if prefix.contains('4') {
            return unsupported("this is a 4D OFF file, whose vertices have four coordinates");
        } else if prefix.contains('n') {
            return unsupported("this is an nOFF file, which has any number of dimensions");
        } else if line.words.get(1) == Some(&"BINARY") {
            return unsupported("this is a binary OFF file");
        }
        let has = |letters| prefix.contains(letters);
        Ok(Self { normal: has("N"), color: has("C"), uv: has("ST") })
    }

    fn corner(&self, line: &Line<'_>) -> Result<Corner, Diagnostic> {
        let mut corner = Corner::at(line.vector(0)?);
        let (mut start, mut end) = (3, line.words.len());
        if self.normal {
            corner.normal = Some(line.vector(start)?);
            start += 3;
        }
        if self.uv {
            end = start.max(end - 2);
            corner.uv = Some(Vec2::new(line.number(end)? as f32, line.number(end + 1)? as f32));
        }
        if self.color && end >= start + 3 {
            corner.color = Some(line.color(start)?);
        }
        Ok(corner)
    }
}
