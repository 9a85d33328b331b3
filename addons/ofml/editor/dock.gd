@tool
extends VBoxContainer
## The catalogue dock. A double click adds an entry beside the selected article.

const CatalogList: GDScript = preload("../catalog_list.gd")
const DataFolder: GDScript = preload("data_folder.gd")
const Edits: GDScript = preload("edits.gd")

var list: CatalogList = CatalogList.new(roundi(64 * EditorInterface.get_editor_scale()))
var data_folder: DataFolder = DataFolder.new()

var _picker: EditorResourcePicker = EditorResourcePicker.new()


func _init() -> void:
	name = "OFML"
	_picker.base_type = "OfmlCatalog"
	_picker.resource_changed.connect(show_catalog)
	_picker.resource_selected.connect(EditorInterface.edit_resource.unbind(1))
	add_child(_picker)
	data_folder.catalog_made.connect(show_catalog)
	add_child(data_folder)
	list.size_flags_vertical = Control.SIZE_EXPAND_FILL
	list.entry_activated.connect(_add)
	list.listing.found.connect(_check_path.unbind(1))
	add_child(list)


func _ready() -> void:
	EditorInterface.get_selection().selection_changed.connect(_follow_selection)
	visibility_changed.connect(_follow_scene)


func show_catalog(catalog: OfmlCatalog) -> void:
	if catalog != list.catalog:
		_picker.edited_resource = catalog
		data_folder.catalog = catalog
		data_folder.visible = catalog == null
		data_folder.message.hide()
		list.catalog = catalog


## Before the listing is whole, this would wait for the data to be opened.
func _check_path() -> void:
	if list.listing.is_whole():
		data_folder.check()
		data_folder.visible = list.catalog == null or data_folder.message.visible


func _follow_selection() -> void:
	for node: Node in EditorInterface.get_selection().get_selected_nodes():
		if node.get("catalog") is OfmlCatalog:
			show_catalog(node.get("catalog"))
			return
	_follow_scene()


func _follow_scene() -> void:
	var root: Node = EditorInterface.get_edited_scene_root()
	if root and list.catalog == null and is_visible_in_tree():
		for element: Node3D in OfmlScene.get_elements(root).slice(0, 1):
			show_catalog(element.get("catalog"))


func _add(entry: Dictionary) -> void:
	var selected: Array[Node] = EditorInterface.get_selection().get_selected_nodes()
	var hosts: Array[Node] = selected.filter(Edits.is_element)
	Edits.add_beside(list.catalog, entry, hosts.front() if hosts else null)
