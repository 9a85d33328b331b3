extends PanelContainer
## The planner's pages: the catalogue, the selection's options, the article list, the floor plan
## and the layers.

## Emitted when a click or Enter has added an entry of the catalogue.
signal entry_added

const ArticleTable: GDScript = preload("article_table.gd")
const CatalogList: GDScript = preload("../catalog_list.gd")
const Edits: GDScript = preload("edits.gd")
const LayerList: GDScript = preload("layer_list.gd")
const PlanSheet: GDScript = preload("plan_sheet.gd")
const SelectionPanel: GDScript = preload("selection_panel.gd")
const WIDTH: float = 400.0

var tabs: TabContainer = TabContainer.new()
var catalog_list: CatalogList = CatalogList.new(98)
var selection: SelectionPanel
var articles: ArticleTable
var plan: PlanSheet
var layers: LayerList

var _edits: Edits
## The item that the left button went down on, or -1.
var _pressed_item: int = -1


func _init(edits: Edits) -> void:
	_edits = edits
	custom_minimum_size.x = WIDTH
	add_child(tabs)
	catalog_list.name = "Catalogue"
	catalog_list.listing.folders_changed.connect(_offer_blocks_for_want_of_articles)
	catalog_list.items.gui_input.connect(_use_list)
	tabs.add_child(catalog_list)
	selection = SelectionPanel.new(edits)
	_add_page("Options", selection)
	articles = ArticleTable.new(edits)
	_add_page("List", articles)
	plan = PlanSheet.new(edits.planning)
	plan.name = "Plan"
	tabs.add_child(plan)
	layers = LayerList.new(edits)
	_add_page("Layers", layers)
	show_catalog()


## Shows the planning's catalogue, after it has been given another.
func show_catalog() -> void:
	catalog_list.shows_authors_folder = false
	catalog_list.catalog = _edits.planning.catalog


## Data without a tree or article numbers has only its classes and blocks to plan with.
func _offer_blocks_for_want_of_articles() -> void:
	var listing: OfmlListing = catalog_list.listing
	if catalog_list.shows_authors_folder or not listing.is_whole():
		return
	var folders: Array[Dictionary] = listing.get_folders(OfmlListing.ROOT, catalog_list.kinds)
	if folders and folders[0].for_authors:
		catalog_list.shows_authors_folder = true


func _add_page(title: String, content: Control) -> void:
	var scroll: ScrollContainer = ScrollContainer.new()
	scroll.name = title
	scroll.horizontal_scroll_mode = ScrollContainer.SCROLL_MODE_DISABLED
	content.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	scroll.add_child(content)
	tabs.add_child(scroll)


## A click adds when the button comes up, because until then it may become a drag.
func _use_list(event: InputEvent) -> void:
	var items: ItemList = catalog_list.items
	if event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		var item: int = items.get_item_at_position(event.position, true)
		if (
			not event.is_pressed()
			and item == _pressed_item
			and not get_viewport().gui_is_dragging()
		):
			_add(item)
		_pressed_item = item if event.is_pressed() else -1
	elif event.is_action_pressed("ui_accept") and items.is_anything_selected():
		_add(items.get_selected_items()[0])


func _add(item: int) -> void:
	var items: ItemList = catalog_list.items
	if item >= 0 and not items.is_item_disabled(item) and _edits.add(items.get_item_metadata(item)):
		entry_added.emit()
