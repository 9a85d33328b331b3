extends SceneTree
## Renders res://baked.scn to res://baked.png, in a project that must not have the addon.


func _initialize() -> void:
	root.add_child(load("res://baked.scn").instantiate())
	for frame: int in 3:
		await RenderingServer.frame_post_draw
	root.get_texture().get_image().save_png("res://baked.png")
	quit(1 if ClassDB.class_exists("OdbNode") else 0)
