class Info : OiProgInfo {
    func getMatName(pMat) { return "program " + String(pMat); }
    func getCMaterial(pCat) { return @BEECH; }
    func doSpecial(pOp, pArgs) { return [getID(), pOp, pArgs]; }
    func startCollCheck(pObj) { say(@start); }
    func finishCollCheck(pObj) { say(@finish); }
    func getPropInfo4Obj(pObj, pKey, pValue, pType) { return [pObj, pKey, pValue, pType]; }
}
class Unit : OiPlElement {
    public var mIsSound = 1;
    func initialize(pFa, pNa) { OiPlElement::initialize(pFa, pNa); cube(self, @body, [0, 0, 0]); }
    func checkConsistency() { return mIsSound; }
}
var t = OiPlanning(NULL, @t), a = t.add(Unit), b = t.add(Unit).setPosition([2, 0, 0]);
say(t.isSelectable(), t.getRegion(), t.getEnvironment(), t.article2Class("A")); //> 0 | NULL | NULL | NULL
t.setLanguage("de"); t.setRegion("CH"); say(t.getLanguage(), t.getRegion());    //> de | CH
oiOutput(@MESSAGE, "@hello");                                       //> Grüß Gott
t.setErrorLog([1]); say(t.getErrorLog());                           //> [1]

var inner = OiPlElement(a, @inner), part = OiPart(inner, @part);
a.setupProperty(@P, ["P", NULL, NULL, NULL, "b"], 0);
say(t.getPlElementUp(part), t.getTopPlElement(part), t.getPropObj(part));   //> @t.e1.inner | @t.e1 | @t.e1
say(t.getPlElementUp(t), t.getPropObj(b), part.getPlanning());      //> NULL | NULL | @t

// A move into another element, or over the border, is taken back.
say(b.translate([-1.5, 0, 0]).getPosition(), b.translate([-1, 0, 0]).getPosition());    //> [2, 0, 0] | [1, 0, 0]
say(b.rotate(@PZ, 1).getRotation(@PZ), b.rotate(@PX, 1).getRotation(@PX));              //> 0 | 1
b.rotate(@NX, 1);
t.setBorder([[0, 0, 0], [3, 3, 3]]);
say(t.getBorder()[1], t.checkBorder(), b.translate([5, 0, 0]).getPosition());   //> [3, 3, 3] | NULL | [1, 0, 0]
t.setBorder([NULL, [1.5, 3, 3]]); say(t.checkBorder() instanceof String);       //> 1

say(t.checkConsistency()); b.mIsSound = 0; say(t.checkConsistency(), t.checkObjConsistency(a)); //> 1 | 0 | 1

// Questions about a program go to its information object.
say(part.getMatName(@OAK), t.doSpecial(@acme_office, @OP, 1));      //> OAK | NULL
t.addInfoObj(Info, @acme_office); t.addInfoObj(Info, @acme_office);
say(t.getInfoIDs(), t.getInfo(@acme_office).getPlanning(), t.getInfo(@other));  //> [@acme_office] | @t | NULL
say(part.getMatName(@OAK), a.getCMaterial(@TOP));                   //> program OAK | @BEECH
say(t.doSpecial(@acme_office, @OP, 1));                             //> [@acme_office, @OP, 1]
say(a.getPropInfo(@P, 1, @Text));                                   //> [@t.e1, @P, 1, @Text]
say(t.checkChildColl(a, NULL));                                     //> @start | @finish | NULL
t.clearInfoObjs(); say(t.getInfoIDs(), t.getChildren());            //> [] | [@t.e1, @t.e2, @t.pdManager]
