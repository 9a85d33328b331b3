extends SceneTree
## Runs one workload on the data of heavy_data.gd, and prints the figures as JSON.
##
##     heavy.gd -- WORKLOAD CACHE

const Data: GDScript = preload("data.gd")
const HeavyData: GDScript = preload("heavy_data.gd")
const Measure: GDScript = preload("measure.gd")

var catalog: OfmlCatalog = OfmlCatalog.new()


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	catalog.path = Data.scratch("heavy")
	catalog.cache_path = Data.scratch("caches").path_join(arguments[1])
	Engine.max_fps = 90
	await process_frame
	print(JSON.stringify(await call(arguments[0])))
	quit()


func start() -> Dictionary:
	var began: int = Time.get_ticks_usec()
	var node: OdbNode = _add("heavy")
	catalog.wait_until_built()
	var ms: float = (Time.get_ticks_usec() - began) / 1000.0
	return {"ms": ms, "triangles": _triangles(node)}


func imported() -> Dictionary:
	var began: int = Time.get_ticks_usec()
	for index: int in HeavyData.MESHES:
		var instance: MeshInstance3D = MeshInstance3D.new()
		instance.mesh = load(Data.scratch("imported/ring%d.res" % index))
		root.add_child(instance)
	var ms: float = (Time.get_ticks_usec() - began) / 1000.0
	return {"ms": ms, "triangles": _triangles(root)}


## Forty changes of one part's material.
func materials() -> Dictionary:
	var node: OdbNode = _add("heavy")
	catalog.wait_until_built()
	var most_new: int = 0
	var before: float = Measure.memory("VmRSS")
	for change: int in range(1, 41):
		var known: Array = _meshes(node)
		node.parameters = {"BLUE": str(change / 40.0)}
		await node.built
		var new: Array = _meshes(node).filter(func(mesh: Mesh) -> bool: return mesh not in known)
		most_new = maxi(most_new, new.size())
	return {"new_meshes": most_new, "mib": (Measure.memory("VmRSS") - before) / 40.0}


## The longest frames while it is built, gets each kind of collision shape, and a plan view.
func frames() -> Dictionary:
	var node: OdbNode = _add("heavy")
	var longest: Dictionary = {"shown": await _longest_frame(node.is_built)}
	for kind: String in ["boxes", "convex", "exact"]:
		node.collision += 1
		longest[kind] = await _longest_frame(node.is_built)
	var view: OfmlPlanView = OfmlPlanView.new()
	var draws: Array[bool] = []
	view.source = node
	view.draw.connect(draws.append.bind(true))
	root.add_child(view)
	await process_frame
	longest.plan = await _longest_frame(func() -> bool: return draws.size() > 2)
	return longest


## The memory of textures on the GPU when they are first shown, and once they are compressed.
func textures() -> Dictionary:
	var before: float = await _texture_memory()
	var node: OdbNode = _add("tiles")
	catalog.wait_until_built()
	var plain: float = _texture_memory_now() - before
	var mesh: Mesh = _meshes(node)[0]
	for surface: int in mesh.get_surface_count():
		while mesh.surface_get_material(surface).albedo_texture.get_format() == Image.FORMAT_RGBA8:
			await process_frame
	return {"plain": plain, "compressed": await _texture_memory() - before}


## What stays in memory after a box has shown each fabric, and has been freed.
func fabrics() -> Dictionary:
	var on_gpu: float = await _texture_memory()
	var resident: float = Measure.memory("VmRSS")
	var node: OdbNode = _add("box")
	for index: int in HeavyData.TEXTURES:
		node.parameters = {"FABRIC": str(index)}
		await node.built
	node.queue_free()
	await create_timer(3.0).timeout
	return {
		"gpu": await _texture_memory() - on_gpu,
		"resident": Measure.memory("VmRSS") - resident,
		"is_software": "llvmpipe" in RenderingServer.get_video_adapter_name(),
		"budget": catalog.memory_budget_mb,
	}


## How long a light article waits after a node with a heavy build under way has been freed.
func cancelled() -> Dictionary:
	var heavy: OdbNode = _add("heavy")
	await create_timer(0.3).timeout
	heavy.free()
	var began: int = Time.get_ticks_usec()
	var light: OdbNode = _add("no such block")
	await light.built
	return {"ms": (Time.get_ticks_usec() - began) / 1000.0}


func _add(block: String) -> OdbNode:
	var node: OdbNode = OdbNode.new()
	node.catalog = catalog
	node.odb_name = block
	root.add_child(node)
	return node


func _meshes(node: OdbNode) -> Array:
	return node.get_meshes().map(func(entry: Dictionary) -> Mesh: return entry.mesh)


func _triangles(parent: Node) -> float:
	var indices: int = 0
	for instance: MeshInstance3D in parent.find_children("*", "MeshInstance3D", true, false):
		indices += instance.mesh.surface_get_array_index_len(0)
	return indices / 3.0


## In milliseconds, until [param is_done] holds and for ten frames after that.
func _longest_frame(is_done: Callable) -> float:
	var longest: int = 0
	var frames_left: int = 10
	while frames_left > 0:
		var began: int = Time.get_ticks_usec()
		await process_frame
		longest = maxi(longest, Time.get_ticks_usec() - began)
		frames_left -= int(is_done.call())
	return longest / 1000.0


func _texture_memory() -> float:
	for frame: int in 3:
		await RenderingServer.frame_post_draw
	return _texture_memory_now()


func _texture_memory_now() -> float:
	var kind: RenderingServer.RenderingInfo = RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED
	return RenderingServer.get_rendering_info(kind) / 1048576.0
