extends Node3D
## Keeps the lights below this node about as bright in the Compatibility renderer as in Forward+.
##
## That renderer adds each light that casts shadows after tone mapping, where it counts for more.

const COMPATIBILITY_ENERGY: float = 0.14


func _ready() -> void:
	if RenderingServer.get_current_rendering_method() != "gl_compatibility":
		return
	for light: Light3D in find_children("*", "Light3D"):
		if light.shadow_enabled:
			light.light_energy *= COMPATIBILITY_ENERGY
