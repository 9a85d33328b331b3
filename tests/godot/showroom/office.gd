extends "../harness/showroom_case.gd"
## From an empty room to a hand-over, with nothing but the mouse and the keyboard.

@warning_ignore_start("untyped_declaration")

## By the sample's price table: four pairs of tops on five legs with four screens, fourteen chairs
## with armrests at the price from ten on, three cabinets and a table.
const NET = 4 * 760 + 5 * 140 + 4 * (90 + 165 * 1.2 * 0.4) + 14 * (350 + 65) + 3 * 480 + 1040

var folder


func test_an_office_for_eight():
	folder = scratch("office_%d" % Time.get_ticks_usec())
	DirAccess.make_dir_recursive_absolute(folder)
	await open_showroom()
	await build_the_room()
	await add_the_workplaces()
	await add_storage_and_a_meeting_table()
	await change_all_chairs()
	await undo_a_deletion()
	await save_and_reopen()
	await hand_over()


func build_the_room():
	await draw_room(Vector3(1, 0, 0.5), Vector3(11, 0, 8.5))
	await user.click(control("Door"))
	await user.click(Vector3(2.5, 0, 8.5))
	await user.click(control("Window"))
	for x in [3.5, 6.0, 8.5]:
		await user.click(Vector3(x, 0, 0.5))
	var walls = planning.get_elements()
	check_equal(
		walls.map(func(wall): return roundi(wall.width * 100)), [1000, 800, 1000, 800], "cm"
	)
	check_equal(walls.map(func(wall): return wall.openings.size()), [3, 0, 1, 0], "openings")


func add_the_workplaces():
	await user.drag(await find_entry("bench"), Vector3(3.4, 0, 2.8))
	await open_tab("Options")
	await user.click(control("Repeat…"))
	await user.fill(control("Copies"), "3")
	await user.click(control("Make the row"))
	var benches = articles("team_bench")
	check_equal(planning.get_row(benches[0]).size(), 4, "benches in the row")
	await user.click(Vector3(3.4, 0, 3.3))
	var chair = await find_entry("swivel")
	for _seat in 8:
		await user.click(chair)
	check_equal(
		articles("CH-100").filter(func(it): return it.get_host() in benches).size(), 8, "seats"
	)


func add_storage_and_a_meeting_table():
	await user.drag(await find_entry("cabinet 800"), Vector3(1.3, 0, 6.4))
	await user.keys("Ctrl+D")
	await user.keys("Ctrl+D")
	var cabinets = articles("CB-800")
	check_equal(cabinets.size(), 3, "cabinets")
	for cabinet in cabinets:
		check(absf(cabinet.global_position.x - 1.01) < 0.001, "at the wall: %s" % cabinet.position)
	await user.drag(await find_entry("meeting"), Vector3(7.5, 0, 6.4))
	var chair = await find_entry("swivel")
	for _seat in 6:
		await user.click(chair)
	await settled()
	for element in planning.get_elements():
		check_equal(element.find_collision(), null, "what %s reaches into" % element.name)


func change_all_chairs():
	await open_tab("Options")
	await user.click(control("Select alike"))
	await user.choose(planner.side_panel.selection.options.get_field("FABRIC"), "Rust")
	var fabrics = articles("CH-100").map(
		func(chair): return str(chair.get_property_value("FABRIC"))
	)
	check_equal(fabrics.count("RUST"), 14, "chairs in rust")
	await settled()
	await keep_picture("office")
	await user.click(control("From above"))


func undo_a_deletion():
	var before = planning.get_plan_text()
	await user.click(Vector3(7.5, 0.74, 6.4))
	await user.keys("Delete")
	check_equal(articles("meeting_table").size(), 0, "tables after the deletion")
	await user.keys("Ctrl+Z")
	await settled()
	check(planning.get_plan_text() == before, "the plan is as it was")


func save_and_reopen():
	var before = planning.get_plan_text()
	await user.keys("Ctrl+S")
	await choose_file(folder.path_join("office.ofmlplan"))
	await user.keys("Ctrl+N")
	await settled()
	check_equal(planning.get_elements().size(), 0, "elements of the new plan")
	await user.keys("Ctrl+O")
	await choose_file(folder.path_join("office.ofmlplan"))
	check(planning.get_plan_text() == before, "the same plan")


func hand_over():
	await user.choose(control("Export"), "Quotation…")
	var form = planner.document.quotation_form
	await user.fill(control("Project", form), "Office for eight")
	await user.fill(control("Customer", form), "Ng & <Sons>")
	await user.fill(control("Discount", form), "10")
	await user.fill(control("VAT", form), "19")
	await user.click(form.get_ok_button())
	await choose_file(folder.path_join("office.html"))
	var page = FileAccess.get_file_as_string(folder.path_join("office.html")).replace(",", "")
	for text in ["Ng &amp; &lt;Sons&gt;", "%.2f" % NET, "%.2f" % (NET * 0.9 * 1.19)]:
		check(text in page, "%s is in the quotation" % text)

	var titles = {"glb": "3D model (GLB)…", "usdz": "3D model (USDZ)…", "dxf": "Floor plan (DXF)…"}
	for ending in titles:
		await user.choose(control("Export"), titles[ending])
		await choose_file(folder.path_join("office." + ending))
	var state = GLTFState.new()
	check_equal(
		GLTFDocument.new().append_from_file(folder.path_join("office.glb"), state), OK, "GLB"
	)
	var is_chair = func(node): return "CH-100" in node.get("extras", {}).get("ofml_article", "")
	check_equal(state.json.nodes.filter(is_chair).size(), 14, "chairs in the GLB")
	var archive = ZIPReader.new()
	check_equal(archive.open(folder.path_join("office.usdz")), OK, "USDZ")
	check(".usd" in archive.get_files()[0], "its first file is the scene")
	var drawing = FileAccess.get_file_as_string(folder.path_join("office.dxf"))
	check("OFML_WALL" in drawing and "DEMO_OFFICE_D2_FURNITURE" in drawing, "the DXF's layers")
