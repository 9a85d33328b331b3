@tool
extends Control
## Covers a 3D viewport while an entry of the dock is dragged, because a viewport takes only files.
## It shows the article where it would land.

const Edits: GDScript = preload("edits.gd")
const Thumbnails: GDScript = preload("../thumbnails.gd")
## How far ahead of the camera a drop into the sky lands, in metres.
const FALLBACK_DISTANCE: float = 5.0

## It has no owner, so it is never saved.
var preview: Node3D

var _viewport: SubViewport
var _pointer: Vector2


func _init(viewport: SubViewport) -> void:
	_viewport = viewport
	name = "OfmlDropZone"
	mouse_filter = Control.MOUSE_FILTER_IGNORE
	set_anchors_preset(Control.PRESET_FULL_RECT)


func _notification(what: int) -> void:
	if what == NOTIFICATION_DRAG_BEGIN and _is_entry(get_viewport().gui_get_drag_data()):
		mouse_filter = Control.MOUSE_FILTER_STOP
	elif what == NOTIFICATION_DRAG_END:
		mouse_filter = Control.MOUSE_FILTER_IGNORE
	if what in [NOTIFICATION_DRAG_END, NOTIFICATION_MOUSE_EXIT, NOTIFICATION_EXIT_TREE]:
		_remove_preview()


func _can_drop_data(at: Vector2, data: Variant) -> bool:
	if not _is_entry(data) or EditorInterface.get_edited_scene_root() == null:
		return false
	if not is_instance_valid(preview):
		preview = Thumbnails.instantiate(data.catalog, data.entry)
		preview.name = "OfmlPreview"
		preview.connect("built", _place_preview)
		Edits.home().add_child(preview, false, Node.INTERNAL_MODE_BACK)
	_pointer = at
	_place_preview()
	return true


func _drop_data(at: Vector2, data: Variant) -> void:
	_remove_preview()
	Edits.add_at(data.catalog, data.entry, _point_below(at))


func camera() -> Camera3D:
	return _viewport.get_camera_3d()


func _place_preview() -> void:
	# The ray must not meet the preview itself.
	preview.hide()
	var centre: Vector3 = preview.call("get_aabb").get_center() * Vector3(1, 0, 1)
	var wanted: Transform3D = Transform3D(Basis(), _point_below(_pointer) - centre)
	preview.show()
	var snap: Dictionary = (
		preview.call("find_snap", wanted, Edits.REACH) if preview.call("is_built") else {}
	)
	preview.global_transform = snap.get("transform", wanted)


func _remove_preview() -> void:
	if is_instance_valid(preview):
		preview.free()
	preview = null


func _is_entry(data: Variant) -> bool:
	return data is Dictionary and data.get("type") == "ofml_entry"


## The top of an article, or else the floor.
func _point_below(at: Vector2) -> Vector3:
	var pixel: Vector2 = at * Vector2(_viewport.size) / size
	var origin: Vector3 = camera().project_ray_origin(pixel)
	var direction: Vector3 = camera().project_ray_normal(pixel)
	var hit: Dictionary = OfmlScene.pick(EditorInterface.get_edited_scene_root(), origin, direction)
	if hit:
		return hit.position if hit.normal.y > 0.9 else hit.position * Vector3(1, 0, 1)
	var on_floor: Variant = Plane.PLANE_XZ.intersects_ray(origin, direction)
	return origin + direction * FALLBACK_DISTANCE if on_floor == null else on_floor
