extends Control
## A whole planner over the 3D picture of a planning: the view, the toolbar, the side panel, a line
## for hints, and the dialogs for files. Each of them can also be used alone.

const Camera: GDScript = preload("camera.gd")
const Cutaway: GDScript = preload("cutaway.gd")
const Document: GDScript = preload("document.gd")
const Edits: GDScript = preload("edits.gd")
const LanguageButton: GDScript = preload("language_button.gd")
const SelectionMarker: GDScript = preload("selection_marker.gd")
const SidePanel: GDScript = preload("side_panel.gd")
const Toolbar: GDScript = preload("toolbar.gd")
const View: GDScript = preload("view.gd")
## Between the panels, and around them, in pixels.
const GAP: int = 12

var edits: Edits
var view: View
var toolbar: Toolbar
var side_panel: SidePanel
var document: Document
var language: LanguageButton
## Shows the last remark, or else what the tool can do.
var status: Label = Label.new()

var _camera: Camera
var _remark: String = ""


func _init(planning: OfmlPlanning, camera: Camera) -> void:
	_camera = camera
	set_anchors_preset(Control.PRESET_FULL_RECT)
	mouse_filter = Control.MOUSE_FILTER_IGNORE
	edits = Edits.new(planning)
	edits.remarked.connect(func(text: String) -> void: _remark = text)
	view = View.new(edits)
	document = Document.new(edits)
	toolbar = Toolbar.new(edits, view, camera, document)
	language = LanguageButton.new(edits)
	toolbar.add_child(language)
	side_panel = SidePanel.new(edits)
	side_panel.entry_added.connect(_finish_adding)
	document.catalog_changed.connect(side_panel.show_catalog)
	for part: Node in [edits, Cutaway.new(edits, camera), SelectionMarker.new(planning), view]:
		add_child(part)
	_lay_out()
	add_child(document)


func _process(_delta: float) -> void:
	status.text = _remark if _remark else view.tool.hint()
	_camera.covered = Vector2(side_panel.size.x + 2 * GAP, toolbar.size.y)


## The keys then act on what has been added.
func _finish_adding() -> void:
	view.mode = View.Mode.SELECT
	view.grab_focus()


func _lay_out() -> void:
	var row: HBoxContainer = HBoxContainer.new()
	row.set_anchors_and_offsets_preset(Control.PRESET_FULL_RECT, Control.PRESET_MODE_MINSIZE, GAP)
	row.add_theme_constant_override("separation", GAP)
	var column: VBoxContainer = VBoxContainer.new()
	column.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	var bar: PanelContainer = PanelContainer.new()
	bar.theme_type_variation = "Toolbar"
	bar.add_child(toolbar)
	column.add_child(bar)
	status.theme_type_variation = "Status"
	status.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	status.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	status.size_flags_vertical = Control.SIZE_EXPAND | Control.SIZE_SHRINK_END
	column.add_child(status)
	for holder: Control in [row, column]:
		holder.mouse_filter = Control.MOUSE_FILTER_IGNORE
	row.add_child(column)
	row.add_child(side_panel)
	add_child(row)
