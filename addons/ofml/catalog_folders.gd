@tool
extends Tree
## The folders of a catalogue's tree. Those within a folder are added when it is first opened. Each
## item has its entry of [method OfmlListing.get_folders] as its metadata.

## Emitted with the id of the folder that has been selected, as [method get_chosen] gives it.
signal folder_chosen(id: int)

var _listing: OfmlListing
var _kinds: PackedStringArray
var _shows_authors_folder: bool
var _has_opened_the_way: bool = false


func _init() -> void:
	hide_root = true
	scroll_horizontal_enabled = false
	auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	item_collapsed.connect(_open, CONNECT_DEFERRED)
	item_selected.connect(func() -> void: folder_chosen.emit(get_chosen()))
	nothing_selected.connect(_choose_none)


## Shows the folders that hold entries of these kinds. What is open or selected stays so.
func show_folders(listing: OfmlListing, kinds: PackedStringArray, with_authors: bool) -> void:
	_listing = listing
	_kinds = kinds
	_shows_authors_folder = with_authors
	var root: TreeItem = get_root() if get_root() else create_item()
	_fill(root, OfmlListing.ROOT)
	if root.get_first_child() == null:
		_has_opened_the_way = false
	elif listing.is_whole() and not _has_opened_the_way:
		_has_opened_the_way = true
		_open_the_way()


## The id of the folder that is selected, or [constant OfmlListing.ROOT].
func get_chosen() -> int:
	return get_selected().get_metadata(0).id if get_selected() else OfmlListing.ROOT


## Where there is no choice, the way is open.
func _open_the_way() -> void:
	var item: TreeItem = get_root()
	while _offered(item).size() == 1:
		item = _offered(item)[0]
		item.collapsed = false
		_open(item)


func _offered(parent: TreeItem) -> Array[TreeItem]:
	var is_offered: Callable = func(item: TreeItem) -> bool:
		return not item.get_metadata(0).for_authors
	var offered: Array[TreeItem] = parent.get_children().filter(is_offered)
	return offered if offered else parent.get_children()


## Makes an item's children those of a folder, and keeps the ones that are there already.
func _fill(parent: TreeItem, id: int) -> void:
	var wanted: Dictionary[int, Dictionary] = {}
	for folder: Dictionary in _listing.get_folders(id, _kinds):
		if _shows_authors_folder or not folder.for_authors:
			wanted[folder.id] = folder
	var kept: Dictionary[int, TreeItem] = {}
	for item: TreeItem in parent.get_children():
		if _is_stand_in(item) or item.get_metadata(0).id not in wanted:
			item.free()
		else:
			kept[item.get_metadata(0).id] = item
	var previous: TreeItem = null
	for folder: Dictionary in wanted.values():
		var item: TreeItem = kept.get(folder.id)
		if item == null:
			item = create_item(parent, -1 if previous else 0)
			item.set_text(0, folder.title)
			item.collapsed = true
		if previous and item.get_prev() != previous:
			item.move_after(previous)
		item.set_metadata(0, folder)
		_fill_below(item)
		previous = item


func _fill_below(item: TreeItem) -> void:
	var folder: Dictionary = item.get_metadata(0)
	var first: TreeItem = item.get_first_child()
	if first == null and folder.has_folders:
		item.collapsed = true
		create_item(item)
	elif first and not (_is_stand_in(first) and folder.has_folders):
		_fill(item, folder.id)


## It stands in for the folders within a closed one, and gives that its arrow.
func _is_stand_in(item: TreeItem) -> bool:
	return item.get_metadata(0) == null


## The item may be gone by now, because a tree takes no new items while it handles a click.
func _open(item: Variant) -> void:
	if not is_instance_valid(item) or item.collapsed:
		return
	var first: TreeItem = item.get_first_child()
	if first and _is_stand_in(first):
		_fill(item, item.get_metadata(0).id)


func _choose_none() -> void:
	deselect_all()
	folder_chosen.emit(OfmlListing.ROOT)
