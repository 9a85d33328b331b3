extends "res://harness/planning_case.gd"
## Undo, redo, and changes to several elements.


func test_every_change_is_undone_and_redone():
	var planning = add_planning(sample_catalog())
	var level = OfmlLevel.new()
	planning.add_child(level)
	var named = planning.get_node
	var changes = [
		func(): return level.add_room([Vector2(0, 0), Vector2(9, 0), Vector2(9, 9), Vector2(0, 9)]),
		func(): level.get_walls()[2].openings = [Rect2()],
		func(): level.floor_material = "::demo::basics::oak",
		func(): return planning.add_article("DK-1600"),
		func(): return planning.move_element(named.call("DK-1600"), Vector3(2, 0, 2)),
		func(): return planning.select(named.call("DK-1600")) and planning.add_article("LP-100"),
		func(): return planning.add_article("DK-1200"),
		func(): return named.call("DK-1600").set_property_value("HEIGHT", 0.76),
		func(): return named.call("DK-1600").replace_article("DK-2000"),
		func(): return planning.move_row(named.call("DK-1200"), Vector3(5, 0, 3)),
		func(): return planning.duplicate_elements([named.call("DK-1600")], Vector3(0, 0, 2)),
		func(): return planning.turn_element(named.call("DK-1600_2"), -0.3),
		func(): return planning.set_property_value_on(planning.get_elements(), "COLOUR", "WALNUT"),
		func():
			return planning.place_element(
				named.call("DK-1600/LP-100"), Transform3D(Basis(), Vector3(1, 0, 1))
			),
		func(): return level.get_walls()[0].place(named.call("DK-1200"), 3.0),
		func(): named.call("DK-1200").article = "CB-800",
		func(): return planning.remove_element(named.call("DK-1600_2")),
		func(): return planning.remove_element(named.call("DK-1600")),
	]
	var plans = [saved_text(planning)]
	for change in changes:
		change.call()
		plans.append(saved_text(planning))
		check(plans[-1] != plans[-2], "change %d has changed the plan" % (plans.size() - 1))
	for round in 2:
		for step in range(changes.size() - 1, -1, -1):
			check(planning.undo() and saved_text(planning) == plans[step], "undone to %d" % step)
		check(not planning.has_undo() and not planning.undo(), "nothing is left to undo")
		await frames(2)
		check_equal(meshes(planning), [] as Array[Node], "nothing is shown")
		for step in range(1, plans.size()):
			check(planning.redo() and saved_text(planning) == plans[step], "redone to %d" % step)
		check(not planning.has_redo(), "nothing is left to redo")


func test_a_removed_element_comes_back_with_what_a_script_gave_it():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	planning.select(desk)
	var follower = planning.add_article("DK-1200")
	desk.set_meta("owner_name", "Ada")
	desk.add_to_group("desks")
	var label = Label3D.new()
	label.name = "Label"
	desk.add_child(label)
	var heard = []
	planning.element_added.connect(func(element): heard.append(element.name))
	planning.remove_element(desk)
	await frames(1)
	check(not is_instance_valid(desk), "it is freed")
	planning.undo()
	desk = planning.get_elements()[0]
	check_equal([heard, desk.get_meta("owner_name")], [[&"DK-1600"], "Ada"], "the same again")
	check(desk.is_in_group("desks") and desk.has_node("Label"), "with its own")
	check_equal(follower.get_host(), desk, "and its follower")


func test_an_action_takes_in_what_scripts_do_and_otherwise_that_stays():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	planning.begin_action("Drag")
	desk.position.z = 3
	var chair = put(planning, planning.catalog, "CH-100", Vector3(5, 0, 0))
	planning.turn_element(desk, 1.0)
	planning.commit_action()
	desk.name = "Mine"
	check_equal(planning.get_undo_name(), "Drag", "its name")
	planning.undo()
	check_equal([planning.get_elements(), desk.name], [[desk], &"Mine"], "the elements")
	check_equal(desk.transform, Transform3D(), "where it was")
	planning.redo()
	check_equal(planning.get_elements(), [desk, chair] as Array[Node3D], "the very same nodes")


func test_undo_tells_listeners_of_the_old_value():
	var planning = add_planning(sample_catalog())
	var cabinet = planning.add_article("CB-800")
	var first = cabinet.get_property_value("COLOUR")
	cabinet.set_property_value("COLOUR", "INK")
	var heard = []
	cabinet.property_changed.connect(func(key, value): heard.append([key, value]))
	planning.undo()
	check_equal([heard, cabinet.property_values], [[["COLOUR", first]], {}], "as before")


func test_several_are_selected_copied_and_configured():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	planning.select(desk)
	var second = planning.add_article("DK-1200")
	var lamp = planning.add_article("LP-100")
	check(planning.select_many([desk, second]), planning.get_refusal())
	check_equal([planning.get_selection(), planning.get_selected()], [[desk, second], second], "")
	check_equal(planning.duplicate_elements([desk], Vector3.ZERO).size(), 0, "into itself")
	check_equal(planning.get_refusal_code(), "collision", "the code")
	var copies = planning.duplicate_elements(planning.get_selection(), Vector3(0, 0, 2))
	check_equal([copies[1].get_host(), planning.get_elements().size()], [copies[0], 6], "linked")
	var takers = planning.set_property_value_on([desk, lamp, copies[1]], "COLOUR", "WALNUT")
	check_equal(takers, [desk, copies[1]] as Array[Node3D], "those that have the option")
	check(copies[1].replace_article("DK-2000"), copies[1].get_refusal())
	check_equal(
		[copies[1].article, copies[1].get_property_value("COLOUR")], ["DK-2000", "WALNUT"], ""
	)
	check_equal(copies[0].get_property_value("COLOUR") == "WALNUT", false, "a copy is its own")
	second.free()
	check_equal(planning.get_selection(), [desk] as Array[Node3D], "a freed one is not selected")


func test_refusals_have_codes():
	var planning = add_planning(sample_catalog())
	planning.border = AABB(Vector3.ZERO, Vector3(2, 3, 1))
	var desk = planning.add_article("DK-1600")
	var drawing = OfmlDrawing.new()
	for attempt in [
		[planning, "border", planning.move_element.bind(desk, Vector3.RIGHT)],
		[planning, "rule", planning.move_element.bind(desk, desk.position + Vector3.UP)],
		[planning, "no_room", planning.add_article.bind("DK-1600")],
		[planning, "unknown", planning.add_article.bind("nothing")],
		[planning, "argument", planning.remove_element.bind(self)],
		[planning, "file", planning.load_plan.bind(scratch("absent"))],
		[planning, "", planning.select.bind(desk)],
		[desk, "value", desk.set_property_value.bind("COLOUR", "TARTAN")],
		[desk, "unknown", desk.set_property_value.bind("WINGS", 2)],
		[desk, "no_point", desk.snap.bind(0.1)],
		[drawing, "argument", drawing.save.bind(scratch("none.svg"))],
	]:
		attempt[2].call()
		check_equal(attempt[0].get_refusal_code(), attempt[1], attempt[0].get_refusal())


func test_changes_right_after_loading_or_in_a_saved_scene_are_checked_and_undone():
	var planning = add_planning(sample_catalog())
	add_storey(planning, Vector2(4, 4))
	planning.move_element(planning.add_article("SF-100"), Vector3(1.8, 0, 1))
	saved_text(planning)
	planning.load_plan(plan_path())
	check(planning.get_node("SF-100").set_property_value("WIDTH", 2.8), "before any build")
	check_near(planning.get_node("SF-100").position, Vector3(1.2, 0, 1), "it has shifted")
	var copy = planning.duplicate()
	add_child(copy)
	planning.catalog.wait_until_built()
	copy.get_node("SF-100").article = "CB-800"
	check(copy.undo() and copy.get_node("SF-100").article == "SF-100", "the first assignment")


func test_what_a_script_frees_in_an_action_comes_back_in_its_place():
	for way in ["free", "queue_free", "remove_child"]:
		var planning = add_planning(sample_catalog())
		var desk = planning.add_article("DK-1600")
		planning.select(desk)
		planning.add_article("DK-1200")
		var before = saved_text(planning)
		planning.begin_action("Delete")
		match way:
			"free":
				desk.free()
			"queue_free":
				desk.queue_free()
			"remove_child":
				planning.remove_child(desk)
		check(planning.has_undo(), "%s is noticed" % way)
		planning.commit_action()
		await frames(1)
		planning.undo()
		check(saved_text(planning) == before, "after %s" % way)


func test_what_comes_back_or_is_copied_is_saved_with_the_scene_again():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	desk.owner = planning
	check_equal(planning.duplicate_elements([desk], Vector3.BACK)[0].owner, planning, "a copy")
	planning.remove_element(desk)
	planning.undo()
	check_equal(planning.get_node("DK-1600").owner, planning, "after undo")


func test_what_a_handler_does_belongs_to_the_step():
	var planning = add_planning(sample_catalog())
	var step = func(element): planning.move_element(element, element.position + Vector3.BACK)
	planning.element_added.connect(step)
	for index in 3:
		planning.add_article("CB-800")
	for direction in [planning.undo, planning.redo]:
		check_equal([0, 1, 2, 3].map(func(_index): return direction.call()).count(true), 3, "steps")


func test_undo_joins_metatypes_again_that_a_script_has_parted():
	var planning = add_planning(sample_catalog())
	planning.select(planning.add_article("team_bench"))
	var second = planning.add_article("team_bench")
	var joined = OfmlScene.get_article_list(planning).total_text
	planning.begin_action("Drag")
	second.position.z = 5
	planning.commit_action()
	check(OfmlScene.get_article_list(planning).total_text != joined, "each has its own legs")
	planning.undo()
	check_equal(OfmlScene.get_article_list(planning).total_text, joined, "they share one again")


func test_a_cancelled_action_leaves_no_trace():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	planning.add_article("CH-100")
	var before = saved_text(planning)
	planning.begin_action("Try")
	var cabinet = planning.add_article("CB-800")
	planning.remove_element(planning.get_node("CH-100"))
	planning.begin_action("Within")
	desk.position.z = -3
	planning.cancel_action()
	await frames(1)
	check_equal(saved_text(planning), before, "the plan")
	check(not is_instance_valid(cabinet), "the cabinet is freed")
	check(planning.get_undo_name() == "Add" and not planning.has_redo(), "the history")
	planning.cancel_action()
	check_equal(saved_text(planning), before, "without an action it does nothing")
