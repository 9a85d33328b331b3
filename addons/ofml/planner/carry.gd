extends RefCounted
## Elements on their way, which follow a ray. They never enter anything, and wait at the last free
## place. Whoever makes one begins and ends the planning's action.

const Edits: GDScript = preload("edits.gd")
const Shapes: GDScript = preload("shapes.gd")
## How near a point or a wall must be to snap, in metres.
const REACH: float = 0.3
## Free places are multiples of this.
const STEP: float = 0.01
## What is smaller than this can stand on furniture, and what is thinner can hang on a wall.
const SMALL: Vector3 = Vector3(0.7, 0.7, 0.7)
const THIN: float = 0.06
## A ray that starts less far above the grip would graze its plane, and follows the floor instead.
const LEAST_RISE: float = 0.8
## Near the horizon a ray meets the floor farther away than anybody means.
const FARTHEST: float = 500.0

## Whether it has been at any place that a ray has asked for.
var has_moved: bool = false

var _edits: Edits
var _planning: OfmlPlanning
## The element that is held, and all that move.
var _held: Node3D
var _elements: Array[Node3D]
var _start: Transform3D
var _plane: Plane
## From where the ray meets that plane to the origin of the held element.
var _grip: Vector3


## Takes the selection by a global point of one of its elements, as seen from [param eye].
func _init(edits: Edits, held: Node3D, point: Vector3, eye: Vector3) -> void:
	_edits = edits
	_planning = edits.planning
	_elements = Shapes.topmost(edits.furniture())
	_held = held
	for element: Node3D in _elements:
		if element.is_ancestor_of(held):
			_held = element
	_start = _held.global_transform
	_plane = Plane(Vector3.UP, point.y if eye.y - point.y > LEAST_RISE else _floor())
	var met: Variant = _plane.intersects_ray(eye, eye.direction_to(point))
	_grip = (_start.origin - (point if met == null else met)) * Vector3(1, 0, 1)


## Moves them to where a ray points, if that is free.
func follow(origin: Vector3, direction: Vector3, snaps: bool = true) -> void:
	var target: Transform3D = _target(origin, direction) if _is_alive() else _start
	if not _is_alive() or not target.is_finite():
		return
	var snap: Dictionary = _held.call("find_snap", target, REACH) if snaps else {}
	# A standard point would pull it off a table or a wall, to stand beside what is near.
	var is_raised: bool = target.origin.y > _floor() + STEP
	if snap and is_raised and snap.point not in Shapes.named_points(snap.host):
		snap = {}
	if _elements.size() > 1:
		_move_together(target, snap)
	elif snap:
		_place(snap.transform, true)
	else:
		_place(target, false)


## Attaches the held element where it has snapped.
func finish() -> void:
	if has_moved and _is_alive() and (_elements.size() == 1 or not _held.call("get_host")):
		_held.call("snap", Edits.TOUCHING)


## The transform for the held element, which is not finite if the ray misses the floor.
func _target(origin: Vector3, direction: Vector3) -> Transform3D:
	var box: AABB = _held.call("get_aabb")
	var is_alone: bool = _elements.size() == 1
	var is_small: bool = is_alone and box.size.max(SMALL) == SMALL
	var is_thin: bool = is_alone and box.size.z < THIN
	var hit: Dictionary = _edits.pick(origin, direction, _elements) if is_small or is_thin else {}
	if is_thin and hit.get("node") is OfmlWall and absf(hit.normal.y) < 0.01:
		var facing: Basis = Basis.looking_at(-hit.normal)
		var back: Vector3 = box.get_center() - Vector3.BACK * (box.size.z / 2.0 + Edits.TOUCHING)
		return Transform3D(facing, hit.position - facing * back)
	if is_small and hit and hit.normal.y > 0.99 and hit.node is not OfmlWall:
		var foot: Vector3 = box.get_center() - Vector3.UP * box.size.y / 2.0
		return Transform3D(_start.basis, hit.position - _start.basis * foot)
	var met: Variant = _plane.intersects_ray(origin, direction)
	if met == null or origin.distance_to(met) > FARTHEST:
		return Transform3D(Basis(), Vector3.INF)
	var place: Vector3 = (met + _grip).snappedf(STEP)
	place.y = _floor() if is_small else _start.origin.y
	return Transform3D(_start.basis, place)


## The planning refuses a snapped place while neighbours that share a part are not yet attached.
func _place(target: Transform3D, is_free: bool) -> void:
	var is_placed: bool = _planning.place_element(
		_held, _planning.global_transform.affine_inverse() * target
	)
	if is_free and not is_placed and _planning.get_refusal_code() == "collision":
		_held.global_transform = target
		is_placed = true
	has_moved = _edits.report(is_placed) or has_moved


## A group snaps only where that turns nothing.
func _move_together(target: Transform3D, snap: Dictionary) -> void:
	var places: Array[Vector3] = [target.origin]
	if snap and snap.host not in _elements and snap.transform.basis.is_equal_approx(target.basis):
		places.push_front(snap.transform.origin)
	var move: Callable = func(place: Vector3) -> bool:
		var offset: Vector3 = _planning.global_basis.inverse() * (place - _held.global_position)
		return _planning.move_elements(_elements, offset)
	has_moved = _edits.report(places.any(move)) or has_moved


func _floor() -> float:
	return _planning.global_position.y


func _is_alive() -> bool:
	return _elements.all(
		func(element: Variant) -> bool:
			return is_instance_valid(element) and element.is_inside_tree()
	)
