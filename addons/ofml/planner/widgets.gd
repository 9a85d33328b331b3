extends RefCounted
## The plain controls that the planner's panels are made of. Each is named by its English text.


static func button(parent: Control, text: String, action: Callable) -> Button:
	var made: Button = Button.new()
	made.name = text
	made.text = text
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	made.focus_mode = Control.FOCUS_NONE
	made.pressed.connect(action)
	parent.add_child(made)
	return made


## Adds a label and a field to a grid of two columns, and gives the field.
static func labelled(grid: Control, text: String, field: Control) -> Control:
	var label: Label = Label.new()
	label.text = text
	grid.add_child(label)
	field.name = text
	field.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	grid.add_child(field)
	return field


static func number(least: float, most: float, step: float, unit: String = "") -> SpinBox:
	var made: SpinBox = SpinBox.new()
	made.min_value = least
	made.max_value = most
	made.step = step
	made.suffix = unit
	made.select_all_on_focus = true
	return made


static func grid(parent: Node, columns: int) -> GridContainer:
	var made: GridContainer = GridContainer.new()
	made.columns = columns
	parent.add_child(made)
	return made
