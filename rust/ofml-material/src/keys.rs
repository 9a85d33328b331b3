//! The keys of a material definition (OFML 2.0 appendix D.2, OMATS chapter 4).

use glam::{DVec2, DVec3, Vec3};
use ofml_package::text::{number, numbers};
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Axis, Code, Diagnostic, Location, PackageName, Projection, excerpt};

use crate::definition::{Definition, Image, Slot, Type};

type Reading<T> = Result<T, String>;
type Words<'a> = &'a [&'a str];
type Setter = fn(&mut Definition, Words<'_>) -> Reading<()>;

/// Keys that change how the material looks.
const LOOK: &[(&str, Setter)] = &[
    ("type", |d, w| kind(w).map(|kind| d.kind = Some(kind))),
    ("dif", |d, w| color(w).map(|color| d.material.color = color)),
    ("spe", |d, w| color(w).map(|color| d.phong.specular = color)),
    ("emission", |d, w| color(w).map(|color| d.material.emission = color)),
    ("sheen_color", |d, w| color(w).map(|color| d.material.sheen_color = color)),
    ("tra", |d, w| fraction(w).map(|x| d.material.opacity = 1.0 - x)),
    ("roughness", |d, w| fraction(w).map(|x| d.roughness = Some(x))),
    ("metallic", |d, w| fraction(w).map(|x| d.metallic = Some(x))),
    ("clearcoat", |d, w| fraction(w).map(|x| d.material.clearcoat = x)),
    ("clearcoat_roughness", |d, w| fraction(w).map(|x| d.material.clearcoat_roughness = x)),
    ("sheen", |d, w| fraction(w).map(|x| d.material.sheen = x)),
    ("sheen_roughness", |d, w| fraction(w).map(|x| d.material.sheen_roughness = x)),
    ("shi", |d, w| amount(w).map(|x| d.phong.shininess = x)),
    ("reflection", |d, w| amount(w).map(|x| d.phong.reflection = x)),
    ("luminance", |d, w| amount(w).map(|x| d.luminance = Some(x))),
    ("refraction", |d, w| amount(w).map(|x| d.material.refraction = x.max(1.0))),
    ("ref", |d, w| amount(w).map(|x| d.material.refraction = x.max(1.0))),
    ("interp", |d, w| amount(w).map(|x| d.material.interpolate = x != 0.0)),
    // Despite its name, 1 means that the image repeats.
    ("once", |d, w| amount(w).map(|x| d.material.repeat = x != 0.0)),
    ("sndabsorb", |d, w| absorption(w).map(|pairs| d.material.sound_absorption = pairs)),
    // The engine's lighting takes the place of the ambient colour; `mat` repeats the name.
    ("amb", |_, w| color(w).map(drop)),
    ("mat", |_, _| Ok(())),
    // An older tool writes these, and the makers' viewer passes over them.
    ("mirror", |_, _| Ok(())),
    ("rauto", |_, _| Ok(())),
];

/// Keys that only move the images.
const MAPPING: &[(&str, Setter)] = &[
    ("rotate", |d, w| {
        let angles = DVec3::from(bounded(w)?).map(f64::to_radians);
        d.material.mapping.tilt = angles.truncate();
        d.transforms[0].rotation = Some(angles.z);
        Ok(())
    }),
    ("nrotate", |d, w| angle(w).map(|x| d.transforms[1].rotation = Some(x))),
    ("clearcoat_rotate", |d, w| angle(w).map(|x| d.transforms[2].rotation = Some(x))),
    ("offset", |d, w| uv(w).map(|uv| d.transforms[0].offset = Some(uv))),
    ("noffset", |d, w| uv(w).map(|uv| d.transforms[1].offset = Some(uv))),
    ("clearcoat_offset", |d, w| uv(w).map(|uv| d.transforms[2].offset = Some(uv))),
    ("scale", |d, w| uv(w).map(|uv| d.transforms[0].scale = Some(uv))),
    ("nscale", |d, w| uv(w).map(|uv| d.transforms[1].scale = Some(uv))),
    ("clearcoat_scale", |d, w| uv(w).map(|uv| d.transforms[2].scale = Some(uv))),
    ("prjx", |d, _| project(d, Projection::Plane(DVec3::X))),
    ("prjy", |d, _| project(d, Projection::Plane(DVec3::Y))),
    ("prjz", |d, _| project(d, Projection::Plane(DVec3::Z))),
    ("prj", |d, w| {
        let normal = DVec3::from(bounded(w)?).try_normalize().ok_or("the normal must not be 0")?;
        project(d, Projection::Plane(normal))
    }),
    ("auto", |d, w| project(d, Projection::Box(box_axes(w)?))),
    ("import", |d, _| project(d, Projection::Import)),
    ("circ", |d, w| match bounded(w)? {
        [radius] if radius > 1e-9 => project(d, Projection::Circle(radius)),
        _ => Err("the radius must be greater than 0".into()),
    }),
    ("sph", |d, w| bounded(w).and_then(|[radius]| project(d, Projection::Sphere(radius)))),
    ("cyl", |d, w| bounded(w).and_then(|[radius, height]| cone(d, [radius; 2], height))),
    ("cone", |d, w| bounded(w).and_then(|[bottom, top, height]| cone(d, [bottom, top], height))),
    ("quad", |d, w| {
        let coordinates: [f64; 12] = bounded(w)?;
        let corners = [0, 3, 6, 9].map(|at| DVec3::from_slice(&coordinates[at..]));
        let area = (corners[2] - corners[0]).cross(corners[3] - corners[1]).length();
        if area < 1e-12 {
            Err("it has no area".into())
        } else {
            project(d, Projection::Quad(corners))
        }
    }),
];

/// Keys that name an image, with the words that come before its file type.
const IMAGES: &[(&[&str], Slot)] = &[
    (&["tex", "image"], Slot::Color),
    (&["opacity", "image"], Slot::Opacity),
    (&["roughness", "image"], Slot::Roughness),
    (&["metallic", "image"], Slot::Metallic),
    (&["emission", "image"], Slot::Emission),
    (&["bumps"], Slot::Normal),
    (&["clearcoat_bumps"], Slot::ClearcoatNormal),
];

/// Whether a parameter only moves the images.
pub(crate) fn is_mapping(statement: &str) -> bool {
    statement.split_whitespace().next().is_some_and(|key| find(MAPPING, key).is_some())
}

fn find(table: &[(&str, Setter)], key: &str) -> Option<Setter> {
    table.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, setter)| *setter)
}

/// A parameter up to the first word that starts with `#`, and trimmed.
fn without_comment(statement: &str) -> &str {
    let starts_word =
        |at: &usize| statement[..*at].chars().next_back().is_none_or(char::is_whitespace);
    let end = statement.match_indices('#').map(|(at, _)| at).find(starts_word);
    statement[..end.unwrap_or(statement.len())].trim()
}

/// Joins the pairs of `sndabsorb` to it where they stand on lines of their own. `T` is a line's
/// place.
pub(crate) fn joined<'a, T>(lines: impl Iterator<Item = (T, &'a str)>) -> Vec<(T, String)> {
    let mut statements: Vec<(T, String)> = Vec::new();
    let mut takes_pairs = false;
    for (place, line) in lines {
        let line = without_comment(line);
        let Some(key) = line.split_whitespace().next() else { continue };
        match statements.last_mut() {
            Some((_, statement)) if takes_pairs && number(key).is_ok() => {
                statement.extend([" ", line]);
            }
            _ => {
                takes_pairs = key.eq_ignore_ascii_case("sndabsorb");
                statements.push((place, line.to_owned()));
            }
        }
    }
    statements
}

/// Applies one parameter, which has no comment. Unqualified images belong to `package`.
pub(crate) fn apply(
    definition: &mut Definition,
    statement: &str,
    package: &PackageName,
    location: &Location,
) -> Result<(), Diagnostic> {
    let words: Vec<&str> = statement.split_whitespace().collect();
    let Some((key, arguments)) = words.split_first() else { return Ok(()) };
    let fault =
        |cause| location.error(Code::BadMaterial, format!("{}: {cause}", excerpt(statement)));

    let starts_with = |prefix: Words<'_>| {
        prefix.len() <= words.len()
            && prefix.iter().zip(&words).all(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    if let Some((prefix, slot)) = IMAGES.iter().find(|(prefix, _)| starts_with(prefix)) {
        let rest = words[prefix.len()..].split_first().filter(|(_, name)| !name.is_empty());
        let (format, name) = rest.ok_or_else(|| fault("expected a file type and a name".into()))?;
        let (name, format) = (package.qualify(&name.join(" ")), format.to_lowercase());
        definition.images[*slot as usize] =
            Some(Image { name, format, location: location.clone() });
        return Ok(());
    }
    let Some(setter) = find(LOOK, key).or_else(|| find(MAPPING, key)) else {
        let message =
            format!("the material parameter {} is unknown and has no effect", excerpt(key));
        return Err(location.warning(Code::Unsupported, message));
    };
    setter(definition, arguments).map_err(|cause| {
        if key.eq_ignore_ascii_case("type") {
            // Older data has more types than are known, and they only chose a shader.
            location.warning(Code::Unsupported, format!("{}: {cause}", excerpt(statement)))
        } else {
            fault(cause)
        }
    })
}

fn within<const N: usize>(words: Words<'_>, least: f64, most: f64) -> Reading<[f64; N]> {
    let values: [f64; N] = numbers(words)?;
    match values.iter().position(|value| !(least..=most).contains(value)) {
        Some(at) => Err(format!("{} is not between {least} and {most}", excerpt(words[at]))),
        None => Ok(values),
    }
}

fn bounded<const N: usize>(words: Words<'_>) -> Reading<[f64; N]> {
    within(words, -MAX_MAGNITUDE, MAX_MAGNITUDE)
}

fn color(words: Words<'_>) -> Reading<Vec3> {
    Ok(DVec3::from(within(words, 0.0, 1.0)?).as_vec3())
}

fn fraction(words: Words<'_>) -> Reading<f32> {
    within(words, 0.0, 1.0).map(|[value]| value as f32)
}

fn amount(words: Words<'_>) -> Reading<f32> {
    within(words, 0.0, MAX_MAGNITUDE).map(|[value]| value as f32)
}

fn angle(words: Words<'_>) -> Reading<f64> {
    bounded(words).map(|[_, _, degrees]| degrees.to_radians())
}

/// The third number has no meaning, and may be left out.
fn uv(words: Words<'_>) -> Reading<DVec2> {
    match words.len() {
        2 => bounded(words).map(DVec2::from),
        _ => bounded(words).map(|[u, v, _]| DVec2::new(u, v)),
    }
}

fn kind(words: Words<'_>) -> Reading<Type> {
    match &*words.concat().to_lowercase() {
        "common" => Ok(Type::Common),
        "metal" | "metal_polished" => Ok(Type::Metal),
        "glass" | "glass_translucent" => Ok(Type::Glass),
        "illuminant" => Ok(Type::Illuminant),
        _ => {
            Err("the type is unknown and has no effect; OMATS has common, glass and illuminant"
                .into())
        }
    }
}

/// Real tables add a second word, which OMATS does not define.
fn box_axes(words: Words<'_>) -> Reading<[Axis; 3]> {
    let axis = |letter| match letter {
        b'x' => Axis::X,
        b'y' => Axis::Y,
        _ => Axis::Z,
    };
    match *words.first().unwrap_or(&"xzx").to_ascii_lowercase().as_bytes() {
        [front @ (b'x' | b'y'), right @ (b'y' | b'z'), top @ (b'x' | b'z')] => {
            Ok([front, right, top].map(axis))
        }
        _ => Err("expected the directions of u on the front, right and top, such as xzx".into()),
    }
}

fn absorption(words: Words<'_>) -> Reading<Vec<(u32, f32)>> {
    let (count, pairs) = words.split_first().ok_or("expected a number of pairs")?;
    if 2.0 * number(count)? != pairs.len() as f64 {
        return Err(format!("expected {count} pairs of a frequency and a coefficient"));
    }
    let pair = |words| within(words, 0.0, MAX_MAGNITUDE).map(|[hertz, x]| (hertz as u32, x as f32));
    pairs.chunks(2).map(pair).collect()
}

fn project(definition: &mut Definition, projection: Projection) -> Reading<()> {
    definition.material.mapping.projection = projection;
    Ok(())
}

fn cone(definition: &mut Definition, radii: [f64; 2], height: f64) -> Reading<()> {
    if height <= 1e-9 {
        return Err("the height must be greater than 0".into());
    }
    project(definition, Projection::Cone { radii, height })
}
