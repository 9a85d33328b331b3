extends VBoxContainer
## The measures, finishes, doors and windows of a wall and its room.

const Edits: GDScript = preload("edits.gd")
const Rooms: GDScript = preload("rooms.gd")
const Walls: GDScript = preload("../walls.gd")
const Widgets: GDScript = preload("widgets.gd")
const OPENING_MEASURES: PackedStringArray = ["From the left", "Sill", "Width", "Height"]

## The wall that it shows. It is hidden without one.
var wall: OfmlWall:
	set = _set_wall
## The OFML materials on offer, by their titles.
var finishes: Dictionary[String, String] = {
	"White": "$ dif 0.9 0.9 0.88; roughness 0.95",
	"Sand": "$ dif 0.82 0.8 0.76; roughness 0.95",
	"Grey": "$ dif 0.55 0.52 0.48; roughness 0.85",
	"Blue": "$ dif 0.36 0.44 0.47; roughness 0.95",
	"Green": "$ dif 0.52 0.6 0.5; roughness 0.95",
}

var _edits: Edits
var _rooms: Rooms
var _length: SpinBox = Widgets.number(Walls.SHORTEST_WALL, 1000.0, 0.01, "m")
var _height: SpinBox = Widgets.number(0.5, 20.0, 0.01, "m")
var _thickness: SpinBox = Widgets.number(0.02, 1.0, 0.01, "m")
var _finish: OptionButton = OptionButton.new()
var _floor: OptionButton = OptionButton.new()
var _openings: VBoxContainer = VBoxContainer.new()


func _init(edits: Edits) -> void:
	_edits = edits
	_rooms = Rooms.new(edits)
	var heading: Label = Label.new()
	heading.text = "Wall"
	heading.theme_type_variation = "HeaderMedium"
	add_child(heading)
	var grid: GridContainer = Widgets.grid(self, 2)
	Widgets.labelled(grid, "Length", _length)
	Widgets.labelled(grid, "Finish", _finish)
	Widgets.labelled(grid, "Height of the room", _height)
	Widgets.labelled(grid, "Thickness of its walls", _thickness)
	Widgets.labelled(grid, "Floor", _floor)
	add_child(_openings)
	_length.value_changed.connect(_set_length)
	_height.value_changed.connect(_set_on_room.bind("height"))
	_thickness.value_changed.connect(_set_on_room.bind("thickness"))
	_finish.item_selected.connect(func(at: int) -> void: wall.material = finishes.values()[at])
	_floor.item_selected.connect(_set_floor)
	hide()


func _set_wall(value: OfmlWall) -> void:
	if is_instance_valid(wall):
		wall.built.disconnect(_refresh)
	wall = value
	visible = wall != null
	if wall:
		wall.built.connect(_refresh)
		_refresh()


func _refresh() -> void:
	if not is_instance_valid(wall):
		return
	_length.set_value_no_signal(wall.width)
	_height.set_value_no_signal(wall.height)
	_thickness.set_value_no_signal(wall.thickness)
	_offer(_finish, wall.material)
	var level: OfmlLevel = wall.get_parent() as OfmlLevel
	_offer(_floor, level.floor_material if level else "")
	_floor.disabled = level == null
	while _openings.get_child_count() > wall.openings.size():
		var last: Node = _openings.get_child(-1)
		_openings.remove_child(last)
		last.queue_free()
	for index: int in wall.openings.size():
		if index == _openings.get_child_count():
			_add_opening(index)
		var opening: Rect2 = wall.openings[index]
		var measures: Array = [
			opening.position.x, opening.position.y, opening.size.x, opening.size.y
		]
		var grid: Node = _openings.get_child(index)
		grid.get_child(0).text = "Door" if opening.position.y <= 0.05 else "Window"
		for measure: int in measures.size():
			grid.get_node(OPENING_MEASURES[measure]).set_value_no_signal(measures[measure])


func _offer(button: OptionButton, material: String) -> void:
	button.clear()
	finishes.keys().map(button.add_item)
	button.select(finishes.values().find(material))


func _add_opening(index: int) -> void:
	var grid: GridContainer = Widgets.grid(_openings, 2)
	var heading: Label = Label.new()
	heading.theme_type_variation = "HeaderSmall"
	heading.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	grid.add_child(heading)
	Widgets.button(grid, "Wall up", _remove_opening.bind(index))
	for measure: int in OPENING_MEASURES.size():
		var field: SpinBox = Widgets.number(0.0 if measure < 2 else 0.1, 1000.0, 0.01, "m")
		Widgets.labelled(grid, OPENING_MEASURES[measure], field)
		field.value_changed.connect(_set_opening.bind(index, measure))


func _set_length(length: float) -> void:
	if wall:
		_rooms.set_length(wall, length)
		_refresh.call_deferred()


func _set_on_room(value: float, property: String) -> void:
	if wall:
		_rooms.set_on_room(wall, property, value)
		_refresh.call_deferred()


func _set_floor(index: int) -> void:
	(wall.get_parent() as OfmlLevel).floor_material = finishes.values()[index]


func _set_opening(value: float, index: int, measure: int) -> void:
	if wall == null or index >= wall.openings.size():
		return
	var openings: Array[Rect2] = wall.openings.duplicate()
	if measure < 2:
		openings[index].position[measure] = value
	else:
		openings[index].size[measure - 2] = value
	_rooms.set_openings(wall, openings)
	_refresh.call_deferred()


func _remove_opening(index: int) -> void:
	var openings: Array[Rect2] = wall.openings.duplicate()
	openings.remove_at(index)
	_rooms.set_openings(wall, openings)
	_refresh.call_deferred()
