extends Node3D
## A visitor with a headset and two controllers, who walks through a planning and changes it.
##
## Put [code]walkthrough.tscn[/code] on the floor where the visitor comes in, and give it the
## [member planning]. It takes over the viewport if OpenXR runs.

## Emitted when the room is built, its materials are ready, and the visitor sees it.
signal revealed

enum Preset { BY_DEVICE, PC, STANDALONE }

const Board: GDScript = preload("board.gd")
const Building: GDScript = preload("building.gd")
const Controller: GDScript = preload("controller.gd")
const Curtain: GDScript = preload("curtain.gd")
const Edits: GDScript = preload("../planner/edits.gd")
const Menu: GDScript = preload("menu.gd")
const Pointer: GDScript = preload("pointer.gd")
const SelectionMarker: GDScript = preload("../planner/selection_marker.gd")
const Shadows: GDScript = preload("shadows.gd")
const Standalone: GDScript = preload("standalone.gd")
const Teleport: GDScript = preload("teleport.gd")
const TURN_STEP: float = PI / 6
## Where the eyes of a seated visitor are raised to, in metres.
const EYE_HEIGHT: float = 1.6

@export var planning: OfmlPlanning
## Whether the left hand points, and the right one holds the menu.
@export var left_handed: bool = false:
	set = set_left_handed
## Whether the eyes are raised to the height of a standing visitor's.
@export var seated: bool = false:
	set = set_seated
## Whether the real room shows in place of the walls, the floor and the sky. It stays off where the
## runtime cannot do that.
@export var passthrough: bool = false:
	set = set_passthrough
## [code]BY_DEVICE[/code] is [code]STANDALONE[/code] on Android, and otherwise [code]PC[/code].
@export var preset: Preset = Preset.BY_DEVICE
## With the standalone preset, these lights take their shadows from one coarse copy of the
## furniture. Your own meshes cast their shadows only if they are on render layer 20.
@export var merged_shadow_lights: Array[Light3D] = []
@export var menu_theme: Theme
## The menu saves the plan and its exports as this with their endings.
@export var file_stem: String = "user://plan"

## The [XRInterface] that runs, or null.
var interface: Object
var edits: Edits
var head: XRCamera3D = XRCamera3D.new()
var left: Controller = Controller.new(&"left_hand")
var right: Controller = Controller.new(&"right_hand")
var menu: Menu
var board: Board
var pointer: Pointer
var teleport: Teleport
var curtain: Curtain

var _origin: XROrigin3D = XROrigin3D.new()
var _building: Building
## The menu's buttons, by the names of the properties that they set.
var _switches: Dictionary[StringName, Button] = {}


func _ready() -> void:
	if planning == null or planning.catalog == null:
		push_error("%s needs a planning that has a catalogue." % get_path())
		return
	_start_openxr()
	edits = Edits.new(planning)
	_building = Building.new(edits, null)
	if preset == Preset.STANDALONE or (preset == Preset.BY_DEVICE and OS.has_feature("mobile")):
		Standalone.apply(edits, get_viewport(), interface)
		if merged_shadow_lights:
			add_child(Shadows.new(edits, merged_shadow_lights))
	_make_menu()
	pointer = Pointer.new(edits, board)
	teleport = Teleport.new(edits)
	curtain = Curtain.new(planning, menu.document.cover)
	curtain.lifted.connect(_reveal)
	head.add_child(curtain)
	for tracked: Node3D in [head, left, right]:
		_origin.add_child(tracked)
	for part: Node in [edits, _building, _origin, board, pointer, teleport]:
		add_child(part)
	add_child(SelectionMarker.new(planning))
	_origin.current = true
	head.make_current()
	for controller: Controller in [left, right]:
		controller.button_pressed.connect(_press.bind(controller))
		controller.button_released.connect(_release.bind(controller))
		controller.stick_pushed.connect(_push_stick.bind(controller))
		controller.stick_released.connect(_jump.bind(controller))
	set_left_handed(left_handed)
	set_passthrough(passthrough)


func _process(_delta: float) -> void:
	if board:
		board.is_put_aside = pointer.is_holding() or teleport.controller != null
		pointer.is_put_aside = curtain.is_down or teleport.controller == pointer.controller


func set_left_handed(value: bool) -> void:
	left_handed = value
	if board:
		_switches[&"left_handed"].set_pressed_no_signal(value)
		pointer.controller = left if value else right
		board.holder = right if value else left


func set_seated(value: bool) -> void:
	seated = value
	if board:
		_switches[&"seated"].set_pressed_no_signal(value)
		_origin.position.y = maxf(EYE_HEIGHT - head.position.y, 0.0) if value else 0.0


func set_passthrough(value: bool) -> void:
	passthrough = value
	if board == null:
		return
	var blended: int = XRInterface.XR_ENV_BLEND_MODE_ALPHA_BLEND
	var modes: Array = interface.call("get_supported_environment_blend_modes") if interface else []
	passthrough = value and blended in modes
	_switches[&"passthrough"].visible = blended in modes
	_switches[&"passthrough"].set_pressed_no_signal(passthrough)
	if blended not in modes:
		return
	var opaque: int = XRInterface.XR_ENV_BLEND_MODE_OPAQUE
	interface.call("set_environment_blend_mode", blended if passthrough else opaque)
	get_viewport().transparent_bg = passthrough
	head.environment = _without_background() if passthrough else null
	_building.is_hidden = passthrough


func _start_openxr() -> void:
	var openxr: XRInterface = XRServer.find_interface("OpenXR")
	if openxr and openxr.is_initialized():
		interface = openxr
		# The runtime sets the pace.
		DisplayServer.window_set_vsync_mode(DisplayServer.VSYNC_DISABLED)
		get_viewport().use_xr = true


func _make_menu() -> void:
	menu = Menu.new(edits)
	menu.theme = menu_theme
	menu.file_stem = file_stem
	_switches[&"seated"] = menu.add_switch("Seated", set_seated)
	_switches[&"left_handed"] = menu.add_switch("Left-handed", set_left_handed)
	_switches[&"passthrough"] = menu.add_switch("Real room", set_passthrough)
	board = Board.new(menu)


func _reveal() -> void:
	# When the scene starts, the headset has no height yet.
	set_seated(seated)
	revealed.emit()


func _press(action: String, controller: Controller) -> void:
	if curtain.is_down:
		return
	var points: bool = controller == pointer.controller
	match action:
		"trigger_click" when points:
			pointer.pull_trigger()
		"trigger_click":
			# Some controllers have no stick.
			_aim(controller)
		"grip_click":
			pointer.grab(controller)
		"menu_button", "by_button":
			board.is_open = not board.is_open
		"ax_button" when pointer.is_holding():
			pointer.cancel()
		"ax_button" when points:
			edits.turn(TURN_STEP)
		"ax_button":
			planning.undo()


func _release(action: String, controller: Controller) -> void:
	match action:
		"trigger_click" when controller == pointer.controller:
			pointer.release_trigger()
		"trigger_click":
			_jump(controller)
		"grip_click":
			pointer.let_go(controller)


func _push_stick(direction: Vector2i, controller: Controller) -> void:
	if curtain.is_down:
		return
	if controller == pointer.controller and pointer.is_on_menu():
		board.scroll(direction.y)
	elif direction.y > 0:
		_aim(controller)
	elif direction.x != 0 and not pointer.is_holding():
		var eye: Vector3 = head.global_position
		global_rotate(Vector3.UP, -direction.x * TURN_STEP)
		global_position += eye - head.global_position


func _aim(controller: Controller) -> void:
	if not pointer.is_holding():
		teleport.aim(controller)


func _jump(controller: Controller) -> void:
	if teleport.controller != controller:
		return
	var spot: Vector3 = teleport.finish()
	if spot.is_finite():
		global_position += (spot - head.global_position) * Vector3(1, 0, 1)
		curtain.blink()
		controller.pulse(Controller.TICK)


## The scene's environment, which still lights the furniture.
func _without_background() -> Environment:
	var usual: Environment = get_world_3d().environment
	var clear: Environment = usual.duplicate() if usual else Environment.new()
	clear.background_mode = Environment.BG_COLOR
	clear.background_color = Color(0, 0, 0, 0)
	if clear.sky and clear.ambient_light_source == Environment.AMBIENT_SOURCE_BG:
		clear.ambient_light_source = Environment.AMBIENT_SOURCE_SKY
	if clear.sky and clear.reflected_light_source == Environment.REFLECTION_SOURCE_BG:
		clear.reflected_light_source = Environment.REFLECTION_SOURCE_SKY
	return clear
