extends VBoxContainer
## A check box for each layer that a planning uses. A dealer's catalogue has thousands of others,
## and to list those would wait for all its packages.

const Edits: GDScript = preload("edits.gd")

var _planning: OfmlPlanning
var _boxes: Dictionary[String, CheckBox] = {}
var _is_stale: bool = true


func _init(edits: Edits) -> void:
	_planning = edits.planning
	edits.changed.connect(_outdate)
	visibility_changed.connect(_outdate)


func _process(_delta: float) -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	var layers: Dictionary = OfmlScene.get_layers(_planning)
	for layer: String in _boxes.keys():
		if layer not in layers:
			_boxes[layer].free()
			_boxes.erase(layer)
	for layer: String in layers:
		if layer not in _boxes:
			_add_box(layer)
		move_child(_boxes[layer], -1)
		_boxes[layer].set_pressed_no_signal(layers[layer])


func _outdate() -> void:
	_is_stale = true


func _add_box(layer: String) -> void:
	var box: CheckBox = CheckBox.new()
	box.name = layer
	box.text = layer.rsplit("_", true, 1)[-1].capitalize()
	box.tooltip_text = layer
	box.toggled.connect(_show_layer.bind(layer))
	add_child(box)
	_boxes[layer] = box


func _show_layer(is_on: bool, layer: String) -> void:
	_planning.catalog.set_layer_visible(layer, is_on)
