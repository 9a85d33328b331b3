extends WorldEnvironment
## Adapts the environment and the lights below it, which are set for Forward+, to Compatibility,
## and their shadows to the camera.

## Compatibility adds a light with shadows after tone mapping, where it counts for far more.
const SHADOW_CASTER_ENERGY: float = 0.13
const EXPOSURE: float = 0.8
## How far shadows reach at least, in metres, and how much farther for each metre of height.
const SHADOW_REACH: float = 14.0
const REACH_PER_HEIGHT: float = 1.8
## From above, full shadows would be taken for furniture.
const PLAN_SHADOW_OPACITY: float = 0.25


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


func _process(_delta: float) -> void:
	var camera: Camera3D = get_viewport().get_camera_3d()
	if camera == null:
		return
	var is_above: bool = camera.projection == Camera3D.PROJECTION_ORTHOGONAL
	for light: DirectionalLight3D in find_children("*", "DirectionalLight3D"):
		light.shadow_opacity = PLAN_SHADOW_OPACITY if is_above else 1.0
		light.directional_shadow_max_distance = (
			SHADOW_REACH + REACH_PER_HEIGHT * absf(camera.global_position.y)
		)
