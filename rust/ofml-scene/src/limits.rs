//! The limits on numbers that all readers share; `docs/diagnostics.md` lists them.

/// No length, coordinate or angle in the data is larger. This keeps all later arithmetic finite,
/// also in 32 bits.
pub const MAX_MAGNITUDE: f64 = 1e6;

/// A size, a direction or an angle below this counts as 0.
pub const MIN_SIZE: f64 = 1e-9;

/// The most points of one curve, polygon or net.
pub const MAX_POINTS: usize = 10_000;

/// How far from the origin anything may lie once it is scaled and placed.
pub const MAX_REACH: f64 = 1e9;
