extends "../harness/showroom_case.gd"
## The planner's files and data folders.

@warning_ignore_start("untyped_declaration")


func drawn_by_the_app():
	return meshes(app).filter(func(instance): return not planning.is_ancestor_of(instance))


func test_it_asks_before_work_is_lost():
	await open_showroom()
	var question = planner.document.question
	var path = scratch("asked_%d.ofmlplan" % Time.get_ticks_usec())
	planning.remove_element(planning.get_node("Lounge/Sofa"))
	var changed = planning.get_plan_text()
	app.controls.notification(NOTIFICATION_WM_CLOSE_REQUEST)
	await frames(2)
	check(question.visible, "before it quits")
	await user.click(question.get_cancel_button())
	await user.keys("Ctrl+N")
	await user.click(question.get_ok_button())
	await user.click(planner.document.files.get_cancel_button())
	check(planning.get_plan_text() == changed, "saving was given up, and the plan stays")
	await user.keys("Ctrl+N")
	await user.click(question.get_ok_button())
	await choose_file(path)
	check(FileAccess.get_file_as_string(path) == changed, "saved")
	check_equal(meshes(app), [], "what is left in a new plan")
	await user.drag(Vector3(1, 0, 1), Vector3(5, 0, 4))
	await user.keys("Ctrl+N")
	await user.click(control("Discard"))
	await settled()
	check_equal(planning.get_elements().size(), 0, "the room is discarded")


func test_another_plan_leaves_nothing_of_the_room_and_a_damaged_one_changes_nothing():
	await open_showroom()
	var before = planning.get_plan_text()
	write_file(scratch("damaged.ofmlplan"), '{\n"format": ')
	await user.keys("Ctrl+O")
	await choose_file(scratch("damaged.ofmlplan"))
	check("damaged.ofmlplan:2" in planner.status.text, planner.status.text)
	check(planning.get_plan_text() == before and planner.document.path == "", "the same plan")
	await user.keys("Ctrl+O")
	await choose_file(in_checkout("tests/stored/1/office.ofmlplan"))
	check_equal(drawn_by_the_app(), [], "meshes beside the plan")
	check(not planning.has_node("Lounge/Sofa"), "opened: %s" % planner.status.text)
	check(not planner.document.has_unsaved_work(), "unchanged")


func test_another_data_folder_can_be_planned_with():
	await open_showroom()
	var sample = planning.catalog
	DirAccess.make_dir_recursive_absolute(scratch("no_data"))
	for folder in [scratch("no_data"), table_catalog().path]:
		check_equal(planning.catalog, sample, "a folder without data changes nothing")
		await user.choose(control("File"), "Open a data folder…")
		planner.document.files.current_dir = folder
		await user.click(planner.document.files.get_ok_button())
		await settled()
	await user.drag(await find_entry("table"), Vector3(4, 0, 4))
	await open_tab("List")
	check_equal(
		label_texts(planner.side_panel.articles).slice(0, 3), ["1 ×", "table", "not sold"], "list"
	)


func test_a_plan_opens_behind_a_cover_with_hidden_and_unknown_articles():
	await open_showroom()
	planning.get_node("Lounge/Sofa").hide()
	planning.get_node("Level/BackWall").hide()
	write_file(scratch("odd.ofmlplan"), planning.get_plan_text().replace('"ST-600"', '"GONE"'))
	planner.document.open_file(scratch("odd.ofmlplan"))
	check(planner.document.cover.visible, "covered")
	await planner.document.opened
	check(planning.get_elements().all(func(element): return element.is_built()), "whole")
	check(planning.get_node("Level/BackWall").visible, "a wall that was saved hidden is back")
	await frames(2)
	check("shown as boxes: 1" in planner.status.text, planner.status.text)
