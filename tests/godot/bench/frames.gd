extends SceneTree
## Prints the addon's work on the main thread in each frame, as JSON: while the floor streams in,
## and while a width is dragged across an article on it.

const Data: GDScript = preload("data.gd")
const Ours: GDScript = preload("ours.gd")
const DRAG_FRAMES: int = 600


func _initialize() -> void:
	Engine.max_fps = 90
	var ours: Ours = Ours.new()
	await process_frame
	root.add_child(ours)
	ours.order_office(Data.FLOOR_ARTICLES)
	var streaming: Array[float] = []
	var waiting: Array[Node] = ours.get_children()
	while waiting:
		await process_frame
		streaming.append(ours.catalog.get_statistics().frame_ms)
		while waiting and waiting.back().is_built():
			waiting.pop_back()

	var cabinet: OfmlArticle = OfmlArticle.new()
	cabinet.article = "Cabinet"
	cabinet.catalog = ours.catalog
	ours.add_child(cabinet)
	await cabinet.built
	var dragging: Array[float] = []
	var width: float = 0.0
	for frame: int in DRAG_FRAMES:
		width = lerpf(0.7, 1.2, float(frame) / DRAG_FRAMES)
		var start: int = Time.get_ticks_usec()
		cabinet.set_property_value("WIDTH", width)
		var setting: float = (Time.get_ticks_usec() - start) / 1000.0
		await process_frame
		dragging.append(setting + ours.catalog.get_statistics().frame_ms)
	ours.catalog.wait_until_built()
	var newest_won: bool = absf(cabinet.get_aabb().end.x - width) < 1e-4
	var figures: Dictionary = {
		"streaming": streaming, "dragging": dragging, "newest_won": newest_won
	}
	print(JSON.stringify(figures.merged({"budget": ours.catalog.frame_budget_ms})))
	quit()
