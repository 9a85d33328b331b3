//! Union, difference and intersection, by the Manifold library unless the operands are prisms.

use glam::{DVec3, Vec2, Vec3};
use manifold_rust::cancel::CancelToken;
use manifold_rust::csg_tree::CsgNode;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error, MeshGL64, OpType};
use ofml_scene::{Boolean, Code, Diagnostic, Diagnostics, Location};

use super::flush::make_flush;
use super::prisms;
use crate::Mesh;
use crate::mesh::Vertex;

/// Position and normal; texture coordinates follow if an operand has any.
const BASE_PROPERTIES: usize = 6;

/// An operand that is not a closed solid cannot take part. It is kept where it would have added
/// to the result, and passed over where it would have cut.
pub(crate) fn boolean(
    operator: Boolean,
    operands: Vec<Mesh>,
    cancel: &CancelToken,
    diagnostics: &mut Diagnostics,
) -> Result<Mesh, Diagnostic> {
    // The general boolean is the one that reports a cancellation.
    let solved = (!cancel.is_cancelled()).then(|| prisms::boolean(operator, &operands)).flatten();
    solved.map_or_else(|| general(operator, operands, cancel, diagnostics), Ok)
}

pub(super) fn general(
    operator: Boolean,
    mut operands: Vec<Mesh>,
    cancel: &CancelToken,
    diagnostics: &mut Diagnostics,
) -> Result<Mesh, Diagnostic> {
    make_flush(&mut operands);
    let with_uvs = operands.iter().any(|mesh| !mesh.uvs.is_empty());
    let (mut solids, mut kept) = (Vec::new(), Mesh::default());
    for (index, mesh) in operands.into_iter().enumerate() {
        let is_cutter = operator == Boolean::Difference && index > 0;
        if let Some(solid) = to_solid(&mesh, is_cutter, with_uvs) {
            solids.push(solid);
            continue;
        }
        let is_kept = operator == Boolean::Union || index == 0;
        let fate = if is_kept { "it is shown whole" } else { "it cuts nothing" };
        let message = format!("operand {} is not a closed solid, so {fate}", index + 1);
        diagnostics.push(Location::default().warning(Code::OpenOperand, message));
        match operator {
            Boolean::Union => kept.append(&mesh),
            _ if is_kept => return Ok(mesh),
            _ => {}
        }
    }
    if solids.is_empty() {
        return Ok(kept);
    }
    let operator = match operator {
        Boolean::Union => OpType::Add,
        Boolean::Difference => OpType::Subtract,
        Boolean::Intersection => OpType::Intersect,
    };
    // A tree joins operands that lie apart without a boolean; one by one takes quadratic time.
    let leaves = solids.into_iter().map(|solid| CsgNode::leaf(solid.into_impl())).collect();
    let result =
        Manifold::from_impl(CsgNode::op_n(operator, leaves).evaluate_with_token(Some(cancel)));
    if result.status() != Error::NoError {
        let message = format!("the boolean operation failed: {:?}", result.status());
        return Err(Location::default().error(Code::BadGeometry, message));
    }
    let mut mesh = to_mesh(&result, with_uvs);
    mesh.append(&kept);
    Ok(mesh)
}

/// A cutter's faces end up looking the other way, so it takes its normals along reversed.
fn to_solid(mesh: &Mesh, is_cutter: bool, with_uvs: bool) -> Option<Manifold> {
    if mesh.triangles.is_empty() {
        return Some(Manifold::empty());
    }
    let inside_out = mesh.signed_volume() < 0.0;
    let sign = if is_cutter == inside_out { 1.0 } else { -1.0 };
    let mut input = MeshGL64 {
        num_prop: (BASE_PROPERTIES + 2 * usize::from(with_uvs)) as u64,
        ..MeshGL64::default()
    };
    for (index, first) in (0..).zip(mesh.welded()) {
        let Vertex { position, normal, uv, .. } = mesh.vertex(index);
        input.vert_properties.extend(position.to_array());
        input.vert_properties.extend((normal.as_dvec3() * sign).to_array());
        if with_uvs {
            input.vert_properties.extend(uv.unwrap_or_default().as_dvec2().to_array());
        }
        if first != index {
            input.merge_from_vert.push(index.into());
            input.merge_to_vert.push(first.into());
        }
    }
    let wound = |&[a, b, c]: &[u32; 3]| if inside_out { [a, c, b] } else { [a, b, c] };
    input.tri_verts = mesh.triangles.iter().flat_map(wound).map(u64::from).collect();
    Some(Manifold::from_mesh_gl64(&input)).filter(|solid| solid.status() == Error::NoError)
}

fn to_mesh(solid: &Manifold, with_uvs: bool) -> Mesh {
    let mut mesh = Mesh::default();
    if solid.is_empty() {
        return mesh;
    }
    let output = solid.get_mesh_gl64(-1);
    for vertex in output.vert_properties.chunks_exact(output.num_prop as usize) {
        mesh.push(Vertex {
            position: DVec3::from_slice(vertex),
            normal: DVec3::from_slice(&vertex[3..]).as_vec3().normalize_or(Vec3::Y),
            uv: with_uvs.then(|| Vec2::new(vertex[6] as f32, vertex[7] as f32)),
            color: None,
        });
    }
    let triangles = output.tri_verts.chunks_exact(3);
    mesh.triangles = triangles.map(|t| [t[0], t[1], t[2]].map(|index| index as u32)).collect();
    mesh
}
