extends PanelContainer
## The showroom's one panel: options, the catalogue, layers, the article list and the plan.

const Actions: GDScript = preload("actions.gd")
const ArticleList: GDScript = preload("article_list.gd")
const CatalogList: GDScript = preload("res://addons/ofml/catalog_list.gd")
const Look: GDScript = preload("look.gd")
const LANGUAGES: Dictionary[String, String] = {"English": "en", "Deutsch": "de"}
const PLAN_WIDTH: float = 348.0
## Room for the walls, in metres.
const PLAN_MARGIN: float = 0.15

var tabs: TabContainer = TabContainer.new()
var options: OfmlOptions = OfmlOptions.new()
var plan_view: OfmlPlanView = OfmlPlanView.new()
var catalog_list: CatalogList = CatalogList.new(98)

var _actions: Actions
var _hint: Label = Label.new()
var _tools: HBoxContainer = HBoxContainer.new()


func _init(actions: Actions) -> void:
	_actions = actions
	theme = Look.theme()
	custom_minimum_size.x = 380
	var column: VBoxContainer = VBoxContainer.new()
	add_child(column)
	tabs.size_flags_vertical = Control.SIZE_EXPAND_FILL
	column.add_child(tabs)
	_add_options()
	_add_catalog()
	_add_layers()
	var list: VBoxContainer = _page("List")
	list.add_child(ArticleList.new(actions))
	_button(list, "Save as CSV", actions.save_list)
	_add_plan()
	column.add_child(_footer())
	actions.planning.selection_changed.connect(_show_selection)
	_show_selection(null)


func _add_options() -> void:
	var page: VBoxContainer = _page("Options")
	_hint.text = "Select an article to configure it."
	page.add_child(_hint)
	page.add_child(options)
	page.add_child(_tools)
	_button(_tools, "Turn", _actions.turn.bind(-PI / 2))
	_button(_tools, "Remove", _actions.remove)


func _add_catalog() -> void:
	catalog_list.name = "Add"
	catalog_list.kinds = ["article"]
	catalog_list.shows_authors_folder = false
	catalog_list.catalog = _actions.planning.catalog
	var items: ItemList = catalog_list.items
	var add: Callable = func(index: int, _at: Vector2, button: int) -> void:
		if button == MOUSE_BUTTON_LEFT:
			_actions.add(items.get_item_metadata(index))
	items.item_clicked.connect(add)
	tabs.add_child(catalog_list)


func _add_layers() -> void:
	var catalog: OfmlCatalog = _actions.planning.catalog
	var page: VBoxContainer = _page("Layers")
	for layer: String in catalog.get_layers():
		var box: CheckBox = CheckBox.new()
		box.name = layer
		box.text = layer.rsplit("_", true, 1)[-1].capitalize()
		box.button_pressed = catalog.is_layer_visible(layer)
		box.toggled.connect(func(is_on: bool) -> void: catalog.set_layer_visible(layer, is_on))
		page.add_child(box)


func _add_plan() -> void:
	var page: VBoxContainer = _page("Plan")
	var room: AABB = _actions.planning.border.grow(PLAN_MARGIN)
	var sheet: Control = Control.new()
	plan_view.source = _actions.planning
	plan_view.color = Look.INK
	# Twice as large and scaled down, for thinner lines.
	plan_view.pixels_per_metre = 2.0 * PLAN_WIDTH / room.size.x
	plan_view.scale = Vector2(0.5, 0.5)
	plan_view.position = Vector2(-room.position.x, -room.position.z) * PLAN_WIDTH / room.size.x
	sheet.custom_minimum_size = Vector2(room.size.x, room.size.z) * PLAN_WIDTH / room.size.x
	sheet.add_child(plan_view)
	page.add_child(sheet)
	_button(page, "Save as SVG", _actions.save_drawing.bind("user://plan.svg"))
	_button(page, "Save as DXF", _actions.save_drawing.bind("user://plan.dxf"))


func _footer() -> Control:
	var row: HBoxContainer = HBoxContainer.new()
	_button(row, "Save", _actions.save_plan)
	_button(row, "Load", _actions.load_plan)
	var language: OptionButton = OptionButton.new()
	LANGUAGES.keys().map(language.add_item)
	language.item_selected.connect(
		func(index: int) -> void: _actions.planning.catalog.language = LANGUAGES.values()[index]
	)
	row.add_child(language)
	return row


func _page(title: String) -> VBoxContainer:
	var scroll: ScrollContainer = ScrollContainer.new()
	scroll.name = title
	scroll.horizontal_scroll_mode = ScrollContainer.SCROLL_MODE_DISABLED
	tabs.add_child(scroll)
	var page: VBoxContainer = VBoxContainer.new()
	page.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	scroll.add_child(page)
	return page


func _button(parent: Control, text: String, action: Callable) -> void:
	var button: Button = Button.new()
	button.name = text
	button.text = text
	button.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	button.pressed.connect(action)
	parent.add_child(button)


func _show_selection(element: Node3D) -> void:
	options.article = element as OfmlArticle
	_hint.visible = element == null
	_tools.visible = element != null
