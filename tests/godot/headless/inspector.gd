extends "res://harness/test_case.gd"
## A block's parameters as properties.


func fields(node):
	var found = {}
	for property in node.get_property_list():
		if property.name.begins_with("parameters/"):
			found[property.name.trim_prefix("parameters/")] = property
	return found


func test_fields_have_types_defaults_and_suggestions():
	var node = add_node(table_catalog(), "table", {"LEFT_OVER": 1})
	var found = fields(node)
	check_equal(found.keys(), ["WIDTH", "SIDE", "TOP", "LEFT_OVER"], "names")
	check_equal(found.WIDTH.type, TYPE_FLOAT, "a number")
	check_equal(found.TOP.type, TYPE_STRING, "a string")
	check_equal(found.SIDE.type, TYPE_STRING_NAME, "a symbol")
	check_equal(found.SIDE.hint, PROPERTY_HINT_ENUM_SUGGESTION, "hint")
	check_equal(found.SIDE.hint_string, "LEFT,RIGHT", "suggestions")
	check_equal(node.get("parameters/WIDTH"), 1.6, "default")
	check_equal(node.get_parameter_list()[0].suggestions, [1.6, 2.0], "as data")


func test_a_field_sets_and_reverts_its_parameter():
	var node = add_built(table_catalog(), "table")
	node.set("parameters/SIDE", "RIGHT")
	check_equal(node.parameters["SIDE"], &"RIGHT", "it stays a symbol")
	await node.built
	check_equal(node.get_node("D3_WOOD").mesh.get_surface_count(), 2, "the tray is there")
	node.set("parameters/SIDE", node.property_get_revert("parameters/SIDE"))
	check_equal(node.parameters, {}, "reverted")
