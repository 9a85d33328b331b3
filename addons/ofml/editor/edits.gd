@tool
extends RefCounted
## The changes that the dock and the gizmos make to the edited scene. Each is one step of undo.

const Thumbnails: GDScript = preload("../thumbnails.gd")
## How near a point must be to snap, in metres.
const REACH: float = 0.35


static func is_element(node: Node) -> bool:
	return node is OdbNode or node is OfmlArticle or node is OfmlWall


## Adds an entry of a catalogue at a global position, or at an attach point or wall near that.
static func add_at(catalog: OfmlCatalog, entry: Dictionary, position: Vector3) -> Node3D:
	var node: Node3D = _add(catalog, entry)
	if node:
		catalog.wait_until_built()
		var bounds: AABB = node.call("get_aabb")
		node.global_position = position - bounds.get_center() * Vector3(1, 0, 1)
		node.call("snap", REACH)
		_commit_new("Add %s" % node.name, [node])
	return node


## Adds an entry of a catalogue, attached to a host if there is one and it has room.
static func add_beside(catalog: OfmlCatalog, entry: Dictionary, host: Node3D) -> Node3D:
	var node: Node3D = _add(catalog, entry)
	if node:
		if host and not node.call("attach_to", host):
			warn("%s is not attached: %s." % [node.name, node.call("get_refusal")])
		_commit_new("Add %s" % node.name, [node])
	return node


## Where a node is, in the form that [method restore] takes.
static func place_of(node: Node3D) -> Dictionary:
	return {
		"parent": node.get_parent(),
		"index": node.get_index(),
		"name": node.name,
		"transform": node.transform,
		"attachment": node.get("attachment"),
	}


static func restore(node: Node3D, place: Dictionary) -> void:
	if node.get_parent() != place.parent:
		node.reparent(place.parent, false)
		node.get_parent().move_child(node, place.index)
		node.name = place.name
	node.transform = place.transform
	node.set("attachment", place.attachment)


## Records a move that has been made.
static func commit_move(node: Node3D, before: Dictionary) -> void:
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	var edits: RefCounted = new()
	history.create_action("Move %s" % node.name, UndoRedo.MERGE_DISABLE, node)
	history.add_do_method(edits, "restore", node, place_of(node))
	history.add_undo_method(edits, "restore", node, before)
	history.commit_action(false)


## Records a change of the joints that has been made.
static func commit_joints(node: Node3D, before: Dictionary) -> void:
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action("Move a Joint of %s" % node.name, UndoRedo.MERGE_DISABLE, node)
	history.add_do_property(node, "joint_values", node.get("joint_values").duplicate())
	history.add_undo_property(node, "joint_values", before)
	history.commit_action(false)


## Records changes that have been made. [param before] has the old values by node and property.
static func commit_settings(action: String, before: Dictionary) -> void:
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action(action, UndoRedo.MERGE_DISABLE, EditorInterface.get_edited_scene_root())
	for node: Node in before:
		for property: String in before[node]:
			history.add_do_property(node, property, node.get(property))
			history.add_undo_property(node, property, before[node][property])
	history.commit_action(false)


## Adds the walls around global corners to the scene's first storey, or to a new one.
static func add_room(corners: PackedVector3Array, catalog: OfmlCatalog) -> Array[OfmlWall]:
	var root: Node = EditorInterface.get_edited_scene_root()
	var levels: Array[Node] = root.find_children("*", "OfmlLevel")
	var level: OfmlLevel = root if root is OfmlLevel else levels.front() if levels else null
	var added: Array[Node] = []
	if level == null:
		level = OfmlLevel.new()
		level.name = "Level"
		home().add_child(level, true)
		added.append(level)
	var outline: PackedVector2Array = []
	for corner: Vector3 in corners:
		outline.append(Vector2(level.to_local(corner).x, level.to_local(corner).z))
	var walls: Array[OfmlWall] = level.add_room(outline)
	if walls.is_empty():
		warn("That is no room: %s." % level.get_refusal())
		added.map(func(node: Node) -> void: node.free())
		return walls
	for wall: OfmlWall in walls:
		wall.catalog = wall.catalog if wall.catalog else catalog
		added.append(wall)
	_commit_new("Add Room", added)
	return walls


static func warn(message: String) -> void:
	EditorInterface.get_editor_toaster().push_toast(message, EditorToaster.SEVERITY_WARNING)


## Where new nodes go: the scene's first planning, or else its root.
static func home() -> Node:
	var root: Node = EditorInterface.get_edited_scene_root()
	var plannings: Array[Node] = root.find_children("*", "OfmlPlanning")
	return plannings.front() if plannings and root is not OfmlPlanning else root


static func _add(catalog: OfmlCatalog, entry: Dictionary) -> Node3D:
	if EditorInterface.get_edited_scene_root() == null:
		warn("Open or make a scene first.")
		return null
	var node: Node3D = Thumbnails.instantiate(catalog, entry)
	var parent: Node = home()
	# Godot would count on from the digits of an article's number, and make DK-1601 of DK-1600.
	var stem: String = node.name + ("_" if node.name.right(1).is_valid_int() else "")
	var count: int = 1
	while parent.has_node(NodePath(node.name)):
		count += 1
		node.name = stem + str(count)
	parent.add_child(node)
	return node


## Records that nodes have been added, and selects the last.
static func _commit_new(action: String, nodes: Array[Node]) -> void:
	var root: Node = EditorInterface.get_edited_scene_root()
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action(action, UndoRedo.MERGE_DISABLE, root, true)
	for node: Node in nodes:
		node.owner = root
		history.add_do_method(node.get_parent(), "add_child", node, true)
		history.add_do_property(node, "owner", root)
		history.add_do_reference(node)
		history.add_undo_method(node.get_parent(), "remove_child", node)
	history.commit_action(false)
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(nodes.back())
