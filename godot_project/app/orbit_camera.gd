extends Camera3D
## Circles a point: drag to turn, drag with the right or middle button to pan, scroll to zoom.

const RADIANS_PER_PIXEL: float = 0.005
const ZOOM_STEP: float = 1.1
const MIN_DISTANCE: float = 0.4
const MAX_DISTANCE: float = 16.0
## Short of straight down, where turning would spin the picture.
const MIN_PITCH: float = -1.5
## Level, which keeps the camera above the floor.
const MAX_PITCH: float = 0.0

## How far ahead of the camera the point lies that it circles, in metres.
@export var distance: float = 8.0


func _unhandled_input(event: InputEvent) -> void:
	if not current:
		return
	if event is InputEventMouseMotion:
		_drag(event as InputEventMouseMotion)
	elif event is InputEventMouseButton and event.is_pressed():
		match (event as InputEventMouseButton).button_index:
			MOUSE_BUTTON_WHEEL_UP:
				_zoom(1.0 / ZOOM_STEP)
			MOUSE_BUTTON_WHEEL_DOWN:
				_zoom(ZOOM_STEP)
	elif event is InputEventMagnifyGesture:
		_zoom(1.0 / (event as InputEventMagnifyGesture).factor)
	elif event is InputEventPanGesture:
		# Trackpads on macOS scroll with this event instead of the wheel's.
		_zoom(pow(ZOOM_STEP, (event as InputEventPanGesture).delta.y))


func _drag(motion: InputEventMouseMotion) -> void:
	if motion.button_mask & MOUSE_BUTTON_MASK_LEFT:
		_turn(motion.relative * RADIANS_PER_PIXEL)
	elif motion.button_mask & (MOUSE_BUTTON_MASK_RIGHT | MOUSE_BUTTON_MASK_MIDDLE):
		_pan(motion.relative)


func _turn(angles: Vector2) -> void:
	var pivot: Vector3 = _pivot()
	var pitch: float = clampf(rotation.x - angles.y, MIN_PITCH, MAX_PITCH)
	rotation = Vector3(pitch, rotation.y - angles.x, 0.0)
	position = pivot + basis.z * distance


func _pan(pixels: Vector2) -> void:
	var view_height: float = 2.0 * distance * tan(deg_to_rad(fov) / 2.0)
	var metres: Vector2 = pixels * view_height / get_viewport().get_visible_rect().size.y
	position += basis.y * metres.y - basis.x * metres.x
	position.y -= minf(_pivot().y, 0.0)


func _zoom(factor: float) -> void:
	var pivot: Vector3 = _pivot()
	distance = clampf(distance * factor, MIN_DISTANCE, MAX_DISTANCE)
	position = pivot + basis.z * distance


func _pivot() -> Vector3:
	return position - basis.z * distance
