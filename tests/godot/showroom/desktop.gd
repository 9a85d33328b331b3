extends "../harness/showroom_case.gd"
## The showroom's own room, with a mouse, a keyboard and fingers.

@warning_ignore_start("untyped_declaration")


func touch(finger, pixel, is_pressed):
	var event = InputEventScreenTouch.new()
	event.index = finger
	event.position = pixel
	event.pressed = is_pressed
	Input.parse_input_event(event)
	await frames(2)


func slide(finger, from, to):
	var event = InputEventScreenDrag.new()
	event.index = finger
	event.position = to
	event.relative = to - from
	Input.parse_input_event(event)
	await frames(2)


func test_the_furniture_is_sound_apart_and_all_on_the_list():
	await open_showroom()
	for element in planning.get_elements():
		check_equal(element.get_diagnostics().size(), 0, "diagnostics of %s" % element.name)
		check_equal(element.find_collision(), null, "what %s reaches into" % element.name)
		check(element.attachment.is_empty() or element.get_host() != null, element.name)
		check(element is not OdbNode, "%s has an article number" % element.name)
	await open_tab("List")
	var texts = label_texts(planner.side_panel.articles)
	var total = OfmlScene.get_article_list(planning).total_text
	for text in ["Row of books", "Plant", "Picture", total]:
		check(text in texts, "%s is on the list" % text)
	check(not planning.has_undo() and not planner.document.has_unsaved_work(), "nothing is changed")


func test_a_click_selects_and_another_opens():
	await open_showroom()
	await open_tab("Options")
	var cabinet = planning.get_node("Storage/GlassCabinet")
	var door = cabinet.to_global(Vector3(0.75, 1.0, 0.44))
	await user.click(door)
	check_equal(planning.get_selected(), cabinet, "selected")
	check(cabinet.get_price().total_text in label_texts(planner.side_panel), "its price shows")
	await user.click(door)
	await get_tree().create_timer(0.7).timeout
	check(cabinet.get_joints().any(func(joint): return absf(joint.value) > 1), "a door is open")
	await user.keys("Delete")
	check(not planning.has_node("Storage/GlassCabinet"), "removed")


func test_an_added_article_is_attached_and_can_be_dragged():
	await open_showroom()
	var desk = planning.get_node("Study/Desk")
	planning.select(desk)
	await user.click(await find_entry("DK-1200"))
	var second = planning.get_selected()
	check_equal(second.get_host(), desk, "attached")
	var grip = second.to_global(Vector3(0.3, 0.74, 0.4))
	var start = second.position
	var view = get_viewport().get_camera_3d().transform
	await user.drag(grip, grip + Vector3(0, 0, -0.6))
	check(second.position.z < start.z - 0.5 and second.get_host() == null, "dragged away")
	check_equal(get_viewport().get_camera_3d().transform, view, "the camera stays")
	await user.keys("Ctrl+Z")
	check_equal(second.get_host(), desk, "one step brings it back")


func test_a_wall_that_the_camera_looks_through_stays_in_plans_and_drawings():
	await open_showroom()
	var drawing = OfmlDrawing.new()
	drawing.draw_plan(planning)
	var before = [planning.get_plan_text(), drawing.get_svg()]
	await user.drag(Vector2(200, 120), Vector2(830, 120))
	var wall = planning.get_node("Level/BackWall")
	check(wall.get_instance_id() in planner.edits.cut_away, "the camera is behind the back wall")
	drawing.draw_plan(planning)
	check([planning.get_plan_text(), drawing.get_svg()] == before, "the same plan and drawing")
	await user.click(Vector3(5.6, 0.7, 0.2))
	check_equal(planning.get_selected(), planning.get_node("Lounge/Sofa"), "picked through it")


func test_a_layer_can_be_switched():
	await open_showroom()
	await open_tab("Layers")
	await user.click(control("DEMO_OFFICE_D3_CLEARANCE"))
	check(planning.catalog.is_layer_visible("DEMO_OFFICE_D3_CLEARANCE"), "the layer shows")
	planning.catalog.set_layer_visible("DEMO_OFFICE_D3_CLEARANCE", false)


func test_a_walker_stops_at_the_furniture_and_at_walls():
	await open_showroom()
	await user.keys("Tab")
	var walker = app.controls.walker
	check(walker.camera.current, "walking")
	walker.rotation.y = 0
	# The shelving's front, and the wall beside it.
	for stop in [Vector2(0.95, 0.6), Vector2(7.9, 0.2)]:
		walker.position = Vector3(stop.x, 0, stop.y + 0.2)
		await user.hold("W", true)
		await get_tree().create_timer(0.5).timeout
		await user.hold("W", false)
		check(absf(walker.position.z - stop.y) < 0.1, "at %s: %s" % [stop, walker.position])


func test_a_finger_selects_and_moves_and_two_zoom():
	await open_showroom()
	var desk = planning.get_node("Study/Desk")
	var start = desk.position
	var grip = desk.to_global(Vector3(0.3, 0.74, 0.4))
	var from = user.pixel_of(grip)
	var to = user.pixel_of(grip + Vector3(0, 0, -0.5))
	for is_pressed in [true, false, true]:
		await touch(0, from, is_pressed)
	await slide(0, from, to)
	await touch(0, to, false)
	check(absf(desk.position.z - start.z + 0.5) < 0.02, "moved to %s" % desk.position)
	await touch(0, user.pixel_of(Vector3(5.6, 0.5, 0.6)), true)
	await get_tree().create_timer(0.8).timeout
	await touch(0, user.pixel_of(Vector3(5.6, 0.5, 0.6)), false)
	check_equal(
		planning.get_selection(), [desk, planning.get_node("Lounge/Sofa")], "a long press adds"
	)

	var camera = app.get_node("Camera")
	var distance = camera.distance
	await touch(0, Vector2(400, 200), true)
	await touch(1, Vector2(500, 200), true)
	await slide(1, Vector2(500, 200), Vector2(600, 200))
	await touch(1, Vector2(600, 200), false)
	await touch(0, Vector2(400, 200), false)
	check(is_equal_approx(camera.distance, distance / 2), "twice the spread is half as far")
	check_equal(planning.get_selection().size(), 2, "a pinch is no click")


func test_a_vase_is_dropped_on_a_desk_and_a_picture_on_a_wall():
	await open_showroom()
	var top = Vector3(4.9, 0.74, 4.7)
	await user.drag(await find_entry("vase"), top)
	check(planning.get_selected().global_position.distance_to(top) < 0.02, "the vase")
	await user.drag(await find_entry("picture"), Vector3(3.4, 2.0, 0))
	var picture = planning.get_selected()
	var middle = picture.global_transform * picture.get_aabb().get_center()
	check(middle.distance_to(Vector3(3.4, 2.0, 0)) < 0.06, "the picture: %s" % middle)


func test_german_is_complete():
	await open_showroom()
	await user.choose(control("Language"), "Deutsch")
	await open_tab("List")
	check("Bücherreihe" in label_texts(planner.side_panel.articles), "the articles' texts")
	planning.select(planning.get_node("Level/LeftWall"))
	await open_tab("Layers")
	var texts = []
	for node in planner.find_children("*", "", true, false):
		var is_foreign = (
			planner.document.files.is_ancestor_of(node) or node.get_parent() is LineEdit
		)
		if is_foreign or not node.can_auto_translate():
			continue
		if node is PopupMenu and node.get_parent() is Button:
			texts += range(node.item_count).map(node.get_item_text)
		elif node is Label or node is Button:
			texts.append(node.text)
	var said = RegEx.create_from_string('\\btr\\(\\s*"([^"]+)"\\s*\\)')
	for folder in ["res://app", "res://addons/ofml/planner", "res://addons/ofml/planner/tools"]:
		for file in DirAccess.get_files_at(folder):
			var source = FileAccess.get_file_as_string(folder.path_join(file))
			texts += said.search_all(source).map(func(found): return found.get_string(1))
	var german = load("res://addons/ofml/planner/de.po")
	var known = german.get_message_list() + german.get_translated_message_list()
	known += PackedStringArray(["", "English", "Deutsch"])
	check(texts.size() > 100, "%d texts" % texts.size())
	check_equal(texts.filter(func(text): return text not in known), [], "without a translation")
	check(not planner.document.has_unsaved_work(), "a language is no change to the plan")
	planner.language.use("en")
