@tool
extends Control
## Covers a 3D viewport while an entry of the dock is dragged, because a viewport takes only files.

const Edits: GDScript = preload("edits.gd")
## How far ahead of the camera a drop into the sky lands, in metres.
const FALLBACK_DISTANCE: float = 5.0

var _viewport: SubViewport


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


func _can_drop_data(_at: Vector2, data: Variant) -> bool:
	return _is_entry(data) and EditorInterface.get_edited_scene_root() != null


func _drop_data(at: Vector2, data: Variant) -> void:
	Edits.add_at(data.catalog, data.entry, _point_below(at * Vector2(_viewport.size) / size))


func _is_entry(data: Variant) -> bool:
	return data is Dictionary and data.get("type") == "ofml_entry"


## The top of an article, or else the floor.
func _point_below(pixel: Vector2) -> Vector3:
	var camera: Camera3D = _viewport.get_camera_3d()
	var origin: Vector3 = camera.project_ray_origin(pixel)
	var direction: Vector3 = camera.project_ray_normal(pixel)
	var hit: Dictionary = OfmlScene.pick(EditorInterface.get_edited_scene_root(), origin, direction)
	if hit:
		return hit.position if hit.normal.y > 0.9 else hit.position * Vector3(1, 0, 1)
	var on_floor: Variant = Plane.PLANE_XZ.intersects_ray(origin, direction)
	return origin + direction * FALLBACK_DISTANCE if on_floor == null else on_floor
