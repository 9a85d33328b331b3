extends RefCounted
## What the view does with the left button. Places are pixels of the view, or global points.

const Edits: GDScript = preload("../edits.gd")
const Shapes: GDScript = preload("../shapes.gd")
const ACCENT: Color = Color("d9622b")
const INK: Color = Color("26292c")
## How near the pointer must be to a handle or a corner, in pixels.
const GRASP: float = 14.0

var edits: Edits
var view: Control


func _init(of_edits: Edits, of_view: Control) -> void:
	edits = of_edits
	view = of_view


## What the user can do now.
func hint() -> String:
	return ""


## Returns whether it wants the drag that may follow. If not, the camera gets that.
func press(_event: InputEventMouseButton) -> bool:
	return true


## The pointer has moved with the button down, and by more than a click allows.
func drag(_event: InputEventMouseMotion) -> void:
	pass


func release(_event: InputEventMouseButton, _has_dragged: bool) -> void:
	pass


func hover(_event: InputEventMouseMotion) -> void:
	pass


## Takes back what has been begun, and returns whether there was anything.
func cancel() -> bool:
	return false


## Draws on the view.
func draw() -> void:
	pass


func camera() -> Camera3D:
	return view.get_viewport().get_camera_3d()


func is_from_above() -> bool:
	return camera() != null and camera().projection == Camera3D.PROJECTION_ORTHOGONAL


## The origin and the direction.
func ray(pixel: Vector2) -> Array[Vector3]:
	var on_screen: Vector2 = view.get_global_transform_with_canvas() * pixel
	return [camera().project_ray_origin(on_screen), camera().project_ray_normal(on_screen)]


## Infinite where a pixel shows no floor.
func floor_at(pixel: Vector2) -> Vector3:
	var line: Array[Vector3] = ray(pixel)
	var ground: Plane = Plane(Vector3.UP, edits.planning.global_position.y)
	var point: Variant = ground.intersects_ray(line[0], line[1])
	return Vector3.INF if point == null else point


## Infinite for a point behind the camera.
func pixel_of(point: Vector3) -> Vector2:
	if not point.is_finite() or camera().is_position_behind(point):
		return Vector2.INF
	return (
		view.get_global_transform_with_canvas().affine_inverse()
		* camera().unproject_position(point)
	)


func draw_line(from: Vector3, to: Vector3, color: Color, width: float) -> void:
	if pixel_of(from).is_finite() and pixel_of(to).is_finite():
		view.draw_line(pixel_of(from), pixel_of(to), color, width, true)


func draw_handle(point: Vector3, color: Color = ACCENT) -> void:
	if pixel_of(point).is_finite():
		view.draw_circle(pixel_of(point), 8.0, Color.WHITE, true, -1.0, true)
		view.draw_circle(pixel_of(point), 6.0, color, true, -1.0, true)


## Writes a length on a tag that is centred on a pixel.
func draw_length(metres: float, pixel: Vector2, color: Color = INK) -> void:
	if not pixel.is_finite():
		return
	var text: String = ("%.2f m" % metres).replace(".", tr(".", "decimal mark"))
	var font: Font = view.get_theme_default_font()
	var font_size: int = view.get_theme_default_font_size()
	var size: Vector2 = font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size)
	var corner: Vector2 = (pixel - size / 2.0).round()
	view.draw_rect(Rect2(corner, size).grow_individual(5, 1, 5, 1), color)
	var base_line: Vector2 = corner + Vector2.DOWN * font.get_ascent(font_size)
	view.draw_string(font, base_line, text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size)
