extends "res://harness/planning_case.gd"
## Every signal, with handlers that unset, free and call back. An error or a crash fails the run.

const CLASSES = """
package ::acme::desks; import ::ofml::oi::*;
public class Talker : OiPlElement {
    private var mWide = 1.0;
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [mWide, 1.0, 1.0]);
        setupProperty(@Wide, ["Wide", 0.1, 3.0, "@L", "f"], 0);
    }
    public func getWide() { return mWide; }
    public func setWide(pWide) {
        mWide = pWide;
        self.body.setDimensions([mWide, 1.0, 1.0]);
        oiOutput(@MESSAGE, "wide");
        oiDialog(@OK, @INFO, "wide");
        oiLink("about:blank");
    }
    rule PICK(pAt) { oiOutput(@MESSAGE, "picked"); return 0; }
}
"""

const SIGNALS = {
	"article":
	[
		"built",
		"property_changed",
		"property_refused",
		"message",
		"dialog_requested",
		"link_requested",
		"property_list_changed"
	],
	"planning": ["element_added", "element_removing", "selection_changed"],
	"catalog": ["changed"],
	"level": ["built"],
	"wall": ["built"],
}

## The nodes of one trial by role, and how often its handler has run.
var _cast = {}
var _calls = 0
var _data = ""


func alive(role):
	return _cast[role] if is_instance_valid(_cast[role]) else null


## Calls a method if its object is still there. Freed arguments become null.
func send(role, method, arguments = []):
	if alive(role):
		var given = arguments.map(func(it): return alive(it) if it is StringName else it)
		return _cast[role].callv(method, given)
	return null


func destroy(role):
	if alive(role):
		_cast[role].free()


func reactions():
	return {
		"unset the article's catalogue": send.bind("article", "set", ["catalog", null]),
		"unset the wall's catalogue": send.bind("wall", "set", ["catalog", null]),
		"unset the article": send.bind("article", "set", ["article", ""]),
		"unset the planning's catalogue": send.bind("planning", "set", ["catalog", null]),
		"free the article": send.bind("article", "queue_free"),
		"free its follower": destroy.bind("follower"),
		"free the planning": send.bind("planning", "queue_free"),
		"remove it": send.bind("planning", "remove_element", [&"article"]),
		"set a value": send.bind("article", "set_property_value", ["Wide", 0.7]),
		"add": send.bind("planning", "add_article", ["Talker"]),
		"select": send.bind("planning", "select", [&"follower"]),
		"undo": send.bind("planning", "undo"),
		"load": send.bind("planning", "load_plan", [plan_path()]),
		"save": send.bind("planning", "save_plan", [plan_path()]),
		"reload": send.bind("catalog", "reload"),
		"wait": send.bind("catalog", "wait_until_built"),
	}


func set_stage():
	var planning = add_planning(open_catalog(_data))
	var level = add_storey(planning, Vector2(8, 8))
	var article = planning.add_article("Talker")
	planning.select(article)
	_cast = {
		"planning": planning,
		"catalog": planning.catalog,
		"level": level,
		"wall": level.get_walls()[0],
		"article": article,
		"follower": planning.add_article("Talker"),
	}
	planning.save_plan(plan_path())


func provoke():
	send("article", "set_property_value", ["Wide", 1.5])
	send("article", "set_property_value", ["Wide", 9.0])
	send("catalog", "wait_until_built")
	send("planning", "select", [&"follower"])
	send("planning", "add_article", ["Talker"])
	send("catalog", "reload")
	send("catalog", "wait_until_built")
	send("article", "set", ["article", "Talker"])
	send("planning", "remove_element", [&"article"])
	send("planning", "undo")
	send("planning", "load_plan", [plan_path()])


func react(_a = null, _b = null, _c = null):
	# A handler that answers itself without end is the script's own fault.
	_calls += 1
	if _calls <= 3:
		_cast.reaction.call()


func test_any_handler_may_unset_free_and_call_back():
	_data = make_catalog({"classes.cls": [CLASSES]}).path
	for role in SIGNALS:
		for signal_name in SIGNALS[role]:
			for reaction in reactions():
				set_stage()
				_cast.reaction = reactions()[reaction]
				_calls = 0
				_cast[role].connect(signal_name, react)
				provoke()
				var what = "%s.%s, %s" % [role, signal_name, reaction]
				check(_calls > 0, "%s: the handler has run" % what)
				_calls = 99
				check_sound(_cast.planning, what)
				_cast.planning.free()
			await frames(1)
	_cast = {}


## The planning knows exactly the nodes that are there.
func check_sound(planning, what):
	planning.catalog = _cast.catalog
	for element in planning.get_elements():
		element.catalog = _cast.catalog
	var count = saved_text(planning).count('"resolution"')
	check_equal(count, planning.get_elements().size(), "%s: elements" % what)


func test_a_handler_of_built_may_take_the_catalogue_away():
	var article = add_article(sample_catalog(), "CB-800")
	article.built.connect(func(): article.catalog = null)
	article.catalog.wait_until_built()
	await frames(2)
	check_equal([article.catalog, meshes(article)], [null, []], "it shows nothing")


func test_a_handler_of_changed_may_drop_the_last_reference():
	for change in [
		func(): _cast.resource.reload(),
		func(): _cast.resource.language = "de",
		func(): _cast.resource.set_layer_visible("*", false),
	]:
		_cast.resource = sample_catalog()
		var id = _cast.resource.get_instance_id()
		_cast.resource.changed.connect(func(): _cast.clear())
		change.call()
		await frames(2)
		check(not is_instance_id_valid(id), "it is freed")
	var article = add_article(sample_catalog(), "CB-800")
	article.catalog.changed.connect(func(): article.catalog = null)
	article.catalog.reload()
	check_equal(article.catalog, null, "dropped by its node")
