extends "res://harness/list_case.gd"
## The catalogue tree, its list, and the swatches of options.

const Thumbnails: GDScript = preload("res://addons/ofml/thumbnails.gd")
const PANEL: String = """package ::acme::desks; import ::ofml::oi::*;
public class Panel : OiOdbPlElement {
	public func initialize(pFa, pNa) {
		OiOdbPlElement::initialize(pFa, pNa);
		setupProperty2(@LOOK, ["Y", 0, 0, @FixedSingleV], "Look", 1, 3);
		setPropChoiceList(@LOOK, [[@red, "[b]Red", 1, NULL, NULL],
			[@gone, "Gone", 0, NULL, NULL], [@blue, "Blue", 1, NULL, NULL]]);
		setPropHintText(@LOOK, "[i]Felt & <wool>");
		setPropClass(@LOOK, "Surface");
		getDynamicProps()[@LOOK] = @red;
		setArticleSpec("panel");
	}
	public func getOdbInfo() {
		var tInfo = OiOdbPlElement::getOdbInfo();
		tInfo[@LOOK] = getPropValue(@LOOK) == @red ? "red" : "blue";
		return tInfo;
	}
}"""


func titled(nodes: Array, title: String) -> Dictionary:
	return nodes.filter(func(node: Dictionary) -> bool: return node.title == title)[0]


func found(list: CatalogList, text: String) -> Array:
	list.search.text = text
	list.search.text_changed.emit(text)
	return listed(list)


func select_folder(list: CatalogList, titles: Array) -> void:
	var item: TreeItem = list.folders.get_root()
	for title: String in titles:
		item.collapsed = false
		await frames(1)
		var has_title: Callable = func(child: TreeItem) -> bool: return child.get_text(0) == title
		item = item.get_children().filter(has_title)[0]
	item.select(0)


func add_options(article: OfmlArticle) -> OfmlOptions:
	var options: OfmlOptions = OfmlOptions.new()
	options.article = article
	add_child(options)
	return options


func swatch_buttons(options: OfmlOptions, key: String) -> Array[Button]:
	var end: int = Time.get_ticks_msec() + 20000
	await frames(1)
	while options.get_swatch_buttons(key).is_empty() and Time.get_ticks_msec() < end:
		await frames(1)
	return options.get_swatch_buttons(key)


func states(buttons: Array[Button], property: String) -> Array:
	return buttons.map(func(button: Button) -> Variant: return button.get(property))


func test_the_tree_has_titles_pictures_and_variants() -> void:
	var catalog: OfmlCatalog = sample_catalog()
	catalog.language = "de"
	var tree: Array[Dictionary] = catalog.get_catalog_tree()
	var series: Dictionary = titled(titled(tree, "Demo").children, "Büromöbel")
	var leaf: Dictionary = titled(titled(series.children, "Stauraum").children, "Vitrine")
	check_equal(catalog.get_picture(leaf.image).get_size(), Vector2(128, 128), "its picture")
	check(catalog.get_picture("demo/basics/1/oak.jpg") == null, "a texture is none")
	check(tree.back().for_authors, "the last folder")
	var cabinet: OfmlArticle = Thumbnails.instantiate(catalog, leaf)
	add_child(cabinet)
	check_equal(cabinet.get_property_value("DOORS"), "GLASS", "its variant")
	var copy: OfmlArticle = reloaded(cabinet)
	add_child(copy)
	check_equal(copy.get_property_value("DOORS"), "GLASS", "which is saved")


func test_a_leaf_gives_a_metatype_in_its_variant() -> void:
	var list: CatalogList = await add_list(sample_catalog())
	check_equal(found(list, "walnut"), ["Walnut desk with a screen"], "found")
	var desk: OfmlArticle = Thumbnails.instantiate(list.catalog, list.items.get_item_metadata(0))
	add_child(desk)
	check_equal(desk.get_article_info().get("article"), "DK-2000", "its width")
	check_equal(desk.get_property_value("COLOUR"), "WALNUT", "its finish")
	var fabrics: Array[Button] = await swatch_buttons(add_options(desk), "desk_screen_1/FABRIC")
	check_equal(fabrics.size(), 4, "its screen has swatches")


func test_the_list_browses_and_searches() -> void:
	var list: CatalogList = await add_list(sample_catalog())
	check("Screen" in listed(list) and "screen" not in listed(list), "no blocks at first")
	await select_folder(list, ["Demo", "Office furniture", "Seating"])
	check_equal(listed(list), ["Swivel chair", "Task chair", "Sofa"], "a folder")
	await settled(list)
	check_equal(list.items.get_item_icon(2).get_width(), 128, "a picture")
	check_equal(found(list, "LAMP brass"), ["Floor lamp in brass"], "a search leaves the folder")
	check_equal(found(list, "seating chair"), ["Swivel chair", "Task chair"], "by a folder")
	check_equal(found(list, "desk_corner"), ["desk_corner"], "a block, where nothing else fits")
	await select_folder(list, ["For data authors", "Demo", "Office furniture", "Classes"])
	check_equal([list.search.text, listed(list)], ["", ["Cabinet", "Shelving"]], "the classes")


func test_the_list_keeps_its_kinds_and_entries() -> void:
	var list: CatalogList = await add_list(sample_catalog())
	list.kinds = ["block"]
	check_equal(found(list, "side_table"), ["side_table"], "only blocks")
	var activated: Array[Dictionary] = []
	list.entry_activated.connect(activated.append)
	list.items.item_activated.emit(0)
	var plain: Dictionary = titled(list.catalog.get_entries(), "side_table")
	for key: String in plain:
		check_equal(activated[0][key], plain[key], "as get_entries() has it")


func test_a_long_tree_is_listed_in_parts_and_a_missing_article_says_why() -> void:
	var rows: Array = ["LOST;default;1;A"]
	var blocks: Array = []
	for index: int in 400:
		rows.append("B%d;default;1;A" % index)
		blocks.append("B%d;o1;;0;0;0;0;0;0;1 1 1 block" % index)
	var files: Dictionary = {"odb3d.csv": blocks, "cat/structure.csv": rows}
	var list: CatalogList = await add_list(make_catalog(files))
	check_equal([list.items.item_count, list.more.visible], [300, true], "the first part")
	check(list.items.is_item_disabled(0), "it cannot be added")
	check_equal(list.items.get_item_icon(0), Thumbnails.plain_icon(), "its icon")
	check("has no article `LOST`" in list.remark.text, list.remark.text)
	list.more.pressed.emit()
	check_equal([list.items.item_count, list.more.visible], [401, false], "the rest")
	var fault: Dictionary = list.catalog.get_diagnostics()[0]
	check_equal([fault.file, fault.line], ["structure.csv", 1], "its row")


func test_swatches_and_their_field_follow_each_other() -> void:
	var cabinet: OfmlArticle = add_article(sample_catalog(), "CB-800")
	var options: OfmlOptions = add_options(cabinet)
	var buttons: Array[Button] = await swatch_buttons(options, "METAL")
	check_equal(states(buttons, "button_pressed"), [true, false], "at first")
	check_equal(options.get_swatch_buttons("LAYOUT").size(), 0, "a layout is no finish")
	buttons[1].pressed.emit()
	check_equal(cabinet.get_property_value("METAL"), "BRASS", "a swatch sets the article")
	await frames(1)
	var field: OptionButton = options.get_field("METAL")
	check_equal(field.selected, 1, "and the field")
	field.select(0)
	field.item_selected.emit(0)
	buttons = await swatch_buttons(options, "METAL")
	check_equal(states(buttons, "button_pressed"), [true, false], "the field sets the swatches")
	var sizes: Array = cabinet.get_choice_images("COLOUR").map(
		func(image: Texture2D) -> int: return image.get_width()
	)
	check_equal(sizes, [64, 64, 64, 64, 200, 200], "made ones, and the data's woods")


func test_options_have_groups_hints_and_disabled_swatches() -> void:
	var files: Dictionary = {
		"odb3d.csv": ['panel;o1;;0;0;0;0;0;0;1 1 1 block;${LOOK:-"red"}'],
		"panel.cls": [PANEL],
		"red.mat": ["dif 1 0 0"],
		"blue.mat": ["dif 0 0 1"],
	}
	var panel: OfmlArticle = add_article(make_catalog(files), "Panel")
	var options: OfmlOptions = add_options(panel)
	var buttons: Array[Button] = await swatch_buttons(options, "LOOK")
	check_equal(states(buttons, "tooltip_text"), ["[b]Red", "Blue", "Gone"], "the labels")
	check_equal(states(buttons, "disabled"), [false, false, true], "the last is disabled")
	check_equal(buttons[1].icon.get_image().get_pixel(0, 0), Color.BLUE, "its material")
	var texts: Array = options.find_children("*", "Label", true, false).map(
		func(label: Label) -> String: return label.text
	)
	check("Surface" in texts and "[i]Felt & <wool>" in texts, str(texts))
	panel.free()
	buttons[1].pressed.emit()
	await frames(2)
	check_equal(options.get_swatch_buttons("LOOK").size(), 0, "the article was freed")
