extends "res://harness/test_case.gd"
## gCAD3D models and mesh files, loaded at run time.

const STEP = "V20=300\nB20=PRISM S(REC P(0 0) D(1000 0) D(0 V20)) 180\n"


func test_a_model_is_named_by_its_path_and_stays_parametric():
	write_file(scratch("models/stairs/step.gcad"), STEP)
	var step = add_built(open_catalog(scratch("models")), "stairs/step.gcad")
	check_near(step.get_aabb().position, Vector3(0, 0, -0.3), "in metres, with y up")
	check_equal(step.get("parameters/V20"), 300.0, "its variable is a field")
	step.set("parameters/V20", 250.0)
	await step.built
	check_near(step.get_aabb().size, Vector3(1, 0.18, 0.25), "overridden")


func test_a_catalogue_may_be_one_file_also_in_a_pack():
	write_file(scratch("single/step.gcad"), STEP + "B21=NONSENSE\n")
	var packer = PCKPacker.new()
	packer.pck_start(scratch("model.pck"))
	packer.add_file("res://packed_model/step.gcad", scratch("single/step.gcad"))
	packer.flush()
	ProjectSettings.load_resource_pack(scratch("model.pck"))
	for path in [scratch("single/step.gcad"), "res://packed_model/step.gcad"]:
		var step = add_built(open_catalog(path), "", {"V20": 100})
		check_near(step.get_aabb().size, Vector3(1, 0.18, 0.1), "size")
		var fault = step.get_diagnostics()[0]
		check_equal([fault.file, fault.line], ["step.gcad", 3], "the wrong statement")
