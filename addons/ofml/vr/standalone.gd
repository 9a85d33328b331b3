extends RefCounted
## The settings for a headset that has a phone's GPU and memory.

const Edits: GDScript = preload("../planner/edits.gd")
const MEMORY_BUDGET_MB: int = 256
const MAX_TEXTURE_SIZE: int = 1024
## How far a level of detail may stray, as a share of the picture's width: about 1 mm at 5 m. With
## Godot's whole pixel, the lining of a lamp shade comes through its outside.
const LOD_ERROR: float = 1e-4
## OpenXR's highest.
const FOVEATION_LEVEL: int = 3


## [param interface] may be null. Limits that are lower already stay.
static func apply(edits: Edits, viewport: Viewport, interface: Object) -> void:
	var catalog: OfmlCatalog = edits.planning.catalog
	catalog.generate_lods = true
	catalog.texture_compression = true
	catalog.memory_budget_mb = mini(catalog.memory_budget_mb, MEMORY_BUDGET_MB)
	if catalog.max_texture_size == 0 or catalog.max_texture_size > MAX_TEXTURE_SIZE:
		catalog.max_texture_size = MAX_TEXTURE_SIZE
	edits.planning.get_elements().map(_draw_directly)
	edits.added.connect(_draw_directly)
	viewport.mesh_lod_threshold = LOD_ERROR * viewport.get_visible_rect().size.x
	if interface:
		viewport.mesh_lod_threshold = LOD_ERROR * interface.call("get_render_target_size").x
		interface.set("foveation_level", FOVEATION_LEVEL)
		interface.set("foveation_dynamic", true)
		# The renderers for Vulkan get their foveation from the shading rate.
		if RenderingServer.get_rendering_device():
			viewport.vrs_mode = Viewport.VRS_XR


## Walls keep their mesh nodes, by which they are hidden and lose their shadows.
static func _draw_directly(element: Node3D) -> void:
	if element is not OfmlWall and element.get("structure") == OdbNode.STRUCTURE_MERGED:
		element.set("structure", OdbNode.STRUCTURE_DIRECT)
