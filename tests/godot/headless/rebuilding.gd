extends "res://harness/test_case.gd"
## What happens to a node that is already built.


func test_the_old_look_stays_until_the_new_one_is_ready():
	var node = add_built(table_catalog(), "table")
	node.parameters = {"WIDTH": 2}
	while not node.is_built():
		check_near(vertex_bounds(node).size, Vector3(1.6, 0.74, 0.8), "the old size")
		await frames(1)
	check_near(vertex_bounds(node).size, Vector3(2, 0.74, 0.8), "the new size")


func test_the_newest_value_wins():
	var node = add_built(table_catalog(), "table")
	var stale = []
	node.built.connect(
		func():
			stale.append(not is_equal_approx(node.get_aabb().size.x, node.get_parameter("WIDTH")))
	)
	for step in 40:
		node.set_parameter("WIDTH", 1.0 + step * 0.05)
		if step % 3 == 0:
			await frames(1)
	node.catalog.wait_until_built()
	await frames(3)
	check_near(node.get_aabb().size, Vector3(2.95, 0.74, 0.8), "the last width")
	check(not stale.is_empty() and true not in stale, "built is emitted only when it is true")


func test_a_drag_that_outruns_the_budget_skips_values_and_goes_on_showing():
	var node = add_built(table_catalog(), "table")
	node.catalog.frame_budget_ms = 0.0
	var shown = {}
	var count = 0
	while shown.size() < 20:
		count += 1
		node.set_parameter("WIDTH", 2.0 + count * 0.001)
		await frames(1)
		OS.delay_msec(2)
		shown[roundi((node.get_aabb().size.x - 2.0) * 1000.0)] = true
	check(shown.keys().max() > 25, "some of the first values were skipped: %s" % [shown.keys()])
	await node.built
	check_near(node.get_aabb().size, Vector3(2.0 + count * 0.001, 0.74, 0.8), "the last width")


func test_an_entry_can_be_changed_in_place():
	var node = add_built(table_catalog(), "table")
	node.parameters["WIDTH"] = 3
	await node.built
	check_near(node.get_aabb().end, Vector3(3, 0.74, 0.8), "size")


func test_a_typed_dictionary_is_taken():
	var typed: Dictionary[StringName, float] = {&"WIDTH": 2.0}
	var node = add_node(table_catalog(), "table")
	node.parameters = typed
	await node.built
	check_near(node.get_aabb().end, Vector3(2, 0.74, 0.8), "size")


func test_the_users_children_survive():
	var node = add_built(table_catalog(), "table")
	var own = MeshInstance3D.new()
	var on_marker = Node3D.new()
	var on_vanishing = Node3D.new()
	node.add_child(own)
	node.get_node("RIGHT").add_child(on_marker)
	node.get_node("TRAY").add_child(on_vanishing)
	node.parameters = {"WIDTH": 2.5}
	node.structure = OdbNode.STRUCTURE_PARTS
	await node.built
	await frames(2)
	check(own.get_parent() == node and own.mesh == null, "a direct child is untouched")
	check_near(on_marker.global_position, Vector3(2.5, 0, 0), "a marker's child moves with it")
	check(on_vanishing.get_parent() == node, "a vanished marker's child is kept")
	check_near(on_vanishing.global_position, Vector3(0, 0.5, 0), "where it was")
	node.catalog = null
	await frames(2)
	check_equal(node.get_child_count(), 3, "without a catalogue only they are left")


func test_a_generated_child_may_be_freed():
	var node = add_built(table_catalog(), "table")
	node.get_node("D3_WOOD").free()
	node.catalog.set_layer_visible("D3_METAL", false)
	node.parameters = {"WIDTH": 2}
	await node.built
	check_equal(meshes(node).size(), 2, "it comes back")


func test_a_duplicate_has_its_own_settings_and_no_stale_meshes():
	var node = add_built(table_catalog(), "table", {"WIDTH": 2})
	var copy = node.duplicate()
	copy.parameters["WIDTH"] = 1
	add_child(copy)
	node.catalog.wait_until_built()
	check_equal(meshes(copy).size(), 2, "meshes of the copy")
	check_near(vertex_bounds(copy).end, Vector3(1, 0.74, 0.8), "the copy")
	check_near(vertex_bounds(node).end, Vector3(2, 0.74, 0.8), "the original")


func test_a_handler_may_call_back():
	var node = add_node(table_catalog(), "table")
	node.child_entered_tree.connect(func(_child): node.get_aabb())
	var widen = func():
		node.set_parameter("WIDTH", node.get_aabb().size.x + 1)
		node.catalog.set_layer_visible("D3_METAL", false)
		node.catalog.wait_until_built()
	node.built.connect(widen, CONNECT_ONE_SHOT)
	node.catalog.wait_until_built()
	check_near(node.get_aabb().end, Vector3(2.6, 0.74, 0.8), "size")


func test_a_handler_may_set_the_same_value():
	var node = add_node(table_catalog(), "table")
	node.built.connect(func(): node.set_parameter("WIDTH", 2))
	node.catalog.wait_until_built()
	check_near(node.get_aabb().end, Vector3(2, 0.74, 0.8), "it settles")


func test_a_change_while_children_are_added_comes_after_them():
	var narrowed = add_node(table_catalog(), "table")
	var narrow = func(_child):
		narrowed.parameters = {"WIDTH": 1}
		narrowed.catalog.wait_until_built()
	narrowed.child_entered_tree.connect(narrow, CONNECT_ONE_SHOT)
	narrowed.catalog.wait_until_built()
	check(narrowed.is_built() and meshes(narrowed).size() == 2, "one set of meshes")
	check_near(vertex_bounds(narrowed).end, Vector3(1, 0.74, 0.8), "the newer size")

	var emptied = add_node(narrowed.catalog, "table")
	emptied.child_entered_tree.connect(func(_child): emptied.catalog = null, CONNECT_ONE_SHOT)
	narrowed.catalog.wait_until_built()
	check(emptied.is_built() and emptied.get_child_count() == 0, "nothing is left")


func test_nodes_and_catalogues_may_go_during_a_build():
	var catalog = table_catalog()
	var nodes = range(50).map(func(step): return add_node(catalog, "table", {"WIDTH": 1 + step}))
	var moved = nodes.pop_back()
	await frames(1)
	for node in nodes:
		node.free()
	moved.catalog = make_catalog({"odb3d.csv": ["table;o1;;0;0;0;0;0;0;1 1 1 block;;"]})
	catalog.wait_until_built()
	catalog = null
	await moved.built
	await frames(3)
	check_near(vertex_bounds(moved).size, Vector3.ONE, "only the new catalogue's result shows")


func test_reload_reads_the_files_again():
	var node = add_built(table_catalog(), "table")
	write_file(node.catalog.path.path_join("acme/desks/1/funcs.csv"), "W;1.25")
	node.catalog.reload()
	await node.built
	check_near(node.get_aabb().end, Vector3(1.25, 0.74, 0.8), "size")


func test_the_cache_of_configurations_is_bounded():
	var node = add_built(table_catalog(), "table")
	for step in 200:
		node.set_parameter("WIDTH", 1 + step)
		node.catalog.wait_until_built()
	check(node.catalog.get_statistics().configurations < 50, "old configurations are let go")


func test_code_after_an_await_gets_its_own_built():
	var node = add_node(table_catalog(), "table")
	await node.built
	node.set_parameter("WIDTH", 3.0)
	check(not node.is_built(), "it is behind")
	var baked = node.bake().instantiate()
	add_child(baked)
	check_near(vertex_bounds(baked).end, Vector3(3, 0.74, 0.8), "baking waits")
	for repeat in 2:
		node.set_parameter("WIDTH", 3.0)
		await node.built
	check(node.is_built(), "the same value is answered too")
