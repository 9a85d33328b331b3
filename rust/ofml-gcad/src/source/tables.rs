//! Data that is not statements: tables of points, the faces of meshes, and catalogues of parts.

use glam::DVec3;
use ofml_package::table::split_line;
use ofml_package::text::numbers;

use super::Body;
use crate::fault::Result;
use crate::limits::MAX_MAGNITUDE;

/// The rows of three numbers that follow a first line such as `ptnr=4`.
fn rows(body: &Body, key: &str) -> Result<Vec<[f64; 3]>> {
    let header = body.lines.first().map(|(_, line)| line.to_lowercase()).unwrap_or_default();
    let count =
        header.split_whitespace().find_map(|word| word.strip_prefix(key)?.parse::<usize>().ok());
    let count = count.ok_or_else(|| format!("its section must start with `{key}` and a count"))?;
    let lines = body.lines[1..]
        .get(..count)
        .ok_or_else(|| format!("its section has fewer than {count} rows"))?;
    let row = |(number, line): &(u32, Box<str>)| match numbers(
        &line.split_whitespace().collect::<Vec<_>>(),
    ) {
        Ok(row) if row.iter().all(|own| own.abs() <= MAX_MAGNITUDE) => Ok(row),
        Ok(_) => Err(format!("in line {number}, a number is too large").into()),
        Err(cause) => Err(format!("in line {number}, {cause}").into()),
    };
    lines.iter().map(row).collect()
}

pub(crate) fn point_table(body: &Body) -> Result<Vec<DVec3>> {
    Ok(rows(body, "ptnr=")?.into_iter().map(DVec3::from).collect())
}

/// The edge lines after the faces only say how the mesh was made.
pub(crate) fn mesh_faces(body: &Body, points: usize) -> Result<Vec<[u32; 3]>> {
    let is_index = |own: &f64| own.fract() == 0.0 && (0.0..points as f64).contains(own);
    let face = |row: [f64; 3]| match row.iter().all(is_index) {
        true => Ok(row.map(|index| index as u32)),
        false => {
            Err(format!("the face {row:?} has a corner that is not among the {points} points")
                .into())
        }
    };
    rows(body, "faces=")?.into_iter().map(face).collect()
}

/// A part's base model, and the definitions that `CALL CTLG` reads in it.
pub(crate) fn catalogue_row(catalogue: &Body, part: &str) -> Option<(String, Body)> {
    let is_named = |line: &str| {
        let start = line.trim_start_matches('"').get(..part.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(part))
    };
    catalogue.lines.iter().filter(|(_, line)| is_named(line)).find_map(|(number, line)| {
        let mut fields = split_line(line).into_iter();
        let (_, model) =
            (fields.next().filter(|name| name.eq_ignore_ascii_case(part))?, fields.next()?);
        let mut settings = Body::new(catalogue.file.clone());
        fields.filter(|field| !field.is_empty()).for_each(|field| settings.push(*number, &field));
        Some((model, settings))
    })
}
