extends "test_case.gd"
## A test of the showroom app, which runs in the showroom's own project.

var app: Node3D
var planning: OfmlPlanning


func open_showroom() -> void:
	get_window().size = Vector2i(1600, 900)
	app = load("res://showroom.tscn").instantiate()
	add_child(app)
	planning = app.get_node("Planning")
	app.actions.plan_path = scratch("showroom.ofmlplan")
	planning.catalog.wait_until_built()
	await frames(3)


func label_texts(control: Control) -> Array:
	return control.find_children("*", "Label", true, false).map(
		func(own: Label) -> String: return own.text
	)
