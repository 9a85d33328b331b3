// The interface Complex (section 4.5): an object whose children can be added and checked.

package ::ofml::oi;
import ::ofml::core::*;

// The size of an object's own bounds along one axis.
private func extent(pObj, pAxis) {
    var tBounds = ownBounds(pObj);
    return tBounds[1][pAxis] - tBounds[0][pAxis];
}

private func contains(pObjects, pObj) {
    var tOwn;
    if (pObjects != NULL) foreach (tOwn; pObjects) if (tOwn == pObj) return 1;
    return 0;
}

public class OiComplex : OiConfigurable {
    private var mPasteMode = @CR, mTempArticle, mMethod, mChecksChildren = 1;

    public func getWidth() { return extent(self, 0); }
    public func getHeight() { return extent(self, 1); }
    public func getDepth() { return extent(self, 2); }

    public func checkAdd(pType, pObj, pPosRot, pParams) { return NULL; }
    public func setPasteMode(pMode) { mPasteMode = pMode; }
    public func getPasteMode() { return mPasteMode; }
    public func setTempArticleSpec(pArticle) { mTempArticle = pArticle; }
    public func getTempArticleSpec() { return mTempArticle; }
    public func setMethod(pMethod) { mMethod = pMethod; }
    public func getMethod() { return mMethod == NULL ? "" : mMethod; }
    public func clearMethod() { mMethod = NULL; }

    public func addPart(pType, pParams) {
        clearMethod();
        var tPosition = checkAdd(pType, NULL, NULL, pParams);
        if (tPosition == NULL) return NULL;
        var tMethod = getMethod(), tPart = addWith(self, pType, pParams);
        clearMethod();
        if (tPart == NULL) return NULL;
        tPart.setPosition(tPosition);
        if (!tMethod.empty()) sendCall(tPart, tMethod);
        return tPart;
    }

    public func checkElPos(pEl, pOldPos) { return checkChildColl(pEl, NULL) == NULL; }

    public func disableChildCD() { mChecksChildren = 0; }
    public func enableChildCD() { mChecksChildren = 1; }
    public func isEnabledChildCD() { return mChecksChildren; }
    public func isValidForCollCheck(pObj) { return 1; }

    public func checkChildColl(pObj, pExclObj) {
        if (isEnabledChildCD() && isValidForCollCheck(pObj) && pObj.isEnabledCD()) {
            // The object's own ancestors would always count as colliding (section 6.4).
            var tChild, tOwn, tLine = [];
            for (tOwn = pObj; tOwn != NULL; tOwn = tOwn.getFather()) tLine.pushBack(tOwn);
            foreach (tChild; getChildren()) {
                if (!(tChild instanceof OiBase) || contains(tLine, tChild)) continue;
                if (isOverlooked(tChild) || contains(pExclObj, tChild) || !tChild.isEnabledCD()) continue;
                if (isValidForCollCheck(tChild) && isInTheWay(pObj, tChild)) return tChild;
            }
        }
        if (!isEnabledCD() || !(getFather() instanceof OiComplex)) return NULL;
        return getFather().checkChildColl(pObj, pExclObj);
    }
}

// Runs a call of a method that is given as text. Its arguments may use the constants of Base.
func sendCall(pObj, pCall) {
    var eps = OiBase::eps, sPi4 = OiBase::sPi4, sPi2 = OiBase::sPi2, sPi = OiBase::sPi, s2Pi = OiBase::s2Pi;
    return eval("pObj." + pCall);
}

// Asks a question of a temporary child, which stands for the article that is about to be added.
func askNewChild(pFather, pType, pParams, pQuestion) {
    return askTrial(pFather, pType, pParams, func(pChild) {
        var tArticle = pFather.getTempArticleSpec();
        if (tArticle != NULL && pChild instanceof OiComponent) {
            pChild.setArticleSpec(tArticle[0]);
            if (tArticle[1] != NULL) pChild.setXArticleSpec(@VarCode, tArticle[1]);
        }
        return pQuestion(pChild);
    });
}

// What a planning or a planning element does once an element has moved (section 8.1).
func settleTranslation(pOwner, pEl, pOldPos) {
    if (pEl.translateValid(pOldPos)) {
        if (pEl.translated(pOldPos) || pOwner.checkElPos(pEl, pOldPos)) return;
    }
    pEl.setPosition(pOldPos);
}

// Likewise, once it has turned.
func settleRotation(pOwner, pEl, pOldRot) {
    if (pEl.rotateValid(pOldRot)) {
        if (pEl.rotated(pOldRot) || pOwner.checkElPos(pEl, pEl.getPosition())) return;
    }
    var tAxis = turningAxis(pEl);
    pEl.rotate(tAxis, pOldRot - pEl.getRotation(tAxis));
}

// Whether a child agrees to its removal. One without the method has no objection.
func isRemovable(pChild) {
    return !(pChild instanceof OiBase || pChild instanceof OiPropertyObj) || pChild.removeValid();
}
