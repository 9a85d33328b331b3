extends Node
## A mouse and a keyboard. Their events are simulated, unless OFML_TEST_XDOTOOL is set: then they
## come from the X server, by xdotool.

const X_BUTTONS: Dictionary[MouseButton, String] = {MOUSE_BUTTON_LEFT: "1", MOUSE_BUTTON_RIGHT: "3"}
const X_KEYS: Dictionary[String, String] = {"Enter": "Return"}
const DRAG_STEPS: int = 4

var _is_real: bool = OS.has_environment("OFML_TEST_XDOTOOL")
var _pointer: Vector2 = Vector2.ZERO
var _mask: int = 0
var _is_shift_down: bool = false


func _ready() -> void:
	if _is_real:
		var window: int = DisplayServer.window_get_native_handle(DisplayServer.WINDOW_HANDLE)
		OS.execute("xdotool", ["windowfocus", str(window)])
	else:
		get_window().notification(NOTIFICATION_WM_MOUSE_ENTER)


## [param place] is a pixel, a point in space or a control.
func move(place: Variant) -> void:
	var pixel: Vector2 = pixel_of(place)
	var motion: InputEventMouseMotion = InputEventMouseMotion.new()
	motion.relative = pixel - _pointer
	_pointer = pixel
	var on_screen: Vector2i = Vector2i(pixel.round()) + get_window().position
	await _send(_at_pointer(motion), ["mousemove", str(on_screen.x), str(on_screen.y)])


func button(is_pressed: bool, index: MouseButton = MOUSE_BUTTON_LEFT) -> void:
	var event: InputEventMouseButton = InputEventMouseButton.new()
	event.button_index = index
	event.pressed = is_pressed
	_mask = 1 << (index - 1) if is_pressed else 0
	await _send(_at_pointer(event), ["mousedown" if is_pressed else "mouseup", X_BUTTONS[index]])


func click(place: Variant) -> void:
	await move(place)
	await button(true)
	await button(false)


## The X server's clicks count as a double one by their timing alone.
func double_click(place: Variant) -> void:
	await click(place)
	var event: InputEventMouseButton = InputEventMouseButton.new()
	event.button_index = MOUSE_BUTTON_LEFT
	event.pressed = true
	event.double_click = true
	await _send(_at_pointer(event), ["mousedown", "1"])
	await button(false)


func drag(from: Variant, to: Variant, index: MouseButton = MOUSE_BUTTON_LEFT) -> void:
	var start: Vector2 = pixel_of(from)
	var end: Vector2 = pixel_of(to)
	await move(start)
	await button(true, index)
	for step: int in DRAG_STEPS:
		await move(start.lerp(end, (step + 1.0) / DRAG_STEPS))
	await button(false, index)


## Presses and releases keys such as "Ctrl+Shift+S".
func keys(names: String) -> void:
	await hold(names, true)
	await hold(names, false)


func hold(names: String, is_pressed: bool) -> void:
	var key: String = names.rsplit("+", true, 1)[-1]
	var event: InputEventKey = InputEventKey.new()
	event.keycode = OS.find_keycode_from_string(key)
	event.physical_keycode = event.keycode
	event.pressed = is_pressed
	event.ctrl_pressed = "Ctrl+" in names
	event.shift_pressed = "Shift+" in names
	if key == "Shift":
		_is_shift_down = is_pressed
	var x_key: String = key.to_lower() if key.length() == 1 else X_KEYS.get(key, key)
	if _is_real and "+" not in names and key.length() > 1 and key != "Shift":
		# Between two slow frames a held key would repeat.
		await _send(event, ["key", x_key] if is_pressed else ["sleep", "0"])
	elif _is_real and "+" in names:
		await _send(
			event, ["key", names.trim_suffix(key) + x_key] if is_pressed else ["sleep", "0"]
		)
	else:
		await _send(event, ["keydown" if is_pressed else "keyup", x_key])


## Replaces the text of the field that has the focus.
func type(text: String) -> void:
	await keys("Ctrl+A")
	for letter: String in "" if _is_real else text:
		var event: InputEventKey = InputEventKey.new()
		event.pressed = true
		event.unicode = letter.unicode_at(0)
		Input.parse_input_event(event)
	await _send(null, ["type", text])


func fill(field: Control, text: String) -> void:
	await click(field)
	await type(text)


## Chooses an item of a menu button with the arrow keys.
func choose(menu: Button, title: String) -> void:
	await click(menu)
	var popup: PopupMenu = menu.call("get_popup")
	for _item: int in popup.item_count:
		await keys("Down")
		if popup.get_item_text(popup.get_focused_item()) == title:
			break
	await keys("Enter")


func pixel_of(place: Variant) -> Vector2:
	if place is Vector3:
		return get_viewport().get_camera_3d().unproject_position(place)
	if place is Control:
		var window: Window = place.get_window()
		var corner: Vector2i = window.position if window.is_embedded() else Vector2i.ZERO
		return place.get_global_rect().get_center() + Vector2(corner)
	return place


func _at_pointer(event: InputEventMouse) -> InputEventMouse:
	event.position = _pointer
	event.global_position = _pointer
	event.button_mask = _mask
	event.shift_pressed = _is_shift_down
	return event


func _send(event: InputEvent, x_command: PackedStringArray) -> void:
	if _is_real:
		OS.execute("xdotool", x_command)
	elif event:
		Input.parse_input_event(event)
	for _frame: int in 2:
		await get_tree().process_frame
