extends "res://harness/test_case.gd"
## What configurations share, and what a catalogue lets go of.

const CLOTH = 'box;o1;;0;0;0;0;0;0;1 1 1 block;"$ tex image png c" $N +;'


## Thirteen sheets of 20,402 triangles. The first has a material to choose.
func heavy_catalog():
	var sheet = []
	for at in 102 * 102:
		sheet.append("v %f %f 0" % [at % 102 / 101.0, floori(at / 102.0) / 101.0])
	for at in range(1, 102 * 101):
		if at % 102:
			sheet.append("f %d %d %d %d" % [at, at + 1, at + 103, at + 102])
	var rows = []
	for index in 13:
		var material = '"$ dif 0 0 1"' if index else '${TOP:-"$ dif 1 0 0"}'
		rows.append('heavy;s%d;;0;0;%d;0;0;0;"sheet" 1 1 1 imp;%s;' % [index, index, material])
	rows.append("light;o1;;0;0;0;0;0;0;1 1 1 block;;")
	return make_catalog({"odb3d.csv": rows, "sheet.obj": sheet})


func cloth_catalog(count, side):
	var catalog = make_catalog({"odb3d.csv": [CLOTH]})
	for index in count:
		var image = Image.create(side, side, false, Image.FORMAT_RGB8)
		image.fill(Color(index / 10.0, 0.5, 0.25))
		image.save_png(catalog.path.path_join("acme/desks/1/c%d.png" % index))
	return catalog


func texture_of(node):
	return meshes(node)[0].mesh.surface_get_material(0).albedo_texture


func resources_of(node):
	var shapes = node.find_children("*", "CollisionShape3D", true, false)
	return meshes(node).map(func(it): return it.mesh) + shapes.map(func(it): return it.shape)


func test_another_material_leaves_the_other_meshes_and_all_shapes():
	var catalog = heavy_catalog()
	var node = add_node(catalog, "heavy")
	node.collision = OdbNode.COLLISION_EXACT
	await node.built
	var before = resources_of(node)
	var faces = 0
	for shape in before.slice(13):
		faces += shape.get_faces().size()
	check_equal(faces, 13 * 20402 * 3, "the corners of all shapes")
	node.parameters = {"TOP": "$ dif 0 1 0"}
	await node.built
	var new = resources_of(node).filter(func(it): return it not in before)
	check_equal(new.size(), 1, "new resources")
	check_equal(new[0].surface_get_material(0).albedo_color, Color.GREEN, "its colour")


func test_a_build_is_whole_if_what_it_counted_on_has_gone():
	var catalog = heavy_catalog()
	catalog.memory_budget_mb = 0
	for pause in [0, 30, 300]:
		var first = add_built(catalog, "heavy")
		catalog.frame_budget_ms = 0.0
		var second = add_node(catalog, "heavy", {"TOP": "$ dif 0 1 0"})
		OS.delay_msec(pause)
		first.free()
		await second.built
		check_near(vertex_bounds(second).size, Vector3(1, 1, 12), "after %d ms" % pause)
		second.queue_free()
		await frames(2)


func test_a_freed_node_gets_no_build():
	var catalog = heavy_catalog()
	var node = add_node(catalog, "heavy")
	await frames(1)
	node.free()
	add_built(catalog, "light")
	check_equal(catalog.get_statistics().configurations, 1, "only the light one")


func test_what_is_not_shown_goes_when_the_budget_is_spent():
	# A texture takes a third of a MiB, and half of the budget is for such.
	var catalog = cloth_catalog(8, 256)
	catalog.memory_budget_mb = 2
	var kept = add_built(catalog, "box", {"N": "0"})
	var node = add_node(catalog, "box")
	var textures = [weakref(texture_of(kept))]
	for index in range(1, 8):
		node.parameters = {"N": str(index)}
		catalog.wait_until_built()
		textures.append(weakref(texture_of(node)))
	var alive = func(): return range(8).filter(func(at): return textures[at].get_ref() != null)
	check_equal(alive.call(), [0, 5, 6, 7], "the shown ones and the last two")
	catalog.memory_budget_mb = 0
	node.free()
	await frames(2)
	check_equal(alive.call(), [0], "without a budget")


func test_textures_are_halved_to_the_largest_size():
	var catalog = cloth_catalog(1, 256)
	var node = add_built(catalog, "box", {"N": "0"})
	check_equal(texture_of(node).get_size(), Vector2(256, 256), "as it is")
	catalog.max_texture_size = 100
	catalog.wait_until_built()
	check_equal(texture_of(node).get_size(), Vector2(64, 64), "halved twice")


func test_a_bake_has_compressed_textures_unless_that_is_turned_off():
	var catalog = cloth_catalog(1, 64)
	var node = add_built(catalog, "box", {"N": "0"})
	var baked = node.bake().instantiate()
	add_child(baked)
	var image = texture_of(baked).get_image()
	check_equal(image.get_format(), Image.FORMAT_DXT1, "format")
	image.decompress()
	var color = image.get_pixel(9, 9)
	check(Vector3(color.r, color.g, color.b).distance_to(Vector3(0, 0.5, 0.25)) < 0.03, "colour")
	catalog.texture_compression = false
	baked = node.bake().instantiate()
	add_child(baked)
	check_equal(texture_of(baked).get_format(), Image.FORMAT_RGBA8, "turned off")


func test_progress_rises_to_one():
	var catalog = table_catalog()
	catalog.frame_budget_ms = 0.0
	check_equal(catalog.get_progress(), 1.0, "with nothing to do")
	var nodes = range(20).map(func(at): return add_node(catalog, "table", {"WIDTH": 1.0 + at}))
	var seen = [catalog.get_progress()]
	while not nodes.all(func(it): return it.is_built()):
		await frames(1)
		check(catalog.get_progress() >= seen[-1], "it does not fall")
		seen.append(catalog.get_progress())
	check_equal([seen[0], seen[-1]], [0.0, 1.0], "its ends")
	check(0.5 in seen, "half-way")
