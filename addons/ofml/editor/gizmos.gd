@tool
extends EditorNode3DGizmoPlugin
## Makes articles selectable by a click, and gives them handles.
##
## A handle at an attach point drags the article and snaps it. A secondary one moves a joint.

const Edits: GDScript = preload("edits.gd")
const JointHandle: GDScript = preload("joint_handle.gd")
const MOST_CACHED: int = 256

## What a click is tested against, by the meshes and their places.
var _triangles: Dictionary[Array, TriangleMesh] = {}
## The global transform at which the drag of an attach point began.
var _start: Transform3D
## The joints or the place that a drag began with.
var _before: Dictionary


func _init() -> void:
	create_handle_material("points")
	create_handle_material("joints")
	get_material("points").albedo_color = Color(0.3, 1.0, 0.6)
	get_material("joints").albedo_color = Color(0.4, 0.7, 1.0)


func _get_gizmo_name() -> String:
	return "OFML"


func _has_gizmo(node: Node3D) -> bool:
	return Edits.is_element(node)


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var node: Node3D = gizmo.get_node_3d()
	if not node.is_inside_tree():
		return
	var triangles: TriangleMesh = _triangles_of(node)
	if triangles:
		gizmo.add_collision_triangles(triangles)
	var points: Array = _points(node).map(func(it: Dictionary) -> Vector3: return it.position)
	if points:
		gizmo.add_handles(points, get_material("points", gizmo), [])
	var grips: Array = node.call("get_joints").map(JointHandle.grip).map(node.to_local)
	if grips:
		gizmo.add_handles(grips, get_material("joints", gizmo), [], false, true)


func _get_handle_name(gizmo: EditorNode3DGizmo, id: int, is_joint: bool) -> String:
	var node: Node3D = gizmo.get_node_3d()
	return (node.call("get_joints") if is_joint else _points(node))[id].name


## The editor shows this during a drag.
func _get_handle_value(gizmo: EditorNode3DGizmo, id: int, is_joint: bool) -> Variant:
	var node: Node3D = gizmo.get_node_3d()
	if not is_joint:
		var at: Vector3 = node.to_global(_points(node)[id].position)
		return "x %.2f m, z %.2f m" % [at.x, at.z]
	var joint: Dictionary = node.call("get_joints")[id]
	if joint.motion == "rotation":
		return "%.0f°" % rad_to_deg(joint.value)
	return "%.2f m" % joint.value


func _begin_handle_action(gizmo: EditorNode3DGizmo, _id: int, is_joint: bool) -> void:
	var node: Node3D = gizmo.get_node_3d()
	_start = node.global_transform
	_before = node.get("joint_values").duplicate() if is_joint else Edits.place_of(node)


func _set_handle(
	gizmo: EditorNode3DGizmo, id: int, is_joint: bool, camera: Camera3D, pixel: Vector2
) -> void:
	var node: Node3D = gizmo.get_node_3d()
	var origin: Vector3 = camera.project_ray_origin(pixel)
	var direction: Vector3 = camera.project_ray_normal(pixel)
	if is_joint:
		var joint: Dictionary = node.call("get_joints")[id]
		node.call("set_joint_value", joint.name, JointHandle.value_at(joint, origin, direction))
		return
	var handle: Vector3 = _start * (_points(node)[id].position as Vector3)
	var target: Variant = Plane(Vector3.UP, handle).intersects_ray(origin, direction)
	if target != null:
		var dragged: Transform3D = _start.translated(target - handle)
		var snap: Dictionary = node.call("find_snap", dragged, Edits.REACH)
		node.global_transform = snap.get("transform", dragged)


func _commit_handle(
	gizmo: EditorNode3DGizmo, _id: int, is_joint: bool, _shown: Variant, cancel: bool
) -> void:
	var node: Node3D = gizmo.get_node_3d()
	if is_joint and cancel:
		node.set("joint_values", _before)
	elif is_joint:
		Edits.commit_joints(node, _before)
	elif cancel:
		Edits.restore(node, _before)
	else:
		if not node.call("snap", 0.001):
			node.set("attachment", {})
		Edits.commit_move(node, _before)


## The table's points, and the standard ones at the corners on the floor. A wall has other handles.
func _points(node: Node3D) -> Array[Dictionary]:
	if node is OfmlWall:
		return []
	var is_useful: Callable = func(point: Dictionary) -> bool:
		return not point.standard or point.name in ["LBB", "RBB", "LBF", "RBF"]
	return node.call("get_attach_points").filter(is_useful)


func _triangles_of(node: Node3D) -> TriangleMesh:
	var key: Array = []
	var meshes: Array[Dictionary] = node.call("get_meshes")
	for entry: Dictionary in meshes:
		key.append_array([entry.mesh.get_instance_id(), entry.transform])
	if key not in _triangles and meshes:
		if _triangles.size() >= MOST_CACHED:
			_triangles.clear()
		var arrays: Array = []
		arrays.resize(Mesh.ARRAY_MAX)
		arrays[Mesh.ARRAY_VERTEX] = PackedVector3Array()
		for entry: Dictionary in meshes:
			arrays[Mesh.ARRAY_VERTEX] += entry.transform * entry.mesh.get_faces()
		var joined: ArrayMesh = ArrayMesh.new()
		joined.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
		_triangles[key] = joined.generate_triangle_mesh()
	return _triangles.get(key)
