extends "res://harness/test_case.gd"
## Collision shapes, picking, levels of detail, occluders and baking.

const ROWS = [
	'shelf;frame;;0;0;0;0;0;0;1 1 0.4 0.1 frame;"$ dif 1 0 0";"D3_WOOD" layer',
	';ball;;2;0.5;0.2;0;0;0;0.5 sphere;"$ dif 0 1 0; tra 0.5";',
	';hinge;;3;0;0;0;0;0;0 -90 0 3 "::ofml::go::GoYLRot" clsref;;',
	";hinge.door;;0;0;0;0;0;0;1 1 0.02 block;;",
]


func add_shelf():
	return add_built(make_catalog({"odb3d.csv": ROWS}), "shelf")


## The path of the part that physics finds at x and y.
func part_at(x, y):
	await get_tree().physics_frame
	await get_tree().physics_frame
	var query = PhysicsRayQueryParameters3D.create(Vector3(x, y, 5), Vector3(x, y, -5))
	var hit = get_world_3d().direct_space_state.intersect_ray(query)
	if hit.is_empty():
		return ""
	return hit.collider.shape_owner_get_owner(hit.collider.shape_find_owner(hit.shape)).get_meta(
		"ofml_path"
	)


func lod_count(mesh):
	return mesh._surfaces[0].get("lods", []).size() / 2


func test_each_kind_of_collision_has_its_own_fit():
	var shelf = add_shelf()
	var expected = {
		OdbNode.COLLISION_BOXES: ["frame", "frame", "ball"],
		OdbNode.COLLISION_CONVEX: ["frame", "frame", ""],
		OdbNode.COLLISION_EXACT: ["frame", "", ""],
		OdbNode.COLLISION_NONE: ["", "", ""],
	}
	for kind in expected:
		shelf.collision = kind
		await shelf.built
		var found = [await part_at(0.05, 0.5), await part_at(0.5, 0.5), await part_at(2.45, 0.95)]
		check_equal(found, expected[kind], "the rim, the opening and beside the ball")
	check_equal(shelf.catalog.get_statistics().shapes_meshed, 2, "the frame and the ball, once")


func test_collision_follows_joints_and_layers():
	var shelf = add_shelf()
	shelf.collision = OdbNode.COLLISION_BOXES
	await shelf.built
	check_equal(await part_at(3.5, 0.5), "hinge.door", "closed")
	shelf.set_joint_value("hinge", -PI / 2)
	check_equal(await part_at(3.5, 0.5), "", "open")
	shelf.catalog.set_layer_visible("D3_WOOD", false)
	check_equal(await part_at(0.05, 0.5), "", "hidden")


func test_picking_gives_the_part_as_it_is_posed():
	var shelf = add_shelf()
	shelf.position.y = 1
	var hit = shelf.pick(Vector3(0.05, 1.5, 5), Vector3.FORWARD * 3)
	check_equal([hit.node, hit.part, hit.layer, hit.joint], [shelf, "frame", "D3_WOOD", ""], "hit")
	check_near(hit.position + hit.normal * hit.distance, Vector3(0.05, 1.5, 5), "where")
	check_equal(shelf.pick(Vector3(0.5, 1.5, 5), Vector3.FORWARD), {}, "through the opening")
	shelf.set_joint_value("hinge", -PI / 2)
	hit = OfmlScene.pick(self, Vector3(9, 1.5, 0.9), Vector3.LEFT)
	check_equal([hit.part, hit.joint], ["hinge.door", "hinge"], "the open door")
	shelf.catalog.set_layer_visible("D3_WOOD", false)
	check_equal(shelf.pick(Vector3(0.05, 1.5, 5), Vector3.FORWARD), {}, "hidden")


func test_an_animation_drives_a_joint():
	var shelf = add_shelf()
	var animation = Animation.new()
	animation.add_track(Animation.TYPE_VALUE)
	animation.track_set_path(0, "%s:joints/hinge" % get_path_to(shelf))
	animation.track_insert_key(0, 0, 0.0)
	animation.track_insert_key(0, 1, -1.0)
	var player = AnimationPlayer.new()
	player.add_animation_library("", AnimationLibrary.new())
	player.get_animation_library("").add_animation("open", animation)
	add_child(player)
	player.play("open")
	player.seek(0.5, true)
	check_near(shelf.get_joints()[0].node.rotation, Vector3(0, -0.5, 0), "half way")


func test_only_large_opaque_still_parts_occlude():
	var shelf = add_shelf()
	shelf.occluder = true
	await shelf.built
	var occluders = shelf.find_children("*", "OccluderInstance3D", true, false)
	check_equal(occluders.size(), 1, "one")
	var corners = Array(occluders[0].occluder.vertices)
	check_near(corners.reduce(func(a, b): return a.max(b)), Vector3(1, 1, 0.4), "the frame alone")
	shelf.catalog.set_layer_visible("D3_WOOD", false)
	check(not occluders[0].visible, "it goes with its layer")


func test_levels_of_detail_survive_the_lightmap_unwrap():
	var shelf = add_shelf()
	check_equal(lod_count(shelf.get_node("Mesh").mesh), 0, "none by default")
	shelf.catalog.generate_lods = true
	shelf.catalog.lightmap_texel_size = 0.05
	for structure in [OdbNode.STRUCTURE_MERGED, OdbNode.STRUCTURE_PARTS]:
		shelf.structure = structure
		var baked = shelf.bake().instantiate()
		add_child(baked)
		var ball = "ball" if structure == OdbNode.STRUCTURE_PARTS else "Mesh"
		check(lod_count(shelf.get_node(ball).mesh) > 0, "the live ball has levels")
		check(lod_count(baked.get_node(ball).mesh) > 0, "and the baked one")
		for instance in meshes(baked):
			var format = instance.mesh.surface_get_format(0)
			check(format & Mesh.ARRAY_FORMAT_TEX_UV2 != 0, "%s has UV2" % instance.name)
			check(instance.mesh.lightmap_size_hint.x > 0, "and a size")


func test_a_baked_scene_is_plain_and_stores_shared_meshes_once():
	var planning = OfmlPlanning.new()
	planning.catalog = table_catalog()
	add_child(planning)
	for index in 3:
		var table = add_node(planning.catalog, "table")
		table.collision = OdbNode.COLLISION_BOXES
		table.reparent(planning)
		table.position.x = 2 * index
	planning.get_child(0).add_child(OmniLight3D.new())
	ResourceSaver.save(planning.bake(), scratch("baked.tscn"))
	var text = FileAccess.get_file_as_string(scratch("baked.tscn"))
	check("Odb" not in text.replace("@OdbNode", "").replace("_OdbNode", ""), "no node of ours")
	check('type="Ofml' not in text and "ext_resource" not in text, "and no resource")
	check_equal(text.count('type="ArrayMesh"'), 2, "one mesh for each layer")
	check_equal(text.count('type="MeshInstance3D"'), 6, "in three tables")
	check_equal([text.count('"OmniLight3D" parent'), text.count('"StaticBody3D"')], [1, 3], "more")
	var baked = load(scratch("baked.tscn")).instantiate()
	add_child(baked)
	check_near(vertex_bounds(baked).end, Vector3(5.6, 0.74, 0.8), "size")


func test_the_packed_vertices_are_what_the_engine_would_make():
	var row = 'b;o1;;0;0;0;0;0;0;0.5 sphere;"$ bumps png flat";'
	var catalog = make_catalog({"odb3d.csv": [row]})
	Image.create(1, 1, false, Image.FORMAT_RGB8).save_png(catalog.path + "/acme/desks/1/flat.png")
	var arrays = meshes(add_built(catalog, "b"))[0].mesh.surface_get_arrays(0)
	var worst = 0.0
	for index in arrays[Mesh.ARRAY_VERTEX].size():
		var normal = arrays[Mesh.ARRAY_NORMAL][index]
		var tangent = arrays[Mesh.ARRAY_TANGENT].slice(4 * index, 4 * index + 3)
		worst = maxf(worst, normal.distance_to(2 * arrays[Mesh.ARRAY_VERTEX][index]))
		worst = maxf(worst, absf(normal.dot(Vector3(tangent[0], tangent[1], tangent[2]))))
	check(worst < 0.001, "normals point outwards, and tangents lie across them: %s" % worst)


func test_saved_connections_are_baked():
	var shelf = add_shelf()
	var timer = Timer.new()
	timer.name = "Timer"
	shelf.add_child(timer)
	timer.timeout.connect(shelf.hide, CONNECT_PERSIST)
	var baked = shelf.bake().instantiate()
	add_child(baked)
	baked.get_child(-1).timeout.emit()
	check(not baked.visible and shelf.visible, "the baked timer hides the baked shelf")
