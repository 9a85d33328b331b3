extends "res://harness/planning_case.gd"
## What scripts do to a planning's nodes directly, and what must not be lost on the way.


func reopened(planning):
	saved_text(planning)
	var other = add_planning(planning.catalog)
	other.transform = planning.transform
	check_equal(other.load_plan(plan_path()), OK, other.get_refusal())
	return other


func test_the_planning_follows_moves_hiding_freeing_and_reparenting():
	for is_inside_tree in [true, false]:
		var planning = add_planning(sample_catalog())
		if not is_inside_tree:
			remove_child(planning)
		var group = Node3D.new()
		planning.add_child(group)
		var desk = planning.add_article("DK-1600")
		var other = planning.add_article("DK-1600")
		var is_free = func():
			return planning.move_element(desk, Vector3(0, 0, 5)) and planning.undo()
		for step in [
			[false, func(): other.position = Vector3(0, 0, 5)],
			[true, other.hide],
			[false, other.show],
			[false, other.reparent.bind(group, false)],
			[true, func(): group.position.x = 9],
			[false, func(): group.position.x = 0],
			[true, group.hide],
			[false, group.show],
			[true, planning.remove_child.bind(group)],
			[false, planning.add_child.bind(group)],
			[true, group.queue_free],
		]:
			step[1].call()
			check_equal(
				is_free.call(), step[0], "after %s, in tree: %s" % [step[1], is_inside_tree]
			)
		planning.queue_free()


func test_a_plan_has_the_order_of_the_nodes():
	var planning = add_planning(sample_catalog())
	planning.add_article("DK-1600")
	planning.move_child(planning.add_article("CB-800"), 0)
	check_equal(reopened(planning).get_elements()[0].article, "CB-800", "the first")


func test_nodes_that_ignore_the_plannings_frame_keep_their_place():
	var planning = add_planning(sample_catalog())
	planning.position.x = 10
	var plain = Node.new()
	plain.name = "Plain"
	planning.add_child(plain)
	put(plain, planning.catalog, "CB-800", Vector3(12, 0, 0))
	var free = put(planning, planning.catalog, "CH-100", Vector3.ZERO)
	free.top_level = true
	free.position = Vector3(15, 0, 1)
	var other = reopened(planning)
	planning.load_plan(plan_path())
	for loaded in [planning, other]:
		check_near(loaded.get_node("Plain/CB-800").global_position, Vector3(12, 0, 0), "plain")
		check_near(loaded.get_node("CH-100").global_position, Vector3(15, 0, 1), "top level")


func test_a_link_survives_a_renaming_before_the_build():
	var planning = add_planning(sample_catalog())
	planning.select(planning.add_article("DK-1600"))
	planning.add_article("DK-1200")
	var desks = reopened(planning).get_elements()
	desks[0].name = "Renamed"
	planning.catalog.wait_until_built()
	check_equal(desks[1].get_host(), desks[0], "the host")


func test_links_hold_at_twenty_kilometres():
	var far = Transform3D(Basis(Vector3.UP, 0.4), Vector3(20000.3, 0, -20000.7))
	var catalog = sample_catalog()
	var far_planning = add_planning(catalog)
	far_planning.transform = far.translated(Vector3.UP * 9)
	for parent in [self, add_planning(catalog), far_planning]:
		var desks = [put(parent, catalog, "DK-1600", Vector3.ZERO)]
		if parent != far_planning:
			desks[0].transform = far.translated(Vector3.UP * 3 * int(parent == self))
		for index in 5:
			desks.append(put(parent, catalog, "DK-1200", Vector3.ZERO))
			check(desks[-1].attach_to(desks[-2], "R"), desks[-1].get_refusal())
		for index in 5:
			check_equal(desks[index + 1].get_host(), desks[index], "a link")
			check_equal(desks[index].find_collision(), null, "they only touch")


func test_nodes_without_a_parent_attach_and_follow():
	var catalog = sample_catalog()
	var desks = [add_node(catalog, "desk"), add_node(catalog, "desk")]
	for desk in desks:
		remove_child(desk)
	check(desks[1].attach_to(desks[0]), desks[1].get_refusal())
	desks[0].set_parameter("WIDTH", 2.0)
	catalog.wait_until_built()
	check_equal([desks[1].get_host(), desks[1].position.x], [desks[0], 2.0], "it has followed")
	for desk in desks:
		desk.free()


func on_thread(work):
	var thread = Thread.new()
	thread.start(work)
	return thread.wait_to_finish()


func test_another_thread_cannot_save_a_planning_inside_the_tree_but_can_load_one_outside():
	var planning = add_planning(sample_catalog())
	planning.add_article("DK-1600")
	var text = saved_text(planning)
	check(on_thread(planning.save_plan.bind(plan_path())) != OK, "refused")
	check_equal(planning.get_refusal_code(), "thread", "why")
	check_equal(FileAccess.get_file_as_string(plan_path()), text, "the file stays")
	var other = OfmlPlanning.new()
	other.catalog = planning.catalog
	check_equal(on_thread(other.load_plan.bind(plan_path())), OK, "loaded")
	add_child(other)
	check_equal(saved_text(other), text, "whole")


func test_a_file_is_replaced_only_by_a_sound_plan_and_if_it_may_be():
	var planning = add_planning(sample_catalog())
	var desk = planning.add_article("DK-1600")
	var text = saved_text(planning)
	remove_child(planning)
	desk.position.x = NAN
	check(planning.save_plan(plan_path()) != OK, "not a number")
	check("DK-1600" in planning.get_refusal(), planning.get_refusal())
	check(planning.place_element(desk, Transform3D(Basis(), Vector3.RIGHT)), "it can be put right")
	add_child(planning)
	FileAccess.set_unix_permissions(plan_path(), FileAccess.UNIX_READ_OWNER)
	check(planning.save_plan(plan_path()) != OK, "write-protected")
	check_equal(FileAccess.get_file_as_string(plan_path()), text, "the file stays")
	DirAccess.remove_absolute(plan_path())


func test_an_article_whose_data_has_vanished_keeps_its_bounds():
	var planning = add_planning(sample_catalog())
	put(planning, planning.catalog, "DK-1600", Vector3.ZERO)
	planning.catalog.wait_until_built()
	var text = saved_text(reopened(planning))
	var unasked = add_planning(planning.catalog)
	put(unasked, planning.catalog, "DK-1600", Vector3.ZERO)
	planning.catalog.wait_until_built()
	planning.catalog.path = table_catalog().path
	planning.catalog.wait_until_built()
	check_equal([saved_text(planning), saved_text(unasked)], [text, text], "the plans")


func test_an_idle_plan_view_still_notices_a_group_that_moves():
	var group = Node3D.new()
	add_child(group)
	put(group, sample_catalog(), "CB-800", Vector3.ZERO).catalog.wait_until_built()
	var view = OfmlPlanView.new()
	view.source = self
	add_child(view)
	await frames(2)
	var draws = []
	view.draw.connect(func(): draws.append(true))
	var before = view.get_rect()
	await frames(3)
	check_equal(draws, [], "nothing is drawn again")
	group.position.x = 2
	check(is_equal_approx(view.get_rect().position.x, before.position.x + 200), "it has moved")
