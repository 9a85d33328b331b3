extends Node3D
## Shows a control above a controller, and works it by a ray. It is closed until it is asked for.

const PIXELS: Vector2i = Vector2i(400, 760)
const METRES_PER_PIXEL: float = 0.0005
## It stands above its controller and leans back, like a palette.
const LEAN: float = -0.35
const CENTRE: Vector3 = Vector3(0.0, 0.23, -0.08)
## A push of the stick scrolls by so many steps of a mouse wheel.
const SCROLL_STEPS: float = 3.0

var holder: Node3D
var is_open: bool = false:
	set(value):
		is_open = value
		_hint.hide()
## Whether it makes way for a while, though it is open.
var is_put_aside: bool = false
var sheet: Sprite3D = Sprite3D.new()

var _screen: SubViewport = SubViewport.new()
## Tells a newcomer that there is a menu, until it has been opened.
var _hint: Label3D = Label3D.new()
var _pixel: Vector2 = -Vector2.ONE
var _is_pressed: bool = false


func _init(content: Control) -> void:
	top_level = true
	_screen.size = PIXELS
	_screen.gui_embed_subwindows = true
	_screen.transparent_bg = true
	_screen.disable_3d = true
	_screen.add_child(content)
	content.set_anchors_and_offsets_preset(Control.PRESET_FULL_RECT)
	add_child(_screen)
	sheet.pixel_size = METRES_PER_PIXEL
	sheet.position = CENTRE
	sheet.rotation.x = LEAN
	add_child(sheet)
	_hint.text = "Menu button: options"
	_hint.pixel_size = 0.0004
	_hint.outline_size = 8
	_hint.position = Vector3(0.0, 0.065, 0.0)
	add_child(_hint)


func _ready() -> void:
	sheet.texture = _screen.get_texture()


func _process(_delta: float) -> void:
	visible = holder.visible
	global_transform = holder.global_transform
	sheet.visible = is_open and not is_put_aside
	_screen.render_target_update_mode = (
		SubViewport.UPDATE_ALWAYS if sheet.is_visible_in_tree() else SubViewport.UPDATE_DISABLED
	)


## Moves the mouse to where a ray meets the front, and gives that global point; else infinite.
func hover(origin: Vector3, direction: Vector3) -> Vector3:
	var from: Vector3 = sheet.to_local(origin)
	var met: Variant = Plane.PLANE_XY.intersects_ray(from, direction * sheet.global_basis)
	var pixel: Vector2 = -Vector2.ONE
	if met != null and from.z > 0.0 and sheet.is_visible_in_tree():
		pixel = Vector2(met.x, -met.y) / METRES_PER_PIXEL + PIXELS / 2.0
	var is_on_it: bool = Rect2(Vector2.ZERO, PIXELS).has_point(pixel)
	pixel = pixel if is_on_it else -Vector2.ONE
	if pixel != _pixel:
		var motion: InputEventMouseMotion = InputEventMouseMotion.new()
		motion.position = pixel
		motion.relative = pixel - _pixel
		motion.button_mask = MOUSE_BUTTON_MASK_LEFT if _is_pressed else 0
		_pixel = pixel
		_screen.push_input(motion)
	return sheet.to_global(met) if is_on_it else Vector3.INF


func click(is_pressed: bool) -> void:
	_is_pressed = is_pressed
	_push_button(MOUSE_BUTTON_LEFT, is_pressed)


## Scrolls up for 1, and down for -1.
func scroll(upwards: int) -> void:
	if upwards != 0:
		var wheel: MouseButton = MOUSE_BUTTON_WHEEL_UP if upwards > 0 else MOUSE_BUTTON_WHEEL_DOWN
		_push_button(wheel, true)
		_push_button(wheel, false)


func _push_button(button: MouseButton, is_pressed: bool) -> void:
	var event: InputEventMouseButton = InputEventMouseButton.new()
	event.button_index = button
	event.pressed = is_pressed
	event.factor = SCROLL_STEPS
	event.position = _pixel
	_screen.push_input(event)
