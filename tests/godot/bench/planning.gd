extends SceneTree
## Prints the milliseconds that a planning of this many articles takes for each kind of work, as
## JSON. It has a wall for every ten articles.
##
##     planning.gd -- COUNT

const Data: GDScript = preload("data.gd")
const NUMBERS: Array[String] = ["DK-1600", "CB-800", "SF-100", "DK-1200", "SH-900"]
## How often each single edit is timed.
const EDITS: int = 400
const FRAMES: int = 100

var _figures: Dictionary[String, float] = {}
var _catalog: OfmlCatalog = OfmlCatalog.new()
var _file: String = Data.scratch("large.ofmlplan")


func _initialize() -> void:
	var count: int = int(OS.get_cmdline_user_args()[0])
	OS.low_processor_usage_mode_sleep_usec = 0
	DirAccess.make_dir_recursive_absolute(_file.get_base_dir())
	_catalog.path = Data.samples()
	await process_frame
	# So that neither size pays for reading the catalogue.
	var first: OfmlPlanning = _new_planning()
	_add(first, NUMBERS.size())
	first.free()

	var planning: OfmlPlanning = _new_planning()
	_time("add", _add.bind(planning, count))
	_spread(planning)
	_time("save", planning.save_plan.bind(_file))
	_time("list", func() -> void: OfmlScene.get_article_list(planning))
	_time("bake", planning.bake)
	planning.free()
	planning = _new_planning()
	_time("load", _load.bind(planning))
	_figures.elements = planning.get_elements().size()
	_edit(planning, "")
	await _watch(planning)

	var plain: Node3D = Node3D.new()
	root.add_child(plain)
	for child: Node in planning.get_children():
		child.reparent(plain)
	planning.free()
	_edit(plain, "loose_")
	print(JSON.stringify(_figures))
	quit()


func _new_planning() -> OfmlPlanning:
	var planning: OfmlPlanning = OfmlPlanning.new()
	planning.catalog = _catalog
	root.add_child(planning)
	return planning


func _time(key: String, work: Callable) -> void:
	var start: int = Time.get_ticks_usec()
	work.call()
	_figures[key] = (Time.get_ticks_usec() - start) / 1000.0


## The mean of many calls, of which each must succeed. The first is not timed.
func _time_each(key: String, work: Callable) -> void:
	work.call(-1)
	var start: int = Time.get_ticks_usec()
	for index: int in EDITS:
		if not work.call(index):
			push_error("%s has failed" % key)
	_figures[key] = (Time.get_ticks_usec() - start) / 1000.0 / EDITS


func _add(planning: OfmlPlanning, count: int) -> void:
	var level: OfmlLevel = OfmlLevel.new()
	planning.add_child(level)
	level.position.z = -20
	for index: int in count:
		if index % 10 == 0:
			level.add_wall(2.0, 0.0)
		planning.add_article(NUMBERS[index % NUMBERS.size()])


## Into a grid, with every tenth article in front of a wall.
func _spread(planning: OfmlPlanning) -> void:
	var articles: Array[Node] = planning.get_children().slice(1)
	var walls: Array[OfmlWall] = planning.get_child(0).get_walls()
	for index: int in articles.size():
		articles[index].position = Data.place(index) * 2.0
		if index % 10 == 0:
			walls[index / 10].global_position = articles[index].position + Vector3(0, 0, -0.5)
	_catalog.wait_until_built()


func _load(planning: OfmlPlanning) -> void:
	planning.load_plan(_file)
	_catalog.wait_until_built()


## The same twenty desks take turns at each size, since a first edit makes an article's interpreter.
func _edit(parent: Node3D, prefix: String) -> void:
	var count: int = parent.get_child_count() - 1
	var hosts: Array[Node3D] = []
	for index: int in 20:
		hosts.append(parent.get_child(1 + index * count / 20 / 10 * 10))
	var guest: OfmlArticle = parent.get_child(4)
	var near: Callable = func(index: int) -> Vector3: return hosts[index % 20].position
	var beside: Vector3 = Vector3(1.7, 0, 0.1)
	var snap: Callable = func(index: int) -> Dictionary:
		return guest.find_snap(Transform3D(Basis(), near.call(index) + beside), 0.3)
	var pick: Callable = func(index: int) -> Dictionary:
		return OfmlScene.pick(parent, near.call(index) + Vector3(0.8, 2, 2), Vector3(0, -1, -1.2))
	var attach: Callable = func(index: int) -> bool: return guest.attach_to(hosts[index % 20])
	_time_each(prefix + "snap", snap)
	_time_each(prefix + "pick", pick)
	_time_each(prefix + "attach", attach)
	if parent is OfmlPlanning:
		var move: Callable = func(index: int) -> bool:
			return parent.move_element(guest, near.call(index) + beside)
		var resize: Callable = func(index: int) -> bool:
			return guest.set_property_value("DEPTH", 0.7 if index % 2 else 0.9)
		_time_each("move", move)
		_time_each("resize", resize)
		_time_each("undo", func(_index: int) -> bool: return parent.undo())


## What a plan view adds to a frame in which nothing happens.
func _watch(planning: OfmlPlanning) -> void:
	_catalog.wait_until_built()
	var view: OfmlPlanView = OfmlPlanView.new()
	view.source = planning
	root.add_child(view)
	for frame: int in 3:
		await process_frame
	var start: int = Time.get_ticks_usec()
	for frame: int in FRAMES:
		view.notification(Node.NOTIFICATION_INTERNAL_PROCESS)
	_figures.idle = (Time.get_ticks_usec() - start) / 1000.0 / FRAMES
	view.free()
