extends OptionButton
## Switches the language of the app and of the planning's catalogue. It brings the planner's German.

const Edits: GDScript = preload("edits.gd")
const GERMAN: Translation = preload("de.po")
const LANGUAGES: Dictionary[String, String] = {"English": "en", "Deutsch": "de"}

var _edits: Edits


func _init(edits: Edits) -> void:
	_edits = edits
	name = "Language"
	focus_mode = Control.FOCUS_NONE
	LANGUAGES.keys().map(add_item)
	item_selected.connect(func(index: int) -> void: use(LANGUAGES.values()[index]))
	TranslationServer.add_translation(GERMAN)


func _ready() -> void:
	select(maxi(LANGUAGES.values().find(TranslationServer.get_locale().get_slice("_", 0)), 0))


## [param code] is such as [code]de[/code].
func use(code: String) -> void:
	select(maxi(LANGUAGES.values().find(code), 0))
	TranslationServer.set_locale(code)
	_edits.planning.catalog.language = code
	_edits.remarked.emit("")
