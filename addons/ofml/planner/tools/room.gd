extends "tool.gd"
## Draws a room as a rectangle or corner by corner, and moves walls and corners by their handles.

const Rooms: GDScript = preload("../rooms.gd")
const Walls: GDScript = preload("../../walls.gd")
## Corners lie on a grid of this width, in metres.
const STEP: float = 0.1

var _rooms: Rooms
## The corners so far of a room that is being drawn.
var _corners: PackedVector3Array = []
var _pointer: Vector3 = Vector3.INF
var _is_rectangle: bool = false
## The wall whose handle is held, and whether that is the one at its start or in its middle.
var _held: OfmlWall
var _holds_corner: bool


func _init(of_edits: Edits, of_view: Control) -> void:
	super(of_edits, of_view)
	_rooms = Rooms.new(edits)


func hint() -> String:
	if _corners and not _is_rectangle:
		return tr("Click the next corner, or the first to close the room.")
	return tr("Drag a rectangle, or click corner by corner. The handles move walls and corners.")


func press(event: InputEventMouseButton) -> bool:
	_pointer = _snapped(event.position)
	for wall: OfmlWall in edits.walls() if _corners.is_empty() else []:
		var is_corner: bool = _is_near(Walls.start_of(wall), event.position)
		if is_corner or _is_near(_middle(wall), event.position):
			_held = wall
			_holds_corner = is_corner
			edits.planning.select(wall)
			edits.planning.begin_action("Change room")
			return true
	if _corners.size() > 2 and (event.double_click or _is_near(_corners[0], event.position)):
		_close(_corners)
	elif _pointer.is_finite():
		_corners.append(_pointer)
	return true


func drag(event: InputEventMouseMotion) -> void:
	_pointer = _snapped(event.position)
	if not _pointer.is_finite():
		return
	if not is_instance_valid(_held):
		_is_rectangle = _corners.size() == 1
	elif _holds_corner:
		_rooms.move_corners(_held.get_parent(), [Walls.start_of(_held)], [_pointer])
	else:
		var ends: Array[Vector3] = [Walls.start_of(_held), Walls.end_of(_held)]
		var shift: Vector3 = (_pointer - ends[0]).project(_held.global_basis.z)
		_rooms.move_corners(_held.get_parent(), ends, [ends[0] + shift, ends[1] + shift])


func release(_event: InputEventMouseButton, _has_dragged: bool) -> void:
	if _is_rectangle and _pointer.is_finite():
		_close(_outline())
	_let_go()


func hover(event: InputEventMouseMotion) -> void:
	_pointer = _snapped(event.position)


func cancel() -> bool:
	var was_drawing: bool = not _corners.is_empty()
	_corners = []
	_let_go()
	return was_drawing


func draw() -> void:
	for wall: OfmlWall in edits.walls():
		draw_handle(Walls.start_of(wall), INK)
		draw_handle(_middle(wall))
	var outline: PackedVector3Array = _outline()
	for index: int in outline.size() if _is_rectangle else maxi(outline.size() - 1, 0):
		var from: Vector3 = outline[index]
		var to: Vector3 = outline[(index + 1) % outline.size()]
		draw_line(from, to, ACCENT, 3.0)
		if from != to:
			draw_length(from.distance_to(to), pixel_of(from.lerp(to, 0.5)), ACCENT)
	for corner: Vector3 in _corners:
		draw_handle(corner)


func _outline() -> PackedVector3Array:
	if _corners.is_empty() or not _pointer.is_finite():
		return _corners
	if not _is_rectangle:
		return _corners + PackedVector3Array([_pointer])
	var first: Vector3 = _corners[0]
	var right: Vector3 = Vector3(_pointer.x, first.y, first.z)
	return [first, right, _pointer, Vector3(first.x, first.y, _pointer.z)]


func _close(outline: PackedVector3Array) -> void:
	_rooms.add(outline)
	_corners = []


func _let_go() -> void:
	if _held != null:
		edits.planning.commit_action()
	_held = null
	_is_rectangle = false


## A point of the grid, unless it nearly lines up with a corner or with the back of a wall. A room
## that starts at such a back shares that wall.
func _snapped(pixel: Vector2) -> Vector3:
	var free: Vector3 = floor_at(pixel)
	var point: Vector3 = Vector3(snappedf(free.x, STEP), free.y, snappedf(free.z, STEP))
	var guides: PackedVector3Array = _corners.duplicate()
	for wall: OfmlWall in edits.walls() if _held == null else []:
		var back: Vector3 = wall.to_global(Vector3.FORWARD * wall.thickness)
		var near_back: Vector3 = free - (free - back).project(wall.global_basis.z)
		var along: float = wall.to_local(free).x
		if _is_near(near_back, pixel) and absf(along - wall.width / 2.0) < wall.width / 2.0 + STEP:
			point -= (point - back).project(wall.global_basis.z)
	for guide: Vector3 in guides if not _is_rectangle else PackedVector3Array():
		if _is_near(Vector3(guide.x, free.y, free.z), pixel):
			point.x = guide.x
		if _is_near(Vector3(free.x, free.y, guide.z), pixel):
			point.z = guide.z
	return point


func _is_near(point: Vector3, pixel: Vector2) -> bool:
	return pixel_of(point).distance_to(pixel) < GRASP


func _middle(wall: OfmlWall) -> Vector3:
	return wall.to_global(Vector3.RIGHT * wall.width / 2.0)
