extends Node3D
## The same workloads with what Godot brings along.

signal flushed

const Data: GDScript = preload("data.gd")
const Ours: GDScript = preload("ours.gd")

var _mesh: Mesh


func boards(count: int) -> void:
	for index: int in count:
		var board: CSGBox3D = CSGBox3D.new()
		board.size = Vector3(Data.size(index, count), 0.02, 0.6)
		board.position = board.size / 2.0
		for hole: int in range(1, 7):
			var centre: Vector3 = Vector3(board.size.x * hole / 7.0, 0.01, 0.05)
			board.add_child(_cylinder(0.04, 0.004, Transform3D(Basis(), centre - board.position)))
		add_child(board)
	await _shapes_updated()


func booleans(count: int) -> void:
	var arrays: Array = []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = Data.ring()
	arrays[Mesh.ARRAY_VERTEX].reverse()
	var ring: ArrayMesh = ArrayMesh.new()
	ring.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	for index: int in count:
		var ball: CSGSphere3D = CSGSphere3D.new()
		ball.radius = Data.size(index, count) / 75.0
		ball.radial_segments = Data.SIDES
		ball.rings = Data.SIDES >> 1
		var whole: CSGShape3D = ball
		if index % 3 == 0:
			var foot: Transform3D = Transform3D(
				Basis(Vector3.BACK, -PI / 4), Vector3(-0.03, -0.03, 0)
			)
			ball.add_child(_cylinder(0.1, 0.006, foot.translated_local(Vector3.UP * 0.05)))
		elif index % 3 == 1:
			whole = CSGMesh3D.new()
			(whole as CSGMesh3D).mesh = ring
			ball.position = Vector3(0.045, 0.01, 0.005)
			ball.operation = CSGShape3D.OPERATION_SUBTRACTION
			whole.add_child(ball)
		else:
			var foot: Transform3D = Transform3D(
				Basis(Vector3.RIGHT, PI / 6), Vector3(0.004, 0, 0.002)
			)
			var stem: CSGCylinder3D = _cylinder(
				0.06, 0.008, foot.translated_local(Vector3.UP * 0.03)
			)
			stem.operation = CSGShape3D.OPERATION_UNION
			ball.add_child(stem)
		add_child(whole)
	await _shapes_updated()


func racks(count: int) -> void:
	for index: int in count:
		var rack: Node3D = Node3D.new()
		var width: float = Data.size(index, count)
		for part: int in range(1, 11):
			var box: BoxMesh = BoxMesh.new()
			box.size = Vector3(width, part / 100.0, 0.4)
			_add_mesh(rack, box, Vector3(0, part / 5.0, 0) + box.size / 2.0)
			var post: CylinderMesh = CylinderMesh.new()
			post.height = width + part
			post.top_radius = 0.02
			post.bottom_radius = 0.02
			post.radial_segments = Data.POST_SIDES
			post.rings = 0
			_add_mesh(rack, post, Vector3(part / 10.0, post.height / 2.0, 0))
		add_child(rack)


func office(_count: int) -> void:
	var document: GLTFDocument = GLTFDocument.new()
	var state: GLTFState = GLTFState.new()
	document.append_from_file(Data.scratch("office.glb"), state)
	add_child(document.generate_scene(state))


func prepare_copies() -> void:
	var ours: Ours = Ours.new()
	add_child(ours)
	ours.prepare_copies()
	_mesh = (ours.get_child(0).get_child(0) as MeshInstance3D).mesh


func copies(count: int) -> void:
	for index: int in range(1, count):
		var instance: MeshInstance3D = MeshInstance3D.new()
		instance.mesh = _mesh
		instance.position = Data.place(index)
		add_child(instance)


func _cylinder(height: float, radius: float, place: Transform3D) -> CSGCylinder3D:
	var cylinder: CSGCylinder3D = CSGCylinder3D.new()
	cylinder.height = height
	cylinder.radius = radius
	cylinder.sides = Data.SIDES
	cylinder.transform = place
	cylinder.operation = CSGShape3D.OPERATION_SUBTRACTION
	return cylinder


func _add_mesh(parent: Node3D, mesh: Mesh, at: Vector3) -> void:
	var instance: MeshInstance3D = MeshInstance3D.new()
	instance.mesh = mesh
	instance.position = at
	parent.add_child(instance)


## CSG nodes do their work in deferred calls. This one comes after them, in the same frame.
func _shapes_updated() -> void:
	flushed.emit.call_deferred()
	await flushed
