@tool
extends VBoxContainer
## Chooses a catalogue's folder, and says what is wrong with its path.
##
## The editor's own dialogs do not show folders with a .gdignore, and packages have one.

## Emitted when a folder was chosen while there was no catalogue.
signal catalog_made(catalog: OfmlCatalog)

var catalog: OfmlCatalog
var dialog: FileDialog = FileDialog.new()
var message: Label = Label.new()


func _init() -> void:
	var button: Button = Button.new()
	button.text = "Choose Data Folder…"
	button.pressed.connect(_open_dialog)
	add_child(button)
	message.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	message.custom_minimum_size.x = 100
	var color: Color = EditorInterface.get_editor_theme().get_color("warning_color", "Editor")
	message.add_theme_color_override("font_color", color)
	message.hide()
	add_child(message)
	dialog.access = FileDialog.ACCESS_FILESYSTEM
	dialog.file_mode = FileDialog.FILE_MODE_OPEN_DIR
	dialog.title = "Choose the Folder of OFML Data"
	dialog.dir_selected.connect(_choose)
	add_child(dialog)


## Looks at the path anew.
func check() -> void:
	var error: String = catalog.get_path_error() if catalog else ""
	message.text = "No data: %s." % error
	message.visible = not error.is_empty()


func _open_dialog() -> void:
	dialog.current_dir = ProjectSettings.globalize_path("res://")
	dialog.popup_centered_ratio(0.6)


func _choose(folder: String) -> void:
	var path: String = ProjectSettings.localize_path(folder).simplify_path()
	if not path.begins_with("res://"):
		var advice: String = "%s lies outside the project, so an export does not pack it." % path
		EditorInterface.get_editor_toaster().push_toast(advice)
	if catalog == null:
		var made: OfmlCatalog = OfmlCatalog.new()
		made.path = path
		catalog_made.emit(made)
		return
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action("Choose Data Folder", UndoRedo.MERGE_DISABLE, catalog)
	history.add_do_property(catalog, "path", path)
	history.add_undo_property(catalog, "path", catalog.path)
	history.commit_action()
