extends Control
## A planning's floor plan, as large as fits.

## It is drawn this much larger and scaled down, for thinner lines.
const OVERSAMPLING: float = 2.0

var plan_view: OfmlPlanView = OfmlPlanView.new()


func _init(planning: OfmlPlanning) -> void:
	clip_contents = true
	plan_view.source = planning
	plan_view.scale = Vector2.ONE / OVERSAMPLING
	add_child(plan_view)


func _notification(what: int) -> void:
	if what == NOTIFICATION_THEME_CHANGED:
		plan_view.color = get_theme_color("font_color", "Label")


func _process(_delta: float) -> void:
	var drawn: Rect2 = plan_view.get_rect() if is_visible_in_tree() else Rect2()
	if not (drawn.has_area() and get_rect().has_area()):
		return
	var room: Vector2 = size * OVERSAMPLING * 0.98 / drawn.size
	var zoom: float = minf(room.x, room.y)
	if absf(zoom - 1.0) > 0.01:
		plan_view.pixels_per_metre *= zoom
	else:
		plan_view.position = -drawn.position / OVERSAMPLING + Vector2.ONE
