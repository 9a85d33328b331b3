extends "res://harness/planning_case.gd"
## Metatypes. The amounts are sums of rows of the sample catalogue's ocd_price.csv.


## Adds benches, each at the one before.
func add_benches(planning: OfmlPlanning, count: int) -> Array[OfmlArticle]:
	var benches: Array[OfmlArticle] = []
	for index: int in count:
		benches.append(planning.add_article("team_bench"))
		planning.select(benches.back())
	return benches


func quantities(root: Node) -> Dictionary:
	var all: Dictionary = {}
	for line: Dictionary in OfmlScene.get_article_list(root).lines:
		all[line.article] = all.get(line.article, 0) + line.quantity
	return all


func test_a_desk_switches_its_number_and_is_saved_with_its_child() -> void:
	var desk: OfmlArticle = add_article(sample_catalog(), "work_desk")
	var values: Dictionary = {
		"COLOUR": "WALNUT", "GWidth": 2000, "GScreen": &"SCREEN", "desk_screen_1/FABRIC": "RUST"
	}
	for key: String in values:
		check(desk.set_property_value(key, values[key]), desk.get_refusal())
	check(desk.set_property_value("desk_screen_1/POS_X", 0.16), desk.get_refusal())
	check(not desk.set_property_value("GWidth", 1700), "no such width")
	check_equal(desk.get_refusal_code(), "value", "why not")
	var copy: OfmlArticle = reloaded(desk)
	add_child(copy)
	var twin: OfmlArticle = add_article(desk.catalog, "work_desk")
	check(twin.set_variant_code(desk.get_variant_code()), twin.get_refusal())
	for node: OfmlArticle in [desk, copy, twin]:
		node.catalog.wait_until_built()
		check_equal(node.get_article_info().article, "DK-2000", "number")
		check_equal(node.get_price().total_text, "1048.30 EUR", "in walnut, with a screen")
		check_equal(node.get_property_value("desk_screen_1/FABRIC"), "RUST", "the child's value")
		check_near(
			node.get_child_articles()[0].transform.origin, Vector3(0.15, 0.74, 0.01), "moved"
		)
		check_near(node.get_aabb().end, Vector3(2, 1.14, 0.8), "with the screen")
		check_equal(node.get_diagnostics(), [], "diagnostics")


func test_the_inspector_and_the_options_show_a_metatype() -> void:
	var desk: OfmlArticle = add_article(sample_catalog(), "work_desk")
	var fields: Callable = func() -> Array:
		return desk.get_property_list().map(func(field: Dictionary) -> String: return field.name)
	check("properties/desk_screen_1/FABRIC" not in fields.call(), "no screen yet")
	desk.set("properties/GWidth", "1200 mm")
	desk.set("properties/GScreen", "With")
	check("properties/desk_screen_1/FABRIC" in fields.call(), "the screen's field")
	desk.set("properties/desk_screen_1/FABRIC", "Rust")
	check_equal(desk.get_child_articles()[0].final_number, "SC-100/1.00-0.40-RUST", "screen")
	var options: OfmlOptions = OfmlOptions.new()
	options.article = desk
	add_child(options)
	await frames(2)
	var labels: Array[Node] = options.find_children("*", "Label", true, false)
	var texts: Array = labels.map(func(label: Label) -> String: return label.text)
	check("Width" in texts and "696.00 EUR" in texts, str(texts))
	check("::demo::office::work_desk" in desk.catalog.get_articles(), "it is listed")


func test_benches_share_legs_through_undo_files_and_baking() -> void:
	var planning: OfmlPlanning = add_planning(sample_catalog())
	var benches: Array[OfmlArticle] = add_benches(planning, 3)
	var row: Dictionary = {"BN-1400": 3, "SC-100": 3, "BN-LEG": 4}
	check_equal(quantities(planning), row, "a row of three")
	check(planning.move_element(benches[2], Vector3(0, 0, 9)), planning.get_refusal())
	check_equal(quantities(planning)["BN-LEG"], 5, "parted")
	check(planning.undo(), "undone")
	check_equal(quantities(planning), row, "joined again")
	check(planning.remove_element(benches[1]), planning.get_refusal())
	check_equal(benches[2].get_child_articles().size(), 3, "a screen and two legs")
	check(planning.undo(), "undone")
	check_equal(quantities(planning), row, "whole again")

	check_equal(planning.save_plan(scratch("benches.ofmlplan")), OK, "saved")
	var opened: OfmlPlanning = add_planning(planning.catalog)
	check_equal(opened.load_plan(scratch("benches.ofmlplan")), OK, "opened")
	check_equal(OfmlScene.get_article_list(opened), OfmlScene.get_article_list(planning), "list")
	var baked: Node3D = opened.bake().instantiate()
	add_child(baked)
	check_near(vertex_bounds(baked).size, Vector3(4.2, 1.14, 1.64), "baked")


func test_benches_join_without_a_planning_and_after_a_script_has_moved_them() -> void:
	var catalog: OfmlCatalog = sample_catalog()
	var first: OfmlArticle = add_article(catalog, "team_bench")
	var second: OfmlArticle = add_article(catalog, "team_bench")
	second.position.z = 5
	check(second.attach_to(first), second.get_refusal())
	check_equal(quantities(self)["BN-LEG"], 3, "joined")
	second.position.z = 5
	second.meet_neighbours()
	check_equal(quantities(self)["BN-LEG"], 4, "parted")


## The results are worked by hand from the tables.
func test_a_manufacturers_metatypes_get_frames_and_snap() -> void:
	var data: String = in_checkout("../shared/data/ofml-metatypes")
	if not DirAccess.dir_exists_absolute(data):
		check(OS.get_environment("CI") != "true", "CI needs ../shared")
		skip_reason = "(needs ../shared)"
		return
	var planning: OfmlPlanning = add_planning(open_catalog(data))
	var table: OfmlArticle = planning.add_article("einzel")
	check(table.set_property_value("GPTyp", &"pb2412"), table.get_refusal())
	check_equal(
		[table.get_article_info().article, table.get_child_articles()], ["CNPB2412B1", []], "top"
	)
	check(table.set_property_value("GGestell", &"quadrat"), table.get_refusal())
	check_equal(quantities(planning), {"CNPB2412B1": 1, "CNGSQ1": 2}, "with its frames")
	check_near(table.get_child_articles()[0].transform.origin, Vector3(0.055, 0, 0.205), "left")
	check_near(table.get_child_articles()[1].transform.origin, Vector3(2.205, 0, 0.205), "right")

	var tops: Array[OfmlArticle] = []
	for name: String in ["pl09", "pl09", "pl12"]:
		planning.select_many([])
		tops.append(planning.add_article(name))
		tops.back().position = Vector3(10, 0, 5 * tops.size())
	check_equal(tops[0].get_article_info().article, "CNPER1609B1", "as it starts")
	check(not tops[2].attach_to(tops[0]), "a pl12 does not fit")
	tops[1].position = Vector3(11.7, 0, 5.1)
	check(tops[1].snap(0.3), tops[1].get_refusal())
	check_near(tops[1].position, Vector3(11.6, 0, 5), "left to right")
