extends Node
## Lets a camera that circles a room see into it. The walls in front are left out by the renderer
## alone, so they stay in plans, drawings and exports.

const Edits: GDScript = preload("edits.gd")

## Walls are cut away only while this camera is current and has a perspective. It may be null.
var camera: Camera3D
## Whether walls, floors and ceilings cast shadows. With them, daylight from outside stays outside.
var casts_shadows: bool = false

var _edits: Edits
var _is_stale: bool = true
## The walls and the storeys.
var _building: Array = []


func _init(edits: Edits, of_camera: Camera3D) -> void:
	_edits = edits
	camera = of_camera
	edits.changed.connect(_outdate)


func _process(_delta: float) -> void:
	var was_stale: bool = _is_stale
	_is_stale = false
	if was_stale:
		_building = _edits.walls()
		for wall: OfmlWall in _edits.walls():
			if wall.get_parent() is OfmlLevel and wall.get_parent() not in _building:
				_building.append(wall.get_parent())
	var is_active: bool = camera != null and camera.current
	is_active = is_active and camera.projection == Camera3D.PROJECTION_PERSPECTIVE
	var eye: Vector3 = camera.get_camera_transform().origin if is_active else Vector3.ZERO
	var were_cut: Dictionary[int, bool] = _edits.cut_away
	_edits.cut_away = {}
	for part: Variant in _building:
		if not (is_instance_valid(part) and part.is_inside_tree()):
			continue
		if not part.is_connected("built", _outdate):
			part.connect("built", _outdate)
		var is_cut: bool = is_active and part is OfmlWall and part.to_local(eye).z < 0.0
		if is_cut:
			_edits.cut_away[part.get_instance_id()] = true
		if was_stale or is_cut != (part.get_instance_id() in were_cut):
			_draw_generated(part, not is_cut)


func _exit_tree() -> void:
	for id: int in _edits.cut_away if is_instance_valid(_edits) else {}:
		var wall: Node = instance_from_id(id)
		if wall:
			_draw_generated(wall, true)
	_is_stale = true


func _outdate() -> void:
	_is_stale = true


## Elements that hang on a wall, and the walls of a storey, are not among its generated children.
func _draw_generated(node: Node, is_drawn: bool) -> void:
	for child: Node in node.get_children(true):
		if child.has_method("is_built") or child is OfmlLevel:
			continue
		if child is MeshInstance3D:
			var instance: RID = child.get_instance()
			RenderingServer.instance_set_visible(instance, is_drawn and child.is_visible_in_tree())
			if not casts_shadows:
				var off: int = RenderingServer.SHADOW_CASTING_SETTING_OFF
				RenderingServer.instance_geometry_set_cast_shadows_setting(instance, off)
		_draw_generated(child, is_drawn)
