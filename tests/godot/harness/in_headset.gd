extends Node
## An autoload that runs a suite in the showroom once that has started itself again with OpenXR.

const Runner: GDScript = preload("runner.gd")
## Nobody supervises an app that has started itself again, so it must end by itself.
const TIME_LIMIT_SECONDS: int = 840


func _ready() -> void:
	if "--restarted" not in OS.get_cmdline_user_args():
		return
	await get_tree().process_frame
	var status: int = await Runner.new().run(get_tree())
	var path: String = OS.get_environment("OFML_TEST_SCRATCH").path_join("verdict.txt")
	FileAccess.open(path, FileAccess.WRITE).store_string("passed" if status == 0 else "failed")
	get_tree().quit(status)


func _process(_delta: float) -> void:
	if Time.get_ticks_msec() > TIME_LIMIT_SECONDS * 1000:
		get_tree().quit(1)
