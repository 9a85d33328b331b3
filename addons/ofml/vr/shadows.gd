extends Node3D
## Casts the furniture's shadows from a coarse copy of it, which is one draw call for each square
## of the plan. What moves has a copy of its own meanwhile, so that the rest need not be made anew.

const Edits: GDScript = preload("../planner/edits.gd")
## Render layer 20.
const LAYER: int = 1 << 19
## The side of a square, and how far the copy may be from the true shape, in metres.
const SQUARE: float = 12.0
const TOLERANCE: float = 0.008
## The key of the copy of what moves, beside those of the squares.
const MOVING: Vector2i = Vector2i.MAX
## What has not moved for so many frames goes back into its square.
const REST_FRAMES: int = 45
## Scripts and undo move elements unannounced, so this many are looked at in each frame.
const LOOKS_PER_FRAME: int = 64
## Godot stores 16-bit indices for a surface of up to so many vertices.
const MOST_SHORT_VERTICES: int = 1 << 16


class Caster:
	var element: Node3D
	## What its triangles depend on, beside its meshes.
	var state: Array = []
	var triangles: PackedVector3Array = []
	var square: Vector2i = MOVING
	var moved_in_frame: int = 0


var _edits: Edits
var _masks_before: Dictionary[Light3D, int] = {}
var _casters: Array[Caster] = []
var _moving: Array[Caster] = []
var _next_look: int = 0
var _copies: Dictionary[Vector2i, MeshInstance3D] = {}
var _outdated: Dictionary[Vector2i, bool] = {}
## The coarse triangles of meshes, by their instance ids.
var _coarse: Dictionary[int, PackedVector3Array] = {}
var _material: StandardMaterial3D = StandardMaterial3D.new()


func _init(edits: Edits, lights: Array[Light3D]) -> void:
	_edits = edits
	top_level = true
	for light: Light3D in lights:
		_masks_before[light] = light.shadow_caster_mask
	edits.planning.get_elements().map(_follow)
	edits.added.connect(_follow)


func _enter_tree() -> void:
	for light: Light3D in _masks_before:
		light.shadow_caster_mask = LAYER


func _exit_tree() -> void:
	for light: Variant in _masks_before.keys():
		if is_instance_valid(light):
			light.shadow_caster_mask = _masks_before[light]


func _process(_delta: float) -> void:
	for caster: Caster in _moving.duplicate():
		_look_at(caster)
	for _look: int in mini(LOOKS_PER_FRAME, _casters.size()):
		_next_look = (_next_look + 1) % maxi(_casters.size(), 1)
		if _casters:
			_look_at(_casters[_next_look])
	for square: Vector2i in _outdated:
		_copy(square)
	_outdated.clear()


func _follow(element: Node3D) -> void:
	if element is OfmlWall or element.is_connected("built", _forget_state):
		return
	var caster: Caster = Caster.new()
	caster.element = element
	element.connect("built", _forget_state.bind(caster))
	_casters.append(caster)


func _forget_state(caster: Caster) -> void:
	caster.state = []


func _look_at(caster: Caster) -> void:
	if not is_instance_valid(caster.element):
		_outdated[caster.square] = true
		_casters.erase(caster)
		_moving.erase(caster)
		return
	var state: Array = _state(caster.element)
	var frame: int = Engine.get_process_frames()
	if state != caster.state:
		var has_moved: bool = not caster.state.is_empty()
		caster.state = state
		caster.triangles = _triangles(caster.element) if state[0] else PackedVector3Array()
		caster.moved_in_frame = frame
		_put(caster, MOVING if has_moved else _square_of(caster))
	elif caster.square == MOVING and frame - caster.moved_in_frame > REST_FRAMES:
		_put(caster, _square_of(caster))


func _put(caster: Caster, square: Vector2i) -> void:
	_outdated[caster.square] = true
	_outdated[square] = true
	caster.square = square
	_moving.erase(caster)
	if square == MOVING:
		_moving.append(caster)


func _square_of(caster: Caster) -> Vector2i:
	var place: Vector3 = caster.triangles[0] if caster.triangles else Vector3.ZERO
	return Vector2i((Vector2(place.x, place.z) / SQUARE).floor())


## Its first entry says whether the element shows.
func _state(element: Node3D) -> Array:
	if not (element.is_inside_tree() and element.is_visible_in_tree()):
		return [false]
	var catalog: OfmlCatalog = _edits.planning.catalog
	var joints: Dictionary = element.get("joint_values")
	return [true, element.global_transform, joints.hash(), catalog.layer_visibility.hash()]


func _triangles(element: Node3D) -> PackedVector3Array:
	var triangles: PackedVector3Array = []
	for entry: Dictionary in element.call("get_meshes"):
		if entry.layers != 0:
			var place: Transform3D = element.global_transform * entry.transform
			triangles.append_array(place * _coarse_triangles(entry.mesh))
	return triangles


func _coarse_triangles(mesh: ArrayMesh) -> PackedVector3Array:
	var id: int = mesh.get_instance_id()
	if id in _coarse:
		return _coarse[id]
	for known: int in _coarse.keys():
		if not is_instance_id_valid(known):
			_coarse.erase(known)
	var triangles: PackedVector3Array = []
	for surface: int in mesh.get_surface_count():
		var material: BaseMaterial3D = mesh.surface_get_material(surface) as BaseMaterial3D
		var is_clear: bool = material and material.transparency == BaseMaterial3D.TRANSPARENCY_ALPHA
		if is_clear or mesh.surface_get_primitive_type(surface) != Mesh.PRIMITIVE_TRIANGLES:
			continue
		var arrays: Array = mesh.surface_get_arrays(surface)
		var vertices: PackedVector3Array = arrays[Mesh.ARRAY_VERTEX]
		var indices: PackedInt32Array = _coarse_indices(mesh, surface)
		for index: int in indices if indices else arrays[Mesh.ARRAY_INDEX]:
			triangles.append(vertices[index])
	_coarse[id] = triangles
	return triangles


## The coarsest level of detail within the tolerance; empty if there is none.
func _coarse_indices(mesh: ArrayMesh, surface: int) -> PackedInt32Array:
	var stored: Dictionary = RenderingServer.mesh_get_surface(mesh.get_rid(), surface)
	var bytes: PackedByteArray = []
	for level: Dictionary in stored.get("lods", []):
		if level.edge_length <= TOLERANCE:
			bytes = level.index_data
	if stored.get("vertex_count", 0) > MOST_SHORT_VERTICES:
		return bytes.to_int32_array()
	var indices: PackedInt32Array = []
	for offset: int in range(0, bytes.size(), 2):
		indices.append(bytes.decode_u16(offset))
	return indices


func _copy(square: Vector2i) -> void:
	var triangles: PackedVector3Array = []
	for caster: Caster in _moving if square == MOVING else _casters:
		if caster.square == square:
			triangles.append_array(caster.triangles)
	if square not in _copies:
		_copies[square] = MeshInstance3D.new()
		_copies[square].layers = LAYER
		_copies[square].cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_SHADOWS_ONLY
		_copies[square].material_override = _material
		add_child(_copies[square])
	var mesh: ArrayMesh = null
	if triangles:
		var arrays: Array = []
		arrays.resize(Mesh.ARRAY_MAX)
		arrays[Mesh.ARRAY_VERTEX] = triangles
		mesh = ArrayMesh.new()
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	_copies[square].mesh = mesh
