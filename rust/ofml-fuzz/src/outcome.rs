//! What a target has made, and the invariants that it must keep.

use std::sync::Arc;

use glam::DVec3;
use ofml_mesh::{Mesher, Resolution};
use ofml_scene::{Code, Content, Diagnostic, Mark, Material, Scene, Severity, Shape};

/// How many parts of a scene are meshed. More would only slow the fuzzer down.
const MOST_MESHED: usize = 24;

/// What became of an input.
#[derive(Debug, Default)]
pub struct Outcome {
    /// How many things it gave: triangles, marks, rows or the like.
    pub made: usize,
    /// Its errors, as they would be printed.
    pub errors: Vec<String>,
}

impl Outcome {
    pub(crate) fn report(&mut self, diagnostics: &[Diagnostic]) {
        for found in diagnostics {
            assert_ne!(found.code, Code::Internal, "{found}");
            self.errors.extend((found.severity == Severity::Error).then(|| found.to_string()));
        }
    }

    pub(crate) fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.report(&[fault])).ok()
    }

    /// Checks a scene, and meshes its first parts at the lowest resolution.
    pub(crate) fn scene(&mut self, scene: &Scene, mesher: &Mesher) {
        self.report(&scene.diagnostics);
        for (index, part) in scene.parts.iter().enumerate() {
            assert!(part.transform.is_finite(), "{} is at {}", part.path, part.transform);
            assert!(part.parent.is_none_or(|parent| parent < index), "{} is early", part.path);
        }
        for part in scene.parts.iter().take(MOST_MESHED) {
            if let Content::Shape(shape) = &part.content {
                self.shape(shape, mesher);
            }
        }
    }

    pub(crate) fn shape(&mut self, shape: &Arc<Shape>, mesher: &Mesher) {
        let meshed = mesher.mesh(shape, Resolution::new(0.0));
        self.report(&meshed.diagnostics);
        let Some(geometry) = &meshed.geometry else {
            return assert!(!meshed.diagnostics.is_empty(), "a shape is dropped in silence");
        };
        let is_finite = |point: &DVec3| point.as_vec3().is_finite();
        for piece in geometry.pieces.iter().chain(&geometry.coarse) {
            let (mesh, vertices) = (&piece.mesh, piece.mesh.positions.len());
            assert!(mesh.positions.iter().all(is_finite), "a position is not finite");
            assert!(piece.strokes.lines.iter().flatten().all(is_finite), "a line is not finite");
            assert!(mesh.normals.iter().all(|own| own.is_finite()), "a normal is not finite");
            assert!(mesh.uvs.iter().all(|own| own.is_finite()), "a uv is not finite");
            assert!(mesh.triangles.as_flattened().iter().all(|at| (*at as usize) < vertices));
            assert_eq!(mesh.normals.len(), vertices);
            assert!([mesh.uvs.len(), mesh.colors.len()].iter().all(|n| [0, vertices].contains(n)));
            piece.material.iter().for_each(|material| check_material(material));
            self.made += mesh.triangles.len() + piece.strokes.lines.len();
        }
    }

    pub(crate) fn marks(&mut self, marks: &[Mark]) {
        for mark in marks {
            assert!(mark.figure.is_within(f32::MAX.into()), "{mark:?} is not finite");
            assert!(mark.pen.width.is_finite() && mark.pen.color.is_finite(), "{mark:?}");
        }
        self.made += marks.len();
    }
}

pub(crate) fn check_material(material: &Material) {
    let Material { color, emission, opacity, roughness, metallic, mapping, .. } = material;
    assert!(color.is_finite() && emission.is_finite(), "{material:?}");
    assert!([opacity, roughness, metallic].iter().all(|own| (0.0..=1.0).contains(*own)));
    assert!(mapping.transform.offset.is_finite() && mapping.transform.scale.is_finite());
}
