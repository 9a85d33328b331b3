// A planning element whose geometry is an ODB block, with its properties as parameters (section 8.7).

package ::ofml::oi;
import ::ofml::core::*;

// How often the way to a collision is halved.
private final var sHalvings = 20;

private func valueOf(pObj, pKey) { return isUnset(pObj, pKey) ? pObj.getPropValue2(pKey) : pObj.getPropValue(pKey); }

private func between(pA, pB) {
    return [(pA[0] + pB[0]) / 2.0, (pA[1] + pB[1]) / 2.0, (pA[2] + pB[2]) / 2.0];
}

// Bodies count as apart until they are up to this far in each other.
private final var sSlack = 0.001;

// Moves an element back towards where it came from, until it is flush with what has stopped it.
private func makeFlush(pEl, pObstacle, pOldPos) {
    var i, tStop = pEl.getPosition(), tOurs = pEl.getWorldGeoBounds(), tTheirs = pObstacle.getWorldGeoBounds();
    var tStart = pEl.setPosition(pOldPos).getWorldGeoBounds(), tShare = 0.0;
    for (i = 0; i < 3; i++) {
        var tWay = tOurs[0][i] - tStart[0][i];
        var tDepth = tWay > 0 ? tOurs[1][i] - tTheirs[0][i] : tTheirs[1][i] - tOurs[0][i];
        if (tWay != 0 && tDepth > 0 && tDepth < sSlack) tShare = (tShare >? tDepth / fabs(tWay)) <? 1.0;
    }
    for (i = 0; i < 3; i++) tStop[i] -= tShare * (tStop[i] - pOldPos[i]);
    pEl.setPosition(tStop);
}

public class OiOdbPlElement : OiPlElement {
    private var mArticle, mOdbName;

    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        setTrAxis(1 + 4);
    }

    protected func setOdbType(pArticle) {
        // The standard's manager has nothing to add to the article's own mapping, and need not be made.
        var tPlanning = getPlanning(), tAsks = tPlanning != NULL && tPlanning.hasOwnPDManager();
        mOdbName = tAsks ? tPlanning.getPDManager().article2ODBType(pArticle) : NULL;
        if (mOdbName == NULL) mOdbName = mappedBlock(self);
        if (mOdbName == NULL) mOdbName = blockName(self, pArticle);
        mArticle = pArticle.substr(0, pArticle.size());
    }

    public func setArticleSpec(pArticle) {
        OiPlElement::setArticleSpec(pArticle);
        setOdbType(pArticle);
        createOdbChildren(@NEW);
    }

    public func getArticleSpec() { return boundArticle(self) != NULL ? boundArticle(self) : mArticle; }

    public func propsChanged(pPKeys, pDoChecks) {
        if (!pPKeys.empty()) createOdbChildren(@INCR);
        return 1;
    }

    public func setPropValue(pKey, pValue) {
        var tChild, tResult = OiPlElement::setPropValue(pKey, pValue);
        // If the value was refused, the children get the one that holds.
        if (hasProperty(pKey)) pValue = valueOf(self, pKey);
        foreach (tChild; getChildren()) {
            if (tChild instanceof OiComponent && !isApart(tChild)) tChild.setPropValue(pKey, pValue);
        }
        return tResult;
    }

    public func getOdbInfo() {
        if (mOdbName == NULL) return NULL;
        var tKey, tInfo = Hash();
        foreach (tKey; getPropertyKeys()) tInfo[tKey] = valueOf(self, tKey);
        addProductInfo(self, mOdbName, tInfo);
        tInfo[@ODB_NAME] = mOdbName;
        return tInfo;
    }

    public func createOdbChildren(pVal) { createOdbObjects(pVal == @INCR); }

    public func updateGeometry() { createOdbChildren(@INCR); }

    public func translated(pOldPos) {
        var tFather = getFather();
        if (!(tFather instanceof OiComplex) || tFather.checkChildColl(self, NULL) == NULL) return 0;
        var i, tFree = pOldPos, tBlocked = getPosition();
        for (i = 0; i < sHalvings; i++) {
            setPosition(between(tFree, tBlocked));
            if (tFather.checkChildColl(self, NULL) == NULL) tFree = getPosition();
            else tBlocked = getPosition();
        }
        setPosition(tBlocked);
        var tObstacle = tFather.checkChildColl(self, NULL);
        setPosition(tFree);
        if (tObstacle != NULL) makeFlush(self, tObstacle, pOldPos);
        return 0;
    }
}
