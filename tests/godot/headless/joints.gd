extends "res://harness/test_case.gd"
## Doors and drawers.

const ROWS = [
	"t;body;;0;0;0;0;0;0;1 1 1 block",
	';door;;0;0;${DEPTH:-1};0;0;0;-90 0 -30 3 "::ofml::go::GoYLRot" clsref',
	";door.leaf;;0;0;0;0;0;0;1 1 0.1 block",
	';door.bolt;;1;0;0;0;0;0;0 0.5 0 3 "::ofml::go::GoXLTrans" clsref',
	";door.bolt.pin;;0;0;0;0;0;0;0.1 0.1 0.1 block",
]


func test_a_joint_moves_within_its_limits_and_meshes_nothing():
	for structure in [OdbNode.STRUCTURE_MERGED, OdbNode.STRUCTURE_PARTS]:
		var node = add_node(make_catalog({"odb3d.csv": ROWS}), "t")
		node.structure = structure
		node.catalog.wait_until_built()
		var door = node.get_joints()[0]
		check_equal([door.name, door.motion, door.axis], ["door", "rotation", Vector3.UP], "door")
		check_near(
			Vector3(door.minimum, door.maximum, door.value), Vector3(-3, 0, -1) * PI / 6, "angles"
		)
		var before = [node.catalog.get_statistics(), meshes(node).map(func(own): return own.mesh)]

		check(node.set_joint_value("door", -5) and node.set_joint_value("door.bolt", 0.25), "known")
		check_near(node.get_joints()[1].node.global_position, Vector3(0, 0, 2.25), "the bolt")
		check_near(vertex_bounds(node).end, Vector3(1, 1, 2.35), "the door stops at its limit")
		node.catalog.wait_until_built()
		var after = [node.catalog.get_statistics(), meshes(node).map(func(own): return own.mesh)]
		check_equal(after, before, "counters and meshes")


func test_a_joint_keeps_its_value_through_a_rebuild_and_a_copy():
	var node = add_built(make_catalog({"odb3d.csv": ROWS}), "t")
	node.set("joints/door", -PI / 2)
	node.set_parameter("DEPTH", 2)
	var copy = node.duplicate()
	add_child(copy)
	node.catalog.wait_until_built()
	for own in [node, copy]:
		check_near(vertex_bounds(own).end, Vector3(1, 1, 3.1), "open")
	check(not node.set_joint_value("lid", 1) and is_nan(node.get_joint_value("lid")), "unknown")


func test_the_drawers_of_a_pedestal_lock_each_other() -> void:
	var node: OdbNode = add_built(sample_catalog(), "pedestal")
	var closed: AABB = vertex_bounds(node)
	node.set_joint_value("drawers.top", 0.3)
	node.set("joints/drawers.bottom", 0.4)
	check_equal(node.get_joint_value("drawers.bottom"), 0.0, "held by the open one")
	check_near(vertex_bounds(node).end, closed.end + Vector3(0, 0, 0.3), "only that is out")
	node.set_joint_value("drawers.top", 0.0)
	check_near(vertex_bounds(node).end, closed.end, "the refused move is forgotten")
	node.set_joint_value("drawers.bottom", 0.4)
	check_near(vertex_bounds(node).end, closed.end + Vector3(0, 0, 0.4), "free again")


func test_a_desk_rises_and_its_feet_stay_on_the_floor() -> void:
	for structure: int in [OdbNode.STRUCTURE_MERGED, OdbNode.STRUCTURE_PARTS]:
		var node: OdbNode = add_node(sample_catalog(), "desk_lift")
		node.structure = structure
		await node.built
		var statistics: Dictionary = node.catalog.get_statistics()
		var foot: Node3D = node.find_children("*front", "Node3D", true, false)[0]
		var before: Vector3 = foot.global_position
		node.set_joint_value("top", 0.2)
		var spread: Vector3 = Vector3(0, 0, 0.2 * tan(deg_to_rad(15)))
		check_near(foot.global_position, before + spread, "the foot")
		check(is_equal_approx(vertex_bounds(node).end.y, 0.925), "the top")
		check_equal(
			[node.get_joints().size(), node.catalog.get_statistics()], [1, statistics], "one joint"
		)


func test_a_seat_tilts_with_its_backrest() -> void:
	var node: OfmlArticle = add_article(sample_catalog(), "TC-200")
	node.catalog.wait_until_built()
	node.set_joint_value("lift.back", deg_to_rad(-24))
	var copy: OfmlArticle = reloaded(node)
	add_child(copy)
	copy.catalog.wait_until_built()
	for chair: Node in [node, copy]:
		var seat: Node3D = chair.find_child("lift_seat", true, false)
		var back: Node3D = chair.find_child("lift_back", true, false)
		check_near(seat.global_rotation_degrees, Vector3(-8, 0, 0), "the seat")
		check_near(back.global_rotation_degrees, Vector3(-24, 0, 0), "the backrest")


func test_a_tambour_opens_slat_by_slat_for_rays_and_bodies() -> void:
	var node: OdbNode = add_node(sample_catalog(), "tambour")
	node.collision = OdbNode.COLLISION_CONVEX
	await node.built
	var from: Vector3 = Vector3(0.7, 0.6, 2)
	var query: PhysicsRayQueryParameters3D = PhysicsRayQueryParameters3D.create(
		from, from + 3 * Vector3.FORWARD
	)
	check_equal(node.pick(from, Vector3.FORWARD).joint, "door.handle", "a slat names its handle")
	node.set_joint_value("door.handle", 0.21)
	check(is_equal_approx(node.get_joint_value("door.handle"), 0.2), "five slats")
	check(is_equal_approx(node.get_joints()[0].step, 0.04), "the step")
	check(node.pick(from, Vector3.FORWARD).position.z < 0.05, "a ray reaches the back")
	await get_tree().physics_frame
	await get_tree().physics_frame
	check(
		node.get_world_3d().direct_space_state.intersect_ray(query).position.z < 0.05,
		"and so in physics"
	)
	check(vertex_bounds(node).position.x > -0.001, "no slat sticks out of the side")
