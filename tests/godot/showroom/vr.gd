extends "../harness/showroom_case.gd"
## The showroom with simulated controllers. No headset takes part.

@warning_ignore_start("untyped_declaration")

var hands = {}


func start_vr():
	await open_showroom()
	for hand in [&"left_hand", &"right_hand"]:
		hands[hand] = XRControllerTracker.new()
		hands[hand].name = hand
		XRServer.add_tracker(hands[hand])
		tree_exiting.connect(func(): XRServer.remove_tracker(hands[hand]))
	app.start_vr()
	pose(&"left_hand", Transform3D(Basis(), Vector3(-0.5, 1.0, -0.4)))
	await frames(2)


func pose(hand, within_rig):
	var confidence = XRPose.XR_TRACKING_CONFIDENCE_HIGH
	hands[hand].set_pose(&"aim", within_rig, Vector3.ZERO, Vector3.ZERO, confidence)


func point_at(target):
	var hand = Transform3D(Basis(), Vector3(0.2, 1.3, 0))
	pose(&"right_hand", hand.looking_at(app.controls.to_local(target)))
	await frames(2)


func use(action, values):
	for value in values:
		hands[&"right_hand"].set_input(action, value)
		await frames(2)


func press(title):
	var menu = app.controls.menu
	var pixel = user.pixel_of(control(title, menu)) - menu.size / 2
	var board = app.controls.board
	await point_at(board.to_global(Vector3(pixel.x, -pixel.y, 0) * board.pixel_size))
	await use(&"trigger_click", [true, false])


func test_the_stick_teleports_to_free_floor_and_turns():
	await start_vr()
	await point_at(Vector3(3.8, 0, 3))
	await use(&"primary", [Vector2(0, 1), Vector2.ZERO])
	check_near(app.controls.position, Vector3(3.8, 0, 3), "teleported")
	for blocked in [Vector3(2, 0.74, 3), Vector3(12, 0, 3)]:
		await point_at(blocked)
		await use(&"primary", [Vector2(0, 1), Vector2.ZERO])
		check_near(app.controls.position, Vector3(3.8, 0, 3), "not to %s" % blocked)
	await use(&"primary", [Vector2(1, 0), Vector2(0.9, 0), Vector2.ZERO])
	check_near(app.controls.rotation, Vector3(0, -PI / 6, 0), "turned once")


func test_the_trigger_selects_drags_and_works_the_menu():
	await start_vr()
	var desk = planning.get_node("Study/Desk")
	var start = desk.position
	await point_at(desk.to_global(Vector3(0.2, 0.74, 0.5)))
	await use(&"trigger_click", [true, false, true])
	check_equal(planning.get_selected(), desk, "selected")
	await point_at(desk.to_global(Vector3(0.2, 0.74, 0.2)))
	await use(&"trigger_click", [false])
	check(desk.position.z < start.z - 0.2, "dragged")

	app.controls.menu.file_stem = scratch("vr")
	await press("Save")
	await press("Remove")
	check(not planning.has_node("Study/Desk"), "removed through the menu")
	await press("Undo")
	check(planning.has_node("Study/Desk"), "undone")
	planning.remove_element(planning.get_node("Study/Desk"))
	await press("Open")
	check(app.controls.menu.document.question.visible, "it asks before the change is lost")
	await press("Discard")
	check(planning.has_node("Study/Desk"), "opened")
