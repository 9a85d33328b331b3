@tool
extends RefCounted
## A catalogue's tree laid out in a row: a folder is a range of leaves, and a search is one pass.


## A node of the tree that has others below it.
class Folder:
	var title: String
	var folders: Array[Folder] = []
	## Its leaves are those from [member start] to before [member end].
	var start: int
	var end: int
	## The kinds of those leaves, as keys.
	var kinds: Dictionary[String, bool] = {}
	var is_for_authors: bool


## All but the folder for data authors.
var offered: Folder = Folder.new()
var for_authors: Folder = Folder.new()

var _leaves: Array[Dictionary] = []
## For each leaf, in lower case: its title, its name and the titles of its folders.
var _words: PackedStringArray = []


func _init(tree: Array[Dictionary] = []) -> void:
	var last: Dictionary = tree.back() if tree else {}
	for_authors.is_for_authors = true
	if last.get("for_authors", false):
		_add(offered, tree.slice(0, -1), "")
		for_authors.title = last.title
		_add(for_authors, last.children, "")
	else:
		_add(offered, tree, "")


## The first different entries of a folder that are of these kinds and have all the words of a text.
func find(folder: Folder, text: String, kinds: PackedStringArray, most: int) -> Array[Dictionary]:
	var words: PackedStringArray = text.to_lower().split(" ", false)
	var found: Dictionary[Array, Dictionary] = {}
	for index: int in range(folder.start, folder.end):
		var leaf: Dictionary = _leaves[index]
		if _has_all(_words[index], words) and leaf.kind in kinds:
			found[[leaf.kind, leaf.name, leaf.code, leaf.title]] = _entry(leaf)
			if found.size() == most:
				break
	return Array(found.values(), TYPE_DICTIONARY, &"", null)


func _add(folder: Folder, nodes: Array, titles: String) -> void:
	folder.start = _leaves.size()
	for node: Dictionary in nodes:
		var start: int = _leaves.size()
		if "name" in node:
			_leaves.append(node)
			_words.append((node.title + " " + node.name + titles).to_lower())
			folder.kinds[node.kind] = true
		if node.children:
			var inner: Folder = Folder.new()
			inner.title = node.title
			inner.is_for_authors = folder.is_for_authors
			# A long title would be copied for each leaf below it.
			_add(inner, node.children, titles + " " + str(node.title).left(80))
			inner.start = start
			folder.folders.append(inner)
			folder.kinds.merge(inner.kinds)
	folder.end = _leaves.size()


func _has_all(haystack: String, words: PackedStringArray) -> bool:
	for word: String in words:
		if not haystack.contains(word):
			return false
	return true


## A leaf in the form of [method OfmlCatalog.get_entries], with what only the tree knows.
func _entry(leaf: Dictionary) -> Dictionary:
	var last_part: String = str(leaf.name).split("::", true, 3)[-1]
	return {
		"name": leaf.name,
		"title": last_part,
		"kind": leaf.kind,
		"text": leaf.title if leaf.kind == "article" or leaf.title != last_part else "",
		"code": leaf.code,
		"image": leaf.image,
		"fault": leaf.fault,
	}
