// A planning element whose geometry is an ODB block, with its properties as parameters (section 8.7).

package ::ofml::oi;
import ::ofml::core::*;

// How often the way to a collision is halved.
private final var sHalvings = 20;

private func between(pA, pB) {
    return [(pA[0] + pB[0]) / 2.0, (pA[1] + pB[1]) / 2.0, (pA[2] + pB[2]) / 2.0];
}

public class OiOdbPlElement : OiPlElement {
    private var mArticle, mOdbName;

    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        setTrAxis(1 + 4);
    }

    protected func setOdbType(pArticle) {
        mOdbName = mappedBlock(self) != NULL ? mappedBlock(self) : blockName(self, pArticle);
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
        if (hasProperty(pKey)) pValue = getPropValue(pKey);
        foreach (tChild; getChildren()) {
            if (tChild instanceof OiComponent) tChild.setPropValue(pKey, pValue);
        }
        return tResult;
    }

    public func getOdbInfo() {
        if (mOdbName == NULL) return NULL;
        var tKey, tInfo = Hash();
        foreach (tKey; getPropertyKeys()) tInfo[tKey] = getPropValue(tKey);
        addProductInfo(self, mOdbName, tInfo);
        tInfo[@ODB_NAME] = mOdbName;
        return tInfo;
    }

    public func createOdbChildren(pVal) { createOdbObjects(pVal == @INCR); }

    public func translated(pOldPos) {
        var tFather = getFather();
        if (!(tFather instanceof OiComplex) || tFather.checkChildColl(self, NULL) == NULL) return 0;
        var i, tFree = pOldPos, tBlocked = getPosition();
        for (i = 0; i < sHalvings; i++) {
            setPosition(between(tFree, tBlocked));
            if (tFather.checkChildColl(self, NULL) == NULL) tFree = getPosition();
            else tBlocked = getPosition();
        }
        setPosition(tFree);
        return 0;
    }
}
