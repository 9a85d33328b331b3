extends "../harness/showroom_case.gd"
## The showroom with a mouse and a keyboard.

@warning_ignore_start("untyped_declaration")


func pixel_of(point):
	return get_viewport().get_camera_3d().unproject_position(point)


func mouse(pixel, is_pressed):
	var event = InputEventMouseButton.new()
	event.button_index = MOUSE_BUTTON_LEFT
	event.pressed = is_pressed
	event.position = pixel
	get_viewport().push_input(event, true)


func click(pixel):
	mouse(pixel, true)
	mouse(pixel, false)
	await frames(2)


func key(code, is_pressed = true):
	var event = InputEventKey.new()
	event.keycode = code
	event.physical_keycode = code
	event.pressed = is_pressed
	Input.parse_input_event(event)
	await frames(2)


func test_the_furniture_is_sound_and_apart():
	await open_showroom()
	for element in planning.get_elements():
		check_equal(element.get_diagnostics().size(), 0, "diagnostics of %s" % element.name)
		check_equal(element.find_collision(), null, "what %s reaches into" % element.name)
		check(element.attachment.is_empty() or element.get_host() != null, element.name)


func test_a_click_selects_and_another_opens():
	await open_showroom()
	var cabinet = planning.get_node("Storage/GlassCabinet")
	var door = pixel_of(cabinet.to_global(Vector3(0.75, 1.0, 0.44)))
	await click(door)
	check_equal(planning.get_selected(), cabinet, "selected")
	check(cabinet.get_price().total_text in label_texts(app.menu.options), "its price shows")
	await click(door)
	await get_tree().create_timer(0.7).timeout
	check(cabinet.get_joints().any(func(joint): return absf(joint.value) > 1), "a door is open")
	await key(KEY_DELETE)
	check(not planning.has_node("Storage/GlassCabinet"), "removed")


func test_an_added_article_is_attached_and_can_be_dragged():
	await open_showroom()
	var desk = planning.get_node("Study/Desk")
	planning.select(desk)
	app.actions.add({"kind": "article", "name": "DK-1200", "title": "Second"})
	var second = planning.get_selected()
	check_equal(second.get_host(), desk, "attached")
	var grip = second.to_global(Vector3(0.3, 0.74, 0.4))
	var start = second.position
	mouse(pixel_of(grip), true)
	var motion = InputEventMouseMotion.new()
	motion.position = pixel_of(grip + Vector3(0, 0, -0.6))
	motion.relative = motion.position - pixel_of(grip)
	motion.button_mask = MOUSE_BUTTON_MASK_LEFT
	var view = get_viewport().get_camera_3d().transform
	get_viewport().push_input(motion, true)
	mouse(motion.position, false)
	check(second.position.z < start.z - 0.5 and second.get_host() == null, "dragged away")
	check_equal(get_viewport().get_camera_3d().transform, view, "the camera stays")


func test_the_menu_saves_loads_lists_and_switches_layers():
	await open_showroom()
	var list = OfmlScene.get_article_list(planning)
	app.menu.find_child("Save", true, false).pressed.emit()
	planning.remove_element(planning.get_node("Lounge/Sofa"))
	app.menu.find_child("Load", true, false).pressed.emit()
	app.menu.tabs.current_tab = 3
	await frames(3)
	check(list.complete and list.total_text in label_texts(app.menu), "the same total")
	app.menu.find_child("DEMO_OFFICE_D3_CLEARANCE", true, false).button_pressed = true
	check(planning.catalog.is_layer_visible("DEMO_OFFICE_D3_CLEARANCE"), "the layer shows")
	planning.catalog.set_layer_visible("DEMO_OFFICE_D3_CLEARANCE", false)


func test_a_walker_stops_at_the_furniture():
	await open_showroom()
	await key(KEY_TAB)
	var walker = app.controls.walker
	check(walker.camera.current, "walking")
	walker.position = Vector3(0.95, 0, 0.8)
	await key(KEY_W)
	await get_tree().create_timer(0.5).timeout
	await key(KEY_W, false)
	check(
		walker.position.z < 0.7 and walker.position.z > 0.5, "at the shelving: %s" % walker.position
	)
