// The root of a planning (section 8.1). Every article is an element of one.

package ::ofml::oi;
import ::ofml::core::*;

// The information object of an element's program.
private func infoOf(pPlanning, pObj) {
    return pObj instanceof OiComponent ? pPlanning.getInfo(pObj.getProgram()) : NULL;
}

// Whether bounds lie within a border, which without an origin only limits their size.
private func fits(pBounds, pBorder, pTolerance) {
    var i;
    for (i = 0; i < 3; i++) {
        var tStart = pBorder[0] == NULL ? pBounds[0][i] : pBorder[0][i];
        if (pBounds[0][i] < tStart - pTolerance) return 0;
        if (pBounds[1][i] > tStart + pBorder[1][i] + pTolerance) return 0;
    }
    return 1;
}

public class OiPlanning : OiComplex {
    private var mRegion, mProgram, mErrorLog, mBorder, mIsDelegated, mManager, mInfos = Hash();

    public func initialize(pFa, pNa) {
        OiComplex::initialize(pFa, pNa);
        notSelectable();
    }

    public func setLanguage(pLang) { useLanguage(pLang); }
    public func getLanguage() { return language(); }
    public func setRegion(pRegion) { mRegion = pRegion; }
    public func getRegion() { return mRegion; }
    public func setProgram(pProgr) { mProgram = pProgr; }
    public func setErrorLog(pLog) { mErrorLog = pLog; }
    public func getErrorLog() { return mErrorLog; }

    public func getEnvironment() {
        var tChild;
        foreach (tChild; getChildren()) if (tChild instanceof OiLevel) return tChild;
        return NULL;
    }

    public func delegationDone() { mIsDelegated = 1; }

    public func checkAdd(pType, pObj, pPos, pParams) {
        mIsDelegated = 0;
        var tInfo = infoOf(self, pObj);
        var tPosition = tInfo == NULL ? NULL : tInfo.checkAdd(pType, pObj, pPos, pParams);
        return tPosition != NULL || mIsDelegated ? tPosition : doCheckAdd(pType, pObj, pPos, pParams);
    }

    // To the right of the element that reaches farthest, and in line with its back.
    public func doCheckAdd(pType, pObj, pPos, pParams) {
        var tElement, tPosition;
        foreach (tElement; getElements()) {
            if (!(tElement instanceof OiPlElement)) continue;
            var tBounds = tElement.getWorldGeoBounds();
            if (tPosition == NULL || tBounds[1][0] > tPosition[0]) tPosition = [tBounds[1][0], 0.0, tBounds[0][2]];
        }
        return tPosition == NULL ? [0.0, 0.0, 0.0] : tPosition;
    }

    public func checkPosition(pEl, pPos, pAngles) {
        var tOld = pEl.getPosition(), tIsFree = checkElPos(pEl.setPosition(pPos), tOld);
        pEl.setPosition(tOld);
        return [tIsFree ? pPos : NULL, [pEl.getRotation(@PX), pEl.getRotation(@PY), pEl.getRotation(@PZ)]];
    }


    public func setPDManager(pType) {
        if (mManager != NULL) remove(mManager);
        mManager = pType(self, @pdManager);
    }

    // The standard's manager is made when one is first asked for.
    public func getPDManager() {
        if (mManager == NULL) setPDManager(OiPDManager);
        return mManager;
    }

    public func addProductDB(pType, pID, pPath, pProgList) {
        return getPDManager().addProductDB(pType, pID, pPath, pProgList);
    }

    public func article2Class(pArticle) { return getPDManager().article2Class(pArticle); }

    public func getPlElementUp(pObj) {
        while (pObj != NULL && !(pObj instanceof OiPlElement)) pObj = pObj.getFather();
        return pObj;
    }

    public func getTopPlElement(pObj) {
        var tTop;
        for (; pObj != NULL; pObj = pObj.getFather()) if (pObj instanceof OiPlElement) tTop = pObj;
        return tTop;
    }

    public func getPropObj(pObj) {
        while (pObj != NULL && !(pObj.isCat(@IF_Property) && pObj.hasProperties())) {
            pObj = pObj.getFather();
        }
        return pObj;
    }

    public func setBorder(pBorder) { mBorder = pBorder; }

    public func getBorder() {
        return mBorder != NULL ? mBorder : [NULL, [Float::HUGE_VAL, Float::HUGE_VAL, Float::HUGE_VAL]];
    }

    public func checkBorder() {
        if (mBorder == NULL || getElements().empty()) return NULL;
        return fits(getWorldGeoBounds(), mBorder, eps) ? NULL : "The planning exceeds its border";
    }

    public func addInfoObj(pType, pID) {
        delInfoObj(pID);
        mInfos[pID] = pType(self, Symbol("info_" + String(pID)), pID);
    }

    public func delInfoObj(pID) {
        if (!mInfos.hasKey(pID)) return;
        remove(mInfos[pID]);
        mInfos.remove(pID);
    }

    public func clearInfoObjs() {
        var tID;
        foreach (tID; getInfoIDs()) delInfoObj(tID);
    }

    public func getInfoIDs() { return mInfos.keys(); }
    public func getInfo(pID) { return pID != NULL && mInfos.hasKey(pID) ? mInfos[pID] : NULL; }

    public func getMatCategories() {
        return getInfo(mProgram) == NULL ? NULL : getInfo(mProgram).getMatCategories();
    }

    public func getCMaterials(pCat) {
        return getInfo(mProgram) == NULL ? NULL : getInfo(mProgram).getCMaterials(pCat);
    }

    public func getCMaterial(pCat) {
        return getInfo(mProgram) == NULL ? NULL : getInfo(mProgram).getCMaterial(pCat);
    }

    public func setCMaterial(pCat, pMat) {
        return getInfo(mProgram) == NULL ? 0 : getInfo(mProgram).setCMaterial(pCat, pMat);
    }

    public func getMatName(pMat) {
        return getInfo(mProgram) == NULL ? String(pMat) : getInfo(mProgram).getMatName(pMat);
    }

    public func checkChildColl(pObj, pExclObj) {
        var tInfo = infoOf(self, pObj);
        if (tInfo != NULL) tInfo.startCollCheck(pObj);
        var tOther = OiComplex::checkChildColl(pObj, pExclObj);
        if (tInfo != NULL) tInfo.finishCollCheck(pObj);
        return tOther;
    }

    public func isValidForCollCheck(pObj) {
        return infoOf(self, pObj) == NULL || infoOf(self, pObj).isValidForCollCheck(pObj);
    }

    public func checkElPos(pEl, pOldPos) {
        return checkChildColl(pEl, NULL) == NULL && checkBorder() == NULL;
    }

    public func elemTranslation(pEl, pOldPos) {
        if (pEl instanceof OiPlElement) settleTranslation(self, pEl, pOldPos);
    }

    public func elemRotation(pEl, pOldRot) {
        if (pEl instanceof OiPlElement) settleRotation(self, pEl, pOldRot);
    }

    public func checkConsistency() {
        var tOwn, tResult = 1;
        foreach (tOwn; mInfos.values()) if (!tOwn.checkConsistency()) tResult = 0;
        foreach (tOwn; getChildren()) {
            if (tOwn instanceof OiPlElement && !checkObjConsistency(tOwn)) tResult = 0;
        }
        return tResult;
    }

    public func checkObjConsistency(pObj) { return pObj.checkConsistency(); }

    public func doSpecial(pPID, pOp, pArgs) {
        return getInfo(pPID) == NULL ? NULL : getInfo(pPID).doSpecial(pOp, pArgs);
    }

    rule REMOVE_ELEMENT(pChild) { return isRemovable(pChild) ? 0 : -1; }
}
