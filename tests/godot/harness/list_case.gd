extends "res://harness/test_case.gd"
## What the tests of a catalogue's list share.

const CatalogList: GDScript = preload("res://addons/ofml/catalog_list.gd")


func add_list(catalog: OfmlCatalog) -> CatalogList:
	var list: CatalogList = CatalogList.new()
	list.catalog = catalog
	add_child(list)
	await settled(list)
	return list


func settled(list: CatalogList) -> void:
	await frames(1)
	while list.listing.is_busy():
		await frames(1)


func listed(list: CatalogList) -> Array:
	return range(list.items.item_count).map(list.items.get_item_text)
