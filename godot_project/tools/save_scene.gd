extends SceneTree
## Builds the showroom and saves it as a plain scene, with its meshes in it.

const OUTPUT: String = "res://built/showroom.scn"


func _initialize() -> void:
	var showroom: Node = (load("res://showroom.tscn") as PackedScene).instantiate()
	var articles: Array[Node3D] = OfmlScene.get_elements(showroom)
	var catalog: OfmlCatalog = articles[0].get("catalog")

	var start: int = Time.get_ticks_usec()
	catalog.wait_until_built()
	var build_ms: float = (Time.get_ticks_usec() - start) / 1000.0

	var problems: int = 0
	var meshes: Array[Node] = showroom.get_node("Planning").find_children(
		"*", "MeshInstance3D", true, false
	)
	for article: Node3D in articles:
		problems += _report(article)
	print(
		(
			"Built %d articles in %.0f ms: %d shapes, %d meshes, %d triangles"
			% [
				articles.size(),
				build_ms,
				catalog.get_statistics().shapes_meshed,
				meshes.size(),
				_count_triangles(meshes),
			]
		)
	)

	showroom.set_script(null)
	# Without the planner nothing cuts the walls away or lets the daylight in.
	(showroom.get_node("Camera") as Camera3D).position = Vector3(6.3, 1.9, 7.0)
	for part: MeshInstance3D in showroom.get_node("Planning/Level").find_children(
		"*", "MeshInstance3D", true, false
	):
		part.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	var error: Error = _save(showroom)
	showroom.free()
	quit(0 if error == OK and problems == 0 else 1)


func _report(article: Node3D) -> int:
	var diagnostics: Array[Dictionary] = article.call("get_diagnostics")
	for diagnostic: Dictionary in diagnostics:
		printerr("{path}:{line}: {severity}: {message}".format(diagnostic))
	return diagnostics.size()


func _count_triangles(instances: Array[Node]) -> int:
	var indices: int = 0
	for instance: MeshInstance3D in instances:
		var mesh: ArrayMesh = instance.mesh
		for surface: int in mesh.get_surface_count():
			indices += mesh.surface_get_array_index_len(surface)
	@warning_ignore("integer_division")
	return indices / 3


func _save(scene: Node) -> Error:
	var start: int = Time.get_ticks_usec()
	var packed: PackedScene = OfmlScene.bake(scene)
	DirAccess.make_dir_recursive_absolute(OUTPUT.get_base_dir())
	var error: Error = ResourceSaver.save(packed, OUTPUT, ResourceSaver.FLAG_COMPRESS)
	if error == OK:
		var save_ms: float = (Time.get_ticks_usec() - start) / 1000.0
		print("Saved %s in %.0f ms" % [ProjectSettings.globalize_path(OUTPUT), save_ms])
	return error
