extends RefCounted
## Clicks and drags as rays, from a mouse, a finger or a controller. A click selects, and on what
## is selected it opens or closes a joint. A drag carries the selection.

const Carry: GDScript = preload("carry.gd")
const Edits: GDScript = preload("edits.gd")
const JOINT_SECONDS: float = 0.5
## How far a joint without limits turns at a click.
const FREE_TURN: float = PI / 4

var _edits: Edits
## What it was pressed on, as [method OfmlPlanning.pick] gives it.
var _pressed: Dictionary = {}
var _eye: Vector3
var _may_carry: bool = false
var _has_dragged: bool = false
var _carry: Carry


func _init(edits: Edits) -> void:
	_edits = edits


## Returns whether a drag would now carry something. That takes an element that is selected already,
## unless it [param grabs_any].
func press(origin: Vector3, direction: Vector3, grabs_any: bool = false) -> bool:
	cancel()
	_pressed = _edits.pick(origin, direction)
	_eye = origin
	var element: Node3D = _element()
	var is_furniture: bool = element != null and element is not OfmlWall
	_may_carry = is_furniture and (grabs_any or element in _edits.planning.get_selection())
	return _may_carry


func drag(origin: Vector3, direction: Vector3, snaps: bool = true) -> void:
	_has_dragged = true
	var planning: OfmlPlanning = _edits.planning
	if _carry == null and _may_carry and _element():
		if _element() in planning.get_selection() or _edits.report(planning.select(_element())):
			planning.begin_action("Move")
			_carry = Carry.new(_edits, _element(), _pressed.position, _eye)
	if _carry:
		_carry.follow(origin, direction, snaps)


## Ends a drag, or else is a click. One that [param adds] keeps the rest of the selection.
func release(adds: bool = false) -> void:
	if _carry:
		_carry.finish()
		_edits.planning.commit_action()
		_carry = null
	elif not _has_dragged:
		_click(_element(), adds)
	cancel()


## Puts back what is being carried, and forgets the press.
func cancel() -> void:
	if _carry:
		_edits.planning.cancel_action()
	_carry = null
	_pressed = {}
	_may_carry = false
	_has_dragged = false


func _element() -> Node3D:
	var element: Variant = _pressed.get("node")
	return element if is_instance_valid(element) and element.is_inside_tree() else null


func _click(element: Node3D, adds: bool) -> void:
	var planning: OfmlPlanning = _edits.planning
	var selection: Array[Node3D] = planning.get_selection()
	if element == null:
		planning.select_many(selection if adds else [])
	elif adds:
		if element in selection:
			selection.erase(element)
		else:
			selection.append(element)
		_edits.report(planning.select_many(selection))
	elif selection != [element]:
		_edits.report(planning.select(element, _pressed.part, _pressed.position))
	elif _pressed.joint:
		_toggle(element, _pressed.joint)


func _toggle(element: Node3D, joint_name: String) -> void:
	for joint: Dictionary in element.call("get_joints"):
		if joint.name == joint_name:
			var open: float = joint.maximum if joint.maximum > -joint.minimum else joint.minimum
			var closed: float = clampf(0.0, joint.minimum, joint.maximum)
			var target: float = open if is_equal_approx(joint.value, closed) else closed
			var move: Callable = func(value: float) -> void:
				element.call("set_joint_value", joint_name, value)
			var tween: Tween = element.create_tween().set_trans(Tween.TRANS_SINE)
			target = joint.value + FREE_TURN if is_inf(open) else target
			tween.tween_method(move, joint.value, target, JOINT_SECONDS)
