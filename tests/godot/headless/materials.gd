extends "res://harness/test_case.gd"
## OFML materials as StandardMaterial3D.


func surface_of(odb_name):
	var node = add_built(open_catalog(in_checkout("tests/fixtures")), odb_name)
	check_equal(node.get_diagnostics().size(), 0, "diagnostics")
	var mesh = meshes(node)[0].mesh
	return {"material": mesh.surface_get_material(0), "arrays": mesh.surface_get_arrays(0)}


func test_plain_parameters():
	var material = surface_of("glass").material
	check(material is StandardMaterial3D, "class")
	check_equal(material.resource_name, "::test::looks::glass", "name")
	var light = material.albedo_color.srgb_to_linear()
	var tint = (Color(light.r, light.g, light.b) / light.b).linear_to_srgb()
	check_near(Vector3(tint.r, tint.g, light.a), Vector3(0.5, 0.75, 0.25), "tint and opacity")
	check(light.b < 0.25, "glass scatters less than it holds back")
	check_equal(material.blend_mode, BaseMaterial3D.BLEND_MODE_PREMULT_ALPHA, "whole reflections")
	check_equal(material.transparency, BaseMaterial3D.TRANSPARENCY_ALPHA, "blending")
	check_equal(material.get_meta("ofml_sound_absorption"), {125: 0.25, 500: 0.5}, "acoustics")
	var lamp = surface_of("lamp").material
	check(lamp.emission_enabled and lamp.emission_energy_multiplier == 4, "1000 cd/m²")


func test_textures_have_mipmaps_and_normal_maps_have_tangents():
	var surface = surface_of("mapped")
	var material = surface.material
	check(material.albedo_texture.get_image().has_mipmaps(), "mipmaps")
	check(material.roughness_texture and material.metallic_texture, "grey maps")
	check(material.normal_enabled and material.clearcoat_enabled, "features")
	check_equal(material.detail_uv_layer, BaseMaterial3D.DETAIL_UV_2, "the normal map's own scale")
	var arrays = surface.arrays
	for index in arrays[Mesh.ARRAY_VERTEX].size():
		if arrays[Mesh.ARRAY_NORMAL][index].z > 0.9:
			var point = arrays[Mesh.ARRAY_VERTEX][index]
			var tangent = arrays[Mesh.ARRAY_TANGENT].slice(4 * index, 4 * index + 4)
			check_equal(arrays[Mesh.ARRAY_TEX_UV][index], Vector2(point.x, 1 - point.y), "uv")
			check_equal(arrays[Mesh.ARRAY_TEX_UV2][index].x, 4 * point.x, "second uv")
			check(tangent[0] > 0.99 and tangent[3] == 1, "the tangent of a front face is +x")


func test_a_material_is_replaced_by_name():
	var catalog = table_catalog()
	var mesh = add_built(catalog, "table").get_node("D3_WOOD").mesh
	var own = mesh.surface_get_material(0)
	var replacement = StandardMaterial3D.new()
	for key in ["::acme::desks::oak", "oak", "*::o?k"]:
		catalog.material_overrides = {key: replacement}
		check(mesh.surface_get_material(0) == replacement, "by " + key)
	var later = add_built(catalog, "table", {"WIDTH": 2, "TOP": "oak, rotate 0 0 90"})
	check(later.get_node("D3_WOOD").get_active_material(0) == replacement, "also with a modifier")
	catalog.material_overrides = {"oak": null}
	check(mesh.surface_get_material(0) == own, "and back")


func test_a_replacement_with_a_normal_map_gets_true_tangents():
	var node = add_built(table_catalog(), "table", {"TOP": "oak; rotate 0 0 -90"})
	var bumpy = StandardMaterial3D.new()
	bumpy.normal_enabled = true
	node.catalog.material_overrides = {"oak": bumpy}
	await node.built
	var arrays = node.get_node("D3_WOOD").mesh.surface_get_arrays(0)
	for index in arrays[Mesh.ARRAY_VERTEX].size():
		if arrays[Mesh.ARRAY_NORMAL][index].z > 0.9:
			check(arrays[Mesh.ARRAY_TANGENT][4 * index + 1] > 0.99, "u runs up the front")


func test_a_change_of_material_meshes_no_shape():
	var row = 'ball;o1;;0;0;0;0;0;0;0.1 sphere;${TOP:-"$ dif 1 0 0"};"D3_WOOD" layer'
	var node = add_built(make_catalog({"odb3d.csv": [row], "ash.mat": ["dif 0 1 0"]}), "ball")
	node.set_parameter("TOP", "ash")
	await node.built
	check_equal(node.get_node("D3_WOOD").get_active_material(0).albedo_color, Color.GREEN, "colour")
	check_equal(node.catalog.get_statistics().shapes_meshed, 1, "shapes")
