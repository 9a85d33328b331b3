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
		await node.built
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
