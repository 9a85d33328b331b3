@tool
extends Node
## The pictures of a list's entries: the data's own, and else rendered ones. An outdated picture is
## kept until the new one is there.

## Emitted when an entry has a new picture, or a reason for having none.
signal changed(key: String)

const Thumbnails: GDScript = preload("thumbnails.gd")
## How many are kept beside those that are wanted.
const MOST_PICTURES: int = 1000

var _listing: OfmlListing
var _catalog: OfmlCatalog
var _thumbnails: Thumbnails = Thumbnails.new()
var _pictures: Dictionary[String, Texture2D] = {}
## Why an entry has no geometry.
var _reasons: Dictionary[String, String] = {}
## The keys whose pictures are up to date.
var _current: Dictionary[String, bool] = {}
## The entries that wait for each of the data's images, and those that need to be rendered.
var _unread: Dictionary[String, Array] = {}
var _unrendered: Array[Dictionary] = []


## Entries with the same key have the same picture.
static func key_of(entry: Dictionary) -> String:
	return "\n".join([entry.kind, entry.name, entry.code, entry.image])


func _init(listing: OfmlListing = null) -> void:
	_listing = listing if listing else OfmlListing.new()
	_listing.picture_read.connect(_take_image)
	_thumbnails.failed.connect(_take_reason)
	_thumbnails.rendered.connect(_take_rendering)
	add_child(_thumbnails)


func get_picture(key: String) -> Texture2D:
	return _pictures.get(key)


func get_reason(key: String) -> String:
	return _reasons.get(key, "")


## Has these pictures made anew when they are next wanted.
func outdate(keys: PackedStringArray) -> void:
	for key: String in keys:
		_current.erase(key)
		_reasons.erase(key)


## Gets the pictures that these entries lack, in place of those that are still to come.
func request(catalog: OfmlCatalog, entries: Array[Dictionary]) -> void:
	if catalog != _catalog:
		_forget_all_but([])
	elif _pictures.size() > MOST_PICTURES + entries.size():
		_forget_all_but(entries)
	_catalog = catalog
	_unread.clear()
	_unrendered.clear()
	_thumbnails.request(catalog, _unrendered)
	for entry: Dictionary in entries:
		if entry.fault or key_of(entry) in _current:
			continue
		if entry.image:
			_unread.get_or_add(entry.image, []).append(entry)
		else:
			_unrendered.append(entry)
	_listing.read_pictures(PackedStringArray(_unread.keys()))
	_render_the_rest()


func _forget_all_but(entries: Array[Dictionary]) -> void:
	var wanted: Dictionary[String, bool] = {}
	for entry: Dictionary in entries:
		wanted[key_of(entry)] = true
	for key: String in _pictures.keys():
		if key not in wanted:
			_pictures.erase(key)
			outdate([key])


## The data's pictures come first, because they are quick.
func _render_the_rest() -> void:
	if _unread.is_empty():
		_thumbnails.request(_catalog, _unrendered)
		_unrendered.clear()


func _take_image(image: String, picture: Texture2D) -> void:
	for entry: Dictionary in _unread.get(image, []):
		if picture:
			_keep(entry, picture, null)
		else:
			_unrendered.append(entry)
	if _unread.erase(image):
		_render_the_rest()


func _take_reason(entry: Dictionary, reason: String) -> void:
	_reasons[key_of(entry)] = reason


func _take_rendering(entry: Dictionary, picture: Texture2D) -> void:
	_keep(entry, picture, _thumbnails.get_subject())


func _keep(entry: Dictionary, picture: Texture2D, subject: Node3D) -> void:
	var key: String = key_of(entry)
	_pictures[key] = picture
	_current[key] = true
	_listing.track_picture(key, entry.image, subject)
	changed.emit(key)
