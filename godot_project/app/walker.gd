extends CharacterBody3D
## A visitor on foot, who cannot pass walls or furniture. It acts while its camera is current.

const EYE_HEIGHT: float = 1.6
const RADIUS: float = 0.2
## In metres per second.
const SPEED: float = 1.8
const RADIANS_PER_PIXEL: float = 0.003

var camera: Camera3D = Camera3D.new()


func _init() -> void:
	motion_mode = CharacterBody3D.MOTION_MODE_FLOATING
	axis_lock_linear_y = true
	var body: CollisionShape3D = CollisionShape3D.new()
	body.shape = CylinderShape3D.new()
	body.shape.radius = RADIUS
	body.shape.height = EYE_HEIGHT
	# Clear of rugs.
	body.position.y = EYE_HEIGHT / 2.0 + 0.1
	add_child(body)
	camera.position.y = EYE_HEIGHT
	camera.fov = 60.0
	add_child(camera)


func _physics_process(_delta: float) -> void:
	var is_typing: bool = get_viewport().gui_get_focus_owner() is LineEdit
	var has_dialog: bool = not get_viewport().get_embedded_subwindows().is_empty()
	if camera.current and not (is_typing or has_dialog or Input.is_key_pressed(KEY_CTRL)):
		var step: Vector3 = Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S))
		velocity = basis * step.limit_length() * SPEED
		move_and_slide()


func _unhandled_input(event: InputEvent) -> void:
	var may_look: bool = camera.current and not get_viewport().gui_is_dragging()
	if may_look and event is InputEventMouseMotion and event.button_mask != 0:
		var angles: Vector2 = event.relative * RADIANS_PER_PIXEL
		rotate_y(-angles.x)
		camera.rotation.x = clampf(camera.rotation.x - angles.y, -1.4, 1.4)


func _axis(negative: Key, positive: Key) -> float:
	return (
		float(Input.is_physical_key_pressed(positive))
		- float(Input.is_physical_key_pressed(negative))
	)
