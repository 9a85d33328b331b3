extends Node
## What a visitor can do to the planning, whether with a mouse or a controller.

## Tells the visitor how something went.
signal remarked(text: String)
## Emitted when the article list may have changed.
signal changed

const Thumbnails: GDScript = preload("res://addons/ofml/thumbnails.gd")
## How near a point must be to snap, in metres.
const REACH: float = 0.25
const JOINT_SECONDS: float = 0.5
## How far a joint without limits turns at a click.
const FREE_TURN: float = PI / 4

var planning: OfmlPlanning
var plan_path: String = "user://showroom.ofmlplan"
var list_path: String = "user://articles.csv"

## What the pointer was pressed on, as OfmlPlanning.pick() gives it.
var _pressed: Dictionary = {}
var _was_selected: bool = false
var _has_dragged: bool = false
## From the point that the element stands on to its origin.
var _grip: Vector3


func _init(of_planning: OfmlPlanning) -> void:
	planning = of_planning
	planning.get_elements().map(_watch)
	planning.element_added.connect(_watch)
	planning.element_removing.connect(changed.emit.unbind(1))


## Returns whether a drag would now move an element. That takes one that is selected already.
func press(origin: Vector3, direction: Vector3) -> bool:
	_pressed = planning.pick(origin, direction)
	_has_dragged = false
	_was_selected = not _pressed.is_empty() and _pressed.node == planning.get_selected()
	if _was_selected:
		var element: Node3D = _pressed.node
		_grip = (element.global_position - _support(element, origin, direction)) * Vector3(1, 0, 1)
	return _was_selected


func drag(origin: Vector3, direction: Vector3) -> void:
	_has_dragged = true
	var element: Node3D = planning.get_selected()
	if not _was_selected or element == null:
		return
	var target: Transform3D = element.global_transform
	target.origin = _support(element, origin, direction) + _grip
	var snap: Dictionary = element.call("find_snap", target, REACH)
	target = snap.get("transform", target)
	planning.place_element(element, planning.global_transform.affine_inverse() * target)


## Ends a drag. Without one it is a click, which selects, and on what is selected opens or closes.
func release() -> void:
	var element: Variant = _pressed.get("node")
	if _has_dragged:
		if _was_selected and planning.get_selected():
			planning.get_selected().call("snap", 0.001)
	elif not is_instance_valid(element) or element is OfmlWall:
		planning.select(null)
	elif not _was_selected:
		_report(planning.select(element, _pressed.part, _pressed.position))
	elif _pressed.joint:
		_toggle(element, _pressed.joint)
	_pressed = {}
	_was_selected = false


## Adds an entry of the catalogue: at the selected article if it fits there.
func add(entry: Dictionary) -> void:
	var element: Node3D = Thumbnails.instantiate(planning.catalog, entry)
	if _report(planning.add_element(element)):
		planning.select(element)
	else:
		element.free()


func turn(angle: float) -> void:
	if planning.get_selected():
		_report(planning.turn_element(planning.get_selected(), angle))


func remove() -> void:
	if planning.get_selected():
		_report(planning.remove_element(planning.get_selected()))


func save_plan() -> void:
	if _report(planning.save_plan(plan_path) == OK):
		remarked.emit("Saved %s" % ProjectSettings.globalize_path(plan_path))


func load_plan() -> void:
	_report(planning.load_plan(plan_path) == OK)


func save_list() -> void:
	var file: FileAccess = FileAccess.open(list_path, FileAccess.WRITE)
	var is_saved: bool = file != null and file.store_buffer(OfmlScene.get_article_csv(planning))
	var path: String = ProjectSettings.globalize_path(list_path)
	remarked.emit(("Saved %s" if is_saved else "Cannot write %s") % path)


func save_drawing(path: String) -> void:
	var drawing: OfmlDrawing = OfmlDrawing.new()
	drawing.title = "Showroom"
	drawing.paper = "A3"
	var is_saved: bool = drawing.draw_plan(planning) and drawing.save(path) == OK
	var saved: String = "Saved %s" % ProjectSettings.globalize_path(path)
	remarked.emit(saved if is_saved else "Not possible: %s." % drawing.get_refusal())


func _watch(element: Node3D) -> void:
	element.connect("built", changed.emit)
	changed.emit()


func _report(has_worked: bool) -> bool:
	remarked.emit("" if has_worked else "Not possible: %s." % planning.get_refusal())
	return has_worked


## Where a ray meets the top of another element, or else the floor.
func _support(element: Node3D, origin: Vector3, direction: Vector3) -> Vector3:
	element.hide()
	var hit: Dictionary = planning.pick(origin, direction)
	element.show()
	var is_small: bool = (element.call("get_aabb") as AABB).size.y < 0.7
	if hit and hit.normal.y > 0.99 and is_small:
		return hit.position
	var on_floor: Variant = Plane.PLANE_XZ.intersects_ray(origin, direction)
	return element.global_position if on_floor == null else on_floor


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
