extends SceneTree
## Writes a catalogue with a heavy article and large textures, unless it is there, and the article's
## meshes as Godot's importer would leave them.

const Data: GDScript = preload("data.gd")
const PACKAGE: String = "heavy/bench/heavy/1/"
const MESHES: int = 50
## The squares around a ring and across it. That makes 78,000 triangles.
const RING: Vector2i = Vector2i(260, 150)
const TEXTURES: int = 40


func _initialize() -> void:
	if not FileAccess.file_exists(Data.scratch(PACKAGE + "odb3d.csv")):
		for index: int in MESHES:
			_write_ring(index)
		_write_textures("tile", 2048)
		_write_textures("fabric", 4096)
		_write_table()
	print("{}")
	quit()


func _write_table() -> void:
	var rows: PackedStringArray = []
	for index: int in MESHES:
		var material: String = '"$ dif 0.5 0.5 0.5"' if index else '"$ dif 1 0 " ${BLUE:-"0"} +'
		var place: String = "%f;0;%f" % [index % 10 * 0.3, floori(index / 10.0) * 0.3]
		var shape: String = '"ring%d" 1 1 1 imp' % index
		rows.append("heavy;r%d;;%s;0;0;0;%s;%s" % [index, place, shape, material])
	for index: int in TEXTURES:
		var material: String = '"$ tex image jpg tile%d"' % index
		rows.append("tiles;t%d;;%d;0;0;0;0;0;1 1 1 block;%s" % [index, index, material])
	rows.append('box;o1;;0;0;0;0;0;0;1 1 1 block;"$ tex image jpg fabric" $FABRIC +')
	Data.write(PACKAGE + "odb3d.csv", rows)


func _write_ring(index: int) -> void:
	var tool: SurfaceTool = SurfaceTool.new()
	tool.begin(Mesh.PRIMITIVE_TRIANGLES)
	var lines: PackedStringArray = []
	for vertex: int in RING.x * RING.y:
		var uv: Vector2 = Vector2(floori(float(vertex) / RING.y), vertex % RING.y) / Vector2(RING)
		var outwards: Vector3 = Vector3.RIGHT.rotated(Vector3.UP, uv.x * TAU)
		var normal: Vector3 = outwards * cos(uv.y * TAU) + Vector3.UP * sin(uv.y * TAU)
		var point: Vector3 = outwards * 0.1 + normal * (0.02 + index * 0.0004)
		lines.append("v %.6f %.6f %.6f" % [point.x, point.y, point.z])
		lines.append("vn %.4f %.4f %.4f" % [normal.x, normal.y, normal.z])
		lines.append("vt %.4f %.4f" % [uv.x, uv.y])
		tool.set_normal(normal)
		tool.set_uv(uv)
		tool.add_vertex(point)
	for vertex: int in RING.x * RING.y:
		var above: int = vertex - vertex % RING.y + (vertex + 1) % RING.y
		var count: int = RING.x * RING.y
		var corners: Array[int] = [
			vertex, (vertex + RING.y) % count, (above + RING.y) % count, above
		]
		var face: String = "f"
		for corner: int in corners:
			face += " %d/%d/%d" % [corner + 1, corner + 1, corner + 1]
		lines.append(face)
		for corner: int in [0, 2, 1, 0, 3, 2]:
			tool.add_index(corners[corner])
	Data.write(PACKAGE + "ring%d.obj" % index, lines)
	tool.generate_tangents()
	DirAccess.make_dir_recursive_absolute(Data.scratch("imported"))
	ResourceSaver.save(tool.commit(), Data.scratch("imported/ring%d.res" % index))


## Noise at the scale of a weave, in a colour of its own for each.
func _write_textures(kind: String, side: int) -> void:
	var noise: FastNoiseLite = FastNoiseLite.new()
	noise.frequency = 0.1
	var weave: Image = noise.get_image(256, 256)
	weave.convert(Image.FORMAT_RGBA8)
	for index: int in TEXTURES:
		var tint: Image = Image.create(256, 256, false, Image.FORMAT_RGBA8)
		tint.fill(Color.from_hsv(float(index) / TEXTURES, 0.6, 0.8, 0.6))
		var patch: Image = weave.duplicate()
		patch.blend_rect(tint, Rect2i(0, 0, 256, 256), Vector2i.ZERO)
		var image: Image = Image.create(side, side, false, Image.FORMAT_RGBA8)
		for x: int in range(0, side, 256):
			for y: int in range(0, side, 256):
				image.blit_rect(patch, Rect2i(0, 0, 256, 256), Vector2i(x, y))
		image.save_jpg(Data.scratch(PACKAGE + "%s%d.jpg" % [kind, index]))
