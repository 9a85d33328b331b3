extends "res://harness/test_case.gd"
## Manufacturers' tables, against a separate evaluator's results and prices worked by hand.


## The folder with the data, or nothing if the test has to be skipped.
func shared_data():
	var data = in_checkout("../shared/data")
	if DirAccess.dir_exists_absolute(data):
		return data
	check(OS.get_environment("CI") != "true", "CI needs ../shared")
	skip_reason = "(needs ../shared)"
	return ""


func test_a_real_article_is_configured_priced_and_saved():
	var data = shared_data()
	if data.is_empty():
		return
	var catalog = open_catalog(data.path_join("ofml-ocd"))
	var top = add_article(catalog, "WPABESABOG")
	check_equal(top.get_price().total_text, "205.00 EUR", "as it starts")
	check(top.set_property_value("OBFL01_TI", "FU"), top.get_refusal())
	check_equal(top.get_price().total_text, "348.16 EUR", "in veneer")
	var copy = reloaded(top)
	add_child(copy)
	check_equal(copy.get_price(), top.get_price(), "from a saved scene")
	var desk = add_article(catalog, "WPAPTBEE")
	check_equal(desk.get_properties()[0].group, "Dimensions:", "the text of its first class")


func test_a_real_block_has_no_socket_until_one_is_selected():
	var data = shared_data()
	if data.is_empty():
		return
	var catalog = make_catalog(
		{
			"db/ocd_article.csv": ["TABLE;C;ACME;DESKS;;;0"],
			"db/ocd_propertyclass.csv": ["TABLE;1;K;;0"],
			"db/ocd_property.csv": ["K;ELEKTRO;1;;0;C;3;0;0;0;0;0;C"],
			"db/ocd_propertyvalue.csv": ["K;ELEKTRO;1;;0;0;0;EQ;E25"],
			"oam/oam_article2ofml.csv": ["TABLE;;pb2412;"],
		}
	)
	var tables = data.path_join("ofml-ebase/kn/conline/2/odb.ebase")
	DirAccess.copy_absolute(tables, catalog.path.path_join("acme/desks/1/odb.ebase"))
	catalog.reload()
	var table = add_article(catalog, "TABLE")
	var sockets = func():
		catalog.wait_until_built()
		return table.get_diagnostics().filter(func(found): return "steckdose" in found.message)
	check_equal(sockets.call().size(), 0, "the meshes of sockets that it asks for")
	check(table.set_property_value("ELEKTRO", "E25"), table.get_refusal())
	check(sockets.call().size() > 0, "it asks for them once they are selected")


func test_every_expected_case():
	var data = shared_data()
	if data.is_empty():
		return
	var catalog = open_catalog(data.path_join("ofml-ebase"))
	var lines = FileAccess.get_file_as_string(data.path_join("ofml-expected.jsonl")).split(
		"\n", false
	)
	check_equal(lines.size(), 112, "cases")
	for line in lines:
		var case = JSON.parse_string(line)
		var node = add_node(catalog, case.name, case.set)
		node.structure = OdbNode.STRUCTURE_PARTS
		catalog.wait_until_built()
		compare(node, case)


func compare(node, case):
	var errors = node.get_diagnostics().filter(func(found): return found.severity == "error")
	check_equal(errors, [], "errors of " + case.name)
	var instances = meshes(node)
	for part in case.parts:
		var origin = Vector3(part.origin[0], part.origin[1], part.origin[2])
		var is_it = func(instance):
			var is_there = instance.global_position.distance_to(origin) < 1e-4
			return is_there and instance.get_meta("ofml_path") == part.path
		check(instances.any(is_it), "%s has %s at %s" % [case.name, part.path, origin])
