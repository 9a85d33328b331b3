@tool
extends VBoxContainer
## A catalogue's folders above its entries as pictures, with a search field. It works in the editor
## and in a game, and reads and searches in the background.
##
## Each item of [member items] has an entry of [method OfmlCatalog.get_entries] as its metadata,
## with the [code]code[/code], [code]image[/code] and [code]fault[/code] of its leaf.

## Emitted on a double click or Enter, with the item's entry.
signal entry_activated(entry: Dictionary)

const Folders: GDScript = preload("catalog_folders.gd")
const Pictures: GDScript = preload("entry_pictures.gd")
const Thumbnails: GDScript = preload("thumbnails.gd")
## A real installation has too many entries to show at once. A button shows as many more.
const MOST_ITEMS: int = 300

var catalog: OfmlCatalog:
	set = _set_catalog
## The kinds of entry that are listed.
var kinds: PackedStringArray = ["article", "class", "block"]:
	set = _set_kinds
## Whether the folder for data authors is there: classes, blocks, and articles outside the tree.
var shows_authors_folder: bool = true:
	set = _set_shows_authors_folder
var search: LineEdit = LineEdit.new()
var folders: Folders = Folders.new()
var items: ItemList = ItemList.new()
## Says why an entry has no picture.
var remark: Label = Label.new()
var more: Button = Button.new()
## What it shows. It tells whether anything is still to come.
var listing: OfmlListing = OfmlListing.new()

var _limit: int = MOST_ITEMS
var _pictures: Pictures = Pictures.new(listing)
## The indices of the items that show each picture, by its key.
var _indices: Dictionary[String, Array] = {}
## An item without an icon is lower, so all would move when its picture comes.
var _blank: Texture2D = ImageTexture.create_from_image(
	Image.create_empty(1, 1, false, Image.FORMAT_RGBA8)
)
var _is_stale: bool = false


func _init(picture_size: int = 96) -> void:
	search.placeholder_text = "Search"
	search.clear_button_enabled = true
	search.text_changed.connect(_start_list.unbind(1))
	add_child(search)
	folders.size_flags_vertical = Control.SIZE_EXPAND_FILL
	folders.size_flags_stretch_ratio = 0.6
	folders.folder_chosen.connect(_choose_folder.unbind(1))
	items.size_flags_vertical = Control.SIZE_EXPAND_FILL
	items.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	items.texture_filter = CanvasItem.TEXTURE_FILTER_LINEAR_WITH_MIPMAPS
	items.icon_mode = ItemList.ICON_MODE_TOP
	items.max_columns = 0
	items.same_column_width = true
	items.fixed_column_width = roundi(1.6 * picture_size)
	items.fixed_icon_size = Vector2i.ONE * picture_size
	items.item_activated.connect(_activate)
	items.item_selected.connect(_explain)
	items.set_drag_forwarding(_start_drag, Callable(), Callable())
	remark.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	remark.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	remark.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	remark.max_lines_visible = 3
	remark.custom_minimum_size.x = picture_size
	remark.mouse_filter = Control.MOUSE_FILTER_PASS
	remark.hide()
	more.text = "Show more"
	more.pressed.connect(_show_more)
	more.hide()
	# The remark and the button take their room from the foot of the items, so that none moves.
	var lower: VBoxContainer = VBoxContainer.new()
	lower.size_flags_vertical = Control.SIZE_EXPAND_FILL
	for control: Control in [items, remark, more]:
		lower.add_child(control)
	var split: VSplitContainer = VSplitContainer.new()
	split.size_flags_vertical = Control.SIZE_EXPAND_FILL
	split.add_child(folders)
	split.add_child(lower)
	add_child(split)
	_pictures.changed.connect(_show_picture)
	add_child(_pictures)
	listing.folders_changed.connect(_show_folders)
	listing.found.connect(_fill)
	visibility_changed.connect(_catch_up)


## Blocks until it lists the catalogue as that is now. Left alone, it gets there in the background.
## A hidden list waits until it is shown.
func refresh() -> void:
	_catch_up()
	listing.wait()


func _set_catalog(value: OfmlCatalog) -> void:
	if catalog:
		catalog.changed.disconnect(_outdate)
	if value != catalog:
		# They would be taken for entries of the new one.
		_clear()
	catalog = value
	if catalog:
		catalog.changed.connect(_outdate)
	_outdate()


func _set_kinds(value: PackedStringArray) -> void:
	kinds = value
	_outdate()


func _set_shows_authors_folder(value: bool) -> void:
	shows_authors_folder = value
	_outdate()


func _outdate() -> void:
	_is_stale = true
	_catch_up.call_deferred()


func _catch_up() -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	_pictures.outdate(listing.read(catalog))
	_show_folders()
	if folders.get_root().get_first_child() == null:
		_clear()
	_ask()


func _clear() -> void:
	var none: Array[Dictionary] = []
	_fill(none)


func _show_folders() -> void:
	search.placeholder_text = "Search" if listing.is_whole() else "Reading the catalogue…"
	var chosen: int = folders.get_chosen()
	folders.show_folders(listing, kinds, shows_authors_folder)
	if folders.get_chosen() != chosen:
		_start_list()


func _choose_folder() -> void:
	search.set_text("")
	_start_list()


func _start_list() -> void:
	_limit = MOST_ITEMS
	items.get_v_scroll_bar().value = 0
	_ask()


func _show_more() -> void:
	_limit += MOST_ITEMS
	_ask()


func _ask() -> void:
	listing.search(folders.get_chosen(), search.text, kinds, _limit + 1, shows_authors_folder)


## The items that are right already stay, and so do the selection and the scrolling.
func _fill(found: Array[Dictionary]) -> void:
	var entries: Array[Dictionary] = found.slice(0, _limit)
	more.visible = found.size() > _limit
	var kept: int = 0
	var most: int = mini(entries.size(), items.item_count)
	while kept < most and items.get_item_metadata(kept) == entries[kept]:
		kept += 1
	for index: int in range(items.item_count - 1, kept - 1, -1):
		items.remove_item(index)
	remark.hide()
	_pictures.request(catalog, entries)
	_indices.clear()
	for index: int in entries.size():
		var entry: Dictionary = entries[index]
		if index >= kept:
			items.add_item(_title(entry))
			items.set_item_metadata(index, entry)
			items.set_item_disabled(index, entry.fault != "")
		_indices.get_or_add(Pictures.key_of(entry), []).append(index)
	for key: String in _indices:
		_show_picture(key)


func _title(entry: Dictionary) -> String:
	return entry.text if entry.text else entry.title


func _reason(entry: Dictionary) -> String:
	return entry.fault if entry.fault else _pictures.get_reason(Pictures.key_of(entry))


## The remark gives the first reason for a lack of geometry, until an item is selected.
func _show_picture(key: String) -> void:
	for index: int in _indices.get(key, []):
		var entry: Dictionary = items.get_item_metadata(index)
		var reason: String = _reason(entry)
		var picture: Texture2D = Thumbnails.plain_icon() if reason else _pictures.get_picture(key)
		items.set_item_icon(index, picture if picture else _blank)
		var detail: String = "\n" + reason if reason else " (%s)" % entry.kind
		items.set_item_tooltip(index, "%s\n%s%s" % [_title(entry), entry.name, detail])
		if not remark.visible:
			_explain(index)


func _explain(index: int) -> void:
	var entry: Dictionary = items.get_item_metadata(index)
	if _reason(entry):
		remark.text = "%s: %s" % [_title(entry), _reason(entry)]
		remark.tooltip_text = remark.text
		remark.show()


func _activate(index: int) -> void:
	entry_activated.emit(items.get_item_metadata(index))


func _start_drag(at: Vector2) -> Variant:
	var index: int = items.get_item_at_position(at, true)
	if index < 0 or items.is_item_disabled(index):
		return null
	var preview: Label = Label.new()
	preview.text = items.get_item_text(index)
	items.set_drag_preview(preview)
	return {"type": "ofml_entry", "catalog": catalog, "entry": items.get_item_metadata(index)}
