extends "tool.gd"
## Selects by a click or a frame, and moves the selection.

const Hand: GDScript = preload("../hand.gd")
## A finger that rests this long adds to the selection.
const LONG_PRESS_MSEC: int = 600

var _hand: Hand
var _pressed_msec: int
## The frame's first corner, which is infinite while there is none, and its opposite one.
var _anchor: Vector2 = Vector2.INF
var _reach: Vector2


func _init(of_edits: Edits, of_view: Control) -> void:
	super(of_edits, of_view)
	_hand = Hand.new(edits)


func hint() -> String:
	if is_from_above():
		return tr("Drag furniture to move it, or the floor to select several. Right-drag pans.")
	return tr("Click to select, with Shift for several. Drag what is selected.")


func press(event: InputEventMouseButton) -> bool:
	var line: Array[Vector3] = ray(event.position)
	var selected: Node3D = edits.planning.get_selected()
	var row: Array = edits.planning.get_row(selected) if event.double_click and selected else []
	if row.size() > 1 and edits.pick(line[0], line[1]).get("node") == selected:
		edits.planning.select_many(row.filter(func(it: Node) -> bool: return it is not OfmlWall))
		_pressed_msec = -1
		return _hand.press(line[0], line[1])
	_pressed_msec = Time.get_ticks_msec()
	if _hand.press(line[0], line[1], is_from_above()):
		return true
	if is_from_above() or _adds(event):
		_anchor = event.position
		_reach = event.position
	return _anchor.is_finite()


func drag(event: InputEventMouseMotion) -> void:
	var line: Array[Vector3] = ray(event.position)
	_reach = event.position
	_hand.drag(line[0], line[1], not event.alt_pressed)


func release(event: InputEventMouseButton, has_dragged: bool) -> void:
	var is_finger: bool = event.device == InputEvent.DEVICE_ID_EMULATION
	var has_rested: bool = is_finger and Time.get_ticks_msec() - _pressed_msec > LONG_PRESS_MSEC
	if has_dragged or _pressed_msec >= 0:
		_hand.release(_adds(event) or has_rested)
	if has_dragged and _anchor.is_finite():
		var kept: Array = edits.planning.get_selection() if _adds(event) else []
		edits.planning.select_many(kept + edits.planning.get_elements().filter(_is_framed))
	_anchor = Vector2.INF


func cancel() -> bool:
	_hand.cancel()
	_anchor = Vector2.INF
	return false


func draw() -> void:
	if _anchor.is_finite():
		view.draw_rect(_frame(), Color(ACCENT, 0.12))
		view.draw_rect(_frame(), ACCENT, false, 1.5)


func _adds(event: InputEventWithModifiers) -> bool:
	return event.shift_pressed or event.is_command_or_control_pressed()


func _frame() -> Rect2:
	return Rect2(_anchor, _reach - _anchor).abs()


func _is_framed(element: Node3D) -> bool:
	var middle: Vector2 = pixel_of(Shapes.bounds([element]).get_center())
	return element is not OfmlWall and element.is_visible_in_tree() and _frame().has_point(middle)
