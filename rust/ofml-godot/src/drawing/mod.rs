//! `OfmlDrawing`: the class that users see.

mod pen;
mod plan_view;
mod subject;

use std::path::PathBuf;

use glam::DVec2;
use godot::classes::ProjectSettings;
use godot::global::Error;
use godot::prelude::*;
use ofml_catalog::{
    Contours, DrawOptions, Drawing, Explosion, HiddenLines, Page, PlanOptions, Projected,
    Projection, Section, View, plan_page,
};
use ofml_package::write_whole;
use ofml_planning::{Reason, Refusal};

use crate::convert::List;
use crate::refusal::{LastRefusal, require_main_thread};
use crate::{convert, member, workers};
use subject::Subject;
pub use subject::{FloorPlans, layers_below};

/// Draws articles as hidden-line views or as a floor plan, for SVG and DXF.
///
/// Set the options, call `draw_views()` or `draw_plan()` with a node, and `save()` the result. All
/// the visible `OdbNode`s, articles, walls and solids from that node down are drawn, in its frame.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct OfmlDrawing {
    /// The name on the sheet.
    #[export]
    title: GString,

    /// Each is `front`, `top`, `right`, `left`, `bottom`, `back`, `iso`, or `X,Y,Z` from the model
    /// towards the eye.
    #[export]
    #[init(val = convert::strings(["iso"]))]
    views: PackedStringArray,

    /// How the rays run.
    #[export(enum = (Parallel = 0, Cabinet = 1, Cavalier = 2, Central = 3))]
    projection: i32,

    /// How far the eye of a central projection is from the middle of the model.
    #[export(range = (0.1, 50.0, 0.1, or_greater, suffix = "m"))]
    #[init(val = 5.0)]
    eye_distance: f64,

    /// What becomes of hidden lines.
    #[export(enum = (Dashed = 0, Omitted = 1, Drawn = 2))]
    hidden_lines: i32,

    /// Each removes the side that its normal points to. The cut faces are hatched.
    #[export]
    sections: List<Plane>,

    /// From one plane of a stack of contour lines to the next. Zero for none.
    #[export]
    contour_step: Vector3,

    /// Each part moves outwards by this many times its distance from the middle.
    #[export(range = (0.0, 2.0, 0.01, or_greater))]
    explosion: f64,

    /// Whether the overall width, height and depth are written beside each view, and the width and
    /// depth beside a plan.
    #[export]
    dimensions: bool,

    /// `A0` to `A4`, perhaps with `-portrait`. Empty for a page as large as the picture.
    #[export]
    paper: GString,

    /// Such as `1:20`. Empty for a standard scale that fits.
    #[export]
    scale: GString,

    /// What was drawn last. A plan is only a page.
    result: Option<(Page, Option<Drawing>)>,
    refusal: LastRefusal,
}

#[godot_api]
impl OfmlDrawing {
    /// At right angles to the picture.
    #[constant]
    const PROJECTION_PARALLEL: i32 = 0;

    /// Depth recedes at 45° and half its length.
    #[constant]
    const PROJECTION_CABINET: i32 = 1;

    /// Depth recedes at 45° and its true length.
    #[constant]
    const PROJECTION_CAVALIER: i32 = 2;

    /// Through an eye at `eye_distance`.
    #[constant]
    const PROJECTION_CENTRAL: i32 = 3;

    /// Hidden lines are thin and dashed.
    #[constant]
    const HIDDEN_DASHED: i32 = 0;

    /// They are left out.
    #[constant]
    const HIDDEN_OMITTED: i32 = 1;

    /// They are drawn as visible ones are.
    #[constant]
    const HIDDEN_DRAWN: i32 = 2;

    /// Draws the views, with the joints as they are. It waits for the builds that it needs. On
    /// `false` there is no result, and `get_refusal()` says why.
    #[func(gd_self)]
    fn draw_views(mut this: Gd<Self>, root: Gd<Node>) -> bool {
        let subjects = Self::subjects(&root);
        let outcome = subjects.and_then(|subjects| {
            let options = this.bind().options().map_err(misuse)?;
            let exhibits: Vec<_> = subjects.iter().filter_map(Subject::exhibit).collect();
            let drawing = workers::urgent().run(|| ofml_catalog::draw(&exhibits, &options));
            let drawing = drawing.map_err(|fault| misuse(fault.message))?;
            Ok((drawing.page.clone(), Some(drawing)))
        });
        this.bind_mut().conclude(outcome)
    }

    /// Draws the floor plan: each article's 2D symbol, or else its outline from above. Of the
    /// options only `title`, `paper`, `scale` and `dimensions` count.
    #[func(gd_self)]
    fn draw_plan(mut this: Gd<Self>, root: Gd<Node>) -> bool {
        let subjects = Self::subjects(&root);
        let outcome = subjects.and_then(|subjects| {
            let DrawOptions { title, scale, paper, dimensions, .. } =
                this.bind().options().map_err(misuse)?;
            let plans = FloorPlans::of(&subjects);
            let dimensions = plans.bounds.filter(|_| dimensions);
            let options = PlanOptions { title, scale, paper, dimensions };
            plan_page(plans.placed(), &options).map_err(|fault| misuse(fault.message))
        });
        this.bind_mut().conclude(outcome.map(|page| (page, None)))
    }

    /// The result as an SVG document that prints at its scale; empty if there is none.
    #[func]
    fn get_svg(&self) -> GString {
        (&self.result.as_ref().map(|(page, _)| page.svg()).unwrap_or_default()).into()
    }

    /// The result as a DXF document in metres; empty if there is none.
    #[func]
    fn get_dxf(&self) -> GString {
        (&self.result.as_ref().map(|(page, _)| page.dxf()).unwrap_or_default()).into()
    }

    /// Writes the result to a `.svg` or `.dxf` file. An earlier file stays until it is complete.
    #[func]
    fn save(&mut self, path: GString) -> Error {
        let text = match (&self.result, &*path.get_extension().to_lower().to_string()) {
            (Some((page, _)), "svg") => Ok(page.svg()),
            (Some((page, _)), "dxf") => Ok(page.dxf()),
            (Some(_), _) => Err(format!("{path} ends in neither .svg nor .dxf")),
            (None, _) => Err("nothing has been drawn".into()),
        };
        let file = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let write = |text: String| {
            let written = write_whole(&file, &text);
            written.map_err(|why| Reason::File.because(format!("cannot write {path}: {why}")))
        };
        let saved = self.refusal.keep(text.map_err(misuse).and_then(write));
        saved.map_or(Error::ERR_FILE_CANT_WRITE, |()| Error::OK)
    }

    /// What `draw_views()` has made of each view, in metres of the model with y up. The lines
    /// `visible`, `hidden`, `hatching` and `contours` are arrays of `PackedVector2Array`; the
    /// measures are `visible_length`, `hidden_length` and `section_area`.
    #[func]
    fn get_lines(&self) -> Array<VarDictionary> {
        let lines = |lines: &[Vec<DVec2>]| -> Array<PackedVector2Array> {
            lines.iter().map(|line| line.iter().copied().map(convert::flat).collect()).collect()
        };
        let describe = |view: &Projected| {
            vdict! {
                "visible" => &lines(&view.lines.visible),
                "hidden" => &lines(&view.lines.hidden),
                "hatching" => &lines(&view.lines.hatching),
                "contours" => &lines(&view.lines.contours),
                "visible_length" => view.lines.visible_length(),
                "hidden_length" => view.lines.hidden_length(),
                "section_area" => view.section_area,
            }
        };
        let drawing = self.result.as_ref().and_then(|(_, drawing)| drawing.as_ref());
        drawing.iter().flat_map(|own| &own.views).map(describe).collect()
    }

    /// Why the last drawing or saving failed; empty if it did not.
    #[func]
    fn get_refusal(&self) -> GString {
        self.refusal.message()
    }

    /// The kind of that failure, as `OfmlPlanning.get_refusal_code()` has it.
    #[func]
    fn get_refusal_code(&self) -> GString {
        self.refusal.code()
    }
}

fn misuse(message: String) -> Refusal {
    Reason::Argument.because(message)
}

impl OfmlDrawing {
    fn subjects(root: &Gd<Node>) -> Result<Vec<Subject>, Refusal> {
        if root.is_inside_tree() {
            require_main_thread()?;
        }
        member::settle_below(root);
        Ok(Subject::gather(root))
    }

    fn options(&self) -> Result<DrawOptions, String> {
        let projection = match self.projection {
            Self::PROJECTION_CABINET => Projection::cabinet(),
            Self::PROJECTION_CAVALIER => Projection::cavalier(),
            Self::PROJECTION_CENTRAL => Projection::Central(self.eye_distance),
            _ => Projection::Parallel,
        };
        let view =
            |name: &GString| name.to_string().parse().map(|own: View| View { projection, ..own });
        let section = |plane| convert::section(plane).ok_or("a section's normal must not be 0");
        let step = convert::position(self.contour_step);
        let given = |text: &GString| Some(text.to_string()).filter(|text| !text.is_empty());
        Ok(DrawOptions {
            title: self.title.to_string(),
            views: self.views.as_slice().iter().map(view).collect::<Result<_, _>>()?,
            hidden: match self.hidden_lines {
                Self::HIDDEN_OMITTED => HiddenLines::Omitted,
                Self::HIDDEN_DRAWN => HiddenLines::Drawn,
                _ => HiddenLines::Dashed,
            },
            sections: self
                .sections
                .0
                .iter_shared()
                .map(section)
                .collect::<Result<Vec<Section>, _>>()?,
            contours: (step.length() > 0.0)
                .then_some(Contours { normal: step, step: step.length() }),
            explosion: Explosion::new(self.explosion),
            dimensions: self.dimensions,
            paper: given(&self.paper).map(|text| text.parse()).transpose()?,
            scale: given(&self.scale).map(|text| text.parse()).transpose()?,
        })
    }

    fn conclude(&mut self, outcome: Result<(Page, Option<Drawing>), Refusal>) -> bool {
        self.result = self.refusal.keep(outcome);
        self.result.is_some()
    }
}
