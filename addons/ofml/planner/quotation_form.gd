extends ConfirmationDialog
## Asks for the details of a quotation.

const Widgets: GDScript = preload("widgets.gd")
## What stays the same from one customer to the next.
const REMEMBERED: PackedStringArray = ["seller", "vat", "notes"]
const SECONDS_PER_DAY: int = 86400

## The file that keeps those between runs; empty for none.
var settings_path: String = ""

var _fields: Dictionary[String, Control] = {}


func _init() -> void:
	title = "Quotation"
	ok_button_text = "Save as…"
	var grid: GridContainer = Widgets.grid(self, 2)
	grid.custom_minimum_size.x = 520
	_fields = {
		"title": Widgets.labelled(grid, "Project", LineEdit.new()),
		"number": Widgets.labelled(grid, "Number", LineEdit.new()),
		"customer": Widgets.labelled(grid, "Customer", _lines()),
		"seller": Widgets.labelled(grid, "Seller", _lines()),
		"discount": Widgets.labelled(grid, "Discount", Widgets.number(0, 100, 0.01, "%")),
		"vat": Widgets.labelled(grid, "VAT", Widgets.number(0, 100, 0.01, "%")),
		"days": Widgets.labelled(grid, "Valid for days", Widgets.number(0, 999, 1)),
		"notes": Widgets.labelled(grid, "Notes", _lines()),
	}
	_fields.days.value = 30
	about_to_popup.connect(_recall, CONNECT_ONE_SHOT)
	confirmed.connect(_remember)


## What [method OfmlPlanning.save_quotation] takes. With 0% of VAT the amounts are net.
func get_details() -> Dictionary:
	var details: Dictionary = {"date": Time.get_date_string_from_system()}
	for key: String in _fields:
		if _fields[key] is SpinBox:
			_fields[key].apply()
		details[key] = _fields[key].get(_property(key))
	if details.days > 0:
		var today: int = Time.get_unix_time_from_datetime_string(details.date)
		var last_day: int = today + roundi(details.days) * SECONDS_PER_DAY
		details.valid_until = Time.get_date_string_from_unix_time(last_day)
	details.erase("days")
	if details.vat == 0:
		details.erase("vat")
	return details


func _lines() -> TextEdit:
	var field: TextEdit = TextEdit.new()
	field.custom_minimum_size.y = 88
	field.wrap_mode = TextEdit.LINE_WRAPPING_BOUNDARY
	field.gui_input.connect(_pass_focus.bind(field))
	return field


## Tab would otherwise be typed.
func _pass_focus(event: InputEvent, field: Control) -> void:
	if event.is_action_pressed("ui_focus_next", false, true):
		field.find_next_valid_focus().grab_focus()
		field.accept_event()


func _property(key: String) -> String:
	return "value" if _fields[key] is SpinBox else "text"


func _recall() -> void:
	var settings: Variant = null
	if FileAccess.file_exists(settings_path):
		var reader: JSON = JSON.new()
		reader.parse(FileAccess.get_file_as_string(settings_path))
		settings = reader.data
	for key: String in REMEMBERED:
		if settings is Dictionary and key in settings:
			_fields[key].set(_property(key), settings[key])


func _remember() -> void:
	var details: Dictionary = get_details()
	var settings: Dictionary = {}
	for key: String in REMEMBERED:
		settings[key] = details.get(key, 0.0)
	var file: FileAccess = (
		FileAccess.open(settings_path, FileAccess.WRITE) if settings_path else null
	)
	if file:
		file.store_string(JSON.stringify(settings, "\t"))
