extends "res://harness/test_case.gd"
## Many copies of one article.


func add_copies(source, count):
	var copies = OfmlInstances.new()
	copies.source = source
	copies.cell_size = 10
	var places: Array[Transform3D] = []
	for index in count:
		places.append(Transform3D(Basis(), Vector3(2 * index, 0, 0)))
	copies.transforms = places
	add_child(copies)
	return copies


func test_copies_are_split_by_area_and_follow_their_source():
	var table = add_built(table_catalog(), "table")
	var copies = add_copies(table, 12)
	await frames(1)
	var counts = copies.get_children().map(func(own): return own.multimesh.instance_count)
	check_equal(counts, [5, 5, 2, 5, 5, 2], "three areas for each of two layers")
	check_equal(copies.get_child(1).multimesh.buffer[3], 10.0, "the first of the second area")
	table.set_parameter("WIDTH", 1.0)
	table.catalog.set_layer_visible("D3_METAL", false)
	await table.built
	await frames(1)
	check_equal(copies.get_child(0).multimesh.mesh, meshes(table)[0].mesh, "the new mesh")
	check_equal(copies.get_child(3).layers, 0, "the hidden layer")
	table.free()
	await frames(1)
	check_equal(copies.get_child_count(), 0, "they go with their source")


func test_copies_are_listed_and_baked():
	var cabinet = add_article(sample_catalog(), "CB-800")
	cabinet.hide()
	add_copies(cabinet, 3)
	check_equal(OfmlScene.get_article_list(self).totals, {"EUR": 3 * 480.0}, "total")
	var state = OfmlScene.bake(self).get_state()
	var types = range(state.get_node_count()).map(state.get_node_type)
	check_equal(types.count(&"MultiMeshInstance3D"), cabinet.get_meshes().size(), "the shown ones")
	check(&"OfmlInstances" not in types, "as plain nodes")
