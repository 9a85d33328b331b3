//! All the articles of a metatype as one scene.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_scene::{Bounds, Code, Content, Diagnostics, Part, Scene, Shape, Value};

use super::change::{Actions, Author};
use super::children::{Piece, Source};
use super::select::first_value;
use super::{Instance, MAIN, Task};
use crate::definition::Role;
use crate::expression::{Context, Operand};
use crate::native::{anchor_key, bounds_of};
use crate::value::{bare, is_close, number};

/// The kind of the part that holds one article.
const ARTICLE_KIND: &str = "article";

/// A stand-in's dimension above this is in millimetres.
const LONGEST_IN_METRES: f64 = 20.0;

/// How many articles of a metatype, and how many values that add children, `check` tries.
const MAX_TRIED: usize = 256;

impl Instance {
    /// The main article below the part `main`, and each child below a part of its name.
    pub fn scene(&self) -> Scene {
        let mut task = Task::new();
        let mut scene = self.assemble(&mut task);
        scene.attachments = self.attachments(self.alignment(&mut task), &mut task);
        scene.diagnostics.extend(task.faults);
        scene.diagnostics.extend(self.price().into_iter().flat_map(|price| price.problems));
        scene
    }

    fn assemble(&self, task: &mut Task) -> Scene {
        let mut scene = Scene::default();
        scene.diagnostics.include(&self.metatype.diagnostics);
        // Another metatype's rows are not this one's concern, but a table that cannot be read is.
        let is_about_all = |code: Code| {
            code.hides_a_file()
                || matches!(code, Code::ScriptSyntax | Code::ScriptError | Code::Unsupported)
        };
        let of_series = self.series.diagnostics.iter().filter(|fault| is_about_all(fault.code));
        scene.diagnostics.extend(of_series.cloned());
        scene.diagnostics.include(&self.flaws);
        scene.diagnostics.include(&self.faults);
        match self.main() {
            Some(main) => {
                scene.region = main.scene.region.clone();
                add(&mut scene, MAIN, None, self.alignment(task), &main.scene);
            }
            None => self.add_stand_in(&mut scene),
        }
        if self.metatype.setup.get("CollCheckMC").is_some_and(|value| value == "1") {
            scene.parts.iter_mut().for_each(|part| part.attributes.collides = false);
        }
        let of_main = scene.parts.len();
        for child in &self.children {
            let nested;
            let content = match &child.piece {
                Piece::Plain(native) => &native.scene,
                Piece::Meta(instance) => {
                    nested = instance.assemble(task);
                    &nested
                }
            };
            if matches!(child.source, Source::Count(_)) {
                let is_about_shapes =
                    |code| matches!(code, Code::MissingBlock | Code::MissingTable);
                let others =
                    content.diagnostics.iter().filter(|fault| !is_about_shapes(fault.code));
                scene.diagnostics.extend(others.cloned());
                continue;
            }
            let is_carried = self
                .metatype
                .points
                .iter()
                .any(|row| row.key == child.key && row.direction == "CH_REL");
            let mut carriers = scene.parts[..of_main].iter();
            let carrier = carriers
                .position(|part| is_carried && anchor_key(part).as_ref() == Some(&child.key));
            add(&mut scene, &child.name, carrier, child.pose(), content);
        }
        self.apply_free_values(&mut scene, task);
        scene
    }

    /// A box of `GWidth`, `GHeight` and `GDepth` for values that no article has.
    fn add_stand_in(&self, scene: &mut Scene) {
        let length = |key| {
            let length = number(self.values[self.metatype.index(key)?].as_ref()?)?;
            let metres = if length > LONGEST_IN_METRES { length / 1000.0 } else { length };
            (metres > 0.0 && metres < 1000.0).then_some(metres)
        };
        let content = match ["GWidth", "GHeight", "GDepth"].map(length) {
            [Some(x), Some(y), Some(z)] => {
                Content::Shape(Arc::new(Shape::Block(DVec3::new(x, y, z))))
            }
            _ => Content::Missing,
        };
        let location = self.metatype.location.clone();
        scene.diagnostics.push(location.warning(Code::MissingParameter, self.why_no_article()));
        scene.parts.push(Part { location, ..Part::new(MAIN.to_owned(), ARTICLE_KIND, content) });
    }

    pub(super) fn why_no_article(&self) -> String {
        let features = self.metatype.features.iter().zip(&self.values);
        let selecting = features.filter(|(feature, _)| feature.selects());
        let values = selecting.filter_map(|(feature, value)| {
            Some(format!("{}={}", feature.key, bare(value.as_ref()?)))
        });
        format!(
            "no article of {} has the values {}",
            self.name().base,
            ofml_product::list_choices(values)
        )
    }

    /// The part that a path of the tables names. There, `e` is the main article, and `e1`, `e2` and
    /// so on are the children in their order. `e1` is also tried as the main article.
    fn find_part(&self, scene: &Scene, path: &str) -> Option<usize> {
        let (first, rest) = path.split_at(path.find('.').unwrap_or(path.len()));
        let ordinal = first.strip_prefix('e').and_then(|digits| digits.parse::<usize>().ok());
        let child = ordinal.and_then(|ordinal| self.children.get(ordinal.checked_sub(1)?));
        let main = matches!(first, "e" | "e1").then_some(MAIN);
        let starts = child.map(|child| &*child.name).into_iter().chain(main).chain([first]);
        let mut paths =
            starts.map(|start| format!("{start}{rest}")).chain([format!("{MAIN}.{path}")]);
        paths.find_map(|path| scene.parts.iter().position(|part| part.path == path))
    }

    /// Moves the parts that `go_freenumeric` names. By the standard, a default value moves none.
    fn apply_free_values(&self, scene: &mut Scene, task: &mut Task) {
        for (feature, value) in self.metatype.features.iter().zip(&self.values) {
            let (Role::Free(rows), Some(Value::Number(amount))) = (&feature.role, value) else {
                continue;
            };
            for row in rows.iter().filter(|_| *value != first_value(feature)) {
                let Some((path, axis)) = &row.target else { continue };
                let Some(index) = self.find_part(scene, path) else {
                    let message = format!("the article has no part {}", ofml_scene::excerpt(path));
                    task.report(
                        row.result.location.in_column("child").warning(Code::UnknownName, message),
                    );
                    continue;
                };
                let context = Context::default().and("V", Operand::Other((*amount).into()));
                let result = if row.result.text.is_empty() {
                    Some(*amount).filter(|amount| super::task::is_coordinate(*amount))
                } else {
                    task.number(&self.series, &row.result, &context)
                };
                let Some(result) = result else { continue };
                let part = &scene.parts[index];
                let frame =
                    part.parent.map_or(DAffine3::IDENTITY, |parent| scene.parts[parent].transform);
                let local = frame.inverse().transform_point3(part.transform.translation);
                let shift = frame.matrix3.col(*axis) * (result - local[*axis]);
                let moved = subtree(scene, index);
                for (part, _) in
                    scene.parts.iter_mut().zip(&moved).filter(|(_, is_moved)| **is_moved)
                {
                    part.transform.translation += shift;
                }
                for symbol in scene
                    .symbols
                    .iter_mut()
                    .filter(|symbol| symbol.part.is_some_and(|part| moved[part]))
                {
                    symbol.transform.translation += shift;
                }
            }
        }
    }

    /// Gives the `cp` properties their values, and tells whether any has changed.
    pub(super) fn read_positions(&mut self, task: &mut Task) -> bool {
        let metatype = self.metatype.clone();
        let features = metatype.features.iter().enumerate();
        let positions: Vec<_> =
            features.filter(|(_, feature)| matches!(feature.role, Role::Position)).collect();
        if positions.is_empty() {
            return false;
        }
        let scene = self.assemble(task);
        let mut has_changed = false;
        for (index, feature) in positions {
            let coordinate = || {
                let part = self.find_part(&scene, feature.filter.first()?)?;
                let axis = (feature.mode as usize / 10).checked_sub(1).filter(|axis| *axis < 3)?;
                let bounds = || {
                    let below = scene
                        .parts
                        .iter()
                        .zip(subtree(&scene, part))
                        .filter(|(_, is_below)| *is_below);
                    below
                        .filter_map(|(part, _)| bounds_of(part, &self.order.metatypes.mesher))
                        .reduce(Bounds::union)
                };
                match feature.mode % 10 {
                    0 => Some(scene.parts[part].transform.translation[axis]),
                    1 => Some(bounds()?.max[axis]),
                    2 => Some(bounds()?.min[axis]),
                    _ => bounds().map(|bounds| bounds.min[axis].midpoint(bounds.max[axis])),
                }
            };
            let value = coordinate().map(Value::Number).or_else(|| first_value(feature));
            let [old, new] =
                [&self.values[index], &value].map(|value| value.as_ref().and_then(number));
            if !old.zip(new).is_some_and(|(old, new)| is_close(old, new)) && old != new {
                self.values[index] = value;
                has_changed = true;
            }
        }
        has_changed
    }

    /// The faults of the states with each article, and with each value that adds children.
    pub(crate) fn faults_of_variants(&self) -> Diagnostics {
        let mut all = self.scene().diagnostics;
        let mut tried = 0;
        for position in (0..self.metatype.articles.len()).take(MAX_TRIED) {
            let mut variant = self.clone();
            variant.run(|variant, task| {
                variant.take_row(position);
                variant.settle(&self.values, Actions::Run, task);
            });
            all.include(&variant.scene().diagnostics);
            for (index, feature) in self.metatype.features.iter().enumerate() {
                for (value, _) in variant.child_values(index).take(MAX_TRIED - tried) {
                    tried += 1;
                    let mut furnished = variant.clone();
                    furnished
                        .run(|furnished, task| {
                            furnished.set(&feature.key, &value, Author::Data, task)
                        })
                        .ok();
                    all.include(&furnished.scene().diagnostics);
                }
            }
            if all.iter().any(|fault| fault.code == Code::Limit) {
                break;
            }
        }
        all
    }
}

/// For each part, whether it is this one or lies below it.
fn subtree(scene: &Scene, root: usize) -> Vec<bool> {
    let mut is_below = vec![false; scene.parts.len()];
    for (index, part) in scene.parts.iter().enumerate() {
        is_below[index] = index == root || part.parent.is_some_and(|parent| is_below[parent]);
    }
    is_below
}

/// Adds an article's scene below a new part.
fn add(scene: &mut Scene, name: &str, parent: Option<usize>, pose: DAffine3, content: &Scene) {
    let path =
        parent.map_or(name.to_owned(), |parent| format!("{}.{name}", scene.parts[parent].path));
    let holder = scene.parts.len();
    let within = |index: Option<usize>| Some(index.map_or(holder, |index| holder + 1 + index));
    scene.parts.push(Part {
        parent,
        transform: pose,
        ..Part::new(path.clone(), ARTICLE_KIND, Content::Group)
    });
    scene.parts.extend(content.parts.iter().map(|part| Part {
        path: format!("{path}.{}", part.path),
        parent: within(part.parent),
        transform: pose * part.transform,
        ..part.clone()
    }));
    scene.symbols.extend(content.symbols.iter().map(|symbol| ofml_scene::Symbol {
        part: within(symbol.part),
        transform: pose * symbol.transform,
        ..symbol.clone()
    }));
    scene.diagnostics.include(&content.diagnostics);
}
