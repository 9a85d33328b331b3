extends Node3D
## What the hands do: one points at the menu and the room, and either grabs.

const Board: GDScript = preload("board.gd")
const Controller: GDScript = preload("controller.gd")
const Edits: GDScript = preload("../planner/edits.gd")
const Grab: GDScript = preload("grab.gd")
const Hand: GDScript = preload("../planner/hand.gd")
const Marks: GDScript = preload("marks.gd")
## A controller that turns less in radians, and moves less in metres, while its trigger is held
## makes a click.
const CLICK_TURN: float = 0.04
const CLICK_SHIFT: float = 0.03
const LONGEST_BEAM: float = 10.0
const BEAM_WIDTH: float = 0.002
## The radius of the dot at the beam's end, for each metre of the beam.
const DOT_SIZE: float = 0.006

## The one that points.
var controller: Controller
## Whether the beam makes way for something else, such as a teleport's arc.
var is_put_aside: bool = false

var _edits: Edits
var _board: Board
var _hand: Hand
var _beam: MeshInstance3D = Marks.glowing(BoxMesh.new())
var _dot: MeshInstance3D = Marks.glowing(Marks.ball(1.0))
var _grab: Grab
var _is_grabbed_by_trigger: bool = false
var _is_clicking_menu: bool = false
var _menu_point: Vector3 = Vector3.INF
## Whether the trigger is held on the room and may still make a click; how the controller was held
## when it was pulled, and at what.
var _is_clicking_room: bool = false
var _pulled_from: Transform3D
var _pulled_at: Dictionary = {}


func _init(edits: Edits, board: Board) -> void:
	_edits = edits
	_board = board
	_hand = Hand.new(edits)
	top_level = true
	add_child(_beam)
	add_child(_dot)


func _process(_delta: float) -> void:
	if _is_clicking_room and _has_left_click():
		_is_clicking_room = false
		_hand.cancel()
		_drag()
	if _grab and not (_grab.is_alive() and _grab.controller.get_has_tracking_data()):
		cancel()
	if _grab:
		_grab.follow()
	_menu_point = _board.hover(controller.global_position, controller.direction())
	_draw_beam()


func _exit_tree() -> void:
	cancel()


func is_holding() -> bool:
	return _grab != null


func is_on_menu() -> bool:
	return _menu_point.is_finite()


func pull_trigger() -> void:
	if _grab:
		return
	if is_on_menu():
		_is_clicking_menu = true
		_board.click(true)
		controller.pulse(Controller.TICK)
	else:
		_is_clicking_room = true
		_pulled_from = controller.global_transform
		_pulled_at = _edits.pick(controller.global_position, controller.direction())
		_hand.press(controller.global_position, controller.direction())


func release_trigger() -> void:
	if _is_clicking_menu:
		_is_clicking_menu = false
		_board.click(false)
	elif _is_clicking_room:
		_is_clicking_room = false
		_hand.release()
		if _pulled_at:
			controller.pulse(Controller.TICK)
	elif _grab and _is_grabbed_by_trigger:
		_finish()


## Takes what a controller touches, or else what it points at.
func grab(with: Controller) -> void:
	if _grab or _is_clicking_menu or (with == controller and is_on_menu()):
		return
	_is_clicking_room = false
	_hand.cancel()
	var hit: Dictionary = Grab.touched(_edits, with)
	if hit.is_empty() and with == controller:
		hit = _edits.pick(with.global_position, with.direction())
	_begin(with, with.global_transform, hit)
	_is_grabbed_by_trigger = false


func let_go(with: Controller) -> void:
	if _grab and _grab.controller == with and not _is_grabbed_by_trigger:
		_finish()


## Puts back what is held.
func cancel() -> void:
	if _grab and is_instance_valid(_edits.planning):
		_edits.planning.cancel_action()
	_grab = null


func _has_left_click() -> bool:
	return (
		controller.direction().angle_to(-_pulled_from.basis.z) > CLICK_TURN
		or controller.global_position.distance_to(_pulled_from.origin) > CLICK_SHIFT
	)


## The trigger moves only what is selected, so that a shaky click moves nothing.
func _drag() -> void:
	var element: Variant = _pulled_at.get("node")
	if is_instance_valid(element) and element in _edits.planning.get_selection():
		_begin(controller, _pulled_from, _pulled_at)
		_is_grabbed_by_trigger = true


func _begin(with: Controller, from: Transform3D, hit: Dictionary) -> void:
	if hit.is_empty():
		return
	var planning: OfmlPlanning = _edits.planning
	var joint: Dictionary = Grab.limited_joint(hit)
	if joint.is_empty():
		if hit.node is OfmlWall or hit.node is OfmlLevel:
			return
		if not (hit.node in planning.get_selection() or _edits.report(planning.select(hit.node))):
			return
	planning.begin_action("Move")
	_grab = Grab.new(_edits, with, from, hit, joint)
	with.pulse(Controller.TICK)


func _finish() -> void:
	if _grab.is_alive():
		_grab.finish()
	_grab = null
	_edits.planning.commit_action()


func _draw_beam() -> void:
	visible = controller.visible and not is_put_aside and not (_grab and _grab.is_near)
	if not visible:
		return
	var length: float = controller.global_position.distance_to(_menu_point)
	if not is_on_menu():
		var hit: Dictionary = _edits.pick(controller.global_position, controller.direction())
		length = hit.get("distance", INF)
	_dot.visible = length < LONGEST_BEAM
	length = clampf(length, BEAM_WIDTH, LONGEST_BEAM)
	global_transform = controller.global_transform
	_beam.scale = Vector3(BEAM_WIDTH, BEAM_WIDTH, length)
	_beam.position.z = -length / 2.0
	_dot.scale = Vector3.ONE * DOT_SIZE * length
	_dot.position.z = -length
