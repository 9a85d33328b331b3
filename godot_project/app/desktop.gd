extends Node
## The mouse and the keyboard: circling the room, or walking through it.

const Actions: GDScript = preload("actions.gd")
const Menu: GDScript = preload("menu.gd")
const Walker: GDScript = preload("walker.gd")
## A press that moves less is a click, in pixels.
const CLICK_SLACK: float = 4.0
const TURN_STEP: float = PI / 12
const HINT: String = "Click to select, again to open. Drag what is selected. R turns, Tab walks."

var walker: Walker

var _actions: Actions
var _orbit: Camera3D
var _status: Label = Label.new()
var _travel: float = INF
var _is_pressed: bool = false
var _is_carrying: bool = false


func _init(actions: Actions, menu: Menu, orbit: Camera3D, entrance: Vector3) -> void:
	_actions = actions
	_orbit = orbit
	walker = Walker.new(actions.planning.border)
	walker.position = entrance
	var screen: CanvasLayer = CanvasLayer.new()
	add_child(screen)
	screen.add_child(menu)
	menu.set_anchors_preset(Control.PRESET_RIGHT_WIDE)
	menu.grow_horizontal = Control.GROW_DIRECTION_BEGIN
	menu.offset_top = 16
	menu.offset_right = -16
	menu.offset_bottom = -16
	_status.text = HINT
	_status.theme = menu.theme
	_status.theme_type_variation = "Status"
	_status.position = Vector2(16, 16)
	screen.add_child(_status)
	actions.remarked.connect(_show_remark)


func _ready() -> void:
	# Input goes to later nodes first, and carrying an article must come before looking around.
	add_sibling(walker)
	get_parent().move_child(walker, get_index())
	tree_exiting.connect(walker.queue_free)


func _process(_delta: float) -> void:
	# The camera that circles the room must see into it from every side.
	for wall: OfmlWall in _actions.planning.find_children("*", "OfmlWall", true, false):
		wall.visible = wall.to_local(get_viewport().get_camera_3d().global_position).z > 0.0


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		if event.is_pressed():
			_is_carrying = _actions.press.callv(_ray(event.position))
			_travel = 0.0
		elif _is_pressed:
			_actions.release()
		_is_pressed = event.is_pressed()
	elif event is InputEventMouseMotion and _is_pressed:
		_travel += event.relative.length()
		if _travel > CLICK_SLACK:
			_actions.drag.callv(_ray(event.position))
		if _is_carrying:
			get_viewport().set_input_as_handled()
	elif event is InputEventKey and event.is_pressed():
		match event.keycode:
			KEY_R:
				_actions.turn(-TURN_STEP if event.shift_pressed else TURN_STEP)
			KEY_DELETE:
				_actions.remove()


func _input(event: InputEvent) -> void:
	if event is InputEventKey and event.is_pressed() and event.keycode == KEY_TAB:
		(_orbit if walker.camera.current else walker.camera).make_current()
		_show_remark("W, A, S and D walk. Drag to look around." if walker.camera.current else "")
		get_viewport().set_input_as_handled()


func _ray(pixel: Vector2) -> Array[Vector3]:
	var camera: Camera3D = get_viewport().get_camera_3d()
	return [camera.project_ray_origin(pixel), camera.project_ray_normal(pixel)]


func _show_remark(text: String) -> void:
	_status.text = text if text else HINT
	_status.reset_size()
