extends XRController3D
## A controller that can be seen and felt. Its origin is its tip, and it points along -Z.

## Emitted once for each push of the stick, with the axis that it is nearest to. Forwards is +Y.
signal stick_pushed(direction: Vector2i)
signal stick_released
## Emitted with each vibration, for an app that adds a sound.
signal pulsed(strength: float)

const Marks: GDScript = preload("marks.gd")
## The strengths of vibrations.
const TICK: float = 0.25
const KNOCK: float = 0.7
const PULSE_SECONDS: float = 0.04
## How far the stick is pushed to act, and how far it must return before it acts again.
const STICK_ON: float = 0.7
const STICK_OFF: float = 0.3

var _is_stick_held: bool = false


func _init(hand: StringName) -> void:
	tracker = hand
	pose = &"aim"
	show_when_tracked = true
	input_vector2_changed.connect(_use_stick)
	add_child(_model())


func direction() -> Vector3:
	return -global_basis.z.normalized()


func pulse(strength: float) -> void:
	if XRServer.primary_interface:
		trigger_haptic_pulse("haptic", 0.0, strength, PULSE_SECONDS, 0.0)
	pulsed.emit(strength)


func _use_stick(action: String, stick: Vector2) -> void:
	if action != "primary":
		return
	if _is_stick_held and stick.length() < STICK_OFF:
		_is_stick_held = false
		stick_released.emit()
	elif not _is_stick_held and stick.length() > STICK_ON:
		_is_stick_held = true
		var axis: Vector2 = Vector2.RIGHT if absf(stick.x) > absf(stick.y) else Vector2.DOWN
		stick_pushed.emit(Vector2i((stick * axis).sign()))


## A handle, a head with a stick, and a ring, as one surface.
static func _model() -> MeshInstance3D:
	var handle: CapsuleMesh = CapsuleMesh.new()
	handle.radius = 0.017
	handle.height = 0.12
	handle.radial_segments = 16
	handle.rings = 4
	var leaning: Basis = Basis(Vector3.RIGHT, deg_to_rad(-50))
	var flattened: Basis = Basis.from_scale(Vector3(1.0, 0.55, 1.15))
	var parts: SurfaceTool = SurfaceTool.new()
	parts.append_from(handle, 0, Transform3D(leaning, Vector3(0, -0.04, 0.075)))
	parts.append_from(Marks.ball(0.028), 0, Transform3D(flattened, Vector3(0, -0.005, 0.035)))
	parts.append_from(Marks.ball(0.008), 0, Transform3D(Basis(), Vector3(0, 0.014, 0.035)))
	var upright: Basis = Basis(Vector3.RIGHT, PI / 2)
	parts.append_from(Marks.ring(0.03, 0.038), 0, Transform3D(upright, Vector3(0, 0.005, 0.008)))
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.albedo_color = Color("e4e4e6")
	material.roughness = 0.45
	parts.set_material(material)
	var model: MeshInstance3D = MeshInstance3D.new()
	model.mesh = parts.commit()
	model.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	return model
