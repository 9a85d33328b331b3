extends "res://harness/test_case.gd"
## The direct structure and compressed textures, as a camera sees them.


func add_camera():
	var camera = Camera3D.new()
	add_child(camera)
	camera.look_at_from_position(Vector3(2.5, 4, 6), Vector3(2.5, 0, 1))
	var light = DirectionalLight3D.new()
	light.rotation_degrees = Vector3(-50, 30, 0)
	add_child(light)


func picture():
	await RenderingServer.frame_post_draw
	return get_viewport().get_texture().get_image()


func draw_calls():
	var kind = Viewport.RENDER_INFO_TYPE_VISIBLE
	return get_viewport().get_render_info(kind, Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME)


## The mean difference of their channels, from 0 to 255.
func difference(a, b):
	return a.compute_image_metrics(b, false).mean


func furnish(catalog, structure):
	var room = Node3D.new()
	add_child(room)
	for index in 18:
		var node = add_article(catalog, ["CB-800", "CH-100", "LP-100"][index % 3])
		node.reparent(room)
		node.structure = structure
		node.position = Vector3(index % 6, 0, floori(index / 6.0))
		node.rotation.y = index * 0.1
	catalog.wait_until_built()
	return room


func open(cabinet):
	for joint in cabinet.get_joints():
		cabinet.set_joint_value(joint.name, joint.minimum + joint.maximum)


func test_direct_and_merged_nodes_give_the_same_image():
	add_camera()
	var catalog = sample_catalog()
	catalog.texture_compression = false
	var steps = [
		func(_room): pass,
		func(room): room.get_child(0).position.y = 1,
		func(room): room.get_child(1).hide(),
		func(room): room.get_child(3).scale.x = -1.5,
		func(room): room.get_child(4).free(),
		func(room): open(room.get_child(11)),
		func(room): room.get_child(14).default_layers = 0,
		func(room): room.position.x = -0.5,
		func(_room): catalog.material_overrides = {"*": StandardMaterial3D.new()},
		func(room): remove_child(room),
		func(room): add_child(room),
	]
	var pictures = []
	var calls = []
	for structure in [OfmlArticle.STRUCTURE_MERGED, OfmlArticle.STRUCTURE_DIRECT]:
		catalog.material_overrides = {}
		var room = furnish(catalog, structure)
		await picture()
		calls.append(draw_calls())
		for step in steps:
			await frames(1)
			step.call(room)
			pictures.append(await picture())
		room.free()
	for index in steps.size():
		var apart = difference(pictures[index], pictures[index + steps.size()])
		var change = difference(pictures[index], pictures[index - 1])
		check(apart < 0.02 and apart < change / 4, "step %d: %f of %f" % [index, apart, change])
	check(calls[1] * 3 < calls[0], "draw calls: %s" % [calls])


func test_a_texture_is_compressed_after_it_is_shown_and_at_once_the_next_time():
	add_camera()
	var cache = scratch("textures_%d" % Time.get_ticks_usec())
	var formats = []
	var pictures = []
	for start in 2:
		var catalog = sample_catalog()
		catalog.cache_path = cache
		var node = add_article(catalog, "CB-800")
		node.set_property_value("COLOUR", "OAK")
		node.position = Vector3(2, 2.5, 4)
		catalog.wait_until_built()
		var textures = []
		for entry in node.get_meshes():
			for surface in entry.mesh.get_surface_count():
				textures.append(entry.mesh.surface_get_material(surface).albedo_texture)
		var oak = textures.filter(func(it): return it != null)[0]
		formats.append(oak.get_format())
		RenderingServer.force_draw()
		pictures.append(get_viewport().get_texture().get_image())
		for frame in 2000:
			if oak.get_format() != Image.FORMAT_RGBA8:
				break
			await frames(1)
		formats.append(oak.get_format())
		node.free()
	var block_format = Image.FORMAT_DXT1
	check_equal(formats, [Image.FORMAT_RGBA8, block_format, block_format, block_format], "formats")
	var apart = difference(pictures[0], pictures[1])
	check(apart > 0.0 and apart < 0.5, "the pictures differ by %f" % apart)
