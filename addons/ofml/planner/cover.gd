extends ColorRect
## Hides the screen behind a progress bar, so that a plan appears whole.

## Emitted when all of the planning that it waits for is built.
signal lifted

## Nobody sees the frames behind it, so they may take long.
const FRAME_BUDGET_MS: float = 50.0

var _label: Label = Label.new()
var _bar: ProgressBar = ProgressBar.new()
var _planning: OfmlPlanning
var _catalog: OfmlCatalog
var _usual_budget_ms: float


func _init() -> void:
	set_anchors_preset(Control.PRESET_FULL_RECT)
	color = Color("f7f6f3")
	focus_mode = Control.FOCUS_ALL
	var centre: CenterContainer = CenterContainer.new()
	centre.set_anchors_preset(Control.PRESET_FULL_RECT)
	add_child(centre)
	var column: VBoxContainer = VBoxContainer.new()
	centre.add_child(column)
	_label.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
	column.add_child(_label)
	_bar.custom_minimum_size = Vector2(360, 10)
	_bar.max_value = 1.0
	_bar.show_percentage = false
	column.add_child(_bar)
	hide()


## Shows how far some work has come, from 0 to 1, until it is hidden.
func show_progress(text: String, share: float) -> void:
	_label.text = text
	_bar.value = share
	show()
	if is_inside_tree():
		grab_focus()


## Stays until all elements of a planning show their settings.
func wait_for(planning: OfmlPlanning) -> void:
	_stop_waiting()
	_planning = planning
	_catalog = planning.catalog
	_usual_budget_ms = _catalog.frame_budget_ms
	_catalog.frame_budget_ms = maxf(FRAME_BUDGET_MS, _usual_budget_ms)
	show_progress("Opening the plan…", 0.0)


func _process(_delta: float) -> void:
	if _catalog == null:
		return
	var parts: Array[Node3D] = _planning.get_elements()
	var built: int = parts.filter(func(part: Node) -> bool: return part.call("is_built")).size()
	if built < parts.size():
		_bar.value = float(built) / parts.size()
	else:
		_stop_waiting()
		hide()
		lifted.emit()


## It has the focus, and so keeps keys from what it covers.
func _gui_input(_event: InputEvent) -> void:
	accept_event()


func _exit_tree() -> void:
	_stop_waiting()


func _stop_waiting() -> void:
	if _catalog:
		_catalog.frame_budget_ms = _usual_budget_ms
	_catalog = null
