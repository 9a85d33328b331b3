extends "res://harness/planning_case.gd"
## OfmlPlanning, its rooms and its files.

const CLASSES = """
package ::acme::desks; import ::ofml::oi::*;
public class Box : OiPlElement {
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, size());
    }
    public func size() { return [1.0, 1.0, 1.0]; }
}
public class Rail : Box {
    public func initialize(pFa, pNa) { Box::initialize(pFa, pNa); setTrAxis(1); setRtAxis(0); }
    public func translated(pOld) {
        setPosition([floor(getPosition()[0]), pOld[1], pOld[2]]);
        return 0;
    }
}
public class Pillar : Box {
    public func initialize(pFa, pNa) { Box::initialize(pFa, pNa); setCutable(-1); notSelectable(); }
}
public class Vase : Box {
    public func size() { return [0.1, 0.3, 0.1]; }
    public func isCat(pCat) { return pCat == @TOP_ELEM || Box::isCat(pCat); }
    rule PICK(pAt) { oiOutput(@MESSAGE, "picked"); return 0; }
    rule UNPICK(pArg) { oiOutput(@MESSAGE, "unpicked"); return 0; }
}
public class Table : Box {
    public func isElemCatValid(pCat) { return 1; }
    rule CREATE_ELEMENT(pType) { return getElements().empty() ? 0 : -1; }
    rule NEW_ELEMENT(pChild) { oiOutput(@MESSAGE, "new"); return 0; }
    public func elRemoveValid(pChild) { return 0; }
}
"""


func class_planning():
	return add_planning(make_catalog({"classes.cls": [CLASSES]}))


func add_room(planning):
	var level = OfmlLevel.new()
	planning.add_child(level)
	for width in [5.0, 4.0, 5.0, 4.0]:
		level.add_wall(width)
	return level


func test_elements_stay_apart_and_within_the_border():
	var planning = class_planning()
	planning.position = Vector3(7, 0, 7)
	planning.border = AABB(Vector3.ZERO, Vector3(2.5, 2, 1.5))
	var boxes = [planning.add_article("Box"), planning.add_article("Box")]
	check_near(boxes[1].position, Vector3(1, 0, 0), "to the right")
	check_equal(planning.add_article("Box"), null, "no room for a third")
	check_equal(planning.add_article("Nothing"), null, "no such article")
	check("unknown-name" in planning.get_refusal(), planning.get_refusal())
	for target in [Vector3(0.9, 0, 0), Vector3(1.6, 0, 0), Vector3.INF]:
		check(not planning.move_element(boxes[1], target), "refused at %s" % target)
	check(not planning.turn_element(boxes[1], 0.5), "turned over the border")
	check_equal(boxes[1].transform, Transform3D(Basis(), Vector3(1, 0, 0)), "unchanged")
	check(planning.move_element(boxes[1], Vector3(1.5, 0, 0.5)), planning.get_refusal())
	planning.avoid_collisions = false
	check(planning.move_element(boxes[1], Vector3(0.5, 0, 0)), "collisions are allowed")
	check_equal(boxes[1].find_collision(), boxes[0], "and found")


func test_a_class_limits_the_axes_and_corrects_a_move():
	var planning = class_planning()
	var rail = planning.add_article("Rail")
	check(planning.move_element(rail, Vector3(2.7, 1, 1)), planning.get_refusal())
	check_near(rail.position, Vector3(2, 0, 0), "along x, on its grid")
	check(not planning.move_element(rail, Vector3(2, 0, 3)), "not along z")
	check(not planning.turn_element(rail, 1), "it does not turn")


func test_selecting_and_deleting_are_as_the_data_permits():
	var planning = class_planning()
	var pillar = planning.add_article("Pillar")
	var vase = planning.add_article("Vase")
	var said = []
	vase.message.connect(func(_level, text): said.append(text))
	check(not planning.select(pillar) and not planning.remove_element(pillar), "the pillar")
	var hit = planning.pick(Vector3(1.05, 5, 0.05), Vector3.DOWN)
	check_equal([hit.node, hit.part], [vase, "body"], "picked")
	check(planning.select(hit.node, hit.part, hit.position), "selected")
	check(planning.remove_element(vase), "removed")
	check_equal(said, ["picked", "unpicked"], "its rules")
	check_equal([planning.get_selected(), planning.get_elements()], [null, [pillar]], "gone")


func test_check_add_and_the_element_rules_decide_on_children():
	var planning = class_planning()
	var table = planning.add_article("Table")
	var said = []
	table.message.connect(func(_level, text): said.append(text))
	planning.select(table)
	var vase = planning.add_article("Vase")
	check_equal([vase.get_parent(), said], [table, ["new"]], "an element of the table")
	check_near(vase.position, Vector3(0.5, 1, 0.5), "where checkAdd says")
	check(planning.move_element(vase, Vector3(0.1, 1, 0.1)), planning.get_refusal())
	check(not planning.remove_element(vase), "REMOVE_ELEMENT refuses")
	check_equal(planning.add_article("Vase").get_parent(), planning, "CREATE_ELEMENT refuses")


func test_a_room_closes_and_takes_articles_against_its_walls():
	var planning = add_planning(sample_catalog())
	var level = add_room(planning)
	var walls = level.get_walls()
	check_near(walls[3].to_global(Vector3(4, 0, 0)), Vector3.ZERO, "the room is closed")
	var cabinet = add_article(planning.catalog, "CB-800")
	check(walls[1].place(cabinet, 1.0), cabinet.get_refusal())
	check_near(walls[0].get_aabb().size, Vector3(5.24, 2.6, 0.12), "mitred at both ends")
	var bounds = cabinet.global_transform * cabinet.get_aabb()
	check_near(Vector3(bounds.end.x, bounds.position.y, bounds.position.z), Vector3(4.99, 0, 1), "")
	check(level.contains(cabinet) and cabinet.get_parent() == planning, "in the room")
	check(not planning.move_element(cabinet, cabinet.position + Vector3(0.05, 0, 0)), "the wall")
	check(not walls[1].place(cabinet, 3.5), "beyond its end")
	check(walls[1].place(cabinet, 1.0, OfmlWall.SIDE_BACK) and not level.contains(cabinet), "out")


func test_an_opening_lets_a_ray_through():
	var planning = add_planning(sample_catalog())
	var wall = add_room(planning).get_walls()[0]
	wall.openings = [Rect2(1, 0, 1, 2)]
	planning.catalog.wait_until_built()
	check_equal(planning.pick(Vector3(1.5, 1, 1), Vector3.FORWARD), {}, "the door")
	check_equal(planning.pick(Vector3(1.5, 2.2, 1), Vector3.FORWARD).node, wall, "its lintel")


func furnish(planning):
	planning.border = AABB(Vector3.ZERO, Vector3(5, 3, 4))
	add_room(planning).get_walls()[0].openings = [Rect2(1, 1, 1, 1)]
	var cabinet = planning.add_article("CB-800")
	cabinet.set_property_value("COLOUR", "OAK")
	cabinet.set_joint_value(cabinet.get_joints()[0].name, -0.5)
	cabinet.collision = OfmlArticle.COLLISION_BOXES
	planning.select(cabinet)
	planning.add_article("CB-1000")
	planning.add_article("LP-100")
	var vase = OdbNode.new()
	vase.name = "Vase"
	vase.odb_name = "vase"
	vase.parameters = {"HEIGHT": 0.2}
	check(planning.add_element(vase), planning.get_refusal())


func test_a_plan_comes_back_whole():
	var planning = add_planning(sample_catalog())
	furnish(planning)
	var text = saved_text(planning)
	var other = add_planning(sample_catalog())
	other.add_article("SF-100")
	var own = Node3D.new()
	other.add_child(own)
	check_equal(other.load_plan(scratch("room.ofmlplan")), OK, other.get_refusal())
	check_equal(saved_text(other), text, "the same plan")
	var cabinet = other.get_node("CB-800")
	check_equal(cabinet.get_property_value("COLOUR"), "OAK", "a value")
	check_equal(other.get_node("CB-1000").get_host(), cabinet, "a link")
	check(cabinet.has_node("LP-100") and own.get_parent() == other, "a child, and the user's node")


func test_a_missing_article_keeps_its_place_and_survives_the_next_save():
	var planning = add_planning(sample_catalog())
	furnish(planning)
	var text = saved_text(planning)
	var poor = add_planning(table_catalog())
	poor.load_plan(scratch("room.ofmlplan"))
	poor.catalog.wait_until_built()
	var missing = poor.get_node("CB-800")
	check_equal(missing.get_diagnostics()[-1].code, "unknown-name", "reported")
	check_near(missing.get_aabb().size, planning.get_node("CB-800").get_aabb().size, "its size")
	check(not OfmlScene.get_article_list(poor).complete, "there is no total")
	check_equal(saved_text(poor), text, "saved again")


func test_a_damaged_plan_changes_nothing():
	var planning = class_planning()
	var box = planning.add_article("Box")
	write_file(scratch("bad.ofmlplan"), saved_text(planning).replace('"transform"', '"place"'))
	check_equal(planning.load_plan(scratch("bad.ofmlplan")), ERR_FILE_CORRUPT, "refused")
	check(
		RegEx.create_from_string(r"bad\.ofmlplan:\d+").search(planning.get_refusal()) != null,
		"line"
	)
	check_equal(planning.load_plan(scratch("absent")), ERR_FILE_CANT_READ, "no file")
	check_equal(planning.save_plan(scratch("absent/plan")), ERR_FILE_CANT_WRITE, "no folder")
	check_equal(planning.get_elements(), [box], "unchanged")


func test_a_new_article_goes_into_the_room_and_handlers_may_free_it():
	var planning = add_planning(sample_catalog())
	var level = add_room(planning)
	var desk = planning.add_article("DK-1600")
	check(level.contains(desk), "between the walls: %s" % desk.position)
	planning.select(desk)
	planning.add_article("LP-100")
	planning.element_removing.connect(func(element): element.free())
	check(planning.remove_element(desk), "removed with its lamp")
	planning.element_added.connect(func(element): element.free())
	check(planning.add_article("CB-800") == null, "gone at once")


func test_a_plan_keeps_a_group_hidden_and_refuses_instances():
	var planning = class_planning()
	var group = Node3D.new()
	planning.add_child(group)
	planning.add_article("Box").reparent(group)
	group.hide()
	saved_text(planning)
	var other = class_planning()
	other.load_plan(scratch("room.ofmlplan"))
	check(not other.get_elements()[0].is_visible_in_tree(), "hidden")
	planning.add_child(OfmlInstances.new())
	check_equal(planning.save_plan(scratch("room.ofmlplan")), ERR_FILE_CANT_WRITE, "refused")
