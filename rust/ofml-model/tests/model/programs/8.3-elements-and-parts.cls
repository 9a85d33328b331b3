class Unit : OiPlElement {
    func elRemoveValid(pObj) { return !pObj.isA(OiBlock); }
    func translateValid(pOld) { return getPosition()[1] == 0; }
    func translated(pOld) { say(@translated); return 1; }
    func rotateValid(pOld) { return getRotation(@PY) < 2; }
}
class Drawer : OiPart {
    func onTranslate(pOld) { say(pOld); }
    func onRotate(pOld) { say(pOld); }
}
var t = OiPlanning(NULL, @t), unit = t.add(Unit);
unit.add(OiBlock, [2, 1, 1]).setPosition([-0.5, 0, -0.25]);
say(unit.getWidth(), unit.getOrigin(), unit.getPDistance(), unit.getWallOffset());  //> 2 | [0.5, 0, 0.25] | -0.5 | 0.26
unit.setWidth(3); unit.setHeight(4); unit.setDepth(5); unit.setOrigin([1, 1, 1]);
say(unit.getWidth(), unit.getHeight(), unit.getDepth(), unit.getOrigin());  //> 3 | 4 | 5 | [1, 1, 1]
say(unit.isElemCatValid(@TOP_ELEM), unit.isElOrderSubPos(unit.e1), unit.getMatCategories());    //> 0 | 1 | NULL
say(unit.remove(unit.e1).getElements().size());                     //> 1

say(unit.translate([0, 1, 0]).getPosition());                       //> [0, 0, 0]
say(unit.translate([1, 0, 0]).getPosition());                       //> @translated | [1, 0, 0]
unit.onCreate(1.5, NULL, NULL); say(unit.rotate(@PY, 1).getRotation(@PY));      //> 1.5

// A part's father passes its movements back to it.
Drawer(unit, @drawer).translate([0, 1, 0]).rotate(@PY, 1).rotate(@PY, 1);       //> [0, 0, 0] | 0 | 1

var store = OiPropertyObj(OiUtility(t, @tools), @store);
store.setupProperty(@P, ["P", NULL, NULL, NULL, "i"], 0); store.setPropValue(@P, 3);
say(store.getPropValue(@P), store.getPlanning(), store.isCutable(), store.removeValid());   //> 3 | @t | 1 | 1
t.tools.setPosition([0, 0, 0]);                                     //! has no member
