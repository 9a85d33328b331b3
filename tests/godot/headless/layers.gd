extends "res://harness/test_case.gd"
## OFML layers as render layers.


func masks(node):
	return [node.get_node("D3_WOOD").layers, node.get_node("D3_METAL").layers]


func test_the_most_specific_rule_wins():
	var node = add_built(table_catalog(), "table")
	check_equal(masks(node), [1, 1], "without rules")
	node.default_layers = 16
	node.catalog.render_layers = {"*_WOOD": 2}
	check_equal(masks(node), [2, 16], "a pattern and the node's default")
	node.catalog.render_layers = {"*": 8, "D3_*": 4, "D3_METAL": 6}
	check_equal(masks(node), [4, 6], "three rules")
	node.catalog.render_layers["D3_WOOD"] = 32
	await frames(2)
	check_equal(masks(node), [32, 6], "a rule added in place")


func test_hiding_a_layer_meshes_nothing():
	var catalog = table_catalog()
	var node = add_built(catalog, "table")
	var before = [catalog.get_statistics(), meshes(node).map(func(instance): return instance.mesh)]
	catalog.set_layer_visible("D3_METAL", false)
	check_equal(masks(node), [1, 0], "hidden")
	check_near(node.get_aabb().position, Vector3(0, 0.7, 0), "the box is the top's")
	catalog.hidden_layer_mask = 1 << 19
	check_equal(masks(node), [1, 1 << 19], "with a mask for hidden layers")
	catalog.set_layer_visible("*", true)
	check_equal(masks(node), [1, 1], "shown again")
	catalog.wait_until_built()
	var after = [catalog.get_statistics(), meshes(node).map(func(instance): return instance.mesh)]
	check_equal(after, before, "counters and meshes")


func test_the_layer_table_gives_the_default():
	var catalog = table_catalog()
	write_file(catalog.path.path_join("acme/desks/1/layer.csv"), "D3_METAL;0 visible\nSPARE;")
	var node = add_built(catalog, "table")
	check_equal(catalog.get_layers(), PackedStringArray(["D3_METAL", "D3_WOOD", "SPARE"]), "names")
	check_equal(masks(node), [1, 0], "hidden by the table")
	check(not catalog.is_layer_visible("D3_METAL"), "and reported so")
	catalog.set_layer_visible("D3_METAL", true)
	check_equal(masks(node), [1, 1], "shown by the user")


func test_free_render_layers_are_handed_out():
	var catalog = table_catalog()
	catalog.render_layers = {"TAKEN": 2}
	check_equal(catalog.assign_render_layer("*_WOOD"), 4, "the first free one")
	check_equal(catalog.assign_render_layer("*_WOOD"), 4, "the same again")
	check_equal(catalog.assign_render_layer("D3_METAL", 8), 16, "around a reserved one")
	check_equal(masks(add_built(catalog, "table")), [4, 16], "they are in use")
	var rest = range(100).map(func(index): return catalog.assign_render_layer("L%d" % index))
	check_equal(100 - rest.count(0), 16, "20 less the first and three")
	check_equal(rest.max(), 1 << 19, "the last render layer")


func standard_catalog() -> OfmlCatalog:
	var rows: Array = []
	for mode: String in ["D3_OAK", "d3front_oak", "ACOUSTICS", "ATTACH_A", "TEXT_DE", "TEXT_EN"]:
		rows.append(
			't;o%d;;0;0;0;0;0;0;1 sphere;"$ dif 1 1 1";"72_A_S_%s" layer' % [rows.size(), mode]
		)
	return make_catalog({"odb3d.csv": rows})


func all_masks(node: Node) -> Array:
	return meshes(node).map(func(instance: MeshInstance3D) -> int: return instance.layers)


func test_standard_kinds_get_render_layers_in_one_call() -> void:
	var catalog: OfmlCatalog = standard_catalog()
	var node: OdbNode = add_built(catalog, "t")
	var expected: Dictionary = {
		"@d3": 4, "@d3front": 8, "@acoustics": 16, "@attach": 32, "@origin": 64
	}
	check_equal(catalog.assign_standard_render_layers(2), expected, "masks around a reserved one")
	check_equal(catalog.assign_standard_render_layers(2), expected, "the same again")
	check_equal(all_masks(node), [4, 8, 0, 0, 0, 1], "helpers stay hidden")
	catalog.set_layer_visible("@acoustics", true)
	check_equal(all_masks(node), [4, 8, 16, 0, 0, 1], "until they are asked for")


func test_texts_follow_the_language_and_names_have_any_case() -> void:
	var catalog: OfmlCatalog = standard_catalog()
	var node: OdbNode = add_built(catalog, "t")
	catalog.language = "de"
	check_equal(all_masks(node), [1, 1, 0, 0, 1, 0], "German")
	var names: Array = ["72_a_s_text_de", "72_A_S_TEXT_EN", "72_a_s_attach_a", "72_A_S_D3FRONT_OAK"]
	check_equal(names.map(catalog.is_layer_visible), [true, false, false, true], "as reported")


func test_the_layer_list_has_the_layers_of_the_plan_alone():
	var planning = OfmlPlanning.new()
	planning.catalog = make_catalog(
		{
			"odb3d.csv":
			[
				'desk;top;;0;0;0;0;0;0;1 1 1 block;;"D3_WOOD" layer',
				';hull;;0;0;0;0;0;0;1 1 1 block;;"72_ACME_DESKS_ACOUSTICS_HULL" layer',
				'lamp;foot;;0;0;0;0;0;0;1 1 1 block;;"d3_wood" layer',
				';shade;;0;1;0;0;0;0;1 1 1 block;;"D3_GLASS" layer',
				'unused;o1;;0;0;0;0;0;0;1 1 1 block;;"D3_STONE" layer',
			]
		}
	)
	add_child(planning)
	var edits = load("res://addons/ofml/planner/edits.gd").new(planning)
	var list = load("res://addons/ofml/planner/layer_list.gd").new(edits)
	add_child(edits)
	add_child(list)
	var place = func(block, x):
		var node = add_node(planning.catalog, "::acme::desks::" + block)
		node.position.x = x
		node.structure = OdbNode.STRUCTURE_DIRECT
		node.reparent(planning)
		edits.watch(node)
		return node
	var listed = func():
		planning.catalog.wait_until_built()
		await frames(3)
		return list.get_children().map(func(box): return [box.tooltip_text, box.button_pressed])
	check_equal(await listed.call(), [], "an empty plan")

	var hull = ["72_ACME_DESKS_ACOUSTICS_HULL", false]
	# A block without a symbol has its outline in the plan.
	var outline = ["OFML_OUTLINE", true]
	place.call("desk", 0)
	check_equal(await listed.call(), [hull, ["D3_WOOD", true], outline], "a desk")
	var lamp = place.call("lamp", 3)
	check_equal(
		await listed.call(), [hull, ["D3_GLASS", true], ["D3_WOOD", true], outline], "and a lamp"
	)
	list.get_node("D3_WOOD").button_pressed = false
	var shown = lamp.get_meshes().filter(func(entry): return entry.layers != 0)
	check_equal(shown.size(), 1, "the lamp's foot is hidden too")
	planning.remove_element(lamp)
	check_equal(await listed.call(), [hull, ["D3_WOOD", false], outline], "the lamp has gone")


func test_a_scene_has_the_layers_of_its_plan_symbols():
	add_built(sample_catalog(), "cabinet")
	check_equal(OfmlScene.get_layers(self).get("DEMO_OFFICE_D2_SWING"), true, "the doors' swing")


func test_a_scene_has_the_layers_of_its_rooms():
	var planning = OfmlPlanning.new()
	planning.catalog = table_catalog()
	add_child(planning)
	var level = OfmlLevel.new()
	planning.add_child(level)
	level.add_room([Vector2(0, 0), Vector2(3, 0), Vector2(3, 2), Vector2(0, 2)])
	await frames(2)
	planning.catalog.wait_until_built()
	planning.catalog.set_layer_visible("OFML_CEILING", false)
	var expected = {"OFML_CEILING": false, "OFML_FLOOR": true, "OFML_WALL": true}
	check_equal(OfmlScene.get_layers(planning), expected, "the layers")
