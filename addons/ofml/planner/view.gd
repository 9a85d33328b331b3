extends Control
## Lies over the 3D picture of a planning, and edits that with the mouse, the keys and a finger. It
## takes entries that are dragged from the catalogue's list. What no tool wants goes to the camera.

## Emitted when [member mode] has changed.
signal mode_changed

enum Mode { SELECT, ROOM, DOOR, WINDOW, MEASURE }

const Carry: GDScript = preload("carry.gd")
const Edits: GDScript = preload("edits.gd")
const FloorMarks: GDScript = preload("tools/floor_marks.gd")
const MeasureTool: GDScript = preload("tools/measure.gd")
const OpeningTool: GDScript = preload("tools/opening.gd")
const RoomTool: GDScript = preload("tools/room.gd")
const SelectTool: GDScript = preload("tools/select.gd")
const Shapes: GDScript = preload("shapes.gd")
const Tool: GDScript = preload("tools/tool.gd")
const Walls: GDScript = preload("../walls.gd")
## A press that moves less is a click, in pixels.
const CLICK_SLACK: float = 5.0
## How far an arrow key moves the selection, without and with Shift, in metres.
const NUDGES: Array[float] = [0.1, 0.01]
const ARROWS: Dictionary[Key, Vector3] = {
	KEY_LEFT: Vector3.LEFT,
	KEY_RIGHT: Vector3.RIGHT,
	KEY_UP: Vector3.FORWARD,
	KEY_DOWN: Vector3.BACK
}

## What the left button does.
var mode: Mode = Mode.SELECT:
	set = _set_mode
## The tool of that mode.
var tool: Tool

var _edits: Edits
var _tools: Dictionary[Mode, Tool]
var _marks: FloorMarks
## Where the left button went down; infinite while it is up.
var _pressed_at: Vector2 = Vector2.INF
var _pointer: Vector2 = Vector2.INF
var _is_tool_dragging: bool = false
var _has_dragged: bool = false
## Holds what is being dragged in from the list. That is part of the planning already.
var _carry: Carry
var _is_entry_refused: bool = false


func _init(edits: Edits) -> void:
	_edits = edits
	_marks = FloorMarks.new(edits, self)
	_tools = {
		Mode.SELECT: SelectTool.new(edits, self),
		Mode.ROOM: RoomTool.new(edits, self),
		Mode.DOOR: OpeningTool.new(edits, self, Walls.DOOR),
		Mode.WINDOW: OpeningTool.new(edits, self, Walls.WINDOW),
		Mode.MEASURE: MeasureTool.new(edits, self),
	}
	tool = _tools[mode]
	mouse_filter = Control.MOUSE_FILTER_PASS
	focus_mode = Control.FOCUS_CLICK
	set_anchors_preset(Control.PRESET_FULL_RECT)


## The point of the floor under the pointer; infinite if that is not on the view.
func floor_at_pointer() -> Vector3:
	return tool.floor_at(_pointer) if _pointer.is_finite() else Vector3.INF


## Takes back a drag that is under way, and returns whether anything had been begun.
func cancel() -> bool:
	var was_pressed: bool = _pressed_at.is_finite()
	_pressed_at = Vector2.INF
	return tool.cancel() or was_pressed


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	if tool.camera() == null:
		return
	if tool.is_from_above():
		if mode == Mode.ROOM:
			_marks.draw_grid()
		_marks.draw()
	tool.draw()


func _notification(what: int) -> void:
	match what:
		NOTIFICATION_MOUSE_EXIT:
			_pointer = Vector2.INF
		NOTIFICATION_DRAG_END:
			_end_drop(false)
			_is_entry_refused = false


func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		_use_button(event)
	elif event is InputEventMouseMotion:
		_use_motion(event)
	elif event is InputEventScreenTouch and event.is_pressed() and event.index > 0:
		# Two fingers are for the camera.
		if _pressed_at.is_finite():
			cancel()
	elif event is InputEventKey and event.is_pressed():
		_use_key(event)


func _use_button(event: InputEventMouseButton) -> void:
	if event.is_pressed():
		_edits.remarked.emit("")
		_pressed_at = event.position
		_has_dragged = false
		_is_tool_dragging = tool.press(event)
	elif _pressed_at.is_finite():
		_pressed_at = Vector2.INF
		tool.release(event, _has_dragged)


func _use_motion(event: InputEventMouseMotion) -> void:
	_pointer = event.position
	if not _pressed_at.is_finite():
		tool.hover(event)
		return
	_has_dragged = _has_dragged or _pressed_at.distance_to(event.position) > CLICK_SLACK
	if _has_dragged:
		tool.drag(event)
	if _is_tool_dragging:
		accept_event()


func _use_key(event: InputEventKey) -> void:
	if event.keycode == KEY_ESCAPE:
		if not cancel():
			_edits.planning.select(null)
			mode = Mode.SELECT
		accept_event()
	elif _pressed_at.is_finite():
		# A command in the middle of a drag would become part of it.
		accept_event()
	elif event.keycode in ARROWS:
		var right: Vector3 = tool.camera().global_basis.x
		var facing: Basis = Basis(Vector3.UP, snappedf(atan2(-right.z, right.x), PI / 2))
		_edits.nudge(facing * ARROWS[event.keycode] * NUDGES[int(event.shift_pressed)])
		accept_event()


func _can_drop_data(at: Vector2, data: Variant) -> bool:
	if not (data is Dictionary and data.get("type") == "ofml_entry") or _is_entry_refused:
		return false
	if _carry == null:
		_begin_drop(data.entry)
	if _carry:
		var line: Array[Vector3] = tool.ray(at)
		_carry.follow(line[0], line[1], not Input.is_key_pressed(KEY_ALT))
	return _carry != null


func _drop_data(_at: Vector2, _data: Variant) -> void:
	_end_drop(true)
	grab_focus()


func _begin_drop(entry: Dictionary) -> void:
	mode = Mode.SELECT
	_edits.planning.begin_action("Add")
	_edits.planning.select(null)
	var newcomer: Node3D = _edits.add(entry)
	if newcomer == null:
		_edits.planning.commit_action()
		_is_entry_refused = true
		return
	_edits.planning.catalog.wait_until_built()
	var middle: Vector3 = Shapes.bounds([newcomer]).get_center()
	middle.y = _edits.planning.global_position.y
	_carry = Carry.new(_edits, newcomer, middle, middle + Vector3.UP)


## What has found no free place under the pointer is not added.
func _end_drop(is_dropped: bool) -> void:
	if _carry == null:
		return
	if is_dropped and _carry.has_moved:
		_carry.finish()
		_edits.planning.commit_action()
	else:
		_edits.planning.cancel_action()
	_carry = null


func _set_mode(value: Mode) -> void:
	if value != mode:
		cancel()
		mode = value
		tool = _tools[mode]
		_edits.remarked.emit("")
		mode_changed.emit()
