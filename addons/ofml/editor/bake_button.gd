@tool
extends Button
## Saves the selected node as a plain scene. It shows while that node holds an article.

var dialog: EditorFileDialog = EditorFileDialog.new()


func _init() -> void:
	name = "OfmlBakeButton"
	text = "Bake OFML…"
	tooltip_text = "Save the selected node as a plain scene that opens without the addon."
	theme_type_variation = "FlatButton"
	visible = false
	dialog.title = "Save the Baked Scene"
	dialog.file_mode = EditorFileDialog.FILE_MODE_SAVE_FILE
	dialog.add_filter("*.scn", "Binary scene")
	dialog.add_filter("*.tscn", "Text scene")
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
	var scene: PackedScene = OfmlScene.bake(_subject())
	var error: Error = ResourceSaver.save(scene, path, ResourceSaver.FLAG_COMPRESS)
	if error != OK:
		push_error("Cannot save %s: %s" % [path, error_string(error)])
