extends SceneTree
## Prints the draw calls of a rendered frame of the floor, in each way to show it, as JSON.

const Data: GDScript = preload("data.gd")
const Ours: GDScript = preload("ours.gd")
const COUNT: int = 2000


func _initialize() -> void:
	var ours: Ours = Ours.new()
	var camera: Camera3D = Camera3D.new()
	await process_frame
	root.add_child(ours)
	root.add_child(camera)
	ours.office(1)
	var desk: OfmlArticle = ours.get_child(0)
	var places: Array[Transform3D] = []
	for index: int in COUNT:
		places.append(Transform3D(Basis(), Data.place(index)))
	var figures: Dictionary = {"one": await _from_above(camera, 5.0)}

	desk.hide()
	var instances: OfmlInstances = OfmlInstances.new()
	instances.source = desk
	instances.transforms = places
	root.add_child(instances)
	figures.instanced = [await _from_above(camera, 260.0), await _from_above(camera, 40.0)]
	instances.free()

	desk.show()
	for place: Transform3D in places.slice(1):
		var copy: OfmlArticle = desk.duplicate()
		copy.transform = place
		ours.add_child(copy)
	ours.catalog.wait_until_built()
	figures.nodes = [await _from_above(camera, 260.0), await _from_above(camera, 40.0)]
	for article: OfmlArticle in ours.get_children():
		article.structure = OfmlArticle.STRUCTURE_DIRECT
	ours.catalog.wait_until_built()
	figures.direct = [await _from_above(camera, 260.0), await _from_above(camera, 40.0)]
	print(JSON.stringify(figures))
	quit()


## The draw calls of a view of this many metres around the first desk.
func _from_above(camera: Camera3D, size: float) -> int:
	camera.set_orthogonal(size, 1.0, 20.0)
	camera.look_at_from_position(Vector3.UP * 10.0, Vector3.ZERO, Vector3.FORWARD)
	for frame: int in 3:
		await RenderingServer.frame_post_draw
	return root.get_render_info(
		Viewport.RENDER_INFO_TYPE_VISIBLE, Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME
	)
