extends "../harness/showroom_case.gd"
## The planner's tools, from above.

@warning_ignore_start("untyped_declaration")


func start_room():
	await open_showroom()
	await draw_room(Vector3(1, 0, 1), Vector3(9, 0, 7))


func widths():
	var walls = planning.find_children("*", "OfmlWall", true, false)
	return walls.map(func(wall): return roundi(wall.width * 100))


func middle_of(element):
	return element.global_transform * element.get_aabb().get_center() * Vector3(1, 0, 1)


func test_a_room_is_resized_by_its_handles_and_by_a_number():
	await start_room()
	await user.drag(Vector3(9, 0, 4), Vector3(10.5, 0, 4))
	check_equal(widths(), [950, 600, 950, 600], "a wall is dragged")
	await open_tab("Options")
	await user.fill(control("Length"), "5")
	await user.keys("Enter")
	check_equal(widths(), [950, 500, 950, 500], "a length is typed")
	await user.drag(await find_entry("swivel"), Vector3(9, 0, 3))
	await user.click(control("Room"))
	await user.drag(Vector3(10.5, 0, 3.5), Vector3(9.1, 0, 3.5))
	check(widths()[0] > 830, "the wall stops at the chair: %s" % [widths()])
	for _step in 4:
		await user.keys("Ctrl+Z")
	check_equal(widths(), [800, 600, 800, 600], "each was one step")


func test_a_room_is_drawn_corner_by_corner():
	await open_showroom()
	await user.keys("Ctrl+N")
	await settled()
	for corner in [[1, 1], [7, 1], [7, 3], [4, 3], [4, 6], [1, 6], [1, 1]]:
		await user.click(Vector3(corner[0], 0, corner[1]))
	check_equal(widths(), [600, 200, 300, 300, 300, 500], "an L")


func test_several_are_framed_moved_copied_and_turned():
	await start_room()
	for x in [3, 4.5]:
		await user.drag(await find_entry("swivel"), Vector3(x, 0, 3))
	var chairs = articles("CH-100")
	check(middle_of(chairs[0]).distance_to(Vector3(3, 0, 3)) < 0.02, "where it was dropped")
	await user.drag(Vector3(2, 0, 2), Vector3(5.5, 0, 4))
	check_equal(planning.get_selection().size(), 2, "framed")
	await user.drag(Vector3(3, 0, 3), Vector3(4, 0, 2.5))
	check(middle_of(chairs[1]).distance_to(Vector3(5.5, 0, 2.5)) < 0.03, "moved together")
	var before = planning.get_plan_text()
	await user.move(Vector3(4, 0, 2.5))
	await user.button(true)
	await user.move(Vector3(4, 0, 4))
	await user.keys("Escape")
	await user.button(false)
	check(planning.get_plan_text() == before, "Escape takes a drag back")
	await user.keys("Ctrl+C")
	await user.move(Vector3(5, 0, 5))
	await user.keys("Ctrl+V")
	await open_tab("Options")
	await user.click(control("Turn"))
	var copies = planning.get_selection()
	check(middle_of(copies[0]).distance_to(Vector3(5, 0, 4.25)) < 0.03, "pasted and turned")
	await user.hold("Shift", true)
	await user.click(middle_of(chairs[0]))
	await user.hold("Shift", false)
	await user.keys("Delete")
	check_equal(articles("CH-100"), [chairs[1]], "what is left")


func test_a_row_ends_at_the_wall_and_a_drop_on_the_panel_adds_nothing():
	await start_room()
	await user.drag(await find_entry("cabinet 800"), Vector3(5.5, 0, 4))
	await open_tab("Options")
	await user.click(control("Repeat…"))
	await user.fill(control("Copies"), "9")
	await user.click(control("Make the row"))
	# It ends at 5.9, and the wall is at 9.
	check_equal(planner.status.text, "There is room for 3 of 9 copies.", "the remark")
	var before = planning.get_plan_text()
	var entry = await find_entry("sofa")
	await user.move(entry)
	await user.button(true)
	for place in [entry + Vector2(-30, 0), Vector3(3, 0, 2.5), Vector3(3, 0, 2.6), entry]:
		await user.move(place)
	await user.button(false)
	check(planning.get_plan_text() == before, "no sofa")
	await user.click(control("Undo"))
	check_equal(articles("CB-800").size(), 1, "the last step is the row")


func test_a_measurement_snaps_to_corners():
	await start_room()
	await user.click(control("Measure"))
	await user.drag(Vector3(1.05, 0, 1.05), Vector3(8.95, 0, 6.95))
	var ends = planner.view.tool.measurements[0]
	check(is_equal_approx(ends[0].distance_to(ends[1]), 10.0), "the diagonal: %s" % ends)


func test_what_is_refused_leaves_no_step():
	await start_room()
	await user.drag(await find_entry("sofa"), Vector3(5, 0, 1.6))
	var before = planning.get_plan_text()
	await open_tab("Options")
	await user.click(control("Turn"))
	await user.click(control("Room"))
	await user.drag(Vector3(5.2, 0, 1.4), Vector3(7, 0, 4))
	check("something is in the way" in planner.status.text, planner.status.text)
	check(planning.get_plan_text() == before, "neither turned into the wall, nor walled in")
	check_equal(planning.get_undo_name(), "Add", "the last step")


func test_a_double_click_takes_a_row_and_keys_move_and_turn_it():
	await start_room()
	await user.drag(await find_entry("cabinet 800"), Vector3(4, 0, 4))
	await user.keys("Ctrl+D")
	await user.click(Vector3(7, 0, 6))
	await user.double_click(Vector3(4, 0, 4))
	check_equal(planning.get_selection().size(), 2, "the row")
	var cabinets = articles("CB-800")
	var start = cabinets[0].position
	for keys in ["Right", "Right", "Shift+Up"]:
		await user.keys(keys)
	check_near(cabinets[0].position - start, Vector3(0.2, 0, -0.01), "moved")
	await user.keys("R")
	check_near(cabinets[1].rotation_degrees, Vector3(0, 15, 0), "turned")
	check_equal(cabinets[1].get_host(), cabinets[0], "still a row")


func test_a_door_between_two_rooms_goes_through_both_walls():
	await start_room()
	await user.drag(Vector3(9.15, 0, 2), Vector3(11.5, 0, 6))
	await user.click(control("Door"))
	await user.click(Vector3(8.95, 0, 3))
	await user.drag(Vector3(8.95, 0, 3), Vector3(8.95, 0, 5))
	var doors = []
	for wall in planner.edits.walls():
		for opening in wall.openings:
			doors.append(wall.to_global(Vector3.RIGHT * opening.get_center().x))
	check_equal(doors.size(), 2, "doors")
	check_near(doors[0], Vector3(9, 0, 5), "in the first room")
	check_near(doors[-1], Vector3(9.12, 0, 5), "in the second")
