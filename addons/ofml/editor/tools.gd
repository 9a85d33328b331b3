@tool
extends EditorPlugin
## Puts the dock, the gizmos and the buttons into the editor. The extension starts it.

const BakeButton: GDScript = preload("bake_button.gd")
const CatalogInspector: GDScript = preload("catalog_inspector.gd")
const Dock: GDScript = preload("dock.gd")
const DropZone: GDScript = preload("drop_zone.gd")
const Gizmos: GDScript = preload("gizmos.gd")
const RoomTool: GDScript = preload("room_tool.gd")
const WallGizmos: GDScript = preload("wall_gizmos.gd")
const VIEWPORTS: int = 4

var _dock: Dock
var _gizmos: Gizmos
var _wall_gizmos: WallGizmos
var _catalog_inspector: CatalogInspector
var _room_tool: RoomTool
var _bake_button: BakeButton
var _drop_zones: Array[DropZone] = []
var _is_meeting_due: bool = false


func _enter_tree() -> void:
	_dock = Dock.new()
	add_control_to_dock(DOCK_SLOT_LEFT_BR, _dock)
	_gizmos = Gizmos.new()
	add_node_3d_gizmo_plugin(_gizmos)
	_wall_gizmos = WallGizmos.new()
	add_node_3d_gizmo_plugin(_wall_gizmos)
	_catalog_inspector = CatalogInspector.new()
	add_inspector_plugin(_catalog_inspector)
	_room_tool = RoomTool.new()
	_room_tool.catalog_source = _dock.list.get.bind("catalog")
	_room_tool.outline_changed.connect(update_overlays)
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_MENU, _room_tool)
	set_input_event_forwarding_always_enabled()
	set_force_draw_over_forwarding_enabled()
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
	remove_node_3d_gizmo_plugin(_wall_gizmos)
	remove_inspector_plugin(_catalog_inspector)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_MENU, _room_tool)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_MENU, _bake_button)
	for control: Variant in [_dock, _room_tool, _bake_button] + _drop_zones:
		if is_instance_valid(control):
			(control as Control).queue_free()
	_drop_zones.clear()


func _forward_3d_gui_input(camera: Camera3D, event: InputEvent) -> int:
	var is_used: bool = is_inside_tree() and _room_tool.take_input(camera, event)
	return AFTER_GUI_INPUT_STOP if is_used else AFTER_GUI_INPUT_PASS


func _forward_3d_force_draw_over_viewport(overlay: Control) -> void:
	for zone: DropZone in _drop_zones:
		if zone.get_parent() == overlay.get_parent() and _room_tool.room.button_pressed:
			_room_tool.draw_over(overlay, zone.camera())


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
