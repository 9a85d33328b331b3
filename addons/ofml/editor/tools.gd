@tool
extends EditorPlugin
## Puts the dock, the gizmos and the bake button into the editor. The extension starts it.

const BakeButton: GDScript = preload("bake_button.gd")
const Dock: GDScript = preload("dock.gd")
const DropZone: GDScript = preload("drop_zone.gd")
const Gizmos: GDScript = preload("gizmos.gd")
const VIEWPORTS: int = 4

var _dock: Dock
var _gizmos: Gizmos
var _bake_button: BakeButton
var _drop_zones: Array[DropZone] = []
var _is_meeting_due: bool = false


func _enter_tree() -> void:
	_dock = Dock.new()
	add_control_to_dock(DOCK_SLOT_LEFT_BR, _dock)
	_gizmos = Gizmos.new()
	add_node_3d_gizmo_plugin(_gizmos)
	_bake_button = BakeButton.new()
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_MENU, _bake_button)
	for index: int in VIEWPORTS:
		var viewport: SubViewport = EditorInterface.get_editor_viewport_3d(index)
		_drop_zones.append(DropZone.new(viewport))
		viewport.get_parent().get_parent().add_child(_drop_zones.back())
	get_undo_redo().history_changed.connect(_on_scene_edited)
	get_undo_redo().version_changed.connect(_on_scene_edited)


func _exit_tree() -> void:
	get_undo_redo().history_changed.disconnect(_on_scene_edited)
	get_undo_redo().version_changed.disconnect(_on_scene_edited)
	remove_control_from_docks(_dock)
	remove_node_3d_gizmo_plugin(_gizmos)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_MENU, _bake_button)
	for control: Variant in [_dock, _bake_button] + _drop_zones:
		if is_instance_valid(control):
			(control as Control).queue_free()
	_drop_zones.clear()


## The editor moves and deletes nodes without asking the planning, so metatypes hear of it here.
func _on_scene_edited() -> void:
	if not _is_meeting_due:
		_is_meeting_due = true
		_meet_neighbours.call_deferred()


func _meet_neighbours() -> void:
	_is_meeting_due = false
	var root: Node = EditorInterface.get_edited_scene_root()
	if root:
		for article: Node in root.find_children("*", "OfmlArticle"):
			article.call("meet_neighbours")
