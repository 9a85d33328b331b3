@tool
extends RefCounted
## Runs each test_ function of each script in the folder that OFML_TEST_SUITE names.

const TestCase = preload("test_case.gd")


## Returns the exit status.
func run(tree: SceneTree) -> int:
	var suite: String = OS.get_environment("OFML_TEST_SUITE")
	var filter: String = OS.get_environment("OFML_TEST_FILTER")
	var counts: Dictionary = {"passed": 0, "failed": 0, "skipped": 0}
	var folder: String = get_script().resource_path.get_base_dir().get_base_dir().path_join(suite)
	for file: String in DirAccess.get_files_at(folder):
		if file.get_extension() != "gd":
			continue
		var script: GDScript = load(folder.path_join(file))
		for method: Dictionary in script.get_script_method_list():
			var title: String = "%s/%s::%s" % [suite, file.get_basename(), method.name]
			if method.name.begins_with("test_") and (filter.is_empty() or filter in title):
				counts[await _run_test(tree, script.new(), method.name, title)] += 1
	print("%s: %s" % [suite, "{passed} passed, {failed} failed, {skipped} skipped".format(counts)])
	var ran_nothing: bool = counts.passed == 0 and filter.is_empty()
	return 1 if counts.failed > 0 or ran_nothing else 0


func _run_test(tree: SceneTree, test: TestCase, method: String, title: String) -> String:
	tree.root.add_child(test)
	await test.call(method)
	if test.checks == 0 and test.skip_reason.is_empty():
		test.failures.append("it checked nothing")
	var outcome: String = "passed" if test.skip_reason.is_empty() else "skipped"
	outcome = outcome if test.failures.is_empty() else "failed"
	print(("%-8s%s %s" % [outcome, title, test.skip_reason]).strip_edges())
	for failure: String in test.failures:
		print("        ", failure)
	test.queue_free()
	await tree.process_frame
	return outcome
