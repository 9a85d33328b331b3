extends "res://harness/test_case.gd"
## Two manufacturers' compiled tables, against the results of a separate evaluator.


func test_every_expected_case():
	var data = in_checkout("../shared/data")
	if not DirAccess.dir_exists_absolute(data):
		check(OS.get_environment("CI") != "true", "CI needs ../shared")
		skip_reason = "(needs ../shared)"
		return
	var catalog = open_catalog(data.path_join("ofml-ebase"))
	var lines = FileAccess.get_file_as_string(data.path_join("ofml-expected.jsonl")).split(
		"\n", false
	)
	check_equal(lines.size(), 112, "cases")
	for line in lines:
		var case = JSON.parse_string(line)
		var node = add_node(catalog, case.name, case.set)
		node.structure = OdbNode.STRUCTURE_PARTS
		catalog.wait_until_built()
		compare(node, case)


func compare(node, case):
	var errors = node.get_diagnostics().filter(func(found): return found.severity == "error")
	check_equal(errors, [], "errors of " + case.name)
	var instances = meshes(node)
	for part in case.parts:
		var origin = Vector3(part.origin[0], part.origin[1], part.origin[2])
		var is_it = func(instance):
			var is_there = instance.global_position.distance_to(origin) < 1e-4
			return is_there and instance.get_meta("ofml_path") == part.path
		check(instances.any(is_it), "%s has %s at %s" % [case.name, part.path, origin])
