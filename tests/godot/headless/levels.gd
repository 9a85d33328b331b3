extends "res://harness/test_case.gd"
## What the engine's bakes and exports make of live nodes and their hidden layers.

## A floor of 10 by 10 m, and on it a block of 4 by 4 m that is hidden.
const ROOM = [
	'room;floor;;0;-0.1;0;0;0;0;10 0.1 10 block;;"D3_FLOOR" layer',
	';floor.block;;3;0.1;3;0;0;0;4 2 4 block;;"D3_BLOCK" layer',
	';floor.block.lid;;0;2;0;0;0;0;0.5 0.1 0.5 block;;"D3_LID" layer',
]


func add_room(structure = OdbNode.STRUCTURE_MERGED):
	var catalog = make_catalog({"odb3d.csv": ROOM})
	catalog.layer_visibility = {"D3_BLOCK": false}
	var room = add_node(catalog, "room")
	room.structure = structure
	room.collision = OdbNode.COLLISION_BOXES
	catalog.wait_until_built()
	return room


func triangles(parent):
	var count = 0
	for instance in meshes(parent).filter(func(it): return it.mesh != null):
		count += instance.mesh.get_faces().size()
	return count / 3.0


func is_walkable(point):
	var navigation = NavigationMesh.new()
	navigation.geometry_parsed_geometry_type = NavigationMesh.PARSED_GEOMETRY_BOTH
	var source = NavigationMeshSourceGeometryData3D.new()
	NavigationServer3D.parse_source_geometry_data(navigation, source, self)
	NavigationServer3D.bake_from_source_geometry_data(navigation, source)
	for index in navigation.get_polygon_count():
		var corners = Array(navigation.get_polygon(index)).map(
			func(at): return navigation.vertices[at]
		)
		var flat = corners.map(func(it): return Vector2(it.x, it.z))
		if corners[0].y < 1 and Geometry2D.is_point_in_polygon(point, flat):
			return true
	return false


func exported(root):
	var state = GLTFState.new()
	var document = GLTFDocument.new()
	check_equal(document.append_from_scene(root, state), OK, "converted")
	var read = GLTFState.new()
	document.append_from_buffer(document.generate_buffer(state), "", read)
	var scene = document.generate_scene(read)
	add_child(scene)
	return [triangles(scene), read.get_meshes().size()]


func test_a_hidden_layer_is_in_no_navigation_mesh():
	var room = add_room()
	check(is_walkable(Vector2(7, 5.1)), "hidden")
	room.catalog.set_layer_visible("D3_BLOCK", true)
	check(not is_walkable(Vector2(7, 5.1)), "shown")


func test_a_hidden_layer_has_no_extent_unless_a_camera_can_see_it():
	var room = add_room()
	var block = room.get_node("D3_BLOCK")
	check_equal([block.layers, block.get_aabb().size.round()], [0, Vector3.ZERO], "hidden")
	check(block.mesh.surface_get_material(0) != null, "its material")
	room.catalog.hidden_layer_mask = 4
	check_equal([block.layers, block.get_aabb().size.round()], [4, Vector3(4, 2, 4)], "set aside")


func test_bakes_and_gltf_files_have_only_the_shown_layers():
	for structure in 3:
		var room = add_room(structure)
		var baked = room.bake().instantiate()
		add_child(baked)
		check_equal(triangles(baked), 24.0, "baked, in structure %d" % structure)
		var shapes = baked.find_children("*", "CollisionShape3D", true, false)
		check_equal(shapes.size(), 2, "its shapes")
		check_equal(exported(room), [24.0, 2], "exported, in structure %d" % structure)


func test_baked_copies_get_a_lightmap():
	var room = add_room()
	var copies = OfmlInstances.new()
	copies.name = "Copies"
	copies.source = room
	copies.transforms = [Transform3D(), Transform3D().translated(Vector3.RIGHT * 20)]
	add_child(copies)
	room.catalog.lightmap_texel_size = 0.5
	var baked = OfmlScene.bake(self).instantiate()
	baked.set_script(null)
	add_child(baked)
	var found = meshes(baked.get_node("Copies"))
	check_equal(found.size(), 4, "two meshes of two copies")
	for instance in found:
		check(instance.mesh.surface_get_format(0) & Mesh.ARRAY_FORMAT_TEX_UV2 != 0, "UV2")
	check_near(vertex_bounds(baked.get_node("Copies")).end, Vector3(30, 2.1, 10), "their places")


func test_a_wrong_path_is_explained():
	check_equal(sample_catalog().get_path_error(), "", "the samples")
	check("cannot open" in open_catalog(scratch("nowhere")).get_path_error(), "no such folder")
	write_file(scratch("holiday/notes.txt"), "")
	check("no OFML package" in open_catalog(scratch("holiday")).get_path_error(), "other files")
