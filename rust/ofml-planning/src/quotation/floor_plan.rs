//! The floor plan on a quotation's last page.

use glam::{DAffine3, DVec2};
use ofml_catalog::{PlanOptions, Scale, plan_page};
use ofml_scene::{Bounds, Mark};

use super::Quotation;

/// The room that A4 and Letter both have for it below its heading, in millimetres.
const ROOM: DVec2 = DVec2::new(176.0, 215.0);

/// The white space and the dimensions around the plan, in millimetres.
const SURROUND: f64 = 26.0;

/// Each decade of scales, in finer steps than a sheet has, so that the plan fills the page.
const STEPS: [f64; 8] = [1.0, 1.25, 1.5, 2.0, 2.5, 4.0, 5.0, 7.5];

impl Quotation {
    /// Adds the floor plan of things, each with its place, at the largest scale that fits the page.
    /// `bounds` is the box around them, whose width and depth are written beside it.
    pub fn add_floor_plan(&mut self, plans: &[(&[Mark], DAffine3)], bounds: Option<Bounds>) {
        let Some(bounds) = bounds else { return };
        let draw = |options: &PlanOptions| plan_page(plans.iter().copied(), options).ok();
        let Some(trial) = draw(&PlanOptions::default()) else { return };
        let extent = trial.corners[1] - trial.corners[0];
        let denominators = (1..6).flat_map(|power| STEPS.map(|step| step * 10f64.powi(power)));
        let scale = (denominators.filter(|denominator| denominator.fract() == 0.0))
            .filter_map(|denominator| Scale::new(denominator.recip()))
            .find(|scale| (extent / scale.metres(1.0) + SURROUND).cmple(ROOM).all());
        let options = PlanOptions { scale, dimensions: Some(bounds), ..PlanOptions::default() };
        self.floor_plan = scale.and_then(|_| draw(&options));
    }
}
