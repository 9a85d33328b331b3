extends SceneTree
## Renders the showroom to a .jpg or .png file. It needs a display, which xvfb-run can supply.
##
##     godot --path godot_project --script res://tools/screenshot.gd -- FILE
##
## A relative FILE starts at the project's folder, because --path changes to it.

const SIZE: Vector2i = Vector2i(1600, 900)
## Rendering larger and scaling down keeps thin tubes and the weave from shimmering.
const OVERSAMPLING: int = 2
const JPEG_QUALITY: float = 0.9
## The sky's reflections take a few frames to appear.
const WARM_UP_FRAMES: int = 3


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	if arguments.size() != 1 or arguments[0].get_extension() not in ["jpg", "png"]:
		printerr("usage: godot --script res://tools/screenshot.gd -- FILE.jpg|FILE.png")
		quit(2)
	elif DisplayServer.get_name() == "headless":
		printerr("--headless renders nothing; without a display, use xvfb-run")
		quit(2)
	else:
		quit(_save(await _render(), arguments[0]))


func _render() -> Image:
	var viewport: SubViewport = SubViewport.new()
	viewport.size = SIZE * OVERSAMPLING
	viewport.size_2d_override = SIZE
	viewport.size_2d_override_stretch = true
	viewport.msaa_3d = Viewport.MSAA_4X
	viewport.own_world_3d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var showroom: Node = (load("res://showroom.tscn") as PackedScene).instantiate()
	viewport.add_child(showroom)
	root.add_child(viewport)

	await process_frame
	(load("res://catalog.tres") as OfmlCatalog).wait_until_built()
	var planning: OfmlPlanning = showroom.get_node("Planning")
	planning.select(planning.get_node("Storage/Sideboard"))
	showroom.get("controls").planner.side_panel.tabs.current_tab = 1
	for _frame: int in WARM_UP_FRAMES:
		await RenderingServer.frame_post_draw
	var image: Image = viewport.get_texture().get_image()
	image.resize(SIZE.x, SIZE.y, Image.INTERPOLATE_LANCZOS)
	return image


## Returns the exit status.
func _save(image: Image, file: String) -> int:
	var is_png: bool = file.get_extension() == "png"
	var error: Error = image.save_png(file) if is_png else image.save_jpg(file, JPEG_QUALITY)
	if error != OK:
		printerr("cannot write %s: %s" % [file, error_string(error)])
		return 1
	print("Saved %s" % file)
	return 0
