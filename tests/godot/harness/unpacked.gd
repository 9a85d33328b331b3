extends SceneTree
## Runs in a project that has nothing but the unpacked addon and one table.


func _initialize() -> void:
	var node: OdbNode = OdbNode.new()
	node.catalog = OfmlCatalog.new()
	node.catalog.path = "res://catalog"
	node.odb_name = "box"
	node.parameters = {"WIDTH": 2.0}
	root.add_child(node)
	await node.built
	var mesh: Mesh = (node.get_child(0) as MeshInstance3D).mesh
	var is_right: bool = mesh.get_aabb().size.is_equal_approx(Vector3(2.0, 0.5, 0.25))
	print("unpacked: ", "passed" if is_right else "failed")
	quit(0 if is_right else 1)
