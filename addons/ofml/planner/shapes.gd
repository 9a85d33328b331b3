extends RefCounted
## The room that elements take up, and where they meet.


## The box around elements, in a frame that is given in global coordinates.
static func bounds(elements: Array, frame: Transform3D = Transform3D.IDENTITY) -> AABB:
	var into_frame: Transform3D = frame.affine_inverse()
	var all: AABB = AABB()
	for index: int in elements.size():
		var element: Node3D = elements[index]
		var box: AABB = into_frame * element.global_transform * (element.call("get_aabb") as AABB)
		all = box if index == 0 else all.merge(box)
	return all


## The global corners of the rectangle that an element stands on. A wall's is without its mitres.
static func footprint(element: Node3D) -> PackedVector3Array:
	var box: AABB = element.call("get_aabb")
	var wall: OfmlWall = element as OfmlWall
	if wall:
		box = AABB(Vector3(0, 0, -wall.thickness), Vector3(wall.width, 0, wall.thickness))
	var corners: PackedVector3Array = []
	for endpoint: int in [0, 4, 5, 1]:
		corners.append(element.to_global(box.get_endpoint(endpoint)))
	return corners


## Those of some elements that none of the others carries.
static func topmost(elements: Array) -> Array[Node3D]:
	var all: Dictionary[Node, bool] = {}
	for element: Node3D in elements:
		all[element] = true
	var tops: Array[Node3D] = []
	for element: Node3D in elements:
		var above: Node = element.get_parent()
		while above and above not in all:
			above = above.get_parent()
		if above == null:
			tops.append(element)
	return tops


## Whether any of some elements, or anything on them, reaches into something.
static func collide(elements: Array) -> bool:
	for element: Node3D in elements:
		for piece: Node3D in OfmlScene.get_elements(element):
			if piece.call("find_collision"):
				return true
	return false


## The names of the attach points that the data gives an element. The standard points, which let
## anything stand beside anything, are left out.
static func named_points(element: Node3D) -> Array:
	var points: Array = element.call("get_attach_points")
	var named: Array = points.filter(func(point: Dictionary) -> bool: return not point.standard)
	return named.map(func(point: Dictionary) -> String: return point.name)


## A point as seen from above.
static func flat(point: Vector3) -> Vector2:
	return Vector2(point.x, point.z)
