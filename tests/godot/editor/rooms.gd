@tool
extends "res://harness/editor_case.gd"
## The room tool, and the handles of walls.


func point_at(point, is_pressed = null):
	var event = InputEventMouseMotion.new() if is_pressed == null else InputEventMouseButton.new()
	event.position = camera.unproject_position(point)
	if is_pressed != null:
		event.button_index = MOUSE_BUTTON_LEFT
		event.pressed = is_pressed
	in_editor("OfmlDropZone").get_parent().get_child(1).gui_input.emit(event)


func sizes(walls):
	return walls.map(func(wall): return snappedf(wall.width, 0.001))


## A room of 2 by 1 m around the origin, and the wall whose front faces +z.
func draw_room():
	await open_scene()
	in_editor("OfmlRoomTool").room.button_pressed = true
	point_at(Vector3(-1, 0, -0.5), true)
	point_at(Vector3(1, 0, 0.5))
	point_at(Vector3(1, 0, 0.5), false)
	await frames(2)
	return root.get_node("Level").get_walls().filter(func(it): return it.basis.z.z > 0.9)[0]


func test_a_drag_draws_a_rectangle_in_one_step():
	var level = (await draw_room()).get_parent()
	check_equal(sizes(level.get_walls()), [2.0, 1.0, 2.0, 1.0], "walls")
	check(level.get_walls().all(func(wall): return wall.owner == root), "they are saved")
	check(not in_editor("OfmlRoomTool").room.button_pressed, "the tool has ended")
	history().undo()
	check_equal(root.get_child_count(), 0, "undone")
	history().redo()
	check_equal(sizes(level.get_walls()), [2.0, 1.0, 2.0, 1.0], "redone")


func test_clicks_draw_any_outline():
	await open_scene()
	in_editor("OfmlRoomTool").room.button_pressed = true
	for corner in [Vector3.ZERO, Vector3(1.2, 0, 0), Vector3(0, 0, 0.9), Vector3.ZERO]:
		point_at(corner, true)
		point_at(corner, false)
	check_equal(sizes(root.get_node("Level").get_walls()), [1.2, 1.5, 0.9], "walls")


func test_a_dragged_wall_takes_its_neighbours_along():
	var wall = await draw_room()
	var walls = wall.get_parent().get_walls()
	drag(wall, 2, false, Vector3(0.3, 0, -1), "OfmlWall")
	check_equal(sizes(walls), [2.0, 1.5, 2.0, 1.5], "pushed out")
	check_equal(drag(wall, 1, false, Vector3(1.5, 0, -1), "OfmlWall"), "2.50 m long", "a corner")
	drag(wall, 3, false, Vector3(0, 1.2, -1), "OfmlWall")
	check(walls.all(func(it): return is_equal_approx(it.height, 1.2)), "all are lower")
	for step in 3:
		history().undo()
	check_equal([sizes(walls), wall.height], [[2.0, 1.0, 2.0, 1.0], 2.6], "undone")


func test_a_door_is_added_moved_and_sized():
	var wall = await draw_room()
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(wall)
	await frames(2)
	in_editor("OfmlRoomTool").door.pressed.emit()
	check_equal(wall.openings.size(), 1, "a door")
	drag(wall, 0, true, Vector3(-0.35, 1.4, -0.5), "OfmlWall")
	drag(wall, 1, true, Vector3(0.2, 2.0, -0.5), "OfmlWall")
	check(wall.openings[0].is_equal_approx(Rect2(0.2, 0, 1, 2)), str(wall.openings))
	for step in 3:
		history().undo()
	check_equal(wall.openings.size(), 0, "undone")
