@tool
extends VBoxContainer
## The catalogue dock. A double click adds an entry beside the selected article.

const CatalogList: GDScript = preload("../catalog_list.gd")
const Edits: GDScript = preload("edits.gd")

var list: CatalogList = CatalogList.new(roundi(64 * EditorInterface.get_editor_scale()))

var _picker: EditorResourcePicker = EditorResourcePicker.new()
var _hint: Label = Label.new()


func _init() -> void:
	name = "OFML"
	_picker.base_type = "OfmlCatalog"
	_picker.resource_changed.connect(show_catalog)
	_picker.resource_selected.connect(EditorInterface.edit_resource.unbind(1))
	add_child(_picker)
	_hint.text = "Choose or make an OfmlCatalog, and click it to set its path."
	_hint.autowrap_mode = TextServer.AUTOWRAP_WORD
	_hint.custom_minimum_size.x = 100
	add_child(_hint)
	list.size_flags_vertical = Control.SIZE_EXPAND_FILL
	list.entry_activated.connect(_add)
	add_child(list)


func _ready() -> void:
	EditorInterface.get_selection().selection_changed.connect(_follow_selection)
	visibility_changed.connect(_follow_scene)


func show_catalog(catalog: OfmlCatalog) -> void:
	if catalog != list.catalog:
		_picker.edited_resource = catalog
		_hint.visible = catalog == null
		list.catalog = catalog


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
