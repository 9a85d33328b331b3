extends "res://harness/planning_case.gd"
## What a planning hands over: quotations, floor plans and the text of its plan.


func test_a_quotation_has_exact_sums_pictures_and_the_floor_plan():
	var planning = add_planning(sample_catalog())
	add_storey(planning, Vector2(5, 4))
	for _copy in 3:
		planning.add_article("CB-800")
	var details = {"customer": "<b>Ng</b> & Sons", "discount": 0.1 + 0.2, "vat": "7,7"}
	check_equal(planning.save_quotation(scratch("offer.html"), details), OK, planning.get_refusal())
	var page = FileAccess.get_file_as_string(scratch("offer.html"))
	# 0.3% of 3 × 480 is 4.32, and 7.7% of the rest is 110.54736.
	for text in ["1,440.00", "−4.32", "110.55", "1,546.23", "&lt;b&gt;Ng&lt;/b&gt; &amp; Sons"]:
		check(text in page, "%s is on the page" % text)
	check_equal(page.count("<img "), 2, "the cabinet and the floor plan")
	var plain = planning.get_quotation({"pictures": false, "floor_plan": false})
	check("1,440.00" in plain and "<img " not in plain, "no pictures")
	var red = Image.create_empty(4, 4, false, Image.FORMAT_RGB8)
	red.fill(Color.RED)
	var data = planning.get_quotation({"pictures": [red]}).get_slice("png;base64,", 1)
	var shown = Image.new()
	shown.load_png_from_buffer(Marshalls.base64_to_raw(data.get_slice('"', 0)))
	check_equal(shown.get_pixel(2, 2), Color.RED, "the given picture")
	planning.catalog.language = "de"
	check("Gesamtbetrag" in planning.get_quotation({}), "the catalogue's language")


func test_wrong_details_replace_no_quotation():
	var planning = add_planning(sample_catalog())
	write_file(scratch("earlier.html"), "earlier")
	for details in [{"vat": 119}, {"date": "soon"}, {"rebate": 5}, {"pictures": 3}]:
		var error = planning.save_quotation(scratch("earlier.html"), details)
		check_equal(error, ERR_INVALID_PARAMETER, str(details))
		check(details.keys()[0] in planning.get_refusal(), planning.get_refusal())
	check_equal(FileAccess.get_file_as_string(scratch("earlier.html")), "earlier", "the file")


func test_a_floor_plan_has_dimensions_on_request():
	var planning = add_planning(sample_catalog())
	var thickness = add_storey(planning, Vector2(5, 4)).get_walls()[0].thickness
	var width = ">%d</text>" % roundi(5000 + 2000 * thickness)
	var drawing = OfmlDrawing.new()
	check(drawing.draw_plan(planning) and width not in drawing.get_svg(), "none by default")
	drawing.dimensions = true
	check(drawing.draw_plan(planning) and width in drawing.get_svg(), "the width")


func test_a_wall_and_a_floor_take_a_material_by_its_plain_name():
	var planning = add_planning(sample_catalog())
	var level = add_storey(planning, Vector2(5, 4))
	var wall = level.get_walls()[0]
	wall.material = "oak"
	level.floor_material = "walnut"
	planning.catalog.wait_until_built()
	var names = []
	for instance in meshes(level):
		for surface in instance.mesh.get_surface_count():
			names.append(instance.mesh.surface_get_material(surface).resource_name)
	check("::demo::basics::oak" in names and "::demo::basics::walnut" in names, str(names))
	check_equal(wall.get_diagnostics().size(), 0, "diagnostics")
	wall.material = "teak"
	planning.catalog.wait_until_built()
	check("teak" in str(wall.get_diagnostics()), "an unknown name is reported")


func test_the_text_of_a_plan_follows_its_changes_until_it_is_cleared():
	var planning = add_planning(sample_catalog())
	var empty = planning.get_plan_text()
	add_storey(planning, Vector2(5, 4))
	planning.add_article("CB-800")
	check_equal(planning.get_plan_text(), saved_text(planning), "what is saved")
	planning.clear_plan()
	check_equal(planning.get_plan_text(), empty, "cleared")
	check(not planning.has_undo(), "no history")


func test_options_go_to_the_whole_selection_as_one_step():
	var planning = add_planning(sample_catalog())
	var chairs = [planning.add_article("CH-100"), planning.add_article("CH-100")]
	planning.select_many(chairs)
	var options = OfmlOptions.new()
	options.edits_selection = true
	options.article = chairs[1]
	add_child(options)
	await frames(2)
	options.get_field("FABRIC").select(3)
	options.get_field("FABRIC").item_selected.emit(3)
	var fabric = func(chair): return str(chair.get_property_value("FABRIC"))
	check_equal(chairs.map(fabric), ["RUST", "RUST"], "both")
	planning.undo()
	check_equal(chairs.map(fabric), ["SLATE", "SLATE"], "neither")
