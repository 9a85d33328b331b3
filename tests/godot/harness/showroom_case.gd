extends "test_case.gd"
## A test of the showroom app, which runs in the showroom's own project.

const User: GDScript = preload("user.gd")

var app: Node3D
var planning: OfmlPlanning
var planner: Control
var user: User = User.new()


func open_showroom() -> void:
	get_window().size = Vector2i(1600, 900)
	# Without a graphics card a frame of the room takes seconds.
	get_viewport().disable_3d = true
	TranslationServer.set_locale("en")
	add_child(user)
	app = load("res://showroom.tscn").instantiate()
	add_child(app)
	planning = app.get_node("Planning")
	planner = app.controls.planner
	planner.document.files.use_native_dialog = false
	planner.document.quotation_form.settings_path = ""
	await settled()


## Waits until all is built and nothing covers the screen.
func settled() -> void:
	planning.catalog.wait_until_built()
	await frames(3)
	while planner.document.cover.visible:
		await frames(1)


## A new plan with a room that is drawn between two points.
func draw_room(from: Vector3, to: Vector3) -> void:
	await user.keys("Ctrl+N")
	await settled()
	await user.drag(from, to)
	await settled()


## The visible control that is named by this text.
func control(text: String, below: Node = planner) -> Control:
	var all: Array[Node] = below.find_children(text, "Control", true, false)
	return all.filter(func(found: Control) -> bool: return found.is_visible_in_tree()).front()


func open_tab(title: String) -> void:
	var tabs: TabContainer = planner.side_panel.tabs
	var tab: Rect2 = tabs.get_tab_bar().get_tab_rect(tabs.get_node(title).get_index(false))
	await user.click(tabs.get_tab_bar().global_position + tab.get_center())


## Searches the catalogue, and gives the pixel of the first entry that is found.
func find_entry(words: String) -> Vector2:
	await open_tab("Catalogue")
	var list: Control = planner.side_panel.catalog_list
	await user.fill(list.search, words)
	while list.listing.is_busy():
		await frames(1)
	await frames(2)
	return list.items.global_position + list.items.get_item_rect(0).get_center()


## Types a path into the file dialog that is open.
func choose_file(path: String) -> void:
	check(planner.document.files.visible, "a dialog asks for %s" % path.get_file())
	await user.fill(planner.document.files.get_line_edit(), path)
	await user.keys("Enter")
	await settled()


func articles(number: String) -> Array:
	return planning.get_elements().filter(
		func(element: Node) -> bool: return element is OfmlArticle and number in element.article
	)


func label_texts(below: Control) -> Array:
	return below.find_children("*", "Label", true, false).map(
		func(label: Label) -> String: return label.text
	)


## With a display, keeps what the screen shows in the scratch folder.
func keep_picture(title: String) -> void:
	if DisplayServer.get_name() != "headless":
		get_viewport().disable_3d = false
		await frames(2)
		await RenderingServer.frame_post_draw
		get_viewport().get_texture().get_image().save_png(scratch(title + ".png"))
		get_viewport().disable_3d = true
