//! Digital's Object File Format: `.geo`, with normals in `.vnm` and colours in `.ipc`.

use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic};

use crate::context::Context;
use crate::faces::{Corner, Smoothing};
use crate::flaws::{Flaws, Loss};
use crate::off;
use crate::words::{Line, lines, next};

pub(crate) fn read(file: &File, context: &mut Context<'_>) -> Result<(), Diagnostic> {
    if off::has_keyword(&file.bytes) {
        return off::read(file, context);
    }
    let text = text::decode_numeric(&file.bytes);
    let location = &file.location;
    let mut lines = lines(&text, location);
    let header = next(&mut lines, location, "its numbers of vertices and polygons")?;
    let vertices = header.count(0)?;
    let polygons = header.count(1)?;
    let points = (0..vertices).map(|_| {
        let line = next(&mut lines, location, "its last vertex")?;
        Ok(context.flaws.take(line.vector(0), Loss::Vertex))
    });
    let points = points.collect::<Result<Vec<_>, Diagnostic>>()?;
    let lines = off::face_lines(lines, polygons, location, &mut context.flaws);
    // Read from 1, such a file would lose a few faces and have all the others wrong.
    let is_from = |first| lines.iter().all(|line| line.face(first, vertices).is_ok());
    if !is_from(1) && is_from(0) {
        let message = "the indices count from 0, but in a .geo file they are counted from 1; \
                       if this is Geomview's format, start the file with `OFF`";
        return Err(location.error(Code::BadMesh, message));
    }

    let normals = attribute(context, "vnm", vertices, Loss::Normal, |line| line.normal(0));
    let colors = attribute(context, "ipc", polygons, Loss::Color, |line| line.color(0));
    for (index, line) in lines.iter().enumerate() {
        let Some(polygon) = context.flaws.take(line.face(1, vertices), Loss::Face) else {
            continue;
        };
        let corner = |vertex: &usize| {
            Some(Corner {
                normal: normals.as_ref().and_then(|normals| normals[*vertex]),
                color: colors.as_ref().and_then(|colors| colors[index]),
                ..Corner::at(points[*vertex]?)
            })
        };
        // The file's polygons run clockwise.
        if let Some(corners) = polygon.iter().rev().map(corner).collect::<Option<Vec<_>>>() {
            context.faces.add(&corners, Smoothing::ByAngle, None)?;
        }
    }
    Ok(())
}

/// Reads the file beside the geometry that has a value for each of `count` things. If it has
/// another number of them, none can be matched to its thing, and the geometry does without.
fn attribute<T: Copy>(
    context: &mut Context<'_>,
    ending: &str,
    count: usize,
    loss: Loss,
    value: impl Fn(&Line<'_>) -> Result<T, Diagnostic>,
) -> Option<Vec<Option<T>>> {
    let file = context.read(&format!("{}.{ending}", context.stem))?;
    let values = read_values(&file, &mut context.flaws, loss, value);
    if values.len() != count {
        let message = format!(
            "there are {} entries, but the geometry needs {count}, and does without them",
            values.len()
        );
        context.diagnostics.push(file.location.warning(Code::BadMesh, message));
        return None;
    }
    Some(values)
}

/// OFF has two layouts: a count and the values, or two counts, the values and indices from 1
/// into them. A file that starts with a value has no count.
fn read_values<T: Copy>(
    file: &File,
    flaws: &mut Flaws,
    loss: Loss,
    value: impl Fn(&Line<'_>) -> Result<T, Diagnostic>,
) -> Vec<Option<T>> {
    let text = text::decode_numeric(&file.bytes);
    let mut lines = lines(&text, &file.location).peekable();
    let header = lines.next_if(|line| line.words.len() < 3);
    let Some(header) = header.filter(|header| header.words.len() == 2) else {
        return lines.map(|line| flaws.take(value(&line), loss)).collect();
    };
    let size = flaws.take(header.count(0), loss).unwrap_or_default();
    let palette: Vec<_> =
        lines.by_ref().take(size).map(|line| flaws.take(value(&line), loss)).collect();
    let mut values = Vec::new();
    for line in lines {
        for at in 0..line.words.len() {
            let index = flaws.take(line.index(at, 1, palette.len()), loss);
            values.push(index.and_then(|index| palette[index]));
        }
    }
    values
}
