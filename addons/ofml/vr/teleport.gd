extends Node3D
## The arc that shows where a visitor will stand. It ends at the first wall or piece of furniture,
## and counts only where it comes down on free floor inside the room.

const Controller: GDScript = preload("controller.gd")
const Edits: GDScript = preload("../planner/edits.gd")
const Marks: GDScript = preload("marks.gd")
const Shapes: GDScript = preload("../planner/shapes.gd")
## The arc is a throw at this speed, in metres per second, and has a corner every so many seconds.
const SPEED: float = 7.0
const GRAVITY: Vector3 = Vector3(0.0, -9.8, 0.0)
const STEP_SECONDS: float = 0.05
const MOST_STEPS: int = 40
const WIDTH: float = 0.012
## What is lower than this, such as a rug, is floor.
const LOW: float = 0.05
## A visitor needs so much room all round, at these heights, and overhead.
const ELBOW_ROOM: float = 0.2
const BODY_HEIGHTS: Array[float] = [0.4, 0.72, 1.5]
const BODY_DIRECTIONS: int = 8
const HEADROOM: float = 1.8

## The one that aims, or null.
var controller: Controller
## The global corners of the arc.
var points: PackedVector3Array = []

var _edits: Edits
var _room: AABB
var _spot: Vector3 = Vector3.INF
var _arc: MultiMeshInstance3D = MultiMeshInstance3D.new()
var _ring: MeshInstance3D = Marks.glowing(Marks.ring(ELBOW_ROOM - 0.03, ELBOW_ROOM))


func _init(edits: Edits) -> void:
	_edits = edits
	top_level = true
	visible = false
	_arc.multimesh = MultiMesh.new()
	_arc.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	_arc.multimesh.mesh = BoxMesh.new()
	_arc.multimesh.instance_count = MOST_STEPS
	_arc.material_override = _ring.material_override
	_arc.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(_arc)
	add_child(_ring)


func _process(_delta: float) -> void:
	if controller == null:
		return
	_spot = _throw()
	_ring.visible = _spot.is_finite()
	if _ring.visible:
		_ring.position = _spot
	var material: StandardMaterial3D = _arc.material_override
	material.albedo_color = Marks.ACCENT if _ring.visible else Marks.REFUSED
	_arc.multimesh.visible_instance_count = points.size() - 1
	for index: int in points.size() - 1:
		var way: Vector3 = points[index + 1] - points[index]
		var turned: Basis = Basis(Quaternion(Vector3.BACK, way.normalized())) if way else Basis()
		var shape: Basis = turned * Basis.from_scale(Vector3(WIDTH, WIDTH, way.length()))
		_arc.multimesh.set_instance_transform(index, Transform3D(shape, points[index] + way / 2.0))
	show()


func aim(with: Controller) -> void:
	controller = with
	_spot = Vector3.INF
	var planning: OfmlPlanning = _edits.planning
	_room = planning.border
	if not _room.has_volume():
		_room = Shapes.bounds(_edits.walls(), planning.global_transform)


## Ends the aiming, and gives the global point to stand on. It is infinite if there is none.
func finish() -> Vector3:
	controller = null
	hide()
	return _spot


func _throw() -> Vector3:
	var floor_plane: Plane = Plane(Vector3.UP, _edits.planning.global_position.y)
	var start: Vector3 = controller.global_position
	points = [start]
	for step: int in MOST_STEPS:
		var seconds: float = (step + 1) * STEP_SECONDS
		var from: Vector3 = points[-1]
		var to: Vector3 = start + (controller.direction() * SPEED + GRAVITY * seconds / 2) * seconds
		var landing: Variant = floor_plane.intersects_segment(from, to)
		var hit: Dictionary = _hit(from, (to if landing == null else landing) - from)
		if hit.is_empty() and landing == null:
			points.append(to)
			continue
		var end: Vector3 = hit.position if hit else landing
		points.append(end)
		return end if floor_plane.distance_to(end) < LOW and _has_room(end) else Vector3.INF
	return Vector3.INF


func _has_room(spot: Vector3) -> bool:
	var raised: Vector3 = spot + Vector3.UP * LOW
	if _room.has_volume() and not _room.has_point(_edits.planning.to_local(raised)):
		return false
	for height: float in BODY_HEIGHTS:
		for index: int in BODY_DIRECTIONS:
			var outwards: Vector3 = Vector3.RIGHT.rotated(Vector3.UP, index * TAU / BODY_DIRECTIONS)
			if _hit(spot + Vector3.UP * height, outwards * ELBOW_ROOM):
				return false
	return _hit(raised, Vector3.UP * HEADROOM).is_empty()


## The first part along a stretch.
func _hit(from: Vector3, way: Vector3) -> Dictionary:
	var hit: Dictionary = _edits.pick(from, way.normalized()) if way else {}
	return hit if hit and hit.distance <= way.length() else {}
