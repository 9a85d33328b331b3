extends "res://harness/planning_case.gd"
## Whole scenes as GLB and USDZ.


func imported(path):
	var document = GLTFDocument.new()
	var state = GLTFState.new()
	check_equal(document.append_from_file(path, state), OK, "Godot reads it")
	var scene = document.generate_scene(state)
	add_child(scene)
	return scene


func test_a_planning_is_exported_as_it_is_shown_and_as_the_command_does():
	var planning = add_planning(sample_catalog())
	add_storey(planning, Vector2(5, 4))
	var cabinet = planning.add_article("CB-800")
	planning.add_article("DK-1600")
	planning.add_article("CH-100").hide()
	cabinet.set_joint_value(cabinet.get_joints()[0].name, -1.0)
	saved_text(planning)
	for mesh in meshes(cabinet):
		if mesh.layers == 0:
			mesh.free()
	var open_corner = vertex_bounds(cabinet).end
	check(open_corner.z > 0.6, "the door stands out")
	check_equal(OfmlScene.export_file(planning, scratch("engine.glb")), OK, "written")
	var catalog = planning.catalog.path
	var arguments = ["export", catalog, "--plan", plan_path(), "-o", scratch("command.glb")]
	check_equal(OS.execute(OS.get_environment("OFML_TEST_CLI"), arguments), 0, "the command")
	for scene in [imported(scratch("engine.glb")), imported(scratch("command.glb"))]:
		check_near(vertex_bounds(scene).size, Vector3(5.24, 2.6, 4.24), "the room")
		check(not scene.find_child("CH-100"), "what is hidden")
		var twin = scene.find_child("CB-800")
		check_near(vertex_bounds(twin).end, open_corner, "with its door open")
		check_equal(twin.get_meta("extras").ofml_article, "CB-800", "its number")


func test_copies_are_exported_and_hidden_layers_are_not():
	var table = add_built(table_catalog(), "table")
	var copies = OfmlInstances.new()
	copies.source = table
	copies.transforms = [Transform3D(Basis(), Vector3(0, 0, 3))]
	add_child(copies)
	table.catalog.set_layer_visible("D3_METAL", false)
	check_equal(OfmlScene.export_file(self, scratch("tops.glb")), OK, "written")
	var bounds = vertex_bounds(imported(scratch("tops.glb")))
	check_near(bounds.size, Vector3(1.6, 0.04, 3.8), "two tops")
	check_equal(OfmlScene.export_file(table, scratch("top.usdz")), OK, "USDZ")
	check_equal(OfmlScene.export_file(table, scratch("top.obj")), ERR_FILE_UNRECOGNIZED, "OBJ")
	table.odb_name = "nothing"
	check_equal(OfmlScene.export_file(table, scratch("none.glb")), ERR_DOES_NOT_EXIST, "empty")
	check(not FileAccess.file_exists(scratch("none.glb")), "no file")
