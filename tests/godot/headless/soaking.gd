extends "res://harness/test_case.gd"
## A short run of the soak.

const Soak = preload("res://harness/soak.gd")


func test_random_use_leaves_nothing_stale_or_behind():
	# The engine makes a few objects on first use, and keeps them.
	var first = Soak.new(0)
	add_child(first)
	await first.run(500)
	var objects = await Soak.objects_without(first)
	var soak = Soak.new(1)
	add_child(soak)
	for part in 4:
		await soak.run(500)
		check_equal(soak.stale_elements(), PackedStringArray(), "stale elements")
	for action in Soak.SHARES:
		check(soak.counts.get(action, 0) > 0, "%s has been done" % action)
	check_equal(await Soak.objects_without(soak), objects, "objects")
