extends "res://harness/test_case.gd"
## Articles by number. The amounts are sums of rows of the sample catalogue's ocd_price.csv.


func material_names(node):
	var names = []
	for instance in meshes(node):
		for surface in instance.mesh.get_surface_count():
			names.append(instance.mesh.surface_get_material(surface).resource_name)
	return names


func choices(article, key):
	return article.get_properties().filter(func(own): return own.key == key)[0].choices


func labels(control):
	return control.find_children("*", "Label", true, false).map(func(label): return label.text)


func test_an_option_changes_geometry_material_choices_and_price():
	var cabinet = add_article(sample_catalog(), "CB-800")
	await cabinet.built
	check_equal(cabinet.get_price().total, 480.0, "the base price")
	check("DRAWERS" in choices(cabinet, "LAYOUT"), "drawers are offered")
	check(cabinet.set_property_value("HEIGHT", 1.9), cabinet.get_refusal())
	check(cabinet.set_property_value("COLOUR", "SAGE"), cabinet.get_refusal())
	await cabinet.built
	check_near(vertex_bounds(cabinet).end * Vector3.UP, Vector3(0, 1.9, 0), "height")
	check("::demo::basics::lacquer_sage" in material_names(cabinet), "material")
	check("DRAWERS" not in choices(cabinet, "LAYOUT"), "drawers would be out of reach")
	var layout = {"MIXED": 0.0, "DOORS": -60.0}[cabinet.get_property_value("LAYOUT")]
	check_equal(cabinet.get_price().total, 480.0 + 360.0 + layout, "with the surcharge")
	var price = cabinet.get_price()
	check(not cabinet.set_property_value("LAYOUT", "DRAWERS"), "refused")
	check_equal(cabinet.get_price(), price, "unchanged")


func test_a_variant_code_and_a_saved_scene_give_the_same_article():
	var catalog = sample_catalog()
	var cabinet = add_article(catalog, "CB-800")
	cabinet.set_property_value("COLOUR", "OAK")
	cabinet.set_property_value("METAL", "BRASS")
	var twin = add_article(catalog, "CB-800")
	check(twin.set_variant_code(cabinet.get_variant_code()), twin.get_refusal())
	check(not twin.set_variant_code("nonsense"), "a wrong code")
	var by_number = add_article(catalog, cabinet.get_article_info().final_number)
	var copy = reloaded(cabinet)
	add_child(copy)
	for other in [twin, by_number, copy]:
		check_equal(other.get_properties(), cabinet.get_properties(), "properties")
		check_equal(other.get_price().total_text, "585.00 EUR", "veneer and brass")


func test_equal_articles_change_independently():
	var catalog = sample_catalog()
	var cabinets = [add_article(catalog, "CB-800"), add_article(catalog, "CB-800")]
	catalog.wait_until_built()
	for changed in cabinets:
		changed.set_property_value("METAL", "BRASS")
		check_equal(add_article(catalog, "CB-800").get_price().total, 480.0, "a new one")
	check_equal(cabinets[1].get_price().total, 515.0, "the second")


func test_the_catalogue_chooses_language_and_date():
	var catalog = sample_catalog()
	var cabinet = add_article(catalog, "CB-800")
	var english = cabinet.get_article_info().text
	catalog.language = "de"
	check(cabinet.get_article_info().text not in ["", english], "in German")
	catalog.price_date = "2019-12-31"
	check_equal(cabinet.get_price().get("total"), null, "before the price list")
	catalog.price_date = "soon"
	check_equal(cabinet.get_price(), {}, "no price for a wrong date")
	check("price_date" in catalog.get_diagnostics()[0].message, "which is reported")


func test_a_scene_has_an_article_list():
	var catalog = sample_catalog()
	for number in ["CB-800", "DK-1600", "CB-800"]:
		add_article(catalog, number)
	var list = OfmlScene.get_article_list(self)
	var rows = list.lines.map(func(line): return [line.article, line.quantity, line.total])
	check_equal(rows, [["CB-800", 2, 960.0], ["DK-1600", 1, 620.0]], "lines")
	check_equal(list.totals, {"EUR": 1580.0}, "totals")
	add_article(catalog, "=1+1")
	check_equal(OfmlScene.get_article_list(self).totals, {}, "no total with an unknown article")
	var csv = OfmlScene.get_article_csv(self).get_string_from_utf8()
	check(",960.00," in csv and ",'=1+1," in csv and ",=" not in csv, csv)


func test_the_control_shows_and_changes_options():
	var cabinet = add_article(sample_catalog(), "CB-800")
	var options = OfmlOptions.new()
	options.article = cabinet
	add_child(options)
	await frames(1)
	check("480.00 EUR" in labels(options), "the price")
	var metal = options.get_field("METAL")
	metal.select(1)
	metal.item_selected.emit(1)
	await frames(1)
	check_equal(cabinet.get_property_value("METAL"), "BRASS", "the article")
	check("35.00 EUR" in labels(options) and "515.00 EUR" in labels(options), "the new price")
	cabinet.set_property_value("LAYOUT", "DRAWERS")
	await frames(1)
	check_equal(options.get_field("DOORS"), null, "an option has gone")
	cabinet.free()
	await frames(1)
	check_equal([options.article, options.get_field("METAL")], [null, null], "it was freed")


func test_the_control_shows_a_refusal_and_the_old_value():
	var options = OfmlOptions.new()
	options.article = add_article(sample_catalog(), "Cabinet")
	add_child(options)
	await frames(1)
	options.get_field("WIDTH").value = 1.4
	await frames(1)
	check(is_equal_approx(options.get_field("WIDTH").value, 1.0), "the width is back")
	check(options.article.get_refusal() in labels(options), "the reason is shown")
	check(not options.article.get_refusal().is_empty(), "there is one")


func test_an_article_that_has_lost_a_saved_option_has_no_total():
	var cabinet = add_article(sample_catalog(), "CB-800")
	cabinet.property_values = {"COLOUR": "GOLD"}
	check_equal(cabinet.get_price().total, null, "its price")
	check(not OfmlScene.get_article_list(self).complete, "the list")
	cabinet.set_property_value("COLOUR", "SAGE")
	check_equal(cabinet.get_price().total, 480.0, "once a colour is chosen")


func test_the_last_signal_has_the_current_value():
	var cabinet = add_article(sample_catalog(), "CB-800")
	var heard = {}
	cabinet.property_changed.connect(func(key, value): heard[key] = value)
	var object = func(key, value):
		if key == "COLOUR" and value == "WALNUT":
			cabinet.set_property_value("COLOUR", "OAK")
			cabinet.set_property_value("WOOD", "OAK")
	cabinet.property_changed.connect(object)
	cabinet.set_property_value("COLOUR", "WALNUT")
	check_equal(heard, {"COLOUR": "OAK", "WOOD": "OAK"}, "heard")


func test_a_hidden_option_and_an_overridden_default_are_saved():
	var catalog = make_catalog(
		{
			"odb3d.csv": ["BOX;o1;;0;0;0;0;0;0;1 1 1 block;;;"],
			"db/ocd_article.csv": ["BOX;C;ACME;DESKS;;;0"],
			"db/ocd_propertyclass.csv": ["BOX;1;K;;0"],
			"db/ocd_property.csv":
			[
				"K;LID;1;;2;C;1;0;1;0;0;0;C;0;",
				"K;RIM;2;;0;C;1;0;1;0;0;0;C;0;",
				"K;BODY;3;;1;C;1;0;1;0;0;0;C;0;H",
			],
			"db/ocd_prophinttext.csv": ["H;en;1;\\;The outside"],
			"db/ocd_propertyvalue.csv":
			[
				"K;LID;1;;0;0;0;EQ;N\nK;LID;2;;0;0;0;EQ;Y",
				"K;RIM;1;;0;0;0;EQ;A\nK;RIM;2;;0;0;0;EQ;B",
				"K;BODY;1;;0;0;0;EQ;A\nK;BODY;2;;0;0;0;EQ;B",
			],
			"db/ocd_relationobj.csv": ["1;1;FOLLOW;3;C", "2;1;LID;3;P"],
			"db/ocd_relation.csv":
			[
				"FOLLOW;1;$set_default($self, RIM, BODY), SET_VISIBILITY(LID, BODY = 'A')",
				"LID;1;$VARCOND = 'LID' IF LID = 'Y'",
			],
			"db/ocd_price.csv": ["BOX;;S;B;;;10;1;EUR", "BOX;LID;S;X;;;4;1;EUR"],
		}
	)
	var box = add_article(catalog, "BOX")
	for choice in [["LID", "Y"], ["BODY", "B"], ["RIM", "A"]]:
		check(box.set_property_value(choice[0], choice[1]), box.get_refusal())
	var copy = reloaded(box)
	add_child(copy)
	var shown = copy.get_properties().map(func(option): return [option.value, option.hint])
	check_equal(shown, [["A", ""], ["B", "The outside"]], "the options that are shown")
	check_equal(copy.get_price().total, 14.0, "with the hidden lid")
