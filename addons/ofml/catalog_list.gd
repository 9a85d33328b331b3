@tool
extends VBoxContainer
## A catalogue's entries as pictures, with a search field. It works in the editor and in a game.

## Emitted on a double click or Enter, with an entry of [method OfmlCatalog.get_entries].
signal entry_activated(entry: Dictionary)

const Thumbnails: GDScript = preload("thumbnails.gd")
## A real installation has too many entries to show at once.
const MOST_ITEMS: int = 300

var catalog: OfmlCatalog:
	set = _set_catalog
## The kinds of entry that are listed.
var kinds: PackedStringArray = ["article", "class", "block"]
var search: LineEdit = LineEdit.new()
var items: ItemList = ItemList.new()

var _entries: Array[Dictionary] = []
var _pictures: Dictionary[String, Texture2D] = {}
var _thumbnails: Thumbnails = Thumbnails.new()
var _is_stale: bool = false


func _init(picture_size: int = 96) -> void:
	search.placeholder_text = "Search"
	search.clear_button_enabled = true
	search.text_changed.connect(_fill.unbind(1))
	add_child(search)
	items.size_flags_vertical = Control.SIZE_EXPAND_FILL
	items.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	items.icon_mode = ItemList.ICON_MODE_TOP
	items.max_columns = 0
	items.same_column_width = true
	items.fixed_column_width = roundi(1.6 * picture_size)
	items.fixed_icon_size = Vector2i.ONE * picture_size
	items.item_activated.connect(_activate)
	items.set_drag_forwarding(_start_drag, Callable(), Callable())
	add_child(items)
	_thumbnails.rendered.connect(_show_picture)
	add_child(_thumbnails)
	visibility_changed.connect(refresh)


## Reads the entries anew if the catalogue has changed. A hidden list waits until it is shown.
func refresh() -> void:
	if _is_stale and is_visible_in_tree():
		_is_stale = false
		_pictures.clear()
		_entries.assign(catalog.get_entries() if catalog else [])
		_fill()


func _set_catalog(value: OfmlCatalog) -> void:
	if catalog:
		catalog.changed.disconnect(_outdate)
	catalog = value
	if catalog:
		catalog.changed.connect(_outdate)
	_outdate()


func _outdate() -> void:
	_is_stale = true
	refresh.call_deferred()


func _fill() -> void:
	items.clear()
	var missing: Array[Dictionary] = []
	for entry: Dictionary in _entries.filter(_matches).slice(0, MOST_ITEMS):
		var title: String = entry.text if entry.text else entry.title
		var index: int = items.add_item(title, _pictures.get(_key(entry)))
		items.set_item_metadata(index, entry)
		items.set_item_tooltip(index, "%s\n%s (%s)" % [title, entry.name, entry.kind])
		if _key(entry) not in _pictures:
			missing.append(entry)
	_thumbnails.request(catalog, missing)


func _matches(entry: Dictionary) -> bool:
	var haystack: String = "%s %s" % [entry.name, entry.text]
	var words: Array = search.text.split(" ", false)
	return entry.kind in kinds and words.all(haystack.containsn)


func _key(entry: Dictionary) -> String:
	return entry.kind + entry.name


func _show_picture(entry: Dictionary, picture: Texture2D) -> void:
	_pictures[_key(entry)] = picture
	for index: int in items.item_count:
		if items.get_item_metadata(index) == entry:
			items.set_item_icon(index, picture)


func _activate(index: int) -> void:
	entry_activated.emit(items.get_item_metadata(index))


func _start_drag(at: Vector2) -> Variant:
	var index: int = items.get_item_at_position(at, true)
	if index < 0:
		return null
	var preview: Label = Label.new()
	preview.text = items.get_item_text(index)
	items.set_drag_preview(preview)
	return {"type": "ofml_entry", "catalog": catalog, "entry": items.get_item_metadata(index)}
