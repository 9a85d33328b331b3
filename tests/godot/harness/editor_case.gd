@tool
extends "res://harness/test_case.gd"
## What the tests of the editor's tools share.

var catalog
var root
var camera


func open_scene():
	var scene = PackedScene.new()
	var empty = Node3D.new()
	empty.name = "Room"
	scene.pack(empty)
	empty.free()
	var path = "res://scratch/room_%d.tscn" % get_instance_id()
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	ResourceSaver.save(scene, path)
	EditorInterface.open_scene_from_path(path)
	EditorInterface.set_main_screen_editor("3D")
	await frames(3)
	root = EditorInterface.get_edited_scene_root()
	catalog = sample_catalog()
	camera = EditorInterface.get_editor_viewport_3d().get_camera_3d()


func shown_dock():
	var docks = EditorInterface.get_base_control().find_children(
		"OFML", "VBoxContainer", true, false
	)
	docks[0].get_parent().show()
	docks[0].show()
	return docks[0]


func in_editor(name):
	return EditorInterface.get_base_control().find_child(name, true, false)


func history():
	var manager = EditorInterface.get_editor_undo_redo()
	return manager.get_history_undo_redo(manager.get_object_history_id(root))


func drop(number, at):
	var entry = catalog.get_entries().filter(func(it): return it.title == number)[0]
	var data = {"type": "ofml_entry", "catalog": catalog, "entry": entry}
	var zone = in_editor("OfmlDropZone")
	var pixel = camera.unproject_position(at) * zone.size / Vector2(camera.get_viewport().size)
	check(zone._can_drop_data(pixel, data), "the viewport takes an entry")
	zone._drop_data(pixel, data)
	catalog.wait_until_built()
	await frames(2)
	return EditorInterface.get_selection().get_selected_nodes()[0]


## Does what the editor does when a handle is dragged to a point.
func drag(node, id, is_joint, target, kind = "OFML"):
	var gizmo = node.get_gizmos().filter(func(it): return it.get_plugin()._get_gizmo_name() == kind)[0]
	var plugin = gizmo.get_plugin()
	var before = plugin._get_handle_value(gizmo, id, is_joint)
	plugin._begin_handle_action(gizmo, id, is_joint)
	plugin._set_handle(gizmo, id, is_joint, camera, camera.unproject_position(target))
	plugin._commit_handle(gizmo, id, is_joint, before, false)
	return plugin._get_handle_value(gizmo, id, is_joint)
