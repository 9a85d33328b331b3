extends Node
## Writes what is handed over: the quotation, the article list, the floor plan and the 3D model.

## Tells how many of a quotation's pictures have been rendered, from 0 to 1.
signal progressed(share: float)
## Emitted when a file has been written, or could not be.
signal finished

const Edits: GDScript = preload("edits.gd")
const Thumbnails: GDScript = preload("../thumbnails.gd")
const PICTURE_SIDE: int = 256
## The titles of the files, by their endings.
const KINDS: Dictionary[String, String] = {
	"html": "Quotation…",
	"csv": "Article list (CSV)…",
	"svg": "Floor plan (SVG)…",
	"dxf": "Floor plan (DXF)…",
	"glb": "3D model (GLB)…",
	"usdz": "3D model (USDZ)…",
}

## The sheet of a floor plan.
var paper: String = "A3"

var _edits: Edits


func _init(edits: Edits) -> void:
	_edits = edits


## Writes the kind of file that its ending names. [param details] are those of a quotation; a floor
## plan takes the title from them. A quotation's pictures take some frames.
func save(path: String, details: Dictionary = {}) -> void:
	var planning: OfmlPlanning = _edits.planning
	var is_saved: bool = false
	match path.get_extension().to_lower():
		"html":
			var illustrated: Dictionary = details.merged({"pictures": await _render_lines()})
			is_saved = _edits.report(planning.save_quotation(path, illustrated) == OK)
		"csv":
			is_saved = _check(_write(path, OfmlScene.get_article_csv(planning)), path)
		"svg", "dxf":
			var drawing: OfmlDrawing = OfmlDrawing.new()
			drawing.title = details.get("title", path.get_file().get_basename())
			drawing.paper = paper
			drawing.dimensions = true
			is_saved = _edits.report(
				drawing.draw_plan(planning) and drawing.save(path) == OK, drawing
			)
		_:
			is_saved = _check(OfmlScene.export_file(planning, path), path)
	if is_saved:
		_edits.remarked.emit(tr("Saved %s") % ProjectSettings.globalize_path(path))
	finished.emit()


func _check(error: Error, path: String) -> bool:
	if error == ERR_DOES_NOT_EXIST:
		_edits.refuse(tr("the plan is empty"))
	elif error != OK:
		_edits.refuse(tr("%s cannot be written") % ProjectSettings.globalize_path(path))
	return error == OK


## An earlier file stays until the new one is complete.
func _write(path: String, bytes: PackedByteArray) -> Error:
	var partial: String = path + ".partial"
	var file: FileAccess = FileAccess.open(partial, FileAccess.WRITE)
	if file == null:
		return ERR_FILE_CANT_WRITE
	var is_whole: bool = file.store_buffer(bytes)
	file.close()
	if is_whole and DirAccess.rename_absolute(partial, path) == OK:
		return OK
	DirAccess.remove_absolute(partial)
	return ERR_FILE_CANT_WRITE


## A picture or null for each line of the article list. Without a display there are none.
func _render_lines() -> Array:
	var pictures: Array = []
	if DisplayServer.get_name() == "headless":
		return pictures
	var thumbnails: Thumbnails = Thumbnails.new()
	thumbnails.size = Vector2i.ONE * PICTURE_SIDE
	add_child(thumbnails)
	var lines: Array = OfmlScene.get_article_list(_edits.planning).lines
	for line: Dictionary in lines:
		progressed.emit(float(pictures.size()) / lines.size())
		var entry: Dictionary = {"kind": "article", "title": "Article", "code": line.variant_code}
		entry.name = line.name if line.price else line.final_number
		# The answer may come at once.
		var entries: Array[Dictionary] = [entry]
		thumbnails.request.call_deferred(_edits.planning.catalog, entries)
		var picture: Texture2D = (await thumbnails.rendered)[1]
		pictures.append(null if picture == Thumbnails.plain_icon() else picture)
	thumbnails.queue_free()
	return pictures
