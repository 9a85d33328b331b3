@tool
extends Button
## Saves the selected node as a plain scene, a GLB or a USDZ. It shows while that holds an article.

var dialog: EditorFileDialog = EditorFileDialog.new()


func _init() -> void:
	name = "OfmlBakeButton"
	text = "Bake OFML…"
	tooltip_text = "Save the selected node as a scene that needs no addon, or as GLB or USDZ."
	theme_type_variation = "FlatButton"
	visible = false
	dialog.title = "Save the Baked Scene"
	dialog.file_mode = EditorFileDialog.FILE_MODE_SAVE_FILE
	dialog.add_filter("*.scn", "Binary scene")
	dialog.add_filter("*.tscn", "Text scene")
	dialog.add_filter("*.glb", "glTF")
	dialog.add_filter("*.usdz", "USD")
	dialog.file_selected.connect(_save)
	add_child(dialog)


func _ready() -> void:
	EditorInterface.get_selection().selection_changed.connect(_follow_selection)


func _pressed() -> void:
	dialog.current_file = "%s_baked.scn" % _subject().name.to_snake_case().validate_filename()
	dialog.popup_file_dialog()


func _follow_selection() -> void:
	visible = _subject() != null and not OfmlScene.get_elements(_subject()).is_empty()


func _subject() -> Node:
	var selected: Array[Node] = EditorInterface.get_selection().get_selected_nodes()
	return selected[0] if selected.size() == 1 else null


func _save(path: String) -> void:
	var error: Error
	if path.get_extension().to_lower() in ["glb", "usdz"]:
		error = OfmlScene.export_file(_subject(), path)
		EditorInterface.get_resource_filesystem().scan()
	else:
		error = ResourceSaver.save(OfmlScene.bake(_subject()), path, ResourceSaver.FLAG_COMPRESS)
	if error != OK:
		push_error("Cannot save %s: %s" % [path, error_string(error)])
