//! Plan files, through to the triangles of their walls.

use glam::{Affine3A, DVec2, DVec3};
use ofml_package::{Memory, text};
use ofml_planning::plan::{Content, Entry, Plan};
use ofml_planning::{Opening, Wall};
use ofml_scene::Location;

use crate::{Outcome, input};

pub fn plan(input: &[u8]) -> Outcome {
    let mut outcome = Outcome::default();
    if let Some(plan) = outcome.take(Plan::parse(&text::decode(input), &Location::default())) {
        let corners = plan.border.iter().flatten().flatten();
        assert!(corners.into_iter().all(|own| own.is_finite()), "the border is not finite");
        build(&plan.elements, Affine3A::IDENTITY, &mut outcome);
    }
    outcome
}

fn build(siblings: &[Entry], parent: Affine3A, outcome: &mut Outcome) {
    let place = |entry: &Entry| Affine3A::from_cols_array_2d(&entry.transform);
    let wall = |entry: &Entry| match entry.content {
        Content::Wall { size, .. } => Some((place(entry).as_daffine3(), DVec3::from(size))),
        _ => None,
    };
    let walls: Vec<_> = siblings.iter().filter_map(wall).collect();
    for entry in siblings {
        let transform = parent * place(entry);
        assert!(transform.is_finite(), "{} is at {transform}", entry.name);
        assert!(entry.bounds.iter().flatten().flatten().all(|own| own.is_finite()));
        if let (Content::Wall { openings, materials, .. }, Some(own)) =
            (&entry.content, wall(entry))
        {
            let opening = |own: &[f32; 4]| {
                let [x, y, width, height] = own.map(f64::from);
                Opening { position: DVec2::new(x, y), size: DVec2::new(width, height) }
            };
            let (openings, mitres) =
                (openings.iter().map(opening).collect(), Wall::mitres(own, &walls));
            let wall = Wall { size: own.1, openings, materials: materials.clone(), mitres };
            outcome.scene(&wall.scene(), &input::mesher(&input::library(Memory::default())));
        }
        outcome.made += 1;
        build(&entry.children, transform, outcome);
    }
}
