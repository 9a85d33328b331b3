@tool
extends EditorNode3DGizmoPlugin
## The handles of a wall: its corners, its middle and its top. Each of its doors and windows has two
## secondary ones, to move it and to size it.

enum Handle { START, END, MIDDLE, TOP }

const Edits: GDScript = preload("edits.gd")
const Walls: GDScript = preload("../walls.gd")
const NAMES: PackedStringArray = ["Corner", "Corner", "Wall", "Height"]
## Dragged measures are multiples of this many metres.
const STEP: float = 0.05

## The settings of the storey's walls when the drag began.
var _before: Dictionary[OfmlWall, Dictionary] = {}


func _init() -> void:
	create_handle_material("wall")
	create_handle_material("openings")
	get_material("wall").albedo_color = Color(1.0, 0.6, 0.2)
	get_material("openings").albedo_color = Color(1.0, 0.95, 0.4)


func _get_gizmo_name() -> String:
	return "OfmlWall"


func _has_gizmo(node: Node3D) -> bool:
	return node is OfmlWall


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var wall: OfmlWall = gizmo.get_node_3d()
	var middle: Vector3 = Vector3.RIGHT * wall.width / 2.0
	var points: Array = [Vector3.ZERO, middle * 2.0, middle, middle + Vector3.UP * wall.height]
	gizmo.add_handles(points, get_material("wall", gizmo), [])
	var grips: PackedVector3Array = []
	for opening: Rect2 in wall.openings:
		for point: Vector2 in [opening.get_center(), opening.end]:
			grips.append(Vector3(point.x, point.y, 0.0))
	if grips:
		gizmo.add_handles(grips, get_material("openings", gizmo), [], false, true)


func _get_handle_name(_gizmo: EditorNode3DGizmo, id: int, is_opening: bool) -> String:
	return "Opening" if is_opening else NAMES[id]


func _get_handle_value(gizmo: EditorNode3DGizmo, id: int, is_opening: bool) -> Variant:
	var wall: OfmlWall = gizmo.get_node_3d()
	if is_opening:
		var opening: Rect2 = wall.openings[id >> 1]
		return "%.2f × %.2f m, at %.2f m" % [opening.size.x, opening.size.y, opening.position.x]
	return "%.2f m high" % wall.height if id == Handle.TOP else "%.2f m long" % wall.width


func _begin_handle_action(gizmo: EditorNode3DGizmo, _id: int, _is_opening: bool) -> void:
	_before = {}
	for wall: OfmlWall in _siblings(gizmo.get_node_3d()):
		_before[wall] = _settings_of(wall)


func _set_handle(
	gizmo: EditorNode3DGizmo, id: int, is_opening: bool, camera: Camera3D, pixel: Vector2
) -> void:
	var wall: OfmlWall = gizmo.get_node_3d()
	var is_upright: bool = is_opening or id == Handle.TOP
	var normal: Vector3 = wall.global_basis.z.normalized() if is_upright else Vector3.UP
	var point: Variant = Plane(normal, wall.global_position).intersects_ray(
		camera.project_ray_origin(pixel), camera.project_ray_normal(pixel)
	)
	if point == null:
		return
	var on_face: Vector3 = wall.to_local(point)
	if is_opening:
		_drag_opening(wall, id >> 1, id % 2 == 1, Vector2(on_face.x, on_face.y))
	elif id == Handle.TOP:
		_drag_top(wall, maxf(snappedf(on_face.y, STEP), STEP))
	else:
		_drag_corners(wall, id, point)


func _commit_handle(
	gizmo: EditorNode3DGizmo, _id: int, _is_opening: bool, _shown: Variant, cancel: bool
) -> void:
	var changed: Dictionary = {}
	for wall: OfmlWall in _before:
		if _settings_of(wall) != _before[wall]:
			changed[wall] = _before[wall]
	if cancel:
		Walls.assign(changed)
	elif changed:
		Edits.commit_settings("Change %s" % gizmo.get_node_3d().name, changed)


func _settings_of(wall: OfmlWall) -> Dictionary:
	return Walls.settings_of(wall).merged({"height": wall.height})


func _siblings(wall: OfmlWall) -> Array[Node]:
	return wall.get_parent().find_children("*", "OfmlWall", false, false)


func _drag_corners(wall: OfmlWall, handle: Handle, point: Vector3) -> void:
	var from: Array[Vector3] = [
		Walls.end_of(wall) if handle == Handle.END else Walls.start_of(wall)
	]
	var to: Array[Vector3] = [point.snappedf(STEP)]
	if handle == Handle.MIDDLE:
		var shift: Vector3 = wall.global_basis.z * snappedf(wall.to_local(point).z, STEP)
		from.append(Walls.end_of(wall))
		to = [from[0] + shift, from[1] + shift]
	var settings: Dictionary = Walls.moved(wall.get_parent(), from, to)
	if {} not in settings.values():
		Walls.assign(settings)


## The walls that were as high as this one stay so.
func _drag_top(wall: OfmlWall, height: float) -> void:
	for other: OfmlWall in _before:
		if is_equal_approx(_before[other].height, _before[wall].height):
			other.height = height


func _drag_opening(wall: OfmlWall, index: int, is_corner: bool, point: Vector2) -> void:
	var openings: Array[Rect2] = wall.openings.duplicate()
	var opening: Rect2 = openings[index]
	if is_corner:
		opening.size = (point - opening.position).snappedf(STEP).maxf(2.0 * STEP)
	else:
		var room: Vector2 = Vector2(wall.width, wall.height) - opening.size
		var corner: Vector2 = (point - opening.size / 2.0).snappedf(STEP).clamp(Vector2.ZERO, room)
		# A door stays on the floor, and a window off it.
		corner.y = maxf(corner.y, STEP) if opening.position.y > 0.0 else 0.0
		opening.position = corner
	openings[index] = opening
	if Walls.fit(wall, openings):
		wall.openings = openings
