extends "res://harness/test_case.gd"
## What a camera sees.

const CatalogList: GDScript = preload("res://addons/ofml/catalog_list.gd")
const BLOCKS = [
	'pair;o1;;-1;-0.5;0;0;0;0;1 1 1 block;"$ dif 0 0 0; emission 1 0 0";"D3_WOOD" layer',
	';o2;;0;-0.5;0;0;0;0;1 1 1 block;"$ dif 0 0 0; emission 0 0 1";"D3_CLOTH" layer',
]


func add_camera():
	var camera = Camera3D.new()
	camera.set_orthogonal(2, 0.1, 10)
	camera.position.z = 5
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = Color.BLACK
	add_child(camera)
	return camera


## The colours at these points of the plane z = 0, rounded to full channels.
func colors_at(camera, points):
	await frames(2)
	await RenderingServer.frame_post_draw
	var image = get_viewport().get_texture().get_image()
	var color_at = func(point):
		var color = image.get_pixelv(camera.unproject_position(Vector3(point.x, point.y, 0)))
		return Color(roundf(color.r), roundf(color.g), roundf(color.b))
	return points.map(color_at)


func test_a_cull_mask_hides_a_layer():
	var catalog = make_catalog({"odb3d.csv": BLOCKS})
	var cloth = catalog.assign_render_layer("*_CLOTH")
	add_built(catalog, "pair")
	var camera = add_camera()
	var points = [Vector2(-0.5, 0), Vector2(0.5, 0)]
	check_equal(await colors_at(camera, points), [Color.RED, Color.BLUE], "both")
	camera.cull_mask &= ~cloth
	check_equal(await colors_at(camera, points), [Color.RED, Color.BLACK], "without the cloth")
	camera.cull_mask = cloth
	check_equal(await colors_at(camera, points), [Color.BLACK, Color.BLUE], "only the cloth")
	catalog.set_layer_visible("D3_CLOTH", false)
	check_equal(await colors_at(camera, points), [Color.BLACK, Color.BLACK], "hidden")


func test_a_texture_is_upright_and_a_metre_wide():
	var row = 't;o1;;-0.5;-0.5;0;0;0;0;1 1 1 block;"$ dif 0 0 0; emission image png q; interp 0";'
	var catalog = make_catalog({"odb3d.csv": [row]})
	var image = Image.create(2, 2, false, Image.FORMAT_RGB8)
	var colors = [Color.RED, Color.GREEN, Color.BLUE, Color.WHITE]
	for index in 4:
		image.set_pixel(index & 1, index >> 1, colors[index])
	image.save_png(catalog.path.path_join("acme/desks/1/q.png"))
	add_built(catalog, "t")
	var points = [Vector2(-0.4, 0.4), Vector2(0.4, 0.4), Vector2(-0.4, -0.4), Vector2(0.4, -0.4)]
	check_equal(await colors_at(add_camera(), points), colors, "the four corners")


func test_a_normal_map_tilts_towards_its_green():
	# The first is an ordinary normal map. The second has a transform of its own.
	var rows = [
		't;o1;;-1;-0.5;0;0;0;0;1 1 1 block;"$ bumps png up";',
		';o2;;0;-0.5;0;0;0;0;1 1 1 block;"$ bumps png up; nscale 2 2 0";',
	]
	var catalog = make_catalog({"odb3d.csv": rows})
	var image = Image.create(1, 1, false, Image.FORMAT_RGB8)
	image.fill(Color(0.5, 0.93, 0.75))
	image.save_png(catalog.path.path_join("acme/desks/1/up.png"))
	add_built(catalog, "t")
	var camera = add_camera()
	var light = DirectionalLight3D.new()
	add_child(light)
	var points = [Vector2(-0.5, 0), Vector2(0.5, 0)]
	light.rotation_degrees.x = -50
	check_equal(await colors_at(camera, points), [Color.WHITE, Color.WHITE], "lit from above")
	light.rotation_degrees.x = 50
	check_equal(await colors_at(camera, points), [Color.BLACK, Color.BLACK], "lit from below")


func test_a_baked_scene_renders_the_same_without_the_addon():
	var catalog = sample_catalog()
	add_article(catalog, "CB-800").set_property_value("COLOUR", "OAK")
	add_article(catalog, "CH-100").position.x = -0.6
	var camera = add_camera()
	camera.position.y = 0.5
	add_child(DirectionalLight3D.new())
	var scene = OfmlScene.bake(self).instantiate()
	scene.set_script(null)
	var packed = PackedScene.new()
	packed.pack(scene)
	scene.free()
	var project = scratch("without_addon")
	write_file(project + "/project.godot", "config_version=5")
	ResourceSaver.save(packed, project + "/baked.scn")
	var script = ProjectSettings.globalize_path("res://harness/photograph.gd")
	var arguments = ["--path", project, "--resolution", "160x120", "--script", script]
	check_equal(run_godot(arguments + ["--rendering-driver", "opengl3"]), "", "errors")
	await colors_at(camera, [])
	var live = get_viewport().get_texture().get_image()
	var baked = Image.load_from_file(project + "/baked.png")
	check(live.get_pixelv(camera.unproject_position(Vector3(0.2, 0.4, 0))).r > 0.2, "a cabinet")
	check(live.compute_image_metrics(baked, false).max <= 1, "the same picture")


func test_a_plan_view_draws_an_outline():
	var node = add_built(make_catalog({"odb3d.csv": BLOCKS}), "pair")
	var view = OfmlPlanView.new()
	view.source = node
	view.color = Color.GREEN
	view.pixels_per_metre = 40
	view.position = Vector2(80.5, 40.5)
	add_child(view)
	await colors_at(add_camera(), [])
	var image = get_viewport().get_texture().get_image()
	var is_green = func(pixel): return image.get_pixelv(pixel).g > 0.4
	var pixels = [Vector2i(40, 60), Vector2i(100, 80), Vector2i(60, 60), Vector2i(100, 90)]
	check_equal(pixels.map(is_green), [true, true, false, false], "two edges, inside and outside")


func test_a_static_article_costs_one_draw_call_for_each_material():
	var node = add_built(sample_catalog(), "shelving")
	var materials = {}
	for instance in meshes(node).filter(func(own): return own.layers != 0):
		for surface in instance.mesh.get_surface_count():
			materials[instance.mesh.surface_get_material(surface)] = true
	var camera = add_camera()
	camera.size = 6
	await colors_at(camera, [])
	var calls = get_viewport().get_render_info(
		Viewport.RENDER_INFO_TYPE_VISIBLE, Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME
	)
	check(calls > 0 and calls == materials.size(), "%d calls for %s" % [calls, materials.keys()])


func test_an_entry_without_geometry_has_a_plain_icon_and_no_placeholder():
	var blocks = [
		'lost;o1;;0;0;0;0;0;0;"gone" 1 1 1 imp',
		'half;o1;;0;0;0;0;0;0;0.02 0.02 0.02 block;"$ dif 0 1 0"',
		';o2;;0;0;0;0;0;0;"gone" 1 1 1 imp',
	]
	var list = CatalogList.new()
	list.catalog = make_catalog({"odb3d.csv": blocks})
	add_child(list)
	list.refresh()
	var end = Time.get_ticks_msec() + 20000
	while list.items.get_item_icon(1).get_width() == 1 and Time.get_ticks_msec() < end:
		await frames(1)
	check_equal(list.items.get_item_icon(0), list.Thumbnails.plain_icon(), "the icon")
	check("gone" in list.remark.text and "gone" in list.items.get_item_tooltip(0), list.remark.text)
	var middle = list.items.get_item_icon(1).get_image().get_pixel(96, 96)
	check(middle.g > 2 * middle.r, "what there is of the other is shown: %s" % middle)


func test_entries_stay_in_their_places_while_pictures_come() -> void:
	var blocks: Array = ['lost;o1;;0;0;0;0;0;0;"gone" 1 1 1 imp']
	for index: int in 11:
		blocks.append("b%d;o1;;0;0;0;0;0;0;1 1 1 block" % index)
	var list: CatalogList = CatalogList.new(48)
	list.catalog = make_catalog({"odb3d.csv": blocks})
	list.size = Vector2(300, 700)
	add_child(list)
	list.refresh()
	var items: ItemList = list.items
	var place: Callable = func(index: int) -> Vector2:
		return items.global_position + items.get_item_rect(index).position
	await frames(1)
	items.force_update_list_size()
	check_equal(items.get_item_icon(11).get_width(), 1, "the last has no picture yet")
	var before: Array = range(12).map(place)
	var end: int = Time.get_ticks_msec() + 20000
	while items.get_item_icon(11).get_width() == 1 and Time.get_ticks_msec() < end:
		await frames(1)
	await frames(2)
	check(list.remark.visible and items.get_item_icon(11).get_width() > 1, "all has come")
	check(before[11].y > before[0].y, "there are several rows")
	check_equal(range(12).map(place), before, "their places")
