//! From a form in millimetres with z up to a shape in metres with y up.

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec2};
use ofml_scene::{Content, ImportedBy, Part, QualifiedName, Role, Shape, Strokes, Tessellation};

use crate::drawing::{Look, Texture};
use crate::fault::{Result, ensure};
use crate::geometry::{Form, Frame, TINY, Tolerance};
use crate::limits::MAX_MAGNITUDE;
use crate::tessellate::{Drawn, Facets, draw};

const METRES: f64 = 1e-3;

/// z becomes y, and y becomes -z.
const UPRIGHT: DMat3 = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);

/// The width of a letter's strokes, as a share of its height.
const PEN: f64 = 0.12;

/// Splits a place into a part's transform, which is rigid, and the factors along the axes that
/// go into its shape. They are all the same, except that a mirroring makes that of x negative.
pub(crate) fn rigid_part(place: DAffine3) -> (DAffine3, DVec3) {
    // Rounded, so that equal scales are equal whatever turns they have been through.
    let exact = place.matrix3.x_axis.length();
    let digits = 10f64.powf(9.0 - exact.log10().round());
    let signs = DVec3::new(place.matrix3.determinant().signum(), 1.0, 1.0);
    let turn = UPRIGHT * place.matrix3 * DMat3::from_diagonal(signs / exact) * UPRIGHT.transpose();
    let transform = DAffine3::from_mat3_translation(turn, UPRIGHT * place.translation * METRES);
    match transform.is_finite() && transform.translation.length() < MAX_MAGNITUDE {
        true => (transform, signs * (exact * digits).round() / digits),
        false => (DAffine3::IDENTITY, DVec3::INFINITY),
    }
}

/// Makes a part show a mesh file, whose numbers are millimetres with z up like the model's.
pub(crate) fn show_mesh_file(part: &mut Part, name: QualifiedName, stretch: DVec3) -> Result<()> {
    ensure((1e-9..MAX_MAGNITUDE).contains(&stretch.y), "its place or its scale is out of range")?;
    let shape = Shape::Import { name, scale: stretch * METRES, by: ImportedBy::Model };
    part.content = Content::Shape(shape.into());
    part.transform *= DAffine3::from_mat3(UPRIGHT);
    Ok(())
}

/// One distinct shape to make.
pub(crate) struct Job<'a> {
    pub form: &'a Form,
    pub look: &'a Look,
    pub stretch: DVec3,
}

impl Job<'_> {
    pub fn run(&self, resolution: f64) -> Result<Tessellation> {
        let scale = self.stretch.y;
        ensure((1e-9..MAX_MAGNITUDE).contains(&scale), "its place or its scale is out of range")?;
        let Drawn { mut facets, mut lines } =
            draw(self.form, Tolerance::new(self.look.chord / scale, resolution))?;
        if self.look.symbolic {
            lines.extend(std::mem::take(&mut facets).outline());
        }
        let role = match self.form {
            Form::Picture(..) => Role::Picture,
            _ if facets.close_up() => Role::Skin,
            _ => Role::Sheet,
        };
        let texture = self.look.texture.as_ref();
        let uvs = texture.map_or(Vec::new(), |texture| self.coordinates(&facets, texture));

        let convert = DAffine3::from_mat3(UPRIGHT * DMat3::from_diagonal(self.stretch * METRES));
        facets.transform(convert);
        lines.retain(|line| line.len() > 1);
        lines.iter_mut().flatten().for_each(|point| *point = convert.transform_point3(*point));
        let is_sound = |point: &DVec3| point.length() < MAX_MAGNITUDE;
        ensure(
            facets.points.iter().chain(lines.iter().flatten()).all(is_sound),
            "its points are out of range",
        )?;

        let widest = if let Form::Note(_, height) = self.form {
            Some(height * PEN * scale * METRES)
        } else {
            None
        };
        let normals =
            facets.normals.iter().map(|normal| normal.normalize_or(DVec3::Y).as_vec3()).collect();
        let (positions, triangles) = (facets.points, facets.triangles);
        Ok(Tessellation {
            positions,
            normals,
            uvs,
            triangles,
            role,
            strokes: Strokes { lines, widest },
        })
    }

    /// Fits an image to the rectangle around a face, seen from its front with z upwards.
    fn coordinates(&self, facets: &Facets, texture: &Texture) -> Vec<Vec2> {
        let axes = match self.form {
            Form::Picture([a, b, _, d], _) => Some([b - a, d - a]),
            _ => texture.axes,
        };
        let given = axes.and_then(|[x, y]| Frame::from_xy(DVec3::ZERO, x, y).ok());
        let facing = |normal| Frame::from_z(DVec3::ZERO, normal).ok();
        let own = || facing(facets.area_vector()).or_else(|| facing(*facets.normals.first()?));
        let plane = given.or_else(own).unwrap_or(Frame::WORLD).swung(texture.rotation, 0.0);

        let flat: Vec<DVec2> = facets.points.iter().map(|point| plane.flatten(*point)).collect();
        let low = flat.iter().copied().fold(DVec2::INFINITY, DVec2::min);
        let size = flat.iter().map(|point| point - low).fold(DVec2::splat(TINY), DVec2::max);
        flat.iter()
            .map(|point| ((point - low) / size * texture.repeats + texture.offset).as_vec2())
            .collect()
    }
}
