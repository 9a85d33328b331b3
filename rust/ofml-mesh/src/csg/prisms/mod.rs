//! Booleans of solids that are all prisms along one axis, solved in the plane.
//!
//! Seen along the axis, the operands' walls divide the plane into regions, and their floors and
//! roofs divide the axis into slabs. Each region of each slab is wholly inside or outside of each
//! operand, so the boolean is one of bit sets. Its result has the same form, so booleans nest.
//!
//! Every step gives `None` when in doubt, and the general boolean then takes over.

mod extrude;
mod network;
mod plan;
mod rims;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DMat3, DVec3};
use ofml_scene::Boolean;

use super::flush;
use crate::Mesh;
use network::Network;
use plan::Plan;
use rims::Rims;

/// A set of slabs, or of levels. Slab `n` lies between the levels `n` and `n + 1`.
type Slabs = u128;

/// Nothing here can be cancelled, so larger operands are left to the general boolean.
const MAX_TRIANGLES: usize = 200_000;

/// The longest that any list may grow, as it could where many operands overlap.
const MAX_ENTRIES: usize = 2_000_000;

/// By operand and level, how many more times a region is enclosed above the level than below it.
/// Sorted, and without zeros.
type Steps = Vec<((u32, u8), i32)>;

/// The boolean, if the operands allow it.
pub(super) fn boolean(operator: Boolean, operands: &[Mesh]) -> Option<Mesh> {
    let triangles: usize = operands.iter().map(|mesh| mesh.triangles.len()).sum();
    if triangles > MAX_TRIANGLES || operands.iter().any(|mesh| !mesh.uvs.is_empty()) {
        return None;
    }
    let tolerance = flush::tolerance(operands);
    let fits = |axis: &DVec3| operands.iter().all(|mesh| rims::is_stepped(mesh, *axis, tolerance));
    let frame = frame(axes(operands).find(fits)?);
    let rims = Rims::new(operands, frame, tolerance)?;
    let network = Network::new(&rims, tolerance)?;
    let plan = Plan::new(&network.points, &network.edges)?;
    let filled = (enclosures(&rims, &network, &plan)?.iter())
        .map(|steps| filled(operator, operands.len(), steps))
        .collect::<Option<Vec<Slabs>>>()?;
    let mut mesh = extrude::solid(&rims, &network, &plan, &filled)?;
    mesh.transform(DAffine3::from_mat3(frame));
    Some(mesh)
}

/// The directions worth trying. Sweeps and the results of this module end with a cap, which gives
/// away an axis that is slanted.
fn axes(operands: &[Mesh]) -> impl Iterator<Item = DVec3> {
    let cap = |mesh: &Mesh| mesh.area_vector(*mesh.triangles.last()?).try_normalize();
    DVec3::AXES.into_iter().chain(operands.iter().take(3).filter_map(cap))
}

/// A turn that takes z to the axis. For a coordinate axis it rounds nothing.
fn frame(axis: DVec3) -> DMat3 {
    let (x, y) = axis.any_orthonormal_pair();
    DMat3::from_cols(x, y, axis)
}

/// The steps of each region, found by walking in from the outside, where there are none.
fn enclosures(rims: &Rims, network: &Network, plan: &Plan) -> Option<Vec<Steps>> {
    let mut borders = vec![Vec::new(); plan.regions];
    for (edge, &[left, right]) in plan.sides.iter().enumerate() {
        borders[right].push((edge, left, 1));
        borders[left].push((edge, right, -1));
    }
    let mut found: Vec<Option<Steps>> = vec![None; plan.regions];
    found[Plan::OUTSIDE] = Some(Steps::new());
    let (mut reached, mut room) = (vec![Plan::OUTSIDE], MAX_ENTRIES);
    while let Some(region) = reached.pop() {
        for &(edge, beyond, sign) in &borders[region] {
            if found[beyond].is_some() {
                continue;
            }
            let mut steps = found[region].clone()?;
            for (rim, direction) in network.rims_of(edge, rims) {
                let key = (rim.operand, rim.level);
                match steps.binary_search_by_key(&key, |step| step.0) {
                    Ok(at) => steps[at].1 += sign * direction,
                    Err(at) => steps.insert(at, (key, sign * direction)),
                }
            }
            steps.retain(|step| step.1 != 0);
            room = room.checked_sub(steps.len())?;
            found[beyond] = Some(steps);
            reached.push(beyond);
        }
    }
    found.into_iter().collect()
}

/// The slabs in which the result fills a region; `None` if an operand is inside out there, or
/// overlaps itself.
fn filled(operator: Boolean, operands: usize, steps: &Steps) -> Option<Slabs> {
    let (mut result, mut present): (Slabs, usize) = (0, 0);
    for own in steps.chunk_by(|a, b| a.0.0 == b.0.0) {
        let (operand, mut slabs) = (own[0].0.0, 0);
        for span in own.chunks(2) {
            let [((_, floor), 1), ((_, roof), -1)] = *span else { return None };
            slabs |= span_of(floor.into(), roof.into());
        }
        result = match operator {
            _ if operand == 0 => slabs,
            Boolean::Union => result | slabs,
            Boolean::Difference => result & !slabs,
            Boolean::Intersection => result & slabs,
        };
        present += 1;
    }
    Some(if operator == Boolean::Intersection && present < operands { 0 } else { result })
}

/// The slabs between two levels.
fn span_of(floor: u32, roof: u32) -> Slabs {
    (1 << roof) - (1 << floor)
}

/// The members of a set, from the lowest.
fn members(mut set: Slabs) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(lowest)
    })
}
