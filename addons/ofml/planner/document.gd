extends Control
## A planning as a file: New, Open, Save, Save As, exports and the choice of a data folder, with
## their dialogs. It asks before unsaved work is lost. Put it in front of the other controls.

## Emitted when a plan is new or has been opened, and all of it is built.
signal opened
## Emitted when the planning has been given another catalogue.
signal catalog_changed

const Cover: GDScript = preload("cover.gd")
const Edits: GDScript = preload("edits.gd")
const Exports: GDScript = preload("exports.gd")
const QuotationForm: GDScript = preload("quotation_form.gd")
const ENDING: String = "ofmlplan"
const KINDS: PackedStringArray = ["article", "class", "block"]
const DIALOG_SIZE: Vector2i = Vector2i(900, 600)

## The plan's file; empty until it has one.
var path: String = ""
var cover: Cover = Cover.new()
var exports: Exports
var files: FileDialog = FileDialog.new()
var question: ConfirmationDialog = ConfirmationDialog.new()
var quotation_form: QuotationForm = QuotationForm.new()

var _edits: Edits
var _planning: OfmlPlanning
## The plan as it was when it was last opened or saved.
var _saved_text: String = ""
## What follows the choice of a file, and what follows the question.
var _on_chosen: Callable
var _on_answered: Callable


func _init(edits: Edits) -> void:
	_edits = edits
	_planning = edits.planning
	set_anchors_preset(Control.PRESET_FULL_RECT)
	mouse_filter = Control.MOUSE_FILTER_IGNORE
	cover.lifted.connect(_finish_opening)
	exports = Exports.new(edits)
	exports.progressed.connect(func(share: float) -> void: cover.show_progress("Exporting…", share))
	exports.finished.connect(cover.hide)
	files.access = FileDialog.ACCESS_FILESYSTEM
	files.use_native_dialog = true
	files.mode_overrides_title = false
	files.current_dir = OS.get_system_dir(OS.SYSTEM_DIR_DOCUMENTS)
	for chosen: Signal in [files.file_selected, files.dir_selected]:
		chosen.connect(func(file: String) -> void: _on_chosen.call(file), CONNECT_DEFERRED)
	question.title = "Unsaved changes"
	question.dialog_text = "Save the changes to this plan?"
	question.ok_button_text = "Save"
	question.add_button("Discard", true, "discard").name = "Discard"
	question.confirmed.connect(func() -> void: save(_on_answered), CONNECT_DEFERRED)
	question.custom_action.connect(_discard.unbind(1))
	quotation_form.confirmed.connect(_choose_export.bind("html"), CONNECT_DEFERRED)
	for child: Node in [cover, exports, files, question, quotation_form]:
		add_child(child)


func _ready() -> void:
	cover.wait_for(_planning)


## Whether the plan differs from what was last opened or saved.
func has_unsaved_work() -> bool:
	return not _saved_text.is_empty() and _planning.get_plan_text() != _saved_text


## Calls [param action] once the user has saved or given up unsaved work, and not if they cancel.
func after_asking(action: Callable) -> void:
	if not has_unsaved_work():
		action.call()
		return
	_on_answered = action
	for dialog: Window in [files, quotation_form]:
		dialog.hide()
	question.popup_centered()


func new_plan() -> void:
	after_asking(_clear)


func open() -> void:
	after_asking(_choose.bind("Open a plan", FileDialog.FILE_MODE_OPEN_FILE, ENDING, open_file))


## Opens a plan without a question. A damaged one changes nothing.
func open_file(file: String) -> void:
	if _edits.report(_planning.load_plan(file) == OK):
		# The first release saved the walls that the camera stood behind as hidden.
		for wall: OfmlWall in _planning.find_children("*", "OfmlWall", true, false):
			wall.show()
		_begin_opening(file)


## Saves the plan, asks for a file if it has none, and calls [param then] if that has worked.
func save(then: Callable = Callable()) -> void:
	if path:
		_save_to(path, then)
	else:
		save_as(then)


func save_as(then: Callable = Callable()) -> void:
	_choose("Save the plan", FileDialog.FILE_MODE_SAVE_FILE, ENDING, _save_to.bind(then))


## Asks for what an export needs, and writes it. [param ending] is one of those of the exports.
func export(ending: String) -> void:
	if ending == "html":
		quotation_form.popup_centered()
	else:
		_choose_export(ending)


## Asks for a folder of OFML data, and starts a new plan with it.
func open_data() -> void:
	after_asking(_choose.bind("Open a data folder", FileDialog.FILE_MODE_OPEN_DIR, "", _read_data))


## Starts a new plan with a catalogue, without a question.
func use_catalog(catalog: OfmlCatalog) -> void:
	catalog.language = _planning.catalog.language
	_planning.clear_plan()
	_planning.catalog = catalog
	catalog_changed.emit()
	_clear()


func _read_data(folder: String) -> void:
	cover.show_progress("Reading the data…", 0.0)
	var catalog: OfmlCatalog = OfmlCatalog.new()
	catalog.path = folder
	var listing: OfmlListing = OfmlListing.new()
	listing.read(catalog)
	# The first series shows that there is data. The list reads the rest while the user works.
	while not listing.is_whole() and listing.get_folders(OfmlListing.ROOT, KINDS).is_empty():
		await get_tree().process_frame
	if listing.get_folders(OfmlListing.ROOT, KINDS).is_empty():
		cover.hide()
		_edits.refuse(tr("%s holds no OFML data that can be read") % folder)
	else:
		use_catalog(catalog)


func _clear() -> void:
	_planning.clear_plan()
	_edits.remarked.emit("")
	_begin_opening("")


func _begin_opening(file: String) -> void:
	path = file
	_saved_text = ""
	cover.wait_for(_planning)


func _finish_opening() -> void:
	_saved_text = _planning.get_plan_text()
	opened.emit()
	var is_unknown: Callable = func(found: Dictionary) -> bool: return found.code == "unknown-name"
	var is_missing: Callable = func(element: Node3D) -> bool:
		return element.call("get_diagnostics").any(is_unknown)
	var missing: int = _planning.get_elements().filter(is_missing).size()
	if missing > 0:
		_edits.remarked.emit(tr("Articles that this data lacks are shown as boxes: %d") % missing)


func _save_to(file: String, then: Callable) -> void:
	if _edits.report(_planning.save_plan(file) == OK):
		path = file
		_saved_text = _planning.get_plan_text()
		_edits.remarked.emit(tr("Saved %s") % ProjectSettings.globalize_path(file))
		if then.is_valid():
			then.call()


func _discard() -> void:
	question.hide()
	_on_answered.call_deferred()


func _choose_export(ending: String) -> void:
	var details: Dictionary = quotation_form.get_details()
	if details.title.is_empty():
		details.title = path.get_file().get_basename()
	_choose("Export", FileDialog.FILE_MODE_SAVE_FILE, ending, exports.save.bind(details))


func _choose(title: String, mode: FileDialog.FileMode, ending: String, then: Callable) -> void:
	_on_chosen = then
	files.title = title
	files.file_mode = mode
	files.filters = ["*." + ending] if ending else []
	var stem: String = path.get_file().get_basename() if path else tr("Plan")
	files.current_file = "%s.%s" % [stem, ending] if mode == FileDialog.FILE_MODE_SAVE_FILE else ""
	files.popup_centered(DIALOG_SIZE)
