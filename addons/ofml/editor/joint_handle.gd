@tool
extends RefCounted
## The geometry of dragging a joint. A joint is an entry of [method OdbNode.get_joints].

## How far along the ray and the axis their nearest points are looked for, in metres.
const FAR: float = 1000.0


## The global position of a joint's handle: at the front of what it moves, away from its axis.
static func grip(joint: Dictionary) -> Vector3:
	var node: Node3D = joint.node
	var bounds: AABB = AABB()
	var article: Node3D = node
	while not article.has_method("get_meshes"):
		article = article.get_parent()
	var into_joint: Transform3D = node.global_transform.affine_inverse() * article.global_transform
	for entry: Dictionary in article.call("get_meshes"):
		if node == entry.node or node.is_ancestor_of(entry.node):
			var box: AABB = into_joint * entry.transform * entry.mesh.get_aabb()
			bounds = bounds.merge(box) if bounds.has_surface() else box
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
