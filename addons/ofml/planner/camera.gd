extends Camera3D
## Circles a point, or looks straight down on it. A drag turns, one with the right or middle button
## or with two fingers pans, and the wheel or a pinch zooms.

const RADIANS_PER_PIXEL: float = 0.005
const ZOOM_STEP: float = 1.1
const MIN_DISTANCE: float = 0.4
const MAX_DISTANCE: float = 400.0
## Short of straight down, where turning would spin the picture.
const MIN_PITCH: float = -1.5
## Level, which keeps the camera above the floor.
const MAX_PITCH: float = 0.0
## How far above the point it is when it looks down, in metres.
const ALTITUDE: float = 10.0
## How much larger than a box the picture is that shows all of it.
const MARGIN: float = 1.35
## The pitch from which a whole plan is shown, unless the camera is steeper already.
const OVERVIEW_PITCH: float = -0.6

## How far ahead of the camera the point lies that it circles, in metres.
@export var distance: float = 8.0

## Whether it looks straight down, without perspective.
var is_above: bool = false:
	set = _set_above
## The pixels that panels cover at the right and at the top. The point is in the middle of the rest.
var covered: Vector2 = Vector2.ZERO

var _pivot: Vector3
## The pitch and the heading that it has when it is not above.
var _angles: Vector2
var _fingers: Dictionary[int, Vector2] = {}


func _ready() -> void:
	_pivot = position - basis.z * distance
	_angles = Vector2(rotation.x, rotation.y)


func _process(_delta: float) -> void:
	var offset: Vector2 = covered / 2.0 * _metres_per_pixel()
	h_offset = offset.x
	v_offset = offset.y


## Looks at a box from so far that all of it is seen.
func show_box(box: AABB) -> void:
	_pivot = box.get_center()
	_angles.x = minf(_angles.x, OVERVIEW_PITCH)
	_place()
	var screen: Vector2 = get_viewport().get_visible_rect().size
	var free: Vector2 = (screen - covered).max(screen / 4.0)
	var seen: Vector3 = (Transform3D(basis.inverse()) * box).size
	var height: float = MARGIN * screen.y * maxf(seen.x / free.x, seen.y / free.y)
	distance = clampf(height / _height_per_distance(), MIN_DISTANCE, MAX_DISTANCE)
	_place()


func _unhandled_input(event: InputEvent) -> void:
	if not current or get_viewport().gui_is_dragging():
		return
	if event is InputEventScreenTouch or event is InputEventScreenDrag:
		_touch(event)
	elif event is InputEventMouseMotion and _fingers.size() < 2:
		_drag(event as InputEventMouseMotion)
	elif event is InputEventMouseButton and event.is_pressed():
		match (event as InputEventMouseButton).button_index:
			MOUSE_BUTTON_WHEEL_UP:
				_zoom(1.0 / ZOOM_STEP, event.position)
			MOUSE_BUTTON_WHEEL_DOWN:
				_zoom(ZOOM_STEP, event.position)
	elif event is InputEventMagnifyGesture:
		_zoom(1.0 / (event as InputEventMagnifyGesture).factor, event.position)
	elif event is InputEventPanGesture:
		# Trackpads on macOS scroll with this event instead of the wheel's.
		_zoom(pow(ZOOM_STEP, (event as InputEventPanGesture).delta.y), event.position)


## One finger acts as the mouse.
func _touch(event: InputEvent) -> void:
	if event is InputEventScreenTouch and not event.is_pressed():
		_fingers.erase(event.index)
		return
	var before: Array = _fingers.values()
	_fingers[event.index] = event.position
	var after: Array = _fingers.values()
	if before.size() == 2 and after.size() == 2:
		var middle: Vector2 = (after[0] + after[1]) / 2.0
		_pan(middle - (before[0] + before[1]) / 2.0)
		var spread: float = maxf(after[0].distance_to(after[1]), 1.0)
		_zoom(maxf(before[0].distance_to(before[1]), 1.0) / spread, middle)


func _drag(motion: InputEventMouseMotion) -> void:
	if motion.button_mask & MOUSE_BUTTON_MASK_LEFT and not is_above:
		var turn: Vector2 = motion.relative * RADIANS_PER_PIXEL
		_angles = Vector2(clampf(_angles.x - turn.y, MIN_PITCH, MAX_PITCH), _angles.y - turn.x)
		_place()
	elif motion.button_mask & (MOUSE_BUTTON_MASK_RIGHT | MOUSE_BUTTON_MASK_MIDDLE):
		_pan(motion.relative)


func _pan(pixels: Vector2) -> void:
	var metres: Vector2 = pixels * _metres_per_pixel()
	_pivot += basis.y * metres.y - basis.x * metres.x
	_pivot.y = maxf(_pivot.y, 0.0)
	_place()


## From above, what is under the pointer stays there.
func _zoom(factor: float, pointer: Vector2) -> void:
	var before: float = distance
	distance = clampf(distance * factor, MIN_DISTANCE, MAX_DISTANCE)
	var middle: Vector2 = (get_viewport().get_visible_rect().size + covered * Vector2(-1, 1)) / 2.0
	_pan((pointer - middle) * (1.0 - before / distance) if is_above else Vector2.ZERO)


func _place() -> void:
	projection = PROJECTION_ORTHOGONAL if is_above else PROJECTION_PERSPECTIVE
	size = distance * _height_per_distance()
	rotation = Vector3(-PI / 2, 0, 0) if is_above else Vector3(_angles.x, _angles.y, 0)
	position = _pivot + basis.z * (ALTITUDE if is_above else distance)
	far = 2.0 * ALTITUDE if is_above else maxf(4.0 * distance, 100.0)
	_process(0.0)


func _height_per_distance() -> float:
	return 2.0 * tan(deg_to_rad(fov) / 2.0)


func _metres_per_pixel() -> float:
	return distance * _height_per_distance() / maxf(get_viewport().get_visible_rect().size.y, 1.0)


func _set_above(value: bool) -> void:
	is_above = value
	if is_inside_tree():
		_place()
