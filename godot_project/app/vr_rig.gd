extends XROrigin3D
## A headset and two controllers. The right one points: its trigger clicks and drags, and its stick
## teleports and turns. The left one holds the menu.

const Cutaway: GDScript = preload("res://addons/ofml/planner/cutaway.gd")
const Edits: GDScript = preload("res://addons/ofml/planner/edits.gd")
const Hand: GDScript = preload("res://addons/ofml/planner/hand.gd")
const Menu: GDScript = preload("vr_menu.gd")
const SelectionMarker: GDScript = preload("res://addons/ofml/planner/selection_marker.gd")
const Shapes: GDScript = preload("res://addons/ofml/planner/shapes.gd")
const MENU_PIXELS: Vector2i = Vector2i(400, 720)
const METRES_PER_PIXEL: float = 0.0005
## A pointer that turns less while the trigger is held makes a click, in radians.
const CLICK_SLACK: float = 0.03
## How far the stick is pushed to act, and how far it must return before it acts again.
const STICK_ON: float = 0.7
const STICK_OFF: float = 0.3
const TURN_STEP: float = PI / 6
const LONGEST_BEAM: float = 10.0

var head: XRCamera3D = XRCamera3D.new()
var board: Sprite3D = Sprite3D.new()
var menu: Menu

var _edits: Edits
var _hand: Hand
var _pointer: XRController3D = _controller("right_hand")
var _screen: SubViewport = SubViewport.new()
var _beam: MeshInstance3D = _glowing(BoxMesh.new())
var _target: MeshInstance3D = _glowing(TorusMesh.new())
var _is_stick_held: bool = false
var _is_aiming: bool = false
var _is_on_menu: bool = false
## Where the pointer aimed when the trigger was pulled on the room; zero while it is not.
var _pressed_towards: Vector3 = Vector3.ZERO
var _is_dragging: bool = false


func _init(planning: OfmlPlanning) -> void:
	_edits = Edits.new(planning)
	_hand = Hand.new(_edits)
	menu = Menu.new(_edits)
	add_child(_edits)
	add_child(Cutaway.new(_edits, null))
	add_child(SelectionMarker.new(planning))
	add_child(head)
	head.current = true
	_pointer.add_child(_beam)
	_pointer.button_pressed.connect(_on_button.bind(true))
	_pointer.button_released.connect(_on_button.bind(false))
	_pointer.input_vector2_changed.connect(_on_stick)
	_target.top_level = true
	_target.scale = Vector3(0.25, 0.02, 0.25)
	add_child(_target)

	_screen.size = MENU_PIXELS
	_screen.gui_embed_subwindows = true
	_screen.transparent_bg = true
	_screen.add_child(menu)
	menu.set_anchors_and_offsets_preset(Control.PRESET_FULL_RECT)
	add_child(_screen)
	board.pixel_size = METRES_PER_PIXEL
	board.position = Vector3(0.0, 0.2, -0.05)
	_controller("left_hand").add_child(board)


func _ready() -> void:
	board.texture = _screen.get_texture()


func _process(_delta: float) -> void:
	var length: float = LONGEST_BEAM
	var pixel: Vector2 = _menu_pixel()
	if pixel.is_finite():
		var motion: InputEventMouseMotion = InputEventMouseMotion.new()
		motion.position = pixel
		motion.button_mask = MOUSE_BUTTON_MASK_LEFT if _is_on_menu else 0
		_screen.push_input(motion)
		length = _pointer.global_position.distance_to(board.global_position)
	elif _pressed_towards:
		_is_dragging = _is_dragging or _pressed_towards.angle_to(_aim()) > CLICK_SLACK
		if _is_dragging:
			_hand.drag(_pointer.global_position, _aim())
	_beam.scale = Vector3(0.002, 0.002, length)
	_beam.position.z = -length / 2.0
	var spot: Vector3 = _free_floor() if _is_aiming else Vector3.INF
	_target.visible = spot.is_finite()
	_target.position = spot if _target.visible else Vector3.ZERO


func _on_button(action: String, is_pressed: bool) -> void:
	if action == "ax_button" and is_pressed:
		_edits.turn(TURN_STEP)
	if action != "trigger_click":
		return
	var pixel: Vector2 = _menu_pixel()
	if _is_on_menu or (is_pressed and pixel.is_finite()):
		var click: InputEventMouseButton = InputEventMouseButton.new()
		click.button_index = MOUSE_BUTTON_LEFT
		click.pressed = is_pressed
		click.position = pixel if pixel.is_finite() else -Vector2.ONE
		_is_on_menu = is_pressed
		_screen.push_input(click)
	elif is_pressed:
		_hand.press(_pointer.global_position, _aim())
		_pressed_towards = _aim()
		_is_dragging = false
	else:
		_hand.release()
		_pressed_towards = Vector3.ZERO


func _on_stick(action: String, stick: Vector2) -> void:
	if action != "primary":
		return
	if stick.length() < STICK_OFF:
		var spot: Vector3 = _free_floor()
		if _is_aiming and spot.is_finite():
			global_position += (spot - head.global_position) * Vector3(1, 0, 1)
		_is_stick_held = false
		_is_aiming = false
	elif stick.length() > STICK_ON and not _is_stick_held:
		_is_stick_held = true
		_is_aiming = stick.y > absf(stick.x)
		if absf(stick.x) > absf(stick.y):
			var eye: Vector3 = head.global_position
			rotate_y(-signf(stick.x) * TURN_STEP)
			global_position += eye - head.global_position


func _aim() -> Vector3:
	return -_pointer.global_basis.z


## Where the pointer meets the floor of the room with nothing in the way; else infinite.
func _free_floor() -> Vector3:
	var spot: Variant = Plane.PLANE_XZ.intersects_ray(_pointer.global_position, _aim())
	var hit: Dictionary = _edits.planning.pick(_pointer.global_position, _aim())
	var is_blocked: bool = not hit.is_empty() and hit.position.y > 0.05
	if spot == null or is_blocked:
		return Vector3.INF
	var room: AABB = _edits.planning.border
	if not room.has_volume():
		room = Shapes.bounds(_edits.planning.get_elements())
	return spot if room.has_point(spot + Vector3.UP * 0.01) else Vector3.INF


## The pixel of the menu that the pointer is on; else infinite.
func _menu_pixel() -> Vector2:
	var origin: Vector3 = board.to_local(_pointer.global_position)
	var point: Variant = Plane.PLANE_XY.intersects_ray(origin, _aim() * board.global_basis)
	if point == null:
		return Vector2.INF
	var pixel: Vector2 = Vector2(point.x, -point.y) / METRES_PER_PIXEL + MENU_PIXELS / 2.0
	return pixel if Rect2(Vector2.ZERO, MENU_PIXELS).has_point(pixel) else Vector2.INF


func _controller(hand: StringName) -> XRController3D:
	var controller: XRController3D = XRController3D.new()
	controller.tracker = hand
	controller.pose = &"aim"
	add_child(controller)
	return controller


static func _glowing(mesh: Mesh) -> MeshInstance3D:
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.albedo_color = Menu.Look.ACCENT
	var instance: MeshInstance3D = MeshInstance3D.new()
	instance.mesh = mesh
	instance.material_override = material
	instance.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	return instance
