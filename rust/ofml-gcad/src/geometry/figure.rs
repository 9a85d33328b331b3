//! The things that a model shows.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Curve, Surface};

/// A form in its place. Copies share the form, and so its triangles.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub form: Arc<Form>,
    /// Rigid, perhaps with a mirroring. A note that a joint imports can be scaled too.
    pub place: DAffine3,
    /// The kind of its part.
    pub kind: &'static str,
}

#[derive(Debug)]
pub(crate) enum Form {
    Wire(Curve),
    /// A flat face. The largest boundary is the outer one.
    Planar(Vec<Curve>),
    /// Whole surfaces.
    Patches(Vec<Surface>),
    /// A surface that is closed along u, with flat caps where it is open along v.
    Solid(Surface),
    Trimmed {
        support: Surface,
        /// `None` for the support's own edges.
        outer: Option<Curve>,
        holes: Vec<Curve>,
    },
    /// Triangles over points.
    Facets(Vec<DVec3>, Vec<[u32; 3]>),
    /// A table of points, each shown as a cross of this size.
    Points(Vec<DVec3>, f64),
    Hatch {
        boundaries: Vec<Curve>,
        spacing: f64,
        direction: DVec3,
    },
    /// Faces that close around a body. None is a shell itself.
    Shell(Vec<Figure>),
    /// Lines and lettering, with the height of the letters.
    Note(Vec<Vec<DVec3>>, f64),
    /// The corners of an image, counter-clockwise from the lower left, and a line to it.
    Picture([DVec3; 4], Vec<DVec3>),
}

impl Figure {
    pub fn new(kind: &'static str, form: Form) -> Self {
        Self { form: form.into(), place: DAffine3::IDENTITY, kind }
    }

    pub fn patch(kind: &'static str, surface: Surface) -> Self {
        Self::new(kind, Form::Patches(vec![surface]))
    }

    pub fn moved(&self, by: DAffine3) -> Self {
        Self { place: by * self.place, ..self.clone() }
    }

    /// The one curved surface that it lies on, in the form's own space.
    pub fn surface(&self) -> Option<&Surface> {
        match &*self.form {
            Form::Patches(surfaces) if surfaces.len() == 1 => surfaces.first(),
            Form::Solid(surface) | Form::Trimmed { support: surface, .. } => Some(surface),
            _ => None,
        }
    }
}
