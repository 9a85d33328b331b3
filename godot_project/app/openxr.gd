extends RefCounted
## Finds out whether the showroom can run in VR.
##
## Godot starts OpenXR before any script, and reports errors where it has no runtime. So on the
## desktop the project leaves it off, and the showroom starts again with it if there is a runtime.

const RESTARTED: String = "--restarted"
const MANIFEST: String = "openxr/1/active_runtime.json"


static func is_running() -> bool:
	var interface: XRInterface = XRServer.find_interface("OpenXR")
	return interface != null and interface.is_initialized()


## Ends the app and starts it again with OpenXR on, once, if there is a runtime.
static func restart_if_available(tree: SceneTree) -> void:
	var is_main_scene: bool = tree.get_script() == null and DisplayServer.get_name() != "headless"
	if not is_main_scene or RESTARTED in OS.get_cmdline_user_args() or not _has_runtime():
		return
	var arguments: PackedStringArray = ["--xr-mode", "on", "--", RESTARTED]
	if not OS.has_feature("template"):
		arguments = (
			PackedStringArray(["--path", ProjectSettings.globalize_path("res://")]) + arguments
		)
	OS.set_restart_on_exit(true, arguments)
	tree.quit()


## Looks where the OpenXR loader does.
static func _has_runtime() -> bool:
	if OS.has_environment("XR_RUNTIME_JSON"):
		return true
	if OS.get_name() == "Windows":
		var key: String = "HKLM\\SOFTWARE\\Khronos\\OpenXR\\1"
		return OS.execute("reg", ["query", key, "/v", "ActiveRuntime"]) == 0
	for folder: String in [OS.get_config_dir(), "/etc/xdg", "/etc"]:
		if FileAccess.file_exists(folder.path_join(MANIFEST)):
			return true
	return false
