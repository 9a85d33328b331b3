//! Digital's Object File Format: `.geo`, with normals in `.vnm` and colours in `.ipc`.

use glam::DVec3;
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic};

use super::Context;
use super::faces::{Corner, Faces, Smoothing};
use super::words::{Line, lines, next};

pub(super) fn read(file: &File, context: &mut Context<'_>) -> Result<Faces, Diagnostic> {
    let (text, location) = (text::decode_numeric(&file.bytes), &file.location);
    let mut lines = lines(&text, location);
    let header = next(&mut lines, location, "its numbers of vertices and polygons")?;
    let (vertices, polygons) = (header.count(0)?, header.count(1)?);
    let points = (0..vertices).map(|_| next(&mut lines, location, "its last vertex")?.vector(0));
    let points = points.collect::<Result<Vec<_>, _>>()?;
    let polygons =
        (0..polygons).map(|_| next(&mut lines, location, "its last polygon")?.face(1, vertices));
    let polygons = polygons.collect::<Result<Vec<_>, _>>()?;
    if let Some(line) = lines.next() {
        return Err(line.error("there are more lines than the first one announces"));
    }

    let normals: Option<Vec<DVec3>> = attribute(context, "vnm", vertices, |line| line.vector(0));
    let colors = attribute(context, "ipc", polygons.len(), |line| line.color(0));
    let mut faces = Faces::default();
    for (index, polygon) in polygons.iter().enumerate() {
        let corner = |vertex: &usize| Corner {
            normal: normals.as_ref().map(|normals| normals[*vertex]),
            color: colors.as_ref().map(|colors| colors[index]),
            ..Corner::at(points[*vertex])
        };
        // The file's polygons run clockwise.
        faces.add(&polygon.iter().rev().map(corner).collect::<Vec<_>>(), Smoothing::ByAngle, None);
    }
    Ok(faces)
}

/// Reads the file beside the geometry that has a value for each of `count` things. If it is
/// faulty, the geometry does without.
fn attribute<T: Copy>(
    context: &mut Context<'_>,
    extension: &str,
    count: usize,
    value: impl Fn(&Line<'_>) -> Result<T, Diagnostic>,
) -> Option<Vec<T>> {
    let file = context.read(&format!("{}.{extension}", context.stem))?;
    let values = read_values(&file, value).and_then(|values| {
        let message = format!("there are {} entries, but the geometry needs {count}", values.len());
        if values.len() == count {
            Ok(values)
        } else {
            Err(file.location.error(Code::BadMesh, message))
        }
    });
    context.diagnostics.take(values)
}

/// OFF has two layouts: a count and the values, or two counts, the values and indices from 1
/// into them. A file that starts with a value has no count.
fn read_values<T: Copy>(
    file: &File,
    value: impl Fn(&Line<'_>) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Diagnostic> {
    let text = text::decode_numeric(&file.bytes);
    let mut lines = lines(&text, &file.location).peekable();
    let header = lines.next_if(|line| line.words.len() < 3);
    let Some(header) = header.filter(|header| header.words.len() == 2) else {
        return lines.map(|line| value(&line)).collect();
    };
    let palette = lines.by_ref().take(header.count(0)?).map(|line| value(&line));
    let palette = palette.collect::<Result<Vec<T>, _>>()?;
    let mut values = Vec::new();
    for line in lines {
        for at in 0..line.words.len() {
            values.push(palette[line.index(at, 1, palette.len())?]);
        }
    }
    Ok(values)
}
