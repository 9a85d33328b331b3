@tool
extends "res://harness/test_case.gd"
## The classes inside the editor.


func test_a_node_builds_and_offers_the_odb_names():
	check(Engine.is_editor_hint(), "this is the editor")
	var node = add_node(table_catalog(), "table")
	await node.built
	check_near(vertex_bounds(node).end, Vector3(1.6, 0.74, 0.8), "size")
	var name_property = node.get_property_list().filter(func(p): return p.name == "odb_name")[0]
	check_equal(name_property.hint, PROPERTY_HINT_ENUM_SUGGESTION, "hint")
	check_equal(name_property.hint_string, "::acme::desks::table", "names")


func test_the_inspector_edits_a_parameter():
	var node = add_built(table_catalog(), "table")
	var inspector = EditorInterface.get_inspector()
	EditorInterface.inspect_object(node)
	await frames(5)
	var editors = inspector.find_children("*", "EditorProperty", true, false)
	var width = editors.filter(
		func(editor): return editor.get_edited_property() == "parameters/WIDTH"
	)
	check_equal(width.size(), 1, "a field for the width")
	width[0].emit_changed("parameters/WIDTH", 2.0)
	await node.built
	check_near(node.get_aabb().end, Vector3(2, 0.74, 0.8), "size")
	EditorInterface.inspect_object(null)


func test_every_class_has_an_icon():
	var configuration = ConfigFile.new()
	configuration.load("res://addons/ofml/ofml.gdextension")
	var classes = Array(ClassDB.get_class_list()).filter(
		func(known): return ClassDB.class_get_api_type(known) == ClassDB.API_EXTENSION
	)
	check("OdbNode" in classes, "the extension's classes are found")
	for known in classes:
		var path = "res://addons/ofml/" + configuration.get_value("icons", known, "")
		check(Image.new().load_svg_from_buffer(FileAccess.get_file_as_bytes(path)) == OK, known)
