extends VBoxContainer
## A check box for each of a catalogue's layers. It reads them once it is shown.

var catalog: OfmlCatalog:
	set = _set_catalog

var _is_stale: bool = false


func _init() -> void:
	visibility_changed.connect(_fill)


func _set_catalog(value: OfmlCatalog) -> void:
	catalog = value
	_is_stale = true
	_fill()


func _fill() -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	for box: Node in get_children():
		box.free()
	for layer: String in catalog.get_layers() if catalog else PackedStringArray():
		var box: CheckBox = CheckBox.new()
		box.name = layer
		box.text = layer.rsplit("_", true, 1)[-1].capitalize()
		box.tooltip_text = layer
		box.button_pressed = catalog.is_layer_visible(layer)
		box.toggled.connect(func(is_on: bool) -> void: catalog.set_layer_visible(layer, is_on))
		add_child(box)
