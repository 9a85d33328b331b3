extends SceneTree
## Starts a suite outside the editor.

const Runner = preload("runner.gd")


func _initialize() -> void:
	await process_frame
	quit(await Runner.new().run(self))
