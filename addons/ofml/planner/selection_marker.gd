extends MultiMeshInstance3D
## Draws a box around each selected element, in lines that are as wide from far as from near. What
## hides a line lets it shine through.

## Between an element and its box, and between the box and the floor, in metres.
const MARGIN: float = 0.015
const LIFT: float = 0.01
const SHADER: String = """
shader_type spatial;
render_mode unshaded, cull_disabled, depth_draw_never, fog_disabled%s;
uniform vec4 color : source_color;
varying vec3 corner;
varying vec3 face;

void vertex() {
	corner = VERTEX;
	face = NORMAL;
}

void fragment() {
	vec3 pixels = (0.5 - abs(corner)) / max(fwidth(corner), 1e-6) + step(0.5, abs(face)) * 1e4;
	float line = 1.0 - smoothstep(1.5, 2.5, min(pixels.x, min(pixels.y, pixels.z)));
	ALBEDO = color.rgb;
	ALPHA = color.a * max(line, face.y < -0.5 ? %s : 0.0);
}
"""

var _planning: OfmlPlanning


func _init(planning: OfmlPlanning, color: Color = Color("ff5a0f")) -> void:
	_planning = planning
	top_level = true
	cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	multimesh = MultiMesh.new()
	multimesh.transform_format = MultiMesh.TRANSFORM_3D
	multimesh.mesh = BoxMesh.new()
	material_override = _material(["", "0.22"], color)
	material_override.next_pass = _material([", depth_test_disabled", "0.0"], Color(color, 0.2))


func _process(_delta: float) -> void:
	var selection: Array[Node3D] = _planning.get_selection()
	visible = not selection.is_empty()
	if multimesh.instance_count != selection.size():
		multimesh.instance_count = selection.size()
	for index: int in selection.size():
		var box: AABB = (selection[index].call("get_aabb") as AABB).grow(MARGIN)
		box.position.y += MARGIN + LIFT
		var around: Transform3D = Transform3D(Basis.from_scale(box.size), box.get_center())
		multimesh.set_instance_transform(index, selection[index].global_transform * around)


## [param settings] are a further render mode, and the opacity of the floor of the box.
func _material(settings: Array, color: Color) -> ShaderMaterial:
	var material: ShaderMaterial = ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = SHADER % settings
	material.set_shader_parameter("color", color)
	return material
