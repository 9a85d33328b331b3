extends Node3D
## The showroom app. It starts in VR if there is an OpenXR runtime, and otherwise on the desktop.

const Actions: GDScript = preload("actions.gd")
const Desktop: GDScript = preload("desktop.gd")
const Menu: GDScript = preload("menu.gd")
const OpenXr: GDScript = preload("openxr.gd")
const SelectionBox: GDScript = preload("selection_box.gd")
const VrRig: GDScript = preload("vr_rig.gd")
## Where a visitor comes in.
const ENTRANCE: Vector3 = Vector3(3.4, 0.0, 6.0)

var actions: Actions
var menu: Menu
## A Desktop or a VrRig.
var controls: Node

@onready var _planning: OfmlPlanning = $Planning


func _ready() -> void:
	for element: Node3D in _planning.get_elements():
		_make_solid(element)
	_planning.element_added.connect(_make_solid)
	actions = Actions.new(_planning)
	add_child(actions)
	add_child(SelectionBox.new(_planning))
	menu = Menu.new(actions)

	if OpenXr.is_running():
		DisplayServer.window_set_vsync_mode(DisplayServer.VSYNC_DISABLED)
		get_viewport().use_xr = true
		start_vr()
	else:
		OpenXr.restart_if_available(get_tree())
		controls = Desktop.new(actions, menu, $Camera, ENTRANCE)
		add_child(controls)


## Replaces the desktop's controls with those for a headset.
func start_vr() -> void:
	if controls:
		menu.get_parent().remove_child(menu)
		controls.free()
	controls = VrRig.new(actions, menu)
	(controls as VrRig).position = ENTRANCE
	add_child(controls)


func _make_solid(element: Node3D) -> void:
	element.set("collision", OdbNode.COLLISION_BOXES)
