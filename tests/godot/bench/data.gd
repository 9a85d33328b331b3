extends RefCounted
## The inputs that both sides of the benchmarks share.

## Our resolution at which the booleans' circles have SIDES sides.
const RESOLUTION: float = 0.63
const SIDES: int = 32
## What the default resolution gives a rack's posts.
const POST_SIDES: int = 24
const RING_SIZE: Vector2i = Vector2i(24, 12)
const FLOOR_ARTICLES: int = 2000
## The options that the floor's articles differ in. There are 100 combinations.
const FLOOR_OPTIONS: Dictionary = {
	"DK-1200": {"DEPTH": [0.7, 0.8, 0.9], "LEGS": ["LOOP", "POST"], "COLOUR": ["OAK", "WALNUT"]},
	"DK-1600": {"DEPTH": [0.7, 0.8, 0.9], "LEGS": ["LOOP", "POST"], "HEIGHT": [0.72, 0.74, 0.76]},
	"CB-800":
	{"HEIGHT": [0.78, 1.16], "LAYOUT": ["MIXED", "DOORS"], "COLOUR": ["WHITE", "SAGE", "INK"]},
	"CB-1000": {"HEIGHT": [0.78, 1.16], "LAYOUT": ["MIXED", "DOORS", "DRAWERS"]},
	"SH-900": {"HEIGHT": [0.85, 1.2, 1.55, 1.9, 2.25], "COLOUR": ["OAK", "WALNUT"]},
	"CH-100":
	{
		"ARMS": ["FIXED", "NONE"],
		"FABRIC": ["SLATE", "MOSS", "OAT", "RUST"],
		"METAL": ["ALU", "BLACK"]
	},
	"SF-100": {"WIDTH": [0.9, 1.5, 2.1], "FABRIC": ["SLATE", "MOSS", "OAT", "RUST"]},
	"SC-100": {"WIDTH": [0.8, 1.2, 1.6, 2.0], "FABRIC": ["MOSS", "OAT"]},
	"LP-100": {"SIZE": ["DESK", "FLOOR"], "METAL": ["BLACK", "WHITE", "BRASS"]},
}


static func scratch(path: String) -> String:
	return OS.get_environment("OFML_TEST_SCRATCH").path_join(path)


static func samples() -> String:
	return OS.get_environment("OFML_TEST_CHECKOUT").path_join("godot_project/catalog")


## A catalogue whose disk cache is empty.
static func cold_catalog() -> OfmlCatalog:
	var catalog: OfmlCatalog = OfmlCatalog.new()
	catalog.cache_path = scratch("caches/%d" % OS.get_process_id())
	return catalog


## From 1 to 2: what makes each article of a workload different.
static func size(index: int, count: int) -> float:
	return 1.0 + float(index) / count


static func place(index: int) -> Vector3:
	return Vector3(index % 50, 0, floori(index / 50.0)) * 2.5


## Pairs of an article number and its values.
static func floor_configurations() -> Array[Array]:
	var all: Array[Array] = []
	for number: String in FLOOR_OPTIONS:
		var variants: Array[Dictionary] = [{}]
		for key: String in FLOOR_OPTIONS[number]:
			var before: Array[Dictionary] = variants
			variants = []
			for value: Variant in FLOOR_OPTIONS[number][key]:
				for variant: Dictionary in before:
					variants.append(variant.merged({key: value}))
		for variant: Dictionary in variants:
			all.append([number, variant])
	return all


## The corners of a torus's triangles, counter-clockwise.
static func ring() -> PackedVector3Array:
	var corners: PackedVector3Array = []
	for around: int in RING_SIZE.x:
		for across: int in RING_SIZE.y:
			for step: Vector2i in [
				Vector2i.ZERO,
				Vector2i.RIGHT,
				Vector2i.ONE,
				Vector2i.ZERO,
				Vector2i.ONE,
				Vector2i.DOWN
			]:
				var angles: Vector2 = (
					Vector2((Vector2i(around, across) + step) % RING_SIZE)
					/ Vector2(RING_SIZE)
					* TAU
				)
				corners.append(
					Vector3(0.04 + 0.015 * cos(angles.y), 0.015 * sin(angles.y), 0).rotated(
						Vector3.UP, angles.x
					)
				)
	return corners


static func write_catalogs() -> void:
	var rows: PackedStringArray = ["board;o1;;;;;;;;diff csg", ";o1.o1;;;;;;;;$W 0.02 0.6 block"]
	for hole: int in range(1, 7):
		rows.append(";o1.h%d;;$W %d * 7 /;-0.01;0.05;;;;0.04 0.004 cyl" % [hole, hole])
	rows.append_array(["bored;o1;;;;;;;;diff csg", ";o1.o1;;;;;;;;$W 75 / sphere"])
	rows.append(";o1.o2;;-0.03;-0.03;0;;;-45;0.1 0.006 cyl")
	rows.append_array(["bitten;o1;;;;;;;;diff csg", ';o1.o1;;;;;;;;"""ring"" 1 1 1 imp"'])
	rows.append(";o1.o2;;0.045;0.01;0.005;;;;$W 75 / sphere")
	rows.append_array(["knob;o1;;;;;;;;union csg", ";o1.o1;;;;;;;;$W 75 / sphere"])
	rows.append(";o1.o2;;0.004;0;0.002;30;;;0.06 0.008 cyl")
	write("parts/bench/parts/1/odb3d.csv", rows + _rack("rack"))

	var lines: PackedStringArray = []
	var corners: PackedVector3Array = ring()
	for index: int in corners.size():
		lines.append("v %.8f %.8f %.8f" % [corners[index].x, corners[index].y, corners[index].z])
		if index % 3 == 2:
			lines.append("f -3 -2 -1")
	write("parts/bench/parts/1/ring.obj", lines)

	for count: int in [1000, 10000]:
		rows = []
		for index: int in count:
			rows.append_array(_rack("rack%d" % index))
		write("rows%d/bench/parts/1/odb3d.csv" % count, rows)


static func _rack(block: String) -> PackedStringArray:
	var rows: PackedStringArray = []
	for part: int in range(1, 11):
		rows.append("%s;b%d;;0;%d 5 /;0;;;;$W %d 100 / 0.4 block" % [block, part, part, part])
		rows.append("%s;c%d;;%d 10 /;0;0;;;;$W %d + 0.02 cyl" % [block, part, part, part])
	return rows


static func write(path: String, lines: PackedStringArray) -> void:
	DirAccess.make_dir_recursive_absolute(scratch(path).get_base_dir())
	FileAccess.open(scratch(path), FileAccess.WRITE).store_string("\n".join(lines))
