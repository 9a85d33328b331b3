extends WorldEnvironment
## Adapts the environment and the lights below it, which are set for Forward+, to Compatibility.

## Compatibility adds a light with shadows after tone mapping, where it counts for far more.
const SHADOW_CASTER_ENERGY: float = 0.13
const EXPOSURE: float = 0.8


func _ready() -> void:
	if RenderingServer.get_current_rendering_method() != "gl_compatibility":
		return
	# ACES would crush the dark tones, because it maps each of those lights on its own.
	environment.tonemap_mode = Environment.TONE_MAPPER_FILMIC
	environment.tonemap_exposure = EXPOSURE
	# Its ambient occlusion draws grainy halos round thin legs.
	environment.ssao_enabled = false
	for light: Light3D in find_children("*", "Light3D"):
		if light.shadow_enabled:
			light.light_energy *= SHADOW_CASTER_ENERGY
