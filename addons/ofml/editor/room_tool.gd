@tool
extends HBoxContainer
## The buttons above the viewport that draw a room, and add doors and windows to the selected wall.

## Asks for the viewports' overlays to be drawn again.
signal outline_changed

const Edits: GDScript = preload("edits.gd")
const Walls: GDScript = preload("../walls.gd")
## Corners are multiples of this many metres.
const GRID: float = 0.1
## A click this near to the first corner closes the room, and a longer drag is a rectangle.
const NEAR: float = 0.3
const COLOR: Color = Color(1.0, 0.6, 0.2)

## Gives the catalogue for the materials of new walls, or null.
var catalog_source: Callable
var room: Button = _add_button("Room", "Drag a rectangle, or click each corner and then the first.")
var door: Button = _add_button("Door", "Add a door to the selected wall.")
var window: Button = _add_button("Window", "Add a window to the selected wall.")

var _corners: PackedVector3Array = []
var _pointer: Vector3
var _is_held: bool = false


func _init() -> void:
	name = "OfmlRoomTool"
	room.toggle_mode = true
	room.toggled.connect(_forget_corners.unbind(1))
	door.pressed.connect(_add_opening.bind("Add Door", Walls.DOOR))
	window.pressed.connect(_add_opening.bind("Add Window", Walls.WINDOW))


func _ready() -> void:
	EditorInterface.get_selection().selection_changed.connect(_follow_selection)
	_follow_selection()


## Says whether it has used an event of a viewport.
func take_input(camera: Camera3D, event: InputEvent) -> bool:
	if not room.button_pressed or EditorInterface.get_edited_scene_root() == null:
		return false
	if event is InputEventKey and event.pressed and event.keycode in [KEY_ESCAPE, KEY_ENTER]:
		_finish(_corners if event.keycode == KEY_ENTER else PackedVector3Array())
		return true
	if event is not InputEventMouse:
		return false
	var point: Variant = Plane.PLANE_XZ.intersects_ray(
		camera.project_ray_origin(event.position), camera.project_ray_normal(event.position)
	)
	if point != null:
		_pointer = (point as Vector3).snappedf(GRID)
		outline_changed.emit()
	if event is not InputEventMouseButton or event.button_index != MOUSE_BUTTON_LEFT:
		return false
	if event.pressed and point != null:
		_press()
	elif _is_rectangle():
		_finish(_outline())
	_is_held = event.pressed
	return true


## Draws the outline so far, with the length of each side.
func draw_over(overlay: Control, camera: Camera3D) -> void:
	var points: PackedVector3Array = _outline()
	for index: int in points.size() - (0 if _is_rectangle() else 1):
		var from: Vector3 = points[index]
		var to: Vector3 = points[(index + 1) % points.size()]
		if camera.is_position_behind(from) or camera.is_position_behind(to):
			continue
		overlay.draw_line(
			camera.unproject_position(from), camera.unproject_position(to), COLOR, 3.0
		)
		var middle: Vector2 = camera.unproject_position((from + to) / 2.0) + Vector2(6, -6)
		overlay.draw_string(get_theme_default_font(), middle, "%.1f m" % from.distance_to(to))


func _add_button(text: String, help: String) -> Button:
	var button: Button = Button.new()
	button.text = text
	button.tooltip_text = help
	button.theme_type_variation = "FlatButton"
	add_child(button)
	return button


func _press() -> void:
	if _corners.size() >= 3 and _pointer.distance_to(_corners[0]) < NEAR:
		_finish(_corners)
	elif _corners.is_empty() or _pointer != _corners[-1]:
		_corners.append(_pointer)


func _is_rectangle() -> bool:
	if not _is_held or _corners.size() != 1:
		return false
	var size_of_room: Vector3 = (_pointer - _corners[0]).abs()
	return minf(size_of_room.x, size_of_room.z) > NEAR


func _outline() -> PackedVector3Array:
	if not _is_rectangle():
		return _corners + PackedVector3Array([_pointer])
	var start: Vector3 = _corners[0]
	return [start, Vector3(_pointer.x, 0, start.z), _pointer, Vector3(start.x, 0, _pointer.z)]


func _finish(corners: PackedVector3Array) -> void:
	if corners:
		Edits.add_room(corners, catalog_source.call())
	room.button_pressed = false


func _forget_corners() -> void:
	_corners = []
	outline_changed.emit()


func _selected_wall() -> OfmlWall:
	var selected: Array[Node] = EditorInterface.get_selection().get_selected_nodes()
	return selected[0] as OfmlWall if selected.size() == 1 else null


func _follow_selection() -> void:
	door.visible = _selected_wall() != null
	window.visible = door.visible


## Puts it into the free place that is nearest to the wall's middle.
func _add_opening(action: String, opening: Rect2) -> void:
	var wall: OfmlWall = _selected_wall()
	var middle: float = snappedf((wall.width - opening.size.x) / 2.0, GRID)
	for step: int in ceili(wall.width / GRID) + 1:
		opening.position.x = middle + ceili(step / 2.0) * (GRID if step % 2 else -GRID)
		var openings: Array[Rect2] = wall.openings.duplicate()
		if Walls.fit(
			wall, openings + ([opening.grow_individual(GRID, 0, GRID, 0)] as Array[Rect2])
		):
			var before: Dictionary = {wall: {"openings": openings.duplicate()}}
			openings.append(opening)
			wall.openings = openings
			Edits.commit_settings(action, before)
			return
	Edits.warn("%s has no room for that." % wall.name)
