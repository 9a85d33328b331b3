extends "res://harness/test_case.gd"
## Attach points, snapping, and neighbours that follow.


func add_row(catalog, count):
	var desks = [add_node(catalog, "desk")]
	for index in count - 1:
		desks.append(add_node(catalog, "desk", {"WIDTH": 1.2 + 0.1 * index}))
		check(desks[-1].attach_to(desks[-2]), "desk %d attaches" % index)
	return desks


func check_closed(desks):
	for index in desks.size() - 1:
		var end = desks[index].to_global(Vector3.RIGHT * desks[index].get_parameter("WIDTH"))
		check_near(desks[index + 1].global_position, end, "the gap after desk %d" % index)


func test_five_desks_snap_end_to_end():
	transform = Transform3D(Basis(Vector3.UP, 0.7), Vector3(30, 0, -20))
	var desks = add_row(sample_catalog(), 5)
	check_closed(desks)
	check_near(desks[4].position, Vector3(1.6 + 1.2 + 1.3 + 1.4, 0, 0), "the last")
	check_equal(desks[4].get_host(), desks[3], "host")
	check_equal(desks[2].find_collision(), null, "touching is not colliding")


func test_a_taken_point_is_skipped_and_a_blocked_article_stays():
	var catalog = sample_catalog()
	var desks = add_row(catalog, 2)
	var third = add_article(catalog, "DK-1200")
	check(third.attach_to(desks[0]), "the left is free")
	check_near(third.position, Vector3(-1.2, 0, 0), "on the left")
	var fourth = add_article(catalog, "DK-1200")
	fourth.position = Vector3(0, 0, 5)
	check(not fourth.attach_to(desks[0]), "both ends are taken")
	add_article(catalog, "CB-800").position = Vector3(3.2, 0, 0)
	check(not fourth.attach_to(desks[1], "R"), "a cabinet is in the way")
	check("collide" in fourth.get_refusal(), fourth.get_refusal())
	check_equal([fourth.position, fourth.attachment], [Vector3(0, 0, 5), {}], "unchanged")


func test_nothing_attaches_to_what_is_no_article():
	var desk = add_node(sample_catalog(), "desk")
	for other in [null, self, desk]:
		check(not desk.attach_to(other), "refused")
		check(not desk.get_refusal().is_empty(), "with a reason")


func test_a_point_turns_its_guest_and_another_makes_it_a_child():
	var catalog = sample_catalog()
	var corner = add_node(catalog, "desk_corner")
	var desk = add_node(catalog, "desk")
	var lamp = OfmlArticle.new()
	lamp.catalog = catalog
	lamp.article = "LP-100"
	check(lamp.attach_to(desk), "the lamp")
	check_equal(lamp.get_parent(), desk, "a child")
	check(desk.attach_to(corner), "the desk")
	check_near(desk.to_global(Vector3.RIGHT), Vector3(0.8, 0, 1.8), "it runs to the front")
	check_near(lamp.global_position * Vector3.UP, Vector3(0, 0.74, 0), "the lamp came along")


func test_neighbours_follow_a_change_of_size_until_they_are_moved_away():
	var catalog = sample_catalog()
	var desks = add_row(catalog, 4)
	var left = add_node(catalog, "desk")
	var screen = add_node(catalog, "screen", {"HEIGHT": 0.4, "WIDTH": 1.0})
	check(left.attach_to(desks[0]) and screen.attach_to(desks[0]), "attached")
	desks[0].set_parameter("WIDTH", 2.0)
	desks[2].set_parameter("WIDTH", 1.0)
	left.set_parameter("WIDTH", 1.1)
	catalog.wait_until_built()
	check_closed([left] + desks)
	check_near(desks[0].position, Vector3.ZERO, "the host stays")
	check_near(screen.position, Vector3(0.5, 0.74, 0.01), "the screen is in the middle")
	desks[3].position.z = 3
	var away = desks[3].position
	desks[0].set_parameter("WIDTH", 1.6)
	catalog.wait_until_built()
	check_equal([desks[3].position, desks[3].get_host()], [away, null], "it has left")


func test_links_are_saved_with_the_scene():
	var desks = add_row(sample_catalog(), 3)
	for index in 3:
		desks[index].name = "Renamed%d" % index
		desks[index].owner = self
	var copy = reloaded(self)
	add_child(copy)
	desks = copy.get_children()
	desks[0].catalog.wait_until_built()
	desks[0].set_parameter("WIDTH", 2.0)
	desks[0].catalog.wait_until_built()
	check_closed(desks)


func test_a_dragged_article_finds_the_nearest_snap():
	var catalog = sample_catalog()
	var desks = add_row(catalog, 2)
	var dragged = add_node(catalog, "desk")
	dragged.position = Vector3(2.9, 0, 0.1)
	var found = dragged.find_snap(dragged.global_transform, 0.3)
	check_equal([found.host, found.point], [desks[1], "DEMO_DESK_R"], "the snap")
	check_equal(dragged.find_snap(dragged.global_transform, 0.1), {}, "out of reach")
	check(dragged.snap(0.3), "it snaps")
	check_closed(desks + [dragged])


func test_plain_blocks_meet_at_their_standard_points():
	var catalog = make_catalog({"odb3d.csv": ["box;o1;;0;0;0;0;0;0;$S $S $S block;;"]})
	var large = add_node(catalog, "box", {"S": 1})
	var small = add_node(catalog, "box", {"S": 0.5})
	check(small.attach_to(large), "beside")
	check_near(small.position, Vector3(1, 0, 0), "right, at the back")
	check(small.attach_to(large, "CTC"), "on top")
	check_near(small.position, Vector3(0.25, 1, 0.25), "in the middle")


func test_a_cabinet_stands_beside_a_desk():
	var catalog = sample_catalog()
	var desk = add_node(catalog, "::demo::office::desk", {"WIDTH": 1.6, "SIDE": &"LEFT"})
	await desk.built
	var cabinet = add_article(catalog, "CB-800")
	check(cabinet.set_property_value("COLOUR", "OAK") and cabinet.attach_to(desk), "attached")
	check_near(cabinet.position, Vector3(1.6, 0, 0), "at its right end")
