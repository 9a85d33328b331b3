extends SceneTree
## Orders far more than can be built in three frames, and quits.


func _initialize() -> void:
	var catalog: OfmlCatalog = OfmlCatalog.new()
	catalog.path = OS.get_environment("OFML_TEST_CHECKOUT").path_join("godot_project/catalog")
	catalog.generate_lods = true
	catalog.frame_budget_ms = 100
	for index: int in 500:
		var node: OdbNode = OdbNode.new()
		node.catalog = catalog
		node.odb_name = "sofa"
		node.parameters = {"WIDTH": 1.0 + index / 500.0}
		root.add_child(node)
	for frame: int in 3:
		await process_frame
	quit(1 if root.get_child(-1).is_built() else 0)
