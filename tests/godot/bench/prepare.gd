extends SceneTree
## Writes the generated catalogues, and the floor as a GLB in which equal articles share meshes.

const Data: GDScript = preload("data.gd")
const Ours: GDScript = preload("ours.gd")


func _initialize() -> void:
	Data.write_catalogs()
	var ours: Ours = Ours.new()
	await process_frame
	root.add_child(ours)
	ours.office(Data.FLOOR_ARTICLES)
	var is_sound: bool = ours.catalog.get_statistics().configurations == 100
	for article: OfmlArticle in ours.get_children():
		is_sound = is_sound and article.get_diagnostics().is_empty()
	var plain: Node = OfmlScene.bake(ours).instantiate()
	# The file needs neither the hidden layers nor the attach points.
	for node: Node in plain.find_children("*", "Node3D"):
		if node is Marker3D or (node is MeshInstance3D and node.layers == 0):
			node.free()
	var document: GLTFDocument = GLTFDocument.new()
	document.image_format = "JPEG"
	var state: GLTFState = GLTFState.new()
	document.append_from_scene(plain, state)
	_share_meshes(state)
	var error: Error = document.write_to_filesystem(state, Data.scratch("office.glb"))
	print(JSON.stringify({"meshes": state.get_meshes().size()}))
	plain.free()
	quit(0 if is_sound and error == OK else 1)


## Godot's exporter would write a mesh for each node.
func _share_meshes(state: GLTFState) -> void:
	var all: Array[GLTFMesh] = state.get_meshes()
	var shared: Array[GLTFMesh] = []
	var indices: Dictionary[Mesh, int] = {}
	var nodes: Array[GLTFNode] = state.get_nodes()
	for index: int in nodes.size():
		if nodes[index].mesh >= 0:
			var mesh: Mesh = (state.get_scene_node(index) as MeshInstance3D).mesh
			if mesh not in indices:
				indices[mesh] = shared.size()
				shared.append(all[nodes[index].mesh])
			nodes[index].mesh = indices[mesh]
	state.set_meshes(shared)
