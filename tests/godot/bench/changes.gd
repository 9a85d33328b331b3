extends SceneTree
## Prints the process's memory after each thousand changes of an article's width, as JSON.
## No width comes twice, and each is built.

const Data: GDScript = preload("data.gd")
const Measure: GDScript = preload("measure.gd")
const CHANGES: int = 10000


func _initialize() -> void:
	var cabinet: OfmlArticle = OfmlArticle.new()
	cabinet.article = "Cabinet"
	cabinet.catalog = OfmlCatalog.new()
	cabinet.catalog.path = Data.samples()
	await process_frame
	root.add_child(cabinet)
	var mebibytes: Array[float] = []
	for change: int in range(1, CHANGES + 1):
		cabinet.set_property_value("WIDTH", lerpf(0.7, 1.2, float(change) / CHANGES))
		cabinet.catalog.wait_until_built()
		if change % 1000 == 0:
			await process_frame
			mebibytes.append(Measure.memory("VmRSS"))
	print(JSON.stringify({"mib": mebibytes}))
	quit()
