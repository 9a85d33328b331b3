extends "res://harness/list_case.gd"
## What is rebuilt and listed anew when files change, and the list of a large catalogue.

const SERIES: int = 40
const BLOCKS: int = 150

var _rebuilt: Array[String] = []


func change(catalog: OfmlCatalog, path: String, text: String) -> void:
	_rebuilt.clear()
	write_file(catalog.path.path_join(path), text)
	check(catalog.reload_if_changed(), path + " is noticed")
	catalog.wait_until_built()
	_rebuilt.sort()


func watched(node: Node3D, title: String) -> Node3D:
	node.connect("built", _rebuilt.append.bind(title))
	return node


func colour(node: Node3D) -> Color:
	return (meshes(node)[0] as MeshInstance3D).get_active_material(0).albedo_color


func two_series() -> OfmlCatalog:
	var catalog: OfmlCatalog = make_catalog(
		{
			"odb3d.csv":
			['oaken;o1;;0;0;0;0;0;0;1 1 1 block;"oak"', 'ashen;o1;;0;0;0;0;0;0;1 2 1 block;"ash"'],
			"oak.mat": ["dif 1 0 0"],
			"ash.mat": ["dif 0 1 0"],
			"../ANY/1/db/ocd_article.csv": ["oaken;P;ACME;S;;;0;0;1;C62;"],
			"../ANY/1/db/ocd_price.csv": ["oaken;;S;B;;;10.00;1;EUR;20200101;99991231;1;"],
			"../ANY/1/oam/oam_article2ofml.csv":
			["oaken;::ofml::oi::OiOdbPlElement;::acme::desks::oaken;"],
		}
	)
	write_file(catalog.path + "/acme/seats/1/odb3d.csv", "stool;o1;;0;0;0;0;0;0;1 1 3 block")
	return catalog


## Series `s00` to `s39`, each with a tree of the blocks `b0_0` and so on in the folder `Blocks`.
func large_catalog() -> OfmlCatalog:
	var root: String = scratch("large_%d" % Time.get_ticks_usec())
	for series: int in SERIES:
		var blocks: PackedStringArray = []
		var rows: PackedStringArray = ["@F;default;1;F"]
		for index: int in BLOCKS:
			blocks.append('b%d_%d;o1;;0;0;0;0;0;0;1 1 1 block;"oak"' % [series, index])
			rows.append("b%d_%d;default;2;A" % [series, index])
		var folder: String = root + "/acme/s%02d/1/" % series
		write_file(folder + "odb3d.csv", "\n".join(blocks))
		write_file(folder + "oak.mat", "dif 1 0 0")
		write_file(folder + "cat/structure.csv", "\n".join(rows))
		write_file(folder + "cat/text.csv", "@F;default;en;Blocks")
	return open_catalog(root)


func test_a_changed_file_rebuilds_only_what_has_read_it() -> void:
	var catalog: OfmlCatalog = two_series()
	var oaken: Node3D = watched(add_node(catalog, "::acme::desks::oaken"), "oaken")
	var ashen: Node3D = watched(add_node(catalog, "::acme::desks::ashen"), "ashen")
	var stool: OdbNode = watched(add_node(catalog, "::acme::seats::stool"), "stool")
	var article: OfmlArticle = watched(add_article(catalog, "::acme::desks::oaken"), "article")
	catalog.wait_until_built()
	check(not catalog.reload_if_changed(), "nothing has changed")
	change(catalog, "acme/desks/1/oak.mat", "dif 0 0 1.0")
	check_equal(_rebuilt, ["article", "oaken"], "a material")
	check_equal([oaken, article, ashen].map(colour), [Color.BLUE, Color.BLUE, Color.GREEN], "shown")
	change(catalog, "acme/desks/1/ash.mat", "dif 1 1 1.0")
	check_equal([_rebuilt, colour(ashen)], [["ashen"], Color.WHITE], "one that was read before")

	var mesh: Mesh = meshes(article)[0].mesh
	change(catalog, "acme/seats/1/odb3d.csv", "stool;o1;;0;0;0;0;0;0;1 1 4.5 block")
	check("oaken" not in _rebuilt and meshes(article)[0].mesh == mesh, "another series' table")
	check_near(stool.get_aabb().size, Vector3(1, 1, 4.5), "its own block")
	check_equal(article.get_price().total, 10.0, "the price")
	var price: String = "oaken;;S;B;;;125.00;1;EUR;20200101;99991231;1;"
	change(catalog, "acme/desks/ANY/1/db/ocd_price.csv", price)
	check_equal(article.get_price().total, 125.0, "the new price")


func test_files_and_packages_that_come_later_are_found() -> void:
	var catalog: OfmlCatalog = make_catalog({"odb3d.csv": ['a;o1;;0;0;0;0;0;0;1 1 1 block;"elm"']})
	var plain: OdbNode = add_built(catalog, "::acme::desks::a")
	var lost: OdbNode = add_built(catalog, "::other::seats::b")
	await get_tree().create_timer(0.05).timeout
	change(catalog, "acme/desks/1/elm.mat", "dif 0 0 1")
	check_equal(colour(plain), Color.BLUE, "a material")
	change(catalog, "other/seats/1/odb3d.csv", "b;o1;;0;0;0;0;0;0;1 2 3 block")
	check_near(lost.get_aabb().size, Vector3(1, 2, 3), "a package")

	var later: OfmlCatalog = open_catalog(catalog.path + "_later")
	var waiting: OdbNode = add_built(later, "c")
	change(later, "acme/desks/1/odb3d.csv", "c;o1;;0;0;0;0;0;0;3 2 1 block")
	check_near(waiting.get_aabb().size, Vector3(3, 2, 1), "the whole folder")
	change(later, "acme/desks/1/odb3d.csv", "c;o1;;0;0;0;0;0;0;3 2 1.5 block")
	check_near(waiting.get_aabb().size, Vector3(3, 2, 1.5), "which is watched from then on")


func test_a_change_overtakes_a_build_that_is_on_its_way() -> void:
	var catalog: OfmlCatalog = two_series()
	add_built(catalog, "::acme::desks::oaken")
	var second: OdbNode = add_node(catalog, "::acme::desks::oaken", {"UNUSED": 1})
	OS.delay_msec(50)
	change(catalog, "acme/desks/1/oak.mat", "dif 0 0 1.0")
	check_equal(colour(second), Color.BLUE, "its colour")


func test_a_large_list_is_searched_in_the_background() -> void:
	var list: CatalogList = await add_list(large_catalog())
	check_equal([listed(list)[0], listed(list)[299]], ["b0_0", "b1_149"], "the first page")
	check_equal(list.folders.get_root().get_first_child().get_child_count(), SERIES, "its series")
	for text: String in ["b3", "b39_1", "b39_149"]:
		list.search.text = text
		list.search.text_changed.emit(text)
	await settled(list)
	check_equal(listed(list), ["b39_149"], "the last search counts")
	list.catalog = two_series()
	check_equal(list.items.item_count, 0, "no entry of another catalogue can be taken")
	list.search.text = ""
	list.refresh()
	check_equal(listed(list), ["oaken"], "refresh() waits")
	list.catalog = null
	await settled(list)
	check_equal([listed(list), list.folders.get_root().get_child_count()], [[], 0], "none")


func test_a_list_keeps_its_place_when_files_change() -> void:
	var catalog: OfmlCatalog = large_catalog()
	var list: CatalogList = await add_list(catalog)
	var folder: TreeItem = list.folders.get_root().get_first_child().get_child(7)
	folder.select(0)
	await settled(list)
	list.items.select(3)
	var node: OdbNode = add_built(catalog, "::acme::s07::b7_3")
	list.listing.track_picture("seventh", "", node)
	list.listing.track_picture("eighth", "", add_built(catalog, "::acme::s08::b8_3"))
	change(catalog, "acme/s07/1/oak.mat", "dif 0 0 1.0")
	check_equal(Array(list.listing.read(catalog)), ["seventh"], "only its picture is outdated")
	check(list.listing.is_whole(), "a material does not concern the tree")

	write_file(catalog.path + "/acme/s00/1/cat/structure.csv", "")
	change(catalog, "acme/s07/1/cat/text.csv", "@F;default;en;Blocks\nb7_149;default;en;Last")
	await settled(list)
	check_equal([listed(list)[0], listed(list)[-1]], ["b7_0", "Last"], "the new title")
	check_equal([list.folders.get_selected(), folder.get_index()], [folder, 6], "the folder stays")
	check_equal(Array(list.items.get_selected_items()), [3], "and so does the selected item")


func test_a_list_can_be_freed_while_it_reads() -> void:
	var catalog: OfmlCatalog = large_catalog()
	var list: CatalogList = CatalogList.new()
	list.catalog = catalog
	add_child(list)
	var listing: WeakRef = weakref(list.listing)
	list.free()
	check(listing.get_ref() == null, "its listing goes with it")
	check_equal((await add_list(catalog)).items.item_count, 300, "another list reads it all")
