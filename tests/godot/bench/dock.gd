@tool
extends SceneTree
## Opens the editor's dock on the dealer's installation, and prints the figures as JSON. With `edit`
## it goes on to search, to watch, and to touch a material of some articles in a scene.
##
##     --editor --script dock.gd -- DATA CACHE look|edit

const CatalogList: GDScript = preload("res://addons/ofml/catalog_list.gd")
const Measure: GDScript = preload("measure.gd")
const PATIENCE_MS: float = 200000.0
const WATCHING_MS: float = 8000.0
## The scene has the first articles of the first series. Two of the very first have this material.
const SHOWN_SERIES: int = 10
const SHOWN_ARTICLES: int = 20
const MATERIAL: String = "maker00/series0000/1/finish3.mat"
const ITS_ARTICLES: Array[String] = ["T0000-03", "T0000-13"]

var _figures: Dictionary = {"is_right": true}
var _list: CatalogList
var _frame_start: int = 0
var _longest_frame_ms: float = 0.0


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	await process_frame
	await _until(func() -> bool: return not EditorInterface.get_resource_filesystem().is_scanning())
	var dock: Control = (
		EditorInterface.get_base_control().find_children("OFML", "VBoxContainer", true, false)[0]
	)
	dock.get_parent().show()
	dock.show()
	_list = dock.get("list")
	await _pause(2000.0)
	process_frame.connect(_time_frame)

	var before: float = Measure.memory("VmRSS")
	var catalog: OfmlCatalog = OfmlCatalog.new()
	catalog.path = arguments[0]
	catalog.cache_path = arguments[1]
	dock.call("show_catalog", catalog)
	_figures.page_ms = await _until(func() -> bool: return _list.items.item_count == 300)
	_figures.whole_ms = _figures.page_ms + await _until(_is_idle)
	_figures.opening_frame_ms = _take_longest_frame()
	_figures.mib = Measure.memory("VmHWM") - before
	_expect(_list.items.get_item_text(299) == "Work table 49 of series 5")
	_expect(_list.items.get_item_icon(299).get_width() > 1)
	_expect(_list.folders.get_root().get_child_count() == 61)
	if arguments[2] == "edit":
		await _search()
		await _edit(catalog)
		_figures.final_mib = Measure.memory("VmHWM") - before
	print(JSON.stringify(_figures))
	quit()


func _search() -> void:
	var wanted: String = "table t2999-49"
	for length: int in wanted.length():
		await process_frame
		_type(wanted.left(length + 1))
	_figures.search_ms = await _until(_is_idle)
	_expect(_list.items.item_count == 1)
	_type("")
	await _until(_is_idle)
	_figures.searching_frame_ms = _take_longest_frame()


func _edit(catalog: OfmlCatalog) -> void:
	var scene: Node3D = Node3D.new()
	root.add_child(scene)
	var rebuilt: Array[String] = []
	for index: int in SHOWN_SERIES * SHOWN_ARTICLES:
		var series: int = floori(index / float(SHOWN_ARTICLES))
		var number: String = "T%04d-%02d" % [series, index % SHOWN_ARTICLES]
		var article: OfmlArticle = OfmlArticle.new()
		article.catalog = catalog
		article.article = "::maker00::series%04d::%s" % [series, number]
		article.built.connect(rebuilt.append.bind(number))
		scene.add_child(article)
	catalog.wait_until_built()
	await _pause(1000.0)
	rebuilt.clear()
	_take_longest_frame()
	await _pause(WATCHING_MS)
	_figures.watching_frame_ms = _take_longest_frame()

	var path: String = catalog.path.path_join(MATERIAL)
	var original: String = FileAccess.get_file_as_string(path)
	FileAccess.open(path, FileAccess.WRITE).store_string("dif 0 0 1\n")
	_figures.touch_ms = await _until(func() -> bool: return ITS_ARTICLES.all(rebuilt.has))
	await _pause(2000.0)
	_figures.touching_frame_ms = _take_longest_frame()
	_figures.needless = rebuilt.size() - ITS_ARTICLES.size()
	_expect(_has_colour(scene.get_child(3), Color.BLUE) and _is_idle())
	FileAccess.open(path, FileAccess.WRITE).store_string(original)
	scene.free()


func _has_colour(article: Node, colour: Color) -> bool:
	for instance: MeshInstance3D in article.find_children("*", "MeshInstance3D", true, false):
		for surface: int in instance.mesh.get_surface_count():
			if instance.get_active_material(surface).get("albedo_color") == colour:
				return true
	return false


func _type(text: String) -> void:
	_list.search.text = text
	_list.search.text_changed.emit(text)


func _is_idle() -> bool:
	return not _list.listing.is_busy()


func _expect(condition: bool) -> void:
	_figures.is_right = _figures.is_right and condition


## Gives the milliseconds that it took.
func _until(condition: Callable) -> float:
	var start: int = Time.get_ticks_usec()
	var waited: float = 0.0
	while waited < PATIENCE_MS and not condition.call():
		await process_frame
		waited = (Time.get_ticks_usec() - start) / 1000.0
	_expect(waited < PATIENCE_MS)
	return waited


func _pause(milliseconds: float) -> void:
	await create_timer(milliseconds / 1000.0).timeout


## A frame lasts from one start to the next, so it includes the editor's own work and sleep.
func _time_frame() -> void:
	# An editor without the focus would sleep for 100 ms.
	OS.low_processor_usage_mode_sleep_usec = 6900
	var now: int = Time.get_ticks_usec()
	if _frame_start > 0:
		_longest_frame_ms = maxf(_longest_frame_ms, (now - _frame_start) / 1000.0)
	_frame_start = now


func _take_longest_frame() -> float:
	var longest: float = _longest_frame_ms
	_longest_frame_ms = 0.0
	return longest
