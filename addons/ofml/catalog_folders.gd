@tool
extends Tree
## The folders of a catalogue's tree. Those within a folder are added when it is first opened.

## Emitted with the folder that has been selected, or with [code]null[/code] for none.
signal folder_chosen(folder: Index.Folder)

const Index: GDScript = preload("catalog_index.gd")
## The folders side by side that are shown. A search finds what is in the others.
const MOST_FOLDERS: int = 2000

var _kinds: PackedStringArray


func _init() -> void:
	hide_root = true
	scroll_horizontal_enabled = false
	auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	item_collapsed.connect(_open, CONNECT_DEFERRED)
	item_selected.connect(func() -> void: folder_chosen.emit(get_selected().get_metadata(0)))
	nothing_selected.connect(_choose_none)


## Shows those of the folders that hold entries of these kinds.
func show_folders(folders: Array[Index.Folder], kinds: PackedStringArray) -> void:
	clear()
	_kinds = kinds
	var root: TreeItem = create_item()
	_add(root, folders)
	# Where there is no choice, the way is open.
	var item: TreeItem = root
	while _offered(item).size() == 1:
		item = _offered(item)[0]
		item.collapsed = false
		_open(item)


func _offered(parent: TreeItem) -> Array[TreeItem]:
	var is_offered: Callable = func(item: TreeItem) -> bool:
		return not item.get_metadata(0).is_for_authors
	var offered: Array[TreeItem] = parent.get_children().filter(is_offered)
	return offered if offered else parent.get_children()


func _add(parent: TreeItem, folders: Array[Index.Folder]) -> void:
	for folder: Index.Folder in folders.filter(_is_wanted).slice(0, MOST_FOLDERS):
		var item: TreeItem = create_item(parent)
		item.set_text(0, folder.title)
		item.set_metadata(0, folder)
		if folder.folders.any(_is_wanted):
			item.collapsed = true
			# It stands in for the folders within, and gives the item its arrow.
			create_item(item)


func _is_wanted(folder: Index.Folder) -> bool:
	return Array(_kinds).any(func(kind: String) -> bool: return kind in folder.kinds)


## The item may be gone by now, because a tree takes no new items while it handles a click.
func _open(item: Variant) -> void:
	if not is_instance_valid(item) or item.collapsed:
		return
	var first: TreeItem = item.get_first_child()
	if first and first.get_metadata(0) == null:
		first.free()
		_add(item, item.get_metadata(0).folders)


func _choose_none() -> void:
	deselect_all()
	folder_chosen.emit(null)
