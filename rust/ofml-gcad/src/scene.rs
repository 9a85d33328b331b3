//! From a drawing to a scene: unfolds the sub-models, and tessellates each distinct form once.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use glam::{DAffine3, DVec3};
use ofml_scene::{
    Code, Content, Diagnostic, Diagnostics, MaterialRef, PackageName, Part, Scene, Shape,
};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::drawing::{Drawing, Item, Look, Shown};
use crate::fault::{Fault, Result};
use crate::geometry::{Figure, Form};
use crate::limits::{
    EFFORT_PER_STEP, MAX_ELEMENTS, MAX_PARTS, MAX_TESSELLATION_STEPS, at_most, report,
};
use crate::shape::{Job, rigid_part, show_mesh_file};
use crate::{Options, effort};

struct Unfolding<'a> {
    package: &'a PackageName,
    parts: Vec<Part>,
    /// For each part, the index of the job that makes its shape.
    shapes: Vec<Option<usize>>,
    jobs: Vec<Job<'a>>,
    known: FxHashMap<[u64; 5], usize>,
    diagnostics: Diagnostics,
}

pub(crate) fn scene(drawing: &Drawing, package: &PackageName, options: &Options<'_>) -> Scene {
    let mut all = Unfolding {
        package,
        parts: Vec::new(),
        shapes: Vec::new(),
        jobs: Vec::new(),
        known: FxHashMap::default(),
        diagnostics: Diagnostics::default(),
    };
    let mut scene = Scene::default();
    scene.diagnostics.take(all.unfold(drawing, None, DAffine3::IDENTITY));
    scene.diagnostics.include(&all.diagnostics);
    let Some(shapes) = tessellate(&all.jobs, options) else {
        // Which of the two is passed first depends on the threads.
        let what = format!(
            "triangles and lines, or {MAX_TESSELLATION_STEPS} steps of making them; the model is not built"
        );
        let fault = Fault::limit(MAX_ELEMENTS, &what);
        scene.diagnostics.push(fault.at(&all.parts[0].location));
        return scene;
    };

    // Only groups are parents, and they all stay.
    let mut places = Vec::with_capacity(all.parts.len());
    for (mut part, job) in all.parts.into_iter().zip(all.shapes) {
        places.push(scene.parts.len());
        match job.map(|job| &shapes[job]) {
            Some(Err(fault)) => {
                report(&mut scene.diagnostics, fault.clone().of(part.name()).at(&part.location));
                continue;
            }
            Some(Ok(shape)) => part.content = Content::Shape(shape.clone()),
            None => {}
        }
        part.parent = part.parent.map(|parent| places[parent]);
        scene.parts.push(part);
    }
    scene
}

/// Gives `None` if the shapes are too much together, whichever thread finds that out.
fn tessellate(jobs: &[Job<'_>], options: &Options<'_>) -> Option<Vec<Result<Arc<Shape>>>> {
    const MAX_EFFORT: u64 = MAX_TESSELLATION_STEPS * EFFORT_PER_STEP;
    let (total, spent) = (AtomicUsize::new(0), AtomicU64::new(0));
    let run = |job: &Job<'_>| {
        let left = MAX_EFFORT.checked_sub(spent.load(Ordering::Relaxed))?;
        let (made, effort) = effort::within(left, || job.run(options.resolution))?;
        let own = match &made {
            Ok(made) => made.triangles.len() + made.strokes.segments(),
            // To pass a limit takes work too.
            Err(fault) if fault.code == Code::Limit => MAX_ELEMENTS / 100,
            Err(_) => 0,
        };
        let is_allowed = total.fetch_add(own, Ordering::Relaxed) + own <= MAX_ELEMENTS
            && spent.fetch_add(effort, Ordering::Relaxed) + effort <= MAX_EFFORT;
        is_allowed.then(|| made.map(|made| Arc::new(Shape::Tessellated(made.into()))))
    };
    if options.parallel {
        jobs.par_iter().map(run).collect()
    } else {
        jobs.iter().map(run).collect()
    }
}

impl<'a> Unfolding<'a> {
    fn unfold(
        &mut self,
        drawing: &'a Drawing,
        parent: Option<usize>,
        place: DAffine3,
    ) -> std::result::Result<(), Diagnostic> {
        let mut repeats = FxHashMap::default();
        for item in &drawing.items {
            at_most(self.parts.len() + 1, MAX_PARTS, "objects; the rest are left out")
                .map_err(|fault| fault.at(&item.location))?;
            let repeat = repeats.entry(item.name).and_modify(|count| *count += 1).or_insert(1);
            let mut part = self.part(item, parent, *repeat);
            let (Shown::Model(_, own) | Shown::Figure(Figure { place: own, .. }, _)) = &item.shown;
            let (transform, stretch) = rigid_part(place * *own);
            part.transform = transform;
            match &item.shown {
                Shown::Model(inner, _) => {
                    if let Some(path) = &inner.mesh_file
                        && let Err(fault) =
                            show_mesh_file(&mut part, self.package.qualify(path), stretch)
                    {
                        report(&mut self.diagnostics, fault.of(item.name).at(&item.location));
                    }
                    self.parts.push(part);
                    self.shapes.push(None);
                    self.unfold(inner, Some(self.parts.len() - 1), place * *own)?;
                }
                Shown::Figure(figure, look) => self.add_figure(part, figure, look, stretch),
            }
        }
        Ok(())
    }

    fn part(&self, item: &Item, parent: Option<usize>, repeat: usize) -> Part {
        let above = parent.map(|parent| &self.parts[parent]);
        let prefix = above.map_or(String::new(), |above| format!("{}.", above.path));
        let suffix = if repeat > 1 { format!("_{repeat}") } else { String::new() };
        let inherited = || above.and_then(|above| above.layer.clone());
        Part {
            parent,
            layer: item.layer.map(|layer| format!("LAYER_{layer}").into()).or_else(inherited),
            visible: item.visible && above.is_none_or(|above| above.visible),
            location: item.location.clone(),
            ..Part::new(format!("{prefix}{}{suffix}", item.name), "model", Content::Group)
        }
    }

    fn add_figure(&mut self, mut part: Part, figure: &'a Figure, look: &'a Look, stretch: DVec3) {
        let layer = match *figure.form {
            Form::Note(..) | Form::Picture(..) | Form::Hatch { .. } => Some("NOTES"),
            Form::Wire(_) | Form::Points(..) => Some("CURVES"),
            _ => look.symbolic.then_some("CURVES"),
        };
        part.kind = figure.kind;
        part.attributes.collides = layer.is_none();
        part.layer = part.layer.or(layer.map(Arc::from));
        part.material =
            Some(MaterialRef { package: self.package.clone(), text: material(look).into() });

        let texture = look.texture.as_ref().map_or(0, |texture| Arc::as_ptr(texture) as u64);
        let form = Arc::as_ptr(&figure.form) as u64;
        let key = [form, texture, look.symbolic.into(), look.chord.to_bits(), stretch.x.to_bits()];
        let job = *self.known.entry(key).or_insert_with(|| {
            self.jobs.push(Job { form: &figure.form, look, stretch });
            self.jobs.len() - 1
        });
        self.parts.push(part);
        self.shapes.push(Some(job));
    }
}

/// An inline definition in OFML's words.
fn material(look: &Look) -> String {
    let [red, green, blue] = look.color.map(|channel| f64::from(channel) / 255.0);
    let mut text = format!("$dif {red:.3} {green:.3} {blue:.3}");
    if look.transparency > 0.0 {
        text += &format!(";tra {}", look.transparency);
    }
    if let Some(texture) = &look.texture {
        let format =
            texture.path.rsplit('.').next().filter(|own| !own.contains(' ')).unwrap_or("bmp");
        text += &format!(";tex image {format} {};import", texture.path);
    }
    text
}
