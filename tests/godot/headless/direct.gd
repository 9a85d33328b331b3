extends "res://harness/test_case.gd"
## The direct structure does all that the merged one does, without mesh nodes.

const Articles = preload("articles.gd")


func add_pair(catalog, number):
	var pair = [add_article(catalog, number), add_article(catalog, number)]
	pair[1].structure = OfmlArticle.STRUCTURE_DIRECT
	catalog.wait_until_built()
	return pair


func shown(node):
	var entry = func(it): return [it.mesh, it.transform.origin.snappedf(1e-4), it.layers]
	return node.get_meshes().map(entry)


func test_it_shows_the_merged_meshes_without_their_nodes():
	var pair = add_pair(sample_catalog(), "CB-800")
	check(meshes(pair[0]).size() > 3, "the merged one has nodes")
	check_equal(meshes(pair[1]).size(), 0, "mesh nodes")
	check_equal(shown(pair[1]), shown(pair[0]), "meshes")
	check_equal(pair[1].get_aabb(), pair[0].get_aabb(), "bounds")
	check_equal(pair[1].get_attach_points(), pair[0].get_attach_points(), "attach points")


func test_a_node_can_change_its_structure_both_ways():
	var catalog = table_catalog()
	var node = add_built(catalog, "table")
	var marker = node.get_node("RIGHT")
	node.structure = OdbNode.STRUCTURE_DIRECT
	catalog.wait_until_built()
	check_equal([meshes(node).size(), node.get_meshes().size()], [0, 2], "direct")
	node.structure = OdbNode.STRUCTURE_MERGED
	catalog.wait_until_built()
	check_equal([meshes(node).size(), node.get_meshes().size()], [2, 2], "merged")
	check(node.get_node("RIGHT") == marker, "the marker stays")


func test_joints_and_layers_follow():
	var catalog = sample_catalog()
	var pair = add_pair(catalog, "CB-800")
	var before = shown(pair[1])
	for node in pair:
		for joint in node.get_joints():
			node.set_joint_value(joint.name, joint.maximum)
		node.default_layers = 4
	check(shown(pair[1]) != before, "it has changed")
	check_equal(shown(pair[1]), shown(pair[0]), "moved")
	catalog.layer_visibility = {"*": false}
	check_equal(shown(pair[1]), [], "hidden")


func test_it_has_its_lights():
	var pair = add_pair(make_catalog({"lamp.cls": [Articles.LAMP]}), "Lamp")
	check(pair[1].get_node("bulb") is OmniLight3D, "a light")


func test_it_collides():
	var catalog = sample_catalog()
	var pair = add_pair(catalog, "CB-800")
	for node in pair:
		node.collision = OfmlArticle.COLLISION_BOXES
	catalog.wait_until_built()
	var shapes = pair.map(func(it): return it.find_children("*", "CollisionShape3D", true, false))
	check(shapes[0].size() > 3, "there are shapes")
	check_equal(shapes[1].size(), shapes[0].size(), "shapes")


func test_a_planning_picks_and_reloads_it():
	var planning = OfmlPlanning.new()
	planning.catalog = sample_catalog()
	add_child(planning)
	var desk = planning.add_article("DK-1600")
	desk.structure = OfmlArticle.STRUCTURE_DIRECT
	planning.catalog.wait_until_built()
	var above = desk.to_global(desk.get_aabb().get_center()) + Vector3.UP * 3
	check(planning.pick(above, Vector3.DOWN).get("node") == desk, "picked")
	check_equal(planning.save_plan(scratch("direct.json")), OK, "saved")
	check_equal(planning.load_plan(scratch("direct.json")), OK, "loaded")
	check_equal(planning.get_elements()[0].structure, OfmlArticle.STRUCTURE_DIRECT, "structure")


func test_it_bakes_and_is_copied_like_a_merged_one():
	var pair = add_pair(sample_catalog(), "CB-800")
	var baked = []
	for node in pair:
		var joint = node.get_joints()[0]
		node.set_joint_value(joint.name, joint.maximum)
		var scene = node.bake().instantiate()
		add_child(scene)
		var copies = OfmlInstances.new()
		copies.source = node
		copies.transforms = [Transform3D(), Transform3D().translated(Vector3.RIGHT)]
		add_child(copies)
		copies.refresh()
		var paths = meshes(scene).map(func(it): return [scene.get_path_to(it), it.layers])
		baked.append([paths, vertex_bounds(scene), copies.get_child_count()])
	check(baked[0][2] > 3, "there are copies")
	check_equal(baked[1], baked[0], "nodes, bounds and copies")
	check_equal(meshes(pair[1]).size(), 0, "the live one is as it was")
