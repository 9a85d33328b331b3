extends SceneTree
## Runs the soak in ten parts, and fails if memory grows, or anything is stale or left behind.
##
##     soak.gd -- STEPS SEED

const Measure: GDScript = preload("measure.gd")
const Soak: GDScript = preload("res://harness/soak.gd")
const PARTS: int = 10
## How far the memory of the last parts may lie above that of the first, once caches are warm.
const MOST_GROWTH: float = 1.1

## The resident MiB after each part, and whether every element has been as it should.
var _memory: Array[float] = []
var _is_sound: bool = true


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	OS.low_processor_usage_mode_sleep_usec = 0
	await process_frame
	# The engine makes a few objects on first use, and keeps them.
	var before: int = await _objects_after(Soak.new(0), 1, 500)
	_memory.clear()
	var steps: int = ceili(float(arguments[0]) / PARTS)
	var after: int = await _objects_after(Soak.new(int(arguments[1])), PARTS, steps)
	var is_flat: bool = _memory.slice(-3).max() <= MOST_GROWTH * _memory.slice(1, 4).max()
	print("Objects left behind: %d. Memory is flat: %s" % [after - before, is_flat])
	quit(0 if _is_sound and is_flat and after == before else 1)


## Both counts come from here, because a function that waits is an object too.
func _objects_after(soak: Soak, parts: int, steps: int) -> int:
	root.add_child(soak)
	for part: int in parts:
		await soak.run(steps)
		var stale: PackedStringArray = soak.stale_elements()
		_is_sound = _is_sound and stale.is_empty()
		_memory.append(Measure.memory("VmRSS"))
		print("%d steps: %.0f MiB, stale: %s" % [(part + 1) * steps, _memory[-1], stale])
	print("Done or accepted: ", soak.counts)
	return await Soak.objects_without(soak)
