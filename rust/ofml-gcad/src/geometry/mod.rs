//! Exact curves and surfaces, in gCAD3D's own space: millimetres, with z up.
//!
//! Every parameter runs from 0 to 1.

mod clothoid;
mod conic;
mod crossing;
mod curve;
mod figure;
mod frame;
mod line;
mod loft;
mod path;
mod search;
mod spline;
mod surface;
mod sweep;
mod tolerance;

pub(crate) use clothoid::Clothoid;
pub(crate) use conic::Conic;
pub(crate) use crossing::{crossings, line_meets_circle};
pub(crate) use curve::Curve;
pub(crate) use figure::{Figure, Form};
pub(crate) use frame::{Frame, area_vector, turn_about, unit};
pub(crate) use line::{Extent, Line};
pub(crate) use loft::Loft;
pub(crate) use search::roots;
pub(crate) use spline::{Knots, Spline, SplineSurface};
pub(crate) use surface::{Revolution, Surface};
pub(crate) use sweep::Sweep;
pub(crate) use tolerance::{Tolerance, evenly, merged, subdivided};

/// Lengths below this many millimetres are rounding errors.
pub(crate) const TINY: f64 = 1e-7;
