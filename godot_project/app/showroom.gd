extends Node3D
## The showroom app. It starts in VR if there is an OpenXR runtime, and otherwise on the desktop.

const Desktop: GDScript = preload("desktop.gd")
const Look: GDScript = preload("look.gd")
const OpenXr: GDScript = preload("openxr.gd")
const Walkthrough: GDScript = preload("res://addons/ofml/vr/walkthrough.gd")
## Where a visitor in VR comes in.
const ENTRANCE: Vector3 = Vector3(3.4, 0.0, 6.0)

## A Desktop or a Walkthrough.
var controls: Node

@onready var _planning: OfmlPlanning = $Planning


func _ready() -> void:
	_planning.catalog.language = "de" if TranslationServer.get_locale().begins_with("de") else "en"
	if OpenXr.is_running():
		start_vr()
	else:
		OpenXr.restart_if_available(get_tree())
		controls = Desktop.new(_planning, $Camera)
		add_child(controls)


## Replaces the desktop's controls with those for a headset.
func start_vr(preset: Walkthrough.Preset = Walkthrough.Preset.BY_DEVICE) -> void:
	if controls:
		controls.free()
	var walkthrough: Walkthrough = Walkthrough.new()
	walkthrough.planning = _planning
	walkthrough.position = ENTRANCE
	walkthrough.preset = preset
	walkthrough.merged_shadow_lights = [$Lighting/Daylight, $Lighting/Skylight]
	walkthrough.menu_theme = Look.theme()
	walkthrough.file_stem = "user://showroom"
	controls = walkthrough
	add_child(controls)
