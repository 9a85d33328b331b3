class Lamp : OiPart { func isCat(pCat) { return pCat == @TOP_ELEM || OiPart::isCat(pCat); } }
class Desk : OiPart { func isElemCatValid(pCat) { return pCat == @TOP_ELEM; } }

var desk = Desk(NULL, @desk);
OiBlock(desk, @body, [2, 0.7, 1]);
say(desk.getWidth(), desk.getHeight(), desk.getDepth());            //> 2 | 0.7 | 1
say(desk.checkAdd(Lamp, NULL, [[0.2, 9, 0.3], 0], NULL));           //> [0.2, 0.7, 0.3]
say(desk.checkAdd(OiPart, NULL, NULL, NULL), desk.addPart(OiSphere, [1]));  //> NULL | NULL
say(desk.addPart(Lamp, NULL).getPosition()[1], desk.getChildren()); //> 0.7 | [@desk.body, @desk.e1]

say(desk.getPasteMode()); desk.setPasteMode(@PA); say(desk.getPasteMode());     //> @CR | @PA
desk.setTempArticleSpec(["A1", "x"]); say(desk.getTempArticleSpec());           //> ["A1", "x"]
desk.setMethod("hide()"); say(desk.getMethod());                    //> hide()
desk.clearMethod(); say(desk.getMethod().size());                   //> 0

// The check goes through the children, and then on to the father.
var room = OiPart(NULL, @room), shelf = OiPart(room, @shelf), wall = cube(room, @wall, [5, 0, 0]);
var a = cube(shelf, @a, [0, 0, 0]), b = cube(shelf, @b, [0.5, 0, 0]);
say(shelf.checkChildColl(a, NULL), shelf.checkChildColl(a, [b]));   //> @room.shelf.b | NULL
say(shelf.checkElPos(a, [0, 0, 0]), shelf.isValidForCollCheck(a));  //> 0 | 1
shelf.disableChildCD(); say(shelf.isEnabledChildCD(), shelf.checkChildColl(a, NULL));   //> 0 | NULL
shelf.enableChildCD(); b.disableCD(); say(shelf.checkElPos(a, [0, 0, 0]));              //> 1
say(shelf.checkChildColl(a.setPosition([4.5, 0, 0]), NULL));        //> @room.wall

// The method that `checkAdd` sets runs on the new child, once that is in its place.
class Rail : OiPart {
    func checkAdd(pType, pObj, pPosRot, pParams) { setMethod("translate([0, 2, 0]).rotate(@PY, sPi2 / 2);"); return [1, 0, 0]; }
}
var rail = Rail(NULL, @rail), hook = rail.addPart(OiPart, NULL);
say(hook.getPosition(), hook.getRotation(@PY), rail.getMethod().size());    //> [1, 2, 0] | 0.785398 | 0

// The temporary child gets the article that is about to be added.
class Gadget : OiPart {
    var mNumber = "";
    func setArticleSpec(pSpec) { mNumber = pSpec; }
    func isCat(pCat) { return pCat == @TOP_ELEM && mNumber == "A1"; }
}
say(desk.checkAdd(Gadget, NULL, NULL, NULL) != NULL);               //> 1
desk.setTempArticleSpec(["A2", ""]); say(desk.checkAdd(Gadget, NULL, NULL, NULL));  //> NULL
