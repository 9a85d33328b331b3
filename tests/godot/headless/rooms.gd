extends "res://harness/planning_case.gd"
## Rooms, and changes that respect them.

const CLASSES = """
package ::acme::desks; import ::ofml::oi::*;
public class Post : OiPlElement {
    private var mTall = 2.0;
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [0.1, mTall, 0.1]);
        setupProperty(@Tall, ["Tall", 0.1, 3.0, "@L", "f"], 0);
    }
    public func getTall() { return mTall; }
    public func setTall(pTall) { mTall = pTall; self.body.setDimensions([0.1, mTall, 0.1]); }
}
public class Plinth : OiPlElement {
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [1.0, 0.7, 1.0]);
    }
    public func isElemCatValid(pCat) { return 1; }
    public func checkAdd(pType, pObj, pPos, pParams) { return [0.5, getLocalBounds()[1][1], 0.5]; }
    rule CREATE_ELEMENT(pType) { return getElements().size() < 2 ? 0 : -1; }
}
"""


func own_meshes(level):
	return level.get_children().filter(func(child): return child is MeshInstance3D)


func test_a_room_from_a_polygon_has_a_floor_and_a_ceiling_that_follow_its_walls():
	var planning = add_planning(sample_catalog())
	var level = OfmlLevel.new()
	planning.add_child(level)
	check_equal(level.add_room([Vector2.ZERO, Vector2.ONE]).size(), 0, "too few corners")
	check_equal(level.get_refusal_code(), "argument", level.get_refusal())
	var corners = [
		Vector2(0, 0), Vector2(0, 5), Vector2(2, 5), Vector2(2, 2), Vector2(6, 2), Vector2(6, 0)
	]
	var walls = level.add_room(corners)
	planning.catalog.wait_until_built()
	check_equal(planning.get_elements().size(), 6, "only the walls are elements")
	var boxes = own_meshes(level).map(func(mesh): return mesh.get_aabb())
	check_equal(boxes.size(), 2, "floor and ceiling")
	check_near(boxes[0].end, Vector3(6, 0, 5), "the floor")
	check_near(boxes[1].position, Vector3(0, 2.6, 0), "the ceiling")
	var chair = put(planning, planning.catalog, "CH-100", Vector3(4, 0, 4))
	check(not level.contains(chair), "in the notch")
	level.ceiling_material = ""
	planning.catalog.wait_until_built()
	check_equal(own_meshes(level).size(), 1, "no ceiling")
	var baked = planning.bake().instantiate()
	check_equal(own_meshes(baked.get_child(0)).size(), 1, "the floor is baked")
	baked.free()
	walls[1].free()
	planning.catalog.wait_until_built()
	check_equal(own_meshes(level), [], "an open room has no floor")


func test_walls_show_without_a_catalogue_and_a_new_opening_is_a_door():
	var level = OfmlLevel.new()
	add_child(level)
	var wall = level.add_room([Vector2(0, 0), Vector2(4, 0), Vector2(4, 3), Vector2(0, 3)])[0]
	wall.openings = [Rect2(), Rect2(2, 1, 1, 1)]
	await wall.built
	check_equal(wall.openings[0].size, Vector2(0.9, 2.1), "a door's size")
	check_equal(wall.pick(Vector3(0.5, 1, 1), Vector3.FORWARD).part, "door1", "its leaf")
	check_equal(wall.pick(Vector3(2.5, 1.5, 1), Vector3.FORWARD).part, "pane2", "a pane")
	check(wall.set_joint_value("door1", -PI / 2), "it opens")
	check_equal(wall.pick(Vector3(0.5, 1, 1), Vector3.FORWARD), {}, "and lets a ray through")


func test_blocking_a_door_is_a_collision():
	var planning = add_planning(sample_catalog())
	var wall = add_storey(planning, Vector2(4, 4)).get_walls()[0]
	wall.openings = [Rect2(1, 0, 0.9, 2.1)]
	var cabinet = planning.add_article("CB-800")
	check(not wall.place(cabinet, 1.2), "in front of it")
	check_equal(cabinet.get_refusal_code(), "collision", cabinet.get_refusal())
	cabinet.position = Vector3(1, 0, 0.3)
	check_equal(cabinet.find_collision(), wall, "found")


func test_a_sofa_that_grows_shifts_away_from_the_wall_or_is_refused():
	var planning = add_planning(sample_catalog())
	add_storey(planning, Vector2(4, 4))
	var sofa = planning.add_article("SF-100")
	check(planning.move_element(sofa, Vector3(1.8, 0, 1)), planning.get_refusal())
	var heard = []
	sofa.property_changed.connect(func(_key, _value): heard.append(sofa.position.x))
	check(sofa.set_property_value("WIDTH", 2.8), sofa.get_refusal())
	check_near(sofa.position, Vector3(1.2, 0, 1), "flush with the wall")
	check_equal([heard, sofa.find_collision()], [[sofa.position.x], null], "before anyone hears")
	planning.undo()
	put(planning, planning.catalog, "CB-800", Vector3(0.6, 0, 1.2))
	check(not sofa.set_property_value("WIDTH", 2.8), "there is no room")
	check_equal([sofa.get_refusal_code(), sofa.property_values], ["collision", {}], "unchanged")
	check_near(sofa.position, Vector3(1.8, 0, 1), "where it was")


func test_a_block_is_checked_too_once_it_has_been_shown():
	var planning = add_planning(table_catalog())
	planning.border = AABB(Vector3.ZERO, Vector3(3, 1, 1))
	var table = OdbNode.new()
	table.odb_name = "table"
	planning.add_element(table)
	check(table.set_parameter("WIDTH", 2) and not table.set_parameter("WIDTH", 4), "the border")
	check_equal([table.parameters, table.get_refusal_code()], [{"WIDTH": 2}, "border"], "refused")
	planning.undo()
	check_equal(table.parameters, {}, "undone")


func test_what_stands_on_a_desk_rises_with_its_height_and_its_joint():
	var planning = add_planning(sample_catalog())
	for number in ["DK-1600", "LD-1600"]:
		var desk = planning.add_article(number)
		var top = planning.pick(desk.position + Vector3(0.8, 3, 0.4), Vector3.DOWN).position
		var vase = put(planning, planning.catalog, "AC-VASE", top)
		planning.catalog.wait_until_built()
		if number == "DK-1600":
			desk.set_property_value("HEIGHT", 0.76)
		else:
			desk.set_joint_value(desk.get_joints()[0].name, 0.3)
		planning.catalog.wait_until_built()
		var now = desk.pick(desk.position + Vector3(0.8, 3, 0.4), Vector3.DOWN).position
		check(now.y > top.y + 0.01, "the top of %s has risen" % number)
		check_near(vase.position, now, "the vase on %s" % number)


func test_a_class_sees_its_real_elements_and_forgets_a_freed_one():
	var planning = add_planning(make_catalog({"classes.cls": [CLASSES]}))
	var plinth = planning.add_article("Plinth")
	var posts = [0, 1, 2].map(func(_index): return planning.add_article("Post"))
	posts[0].set_property_value("Tall", 0.2)
	check(posts[0].attach_to(plinth) and posts[1].attach_to(plinth), "two")
	check_near(posts[1].position, Vector3(0.5, 0.9, 0.5), "on the short one")
	check(not posts[2].attach_to(plinth), "the class takes no third")
	posts[1].free()
	check(posts[2].attach_to(plinth), posts[2].get_refusal())
