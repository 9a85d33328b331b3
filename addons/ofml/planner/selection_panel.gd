extends VBoxContainer
## What can be done to the selection, and its options or its wall. An option goes to all that are
## selected and have it.

const Edits: GDScript = preload("edits.gd")
const WallPanel: GDScript = preload("wall_panel.gd")
const Widgets: GDScript = preload("widgets.gd")
const DIRECTIONS: Dictionary[String, Vector3] = {
	"to its right": Vector3.RIGHT,
	"to its left": Vector3.LEFT,
	"to its front": Vector3.BACK,
	"to its back": Vector3.FORWARD,
}

var options: OfmlOptions = OfmlOptions.new()
var wall_panel: WallPanel

var _edits: Edits
var _summary: Label = Label.new()
var _commands: GridContainer
var _row: GridContainer
var _count: SpinBox = Widgets.number(1, 100, 1)
var _gap: SpinBox = Widgets.number(0.0, 20.0, 0.01, "m")
var _direction: OptionButton = OptionButton.new()


func _init(edits: Edits) -> void:
	_edits = edits
	_summary.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	add_child(_summary)
	_commands = Widgets.grid(self, 3)
	Widgets.button(_commands, "Turn", edits.turn.bind(-PI / 2))
	Widgets.button(_commands, "Duplicate", edits.duplicate_selection)
	Widgets.button(_commands, "Remove", edits.remove)
	Widgets.button(_commands, "Select alike", edits.select_alike)
	Widgets.button(_commands, "Repeat…", func() -> void: _row.visible = not _row.visible)
	_row = Widgets.grid(self, 2)
	DIRECTIONS.keys().map(_direction.add_item)
	Widgets.labelled(_row, "Copies", _count)
	Widgets.labelled(_row, "Direction", _direction)
	Widgets.labelled(_row, "Gap", _gap)
	_row.add_child(Control.new())
	Widgets.button(_row, "Make the row", _repeat)
	options.edits_selection = true
	add_child(options)
	wall_panel = WallPanel.new(edits)
	add_child(wall_panel)
	edits.planning.selection_changed.connect(_show_selection.unbind(1))
	_row.hide()
	_show_selection()


func _notification(what: int) -> void:
	if what == NOTIFICATION_TRANSLATION_CHANGED:
		_summarise()


func _show_selection() -> void:
	var furniture: Array[Node3D] = _edits.furniture()
	var articles: Array = furniture.filter(func(it: Node) -> bool: return it is OfmlArticle)
	options.article = articles[-1] if articles else null
	options.price_detail = (
		OfmlOptions.PRICE_NONE if articles.size() > 1 else OfmlOptions.PRICE_ITEMISED
	)
	wall_panel.wall = null if furniture else _edits.planning.get_selected() as OfmlWall
	_commands.visible = not furniture.is_empty()
	_row.visible = _row.visible and _commands.visible
	_summarise()


func _summarise() -> void:
	var count: int = _edits.planning.get_selection().size()
	_summary.visible = count != 1
	_summary.text = tr("Select an article to configure it.")
	if count > 1:
		_summary.text = tr("%d selected. An option goes to all that have it.") % count


func _repeat() -> void:
	# A number that has been typed and not yet confirmed counts too.
	_count.apply()
	_gap.apply()
	_row.hide()
	_edits.repeat(roundi(_count.value), DIRECTIONS.values()[_direction.selected], _gap.value)
