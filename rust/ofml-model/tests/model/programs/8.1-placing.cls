class Stool : OiPlElement {
    func initialize(pFa, pNa, pRadius) { OiPlElement::initialize(pFa, pNa); OiCylinder(self, @seat, 1, pRadius); }
}
class Board : OiPlElement {
    func initialize(pFa, pNa) { OiPlElement::initialize(pFa, pNa); OiBlock(self, @top, [2, 0.1, 0.2]); }
}
// A new element touches the last one on its right and is in line with its back, wherever its origin is.
var plan = OiPlanning(NULL, @t), small = plan.addPart(Stool, 0.25), large = plan.addPart(Stool, [0.5]);
say(large.getPosition(), oiCollision(small, large), plan.addPart(Board, NULL).getPosition());  //> [0.75, 0, 0.25] | 0 | [1.25, 0, -0.25]

// Objects are reached by their full names.
say(eval(large.getName()) == large, t.e2.seat.getRadius(), plan.getChildren().size());     //> 1 | 0.5 | 3
t = 1;                                                              //! `t` is not defined

// A place is tried at the angles that are asked for. Turned by 90°, the board runs along -z.
say(plan.checkPosition(t.e3, [0.5, 0, 2], [0, 0, 0])[0], plan.checkPosition(t.e3, [0.5, 0, 2], [0, OiPart::sPi2, 0]));  //> [0.5, 0, 2] | [NULL, [0, 1.570796, 0]]
say(t.e3.getPosition(), t.e3.getRotation(@PY), plan.checkPosition(t.e3.setRtAxis(0), [0.5, 0, 2], [0, 1, 0])[1]);       //> [1.25, 0, -0.25] | 0 | [0, 0, 0]

// The environment is a root of its own, and its walls stop a move.
var room = OiLevel(NULL, @e), wall = room.addPart(OiWall, [4]).setPosition([-2, 0, -1]);
say(plan.getEnvironment(), wall.isCat(@IF_Wall), wall.front.isCat(@IF_Wall), small.isCat(@IF_Wall));    //> @e | 1 | 1 | 0
say(small.translate([0, 0, -1]).getPosition(), plan.checkChildColl(small.setPosition([0, 0, -1]), NULL));   //> [0, 0, 0] | @e.e1

// The border is about the elements, and not about a planning's other children.
cube(plan, @far, [90, 0, 0]); plan.setBorder([NULL, [9, 9, 9]]); say(plan.checkBorder());   //> NULL

// A manager of another type names the blocks (section 8.7).
class Manager : OiPDManager { func article2ODBType(pArticle) { return pArticle == "B" ? "::acme::office::plain_name" : NULL; } }
say(plan.getPDManager().article2ODBType("B"));                      //> NULL
plan.setPDManager(Manager);
var ball = plan.add(OiOdbPlElement); ball.setArticleSpec("B");
say(ball.getOdbInfo()[@ODB_NAME]);                                  //> ::acme::office::plain_name
say(plan.getPDLanguage(ball), plan.getPDLanguage(1), plan.getCreationMode());   //> en | NULL | 0
