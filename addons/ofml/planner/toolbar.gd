extends HFlowContainer
## The planner's menus with their keys, undo, the tools and the two ways to look.

const Camera: GDScript = preload("camera.gd")
const Document: GDScript = preload("document.gd")
const Edits: GDScript = preload("edits.gd")
const Shapes: GDScript = preload("shapes.gd")
const View: GDScript = preload("view.gd")
const Widgets: GDScript = preload("widgets.gd")
const COMMAND: int = KEY_MASK_CMD_OR_CTRL
const TURN_STEP: float = PI / 12
## What the camera shows of an empty plan.
const EMPTY_FLOOR: AABB = AABB(Vector3.ZERO, Vector3(12, 0, 9))
const MODES: Dictionary[String, View.Mode] = {
	"Select": View.Mode.SELECT,
	"Room": View.Mode.ROOM,
	"Door": View.Mode.DOOR,
	"Window": View.Mode.WINDOW,
	"Measure": View.Mode.MEASURE,
}

var file_menu: PopupMenu

var _edits: Edits
var _view: View
var _camera: Camera
var _buttons: Dictionary[String, Button] = {}
## The plan that the scene comes with keeps the scene's camera.
var _has_started: bool = false


func _init(edits: Edits, view: View, camera: Camera, document: Document) -> void:
	_edits = edits
	_view = view
	_camera = camera
	_add_file_menus(document)
	_add_edit_menu()
	add_child(VSeparator.new())
	add_button("Undo", _step.bind(edits.planning.undo))
	add_button("Redo", _step.bind(edits.planning.redo))
	add_child(VSeparator.new())
	for title: String in MODES:
		add_button(title, _choose.bind(MODES[title])).toggle_mode = true
	add_child(VSeparator.new())
	add_button("From above", func() -> void: look(not camera.is_above)).toggle_mode = true
	add_button("Show all", func() -> void: look(camera.is_above))
	document.opened.connect(_start)


## Adds a command to a menu. [param key] may have modifiers.
static func add_command(menu: PopupMenu, title: String, action: Callable, key: int = 0) -> void:
	menu.add_item(title)
	menu.set_item_metadata(-1, action)
	if key:
		var press: InputEventKey = InputEventKey.new()
		press.keycode = (key & KEY_CODE_MASK) as Key
		press.shift_pressed = key & KEY_MASK_SHIFT != 0
		press.command_or_control_autoremap = key & COMMAND != 0
		var shortcut: Shortcut = Shortcut.new()
		shortcut.events = [press]
		menu.set_item_shortcut(-1, shortcut)


func add_button(title: String, action: Callable) -> Button:
	_buttons[title] = Widgets.button(self, title, action)
	_buttons[title].size_flags_horizontal = Control.SIZE_FILL
	return _buttons[title]


## Shows the whole plan, from above or in perspective.
func look(is_above: bool) -> void:
	var elements: Array[Node3D] = _edits.planning.get_elements()
	_camera.make_current()
	_camera.is_above = is_above
	_camera.show_box(Shapes.bounds(elements) if elements else EMPTY_FLOOR)


func _process(_delta: float) -> void:
	var planning: OfmlPlanning = _edits.planning
	_buttons.Undo.disabled = not planning.has_undo()
	_buttons.Undo.tooltip_text = planning.get_undo_name()
	_buttons.Redo.disabled = not planning.has_redo()
	_buttons.Redo.tooltip_text = planning.get_redo_name()
	_buttons["From above"].set_pressed_no_signal(_camera.is_above)
	for title: String in MODES:
		_buttons[title].set_pressed_no_signal(_view.mode == MODES[title])


func _add_file_menus(document: Document) -> void:
	file_menu = _add_menu("File")
	add_command(file_menu, "New", document.new_plan, COMMAND | KEY_N)
	add_command(file_menu, "Open…", document.open, COMMAND | KEY_O)
	add_command(file_menu, "Save", document.save, COMMAND | KEY_S)
	add_command(file_menu, "Save as…", document.save_as, COMMAND | KEY_MASK_SHIFT | KEY_S)
	file_menu.add_separator()
	add_command(file_menu, "Open a data folder…", document.open_data)
	var menu: PopupMenu = _add_menu("Export")
	for ending: String in Document.Exports.KINDS:
		add_command(menu, Document.Exports.KINDS[ending], document.export.bind(ending))


func _add_edit_menu() -> void:
	var menu: PopupMenu = _add_menu("Edit")
	move_child(menu.get_parent(), 1)
	var paste: Callable = func() -> void: _edits.paste(_view.floor_at_pointer())
	add_command(menu, "Undo", _step.bind(_edits.planning.undo), COMMAND | KEY_Z)
	add_command(menu, "Redo", _step.bind(_edits.planning.redo), COMMAND | KEY_MASK_SHIFT | KEY_Z)
	menu.add_separator()
	add_command(menu, "Copy", _edits.copy, COMMAND | KEY_C)
	add_command(menu, "Paste", paste, COMMAND | KEY_V)
	add_command(menu, "Duplicate", _edits.duplicate_selection, COMMAND | KEY_D)
	add_command(menu, "Remove", _edits.remove, KEY_DELETE)
	add_command(menu, "Turn left", _edits.turn.bind(TURN_STEP), KEY_R)
	add_command(menu, "Turn right", _edits.turn.bind(-TURN_STEP), KEY_MASK_SHIFT | KEY_R)
	menu.add_separator()
	add_command(menu, "Select all", _edits.select_all, COMMAND | KEY_A)
	add_command(menu, "Select alike", _edits.select_alike, COMMAND | KEY_MASK_SHIFT | KEY_A)


func _add_menu(title: String) -> PopupMenu:
	var button: MenuButton = MenuButton.new()
	button.name = title
	button.text = title
	button.flat = false
	button.switch_on_hover = true
	add_child(button)
	var menu: PopupMenu = button.get_popup()
	menu.index_pressed.connect(func(index: int) -> void: menu.get_item_metadata(index).call())
	return menu


func _step(through_history: Callable) -> void:
	_edits.remarked.emit("")
	through_history.call()


## Rooms are drawn from above.
func _choose(mode: View.Mode) -> void:
	_view.mode = mode
	_view.grab_focus()
	if mode == View.Mode.ROOM and not _camera.is_above:
		look(true)


## An empty plan starts with its room.
func _start() -> void:
	var is_empty: bool = _edits.planning.get_elements().is_empty()
	_view.cancel()
	_choose(View.Mode.ROOM if is_empty else View.Mode.SELECT)
	if _has_started or is_empty:
		look(_camera.is_above)
	_has_started = true
