extends "tool.gd"
## What the view draws from above under every tool: the walls with their lengths, doors and windows.

const Rooms: GDScript = preload("../rooms.gd")
const Walls: GDScript = preload("../../walls.gd")
const GLASS: Color = Color("9fd0ea")
## From the back of a wall to its length, in pixels.
const TAG_DISTANCE: float = 42.0
## A wall or a metre that is shorter on the screen has no length or grid line, in pixels.
const SHORTEST_TAGGED: float = 40.0
const FINEST_GRID: float = 12.0


func draw() -> void:
	var rooms: Rooms = Rooms.new(edits)
	var walls: Array = edits.walls()
	var selected: Node3D = edits.planning.get_selected()
	for wall: OfmlWall in walls:
		_draw_span(wall, 0.0, wall.width, ACCENT if wall == selected else INK)
		_draw_corner(wall, rooms.next_of(wall))
	for wall: OfmlWall in walls:
		for opening: Rect2 in wall.openings:
			_draw_opening(wall, opening)
		var start: Vector2 = pixel_of(Walls.start_of(wall))
		var end: Vector2 = pixel_of(Walls.end_of(wall))
		if start.distance_to(end) > SHORTEST_TAGGED:
			var outwards: Vector2 = start.direction_to(end).orthogonal()
			draw_length(wall.width, start.lerp(end, 0.5) + outwards * TAG_DISTANCE)


## A line at each metre.
func draw_grid() -> void:
	var seen: AABB = AABB(floor_at(Vector2.ZERO), Vector3.ZERO).expand(floor_at(view.size))
	if not seen.is_finite() or view.size.x < seen.size.x * FINEST_GRID:
		return
	var low: Vector3 = seen.position
	var faint: Color = Color(INK, 0.12)
	for x: int in range(ceili(low.x), ceili(seen.end.x)):
		draw_line(Vector3(x, low.y, low.z), Vector3(x, low.y, seen.end.z), faint, 1.0)
	for z: int in range(ceili(low.z), ceili(seen.end.z)):
		draw_line(Vector3(low.x, low.y, z), Vector3(seen.end.x, low.y, z), faint, 1.0)


## Fills the mitre outside a corner.
func _draw_corner(wall: OfmlWall, next: OfmlWall) -> void:
	var bend: float = (
		wall.global_basis.x.signed_angle_to(next.global_basis.x, Vector3.DOWN) if next else 0.0
	)
	if bend > 0.0:
		_draw_span(wall, wall.width, wall.width + wall.thickness * minf(tan(bend / 2.0), 1.0), INK)


func _draw_opening(wall: OfmlWall, opening: Rect2) -> void:
	var is_door: bool = opening.position.y <= 0.05
	_draw_span(wall, opening.position.x, opening.end.x, Color.WHITE if is_door else GLASS)
	var hinge: Vector2 = pixel_of(wall.to_global(Vector3.RIGHT * opening.position.x))
	var leaf: Vector2 = pixel_of(wall.to_global(Vector3.RIGHT * opening.end.x)) - hinge
	if is_door and leaf.is_finite():
		view.draw_arc(hinge, leaf.length(), leaf.angle(), leaf.angle() + PI / 2, 24, INK, 1.0, true)
		view.draw_line(hinge, hinge - leaf.orthogonal(), INK, 1.0, true)


func _draw_span(wall: OfmlWall, from: float, to: float, color: Color) -> void:
	var depth: Vector3 = Vector3.FORWARD * wall.thickness
	var width: float = pixel_of(wall.global_position).distance_to(pixel_of(wall.to_global(depth)))
	var start: Vector3 = wall.to_global(Vector3.RIGHT * from + depth / 2.0)
	draw_line(start, wall.to_global(Vector3.RIGHT * to + depth / 2.0), color, width)
