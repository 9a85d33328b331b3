extends "tool.gd"
## Measures between two points. From above they snap to the corners and edges of what stands there.

## The two global ends of each finished measurement.
var measurements: Array[PackedVector3Array] = []

var _start: Vector3 = Vector3.INF
var _pointer: Vector3 = Vector3.INF


func hint() -> String:
	return tr("Click two points, or drag. Shift keeps to an axis. Escape clears.")


func press(event: InputEventMouseButton) -> bool:
	_pointer = _aim(event)
	if _start.is_finite():
		_finish()
	else:
		_start = _pointer
	return true


func drag(event: InputEventMouseMotion) -> void:
	hover(event)


func release(_event: InputEventMouseButton, has_dragged: bool) -> void:
	if has_dragged:
		_finish()


func hover(event: InputEventMouseMotion) -> void:
	_pointer = _aim(event)


func cancel() -> bool:
	var had_any: bool = _start.is_finite() or not measurements.is_empty()
	_start = Vector3.INF
	measurements.clear()
	return had_any


func draw() -> void:
	for ends: PackedVector3Array in measurements + [PackedVector3Array([_start, _pointer])]:
		draw_line(ends[0], ends[1], ACCENT, 2.0)
		draw_handle(ends[0])
		draw_handle(ends[1])
		var middle: Vector2 = pixel_of(ends[0].lerp(ends[1], 0.5))
		draw_length(ends[0].distance_to(ends[1]), middle + Vector2.UP * 20.0, ACCENT)


func _finish() -> void:
	if _start.is_finite() and _pointer.is_finite() and _start != _pointer:
		measurements.append(PackedVector3Array([_start, _pointer]))
	_start = Vector3.INF


func _aim(event: InputEventMouse) -> Vector3:
	var point: Vector3 = floor_at(event.position)
	if is_from_above():
		point = _snapped(point, event.position)
	else:
		point = edits.pick.callv(ray(event.position)).get("position", point)
	if event.shift_pressed and _start.is_finite():
		var way: Vector3 = point - _start
		var axis: int = way.abs().max_axis_index()
		point = _start
		point[axis] += way[axis]
	return point


## The nearest corner within reach, else the nearest point of an edge, else the point itself.
func _snapped(point: Vector3, pixel: Vector2) -> Vector3:
	var corners: Array[Vector3] = []
	var on_edges: Array[Vector3] = []
	for offset: Vector2 in [Vector2.ZERO, Vector2.UP, Vector2.DOWN, Vector2.LEFT, Vector2.RIGHT]:
		for share: float in [0.3, 0.6, 1.0]:
			var element: Node3D = edits.pick.callv(ray(pixel + offset * share * GRASP)).get("node")
			var outline: PackedVector3Array = Shapes.footprint(element) if element else []
			for index: int in outline.size():
				var from: Vector3 = Vector3(outline[index - 1].x, point.y, outline[index - 1].z)
				var to: Vector3 = Vector3(outline[index].x, point.y, outline[index].z)
				corners.append(to)
				on_edges.append(Geometry3D.get_closest_point_to_segment(point, from, to))
	var is_nearer: Callable = func(one: Vector3, other: Vector3) -> bool:
		return one.distance_to(point) < other.distance_to(point)
	for candidates: Array[Vector3] in [corners, on_edges]:
		candidates.sort_custom(is_nearer)
		if candidates and pixel_of(candidates[0]).distance_to(pixel) < GRASP:
			return candidates[0]
	return point
