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
		_commit_new(node)
	return node


## Adds an entry of a catalogue, attached to a host if there is one and it has room.
static func add_beside(catalog: OfmlCatalog, entry: Dictionary, host: Node3D) -> Node3D:
	var node: Node3D = _add(catalog, entry)
	if node:
		if host and not node.call("attach_to", host):
			var warning: String = "%s is not attached: %s." % [node.name, node.call("get_refusal")]
			EditorInterface.get_editor_toaster().push_toast(warning, EditorToaster.SEVERITY_WARNING)
		_commit_new(node)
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


## Adds the node to the scene's first planning, or else to its root.
static func _add(catalog: OfmlCatalog, entry: Dictionary) -> Node3D:
	var root: Node = EditorInterface.get_edited_scene_root()
	if root == null:
		EditorInterface.get_editor_toaster().push_toast("Open or make a scene first.")
		return null
	var node: Node3D = Thumbnails.instantiate(catalog, entry)
	var plannings: Array[Node] = root.find_children("*", "OfmlPlanning")
	var parent: Node = plannings.front() if plannings and root is not OfmlPlanning else root
	parent.add_child(node, true)
	return node


static func _commit_new(node: Node3D) -> void:
	var root: Node = EditorInterface.get_edited_scene_root()
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	node.owner = root
	history.create_action("Add %s" % node.name, UndoRedo.MERGE_DISABLE, root)
	history.add_do_method(node.get_parent(), "add_child", node, true)
	history.add_do_property(node, "owner", root)
	history.add_do_reference(node)
	history.add_undo_method(node.get_parent(), "remove_child", node)
	history.commit_action(false)
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
