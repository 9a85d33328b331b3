extends Node3D
## The workloads with this addon. Each function ends once its meshes are in the tree.

const Data: GDScript = preload("data.gd")

var catalog: OfmlCatalog = Data.cold_catalog()
var structure: int = OdbNode.STRUCTURE_MERGED


func boards(count: int) -> void:
	_build("parts", ["board"], count, Data.RESOLUTION)


func booleans(count: int) -> void:
	_build("parts", ["bored", "bitten", "knob"], count, Data.RESOLUTION)


func racks(count: int) -> void:
	_build("parts", ["rack"], count, 0.5)


## Opens a table of this many blocks of 20 rows, lists them and builds the last.
func rows(count: int) -> void:
	catalog.path = Data.scratch("rows%d" % count)
	_add(catalog.get_odb_names()[-1], {"W": 1.0}, 0.5)
	catalog.wait_until_built()


func office(count: int) -> void:
	order_office(count)
	catalog.wait_until_built()


func order_office(count: int) -> void:
	catalog.path = Data.samples()
	var configurations: Array[Array] = Data.floor_configurations()
	for index: int in count:
		var article: OfmlArticle = OfmlArticle.new()
		article.article = configurations[index % configurations.size()][0]
		article.property_values = configurations[index % configurations.size()][1]
		article.catalog = catalog
		if structure != OdbNode.STRUCTURE_MERGED:
			article.structure = structure
		article.position = Data.place(index)
		add_child(article)


func prepare_copies() -> void:
	racks(1)


func copies(count: int) -> void:
	for index: int in range(1, count):
		var node: OdbNode = OdbNode.new()
		node.odb_name = "rack"
		node.parameters = {"W": 1.0}
		node.catalog = catalog
		if structure != OdbNode.STRUCTURE_MERGED:
			node.structure = structure
		node.position = Data.place(index)
		add_child(node)
	catalog.wait_until_built()


func _build(data: String, blocks: PackedStringArray, count: int, resolution: float) -> void:
	catalog.path = Data.scratch(data)
	for index: int in count:
		_add(blocks[index % blocks.size()], {"W": Data.size(index, count)}, resolution)
	catalog.wait_until_built()


func _add(block: String, parameters: Dictionary, resolution: float) -> void:
	var node: OdbNode = OdbNode.new()
	node.odb_name = block
	node.parameters = parameters
	node.resolution = resolution
	node.catalog = catalog
	add_child(node)
