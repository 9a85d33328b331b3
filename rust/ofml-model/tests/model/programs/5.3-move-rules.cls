class Door : OiPart {
    func onTranslate(pOld) { say(@onTranslate); }
    rule TRANSLATE(pOld) { say(pOld); setPosition([floor(getPosition()[0]), 0, 0]); return 0; }
    rule ROTATE(pOld) { say(pOld); rotate(@PY, 0 <? 1.5 - getRotation(@PY)); return 0; }
}
class Handle : OiPart { rule SPATIAL_MODELING(pArg) { say(@handle); return 0; } }
class Eye : OiPart { rule SENSOR(pMoved) { say(pMoved); return 0; } }

var door = Door(NULL, @door), eye = Eye(NULL, @eye);
Handle(OiPart(door, @leaf), @handle);

// The object hears first, then those that moved with it, then the sensors.
door.setPosition([1, 0, 0]);
door.translate([1.7, 0, 0]);                        //> @onTranslate | [1, 0, 0] | @handle | @door
say(door.getPosition());                            //> [2, 0, 0]

// The correction within the rule calls no rule again.
door.rotate(@PY, 1);                                //> 0 | @handle | @door
door.rotate(@PY, 1);                                //> 1 | @handle | @door
say(door.getRotation(@PY));                         //> 1.5

oiCut(eye);
door.leaf.translate([1, 0, 0]);                     //> @handle
