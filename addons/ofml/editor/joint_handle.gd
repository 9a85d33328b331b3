@tool
extends RefCounted
## The geometry of dragging a joint. A joint is an entry of [method OdbNode.get_joints].

## How far along the ray and the axis their nearest points are looked for, in metres.
const FAR: float = 1000.0
## How the description of a generated node begins.
const GENERATED: String = "Generated from OFML data"


## The shown meshes that were generated below a node, and not those of an article on it.
static func generated_meshes(node: Node) -> Array[MeshInstance3D]:
	var found: Array[MeshInstance3D] = []
	for child: Node in node.get_children():
		if child.editor_description.begins_with(GENERATED):
			if child is MeshInstance3D and child.layers != 0:
				found.append(child)
			found.append_array(generated_meshes(child))
	return found


## The global position of a joint's handle: at the front of what it moves, away from its axis.
static func grip(joint: Dictionary) -> Vector3:
	var node: Node3D = joint.node
	var bounds: AABB = AABB()
	for instance: MeshInstance3D in generated_meshes(node):
		var within: Transform3D = node.global_transform.affine_inverse() * instance.global_transform
		var own: AABB = within * instance.get_aabb()
		bounds = bounds.merge(own) if bounds.has_surface() else own
	var front: Vector3 = Vector3(bounds.get_center().x, bounds.get_center().y, bounds.end.z)
	return node.to_global(front)


## The value that brings the handle nearest to a ray.
static func value_at(joint: Dictionary, origin: Vector3, direction: Vector3) -> float:
	var node: Node3D = joint.node
	var axis: Vector3 = (node.global_basis * (joint.axis as Vector3)).normalized()
	var handle: Vector3 = grip(joint)
	var change: float = 0.0
	if joint.motion == "translation":
		var nearest: PackedVector3Array = Geometry3D.get_closest_points_between_segments(
			handle - axis * FAR, handle + axis * FAR, origin, origin + direction * FAR
		)
		change = (nearest[0] - handle).dot(axis)
	else:
		var plane: Plane = Plane(axis, handle)
		var pivot: Vector3 = plane.project(node.global_position)
		var target: Variant = plane.intersects_ray(origin, direction)
		change = 0.0 if target == null else (handle - pivot).signed_angle_to(target - pivot, axis)
	return clampf(joint.value + change, joint.minimum, joint.maximum)
