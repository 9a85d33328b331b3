extends Node3D
## Darkness around the head while a plan is built. A material's first frame stalls the renderer, so
## each is drawn behind it before it lifts, also those of what is out of sight.

signal lifted

const Marks: GDScript = preload("marks.gd")
const COLOR: Color = Color("17191b")
const WARM_UP_FRAMES: int = 3
const FADE_SECONDS: float = 0.2
## Samples are too small to cost anything, and lie where the head looks.
const SAMPLE: Transform3D = Transform3D(
	Vector3(1e-4, 0, 0), Vector3(0, 1e-4, 0), Vector3(0, 0, 1e-4), Vector3(0, 0, -1)
)

var is_down: bool = true

var _planning: OfmlPlanning
var _cover: Control
var _cloth: MeshInstance3D = Marks.glowing(Marks.ball(2.0), COLOR)
var _material: StandardMaterial3D = _cloth.material_override
var _label: Label3D = Label3D.new()
var _samples: Node3D
var _warm_frames: int = 0


## It is down while [param cover], the planner's, is visible.
func _init(planning: OfmlPlanning, cover: Control) -> void:
	_planning = planning
	_cover = cover
	_material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	_material.cull_mode = BaseMaterial3D.CULL_FRONT
	_material.no_depth_test = true
	_material.disable_fog = true
	_material.render_priority = Material.RENDER_PRIORITY_MAX - 1
	add_child(_cloth)
	_label.position.z = -1.5
	_label.pixel_size = 0.002
	_label.outline_size = 0
	_label.no_depth_test = true
	_label.render_priority = Material.RENDER_PRIORITY_MAX
	add_child(_label)


func _process(delta: float) -> void:
	if _cover.visible:
		is_down = true
		_warm_frames = 0
		_label.text = "%d %%" % (100.0 * _planning.catalog.get_progress())
	elif is_down:
		_warm_up()
	_material.albedo_color.a = (
		1.0 if is_down else move_toward(_material.albedo_color.a, 0.0, delta / FADE_SECONDS)
	)
	_label.visible = is_down
	visible = _material.albedo_color.a > 0.0


## Darkens the view for a moment, which makes a jump easier to bear.
func blink() -> void:
	_material.albedo_color.a = 1.0


func _warm_up() -> void:
	if _warm_frames == 0:
		_make_samples()
	_warm_frames += 1
	if _warm_frames > WARM_UP_FRAMES:
		_samples.free()
		is_down = false
		lifted.emit()


func _make_samples() -> void:
	if is_instance_valid(_samples):
		_samples.free()
	_samples = Node3D.new()
	_samples.transform = SAMPLE
	add_child(_samples)
	var seen: Dictionary[Array, bool] = {}
	for element: Node3D in _planning.get_elements():
		for entry: Dictionary in element.call("get_meshes"):
			var mesh: ArrayMesh = entry.mesh
			var known: int = seen.size()
			for surface: int in mesh.get_surface_count():
				seen[[mesh.surface_get_material(surface), mesh.surface_get_format(surface)]] = true
			if seen.size() > known:
				_add_samples(mesh)


## The direct structure draws batches, which have pipelines of their own.
func _add_samples(mesh: Mesh) -> void:
	var single: MeshInstance3D = MeshInstance3D.new()
	single.mesh = mesh
	_samples.add_child(single)
	var batch: MultiMeshInstance3D = MultiMeshInstance3D.new()
	batch.multimesh = MultiMesh.new()
	batch.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	batch.multimesh.mesh = mesh
	batch.multimesh.instance_count = 1
	batch.multimesh.set_instance_transform(0, Transform3D.IDENTITY)
	_samples.add_child(batch)
