@tool
extends EditorPlugin
## Starts the suite that runs inside the editor.

const Runner = preload("runner.gd")


func _ready() -> void:
	if OS.get_environment("OFML_TEST_SUITE") != "editor":
		return
	await get_tree().process_frame
	while EditorInterface.get_resource_filesystem().is_scanning():
		await get_tree().process_frame
	await get_tree().create_timer(1.0).timeout
	get_tree().quit(await Runner.new().run(get_tree()))
