extends GridContainer
## The planning's articles with their quantities and prices, and the blocks, which have neither a
## number nor a price.

const Edits: GDScript = preload("edits.gd")

var _planning: OfmlPlanning
var _is_stale: bool = true


func _init(edits: Edits) -> void:
	columns = 3
	auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	_planning = edits.planning
	edits.changed.connect(func() -> void: _is_stale = true)


func _notification(what: int) -> void:
	if what == NOTIFICATION_TRANSLATION_CHANGED:
		_is_stale = true


func _process(_delta: float) -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	for cell: Node in get_children():
		cell.free()
	var list: Dictionary = OfmlScene.get_article_list(_planning)
	for line: Dictionary in list.lines:
		var amount: String = _amount(line.total_text) if line.total_text else tr("on request")
		var text: String = line.text if line.text else line.article
		_add_row(["%d ×" % line.quantity, text, amount], line.final_number)
	var blocks: Dictionary[String, int] = _count_blocks()
	for block: String in blocks:
		_add_row(["%d ×" % blocks[block], block.rsplit("::", true, 1)[-1], tr("not sold")], block)
	var total: String = _amount(list.total_text) if list.complete else tr("incomplete")
	_add_row(["", tr("Total"), total], "", "HeaderSmall")


func _amount(text: String) -> String:
	return text.replace(".", tr(".", "decimal mark"))


func _count_blocks() -> Dictionary[String, int]:
	var counts: Dictionary[String, int] = {}
	for element: Node3D in _planning.get_elements():
		if element is OdbNode and element.is_visible_in_tree():
			counts[element.odb_name] = counts.get(element.odb_name, 0) + 1
	return counts


func _add_row(texts: PackedStringArray, tooltip: String, style: StringName = "") -> void:
	for column: int in columns:
		var cell: Label = Label.new()
		cell.text = texts[column]
		cell.theme_type_variation = style
		cell.tooltip_text = tooltip
		cell.mouse_filter = Control.MOUSE_FILTER_PASS
		if column == 1:
			cell.size_flags_horizontal = Control.SIZE_EXPAND_FILL
			cell.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
		else:
			cell.horizontal_alignment = HORIZONTAL_ALIGNMENT_RIGHT
		add_child(cell)
