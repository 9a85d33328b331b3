@tool
extends "res://harness/test_case.gd"
## Model files in the project.

const BOX = "B20=PRISM S(REC P(0 0) D(%d 0) D(0 200)) 300\n"
const CORNERS = "0 0 0\n1 0 0\n0 2 0\n"


func imported_size(path):
	var scene = ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_IGNORE).instantiate()
	add_child(scene)
	check_equal(scene.get_class(), "Node3D", "a plain scene")
	return vertex_bounds(scene).size


## One triangle, with z up.
func three_ds():
	var chunk = func(id, body):
		var bytes = PackedByteArray([0, 0, 0, 0, 0, 0])
		bytes.encode_u16(0, id)
		bytes.encode_u32(2, 6 + body.size())
		return bytes + body
	var corners = PackedFloat32Array([0, 0, 0, 1, 0, 0, 0, 0, 2]).to_byte_array()
	var faces = chunk.call(0x4120, PackedByteArray([1, 0, 0, 0, 1, 0, 2, 0, 0, 0]))
	var mesh = chunk.call(0x4100, chunk.call(0x4110, PackedByteArray([3, 0]) + corners) + faces)
	return chunk.call(
		0x4D4D, chunk.call(0x3D3D, chunk.call(0x4000, PackedByteArray([97, 0]) + mesh))
	)


func test_mesh_files_become_scenes():
	write_file("res://scratch/meshes/a.off", "OFF\n3 1 0\n" + CORNERS + "3 0 1 2\n")
	write_file("res://scratch/meshes/b.geo", "3 1 3\n" + CORNERS + "3 1 2 3\n")
	FileAccess.open("res://scratch/meshes/c.3ds", FileAccess.WRITE).store_buffer(three_ds())
	await scanned()
	for file in ["a.off", "b.geo", "c.3ds"]:
		check_near(imported_size("res://scratch/meshes/" + file), Vector3(1, 2, 0), file)


func test_a_model_is_imported_again_when_a_file_that_it_refers_to_changes():
	write_file("res://scratch/cad/part.gcad", BOX % 100)
	write_file("res://scratch/cad/main.gcad", 'M20="Data/part.gcad" P(0 0)\n')
	await scanned()
	check_near(imported_size("res://scratch/cad/main.gcad"), Vector3(0.1, 0.3, 0.2), "at first")
	write_file("res://scratch/cad/part.gcad", BOX % 1500)
	await EditorInterface.get_resource_filesystem().resources_reimported
	await frames(2)
	check_near(imported_size("res://scratch/cad/main.gcad"), Vector3(1.5, 0.3, 0.2), "changed")
