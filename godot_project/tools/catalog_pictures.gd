extends SceneTree
## Renders the sample catalogue's pictures: one for each row of its resource.csv, and the swatches
## of its woods. It needs a display, which xvfb-run can supply.
##
##     godot --path godot_project --script res://tools/catalog_pictures.gd

const Thumbnails: GDScript = preload("res://addons/ofml/thumbnails.gd")
const REGION: String = "res://catalog/demo/office/ANY/1"
const TEXTURES: String = "res://catalog/demo/basics/1"
const SIDE: int = 128
const WOODS: PackedStringArray = ["oak", "walnut"]
## The sizes of swatches that the standard DSR gives, by their folders.
const SWATCH_SIZES: Dictionary[String, Vector2i] = {"s": Vector2i(200, 72), "m": Vector2i(200, 200)}

var _has_failed: bool = false


func _initialize() -> void:
	if DisplayServer.get_name() == "headless":
		printerr("--headless renders nothing; without a display, use xvfb-run")
		quit(2)
		return
	await _render_leaves()
	for wood: String in WOODS:
		_cut_swatches(wood)
	quit(1 if _has_failed else 0)


func _render_leaves() -> void:
	var catalog: OfmlCatalog = load("res://catalog.tres")
	var codes: Dictionary[String, String] = {}
	for row: PackedStringArray in _rows("variant.csv"):
		codes[row[0] + ";" + row[1]] = row[2]
	var thumbnails: Thumbnails = Thumbnails.new()
	thumbnails.size = Vector2i.ONE * SIDE * 4
	thumbnails.failed.connect(_give_up)
	root.add_child(thumbnails)
	await process_frame
	for row: PackedStringArray in _rows("resource.csv"):
		var code: String = codes.get(row[0] + ";" + row[1], "")
		thumbnails.request(
			catalog, [{"kind": "article", "name": row[0], "title": row[0], "code": code}]
		)
		var image: Image = (await thumbnails.rendered)[1].get_image()
		# Shrinking would mix the black of the empty pixels into the edges.
		image.fix_alpha_edges()
		image.shrink_x2()
		image.shrink_x2()
		_check(image.save_png(_new_file("image/" + row[4])))
		await process_frame


func _cut_swatches(wood: String) -> void:
	var texture: Image = Image.new()
	var bytes: PackedByteArray = FileAccess.get_file_as_bytes(TEXTURES.path_join(wood + ".jpg"))
	_check(texture.load_jpg_from_buffer(bytes))
	texture.shrink_x2()
	for folder: String in SWATCH_SIZES:
		var swatch: Image = texture.get_region(Rect2i(Vector2i.ZERO, SWATCH_SIZES[folder]))
		_check(swatch.save_jpg(_new_file("mat/%s/%s.jpg" % [folder, wood])))


func _rows(table: String) -> Array[PackedStringArray]:
	var file: FileAccess = FileAccess.open(REGION.path_join("cat/" + table), FileAccess.READ)
	var rows: Array[PackedStringArray] = []
	while not file.eof_reached():
		var row: PackedStringArray = file.get_csv_line(";")
		if row.size() > 1 and not row[0].begins_with("#"):
			rows.append(row)
	return rows


func _new_file(path: String) -> String:
	_check(DirAccess.make_dir_recursive_absolute(REGION.path_join(path).get_base_dir()))
	return REGION.path_join(path)


func _check(error: Error) -> void:
	if error != OK:
		printerr(error_string(error))
		_has_failed = true


func _give_up(entry: Dictionary, reason: String) -> void:
	printerr("%s: %s" % [entry.name, reason])
	quit(1)
