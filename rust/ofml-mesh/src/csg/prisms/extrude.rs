//! From the filled slabs of each region to a closed mesh.

use glam::{DVec2, Vec3};

use super::network::Network;
use super::plan::Plan;
use super::rims::Rims;
use super::{MAX_ENTRIES, Slabs, members, span_of};
use crate::Mesh;
use crate::mesh::Vertex;

/// Marks the end of a list of vertices.
const NONE: u32 = u32::MAX;

struct Builder<'a> {
    rims: &'a Rims,
    network: &'a Network,
    plan: &'a Plan,
    filled: &'a [Slabs],
    /// For each point, the levels at which a wall that stands on it starts or ends. Every wall
    /// there has a vertex at each of them, which leaves no T-junction.
    corners: Vec<Slabs>,
    mesh: Mesh,
    /// For each point its latest vertex, and for each vertex the one before at the same point.
    latest: Vec<u32>,
    earlier: Vec<u32>,
}

/// The surface of the solid that fills these slabs of each region.
pub(super) fn solid(rims: &Rims, network: &Network, plan: &Plan, filled: &[Slabs]) -> Option<Mesh> {
    let count = network.points.len();
    let mut corners = vec![0; count];
    for (ends, &[left, right]) in network.edges.iter().zip(&plan.sides) {
        let (left, right) = (filled[left], filled[right]);
        let levels = changes(left & !right) | changes(right & !left);
        ends.iter().for_each(|point| corners[*point] |= levels);
    }
    let levels = corners.iter().fold(0, |all, own| all | own);
    // A corner has a vertex for its cap and, if the wall is smooth, one for that.
    let vertices = 2 * corners.iter().map(|own| own.count_ones() as usize).sum::<usize>();
    if vertices > MAX_ENTRIES {
        return None;
    }
    let mesh = Mesh::with_capacity(vertices + vertices / 8, vertices + vertices / 8);
    let (latest, earlier) = (vec![NONE; count], Vec::with_capacity(vertices));
    let mut builder = Builder { rims, network, plan, filled, corners, mesh, latest, earlier };

    for (edge, (&[from, to], &[left, right])) in network.edges.iter().zip(&plan.sides).enumerate() {
        builder.add_walls(edge, [from, to], filled[left] & !filled[right])?;
        builder.add_walls(edge, [to, from], filled[right] & !filled[left])?;
    }
    for level in members(levels) {
        builder.add_caps(level, false)?;
        builder.add_caps(level, true)?;
    }
    Some(builder.mesh)
}

/// The levels at which a set of slabs starts or ends.
fn changes(slabs: Slabs) -> Slabs {
    slabs ^ (slabs << 1)
}

impl Builder<'_> {
    /// Adds the walls on an edge that have the solid on their left in these slabs.
    fn add_walls(&mut self, edge: usize, ends: [usize; 2], slabs: Slabs) -> Option<()> {
        let mut levels = members(changes(slabs));
        while let (Some(floor), Some(roof)) = (levels.next(), levels.next()) {
            let normals = self.normals(edge, ends.map(|end| self.network.points[end]), floor)?;
            let mut rungs = [0, 1].map(|side| self.vertex(ends[side], floor, normals[side]));
            let above_floor = span_of(floor, roof) << 1;
            for level in members((self.corners[ends[0]] | self.corners[ends[1]]) & above_floor) {
                for side in [1, 0] {
                    if self.corners[ends[side]] >> level & 1 == 1 {
                        let next = self.vertex(ends[side], level, normals[side]);
                        self.mesh.triangles.push([rungs[0], rungs[1], next]);
                        rungs[side] = next;
                    }
                }
            }
        }
        Some(())
    }

    /// A wall is shaded like the operand's wall that it is part of, which keeps a bore smooth.
    fn normals(&self, edge: usize, [from, to]: [DVec2; 2], slab: u32) -> Option<[Vec3; 2]> {
        let rims = self.network.rims_of(edge, self.rims).map(|(rim, _)| rim);
        let source = rims.min_by_key(|rim| !rim.reaches(slab))?;
        // A cutter's wall ends up looking the other way.
        let sign = source.heading().dot(to - from).signum() as f32;
        Some([from, to].map(|point| (source.normal_at(point) * sign).extend(0.0)))
    }

    /// Adds the faces at a level that look up, or those that look down.
    fn add_caps(&mut self, level: u32, looks_up: bool) -> Option<()> {
        let (plan, network) = (self.plan, self.network);
        let is_cap = |slabs: &Slabs| {
            let (below, above) = (slabs << 1, *slabs);
            (if looks_up { below & !above } else { above & !below }) >> level & 1 == 1
        };
        let is_cap: Vec<bool> = self.filled.iter().map(is_cap).collect();
        let own = plan.triangles.iter().filter(|(_, region)| is_cap[*region]);
        let mut triangles: Vec<_> = own.map(|(corners, _)| *corners).collect();
        // The outlines of other levels, as of blind holes in the far side, would waste triangles.
        if triangles.as_flattened().iter().any(|point| self.corners[*point] >> level & 1 == 0) {
            let border = |(&[from, to], &[left, right]): (&[usize; 2], &[usize; 2])| {
                let ends = if is_cap[left] { [from, to] } else { [to, from] };
                (is_cap[left] != is_cap[right]).then_some(ends)
            };
            let border: Vec<_> = network.edges.iter().zip(&plan.sides).filter_map(border).collect();
            triangles = Plan::within(&network.points, &border)?;
        }
        let (first, normal) = (self.mesh.next_index(), if looks_up { Vec3::Z } else { -Vec3::Z });
        for corners in triangles {
            let mut vertex = |point: usize| match self.latest[point] {
                known if (first..NONE).contains(&known) => known,
                _ => self.push(point, level, normal),
            };
            let (a, b, c) = (vertex(corners[0]), vertex(corners[1]), vertex(corners[2]));
            self.mesh.triangles.push(if looks_up { [a, b, c] } else { [a, c, b] });
        }
        Some(())
    }

    /// The vertex with this place and normal, which is made if there is none.
    fn vertex(&mut self, point: usize, level: u32, normal: Vec3) -> u32 {
        let (height, mut known) = (self.rims.levels[level as usize], self.latest[point]);
        while known != NONE {
            let at = known as usize;
            if self.mesh.positions[at].z == height && self.mesh.normals[at] == normal {
                return known;
            }
            known = self.earlier[at];
        }
        self.push(point, level, normal)
    }

    fn push(&mut self, point: usize, level: u32, normal: Vec3) -> u32 {
        let position = self.network.points[point].extend(self.rims.levels[level as usize]);
        let index = self.mesh.push(Vertex { position, normal, uv: None, color: None });
        self.earlier.push(std::mem::replace(&mut self.latest[point], index));
        index
    }
}
