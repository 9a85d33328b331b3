//! Geomview's OFF: indices from 0, counter-clockwise faces, and an optional keyword.

use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Location};

use crate::context::Context;
use crate::faces::{Corner, Smoothing};
use crate::flaws::{Flaws, Loss};
use crate::words::{Line, lines, next};

/// What each vertex has after its position, as the keyword `[ST][C][N]OFF` says.
#[derive(Default)]
struct Layout {
    normal: bool,
    color: bool,
    uv: bool,
}

pub(crate) fn has_keyword(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    let location = Location::default();
    lines(&text, &location).next().is_some_and(|line| line.words[0].contains("OFF"))
}

pub(crate) fn read(file: &File, context: &mut Context<'_>) -> Result<(), Diagnostic> {
    const COUNTS: &str = "its numbers of vertices and faces";
    let text = text::decode_numeric(&file.bytes);
    let location = &file.location;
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
    let Context { flaws, faces, .. } = context;
    let vertices = header.count(0)?;
    let polygons = header.count(1)?;
    let corners = (0..vertices).map(|_| {
        next(&mut lines, location, "its last vertex").map(|line| layout.corner(&line, flaws))
    });
    let corners = corners.collect::<Result<Vec<_>, _>>()?;

    for line in face_lines(lines, polygons, location, flaws) {
        let Some(indices) = flaws.take(line.face(0, vertices), Loss::Face) else { continue };
        let after = indices.len() + 1;
        let color = match line.words.len() - after {
            0 => None,
            1 => {
                flaws.pass_over(&line.location(), "indices into Geomview's colour map");
                None
            }
            _ => flaws.take(line.color(after), Loss::Color),
        };
        let corner = |index: &usize| {
            corners[*index].map(|corner| Corner { color: color.or(corner.color), ..corner })
        };
        if let Some(corners) = indices.iter().map(corner).collect::<Option<Vec<_>>>() {
            faces.add(&corners, Smoothing::ByAngle, None)?;
        }
    }
    Ok(())
}

/// The lines that follow the vertices, as far as the header announces them.
pub(crate) fn face_lines<'a>(
    mut lines: impl Iterator<Item = Line<'a>>,
    announced: usize,
    file: &Location,
    flaws: &mut Flaws,
) -> Vec<Line<'a>> {
    let faces: Vec<_> = lines.by_ref().take(announced).collect();
    if let Some(line) = lines.next() {
        let message = "there are more lines than the header announces, and they are left out";
        flaws.add(line.error(message), Loss::Rest);
    } else if faces.len() < announced {
        let message = format!("the file ends after {} of its {announced} faces", faces.len());
        flaws.add(file.error(Code::BadMesh, message), Loss::Rest);
    }
    faces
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

    fn corner(&self, line: &Line<'_>, flaws: &mut Flaws) -> Option<Corner> {
        let mut corner = Corner::at(flaws.take(line.vector(0), Loss::Vertex)?);
        let mut start = 3;
        let mut end = line.words.len();
        if self.normal {
            corner.normal = flaws.take(line.normal(start), Loss::Normal);
            start += 3;
        }
        if self.uv {
            end = start.max(end - 2);
            corner.uv = flaws.take(line.uv(end), Loss::Uv);
        }
        if self.color && end >= start + 3 {
            corner.color = flaws.take(line.color(start), Loss::Color);
        }
        Some(corner)
    }
}
