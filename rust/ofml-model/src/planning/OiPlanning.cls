// The root of a planning (section 8.1). Every article is an element of one.

package ::ofml::oi;
import ::ofml::core::*;

// The information object of an element's program.
private func infoOf(pPlanning, pObj) {
    return pObj instanceof OiComponent ? pPlanning.getInfo(pObj.getProgram()) : NULL;
}

// The bounds in the world of each element that has a place and is not the environment.
private func furnitureBounds(pPlanning) {
    var tAll = [];
    foreach (var tElement; pPlanning.getElements()) {
        if (tElement instanceof OiBase && !(tElement instanceof OiLevel)) tAll.pushBack(tElement.getWorldGeoBounds());
    }
    return tAll;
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
    private var mRegion, mProgram, mErrorLog, mBorder, mIsDelegated, mManager, mInfos = Hash(), mCreationMode = 0;

    public func initialize(pFa, pNa) {
        OiComplex::initialize(pFa, pNa);
        notSelectable();
    }

    public func setLanguage(pLang) { useLanguage(pLang); }
    public func getLanguage() { return language(); }
    public func setRegion(pRegion) { mRegion = pRegion; }
    public func getRegion() { return mRegion == NULL ? salesRegion() : mRegion; }
    public func setProgram(pProgr) { mProgram = pProgr; }
    public func setErrorLog(pLog) { mErrorLog = pLog; }
    public func getErrorLog() { return mErrorLog; }
    public func setCreationMode(pMode) { mCreationMode = pMode; }
    public func getCreationMode() { return mCreationMode; }
    public func articleInserted(pObj) {}

    public func getPDLanguage(pArg) {
        return pArg instanceof Symbol || pArg instanceof OiProgInfo || pArg instanceof OiComponent ? language() : NULL;
    }

    // The root `e` (section 2.2.2), else a storey that is a root or a child of the planning.
    public func getEnvironment() {
        var tOther;
        foreach (tOther; oiGetRoots()) if (tOther != self && tOther.getName() == "e") return tOther;
        foreach (tOther; oiGetRoots()) if (tOther instanceof OiLevel) return tOther;
        foreach (tOther; getChildren()) if (tOther instanceof OiLevel) return tOther;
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
        var tLast;
        foreach (var tBounds; furnitureBounds(self)) if (tLast == NULL || tBounds[1][0] > tLast[1][0]) tLast = tBounds;
        if (tLast == NULL) return [0.0, 0.0, 0.0];
        // The new element's origin may be anywhere, and its class may have moved it.
        return askNewChild(self, pType, pParams, func(pChild) {
            if (!(pChild instanceof OiBase)) return NULL;
            var tLeast = pChild.setPosition([0.0, 0.0, 0.0]).getWorldGeoBounds()[0];
            return [tLast[1][0] - tLeast[0], 0.0, tLast[0][2] - tLeast[2]];
        });
    }

    // An element that could not be turned like this answers with the angles that it can have.
    public func checkPosition(pEl, pPos, pAngles) {
        return supposePose(pEl, pPos, pAngles, func(pOldPos) {
            return [checkElPos(pEl, pOldPos) ? pPos : NULL, [pEl.getRotation(@PX), pEl.getRotation(@PY), pEl.getRotation(@PZ)]];
        });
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

    // Not in the standard: whether a script has set a manager of another type.
    func hasOwnPDManager() { return mManager != NULL && mManager.getType() != OiPDManager; }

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
        if (mBorder == NULL) return NULL;
        var tAll;
        foreach (var tElement; getElements()) {
            var tBounds = tElement instanceof OiBase && !(tElement instanceof OiLevel) ? borderedBounds(tElement) : NULL;
            if (tBounds == NULL) continue;
            if (tAll == NULL) tAll = tBounds;
            for (var i = 0; i < 3; i++) {
                tAll[0][i] = tAll[0][i] <? tBounds[0][i];
                tAll[1][i] = tAll[1][i] >? tBounds[1][i];
            }
        }
        return tAll == NULL || fits(tAll, mBorder, eps) ? NULL : "The planning exceeds its border";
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
        if (tOther != NULL || !isEnabledChildCD() || !isValidForCollCheck(pObj)) return tOther;
        // An environment that is a child has been checked with the others.
        var tRoom = getEnvironment();
        return tRoom instanceof OiComplex && tRoom.getFather() == NULL ? tRoom.checkChildColl(pObj, pExclObj) : NULL;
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
            if (tOwn instanceof OiPlElement && checkObjConsistency(tOwn) == 0) tResult = 0;
        }
        return tResult;
    }

    public func checkObjConsistency(pObj) { return pObj.checkConsistency(); }

    public func doSpecial(pPID, pOp, pArgs) {
        return getInfo(pPID) == NULL ? NULL : getInfo(pPID).doSpecial(pOp, pArgs);
    }

    rule REMOVE_ELEMENT(pChild) { return isRemovable(pChild) ? 0 : -1; }
}
