extends "res://harness/test_case.gd"
## A short run of the soak.

const Soak = preload("res://harness/soak.gd")


func test_random_use_leaves_nothing_stale_or_behind():
	await frames(2)
	var objects = Performance.get_monitor(Performance.OBJECT_COUNT)
	var soak = Soak.new(1)
	add_child(soak)
	for part in 4:
		await soak.run(500)
		check_equal(soak.stale_elements(), PackedStringArray(), "stale elements")
	for action in Soak.SHARES:
		check(soak.counts.get(action, 0) > 0, "%s has been done" % action)
	soak.free()
	await frames(2)
	check_equal(Performance.get_monitor(Performance.OBJECT_COUNT), objects, "objects")
