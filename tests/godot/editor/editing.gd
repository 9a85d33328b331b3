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


func test_an_articles_fields_have_labels_and_a_change_is_undone_whole():
	var cabinet = add_article(open_catalog(in_checkout("godot_project/catalog")), "Cabinet")
	cabinet.set_property_value("DOORS", &"GLASS")
	await cabinet.built
	EditorInterface.inspect_object(cabinet)
	await frames(5)
	var editors = EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false)
	var is_layout = func(editor): return editor.get_edited_property() == "properties/LAYOUT"
	var layout = editors.filter(is_layout)[0]
	check_equal(layout.label, "Layout", "label")
	layout.emit_changed("properties/LAYOUT", "Drawers only")
	check_equal(cabinet.get_property_value("DOORS"), &"SOLID", "the class has changed another")
	var manager = EditorInterface.get_editor_undo_redo()
	manager.get_history_undo_redo(manager.get_object_history_id(cabinet)).undo()
	check_equal(cabinet.get_property_value("LAYOUT"), &"MIXED", "the layout is back")
	check_equal(cabinet.get_property_value("DOORS"), &"GLASS", "and so is the other")
	EditorInterface.inspect_object(null)


func test_every_class_has_an_icon():
	var configuration = ConfigFile.new()
	configuration.load("res://addons/ofml/ofml.gdextension")
	var classes = Array(ClassDB.get_class_list()).filter(
		func(known): return ClassDB.class_get_api_type(known) == ClassDB.API_EXTENSION
	)
	check("OdbNode" in classes, "the extension's classes are found")
	for known in classes.filter(ClassDB.can_instantiate):
		var path = "res://addons/ofml/" + configuration.get_value("icons", known, "")
		check(Image.new().load_svg_from_buffer(FileAccess.get_file_as_bytes(path)) == OK, known)
