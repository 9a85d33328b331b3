class Unit : OiPlElement {
    func initialize(pFa, pNa) { OiPlElement::initialize(pFa, pNa); cube(self, @body, [0, 0, 0]); }
}
var t = OiPlanning(NULL, @t);
say(t.checkAdd(Unit, NULL, NULL, NULL), t.getEnvironment());        //> [0, 0, 0] | NULL
var a = t.add(Unit).setPosition([1, 0, 1]), b = t.addPart(Unit, NULL);
say(b.getPosition());                                               //> [2, 0, 1]
say(t.checkPosition(b, [1.5, 0, 1], [0, 0, 0])[0], t.checkPosition(b, [3, 0, 1], [0, 0, 0])[0]);   //> NULL | [3, 0, 1]
say(b.getPosition());                                               //> [2, 0, 1]

var level = OiLevel(t, @level);
level.setDefaultHeight(3);
say(t.getEnvironment(), level.getHeight(), level.getPlanningWall());    //> @t.level | 3 | NULL
var first = level.addPart(OiWall, [5]), second = level.addPart(OiWall, [4, -acos(0), 0.2]);
say(second.getPosition(), second.getHeight(), level.getPlanningWall()); //> [5, 0, 0] | 3 | @t.level.e2
say(level.checkAdd(OiWall, NULL, NULL, NULL), level.checkAdd(OiWall, first, NULL, NULL));   //> [5, 0, 4] | [5, 0, 0]
say(level.checkAdd(Unit, NULL, NULL, NULL), level.checkAdd(OiWall, NULL, NULL, [-1]));      //> NULL | NULL
say(second.back.getWallParams()[0], second.back.getWallParams()[2]);    //> 4 | [5.2, 0, 4]
say(level.setPlanningWall(first.front), level.objInLevel(a));       //> @t.level.e1.front | 1

// The walls stop a move, and what is outside them is not in the storey.
say(b.translate([2.5, 0, 0]).getPosition(), level.objInLevel(b.setPosition([9, 0, 1])));   //> [2, 0, 1] | 0
