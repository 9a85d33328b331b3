extends CanvasLayer
## The showroom in a window: the addon's planner, and a walk through the room.

const Look: GDScript = preload("look.gd")
const Planner: GDScript = preload("res://addons/ofml/planner/planner.gd")
const Shapes: GDScript = preload("res://addons/ofml/planner/shapes.gd")
const Walker: GDScript = preload("walker.gd")

var planner: Planner
var walker: Walker = Walker.new()

var _camera: Camera3D


func _init(planning: OfmlPlanning, camera: Camera3D) -> void:
	_camera = camera
	add_child(walker)
	planner = Planner.new(planning, camera)
	planning.get_elements().map(_make_solid)
	planner.edits.added.connect(_make_solid)
	planner.theme = Look.theme()
	# The icons of the engine's file dialog are made for its own dark theme.
	planner.document.files.theme = ThemeDB.get_default_theme()
	planner.document.quotation_form.settings_path = "user://quotation.json"
	planner.view.gui_input.connect(_use_key)
	var menu: PopupMenu = planner.toolbar.file_menu
	menu.add_separator()
	Planner.Toolbar.add_command(menu, "Quit", _quit, KEY_MASK_CMD_OR_CTRL | KEY_Q)
	planner.toolbar.add_button("Walk", _switch_camera)
	planner.toolbar.move_child(planner.language, -1)
	add_child(planner)


func _process(_delta: float) -> void:
	var file: String = planner.document.path.get_file()
	var title: String = (file + " – " if file else "") + "OFML Showroom"
	if get_window().title != title:
		get_window().title = title


func _notification(what: int) -> void:
	match what:
		NOTIFICATION_ENTER_TREE, NOTIFICATION_EXIT_TREE:
			get_tree().auto_accept_quit = what == NOTIFICATION_EXIT_TREE
		NOTIFICATION_WM_CLOSE_REQUEST:
			_quit()


func _make_solid(element: Node3D) -> void:
	element.set("collision", OdbNode.COLLISION_BOXES)


func _quit() -> void:
	planner.document.after_asking(get_tree().quit)


func _use_key(event: InputEvent) -> void:
	if event is InputEventKey and event.is_pressed() and event.keycode == KEY_TAB:
		_switch_camera()
		planner.view.accept_event()


## A walk starts in the middle of the plan, or under the pointer.
func _switch_camera() -> void:
	planner.edits.remarked.emit("")
	if walker.camera.current:
		_camera.make_current()
		return
	var elements: Array[Node3D] = planner.edits.planning.get_elements()
	var room: AABB = Shapes.bounds(elements)
	var start: Vector3 = planner.view.floor_at_pointer()
	var is_inside: bool = room.has_point(start + Vector3.UP * 0.01)
	walker.position = (start if is_inside else room.get_center()) * Vector3(1, 0, 1)
	walker.rotation.y = _camera.rotation.y
	walker.camera.make_current()
	planner.view.mode = Planner.View.Mode.SELECT
	planner.view.grab_focus()
	planner.edits.remarked.emit(tr("W, A, S and D walk. Drag to look around. Tab ends the walk."))
