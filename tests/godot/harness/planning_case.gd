extends "res://harness/test_case.gd"
## What the tests of plannings can use.


func add_planning(catalog: OfmlCatalog) -> OfmlPlanning:
	var planning: OfmlPlanning = OfmlPlanning.new()
	planning.catalog = catalog
	add_child(planning)
	return planning


## A storey with one room from the origin to a corner in x and z.
func add_storey(planning: OfmlPlanning, corner: Vector2) -> OfmlLevel:
	var level: OfmlLevel = OfmlLevel.new()
	planning.add_child(level)
	level.add_room([Vector2.ZERO, corner * Vector2.RIGHT, corner, corner * Vector2.DOWN])
	return level


## Puts an article below a node as a script would, without any check.
func put(parent: Node, catalog: OfmlCatalog, article: String, place: Vector3) -> OfmlArticle:
	var node: OfmlArticle = OfmlArticle.new()
	node.name = article
	node.catalog = catalog
	node.article = article
	node.position = place
	parent.add_child(node, true)
	return node


func plan_path() -> String:
	return scratch("room.ofmlplan")


func saved_text(planning: OfmlPlanning) -> String:
	check_equal(planning.save_plan(plan_path()), OK, planning.get_refusal())
	return FileAccess.get_file_as_string(plan_path())
