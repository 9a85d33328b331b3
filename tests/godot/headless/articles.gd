extends "res://harness/test_case.gd"
## OFML classes as nodes.

const LAMP = """
package ::acme::desks;
import ::ofml::oi::*;
public class Lamp : OiPart {
	public func initialize(pFa, pNa) {
		OiPart::initialize(pFa, pNa);
		setupProperty(@ON, ["On", NULL, NULL, NULL, "b"], 0);
		getDynamicProps()[@ON] = 1;
		Light(self, @bulb).setColor([1.0, 0.5, 0.0]);
		self.bulb.on();
		oiOutput(@MESSAGE, "made");
	}
	public func propsChanged(pKeys, pDoChecks) {
		if (getPropValue(@ON)) self.bulb.on(); else self.bulb.off();
		oiLink("https://example.org/lamp");
		return 1;
	}
}
"""


func samples():
	return open_catalog(in_checkout("godot_project/catalog"))


func material_names(node):
	var names = []
	for instance in meshes(node):
		for surface in instance.mesh.get_surface_count():
			names.append(instance.get_active_material(surface).resource_name.get_slice("::", 3))
	return names


func values(node):
	return node.get_properties().map(func(property): return [property.key, property.value])


func saved_and_loaded(node):
	var scene = PackedScene.new()
	scene.pack(node)
	var path = scratch("article_%d.tscn" % Time.get_ticks_usec())
	ResourceSaver.save(scene, path)
	var loaded = load(path).instantiate()
	add_child(loaded)
	return loaded


func test_a_property_changes_geometry_material_and_other_properties():
	var shelving = add_article(samples(), "Shelving")
	await shelving.built
	check_equal(shelving.get_property_value("BOARDS"), 5, "boards at 1.5 m")
	var changed = []
	shelving.property_changed.connect(func(key, value): changed.append([key, value]))
	check(shelving.set_property_value("HEIGHT", 2.2), "the height is taken")
	check(shelving.set_property_value("WOOD", "WALNUT"), "the wood is taken")
	check_equal(changed, [["HEIGHT", 2.2], ["BOARDS", 7], ["WOOD", &"WALNUT"]], "signals")
	await shelving.built
	check_near(vertex_bounds(shelving).size, Vector3(0.8, 2.2, 0.32), "size")
	check_equal(material_names(shelving), ["steel_black", "walnut"], "materials")


func test_a_refused_value_changes_nothing_and_says_why():
	var cabinet = add_article(samples(), "::demo::office::Cabinet")
	await cabinet.built
	var before = [values(cabinet), cabinet.property_values, meshes(cabinet)[0].mesh]
	var refused = []
	cabinet.property_refused.connect(func(key, _reason): refused.append(key))
	for attempt in [["WIDTH", 1.3], ["WIDTH", 9], ["FRONT", "PINK"], ["NOTHING", 1], ["WIDTH", []]]:
		check(not cabinet.set_property_value(attempt[0], attempt[1]), "%s is refused" % [attempt])
	cabinet.set_property_value("WIDTH", 1.3)
	check("at most 0.60 m wide" in cabinet.get_refusal(), cabinet.get_refusal())
	check_equal(refused.size(), 6, "signals")
	cabinet.catalog.wait_until_built()
	check_equal(
		[values(cabinet), cabinet.property_values, meshes(cabinet)[0].mesh], before, "state"
	)


func test_a_saved_article_comes_back_the_same():
	var cabinet = add_article(samples(), "Cabinet")
	# This width is possible only after the layout.
	check(cabinet.set_property_value("LAYOUT", &"DRAWERS"), "layout")
	check(cabinet.set_property_value("WIDTH", 1.4), "width")
	check(cabinet.set_property_value("FRONT", &"INK"), "front")
	var loaded = saved_and_loaded(cabinet)
	cabinet.catalog.wait_until_built()
	loaded.catalog.wait_until_built()
	check_equal(values(loaded), values(cabinet), "values")
	check_equal(loaded.get_diagnostics().size(), 0, "diagnostics")
	check_equal(material_names(loaded), material_names(cabinet), "materials")
	check(is_equal_approx(vertex_bounds(loaded).size.x, 1.4), "width")


func test_a_saved_value_that_is_no_longer_taken_is_reported_and_kept():
	var shelving = add_article(samples(), "Shelving")
	shelving.property_values = {"WOOD": &"TEAK", "GONE": 1, "HEIGHT": 2.0}
	await shelving.built
	check_equal(shelving.get_property_value("HEIGHT"), 2.0, "the others are used")
	check_equal(shelving.get_diagnostics().size(), 2, "both are reported")
	shelving.set_property_value("WIDTH", 1.0)
	var kept = saved_and_loaded(shelving).property_values
	check_equal([kept.WOOD, kept.GONE, kept.WIDTH], [&"TEAK", 1, 1.0], "and saved again")
	shelving.set_property_value("WOOD", &"OAK")
	check_equal(shelving.property_values.WOOD, &"OAK", "until the user chooses")


func test_fields_have_ranges_units_choices_and_states():
	var cabinet = add_article(samples(), "Cabinet")
	var field = func(key):
		return cabinet.get_property_list().filter(func(p): return p.name == "properties/" + key)[0]
	check_equal(field.call("WIDTH").hint_string, "0.7,1.4,0.001,suffix:m", "range")
	check_equal(field.call("DOORS").hint_string, "Solid,Glazed", "choices")
	check(not field.call("DOORS").usage & PROPERTY_USAGE_READ_ONLY, "doors can be chosen")
	cabinet.set("properties/LAYOUT", "Drawers only")
	check(field.call("DOORS").usage & PROPERTY_USAGE_READ_ONLY, "until there are none")
	cabinet.catalog.language = "de"
	check_equal(cabinet.get("properties/LAYOUT"), "Nur Schubladen", "the value in German")
	check_equal(cabinet.get_properties()[1].label, "Höhe", "a label in German")


func test_equal_articles_share_their_meshes():
	var catalog = samples()
	var pair = [add_article(catalog, "Shelving"), add_article(catalog, "Shelving")]
	pair[0].set_property_value("HEIGHT", 2.0)
	pair[0].set_property_value("HEIGHT", 1.5)
	catalog.wait_until_built()
	check(meshes(pair[0])[0].mesh == meshes(pair[1])[0].mesh, "whatever their history")
	check("::demo::office::Shelving" in catalog.get_articles(), "it is listed")


func test_lights_and_messages():
	var lamp = add_article(make_catalog({"lamp.cls": [LAMP]}), "Lamp")
	var heard = []
	lamp.message.connect(func(level, text): heard.append([level, text]))
	lamp.link_requested.connect(func(address): heard.append(address))
	await lamp.built
	var light = lamp.get_node("bulb")
	check(light is OmniLight3D and light.visible, "a light")
	check_equal(light.light_color, Color(1, 0.5, 0), "its colour")
	lamp.set_property_value("ON", false)
	check_equal(heard, [["MESSAGE", "made"], "https://example.org/lamp"], "signals")
	await lamp.built
	check(not light.visible, "switched off")


func test_timer_rules_run_with_the_scene():
	var members = """
	public func getTimerInterval() { return 0.01; }
	rule TIMER(pValue) { setPropValue(@ON, !getPropValue(@ON)); return 0; }
	public func propsChanged"""
	var source = LAMP.replace("public func propsChanged", members)
	var lamp = add_article(make_catalog({"lamp.cls": [source]}), "Lamp")
	for expected in [false, true]:
		check_equal(await lamp.property_changed, ["ON", expected], "it blinks")
	lamp.process_mode = Node.PROCESS_MODE_DISABLED
	var ticks = []
	lamp.property_changed.connect(func(key, _value): ticks.append(key))
	await get_tree().create_timer(0.05).timeout
	check_equal(ticks, [], "and rests while it is paused")


func test_a_runaway_or_faulty_class_costs_only_its_node():
	var catalog = make_catalog(
		{
			"loop.cls": [LAMP.replace("Lamp", "Loop").replace("self.bulb.on();\n", "for (;;);")],
			"typo.cls": [LAMP.replace("Lamp", "Typo").replace("return 1;", "return 1 +;")],
		}
	)
	for case in [["Loop", "limit"], ["Typo", "script-syntax"], ["Nothing", "unknown-name"]]:
		var node = add_article(catalog, case[0])
		await node.built
		check_equal(node.get_diagnostics()[0].code, case[1], case[0])
		check(not node.set_property_value("ON", 0) and node.get_properties().is_empty(), "empty")


func test_ten_thousand_changes_leave_nothing_behind():
	var shelving = add_article(samples(), "Shelving")
	var levels = []
	for step in 10001:
		shelving.set_property_value("HEIGHT", 2.0 + step * 1e-5)
		shelving.catalog.wait_until_built()
		if step % 1000 == 0:
			await frames(1)
			levels.append(Performance.get_monitor(Performance.OBJECT_COUNT))
	check_equal(levels[-1], levels[1], "objects in the engine")
	check(is_equal_approx(shelving.get_aabb().size.y, 2.1), "the last height")
