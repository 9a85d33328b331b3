extends "ours.gd"
## The same workloads in the direct structure.


func _init() -> void:
	structure = OdbNode.STRUCTURE_DIRECT
