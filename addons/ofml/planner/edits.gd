extends Node
## What a user can do to a planning and its selection, whatever the device. Each call is one step
## for undo. The planner's controls share one of these.

## Tells the user how something went. It is empty if there is nothing to say.
signal remarked(text: String)
## Emitted when an element has come, gone or been built anew.
signal changed
## Emitted for each new element, also for the walls of a new room.
signal added(element: Node3D)

const Shapes: GDScript = preload("shapes.gd")
const Thumbnails: GDScript = preload("../thumbnails.gd")
## Points that are this near count as meeting, in metres.
const TOUCHING: float = 0.002
## How far a copy in a row may shift to meet an attach point, in metres.
const ROW_REACH: float = 0.15
## The surfaces that a ray passes through before it gives up.
const MOST_SURFACES: int = 64
## The elements of a row that are asked for a free point.
const MOST_HOSTS: int = 64

var planning: OfmlPlanning
## The walls that the camera looks through, which rays pass too.
var cut_away: Dictionary[int, bool] = {}

var _copied: Array = []
## A search for them in each frame would visit every mesh of the plan.
var _walls: Array = []


func _init(of_planning: OfmlPlanning) -> void:
	planning = of_planning
	planning.get_elements().map(watch)
	planning.element_added.connect(watch)
	planning.element_removing.connect(changed.emit.unbind(1))


## Follows an element that the planning has not announced, such as one that a script has put there.
func watch(element: Node3D) -> void:
	if not element.is_connected("built", changed.emit):
		element.connect("built", changed.emit)
	if element is OfmlWall and element not in _walls:
		_walls.append(element)
	added.emit(element)
	changed.emit()


## As [method OfmlPlanning.pick], but through the walls that are cut away, and through the
## [param ignored] elements with all on them.
func pick(origin: Vector3, direction: Vector3, ignored: Array = []) -> Dictionary:
	var from: Vector3 = origin
	for _surface: int in MOST_SURFACES:
		var hit: Dictionary = planning.pick(from, direction)
		if hit.is_empty():
			break
		var has_it: Callable = func(element: Node) -> bool:
			return element == hit.node or element.is_ancestor_of(hit.node)
		if not (hit.node.get_instance_id() in cut_away or ignored.any(has_it)):
			return hit
		from = hit.position + direction * TOUCHING
	return {}


func walls() -> Array:
	_walls = _walls.filter(_is_present)
	return _walls.duplicate()


## The selected elements that are no walls.
func furniture() -> Array[Node3D]:
	return planning.get_selection().filter(_is_furniture)


## Adds and selects an entry of the catalogue's list: at the selected element if it fits there. If
## that is one of its kind, such as a chair at a table, the next free point of their row serves too.
func add(entry: Dictionary) -> Node3D:
	var element: Node3D = Thumbnails.instantiate(planning.catalog, entry)
	var previous: Node3D = planning.get_selected()
	planning.begin_action("Add")
	if report(planning.add_element(element)):
		var has_seat: bool = _is_at_named_point(element)
		if not has_seat and previous and _kind(previous) == _kind(element):
			_seat(element, planning.get_row(previous).slice(0, MOST_HOSTS))
		planning.select(element)
	else:
		element.free()
		element = null
	planning.commit_action()
	return element


## Turns the selection about its middle, in radians.
func turn(angle: float) -> void:
	var tops: Array[Node3D] = Shapes.topmost(furniture())
	if tops.is_empty():
		return
	var frame: Transform3D = tops[-1].global_transform
	var pivot: Vector3 = frame * Shapes.bounds(tops, frame).get_center()
	var is_checked: bool = planning.avoid_collisions and not Shapes.collide(tops)
	var swing: Callable = func(top: Node3D) -> bool:
		var target: Vector3 = pivot + (top.global_position - pivot).rotated(Vector3.UP, angle)
		return (
			planning.turn_element(top, angle)
			and planning.move_element(top, planning.to_local(target))
		)
	planning.begin_action("Turn")
	var has_turned: bool = _unchecked(func() -> bool: return report(tops.all(swing)))
	if not has_turned or (is_checked and _refuse_if_colliding(tops)):
		planning.cancel_action()
	else:
		planning.commit_action()


## Moves the selection by a global offset.
func nudge(offset: Vector3) -> void:
	if furniture():
		report(planning.move_elements(furniture(), planning.global_basis.inverse() * offset))


## Removes the selection, as far as its classes agree.
func remove() -> void:
	remarked.emit("")
	planning.begin_action("Remove")
	for element: Node3D in Shapes.topmost(planning.get_selection()):
		if not planning.remove_element(element):
			report(false)
	planning.commit_action()


## Remembers the selection for [method paste].
func copy() -> void:
	_copied = furniture()


## Copies what has been remembered and is still there, with its middle above a global point. Without
## a point, the copies go beside it.
func paste(point: Vector3 = Vector3.INF) -> void:
	var originals: Array = _copied.filter(_is_present)
	if originals.is_empty():
		remarked.emit(tr("Select something and copy it first."))
	elif point.is_finite():
		var offset: Vector3 = (point - Shapes.bounds(originals).get_center()) * Vector3(1, 0, 1)
		var copies: Array = _duplicate(originals, offset)
		if report(not copies.is_empty()):
			planning.select_many(copies)
	else:
		planning.select_many(originals)
		duplicate_selection()


## Copies the selection to the first side that has room, and selects the copies.
func duplicate_selection() -> void:
	var originals: Array[Node3D] = furniture()
	planning.begin_action("Duplicate")
	for direction: Vector3 in [Vector3.RIGHT, Vector3.LEFT, Vector3.BACK, Vector3.FORWARD]:
		var copies: Array = _copy_beside(originals, direction, 0.0) if originals else []
		if copies:
			planning.select_many(copies)
			planning.commit_action()
			return
	planning.cancel_action()


## Makes a row of so many more copies of the selection, as far as there is room. [param direction]
## is an axis of the last selected element. Without a [param gap] the copies attach where they can.
func repeat(count: int, direction: Vector3, gap: float = 0.0) -> void:
	var last: Array = furniture()
	var all: Array = Array(last).duplicate()
	planning.begin_action("Repeat")
	for made: int in count if last else 0:
		last = _copy_beside(last, direction, gap)
		if last.is_empty():
			remarked.emit(tr("There is room for %d of %d copies.") % [made, count])
			break
		all.append_array(last)
	if all.size() > furniture().size():
		planning.select_many(all)
		planning.commit_action()
	else:
		planning.cancel_action()


## Selects all articles and blocks.
func select_all() -> void:
	planning.select_many(planning.get_elements().filter(_is_furniture))


## Selects all that are the same article or block as a selected one, whatever their options.
func select_alike() -> void:
	var kinds: Dictionary[String, bool] = {}
	for element: Node3D in furniture():
		kinds[_kind(element)] = true
	var is_alike: Callable = func(element: Node3D) -> bool: return _kind(element) in kinds
	planning.select_many(planning.get_elements().filter(is_alike))


## Says why the planning, or another object with [code]get_refusal()[/code], has refused something.
## Returns [param has_worked].
func report(has_worked: bool, asked: Object = null) -> bool:
	if has_worked:
		remarked.emit("")
		return true
	asked = asked if asked else planning
	var code: String = asked.call("get_refusal_code")
	var message: String = asked.call("get_refusal")
	# Messages are English and name things, so a translation goes by the code.
	var reason: String = tr(code, "refusal")
	if reason == code:
		reason = message
	elif code in ["file", "unsavable", "unknown", "argument"]:
		reason += " (%s)" % message
	refuse(reason)
	return false


## Says that something cannot be done, for a reason that has been translated.
func refuse(reason: String) -> void:
	remarked.emit(tr("Not possible: %s.") % reason)


## Attaches an element to the first free point that the data of one of the hosts has for it.
func _seat(element: Node3D, hosts: Array) -> void:
	for host: Node3D in hosts:
		for point: String in Shapes.named_points(host) if host != element else []:
			if element.call("attach_to", host, point):
				return


func _is_at_named_point(element: Node3D) -> bool:
	var host: Node3D = element.call("get_host")
	return host != null and element.get("attachment").point in Shapes.named_points(host)


## Neighbours that share a part overlap until they are attached, so collisions count only then.
func _copy_beside(originals: Array, direction: Vector3, gap: float) -> Array:
	var frame: Transform3D = (originals[-1] as Node3D).global_transform.orthonormalized()
	var length: float = Shapes.bounds(originals, frame).size.dot(direction.abs())
	var offset: Vector3 = frame.basis * direction * (length + gap)
	var copies: Array = _unchecked(_duplicate.bind(originals, offset))
	if not report(not copies.is_empty()):
		return []
	if is_zero_approx(gap):
		_unchecked(_join.bind(copies, originals))
	var is_walled_off: bool = _has_wall_between(originals, copies)
	if planning.avoid_collisions and (_refuse_if_colliding(copies) or is_walled_off):
		refuse(tr("there is no room for it"))
		Shapes.topmost(copies).map(planning.remove_element)
		return []
	return copies


func _duplicate(originals: Array, offset: Vector3) -> Array:
	return planning.duplicate_elements(originals, planning.global_basis.inverse() * offset)


## Shifts copies so that one of them meets an attach point of an original, and links the two.
func _join(copies: Array, originals: Array) -> void:
	for piece: Node3D in Shapes.topmost(copies):
		var snap: Dictionary = piece.call("find_snap", piece.global_transform, ROW_REACH)
		if (
			snap
			and snap.host in originals
			and snap.transform.basis.is_equal_approx(piece.global_basis)
		):
			var shift: Vector3 = snap.transform.origin - piece.global_position
			planning.move_elements(copies, planning.global_basis.inverse() * shift)
			piece.call("snap", TOUCHING)
			return


func _has_wall_between(originals: Array, copies: Array) -> bool:
	var from: Vector3 = Shapes.bounds(originals).get_center()
	var way: Vector3 = Shapes.bounds(copies).get_center() - from
	var is_crossed: Callable = func(wall: OfmlWall) -> bool:
		return wall.pick(from, way).get("distance", INF) < way.length()
	return walls().any(is_crossed)


func _refuse_if_colliding(elements: Array) -> bool:
	var collides: bool = Shapes.collide(elements)
	if collides:
		refuse(tr("something is in the way"))
	return collides


## Runs the steps of a change whose result is checked as a whole.
func _unchecked(work: Callable) -> Variant:
	var avoids_collisions: bool = planning.avoid_collisions
	planning.avoid_collisions = false
	var result: Variant = work.call()
	planning.avoid_collisions = avoids_collisions
	return result


func _is_present(element: Variant) -> bool:
	return is_instance_valid(element) and planning.is_ancestor_of(element)


func _is_furniture(element: Node3D) -> bool:
	return element is not OfmlWall


## A name counts without its package, which the list gives and a scene may leave out.
static func _kind(element: Node3D) -> String:
	var given: Variant = element.get("article" if element is OfmlArticle else "odb_name")
	return element.get_class() + str(given).rsplit("::", true, 1)[-1]
