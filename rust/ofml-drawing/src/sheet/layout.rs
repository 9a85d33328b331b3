//! The scale of a drawing, and the place of each view.

use glam::{DVec2, DVec3};
use ofml_scene::Bounds;

use super::{Paper, Scale};
use crate::page::extent;
use crate::view::Camera;
use crate::{DrawOptions, View};

/// The column and the row, counted upwards, of the views in first-angle projection.
const PLACES: [(&str, [usize; 2]); 6] = [
    ("front", [1, 2]),
    ("right", [0, 2]),
    ("left", [2, 2]),
    ("back", [3, 2]),
    ("top", [1, 1]),
    ("bottom", [1, 3]),
];

/// The most columns or rows: those above, and one more for each other view.
const SIDE: usize = 16;

/// The longest side of a page without a sheet, in millimetres.
const MAX_PAGE: f64 = 100_000.0;

pub(crate) struct Layout {
    pub scale: Scale,
    /// One for each view.
    pub cameras: Vec<Camera>,
    /// One for each view.
    pub cells: Vec<Cell>,
}

/// The place of a view on the page, in metres of the model.
pub(crate) struct Cell {
    /// Where the origin of its picture lies.
    pub origin: DVec2,
    /// The middle of its caption's base line.
    pub caption: DVec2,
}

impl Layout {
    /// `boxes` are around the bodies.
    pub fn new(boxes: &[Bounds], options: &DrawOptions) -> Result<Self, String> {
        let nothing = Bounds { min: DVec3::ZERO, max: DVec3::ZERO };
        let all = boxes.iter().copied().reduce(Bounds::union).unwrap_or(nothing);
        let cameras: Vec<_> =
            options.views.iter().map(|view| view.camera(all)).collect::<Result<_, _>>()?;
        // Dimensions run along the box around everything.
        let boxes = if options.dimensions { &[all] } else { boxes };
        let seen = |camera: &Camera| {
            let corners = boxes.iter().flat_map(|own| own.corners());
            extent(corners.map(|corner| camera.flatten(corner)))
        };
        let extents: Vec<[DVec2; 2]> = cameras.iter().map(seen).collect();
        let grid = Grid::new(places(&options.views), &extents);

        let gap = if options.dimensions { 32.0 } else { 20.0 };
        let needed = |scale: Scale| grid.size() / scale.metres(1.0) + grid.counts() * gap;
        let [low, high] = options.paper.unwrap_or(Paper::A3).room();
        let fits = |scale: Scale| needed(scale).cmple(high - low).all();
        let scale = options.scale.unwrap_or_else(|| Scale::largest(fits));
        let is_too_large = match options.paper {
            Some(_) => !fits(scale),
            None => needed(scale).max_element() > MAX_PAGE,
        };
        if is_too_large {
            let DVec2 { x, y } = needed(scale).ceil();
            return Err(format!("at {scale} the views need {x} × {y} mm, which is too much room"));
        }

        let spare = options.paper.map_or(DVec2::ZERO, |_| high - low - needed(scale));
        let gaps = (spare / grid.counts() + gap) * scale.metres(1.0);
        let cell = |(place, [least, most]): (&[usize; 2], &[DVec2; 2])| {
            let middle = low * scale.metres(1.0) + grid.middle(*place, gaps);
            let above = (most.y - least.y) / 2.0 + scale.metres(4.0);
            match options.paper.is_none() && cameras.len() == 1 {
                true => Cell { origin: DVec2::ZERO, caption: DVec2::ZERO },
                false => Cell {
                    origin: middle - least.midpoint(*most),
                    caption: middle + DVec2::Y * above,
                },
            }
        };
        let cells = grid.places.iter().zip(&extents).map(cell).collect();
        Ok(Self { scale, cameras, cells })
    }
}

/// Standard views have their places. The others fill the gaps between those, and then new columns.
fn places(views: &[View]) -> Vec<[usize; 2]> {
    let mut places: Vec<Option<[usize; 2]>> = Vec::new();
    for view in views {
        let own = PLACES.iter().find(|(name, _)| view.name() == Some(name)).map(|own| own.1);
        places.push(own.filter(|own| !places.contains(&Some(*own))));
    }
    for index in 0..places.len() {
        let is_used = |axis: usize, at: usize| places.iter().flatten().any(|own| own[axis] == at);
        let [columns, rows] = [0, 1].map(|axis| (0..SIDE).filter(|at| is_used(axis, *at)).count());
        let (wider, taller) = if columns > 2 * rows { (3, 2) } else { (2, 3) };
        let cost = |&[column, row]: &[usize; 2]| {
            usize::from(!is_used(0, column)) * wider + usize::from(!is_used(1, row)) * taller
        };
        let in_row = |row| (1..SIDE).chain([0]).map(move |column| [column, row]);
        let all = [2, 1, 0, 3].into_iter().flat_map(in_row);
        let free = all.filter(|place| !places.contains(&Some(*place))).min_by_key(cost);
        places[index] = places[index].or(free);
    }
    places.into_iter().flatten().collect()
}

/// Columns and rows that are as large as the views in them.
struct Grid {
    places: Vec<[usize; 2]>,
    /// The width of each column and the height of each row; `None` if it is empty.
    tracks: [[Option<f64>; SIDE]; 2],
}

impl Grid {
    fn new(places: Vec<[usize; 2]>, extents: &[[DVec2; 2]]) -> Self {
        let mut tracks = [[None; SIDE]; 2];
        for (place, [least, most]) in places.iter().zip(extents) {
            for (axis, tracks) in tracks.iter_mut().enumerate() {
                let track = tracks[place[axis]].get_or_insert(0.0);
                *track = (most[axis] - least[axis]).max(*track);
            }
        }
        Self { places, tracks }
    }

    fn size(&self) -> DVec2 {
        self.tracks.map(|tracks| tracks.iter().flatten().sum()).into()
    }

    fn counts(&self) -> DVec2 {
        self.tracks.map(|tracks| tracks.iter().flatten().count() as f64).into()
    }

    /// The middle of a cell, if each has half of `gaps` on every side.
    fn middle(&self, place: [usize; 2], gaps: DVec2) -> DVec2 {
        DVec2::from_array([0, 1].map(|axis: usize| {
            let size = |at: usize| self.tracks[axis][at].map_or(0.0, |size| size + gaps[axis]);
            (0..place[axis]).map(size).sum::<f64>() + size(place[axis]) / 2.0
        }))
    }
}
