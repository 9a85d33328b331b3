@tool
extends VBoxContainer
## A catalogue's folders above its entries as pictures, with a search field. It works in the editor
## and in a game.
##
## Each item of [member items] has an entry of [method OfmlCatalog.get_entries] as its metadata,
## with the [code]code[/code], [code]image[/code] and [code]fault[/code] of its leaf.

## Emitted on a double click or Enter, with the item's entry.
signal entry_activated(entry: Dictionary)

const Folders: GDScript = preload("catalog_folders.gd")
const Index: GDScript = preload("catalog_index.gd")
const Thumbnails: GDScript = preload("thumbnails.gd")
## A real installation has too many entries to show at once. A button shows as many more.
const MOST_ITEMS: int = 300
const MOST_PICTURES: int = 2000
## For how long in each frame the data's pictures are read.
const READING_MSEC: int = 4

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

var _index: Index = Index.new()
## The folder that is selected, if any.
var _folder: Index.Folder
var _limit: int = MOST_ITEMS
var _pictures: Dictionary[String, Texture2D] = {}
## Why an entry has no geometry, by its key.
var _reasons: Dictionary[String, String] = {}
## The entries whose pictures are yet to be read, and those that need to be rendered.
var _unread: Array[Dictionary] = []
var _unrendered: Array[Dictionary] = []
var _thumbnails: Thumbnails = Thumbnails.new()
var _is_stale: bool = false


func _init(picture_size: int = 96) -> void:
	search.placeholder_text = "Search"
	search.clear_button_enabled = true
	search.text_changed.connect(_start_list.unbind(1))
	add_child(search)
	folders.size_flags_vertical = Control.SIZE_EXPAND_FILL
	folders.size_flags_stretch_ratio = 0.6
	folders.folder_chosen.connect(_choose_folder)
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
	var split: VSplitContainer = VSplitContainer.new()
	split.size_flags_vertical = Control.SIZE_EXPAND_FILL
	split.add_child(folders)
	split.add_child(items)
	add_child(split)
	remark.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	remark.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	remark.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	remark.max_lines_visible = 3
	remark.custom_minimum_size.x = picture_size
	remark.mouse_filter = Control.MOUSE_FILTER_PASS
	remark.hide()
	add_child(remark)
	more.text = "Show more"
	more.pressed.connect(_show_more)
	more.hide()
	add_child(more)
	_thumbnails.rendered.connect(_show_picture)
	_thumbnails.failed.connect(_show_reason)
	add_child(_thumbnails)
	visibility_changed.connect(refresh)


## Reads the tree anew if the catalogue has changed. A hidden list waits until it is shown.
func refresh() -> void:
	if not (_is_stale and is_visible_in_tree()):
		return
	_is_stale = false
	_pictures.clear()
	_reasons.clear()
	_index = Index.new(catalog.get_catalog_tree()) if catalog else Index.new()
	_folder = null
	var first_level: Array[Index.Folder] = _index.offered.folders.duplicate()
	if shows_authors_folder:
		first_level.append(_index.for_authors)
	folders.show_folders(first_level, kinds)
	_start_list()


func _set_catalog(value: OfmlCatalog) -> void:
	if catalog:
		catalog.changed.disconnect(_outdate)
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
	refresh.call_deferred()


func _choose_folder(folder: Index.Folder) -> void:
	_folder = folder
	search.set_text("")
	_start_list()


func _start_list() -> void:
	_limit = MOST_ITEMS
	_fill()
	items.get_v_scroll_bar().value = 0


func _show_more() -> void:
	_limit += MOST_ITEMS
	_fill()


## A search looks through all folders. The one for data authors counts only if it is selected, or
## if nothing else is found.
func _find() -> Array[Dictionary]:
	var scope: Index.Folder = _folder if _folder else _index.offered
	if search.text:
		scope = _index.for_authors if scope.is_for_authors else _index.offered
	var found: Array[Dictionary] = _index.find(scope, search.text, kinds, _limit + 1)
	if found.is_empty() and shows_authors_folder and scope == _index.offered:
		return _index.find(_index.for_authors, search.text, kinds, _limit + 1)
	return found


func _fill() -> void:
	var found: Array[Dictionary] = _find()
	more.visible = found.size() > _limit
	remark.hide()
	items.clear()
	_unread.clear()
	_unrendered.clear()
	_thumbnails.request(catalog, _unrendered)
	if _pictures.size() > MOST_PICTURES + _limit:
		_pictures.clear()
	for entry: Dictionary in found.slice(0, _limit):
		var key: String = _key(entry)
		var index: int = items.add_item(_title(entry), _pictures.get(key))
		items.set_item_metadata(index, entry)
		items.set_item_tooltip(index, "%s\n%s (%s)" % [_title(entry), entry.name, entry.kind])
		items.set_item_disabled(index, entry.fault != "")
		if _reason(entry):
			_mark(index)
		elif key not in _pictures:
			_unread.append(entry)
	_read_pictures()


## Reads some of the data's pictures, and goes on in the next frame. The other entries are rendered.
func _read_pictures() -> void:
	var end: int = Time.get_ticks_msec() + READING_MSEC
	while _unread and catalog and Time.get_ticks_msec() < end:
		var entry: Dictionary = _unread.pop_front()
		var picture: Texture2D = catalog.get_picture(entry.image) if entry.image else null
		if picture:
			_show_picture(entry, picture)
		else:
			_unrendered.append(entry)
	var next_frame: Signal = (Engine.get_main_loop() as SceneTree).process_frame
	if _unread.is_empty() or catalog == null:
		_thumbnails.request(catalog, _unrendered)
		_unrendered.clear()
		if next_frame.is_connected(_read_pictures):
			next_frame.disconnect(_read_pictures)
	elif not next_frame.is_connected(_read_pictures):
		next_frame.connect(_read_pictures)


func _title(entry: Dictionary) -> String:
	return entry.text if entry.text else entry.title


func _key(entry: Dictionary) -> String:
	return "\n".join([entry.kind, entry.name, entry.code, entry.image])


func _reason(entry: Dictionary) -> String:
	return entry.fault if entry.fault else _reasons.get(_key(entry), "")


func _items_of(entry: Dictionary) -> Array:
	var is_it: Callable = func(index: int) -> bool:
		var other: Dictionary = items.get_item_metadata(index)
		return other.name == entry.name and _key(other) == _key(entry)
	return range(items.item_count).filter(is_it)


func _show_picture(entry: Dictionary, picture: Texture2D) -> void:
	_pictures[_key(entry)] = picture
	for index: int in _items_of(entry):
		items.set_item_icon(index, picture)


func _show_reason(entry: Dictionary, reason: String) -> void:
	_reasons[_key(entry)] = reason
	_items_of(entry).map(_mark)


## Shows that an item has no geometry. The remark gives the first reason, until one is selected.
func _mark(index: int) -> void:
	var entry: Dictionary = items.get_item_metadata(index)
	items.set_item_icon(index, Thumbnails.plain_icon())
	items.set_item_tooltip(index, "%s\n%s\n%s" % [_title(entry), entry.name, _reason(entry)])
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
