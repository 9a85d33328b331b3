extends SceneTree
## Runs the soak in ten parts, and fails if memory grows, or anything is stale or left behind.
##
##     soak.gd -- STEPS SEED

const Measure: GDScript = preload("measure.gd")
const Soak: GDScript = preload("res://harness/soak.gd")
const PARTS: int = 10
## How far the memory of the last parts may lie above that of the first, once caches are warm.
const MOST_GROWTH: float = 1.1


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	var steps: int = ceili(float(arguments[0]) / PARTS)
	OS.low_processor_usage_mode_sleep_usec = 0
	await process_frame
	# The engine makes a few objects on first use, and keeps them.
	var first: Soak = Soak.new(0)
	root.add_child(first)
	await first.run(500)
	var objects: int = await Soak.objects_without(first)
	var soak: Soak = Soak.new(int(arguments[1]))
	root.add_child(soak)
	var memory: Array[float] = []
	var is_sound: bool = true
	for part: int in PARTS:
		await soak.run(steps)
		var stale: PackedStringArray = soak.stale_elements()
		is_sound = is_sound and stale.is_empty()
		memory.append(Measure.memory("VmRSS"))
		print("%d steps: %.0f MiB, stale: %s" % [(part + 1) * steps, memory[-1], stale])
	print("Done or accepted: ", soak.counts)
	var left: int = await Soak.objects_without(soak) - objects
	var is_flat: bool = memory.slice(-3).max() <= MOST_GROWTH * memory.slice(1, 4).max()
	print("Objects left behind: %d. Memory is flat: %s" % [left, is_flat])
	quit(0 if is_sound and is_flat and left == 0 else 1)
