// What a planning knows about one furniture program (section 8.2). Programs override its methods.

package ::ofml::oi;

public class OiProgInfo : OiPropertyObj {
    private var mID;

    public func initialize(pFa, pNa, pPID) {
        OiPropertyObj::initialize(pFa, pNa);
        mID = pPID;
    }

    public func getID() { return mID; }
    public func checkConsistency() { return 1; }
    public func checkObjConsistency(pObj) { return 1; }
    public func needPropGroupDescriptions(pObj) { return 1; }
    public func doSpecial(pOp, pArgs) { return NULL; }
    public func getPropInfo4Obj(pObj, pKey, pPropValue, pInfoType) { return NULL; }

    public func getMatCategories() { return NULL; }
    public func getCMaterials(pCat) { return NULL; }
    public func setCMaterial(pCat, pMat) { return 0; }
    public func getCMaterial(pCat) { return NULL; }
    public func getMatName(pMat) { return String(pMat); }

    public func checkAdd(pType, pObj, pPos, pParams) { return NULL; }
    public func isValidForCollCheck(pObj) { return 1; }
    public func startCollCheck(pObj) {}
    public func finishCollCheck(pObj) {}
}
