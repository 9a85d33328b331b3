extends "../harness/vr_case.gd"
## The showroom with simulated controllers. No headset takes part.

@warning_ignore_start("untyped_declaration")

const DRAWER = "right.o2.o2.o2.drawer"
const DOOR = "left.o1.door"


## Stands in for a runtime that has passthrough, which Monado's simulated headset lacks.
class SeeThrough:
	var mode = XRInterface.XR_ENV_BLEND_MODE_OPAQUE

	func get_supported_environment_blend_modes():
		return [XRInterface.XR_ENV_BLEND_MODE_OPAQUE, XRInterface.XR_ENV_BLEND_MODE_ALPHA_BLEND]

	func set_environment_blend_mode(chosen):
		mode = chosen


func test_a_teleport_lands_where_a_throw_would():
	await start_vr()
	var reach = 7.0 * sqrt(2 * 1.3 / 9.8)
	await throw_from(Vector3(3.8, 1.3, 6), Vector3.FORWARD)
	check(visitor.position.distance_to(Vector3(3.8, 0, 6 - reach)) < 0.02, "%s" % visitor.position)
	check_equal(pulses.size(), 1, "it is felt")

	visitor.head.position = Vector3(0.5, 1.6, 0.2)
	await hold(LEFT, Vector3(3.8, 1.3, 2), Vector3.BACK)
	await use(&"trigger_click", [true, false], LEFT)
	var eye = visitor.head.global_position
	check(eye.distance_to(Vector3(3.8, 1.6, 2 + reach)) < 0.02, "without a stick: %s" % eye)
	await use(&"primary", [Vector2(1, 0), Vector2(0.9, 0), Vector2.ZERO])
	check_near(visitor.rotation, Vector3(0, -PI / 6, 0), "turned once")
	check_near(visitor.head.global_position, eye, "about the head")


func test_the_arc_stops_at_walls_and_furniture():
	await start_vr()
	var start = visitor.position
	var end = await throw_from(Vector3(6.5, 1.3, 6), Vector3.RIGHT)
	check_within(end.x, 8.4, 0.001, "at the wall")
	end = await throw_from(Vector3(4.7, 1.0, 6.3), Vector3.FORWARD)
	check_within(end.y, 0.74, 0.001, "on the desk")
	var reach = 7.0 * sqrt(2 * 1.3 / 9.8)
	end = await throw_from(Vector3(8.3 - reach, 1.3, 6.5), Vector3.RIGHT)
	check_within(end.y, 0.0, 0.001, "on the floor, with the nose at the wall")
	await throw_from(Vector3(9, 1.3, 3), Vector3.RIGHT)
	check_near(visitor.position, start, "none of these, nor the outside, is a place to stand")


func test_a_drawer_follows_the_hand_within_its_limits():
	await start_vr()
	var sideboard = planning.get_node("Storage/Sideboard")
	var joint = sideboard.get_joints().filter(func(found): return found.name == DRAWER)[0]
	var front = Vector3.INF
	for height in range(10, 78, 4):
		var hit = planning.pick(Vector3(3.6, height / 100.0, 1.2), Vector3.FORWARD)
		front = hit.position if hit.joint == DRAWER and not front.is_finite() else front
	var tip = front + Vector3(0, 0.02, 0.04)
	await hold(RIGHT, tip)
	await use(&"grip_click", [true])
	await hold(RIGHT, tip + Vector3(0.05, 0.05, -0.12))
	check_within(sideboard.get_joint_value(DRAWER), 0.08, 1e-4, "pushed in by 12 cm")
	check_equal(pulses.size(), 1, "the grab is felt")
	await hold(RIGHT, tip + Vector3.BACK)
	check_within(sideboard.get_joint_value(DRAWER), joint.maximum, 1e-4, "no farther than it goes")
	check_equal(pulses.size(), 2, "its end is felt, once")
	await use(&"grip_click", [false])
	check_near(sideboard.position, Vector3(2.75, 0, 0.03), "the sideboard stays")
	await use(&"ax_button", [true, false], LEFT)
	check_within(sideboard.get_joint_value(DRAWER), 0.2, 1e-4, "undone")


func test_a_door_swings_with_the_other_hand():
	await start_vr()
	var sideboard = planning.get_node("Storage/Sideboard")
	sideboard.set_joint_value(DOOR, 0.0)
	var joint = sideboard.get_joints().filter(func(found): return found.name == DOOR)[0]
	var hinge = joint.node.global_position
	var tip = planning.pick(Vector3(3.05, 0.5, 1.2), Vector3.FORWARD).position + Vector3.BACK * 0.03
	await hold(LEFT, tip)
	await use(&"grip_click", [true], LEFT)
	for angle in [-0.5, -1.2, 0.4]:
		var swing = Basis(Vector3.UP, angle)
		await hold(LEFT, hinge + swing * (tip - hinge), swing * Vector3.FORWARD)
		check_within(sideboard.get_joint_value(DOOR), minf(angle, 0.0), 1e-3, "at %s" % angle)
	await use(&"grip_click", [false], LEFT)


func test_a_vase_is_lifted_and_lands_on_what_is_below():
	await start_vr()
	var vase = planning.get_node("Lounge/Table/Vase")
	var start = vase.global_position
	var tip = start + Vector3(0, 0.1, 0.1)
	await hold(RIGHT, tip)
	await use(&"grip_click", [true])
	var way = Vector3(4.75, 1.2, 4.7) - start
	await hold(RIGHT, tip + way)
	check_near(vase.global_position, start + way, "in the hand")
	await use(&"grip_click", [false])
	check_within(vase.global_position.y, 0.74, 0.002, "on the desk")
	planning.undo()
	check_near(vase.global_position, start, "one step for undo")

	await hold(RIGHT, tip)
	await use(&"grip_click", [true])
	await hold(RIGHT, tip + Vector3.UP)
	hands[RIGHT].invalidate_pose(&"aim")
	await frames(2)
	check_near(vase.global_position, start, "put back when the controller is lost")


func test_a_carried_article_snaps():
	await start_vr()
	var shelving = planning.get_node("Storage/LowShelving")
	var start = shelving.position
	var tip = start + Vector3(0.1, 1.56, 0.2)
	await hold(RIGHT, tip)
	await use(&"grip_click", [true])
	await hold(RIGHT, tip + Vector3(0, 0.1, 1))
	await use(&"grip_click", [false])
	check_near(shelving.position, start + Vector3.BACK, "pulled along the floor")
	check_equal(shelving.get_host(), null, "away from its neighbour")
	await hold(RIGHT, tip + Vector3.BACK)
	await use(&"grip_click", [true])
	await hold(RIGHT, tip + Vector3(0.04, 0, 0.07))
	await use(&"grip_click", [false])
	check_near(shelving.position, start, "snapped")
	check_equal(shelving.get_host(), planning.get_node("Storage/Shelving"), "attached")


func test_the_trigger_selects_drags_and_works_the_menu():
	await start_vr()
	var desk = planning.get_node("Study/Desk")
	var start = desk.position
	await point_at(desk.to_global(Vector3(0.2, 0.74, 0.5)))
	await use(&"trigger_click", [true, false, true])
	check_equal(planning.get_selected(), desk, "selected")
	check(not visitor.board.sheet.visible, "the menu is closed until it is asked for")
	await use(&"menu_button", [true, false], LEFT)
	await point_at(desk.to_global(Vector3(0.2, 0.74, 0.2)))
	check(not visitor.board.sheet.visible, "and makes way for a drag")
	await use(&"trigger_click", [false])
	check(desk.position.z < start.z - 0.2, "dragged")

	visitor.menu.file_stem = scratch("vr")
	await press("Save")
	await press("Remove")
	check(not planning.has_node("Study/Desk"), "removed through the menu")
	await press("Undo")
	check(planning.has_node("Study/Desk"), "undone")
	planning.remove_element(planning.get_node("Study/Desk"))
	await press("Open")
	check(visitor.menu.document.question.visible, "it asks before the change is lost")
	await press("Discard")
	check(planning.has_node("Study/Desk"), "opened")


func test_a_seated_left_hander_points_at_a_swatch():
	await start_vr()
	visitor.head.position.y = 1.15
	await use(&"by_button", [true, false], LEFT)
	await press("Seated")
	check_within(visitor.head.global_position.y, 1.6, 1e-4, "the eyes")
	await press("Left-handed")
	await hold(RIGHT, visitor.to_global(Vector3(0.5, 1.0, -0.4)))
	var chair = planning.get_node("Workplace/Chair")
	await point_at(chair.to_global(Vector3(0, 0.45, 0)), LEFT)
	await use(&"trigger_click", [true, false], LEFT)
	check_equal(planning.get_selected(), chair, "the left hand selects")

	var options = visitor.menu.find_children("*", "OfmlOptions", true, false)[0]
	while options.get_swatch_buttons("FABRIC").is_empty():
		await frames(1)
	await frames(2)
	var fabric = chair.get_properties().filter(func(found): return found.key == "FABRIC")[0]
	var other = 1 if fabric.choices[0] == fabric.value else 0
	await click(options.get_swatch_buttons("FABRIC")[other], LEFT)
	check_equal(chair.get_property_value("FABRIC"), fabric.choices[other], "the fabric")


func test_passthrough_needs_a_runtime_that_has_it():
	await start_vr()
	visitor.passthrough = true
	check(not visitor.passthrough and not get_viewport().transparent_bg, "off without one")
	visitor.interface = SeeThrough.new()
	visitor.passthrough = true
	await frames(2)
	check_equal(visitor.interface.mode, XRInterface.XR_ENV_BLEND_MODE_ALPHA_BLEND, "blended")
	check(get_viewport().transparent_bg, "the background is clear")
	check(planning.get_node("Level/BackWall").visible, "the walls stay in the plan")
	visitor.passthrough = false
	check_equal(visitor.interface.mode, XRInterface.XR_ENV_BLEND_MODE_OPAQUE, "opaque again")


func shadow_bounds():
	var copies = meshes(visitor).filter(func(found): return found.layers == 1 << 19 and found.mesh)
	return copies.map(func(copy): return copy.mesh.get_aabb())


func test_the_scene_is_all_that_a_walkthrough_needs_and_its_shadows_follow():
	planning = OfmlPlanning.new()
	planning.catalog = table_catalog()
	add_child(planning)
	var table = add_node(planning.catalog, "table")
	table.reparent(planning)
	var sun = DirectionalLight3D.new()
	add_child(sun)
	add_child(user)
	var walkthrough = load("res://addons/ofml/vr/walkthrough.tscn").instantiate()
	walkthrough.planning = planning
	walkthrough.preset = Walkthrough.Preset.STANDALONE
	walkthrough.merged_shadow_lights.append(sun)
	add_child(walkthrough)
	check(walkthrough.curtain.is_down, "the room is hidden while it is built")
	await enter(walkthrough)
	check_equal(get_viewport().get_camera_3d(), visitor.head, "the camera")
	check_equal(meshes(table), [] as Array[Node], "the direct structure")
	check_near(shadow_bounds()[0].end, Vector3(1.6, 0.74, 0.8), "the shadow")
	table.position.x = 2
	await frames(2)
	check_equal(shadow_bounds().size(), 1, "no shadow stays behind")
	check_near(shadow_bounds()[0].end, Vector3(3.6, 0.74, 0.8), "moved")
	table.set_parameter("WIDTH", 2.0)
	planning.catalog.wait_until_built()
	await frames(2)
	check_near(shadow_bounds()[0].end, Vector3(4, 0.74, 0.8), "wider")
	table.free()
	await frames(2)
	check_equal(shadow_bounds(), [], "gone")
	walkthrough.free()
	check_equal(sun.shadow_caster_mask, 0xFFFFFFFF, "the light is as it was")


func shadow_corners():
	planning.catalog.wait_until_built()
	await frames(3)
	var corners = PackedVector3Array()
	for copy in meshes(visitor).filter(func(found): return found.layers == 1 << 19 and found.mesh):
		corners.append_array(copy.mesh.surface_get_arrays(0)[Mesh.ARRAY_VERTEX])
	return corners


func test_merged_shadows_follow_joints_undo_and_other_plans():
	await start_vr(Walkthrough.Preset.STANDALONE)
	var all = (await shadow_corners()).size()
	check(not visitor.menu.document.has_unsaved_work(), "the preset is no change to the plan")
	planning.remove_element(planning.get_node("Study/Desk"))
	check((await shadow_corners()).size() < all, "the desk and its lamp have gone")
	planning.undo()
	check_equal((await shadow_corners()).size(), all, "both are back")

	var is_before_sideboard = func(corner): return corner.distance_to(Vector3(3.6, 0.6, 1)) < 0.6
	var near = Array(await shadow_corners()).filter(is_before_sideboard).size()
	planning.get_node("Storage/Sideboard").set_joint_value(DRAWER, 0.0)
	check(Array(await shadow_corners()).filter(is_before_sideboard).size() < near, "drawer closed")

	planning.save_plan(scratch("shadows.ofmlplan"))
	planning.remove_element(planning.get_node("Lounge/Sofa"))
	visitor.menu.document.open_file(scratch("shadows.ofmlplan"))
	check_equal((await shadow_corners()).size(), all, "a plan that is opened")


func test_undo_takes_back_whatever_two_fumbling_hands_do():
	await start_vr()
	var random = RandomNumberGenerator.new()
	random.seed = 2
	var before = planning.get_plan_text()
	var steps = 0
	for _move in 150:
		var hand = [LEFT, RIGHT][random.randi() % 2]
		var elements = planning.get_elements()
		var element = elements[random.randi() % elements.size()]
		var aside = Vector3(random.randfn(), random.randfn(), random.randfn()) * 0.15
		await hold(hand, element.to_global(element.get_aabb().get_center()) + aside, -aside)
		var button = &"ax_button" if hand == RIGHT and random.randf() < 0.2 else &"grip_click"
		hands[hand].set_input(button, random.randf() < 0.5)
	for hand in hands:
		await use(&"grip_click", [false], hand)
	while planning.has_undo() and steps < 150:
		planning.undo()
		steps += 1
	check(steps > 3, "%d steps" % steps)
	check(planning.get_plan_text() == before, "the plan is as it was")


func test_each_controller_can_point_and_open_the_menu():
	add_child(user)
	var map = load(ProjectSettings.get_setting("xr/openxr/default_action_map"))
	check_equal(map.interaction_profiles.size(), 7, "the kinds of controller")
	for profile in map.interaction_profiles:
		var actions = profile.bindings.map(func(binding): return binding.action.resource_name)
		for needed in ["aim_pose", "trigger_click", "haptic"]:
			check_equal(
				actions.count(needed), 2, "%s %s" % [profile.interaction_profile_path, needed]
			)
		check("menu_button" in actions or "by_button" in actions, profile.interaction_profile_path)
