extends "res://harness/test_case.gd"
## Saved scenes, packed catalogues and exported files.


func save_table():
	var node = add_built(table_catalog(), "table", {"WIDTH": 2, "SIDE": &"RIGHT"})
	node.catalog.render_layers = {"*_WOOD": 2}
	node.catalog.set_layer_visible("D3_METAL", false)
	var scene = PackedScene.new()
	scene.pack(node)
	var path = scratch("table_%d.tscn" % get_instance_id())
	ResourceSaver.save(scene, path)
	return path


func check_table(node):
	add_child(node)
	await node.built
	check_equal(node.parameters, {"WIDTH": 2, "SIDE": &"RIGHT"}, "parameters")
	check_equal(meshes(node).map(func(instance): return instance.layers), [2, 0], "layers")
	check_near(vertex_bounds(node).end, Vector3(2, 0.74, 0.8), "size")


func test_a_scene_holds_settings_only():
	var path = save_table()
	var text = FileAccess.get_file_as_string(path)
	check("Mesh" not in text and "Marker3D" not in text, "no generated node is saved")
	await check_table(load(path).instantiate())


func test_a_scene_loads_through_a_threaded_request():
	var planning = OfmlPlanning.new()
	planning.catalog = sample_catalog()
	add_child(planning)
	var level = OfmlLevel.new()
	planning.add_child(level)
	level.add_wall(3)
	planning.add_article("CB-800").set_property_value("HEIGHT", 1.16)
	(
		planning
		. find_children("*", "", true, false)
		. filter(func(node): return node.get_class().begins_with("Ofml"))
		. map(func(node): node.owner = planning)
	)
	var scene = PackedScene.new()
	scene.pack(planning)
	ResourceSaver.save(scene, scratch("threaded.tscn"))
	check_equal(
		ResourceLoader.load_threaded_request(scratch("threaded.tscn"), "", true), OK, "asked"
	)
	var thread = Thread.new()
	scene = ResourceLoader.load_threaded_get(scratch("threaded.tscn"))
	thread.start(scene.instantiate)
	var loaded = thread.wait_to_finish()
	add_child(loaded)
	await loaded.get_node("CB-800").built
	check_near(loaded.get_node("CB-800").get_aabb().end * Vector3.UP, Vector3(0, 1.16, 0), "height")


func test_quitting_during_a_build_is_clean():
	var project = ProjectSettings.globalize_path("res://")
	var arguments = ["--headless", "--path", project, "--script", "res://harness/quit_early.gd"]
	check_equal(run_godot(arguments), "", "errors and leaks")


func test_a_scene_loads_on_a_thread():
	var path = save_table()
	var thread = Thread.new()
	thread.start(func(): return load(path).instantiate())
	await check_table(thread.wait_to_finish())


func test_a_catalogue_is_read_from_a_pack():
	var source = table_catalog().path.path_join("acme/desks/1")
	var packer = PCKPacker.new()
	packer.pck_start(scratch("catalog.pck"))
	for file in DirAccess.get_files_at(source):
		packer.add_file("res://packed/acme/desks/1/" + file.to_upper(), source.path_join(file))
	packer.flush()
	ProjectSettings.load_resource_pack(scratch("catalog.pck"))
	var node = add_built(open_catalog("res://packed"), "::acme::desks::table")
	check_equal(node.get_diagnostics().size(), 0, "diagnostics")
	check_near(node.get_aabb().end, Vector3(1.6, 0.74, 0.8), "size")


func test_exported_files_load_with_the_same_bounds():
	for data in ["godot_project/catalog", "tests/fixtures"]:
		var catalog = open_catalog(in_checkout(data))
		var compared = 0
		for odb_name in catalog.get_odb_names():
			var file = odb_name.trim_prefix("::").replace("::", "_") + ".glb"
			if FileAccess.file_exists(scratch("glb/merged/" + file)):
				compare_export(add_built(catalog, odb_name), file)
				compared += 1
		check(compared >= 4, "%s has exported articles" % data)


func compare_export(node, file):
	for structure in ["merged", "parts"]:
		var document = GLTFDocument.new()
		var state = GLTFState.new()
		check_equal(
			document.append_from_file(scratch("glb/%s/%s" % [structure, file]), state), OK, file
		)
		var loaded = document.generate_scene(state)
		add_child(loaded)
		var bounds = vertex_bounds(loaded)
		check_near(bounds.position, node.get_aabb().position, "start of %s %s" % [structure, file])
		check_near(bounds.end, node.get_aabb().end, "end of %s %s" % [structure, file])
		for marker in node.find_children("*", "Marker3D", true, false):
			check_near(loaded.find_child(marker.name).global_position, marker.position, marker.name)
