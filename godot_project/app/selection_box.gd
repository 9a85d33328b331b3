extends MeshInstance3D
## Marks the corners of the selected element.

const Look: GDScript = preload("look.gd")
const LENGTH: float = 0.12
const THICKNESS: float = 0.008
const MARGIN: float = 0.015

var _planning: OfmlPlanning
var _bounds: AABB


func _init(planning: OfmlPlanning) -> void:
	_planning = planning
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.albedo_color = Look.ACCENT
	material_override = material
	cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF


func _process(_delta: float) -> void:
	var element: Node3D = _planning.get_selected()
	visible = element != null
	if element:
		global_transform = element.global_transform
		var bounds: AABB = (element.call("get_aabb") as AABB).grow(MARGIN)
		if bounds != _bounds:
			_bounds = bounds
			mesh = _corners()


func _corners() -> Mesh:
	var bar: BoxMesh = BoxMesh.new()
	var builder: SurfaceTool = SurfaceTool.new()
	for index: int in 8:
		var corner: Vector3 = _bounds.get_endpoint(index)
		var inwards: Vector3 = (_bounds.get_center() - corner).sign()
		for axis: int in 3:
			var size: Vector3 = Vector3.ONE * THICKNESS
			size[axis] = minf(LENGTH, _bounds.size[axis] / 3.0)
			builder.append_from(
				bar, 0, Transform3D(Basis.from_scale(size), corner + inwards * size / 2.0)
			)
	return builder.commit()
