@tool
extends SubViewport
## Renders small pictures of a catalogue's entries, one after the other, while it is in the tree.

## Emitted for each entry that was asked for. Without a display nothing is. One that has no geometry
## gets the [method plain_icon].
signal rendered(entry: Dictionary, picture: Texture2D)
## Emitted before that for an entry that has no geometry.
signal failed(entry: Dictionary, reason: String)

const SIZE: int = 192
const VIEW: Vector3 = Vector3(0.5, 0.42, 1.0)
## An empty box. It is no file, so that it needs no import.
const PLAIN_ICON: String = """<svg xmlns="http://www.w3.org/2000/svg" width="192" height="192">
<path d="M96 44 144 68V124L96 148 48 124V68ZM48 68 96 92 144 68M96 92V148" fill="none"
stroke="#888" stroke-width="4" stroke-linejoin="round"/></svg>"""
## The codes of the diagnostics that explain a lack of geometry, beside all errors.
const LACKS: PackedStringArray = [
	"encrypted-archive", "missing-block", "missing-class", "missing-geometry", "missing-table"
]

static var _plain_icon: WeakRef = weakref(null)

var _queue: Array[Dictionary] = []
var _catalog: OfmlCatalog
var _camera: Camera3D = Camera3D.new()
## The node that is being built or drawn, and its entry.
var _subject: Node3D
var _entry: Dictionary


## The node that shows an entry of [method OfmlCatalog.get_entries], or a leaf of
## [method OfmlCatalog.get_catalog_tree] in its variant.
static func instantiate(catalog: OfmlCatalog, entry: Dictionary) -> Node3D:
	var is_block: bool = entry.kind == "block"
	var node: Node3D = OdbNode.new() as Node3D if is_block else OfmlArticle.new()
	node.set("odb_name" if is_block else "article", entry.name)
	node.set("catalog", catalog)
	node.name = str(entry.name).get_slice("::", 3).to_pascal_case() if is_block else entry.title
	if not is_block and entry.get("code") and not node.call("set_variant_code", entry.code):
		push_warning("%s lacks its variant: %s" % [entry.name, node.call("get_refusal")])
	return node


## What stands for an entry that has no geometry.
static func plain_icon() -> Texture2D:
	var icon: Texture2D = _plain_icon.get_ref()
	if icon == null:
		var image: Image = Image.new()
		image.load_svg_from_string(PLAIN_ICON)
		image.generate_mipmaps()
		icon = ImageTexture.create_from_image(image)
		_plain_icon = weakref(icon)
	return icon


func _init() -> void:
	size = Vector2i(SIZE, SIZE)
	own_world_3d = true
	transparent_bg = true
	msaa_3d = Viewport.MSAA_4X
	render_target_update_mode = SubViewport.UPDATE_DISABLED
	_camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_camera.environment = Environment.new()
	_camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	_camera.environment.ambient_light_color = Color(0.7, 0.7, 0.7)
	add_child(_camera)
	var light: DirectionalLight3D = DirectionalLight3D.new()
	light.light_energy = 0.7
	light.rotation_degrees = Vector3(-55, 15, 0)
	add_child(light)


## Replaces what is still waiting.
func request(catalog: OfmlCatalog, entries: Array[Dictionary]) -> void:
	if DisplayServer.get_name() == "headless":
		return
	_catalog = catalog
	_queue = entries.duplicate()
	if _subject == null:
		_build_next()


## The node of the entry that a signal is being emitted for.
func get_subject() -> Node3D:
	return _subject


func _build_next() -> void:
	if _subject != null:
		_subject.queue_free()
		_subject.hide()
		_subject = null
	if not _queue.is_empty():
		_entry = _queue.pop_front()
		_subject = instantiate(_catalog, _entry)
		_subject.connect("built", _draw_subject, CONNECT_ONE_SHOT)
		add_child(_subject)


func _draw_subject() -> void:
	var bounds: AABB = _subject.call("get_aabb")
	if not bounds.has_surface():
		_give_up.call_deferred()
		return
	for placeholder: Node3D in _subject.find_children("Placeholder*", "Node3D", true, false):
		placeholder.hide()
	var extent: float = maxf(bounds.size.length(), 0.01)
	_camera.far = 3.0 * extent + 1.0
	var eye: Vector3 = bounds.get_center() + VIEW.normalized() * (extent + 0.1)
	_camera.look_at_from_position(eye, bounds.get_center())
	var seen: AABB = Transform3D(_camera.basis.inverse()) * bounds
	_camera.size = maxf(maxf(seen.size.x, seen.size.y), 0.01)
	render_target_update_mode = SubViewport.UPDATE_ONCE
	RenderingServer.frame_post_draw.connect(_deliver, CONNECT_ONE_SHOT)


func _give_up() -> void:
	if _subject.get("catalog") == _catalog:
		var explains: Callable = func(found: Dictionary) -> bool:
			return found.severity == "error" or found.code in LACKS
		var causes: Array = _subject.call("get_diagnostics").filter(explains)
		var cause: String = ", because " + causes[0].message if causes else ""
		failed.emit(_entry, "no geometry" + cause)
		rendered.emit(_entry, plain_icon())
	_build_next()


func _deliver() -> void:
	if _subject.get("catalog") == _catalog:
		rendered.emit(_entry, ImageTexture.create_from_image(get_texture().get_image()))
	_build_next()
