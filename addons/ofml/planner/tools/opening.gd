extends "tool.gd"
## Puts doors or windows into walls, and slides those that are there.

const Rooms: GDScript = preload("../rooms.gd")
## How far from a wall the pointer may be when seen from above, in metres.
const REACH: float = 0.5
const STEP: float = 0.05

## The size and the height of a new one.
var model: Rect2

var _rooms: Rooms
## The wall under the pointer, and how far along it that is.
var _wall: OfmlWall
var _along: float
## The index of the opening that is held, or -1.
var _held: int = -1


func _init(of_edits: Edits, of_view: Control, of_model: Rect2) -> void:
	super(of_edits, of_view)
	_rooms = Rooms.new(edits)
	model = of_model


func hint() -> String:
	return tr("Click a wall to put one in, or drag one along its wall.")


func press(event: InputEventMouseButton) -> bool:
	_aim(event.position)
	if _wall == null:
		return false
	edits.planning.select(_wall)
	edits.planning.begin_action("Change room")
	_held = _opening_under_pointer()
	if _held < 0:
		var openings: Array[Rect2] = _wall.openings.duplicate()
		openings.append(_centred(model))
		if _rooms.set_openings(_wall, openings):
			_held = openings.size() - 1
		else:
			edits.planning.commit_action()
	return true


func drag(event: InputEventMouseMotion) -> void:
	if _held < 0 or not is_instance_valid(_wall) or _held >= _wall.openings.size():
		return
	var line: Array[Vector3] = ray(event.position)
	var face: Plane = Plane(_wall.global_basis.z, _wall.global_position)
	var point: Variant = (
		floor_at(event.position) if is_from_above() else face.intersects_ray(line[0], line[1])
	)
	if point != null:
		_along = _wall.to_local(point).x
		var openings: Array[Rect2] = _wall.openings.duplicate()
		openings[_held] = _centred(openings[_held])
		_rooms.set_openings(_wall, openings)


func release(_event: InputEventMouseButton, _has_dragged: bool) -> void:
	cancel()


func hover(event: InputEventMouseMotion) -> void:
	_aim(event.position)


func cancel() -> bool:
	if _held >= 0:
		edits.planning.commit_action()
	_held = -1
	_wall = null
	return false


func draw() -> void:
	if not (is_instance_valid(_wall) and _wall.is_inside_tree()):
		return
	var index: int = _opening_under_pointer()
	var opening: Rect2 = _centred(model) if index < 0 else _wall.openings[index]
	var corners: Array[Vector3] = []
	for share: Vector2 in [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]:
		var corner: Vector2 = opening.position + opening.size * share
		corners.append(_wall.to_global(Vector3(corner.x, corner.y, 0.0)))
	for side: int in 4:
		draw_line(corners[side - 1], corners[side], ACCENT, 4.0)
	var inside: Vector3 = Vector3(opening.position.x / 2.0, 0.0, 0.4)
	draw_length(opening.position.x, pixel_of(_wall.to_global(inside)), ACCENT)


func _aim(pixel: Vector2) -> void:
	var line: Array[Vector3] = ray(pixel)
	var hit: Dictionary = {} if is_from_above() else edits.pick(line[0], line[1])
	_wall = hit.get("node") as OfmlWall
	var point: Vector3 = hit.position if _wall else floor_at(pixel)
	var nearest: float = REACH
	for wall: OfmlWall in edits.walls() if _wall == null else []:
		var local: Vector3 = wall.to_local(point)
		if local.x > 0.0 and local.x < wall.width and absf(local.z) < nearest:
			nearest = absf(local.z)
			_wall = wall
	if _wall:
		_along = _wall.to_local(point).x


func _opening_under_pointer() -> int:
	var is_under: Callable = func(opening: Rect2) -> bool:
		return opening.position.x <= _along and _along <= opening.end.x
	return _wall.openings.find_custom(is_under)


func _centred(opening: Rect2) -> Rect2:
	var x: float = snappedf(_along - opening.size.x / 2.0, STEP)
	opening.position.x = clampf(x, 0.0, maxf(_wall.width - opening.size.x, 0.0))
	return opening
