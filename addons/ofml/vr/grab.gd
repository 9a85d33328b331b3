extends RefCounted
## A door, a drawer or an article in a hand. The point that was grabbed keeps its place in front of
## the controller, as far as the joint or the room allows. Whoever makes one begins and ends the
## planning's action.

const Carry: GDScript = preload("../planner/carry.gd")
const Controller: GDScript = preload("controller.gd")
const Edits: GDScript = preload("../planner/edits.gd")
## What is this near to a controller's tip is touched, in metres.
const TOUCH: float = 0.12
## A tip can be inside a handle, so the rays that feel for it start this far behind.
const BEHIND: float = 0.05
const FEELERS: Array[Vector3] = [
	Vector3.FORWARD, Vector3.DOWN, Vector3.LEFT, Vector3.RIGHT, Vector3.UP
]
## A joint that is this far from where the hand wants it has met its end, in metres or radians.
const STOP_SLACK: float = 0.03

var controller: Controller
## Whether the hand touches what it holds, and does not hold it by the beam.
var is_near: bool

var _element: Node3D
## The point that was grabbed, in the controller's frame and where it last was.
var _anchor: Vector3
var _last_point: Vector3

## Empty for an article that is carried.
var _joint: Dictionary
var _axis: Vector3
var _pivot: Vector3
## The value that the hand asks for, which can lie beyond the limits.
var _wanted: float
var _is_stopped: bool = false

var _carry: Carry
## Whether it is small enough to come off its support, and where it would then be put down.
var _is_lifted: bool = false
var _landing: Transform3D
var _to_origin: Vector3
var _grip_height: float


## [param from] is the controller's transform when it met [param hit].
func _init(
	edits: Edits, with: Controller, from: Transform3D, hit: Dictionary, joint: Dictionary
) -> void:
	controller = with
	_element = hit.node
	_last_point = hit.position
	_anchor = from.affine_inverse() * _last_point
	is_near = _anchor.length() < TOUCH + BEHIND
	_joint = joint
	if joint:
		var moved: Node3D = joint.node
		_axis = (moved.global_basis * (joint.axis as Vector3)).normalized()
		_pivot = moved.global_position
		_wanted = joint.value
		return
	var size: Vector3 = (_element.call("get_aabb") as AABB).size
	# A picture finds its wall by the beam.
	is_near = is_near and size.z >= Carry.THIN
	_is_lifted = is_near and size.max(Carry.SMALL) == Carry.SMALL and edits.furniture().size() == 1
	_landing = _element.global_transform
	_to_origin = _landing.origin - _last_point
	_grip_height = _last_point.y
	var eye: Vector3 = _last_point + Vector3.UP if is_near else from.origin
	_carry = Carry.new(edits, _element, _last_point, eye)


## The nearest part around a controller's tip, as [method OfmlPlanning.pick] gives it.
static func touched(edits: Edits, with: Controller) -> Dictionary:
	var nearest: Dictionary = {}
	for feeler: Vector3 in FEELERS:
		var direction: Vector3 = with.global_basis * feeler
		var hit: Dictionary = edits.pick(with.global_position - direction * BEHIND, direction)
		if hit and hit.distance < nearest.get("distance", TOUCH + BEHIND):
			nearest = hit
	return nearest


## The joint of a hit. One without limits does not count, so a swivel chair is carried by its seat.
static func limited_joint(hit: Dictionary) -> Dictionary:
	for joint: Dictionary in hit.node.call("get_joints") if hit.joint else []:
		if joint.name == hit.joint and is_finite(joint.maximum - joint.minimum):
			return joint
	return {}


func is_alive() -> bool:
	return is_instance_valid(_element) and _element.is_inside_tree()


func follow() -> void:
	var point: Vector3 = controller.global_transform * _anchor
	if _joint:
		_move_joint(point)
	elif _is_lifted:
		_lift(point)
	elif is_near:
		_carry.follow(Vector3(point.x, _grip_height + TOUCH, point.z), Vector3.DOWN)
	else:
		_carry.follow(controller.global_position, controller.direction())
	_last_point = point


func finish() -> void:
	if _carry == null:
		return
	if _is_lifted:
		_element.global_transform = _landing
	_carry.finish()
	controller.pulse(Controller.KNOCK if _element.call("get_host") else Controller.TICK)


func _move_joint(point: Vector3) -> void:
	if _joint.motion == "translation":
		_wanted += (point - _last_point).dot(_axis)
	else:
		var before: Vector3 = (_last_point - _pivot).slide(_axis)
		_wanted += before.signed_angle_to((point - _pivot).slide(_axis), _axis)
	_element.call("set_joint_value", _joint.name, _wanted)
	var reached: float = _element.call("get_joint_value", _joint.name)
	var was_stopped: bool = _is_stopped
	_is_stopped = absf(reached - _wanted) > STOP_SLACK + _joint.step
	if _is_stopped and not was_stopped:
		controller.pulse(Controller.KNOCK)


## It hangs in the hand, and the place below it is kept for when it is let go.
func _lift(point: Vector3) -> void:
	_element.global_transform = _landing
	_carry.follow(point, Vector3.DOWN)
	_landing = _element.global_transform
	_element.global_position = point + _to_origin
