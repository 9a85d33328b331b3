extends "../harness/test_case.gd"
## The showroom as it has started itself under Monado, with the settings of a standalone headset.

@warning_ignore_start("untyped_declaration")

const MOST_PRIMITIVES = 300_000
const MOST_DRAW_CALLS = 100
## The least share of an eye's picture that has the colours of furniture.
const FURNISHED = 0.005


func walkthrough():
	var app = get_tree().current_scene
	app.get_node("Planning").catalog.wait_until_built()
	while app.controls.curtain.visible:
		await frames(1)
	return app.controls


## The left and the right eye's picture, as the runtime's compositor shows them.
func eyes(title):
	# The compositor shows a frame after the next one has begun.
	await frames(3)
	var screen = DisplayServer.screen_get_image(0)
	screen.convert(Image.FORMAT_RGB8)
	var both = screen.get_region(lit_area(screen))
	both.save_png(scratch(title + ".png"))
	var half = Vector2i(both.get_width() >> 1, both.get_height())
	return [0, half.x].map(func(left): return both.get_region(Rect2i(Vector2i(left, 0), half)))


## The screen is black around the compositor's window.
func lit_area(screen):
	var area = Rect2i()
	for y in range(0, screen.get_height(), 2):
		for x in range(0, screen.get_width(), 2):
			if screen.get_pixel(x, y) != Color.BLACK:
				area = area.expand(Vector2i(x, y)) if area else Rect2i(x, y, 1, 1)
	return area


## The share of a picture's pixels that pass a test.
func share(image, test):
	var count = 0
	for y in range(0, image.get_height(), 2):
		for x in range(0, image.get_width(), 2):
			count += int(test.call(image.get_pixel(x, y)))
	return 4.0 * count / (image.get_width() * image.get_height())


## Only the rust-coloured fabric and the wood are so; walls and floor are grey, blue and beige.
func is_furniture(color):
	return color.s > 0.4 and color.h < 0.13 and color.v > 0.15


func frame_cost():
	return {
		"primitives": Performance.get_monitor(Performance.RENDER_TOTAL_PRIMITIVES_IN_FRAME),
		"draw_calls": Performance.get_monitor(Performance.RENDER_TOTAL_DRAW_CALLS_IN_FRAME),
	}


func test_openxr_runs_with_both_controllers():
	var visitor = await walkthrough()
	check(XRServer.primary_interface is OpenXRInterface, "OpenXR runs")
	check_equal(XRServer.primary_interface.get_view_count(), 2, "eyes")
	check(get_viewport().use_xr, "the window draws for it")
	check_equal(RenderingServer.get_current_rendering_method(), "mobile", "the renderer")
	for controller in [visitor.left, visitor.right]:
		var profile = XRServer.get_tracker(controller.tracker).profile
		check_equal(profile, "/interaction_profiles/khr/simple_controller", "the profile")
		check(controller.get_has_tracking_data(), "%s is tracked" % controller.tracker)
		check(controller.is_visible_in_tree(), "%s shows" % controller.tracker)
		controller.pulse(0.5)
	check(visitor.left.position.x < visitor.right.position.x, "left is left")


func test_a_frame_stays_within_the_budget():
	await walkthrough()
	for frame in 3:
		await frames(1)
		var cost = frame_cost()
		print("        %s" % cost)
		check(cost.primitives > 10_000 and cost.primitives < MOST_PRIMITIVES, "the primitives")
		check(cost.draw_calls < MOST_DRAW_CALLS, "the draw calls")


func test_both_eyes_show_the_furnished_room():
	var visitor = await walkthrough()
	# No window manager runs, and the app's own window lies above the compositor's.
	get_window().position = DisplayServer.screen_get_size()
	var furnished = await eyes("room")
	visitor.board.is_open = true
	visitor.planning.select(visitor.planning.get_node("Lounge/Sofa"))
	await eyes("menu")
	print("        with the menu: %s" % frame_cost())
	visitor.board.is_open = false
	visitor.planning.select_many([])
	for element in visitor.planning.get_elements():
		element.visible = element is OfmlWall
	var empty = await eyes("empty")
	for eye in 2:
		var with = share(furnished[eye], is_furniture)
		var without = share(empty[eye], is_furniture)
		check(with > without + FURNISHED, "eye %d: %.3f against %.3f" % [eye, with, without])
	check(furnished[0].get_data() != furnished[1].get_data(), "the eyes see different pictures")
