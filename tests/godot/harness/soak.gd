extends Node3D
## Does random things to a planning, as many users would over a long time.

const MOST_ELEMENTS: int = 30
const NAMES: Array[String] = [
	"DK-1600", "CB-800", "CH-100", "LP-100", "SC-100", "Cabinet", "Shelving", "nothing"
]
## How often each action is taken, in thousandths.
const SHARES: Dictionary[StringName, int] = {
	&"add": 150,
	&"edit": 190,
	&"attach": 120,
	&"remove": 110,
	&"copy": 20,
	&"move": 60,
	&"pose": 50,
	&"display": 40,
	&"restyle": 40,
	&"wait": 70,
	&"translate": 2,
	&"reopen_plan": 3,
	&"reload": 5,
	&"undo": 40,
	&"redo": 30,
	&"act": 15,
	&"select": 15,
	&"duplicate_selection": 10,
	&"replace": 10,
	&"group": 10,
	&"room": 10,
}

var planning: OfmlPlanning = OfmlPlanning.new()
## How often each action has had something to do, or been accepted.
var counts: Dictionary[StringName, int] = {}

var _random: RandomNumberGenerator = RandomNumberGenerator.new()
var _plan: String = OS.get_environment("OFML_TEST_SCRATCH").path_join("soak.ofmlplan")


func _init(seed_value: int) -> void:
	_random.seed = seed_value
	planning.catalog = OfmlCatalog.new()
	planning.catalog.path = OS.get_environment("OFML_TEST_CHECKOUT") + "/godot_project/catalog"
	DirAccess.make_dir_recursive_absolute(_plan.get_base_dir())
	add_child(planning)


## Frees a soak, and gives the number of objects that the engine has afterwards.
static func objects_without(soak: Node) -> int:
	var tree: SceneTree = soak.get_tree()
	soak.free()
	for frame: int in 2:
		await tree.process_frame
	return roundi(Performance.get_monitor(Performance.OBJECT_COUNT))


func run(steps: int) -> void:
	var weights: PackedFloat32Array = PackedFloat32Array(SHARES.values())
	for step: int in steps:
		var action: StringName = SHARES.keys()[_random.rand_weighted(weights)]
		while _articles().size() < 2:
			_add(null)
		var is_done: bool = await call("_" + action, _any(_articles()))
		counts[action] = counts.get(action, 0) + int(is_done)


## The names of the elements that do not look as a new node with their settings does.
func stale_elements() -> PackedStringArray:
	var stale: PackedStringArray = []
	for element: Node3D in _articles():
		var fresh: Node3D = ClassDB.instantiate(element.get_class())
		for key: String in ["catalog", "article", "property_values", "odb_name", "parameters"]:
			fresh.set(key, element.get(key))
		for key: String in ["resolution", "structure", "collision", "explosion"]:
			fresh.set(key, element.get(key))
		planning.catalog.wait_until_built()
		if not element.is_built() or _looks(element) != _looks(fresh):
			stale.append(element.name)
		fresh.free()
	return stale


## The elements that are no walls.
func _articles() -> Array[Node3D]:
	var all: Array[Node3D] = planning.get_elements()
	return all.filter(func(element: Node3D) -> bool: return element is not OfmlWall)


func _has_room() -> bool:
	return _articles().size() < MOST_ELEMENTS


func _anywhere() -> Vector3:
	return Vector3(_random.randf(), 0, _random.randf()) * 30.0


func _looks(node: Node) -> Dictionary:
	var looks: Dictionary = {}
	for child: Node in node.get_children():
		if child.editor_description and not child.is_queued_for_deletion():
			var own: Array = [child.get_class(), child.get("layers"), _looks(child)]
			if child is MeshInstance3D:
				own.append(child.mesh.get_aabb().size.snappedf(1e-4))
			looks[child.editor_description] = own
	return looks


func _any(choices: Array) -> Variant:
	return choices[_random.randi() % choices.size()] if choices else null


func _add(_element: Node3D) -> bool:
	if not _has_room():
		return false
	var node: Node3D = OfmlArticle.new() if _random.randf() < 0.8 else OdbNode.new()
	node.set("article", _any(NAMES))
	node.set("odb_name", _any(["desk", "shelving"]))
	node.set("catalog", planning.catalog)
	node.position = _anywhere()
	planning.add_child(node)
	return true


func _edit(element: Node3D) -> bool:
	if element is OdbNode:
		return element.set_parameter("WIDTH", _random.randf_range(0.8, 2.0))
	var property: Variant = _any(element.get_properties())
	if property == null:
		element.article = _any(NAMES)
		return true
	var value: Variant = _any(property.choices)
	return element.set_property_value(property.key, value if value else _random.randf_range(0.3, 2))


func _attach(element: Node3D) -> bool:
	var host: Node3D = _any(planning.get_elements())
	return element.attach_to(host) if _random.randf() < 0.8 else element.snap(3.0)


func _remove(element: Node3D) -> bool:
	match _random.randi() % 3:
		0:
			element.free()
		1:
			element.queue_free()
		2:
			return planning.remove_element(element)
	return true


func _copy(element: Node3D) -> bool:
	var has_room: bool = _has_room()
	if has_room:
		planning.add_child(element.duplicate(), true)
	return has_room


func _move(element: Node3D) -> bool:
	return planning.move_element(element, _anywhere())


func _pose(element: Node3D) -> bool:
	var joint: Variant = _any(element.get_joints())
	return joint != null and element.set_joint_value(joint.name, _random.randf_range(-2, 2))


func _display(element: Node3D) -> bool:
	element.structure = _random.randi() % 2
	element.collision = _any([0, 0, 1, 2])
	element.resolution = _any([0.0, 0.3, 0.5])
	return true


func _restyle(_element: Node3D) -> bool:
	planning.catalog.set_layer_visible(_any(["*_METAL", "*_WOOD", "*"]), _random.randf() < 0.7)
	planning.catalog.material_overrides = {_any(["oak", "steel_*"]): StandardMaterial3D.new()}
	return true


func _wait(_element: Node3D) -> bool:
	await get_tree().process_frame
	return true


func _translate(_element: Node3D) -> bool:
	planning.catalog.language = _any(["de", "en"])
	return true


func _reopen_plan(_element: Node3D) -> bool:
	return planning.save_plan(_plan) == OK and planning.load_plan(_plan) == OK


func _reload(_element: Node3D) -> bool:
	planning.catalog.reload()
	return true


func _undo(_element: Node3D) -> bool:
	return planning.undo()


func _redo(_element: Node3D) -> bool:
	return planning.redo()


## Several changes as one step, which is undone and redone.
func _act(element: Node3D) -> bool:
	planning.begin_action("Several")
	element.position = _anywhere()
	planning.move_row(_any(_articles()), _anywhere())
	planning.set_property_value_on(planning.get_selection(), "COLOUR", _any(["OAK", "WALNUT"]))
	planning.commit_action()
	return planning.undo() and planning.redo()


func _select(element: Node3D) -> bool:
	return planning.select_many([element, _any(_articles())])


func _duplicate_selection(_element: Node3D) -> bool:
	var chosen: Array[Node3D] = planning.get_selection()
	return _has_room() and not planning.duplicate_elements(chosen, _anywhere() / 5.0).is_empty()


func _replace(element: Node3D) -> bool:
	return element is OfmlArticle and element.replace_article(_any(NAMES))


## Moves an element into one of a few plain groups, and moves that.
func _group(element: Node3D) -> bool:
	var group_name: String = "Group%d" % (_random.randi() % 3)
	var group: Node3D = planning.get_node_or_null(group_name)
	if group == null:
		group = Node3D.new()
		group.name = group_name
		planning.add_child(group)
	element.reparent(group)
	group.position = _anywhere() / 10.0
	return true


## Adds a room with a door, or removes the storey once it has two.
func _room(_element: Node3D) -> bool:
	var level: OfmlLevel = planning.get_node_or_null("Level")
	if level == null:
		level = OfmlLevel.new()
		level.name = "Level"
		planning.add_child(level)
	elif level.get_walls().size() >= 6:
		return planning.remove_element(level)
	var corner: Vector2 = Vector2(_random.randf(), _random.randf()) * 20.0
	var walls: Array[OfmlWall] = level.add_room(
		[corner, corner + Vector2(9, 0), corner + Vector2(_random.randf() * 9.0, 8)]
	)
	walls[0].openings = [Rect2()]
	return true
