extends RefCounted
## Draws rooms and changes them, so that their corners stay closed and no wall runs into furniture.
## Points are global.

const Edits: GDScript = preload("edits.gd")
const Shapes: GDScript = preload("shapes.gd")
const Walls: GDScript = preload("../walls.gd")

var _edits: Edits
var _planning: OfmlPlanning


func _init(edits: Edits) -> void:
	_edits = edits
	_planning = edits.planning


## The wall that starts where this one ends, or null.
func next_of(wall: OfmlWall) -> OfmlWall:
	var end: Vector3 = Walls.end_of(wall)
	for other: Node in wall.get_parent().get_children():
		if other is OfmlWall and Walls.start_of(other).distance_to(end) < Walls.JOINED:
			return other
	return null


## Adds a room to the first storey, which is made if there is none. Returns whether it could.
func add(corners: PackedVector3Array) -> bool:
	_planning.begin_action("Add room")
	var levels: Array[Node] = _planning.find_children("*", "OfmlLevel", true, false)
	var level: OfmlLevel = levels[0] if levels else OfmlLevel.new()
	if levels.is_empty():
		level.name = "Level"
		_planning.add_child(level, true)
	var outline: PackedVector2Array = []
	for corner: Vector3 in corners:
		outline.append(Shapes.flat(level.to_local(corner)))
	var added: Array[OfmlWall] = level.add_room(outline)
	var is_added: bool = _edits.report(not added.is_empty(), level) and _are_clear(added)
	if is_added:
		added.map(_edits.watch)
		_drop_border()
		_planning.commit_action()
	else:
		_planning.cancel_action()
	return is_added


## Moves corners to other points, together with the ends of all walls of one storey that meet there.
## Openings stay where they are, as far as they can. Returns whether it could.
func move_corners(storey: Node, from: Array[Vector3], to: Array[Vector3]) -> bool:
	var after: Dictionary = Walls.moved(storey, from, to)
	var before: Dictionary[OfmlWall, Dictionary] = {}
	for wall: OfmlWall in after:
		before[wall] = Walls.settings_of(wall)
	if {} in after.values():
		_edits.refuse(tr("a wall would be too short"))
		return false
	return _change(before, after)


## Gives a wall another length by moving the wall at its end, so that a rectangle stays one.
func set_length(wall: OfmlWall, length: float) -> bool:
	var from: Array[Vector3] = [Walls.end_of(wall)]
	var next: OfmlWall = next_of(wall)
	if next and absf(next.global_basis.x.dot(wall.global_basis.x)) < 0.9:
		from.append(Walls.end_of(next))
	var shift: Vector3 = wall.global_basis.x * (length - wall.width)
	var to: Array[Vector3] = []
	to.assign(from.map(func(corner: Vector3) -> Vector3: return corner + shift))
	return move_corners(wall.get_parent(), from, to)


## Sets a property, such as the height or the material, of all walls in a wall's chain.
func set_on_room(wall: OfmlWall, property: String, value: Variant) -> bool:
	var before: Dictionary[OfmlWall, Dictionary] = {}
	var after: Dictionary[OfmlWall, Dictionary] = {}
	for member: OfmlWall in _chain(wall):
		before[member] = {property: member.get(property)}
		after[member] = {property: value}
	return _change(before, after)


## Replaces the doors and windows of a wall, and of the next room's wall where the two are one.
## Returns whether they fit.
func set_openings(wall: OfmlWall, openings: Array[Rect2]) -> bool:
	if not Walls.fit(wall, openings):
		_edits.refuse(tr("the wall has no room for it there"))
		return false
	var before: Dictionary[OfmlWall, Dictionary] = {}
	var after: Dictionary[OfmlWall, Dictionary] = {wall: {"openings": openings}}
	for twin: OfmlWall in _edits.walls().filter(_is_twin.bind(wall)):
		var through: Array[Rect2] = _seen_from(twin, wall, wall.openings)
		var is_its_own: Callable = func(opening: Rect2) -> bool:
			return not through.any(func(old: Rect2) -> bool: return old.is_equal_approx(opening))
		after[twin] = {
			"openings": twin.openings.filter(is_its_own) + _seen_from(twin, wall, openings)
		}
	for member: OfmlWall in after:
		before[member] = {"openings": member.openings.duplicate()}
	return _change(before, after)


## Gives walls new settings as one step, and their old ones again if that has spoilt anything.
func _change(before: Dictionary[OfmlWall, Dictionary], after: Dictionary) -> bool:
	var clear: Array = before.keys().filter(_is_clear)
	var was_sound: bool = before.keys().all(_is_sound)
	_planning.begin_action("Change room")
	Walls.assign(after)
	var is_sound: bool = not was_sound or before.keys().all(_is_sound)
	if not is_sound:
		_edits.refuse(tr("the outline of the room would cross itself"))
	var is_changed: bool = is_sound and _are_clear(clear)
	if is_changed:
		_edits.report(true)
		_drop_border()
	else:
		Walls.assign(before)
	_planning.commit_action()
	return is_changed


func _is_clear(wall: OfmlWall) -> bool:
	var other: Node3D = wall.find_collision()
	return other == null or other is OfmlWall


func _are_clear(changed: Array) -> bool:
	var are_clear: bool = not _planning.avoid_collisions or changed.all(_is_clear)
	if not are_clear:
		_edits.refuse(tr("something is in the way"))
	return are_clear


## Whether no wall of its chain crosses it, and the chain goes round its room the right way.
func _is_sound(wall: OfmlWall) -> bool:
	var chain: Array[OfmlWall] = _chain(wall)
	var is_closed: bool = next_of(chain[-1]) == wall
	var start: Vector2 = Shapes.flat(Walls.start_of(wall))
	var end: Vector2 = Shapes.flat(Walls.end_of(wall))
	var area: float = 0.0
	for index: int in chain.size():
		var from: Vector2 = Shapes.flat(Walls.start_of(chain[index]))
		var to: Vector2 = Shapes.flat(Walls.end_of(chain[index]))
		area += (from - start).cross(to - start)
		var is_neighbour: bool = index <= 1 or (is_closed and index == chain.size() - 1)
		if not is_neighbour and Geometry2D.segment_intersects_segment(start, end, from, to) != null:
			return false
	return not is_closed or area > 0.0


## A wall and those that follow it.
func _chain(wall: OfmlWall) -> Array[OfmlWall]:
	var chain: Array[OfmlWall] = []
	while wall and wall not in chain:
		chain.append(wall)
		wall = next_of(wall)
	return chain


## Two rooms side by side each have a wall in the same place.
func _is_twin(other: OfmlWall, wall: OfmlWall) -> bool:
	var depth: float = -wall.to_local(Walls.start_of(other)).z
	var is_behind: bool = depth > 0.0 and depth < wall.thickness + other.thickness + Walls.JOINED
	return is_behind and other.global_basis.x.dot(wall.global_basis.x) < -0.9999


## Those of a wall's openings that also go through its twin, in the twin's measures.
func _seen_from(twin: OfmlWall, wall: OfmlWall, openings: Array[Rect2]) -> Array[Rect2]:
	var seen: Array[Rect2] = []
	for opening: Rect2 in openings:
		opening.position.x = twin.to_local(wall.to_global(Vector3.RIGHT * opening.end.x)).x
		if opening.end.x > 0.0 and opening.position.x < twin.width:
			seen.append(opening)
	return seen


## A border would keep furniture out of a room that has outgrown it.
func _drop_border() -> void:
	for wall: OfmlWall in _edits.walls() if _planning.border.has_volume() else []:
		if not _planning.border.grow(Walls.JOINED).has_point(
			_planning.to_local(Walls.start_of(wall))
		):
			_planning.border = AABB()
