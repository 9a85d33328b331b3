extends "res://harness/test_case.gd"
## What earlier releases have saved still opens, and what they have offered is still there.


## Each class, method with its arguments' types, property, signal and constant of the addon.
static func public_names():
	var names = []
	for known in ClassDB.get_class_list():
		var is_ours = ClassDB.class_get_api_type(known) == ClassDB.API_EXTENSION
		if not is_ours or not (ClassDB.can_instantiate(known) or known == "OfmlScene"):
			continue
		names.append("%s extends %s" % [known, ClassDB.get_parent_class(known)])
		var members = ClassDB.class_get_method_list(known, true)
		for member in members + ClassDB.class_get_signal_list(known, true):
			var types = member.args.map(func(argument): return type_string(argument.type))
			for count in range(types.size() - member.default_args.size(), types.size() + 1):
				names.append("%s.%s(%s)" % [known, member.name, ", ".join(types.slice(0, count))])
		for property in ClassDB.class_get_property_list(known, true):
			if property.type != TYPE_NIL:
				names.append("%s.%s: %s" % [known, property.name, type_string(property.type)])
		for constant in ClassDB.class_get_integer_constant_list(known, true):
			var value = ClassDB.class_get_integer_constant(known, constant)
			names.append("%s.%s = %d" % [known, constant, value])
	names.sort()
	return names.filter(func(own): return "._" not in own)


func check_office(office):
	office.catalog.wait_until_built()
	for element in office.get_elements():
		check_equal(element.get_diagnostics().size(), 0, "diagnostics of %s" % element.name)
	var cabinet = office.get_node("Cabinet")
	check_equal(cabinet.get_property_value("COLOUR"), "OAK", "an option")
	check_equal([cabinet.get_joint_value("left.o1.door"), cabinet.collision], [-0.5, 1], "settings")
	check_equal(office.get_node("Class").get_property_value("FRONT"), &"INK", "a property")
	check_equal(office.get_node("Class").get_host(), cabinet, "a link")
	check_equal(office.get_node("Cabinet/Lamp").get_host(), cabinet, "a child")
	check_equal(office.get_node("Desk").parameters, {"WIDTH": 1.4, "SIDE": &"LEFT"}, "parameters")
	check_equal(office.get_node("Level/Wall").openings.size(), 1, "an opening")
	check_equal(office.border.size, Vector3(5, 3, 4), "the border")


func test_a_scene_of_version_1_opens():
	var office = load(in_checkout("tests/stored/1/office.tscn")).instantiate()
	office.catalog.path = sample_catalog().path
	add_child(office)
	check_office(office)
	check_near(office.get_node("Ball").get_aabb().size, Vector3(0.5, 0.25, 0.5), "a cut solid")
	check_equal(office.get_node("Copies").source, office.get_node("Desk"), "instances")


func test_a_catalogue_and_a_plan_of_version_1_open():
	var office = OfmlPlanning.new()
	office.catalog = load(in_checkout("tests/stored/1/catalog.tres"))
	check_equal([office.catalog.path, office.catalog.language], ["res://catalog", "de"], "texts")
	check_equal(office.catalog.render_layers, {"*_D3_METAL": 2}, "rules")
	check_equal(office.catalog.material_overrides.brass.albedo_color, Color.RED, "a material")
	office.catalog.path = sample_catalog().path
	add_child(office)
	check_equal(office.load_plan(in_checkout("tests/stored/1/office.ofmlplan")), OK, "the plan")
	check_office(office)


func test_a_room_of_version_2_opens_from_a_scene_and_from_a_plan():
	var saved = load(in_checkout("tests/stored/2/room.tscn")).instantiate()
	saved.catalog.path = sample_catalog().path
	var loaded = OfmlPlanning.new()
	loaded.catalog = saved.catalog
	for office in [saved, loaded]:
		add_child(office)
	check_equal(loaded.load_plan(in_checkout("tests/stored/2/room.ofmlplan")), OK, "the plan")
	saved.catalog.wait_until_built()
	for office in [saved, loaded]:
		var level = office.get_node("Level")
		var surfaces = level.get_children().filter(func(child): return child is MeshInstance3D)
		check_equal([surfaces.size(), level.get_diagnostics().size()], [2, 0], "floor and ceiling")
		check_equal(level.get_node("Wall6").get_joint_value("door2"), -1.0, "an open door")
		check_equal(office.get_node("DK-1200").get_host(), office.get_node("DK-1600"), "a link")


func test_nothing_public_has_gone():
	var text = FileAccess.get_file_as_string(in_checkout("tests/stored/1/godot_api.txt"))
	var now = public_names()
	check("OdbNode.attach_to(Object)" in text, "the list is there")
	check_equal(Array(text.split("\n", false)).filter(func(own): return own not in now), [], "gone")
