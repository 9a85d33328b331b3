@tool
extends "res://harness/test_case.gd"
## A reload of the extension itself.


func test_nodes_work_on_after_a_reload_of_the_extension():
	var catalog = sample_catalog()
	var cabinet = add_article(catalog, "CB-800")
	cabinet.set_property_value("HEIGHT", 1.16)
	await cabinet.built
	var count = cabinet.get_child_count()
	var busy = add_node(catalog, "sofa")
	await frames(1)
	var status = GDExtensionManager.reload_extension("res://addons/ofml/ofml.gdextension")
	check_equal(status, GDExtensionManager.LOAD_STATUS_OK, "reloaded")
	await frames(3)
	catalog.wait_until_built()
	check_equal(cabinet.get_property_value("HEIGHT"), 1.16, "the value is kept")
	check_equal(cabinet.get_child_count(), count, "no child is doubled")
	check(not meshes(busy).is_empty(), "a build that was cut short is done again")
	cabinet.set_property_value("HEIGHT", 0.78)
	await cabinet.built
	check_near(cabinet.get_aabb().end * Vector3.UP, Vector3(0, 0.78, 0), "it still builds")
