extends Node3D
## The showroom app. It starts in VR if there is an OpenXR runtime, and otherwise on the desktop.

const Desktop: GDScript = preload("desktop.gd")
const OpenXr: GDScript = preload("openxr.gd")
const VrRig: GDScript = preload("vr_rig.gd")
## Where a visitor in VR comes in.
const ENTRANCE: Vector3 = Vector3(3.4, 0.0, 6.0)

## A Desktop or a VrRig.
var controls: Node

@onready var _planning: OfmlPlanning = $Planning


func _ready() -> void:
	_planning.catalog.language = "de" if TranslationServer.get_locale().begins_with("de") else "en"
	if OpenXr.is_running():
		DisplayServer.window_set_vsync_mode(DisplayServer.VSYNC_DISABLED)
		get_viewport().use_xr = true
		start_vr()
	else:
		OpenXr.restart_if_available(get_tree())
		controls = Desktop.new(_planning, $Camera)
		add_child(controls)


## Replaces the desktop's controls with those for a headset.
func start_vr() -> void:
	if controls:
		controls.free()
	controls = VrRig.new(_planning)
	(controls as VrRig).position = ENTRANCE
	add_child(controls)
