extends "../planner/cutaway.gd"
## Hides the walls, floors and ceilings from the renderer alone, so that the real ones show.

var is_hidden: bool = false:
	set(value):
		is_hidden = value
		_outdate()


func _exit_tree() -> void:
	if is_hidden:
		is_hidden = false
		for part: Variant in _building:
			if is_instance_valid(part) and part.is_inside_tree():
				_draw_generated(part, true)
	super()


func _draw_generated(node: Node, is_drawn: bool) -> void:
	super(node, is_drawn and not is_hidden)
