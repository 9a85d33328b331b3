@tool
extends EditorInspectorPlugin
## Puts the choice of the data folder above a catalogue's fields.

const DataFolder: GDScript = preload("data_folder.gd")


func _can_handle(object: Object) -> bool:
	return object is OfmlCatalog


func _parse_begin(object: Object) -> void:
	var chooser: DataFolder = DataFolder.new()
	chooser.catalog = object
	chooser.catalog.changed.connect(chooser.check, CONNECT_DEFERRED)
	chooser.check()
	add_custom_control(chooser)
