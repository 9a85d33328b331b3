extends GridContainer
## The planning's articles with their quantities and prices.

const Actions: GDScript = preload("actions.gd")

var _planning: OfmlPlanning
var _is_stale: bool = true


func _init(actions: Actions) -> void:
	name = "ArticleList"
	columns = 3
	_planning = actions.planning
	actions.changed.connect(func() -> void: _is_stale = true)


func _process(_delta: float) -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	for cell: Node in get_children():
		cell.free()
	var list: Dictionary = OfmlScene.get_article_list(_planning)
	for line: Dictionary in list.lines:
		var total: String = line.total_text if line.total_text else "on request"
		_add_row(["%d ×" % line.quantity, line.text if line.text else line.article, total], "")
	_add_row(["", "Total", list.total_text if list.complete else "incomplete"], "HeaderSmall")


func _add_row(texts: PackedStringArray, style: StringName) -> void:
	for column: int in columns:
		var cell: Label = Label.new()
		cell.text = texts[column]
		cell.theme_type_variation = style
		if column == 1:
			cell.size_flags_horizontal = Control.SIZE_EXPAND_FILL
			cell.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
		else:
			cell.horizontal_alignment = HORIZONTAL_ALIGNMENT_RIGHT
		add_child(cell)
