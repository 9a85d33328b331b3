extends Node
## Runs inside the exported showroom: configures an article, and ends the game with the outcome.


func _ready() -> void:
	await get_tree().process_frame
	var planning: OfmlPlanning = get_tree().current_scene.get_node("Planning")
	var cabinet: OfmlArticle = planning.add_article("CB-800")
	var is_taken: bool = cabinet.set_property_value("HEIGHT", 1.16)
	is_taken = is_taken and cabinet.set_property_value("COLOUR", "OAK")
	await cabinet.built
	var has_prices: bool = OS.get_environment("OFML_TEST_PRICES") == "true"
	var shallow: OfmlCatalog = OfmlCatalog.new()
	shallow.path = "res://furniture/1"
	var checks: Dictionary = {
		"this is an exported game": OS.has_feature("template"),
		"the values are taken": is_taken,
		"it is 1.16 m high": is_equal_approx(cabinet.get_aabb().end.y, 1.16),
		"its oak has a texture": _has_texture(cabinet),
		"its price": cabinet.get_price().get("total") == (480.0 + 140 + 70 if has_prices else null),
		"its tree has pictures": _has_pictures(planning.catalog),
		"its oak has the data's swatch": cabinet.get_choice_images("WOOD")[0].get_width() == 200,
		"a package has its name": "::project::furniture::box" in shallow.get_odb_names(),
		"nothing is missing": planning.get_elements().all(_is_sound),
	}
	for what: String in checks:
		print("%-8sshipped: %s" % ["passed" if checks[what] else "failed", what])
	get_tree().quit(1 if false in checks.values() else 0)


func _has_pictures(catalog: OfmlCatalog) -> bool:
	var desks: Dictionary = catalog.get_catalog_tree()[0].children[0].children[0]
	return desks.title == "Desks" and catalog.get_picture(desks.children[0].image) != null


func _is_sound(element: Node3D) -> bool:
	return element.call("get_diagnostics").is_empty()


func _has_texture(article: Node) -> bool:
	for instance: MeshInstance3D in article.find_children("*", "MeshInstance3D", true, false):
		var material: StandardMaterial3D = instance.mesh.surface_get_material(0)
		if material.resource_name.ends_with("oak") and material.albedo_texture:
			return true
	return false
