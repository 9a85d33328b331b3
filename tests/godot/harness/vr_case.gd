extends "showroom_case.gd"
## A test that holds a walkthrough's two controllers.

@warning_ignore_start("untyped_declaration")

const Walkthrough = preload("res://addons/ofml/vr/walkthrough.gd")
const LEFT = &"left_hand"
const RIGHT = &"right_hand"

var hands = {}
var visitor
var pulses = []


func start_vr(preset = Walkthrough.Preset.PC):
	await open_showroom()
	app.start_vr(preset)
	await enter(app.controls)


func enter(walkthrough):
	visitor = walkthrough
	for hand in [LEFT, RIGHT]:
		hands[hand] = XRControllerTracker.new()
		hands[hand].name = hand
		XRServer.add_tracker(hands[hand])
		tree_exiting.connect(func(): XRServer.remove_tracker(hands[hand]))
	visitor.right.pulsed.connect(func(strength): pulses.append(strength))
	await hold(LEFT, visitor.to_global(Vector3(-0.5, 1.0, -0.4)))
	await hold(RIGHT, visitor.to_global(Vector3(0.2, 1.3, 0)))
	planning.catalog.wait_until_built()
	while visitor.curtain.is_down:
		await frames(1)


## Puts a controller at a global point.
func hold(hand, point, direction = Vector3.FORWARD):
	var place = Transform3D(Basis.looking_at(direction), point)
	var tracked = visitor.head.get_parent().global_transform.inverse() * place
	var confidence = XRPose.XR_TRACKING_CONFIDENCE_HIGH
	hands[hand].set_pose(&"aim", tracked, Vector3.ZERO, Vector3.ZERO, confidence)
	await frames(2)


func point_at(target, hand = RIGHT):
	var from = visitor.to_global(Vector3(0.2, 1.3, 0))
	await hold(hand, from, target - from)


func use(action, values, hand = RIGHT):
	for value in values:
		hands[hand].set_input(action, value)
		await frames(2)


func click(button, hand = RIGHT):
	var pixel = user.pixel_of(button) - visitor.menu.size / 2
	var sheet = visitor.board.sheet
	await point_at(sheet.to_global(Vector3(pixel.x, -pixel.y, 0) * sheet.pixel_size), hand)
	await use(&"trigger_click", [true, false], hand)


func press(title, hand = RIGHT):
	await click(control(title, visitor.menu), hand)


## Aims from a point, and gives where the arc ended.
func throw_from(point, direction):
	await hold(RIGHT, point, direction)
	await use(&"primary", [Vector2(0, 1)])
	var end = visitor.teleport.points[-1]
	await use(&"primary", [Vector2.ZERO])
	return end


func check_within(actual, expected, slack, what):
	check(absf(actual - expected) < slack, "%s: expected %s, got %s" % [what, expected, actual])
