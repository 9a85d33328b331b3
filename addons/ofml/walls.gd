@tool
extends RefCounted
## The geometry of moving walls, so that their corners stay closed. Points are global.

## Ends that are nearer than this are one corner.
const JOINED: float = 0.001
const SHORTEST_WALL: float = 0.2
const DOOR: Rect2 = Rect2(0.0, 0.0, 0.9, 2.1)
const WINDOW: Rect2 = Rect2(0.0, 0.9, 1.6, 1.3)


static func start_of(wall: OfmlWall) -> Vector3:
	return wall.global_position


static func end_of(wall: OfmlWall) -> Vector3:
	return wall.to_global(Vector3.RIGHT * wall.width)


## What [method moved] changes of a wall, as it is now.
static func settings_of(wall: OfmlWall) -> Dictionary:
	return {"width": wall.width, "transform": wall.transform, "openings": wall.openings.duplicate()}


## The new settings of the walls of a storey that end at corners which move. Those of a wall are
## empty if it would be too short for itself or its openings, or would be reversed.
static func moved(storey: Node, from: Array[Vector3], to: Array[Vector3]) -> Dictionary:
	var follow: Callable = func(point: Vector3) -> Vector3:
		for index: int in from.size():
			if point.distance_to(from[index]) < JOINED:
				return Vector3(to[index].x, point.y, to[index].z)
		return point
	var settings: Dictionary[OfmlWall, Dictionary] = {}
	for wall: OfmlWall in storey.find_children("*", "OfmlWall", false, false):
		var start: Vector3 = follow.call(start_of(wall))
		var end: Vector3 = follow.call(end_of(wall))
		if start != start_of(wall) or end != end_of(wall):
			settings[wall] = _settings_between(wall, start, end)
	return settings


## Gives walls the values that [param settings] has for them, by wall and property.
static func assign(settings: Dictionary) -> void:
	for wall: OfmlWall in settings:
		for property: String in settings[wall]:
			wall.set(property, settings[wall][property])


## Whether doors and windows lie within a wall, and none in another.
static func fit(wall: OfmlWall, openings: Array[Rect2]) -> bool:
	var face: Rect2 = Rect2(0, 0, wall.width, wall.height).grow(JOINED)
	for index: int in openings.size():
		var overlaps: Callable = func(other: Rect2) -> bool:
			return other.intersects(openings[index])
		if not face.encloses(openings[index]) or openings.slice(0, index).any(overlaps):
			return false
	return true


## Openings stay where they are, as far as they can.
static func _settings_between(wall: OfmlWall, start: Vector3, end: Vector3) -> Dictionary:
	var width: float = start.distance_to(end)
	var along: Vector3 = start.direction_to(end)
	if width < SHORTEST_WALL or along.dot(wall.global_basis.x) < -0.99:
		return {}
	var openings: Array[Rect2] = []
	for opening: Rect2 in wall.openings:
		var x: float = opening.position.x - (start - start_of(wall)).dot(along)
		opening.position.x = clampf(x, 0.0, maxf(width - opening.size.x, 0.0))
		var overlaps: Callable = func(other: Rect2) -> bool: return other.intersects(opening)
		if opening.size.x > width or openings.any(overlaps):
			return {}
		openings.append(opening)
	var pose: Transform3D = Transform3D(along, Vector3.UP, along.cross(Vector3.UP), start)
	var storey: Node3D = wall.get_parent_node_3d()
	var into_storey: Transform3D = (
		storey.global_transform.affine_inverse() if storey else Transform3D()
	)
	return {"width": width, "transform": into_storey * pose, "openings": openings}
