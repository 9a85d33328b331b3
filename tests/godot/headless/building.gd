extends "res://harness/test_case.gd"
## From settings to child nodes.


func test_a_node_builds_in_the_background():
	var node = add_node(table_catalog(), "::acme::desks::table", {"WIDTH": 2})
	check(not node.is_built() and meshes(node).is_empty(), "nothing is built at once")
	await node.built
	check(node.is_built(), "it is built")
	check_equal(node.get_diagnostics().size(), 0, "diagnostics")
	check_near(node.get_aabb().size, Vector3(2, 0.74, 0.8), "size")
	check_near(vertex_bounds(node).size, Vector3(2, 0.74, 0.8), "size of the vertices")


func test_a_node_builds_outside_the_tree():
	var node = OdbNode.new()
	node.odb_name = "table"
	node.catalog = table_catalog()
	node.catalog.wait_until_built()
	check_equal(meshes(node).size(), 2, "meshes")
	add_child(node)
	await node.built


func test_front_faces_run_clockwise():
	var node = add_built(table_catalog(), "table")
	for instance in meshes(node):
		var arrays = instance.mesh.surface_get_arrays(0)
		var points = arrays[Mesh.ARRAY_VERTEX]
		var indices = arrays[Mesh.ARRAY_INDEX]
		for at in range(0, indices.size(), 3):
			var face = Plane(points[indices[at]], points[indices[at + 1]], points[indices[at + 2]])
			check(face.normal.dot(arrays[Mesh.ARRAY_NORMAL][indices[at]]) > 0.9, "winding")


func test_parts_merge_by_layer_and_material():
	var node = add_built(table_catalog(), "table", {"SIDE": &"RIGHT"})
	check_equal(meshes(node).size(), 2, "one mesh for each layer")
	check_equal(node.get_node("D3_WOOD").mesh.get_surface_count(), 2, "oak top and steel tray")


func test_parts_can_be_nodes():
	var node = add_node(table_catalog(), "table")
	node.structure = OdbNode.STRUCTURE_PARTS
	await node.built
	var leg = node.get_node("top/leg")
	check_near(leg.global_position, Vector3(0.1, 0, 0.1), "the leg's place")
	check_equal(leg.get_meta("ofml_path"), "top.leg", "path")
	check_equal(leg.get_meta("ofml_layer"), "D3_METAL", "layer")
	check_near(vertex_bounds(node).size, Vector3(1.6, 0.74, 0.8), "size")


func test_attach_points_follow_the_configuration():
	var node = add_built(table_catalog(), "table")
	var marker = node.get_node("RIGHT")
	check(marker is Marker3D and node.has_node("TRAY"), "the table's points are markers")
	check_equal(node.get_attach_points().size(), 20, "two own points and the standard ones")
	check_equal(node.find_children("*", "Marker3D", true, false).size(), 2, "markers")
	node.parameters = {"WIDTH": 2.5}
	await node.built
	check_near(marker.position, Vector3(2.5, 0, 0), "the same marker has moved")
	check_near(marker.basis.x, Vector3(0, 0, -1), "a quarter turn")
	check(not node.has_node("TRAY"), "the deselected point is gone")


func test_equal_configurations_share_their_meshes():
	var catalog = table_catalog()
	var first = add_node(catalog, "table", {"WIDTH": 2})
	var second = add_built(catalog, "table", {"WIDTH": 2.0})
	var later = add_built(catalog, "table", {"WIDTH": 2})
	check(meshes(first)[0].mesh == meshes(second)[0].mesh, "built together")
	check(meshes(first)[0].mesh == meshes(later)[0].mesh, "built later")


func test_equal_shapes_are_meshed_once():
	var rows = ["stool;top;;0;0;0;0;0;0;$R sphere;;", ";foot;;0;0;0;0;0;0;0.02 sphere;;"]
	var catalog = make_catalog({"odb3d.csv": rows})
	for radius in [0.2, 0.3, 0.2]:
		add_built(catalog, "stool", {"R": radius})
	check_equal(catalog.get_statistics().shapes_meshed, 3, "two tops and one foot")


func test_a_node_never_shows_the_settings_that_it_entered_the_tree_with_and_lost():
	var node = add_node(table_catalog(), "table", {"WIDTH": 2})
	OS.delay_msec(50)  # A worker has time to build that width.
	node.parameters = {"WIDTH": 1}
	while not node.is_built():
		check_equal(node.get_child_count(), 0, "children before it is built")
		await frames(1)
	check_near(node.get_aabb().size, Vector3(1, 0.74, 0.8), "size")


func test_a_wrong_row_costs_one_part():
	var rows = ["t;o1;;0;0;0;0;0;0;1 1 block;;", ";o2;;0;0;0;0;0;0;1 2 3 block;;"]
	var node = add_built(make_catalog({"odb3d.csv": rows}), "t")
	var fault = node.get_diagnostics()[0]
	check_equal([fault.severity, fault.file, fault.line], ["error", "odb3d.csv", 1], "place")
	check_equal(fault.column, "ctor", "column")
	check_near(node.get_aabb().size, Vector3(1, 2, 3), "the other row is built")


func test_what_is_missing_is_named_and_still_signals():
	var unknown = add_node(table_catalog(), "tabel")
	await unknown.built
	check("::acme::desks::table" in unknown.get_diagnostics()[0].message, "the nearest name")
	for path in ["", "res://nowhere", scratch("nowhere"), "res://harness"]:
		var lost = add_node(open_catalog(path), "table")
		await lost.built
		check_equal(lost.get_diagnostics()[0].code, "unreadable", "code for '%s'" % path)
	var odd = add_built(table_catalog(), "table", {"WIDTH": Vector3.ONE})
	check_equal(odd.get_diagnostics()[0].code, "bad-parameter", "a value of no OFML type")


func test_a_missing_mesh_gets_a_placeholder():
	var node = add_built(make_catalog({"odb3d.csv": ['t;o1;;0;0;0;0;0;0;"x" 1 1 1 imp;;']}), "t")
	check(node.get_node("Placeholder") is MeshInstance3D, "placeholder")
	check_equal(node.get_aabb(), AABB(), "it does not count")


func test_more_materials_than_a_mesh_takes():
	var rows = []
	for index in 300:
		rows.append(
			't;o%d;;%d;0;0;0;0;0;1 1 1 block;"$ dif 0 0 %f";' % [index, index, index / 300.0]
		)
	var node = add_built(make_catalog({"odb3d.csv": rows}), "t")
	check_near(vertex_bounds(node).size, Vector3(300, 1, 1), "all blocks are there")


func test_a_coarse_variant_becomes_a_level_of_detail():
	var node = add_built(open_catalog(in_checkout("tests/fixtures")), "gem")
	var mesh = meshes(node)[0].mesh
	var lods = RenderingServer.mesh_get_surface(mesh.get_rid(), 0).lods
	check_equal(mesh.surface_get_array_index_len(0), 8 * 3, "an octahedron from near")
	check_equal(lods[0].index_data.size(), 4 * 3 * 2, "a tetrahedron from afar")
