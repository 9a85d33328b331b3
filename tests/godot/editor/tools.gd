@tool
extends "res://harness/editor_case.gd"
## The dock, the gizmos and the bake button, in an edited scene.


func test_the_dock_searches_and_adds_beside_the_selection():
	await open_scene()
	var dock = shown_dock()
	dock.show_catalog(catalog)
	dock.list.refresh()
	check(dock.list.items.item_count > 19, "the articles of the tree")
	dock.list.search.text = "dk 1600"
	dock.list.search.text_changed.emit("dk 1600")
	check_equal(dock.list.items.item_count, 1, "found")
	for count in 2:
		dock.list.items.item_activated.emit(0)
	var second = root.get_child(1)
	check_near(second.position, Vector3(1.6, 0, 0), "attached to the first")
	check_equal(str(second.name), "DK-1600_2", "its name")
	history().undo()
	check_equal(root.get_child_count(), 1, "undone")
	history().redo()
	check_equal([second.owner, second.get_host()], [root, root.get_child(0)], "redone")
	dock.list.search.clear()


func test_the_inspector_has_the_price_and_swatches_that_can_be_undone():
	await open_scene()
	var cabinet = await drop("CB-800", Vector3.ZERO)
	var inspector = EditorInterface.get_inspector()
	var shown = func(type, property, text):
		var all = inspector.find_children("*", type, true, false)
		return all.filter(func(control): return control.get(property) == text)
	var end = Time.get_ticks_msec() + 20000
	while shown.call("Button", "tooltip_text", "Brass").is_empty() and Time.get_ticks_msec() < end:
		await frames(1)
	check_equal(shown.call("Label", "text", "480.00 EUR").size(), 1, "the price")
	shown.call("Button", "tooltip_text", "Brass")[0].pressed.emit()
	await frames(3)
	check_equal(cabinet.get_property_value("METAL"), "BRASS", "chosen")
	check_equal(shown.call("Label", "text", "515.00 EUR").size(), 1, "the new price")
	history().undo()
	catalog.wait_until_built()
	await frames(3)
	check_equal(cabinet.get_property_value("METAL"), "BLACK", "undone")
	check(not shown.call("Button", "tooltip_text", "Brass")[0].button_pressed, "its swatch follows")
	check_equal(shown.call("Label", "text", "480.00 EUR").size(), 1, "and so does the price")


func test_a_drop_lands_under_the_pointer_or_snaps():
	await open_scene()
	var desk = await drop("DK-1600", Vector3(0.8, 0, 0.4))
	check(desk.position.length() < 0.01, "centred on the pointer: %s" % desk.position)
	var lamp = await drop("LP-100", Vector3(0.35, 0.74, 0.3))
	check_equal([lamp.get_parent(), lamp.owner], [desk, root], "the lamp is on the desk")
	history().undo()
	check(lamp.get_parent() == null, "undone")


func test_an_attach_point_is_dragged_and_snaps():
	await open_scene()
	var first = await drop("DK-1200", Vector3(-0.6, 0, -0.6))
	var second = await drop("DK-1200", Vector3(0, 0, 1))
	var start = second.position
	drag(second, 1, false, first.position + Vector3(1.3, 0, 0.1))
	check_near(second.position, first.position + Vector3(1.2, 0, 0), "snapped")
	history().undo()
	check_equal([second.position, second.attachment], [start, {}], "undone")
	history().redo()
	catalog.wait_until_built()
	check_equal(second.get_host(), first, "redone")


func test_a_joint_is_dragged():
	await open_scene()
	var cabinet = await drop("CB-800", Vector3.ZERO)
	var joints = cabinet.get_joints()
	var id = joints.find_custom(func(joint): return joint.motion == "translation")
	var grip = load("res://addons/ofml/editor/joint_handle.gd").grip(joints[id])
	check_equal(drag(cabinet, id, true, grip + Vector3(0, 0, 0.2)), "0.20 m", "what is shown")
	check(absf(cabinet.get_joint_value(joints[id].name) - 0.2) < 0.002, "the drawer is out")
	history().undo()
	check_equal(cabinet.get_joint_value(joints[id].name), 0.0, "undone")


func test_a_click_selects_an_article():
	await open_scene()
	var cabinet = await drop("CB-800", Vector3.ZERO)
	EditorInterface.get_selection().clear()
	await frames(2)
	var surface = in_editor("OfmlDropZone").get_parent().get_child(1)
	for is_pressed in [true, false]:
		var click = InputEventMouseButton.new()
		click.button_index = MOUSE_BUTTON_LEFT
		click.pressed = is_pressed
		click.position = camera.unproject_position(Vector3(0, 0.78, 0))
		surface.gui_input.emit(click)
	await frames(2)
	check_equal(EditorInterface.get_selection().get_selected_nodes(), [cabinet], "selected")


func test_the_button_bakes_the_selection():
	await open_scene()
	await drop("CH-100", Vector3.ZERO)
	var button = in_editor("OfmlBakeButton")
	check(button.visible, "it shows")
	button.dialog.file_selected.emit(scratch("chair.scn"))
	var baked = load(scratch("chair.scn")).instantiate()
	add_child(baked)
	check(baked.get_class() == "Node3D" and not meshes(baked).is_empty(), "a plain chair")


func test_a_changed_file_is_reloaded():
	var node = add_built(table_catalog(), "table")
	write_file(node.catalog.path + "/acme/desks/1/funcs.csv", "W;2.25")
	await node.built
	check_near(node.get_aabb().end, Vector3(2.25, 0.74, 0.8), "the new width")


func test_the_dock_renders_anew_only_what_has_a_changed_material() -> void:
	var blocks: Array = ['a;o1;;;;;;;;1 1 1 block;"oak"', 'b;o1;;;;;;;;1 1 1 block;"ash"']
	var files: Dictionary = {
		"odb3d.csv": blocks, "oak.mat": ["dif 1 0 0"], "ash.mat": ["dif 0 1 0"]
	}
	var data: OfmlCatalog = make_catalog(files)
	var dock: Control = shown_dock()
	dock.show_catalog(data)
	dock.list.refresh()
	var items: ItemList = dock.list.items
	var middle: Callable = func(index: int) -> Color:
		var image: Image = items.get_item_icon(index).get_image()
		return image.get_pixelv(image.get_size() / 2)
	var end: int = Time.get_ticks_msec() + 40000
	while middle.call(1).g < 0.3 and Time.get_ticks_msec() < end:
		await frames(1)
	var other: Texture2D = items.get_item_icon(1)
	check(middle.call(0).r > 0.3, "red at first")
	write_file(data.path + "/acme/desks/1/oak.mat", "dif 0 0 1.0")
	while middle.call(0).b < 0.3 and Time.get_ticks_msec() < end:
		await frames(1)
	await frames(10)
	check(middle.call(0).b > 0.3, "blue by itself")
	check(items.get_item_icon(1) == other, "the other picture stays")


func test_tables_are_not_imported_as_translations():
	var folder = "res://scratch/dropped/acme/desks/1"
	write_file(folder + "/odb3d.csv", "a;o1;;0;0;0;0;0;0;1 1 1 block;;\nb,c\n")
	var tables = ["_tree/DE/1/cat/structure.csv", "_meta/DE/1/meta/go_types.csv"]
	for table in tables:
		write_file(folder + table, "a;default;1;A\n")
	await scanned()
	check_equal(Array(DirAccess.get_files_at(folder)), ["odb3d.csv"], "nothing is beside it")
	for table in tables:
		check_equal(DirAccess.get_files_at((folder + table).get_base_dir()).size(), 1, table)
	check(FileAccess.file_exists(folder + "_tree/DE/1/.gdignore"), "the pictures are ignored too")
	check(FileAccess.file_exists(folder + "/.gdignore"), "the folder is ignored")


func test_a_package_without_csv_tables_is_not_imported():
	var folder = "res://scratch/compiled/acme/desks/1"
	write_file(folder + "/odb.ebase", "")
	write_file(folder + "/leg.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n")
	await scanned()
	check_equal(Array(DirAccess.get_files_at(folder)), ["leg.off", "odb.ebase"], "no scene")
	check(FileAccess.file_exists(folder + "/.gdignore"), "the folder is ignored")


func test_a_dragged_entry_is_shown_where_it_would_land():
	await open_scene()
	await drop("DK-1600", Vector3(0.8, 0, 0.4))
	var entry = catalog.get_entries().filter(func(it): return it.title == "DK-1600")[0]
	var zone = in_editor("OfmlDropZone")
	var pixel = camera.unproject_position(Vector3(2.5, 0, 0.5))
	var data = {"type": "ofml_entry", "catalog": catalog, "entry": entry}
	zone._can_drop_data(pixel * zone.size / Vector2(camera.get_viewport().size), data)
	catalog.wait_until_built()
	check(zone.preview.position.distance_to(Vector3(1.6, 0, 0)) < 0.01, "beside the first")
	zone.notification(Node.NOTIFICATION_DRAG_END)
	check_equal(root.get_child_count(true), 1, "it has gone")


func test_several_selected_articles_show_their_labels():
	await open_scene()
	var cabinets = [await drop("CB-800", Vector3.ZERO), await drop("CB-800", Vector3(0, 0, 2))]
	EditorInterface.get_selection().add_node(cabinets[0])
	await frames(5)
	var inspector = EditorInterface.get_inspector()
	check(inspector.get_edited_object().is_class("MultiNodeEdit"), "both are edited")
	var fields = inspector.find_children("*", "EditorProperty", true, false)
	var field = fields.filter(func(it): return it.get_edited_property() == "properties/METAL")[0]
	var option = cabinets[0].get_properties().filter(func(it): return it.key == "METAL")[0]
	check(option.label != "Metal", "the label is not the key")
	check_equal(field.label, option.label, "label")


func test_the_dock_chooses_a_folder_and_explains_a_wrong_one():
	var dock = shown_dock()
	dock.show_catalog(null)
	write_file("res://scratch/chosen/.gdignore", "")
	dock.data_folder.dialog.dir_selected.emit(
		ProjectSettings.globalize_path("res://scratch/chosen")
	)
	check_equal(dock.list.catalog.path, "res://scratch/chosen", "the path")
	dock.list.refresh()
	await frames(3)
	check(dock.data_folder.message.is_visible_in_tree(), "a message")
	check("holds no OFML package" in dock.data_folder.message.text, "its text")
	dock.data_folder.dialog.dir_selected.emit(in_checkout("godot_project/catalog"))
	dock.list.refresh()
	await frames(3)
	check(not dock.data_folder.visible, "it goes once there is data")


func test_the_engines_gltf_export_has_the_meshes():
	await open_scene()
	var cabinet = await drop("CB-800", Vector3(0, 0, 0))
	await drop("CB-800", Vector3(0, 0, 2))
	var state = GLTFState.new()
	var document = GLTFDocument.new()
	document.append_from_scene(root, state)
	var read = GLTFState.new()
	read.set_handle_binary_image(GLTFState.HANDLE_BINARY_DISCARD_TEXTURES)
	document.append_from_buffer(document.generate_buffer(state), "", read)
	var count = cabinet.get_meshes().size()
	check_equal(read.get_meshes().size(), count, "shared meshes")
	check_equal(read.get_nodes().filter(func(it): return it.mesh >= 0).size(), 2 * count, "nodes")


func test_benches_share_a_leg_as_the_editor_adds_moves_and_undoes() -> void:
	await open_scene()
	var first: OfmlArticle = await drop("team_bench", Vector3.ZERO)
	var second: OfmlArticle = await drop("team_bench", Vector3(1.5, 0, 0))
	var legs: Callable = func(bench: OfmlArticle) -> Array:
		var children: Array[Dictionary] = bench.get_child_articles().slice(1)
		return children.map(
			func(leg: Dictionary) -> int: return roundi(leg.transform.origin.x * 100)
		)
	check_equal([legs.call(first), legs.call(second)], [[5, 140], [135]], "joined")
	var manager: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	manager.create_action("Move", UndoRedo.MERGE_DISABLE, second)
	manager.add_do_property(second, "position", Vector3(0, 0, 5))
	manager.add_undo_property(second, "position", second.position)
	manager.commit_action()
	await frames(2)
	check_equal([legs.call(first), legs.call(second)], [[5, 135], [5, 135]], "moved apart")
	undo_in_editor()
	await frames(2)
	check_equal([legs.call(first), legs.call(second)], [[5, 140], [135]], "the move is undone")
	undo_in_editor()
	await frames(2)
	check_equal(legs.call(first), [5, 135], "the second bench is undone")


## As the menu does it, so that the editor's manager hears of it.
func undo_in_editor() -> void:
	var menus: Array[Node] = EditorInterface.get_base_control().find_children(
		"*", "PopupMenu", true, false
	)
	for menu: PopupMenu in menus:
		for index: int in menu.item_count:
			var shortcut: Shortcut = menu.get_item_shortcut(index)
			if menu.get_parent() is MenuBar and shortcut and shortcut.resource_name == "Undo":
				menu.id_pressed.emit(menu.get_item_id(index))
				return
	check(false, "the editor has a menu to undo")
