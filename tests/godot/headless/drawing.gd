extends "res://harness/test_case.gd"
## Drawings, plans, sections and GIPSY's solids.

const ROWS = [
	"cube;o1;;0;0;0;0;0;0;${W:-1} 1 1 block;;",
	"pair;a;;0;0;0;0;0;0;1 1 1 block;;",
	";b;;1;0;0;0;0;0;1 1 1 block;;"
]


func check_close(actual, expected, what, tolerance = 1e-4):
	check(
		absf(actual - expected) <= tolerance, "%s: expected %s, got %s" % [what, expected, actual]
	)


func add_cube():
	return add_node(make_catalog({"odb3d.csv": ROWS}), "cube")


func add_solid(solid):
	var node = OfmlSolidNode.new()
	node.catalog = OfmlCatalog.new()
	node.solid = solid
	add_child(node)
	node.catalog.wait_until_built()
	return node


func test_an_isometric_cube_has_nine_visible_and_three_hidden_edges():
	var cube = add_cube()
	cube.rotation.y = 0.3
	var drawing = OfmlDrawing.new()
	check(drawing.draw_views(cube), drawing.get_refusal())
	check_close(drawing.get_lines()[0].visible_length, 9 * sqrt(2.0 / 3), "visible")
	check_close(drawing.get_lines()[0].hidden_length, 3 * sqrt(2.0 / 3), "hidden")


func test_a_scene_is_cut_and_saved_as_a_sheet():
	var cube = add_cube()
	add_node(cube.catalog, "cube", {"W": 2}).position.x = 3
	add_node(cube.catalog, "cube").hide()
	var drawing = OfmlDrawing.new()
	drawing.title = "<b> & co"
	drawing.views = ["front", "top"]
	drawing.sections = [Plane(Vector3.BACK, 0.5)]
	drawing.paper = "A4"
	drawing.dimensions = true
	check(drawing.draw_views(self), drawing.get_refusal())
	check_close(drawing.get_lines()[0].section_area, 3.0, "the two that are shown")
	check_equal(drawing.save(scratch("sheet.svg")), OK, drawing.get_refusal())
	var svg = FileAccess.get_file_as_string(scratch("sheet.svg"))
	check('width="297mm"' in svg and "&lt;b&gt; &amp; co" in svg, "A4, with its title as text")
	check(drawing.get_dxf().strip_edges().ends_with("EOF"), "DXF")
	check_equal(drawing.save(scratch("sheet.pdf")), ERR_FILE_CANT_WRITE, "another format")
	drawing.views = ["sideways"]
	check(not drawing.draw_views(self) and "sideways" in drawing.get_refusal(), "a wrong view")
	check_equal(drawing.get_svg(), "", "leaves no result")


func test_a_live_node_is_cut_and_exploded():
	var pair = add_node(make_catalog({"odb3d.csv": ROWS}), "pair")
	pair.section = Plane(Vector3.UP, 0.25)
	await pair.built
	check_near(vertex_bounds(pair).end, Vector3(2, 0.25, 1), "cut")
	check_close(pair.pick(Vector3(0.4, 5, 0.5), Vector3.DOWN).position.y, 0.25, "capped")
	pair.section = Plane()
	pair.explosion = 1.0
	await pair.built
	check_near(vertex_bounds(pair).size, Vector3(3, 1, 1), "each moves half a metre")


func test_a_plan_follows_the_scene():
	var cube = add_cube()
	var view = OfmlPlanView.new()
	view.source = self
	view.pixels_per_metre = 50
	add_child(view)
	await cube.built
	check(view.get_rect().is_equal_approx(Rect2(0, 0, 50, 50)), "its outline: %s" % view.get_rect())
	await frames(2)
	cube.position = Vector3(1, 0, 2)
	await view.draw
	cube.set_parameter("W", 2)
	await cube.built
	check(view.get_rect().is_equal_approx(Rect2(50, 100, 100, 50)), "moved: %s" % view.get_rect())
	var drawing = OfmlDrawing.new()
	check(drawing.draw_plan(self) and "<svg" in drawing.get_svg(), drawing.get_refusal())
	await frames(1)
	cube.free()
	check_equal(view.get_rect(), Rect2(), "empty")


func test_a_solid_is_meshed_drawn_and_follows_its_resource():
	var bore = OfmlHalfSpace.cylinder(Vector3.ZERO, Vector3.UP, 0.2).complement()
	var solid = OfmlSolid.new()
	var top = OfmlHalfSpace.plane(Vector3(0, 0.1, 0), Vector3.DOWN)
	solid.add_cell(
		[
			OfmlHalfSpace.cylinder(Vector3.ZERO, Vector3.UP, 0.5),
			bore,
			top,
			OfmlHalfSpace.plane(Vector3.ZERO, Vector3.UP)
		]
	)
	var node = add_solid(solid)
	check_near(node.get_aabb().size, Vector3(1, 0.1, 1), "a ring")
	top.origin.y = 0.3
	await node.built
	var copy = reloaded(node)
	add_child(copy)
	var drawing = OfmlDrawing.new()
	drawing.views = ["front"]
	drawing.sections = [Plane(Vector3.BACK, 0)]
	check(drawing.draw_views(copy), drawing.get_refusal())
	check_close(drawing.get_lines()[0].section_area, 2 * 0.3 * 0.3, "its section", 1e-3)


func test_an_unbounded_cell_says_so():
	var solid = OfmlSolid.new()
	solid.add_cell([OfmlHalfSpace.cone(Vector3.ZERO, Vector3.UP, 0.5)])
	var message = add_solid(solid).get_diagnostics()[0].message
	check("bounded" in message, message)
