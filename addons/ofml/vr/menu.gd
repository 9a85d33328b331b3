extends VBoxContainer
## The panel in a visitor's hand. A headset has no keyboard, so its files have fixed names.

const Document: GDScript = preload("../planner/document.gd")
const Edits: GDScript = preload("../planner/edits.gd")
const LanguageButton: GDScript = preload("../planner/language_button.gd")
const SidePanel: GDScript = preload("../planner/side_panel.gd")
const Widgets: GDScript = preload("../planner/widgets.gd")

## The plan and its exports are this with their endings.
var file_stem: String = "user://showroom"
var document: Document
## The row for switches such as [i]Seated[/i].
var switches: HBoxContainer = HBoxContainer.new()

var _status: Label = Label.new()


func _init(edits: Edits) -> void:
	document = Document.new(edits)
	var panel: SidePanel = SidePanel.new(edits)
	panel.size_flags_vertical = Control.SIZE_EXPAND_FILL
	panel.tabs.current_tab = 1
	# A hand trembles, which would make a drag of each click.
	panel.catalog_list.items.set_drag_forwarding(Callable(), Callable(), Callable())
	add_child(panel)
	_status.theme_type_variation = "Status"
	_status.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	_status.hide()
	add_child(_status)
	edits.remarked.connect(_show_remark)
	var commands: GridContainer = Widgets.grid(self, 3)
	Widgets.button(commands, "Undo", edits.planning.undo)
	Widgets.button(commands, "Redo", edits.planning.redo)
	commands.add_child(LanguageButton.new(edits))
	Widgets.button(commands, "Save", _save)
	Widgets.button(commands, "Open", document.after_asking.bind(_open))
	Widgets.button(commands, "Export", _export)
	add_child(switches)
	document.top_level = true
	add_child(document)


## Adds a button that stays pressed, and calls [param action] with its state.
func add_switch(text: String, action: Callable) -> Button:
	var made: Button = Button.new()
	made.name = text
	made.text = text
	made.toggle_mode = true
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	made.focus_mode = Control.FOCUS_NONE
	made.toggled.connect(action)
	switches.add_child(made)
	return made


func _save() -> void:
	document.path = file_stem + ".ofmlplan"
	document.save()


func _open() -> void:
	document.open_file(file_stem + ".ofmlplan")


func _export() -> void:
	for ending: String in ["csv", "svg", "dxf", "html"]:
		await document.exports.save("%s.%s" % [file_stem, ending])


func _show_remark(text: String) -> void:
	_status.text = text
	_status.visible = not text.is_empty()
