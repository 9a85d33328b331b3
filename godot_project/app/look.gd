extends RefCounted
## The colours and the theme of the showroom.

const ACCENT: Color = Color("d9622b")
const INK: Color = Color("26292c")
const MUTED: Color = Color("6d7175")
const PAPER: Color = Color("f7f6f3")
const FIELD: Color = Color("e9e7e2")
const HOVER: Color = Color("dcd9d2")
const TEXT_TYPES: PackedStringArray = [
	"Label",
	"Button",
	"MenuButton",
	"OptionButton",
	"CheckBox",
	"LineEdit",
	"TextEdit",
	"ItemList",
	"PopupMenu",
	"TabContainer",
	"TooltipLabel",
	"Tree"
]
const FONT_COLORS: PackedStringArray = [
	"font_color",
	"font_hover_color",
	"font_hovered_color",
	"font_focus_color",
	"font_pressed_color",
	"font_hover_pressed_color",
	"font_selected_color",
	"font_hovered_selected_color",
	"caret_color",
]


static func theme() -> Theme:
	var result: Theme = Theme.new()
	result.default_font_size = 15
	for type: String in TEXT_TYPES:
		for color: String in FONT_COLORS:
			result.set_color(color, type, INK)
	result.set_color("font_unselected_color", "TabContainer", MUTED)
	result.set_color("font_placeholder_color", "LineEdit", MUTED)
	result.set_color("font_uneditable_color", "LineEdit", MUTED)
	result.set_color("font_disabled_color", "Button", Color(MUTED, 0.6))
	result.set_color("clear_button_color", "LineEdit", MUTED)
	result.set_color("font_accelerator_color", "PopupMenu", MUTED)
	result.set_color("selection_color", "LineEdit", Color(ACCENT, 0.3))
	result.set_color("selection_color", "TextEdit", Color(ACCENT, 0.3))
	for icon: String in ["up_icon_modulate", "down_icon_modulate"]:
		result.set_color(icon, "SpinBox", INK)
	for icon: String in ["arrow", "arrow_collapsed"]:
		result.set_icon(icon, "Tree", _darkened(ThemeDB.get_default_theme().get_icon(icon, "Tree")))
	result.set_constant("draw_guides", "Tree", 0)
	result.set_constant("modulate_arrow", "OptionButton", 1)
	result.set_constant("separation", "VBoxContainer", 10)
	result.set_constant("v_separation", "GridContainer", 6)
	result.set_font_size("font_size", "HeaderMedium", 22)
	result.set_font_size("font_size", "HeaderSmall", 18)
	result.set_font_size("font_size", "ItemList", 13)
	result.set_type_variation("Status", "Label")
	result.set_type_variation("Toolbar", "PanelContainer")
	var clear: Color = Color(PAPER, 0.0)
	for style: Array in [
		["PanelContainer", "panel", _box(PAPER, 16, 16)],
		["Toolbar", "panel", _box(PAPER, 8, 8)],
		["AcceptDialog", "panel", _box(PAPER, 16, 16)],
		["TooltipPanel", "panel", _box(PAPER, 8, 4)],
		["TextEdit", "normal", _box(FIELD, 10, 6)],
		["ProgressBar", "background", _box(HOVER, 0, 0)],
		["ProgressBar", "fill", _box(ACCENT, 0, 0)],
		["Status", "normal", _box(PAPER, 12, 6)],
		["Button", "normal", _box(FIELD, 10, 6)],
		["Button", "disabled", _box(clear, 10, 6)],
		["Button", "hover", _box(HOVER, 10, 6)],
		["Button", "pressed", _box(ACCENT.lerp(PAPER, 0.6), 10, 6)],
		["CheckBox", "normal", _box(clear, 10, 6)],
		["CheckBox", "pressed", _box(clear, 10, 6)],
		["LineEdit", "normal", _box(FIELD, 10, 6)],
		["LineEdit", "read_only", _box(clear, 10, 6)],
		["ItemList", "panel", _box(clear, 0, 0)],
		["ItemList", "hovered", _box(FIELD, 0, 0)],
		["ItemList", "selected", _box(HOVER, 0, 0)],
		["ItemList", "selected_focus", _box(HOVER, 0, 0)],
		["Tree", "panel", _box(FIELD, 6, 4)],
		["Tree", "focus", _box(clear, 0, 0)],
		["Tree", "selected", _box(HOVER, 0, 0)],
		["Tree", "selected_focus", _box(HOVER, 0, 0)],
		["PopupMenu", "panel", _box(PAPER, 6, 6)],
		["PopupMenu", "hover", _box(HOVER, 0, 0)],
		["TabContainer", "panel", _box(clear, 0, 14)],
		["TabContainer", "tab_unselected", _box(clear, 9, 6)],
		["TabContainer", "tab_hovered", _box(FIELD, 9, 6)],
		["TabContainer", "tab_selected", _box(HOVER, 9, 6)],
	]:
		result.set_stylebox(style[1], style[0], style[2])
	return result


## The default theme's icons are made for a dark ground.
static func _darkened(icon: Texture2D) -> Texture2D:
	var image: Image = icon.get_image()
	if image == null:
		return icon
	image = image.duplicate()
	image.adjust_bcs(0.0, 1.0, 1.0)
	return ImageTexture.create_from_image(image)


static func _box(color: Color, across: float, down: float) -> StyleBoxFlat:
	var box: StyleBoxFlat = StyleBoxFlat.new()
	box.bg_color = color
	box.set_corner_radius_all(6)
	box.set_content_margin_all(across)
	box.content_margin_top = down
	box.content_margin_bottom = down
	return box
