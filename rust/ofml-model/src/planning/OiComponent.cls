// What OiPlElement and OiPart have in common (sections 8.3 and 8.4), with the interface Article
// (section 4.6). Without a product data manager, an article has no number, price or text.

package ::ofml::oi;
import ::ofml::core::*;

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
    public func getArticleSpec() { return NULL; }
    public func setArticleSpec(pSpec) {}
    public func getXArticleSpec(pType) { return pType == @Base ? getArticleSpec() : NULL; }
    public func setXArticleSpec(pType, pSpec) { if (pType == @Base) setArticleSpec(pSpec); }
    public func getArticleParams() { return NULL; }
    public func getArticlePrice(pLanguage, pCurrency, ...) { return NULL; }
    public func getArticleText(pLanguage, pForm) { return NULL; }
    public func getArticleFeatures(pLanguage) { return NULL; }
    public func checkConsistency() { return 1; }

    rule REMOVE_ELEMENT(pChild) { return isRemovable(pChild) && elRemoveValid(pChild) ? 0 : -1; }
}
