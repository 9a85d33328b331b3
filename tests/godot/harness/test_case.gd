@tool
extends Node3D
## What every test can use. A test is a node in the tree, and is freed with its children.

var checks: int = 0
var failures: PackedStringArray = []
var skip_reason: String = ""


func check(condition: bool, what: String) -> void:
	checks += 1
	if not condition:
		failures.append(what)


func check_equal(actual: Variant, expected: Variant, what: String) -> void:
	var same: bool = typeof(actual) == typeof(expected) and actual == expected
	check(same, "%s: expected %s, got %s" % [what, var_to_str(expected), var_to_str(actual)])


func check_near(actual: Vector3, expected: Vector3, what: String) -> void:
	check(actual.distance_to(expected) < 1e-4, "%s: expected %s, got %s" % [what, expected, actual])


## The absolute path of something in the checkout.
func in_checkout(path: String) -> String:
	return OS.get_environment("OFML_TEST_CHECKOUT").path_join(path)


func scratch(path: String) -> String:
	return OS.get_environment("OFML_TEST_SCRATCH").path_join(path)


func write_file(path: String, text: String) -> void:
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	FileAccess.open(path, FileAccess.WRITE).store_string(text)


func open_catalog(path: String) -> OfmlCatalog:
	var catalog: OfmlCatalog = OfmlCatalog.new()
	catalog.path = path
	return catalog


func sample_catalog() -> OfmlCatalog:
	return open_catalog(in_checkout("godot_project/catalog"))


## A catalogue with the package ::acme::desks, from the lines of its files.
func make_catalog(files: Dictionary) -> OfmlCatalog:
	var root: String = scratch("catalog_%d_%d" % [OS.get_process_id(), Time.get_ticks_usec()])
	for file: String in files:
		write_file(root.path_join("acme/desks/1").path_join(file), "\n".join(files[file]))
	return open_catalog(root)


## A table of two layers, with an attach point that follows its width.
func table_catalog() -> OfmlCatalog:
	return make_catalog(
		{
			"odb3d.csv":
			[
				'table;top;;0;0.7;0;0;0;0;W 0.04 0.8 block;${TOP:-"oak"};"D3_WOOD" layer',
				';top.leg;;0.1;-0.7;0.1;0;0;0;0.7 0.02 cyl;"steel";"D3_METAL" layer',
				';top.tray;${SIDE:-@LEFT} @RIGHT ==;0.5;-0.1;0;0;0;0;0.2 0.1 0.2 block;"steel";',
			],
			"funcs.csv": ["W;${WIDTH:-1.6}"],
			"attpt.csv": ["table;RIGHT;;0;W;0;0;R;90;S", "table;TRAY;W 2 <;0;0;0.5;0;F;;C"],
			"oak.mat": ["dif 1 0 0"],
			"ash.mat": ["dif 0 1 0"],
			"steel.mat": ["dif 0 0 1"],
		}
	)


func add_node(catalog: OfmlCatalog, odb_name: String, parameters: Dictionary = {}) -> OdbNode:
	var node: OdbNode = OdbNode.new()
	node.catalog = catalog
	node.odb_name = odb_name
	node.parameters = parameters
	add_child(node)
	return node


func add_built(catalog: OfmlCatalog, odb_name: String, parameters: Dictionary = {}) -> OdbNode:
	var node: OdbNode = add_node(catalog, odb_name, parameters)
	catalog.wait_until_built()
	return node


func add_article(catalog: OfmlCatalog, article: String) -> OfmlArticle:
	var node: OfmlArticle = OfmlArticle.new()
	node.catalog = catalog
	node.article = article
	add_child(node)
	return node


func meshes(node: Node) -> Array[Node]:
	return node.find_children("*", "MeshInstance3D", true, false)


## The box around the vertices below a node, in its frame.
func vertex_bounds(node: Node3D) -> AABB:
	var low: Vector3 = Vector3.INF
	var high: Vector3 = -Vector3.INF
	for instance: MeshInstance3D in meshes(node):
		var transform: Transform3D = node.global_transform.inverse() * instance.global_transform
		for surface: int in instance.mesh.get_surface_count():
			var arrays: Array = instance.mesh.surface_get_arrays(surface)
			for index: int in arrays[Mesh.ARRAY_INDEX]:
				var point: Vector3 = transform * arrays[Mesh.ARRAY_VERTEX][index]
				low = low.min(point)
				high = high.max(point)
	return AABB(low, high - low)


## A node as it comes back from a text scene, without its script.
func reloaded(node: Node) -> Node:
	var scene: PackedScene = PackedScene.new()
	scene.pack(node)
	var path: String = scratch("scene_%d.tscn" % Time.get_ticks_usec())
	ResourceSaver.save(scene, path)
	var copy: Node = load(path).instantiate()
	copy.set_script(null)
	return copy


## Runs another Godot, and gives its output if that shows a failure.
func run_godot(arguments: Array) -> String:
	var output: Array = []
	arguments += ["--audio-driver", "Dummy"]
	var status: int = OS.execute(OS.get_executable_path(), arguments, output, true)
	var has_failed: bool = status != 0 or "ERROR" in output[0] or "leaked" in output[0]
	return "status %d: %s" % [status, output[0].replace("ERROR", "error")] if has_failed else ""


## In the editor: waits until it has looked through the project and imported what is new.
func scanned() -> void:
	var files: Object = Engine.get_singleton("EditorInterface").get_resource_filesystem()
	while files.is_scanning():
		await frames(1)
	files.scan()
	await files.resources_reimported
	await frames(10)


func frames(count: int) -> void:
	for frame: int in count:
		await get_tree().process_frame
