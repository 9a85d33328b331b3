extends SceneTree
## Runs one workload once, in a process of its own, and prints the figures as JSON.
##
##     measure.gd -- ours|direct|peer WORKLOAD COUNT [survey]

## The volume and the number of triangles of each mesh that has been looked at.
var _known: Dictionary[Mesh, Array] = {}


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	var side: Node3D = load("res://bench/%s.gd" % arguments[0]).new()
	await process_frame
	root.add_child(side)
	if side.has_method("prepare_" + arguments[1]):
		side.call("prepare_" + arguments[1])
	var before: float = memory("VmRSS")
	var start: int = Time.get_ticks_usec()
	await side.call(arguments[1], int(arguments[2]))
	var figures: Dictionary = {"ms": (Time.get_ticks_usec() - start) / 1000.0}
	figures.mib = memory("VmHWM") - before
	if "survey" in arguments:
		figures.merge(_survey(side))
	print(JSON.stringify(figures))
	quit()


## A figure of the process in MiB, on Linux; else 0.
static func memory(key: String) -> float:
	var status: FileAccess = FileAccess.open("/proc/self/status", FileAccess.READ)
	while status and not status.eof_reached():
		var line: String = status.get_line()
		if line.begins_with(key):
			return line.to_int() / 1024.0
	return 0.0


## What the two sides must agree on.
func _survey(side: Node3D) -> Dictionary:
	var totals: Dictionary = {"volume": 0.0, "triangles": 0}
	var bounds: AABB = AABB()
	for entry: Dictionary in _meshes(side):
		if entry.mesh not in _known:
			_known[entry.mesh] = _measure(entry.mesh)
		totals.volume += _known[entry.mesh][0]
		totals.triangles += _known[entry.mesh][1]
		bounds = bounds.merge(entry.transform * entry.mesh.get_aabb())
	return totals.merged({"extent": bounds.size.length()})


## The meshes that are shown, with their global transforms.
func _meshes(side: Node3D) -> Array[Dictionary]:
	var found: Array[Dictionary] = []
	for node: Node3D in side.find_children("*", "Node3D", true, false):
		if node.get("structure") == OdbNode.STRUCTURE_DIRECT:
			for entry: Dictionary in node.call("get_meshes"):
				entry.transform = node.global_transform * entry.transform
				found.append(entry)
		elif node is MeshInstance3D or (node is CSGShape3D and node.is_root_shape()):
			var mesh: Mesh = node.get_meshes()[1] if node is CSGShape3D else node.mesh
			found.append({"mesh": mesh, "transform": node.global_transform, "layers": node.layers})
	return found.filter(func(entry: Dictionary) -> bool: return entry.layers != 0)


func _measure(mesh: Mesh) -> Array:
	var volume: float = 0.0
	var triangles: int = 0
	for surface: int in mesh.get_surface_count():
		var arrays: Array = mesh.surface_get_arrays(surface)
		var points: PackedVector3Array = arrays[Mesh.ARRAY_VERTEX]
		var has_indices: bool = arrays[Mesh.ARRAY_INDEX] != null
		var at: PackedInt32Array = arrays[Mesh.ARRAY_INDEX] if has_indices else range(points.size())
		for first: int in range(0, at.size(), 3):
			volume += (
				points[at[first]].dot(points[at[first + 2]].cross(points[at[first + 1]])) / 6.0
			)
			triangles += 1
	return [volume, triangles]
