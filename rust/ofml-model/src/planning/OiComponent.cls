// What OiPlElement and OiPart have in common (sections 8.3 and 8.4), with the interface Article
// (section 4.6). Without an article number, an object has no price or text.

package ::ofml::oi;
import ::ofml::core::*;

// The product data manager, if there is anything to ask it about this object.
private func manager(pObj) {
    if (pObj.getArticleSpec() == NULL || pObj.getPlanning() == NULL) return NULL;
    return pObj.getPlanning().getPDManager();
}

public class OiComponent : OiComplex {
    private var mWidth, mHeight, mDepth, mOrigin, mOrderID;

    public func setWidth(pWidth) { mWidth = pWidth; }
    public func getWidth() { return mWidth == NULL ? OiComplex::getWidth() : mWidth; }
    public func setHeight(pHeight) { mHeight = pHeight; }
    public func getHeight() { return mHeight == NULL ? OiComplex::getHeight() : mHeight; }
    public func setDepth(pDepth) { mDepth = pDepth; }
    public func getDepth() { return mDepth == NULL ? OiComplex::getDepth() : mDepth; }
    public func setOrigin(pOrigin) { mOrigin = pOrigin; }

    public func getOrigin() {
        if (mOrigin != NULL) return mOrigin;
        var tMin = getLocalBounds()[0];
        return [0.0 - tMin[0], 0.0 - tMin[1], 0.0 - tMin[2]];
    }

    public func isElemCatValid(pCat) { return 0; }

    // Puts an element of the category @TOP_ELEM on top: where it is wanted, else in the middle.
    public func checkAdd(pType, pObj, pPosRot, pParams) {
        if (!isElemCatValid(@TOP_ELEM)) return NULL;
        var tOrigin = getOrigin(), tTop = getHeight() - tOrigin[1];
        var tPosition = [getWidth() / 2.0 - tOrigin[0], tTop, getDepth() / 2.0 - tOrigin[2]];
        if (pPosRot != NULL) tPosition = [pPosRot[0][0], tTop, pPosRot[0][2]];
        return hasCategory(self, pType, pParams, @TOP_ELEM) ? tPosition : NULL;
    }

    public func elRemoveValid(pObj) { return 1; }
    public func isElOrderSubPos(pObj) { return 1; }

    public func getProgram() { return programOf(self); }
    public func setOrderID(pID) { mOrderID = pID; }
    public func getOrderID() { return mOrderID; }
    public func getArticleSpec() { return boundArticle(self); }
    public func setArticleSpec(pSpec) { bindArticle(self, pSpec); }
    public func getArticleParams() { return NULL; }

    public func getXArticleSpec(pType) {
        if (pType == @Base) return getArticleSpec();
        return manager(self) == NULL ? NULL : manager(self).getXArticleSpec(self, pType);
    }

    public func setXArticleSpec(pType, pSpec) {
        if (pType == @Base) setArticleSpec(pSpec);
        else if (manager(self) != NULL) manager(self).setXArticleSpec(self, pType, pSpec);
    }

    public func getArticlePrice(pLanguage, pCurrency, ...) {
        if (manager(self) == NULL) return NULL;
        return manager(self).getArticlePrice(self, pLanguage, pCurrency.empty() ? NULL : pCurrency[0]);
    }

    public func getArticleText(pLanguage, pForm) {
        return manager(self) == NULL ? NULL : manager(self).getArticleText(self, pLanguage, pForm);
    }

    public func getArticleFeatures(pLanguage) {
        return manager(self) == NULL ? NULL : manager(self).getArticleFeatures(self, pLanguage);
    }

    public func checkConsistency() { return manager(self) == NULL || manager(self).checkConsistency(self); }

    rule REMOVE_ELEMENT(pChild) { return isRemovable(pChild) && elRemoveValid(pChild) ? 0 : -1; }
}
