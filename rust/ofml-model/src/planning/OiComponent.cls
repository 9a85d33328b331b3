// What OiPlElement and OiPart have in common (sections 8.3 and 8.4), with the interface Article
// (section 4.6, and Article 1.4, which replaces it). Without an article number, an object has no price or text.

package ::ofml::oi;
import ::ofml::core::*;

// The product data manager, if there is anything to ask it about this object.
private func manager(pObj) {
    if (pObj.getArticleSpec() == NULL || pObj.getPlanning() == NULL) return NULL;
    return pObj.getPlanning().getPDManager();
}

// The names of the usual order units, by their codes in UNECE Recommendation 20.
private func unitName(pCode, pLanguage) {
    var tIsGerman = pLanguage.find("de") == 0;
    switch (pCode) {
        case "C62": return tIsGerman ? "Stück" : "piece";
        case "MTR": return tIsGerman ? "Meter" : "metre";
        case "MTK": return tIsGerman ? "Quadratmeter" : "square metre";
    }
    return pCode;
}

// An article and the sub-articles at all levels below it.
private func compound(pObj, pAll) {
    pAll.pushBack(pObj);
    if (pObj.isCat(@IF_CompositeArticle)) {
        foreach (var tID; pObj.getSubArticleIDs()) compound(pObj.getSubArticle(tID), pAll);
    }
    return pAll;
}

public class OiComponent : OiComplex {
    private var mWidth, mHeight, mDepth, mOrigin, mOrderID;
    private var mUpdateState = @Up2Date, mLockedStates = [], mConsistency, mPriceDate, mCatalogInfo;

    public func setWidth(pWidth) { mWidth = pWidth; }
    public func getWidth() { return mWidth == NULL ? OiComplex::getWidth() : mWidth; }
    public func setHeight(pHeight) { mHeight = pHeight; }
    public func getHeight() { return mHeight == NULL ? OiComplex::getHeight() : mHeight; }
    public func setDepth(pDepth) { mDepth = pDepth; }
    public func getDepth() { return mDepth == NULL ? OiComplex::getDepth() : mDepth; }
    public func setOrigin(pOrigin) { mOrigin = pOrigin; }

    public func getOrigin() {
        if (mOrigin != NULL) return mOrigin;
        var tMin = ownBounds(self)[0];
        return [0.0 - tMin[0], 0.0 - tMin[1], 0.0 - tMin[2]];
    }

    public func isElemCatValid(pCat) { return 0; }

    // Puts an element of the category @TOP_ELEM on top: where it is wanted, else in the middle.
    public func checkAdd(pType, pObj, pPosRot, pParams) {
        if (!isElemCatValid(@TOP_ELEM)) return NULL;
        var tOrigin = getOrigin(), tTop = getHeight() - tOrigin[1];
        var tPosition = [getWidth() / 2.0 - tOrigin[0], tTop, getDepth() / 2.0 - tOrigin[2]];
        if (pPosRot != NULL) tPosition = [pPosRot[0][0], tTop, pPosRot[0][2]];
        return askNewChild(self, pType, pParams, func(pChild) { return pChild.isCat(@TOP_ELEM); }) ? tPosition : NULL;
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

    public func getArticleFeatures2(pLanguage) {
        return manager(self) == NULL ? NULL : manager(self).getArticleFeatures2(self, pLanguage);
    }

    public func getAllArticleFeatures(pLanguage) {
        return manager(self) == NULL ? NULL : manager(self).getAllArticleFeatures(self, pLanguage);
    }

    public func getArticleFeaturesDescr(pType, pLanguage) {
        if (pType == @Text) return getArticleFeatures(pLanguage);
        if (pType == @AllIDs) return getAllArticleFeatures(pLanguage);
        return manager(self) == NULL ? NULL : manager(self).getArticleFeaturesDescr(self, pType, pLanguage);
    }

    public func getArticleClassifications(pLanguages) {
        return manager(self) == NULL ? NULL : manager(self).getArticleClassifications(self, pLanguages);
    }

    public func getPDInfo(pLanguage) {
        return manager(self) == NULL ? NULL : manager(self).getPDInfo(self, pLanguage);
    }

    public func getOrderUnit(pLanguage) {
        var tCode = manager(self) == NULL ? NULL : manager(self).getOrderUnit(self);
        if (tCode == NULL) tCode = "C62";
        return pLanguage == NULL ? tCode : unitName(tCode, pLanguage);
    }

    public func getArticleAttribute(pAttr) {
        var tObj = getArticleObj();
        return manager(tObj) == NULL ? NULL : manager(tObj).getArticleAttribute(tObj, pAttr);
    }

    public func getArticleObj() { return self; }
    public func getPDLanguage() { return getPlanning() == NULL ? language() : getPlanning().getPDLanguage(self); }
    public func setCatalogInfo(pInfo) { mCatalogInfo = pInfo; }
    public func getCatalogInfo() { return mCatalogInfo; }
    public func getAddStateCode(pDomain) { return pDomain == NULL ? [] : ""; }
    public func setAddStateCode(pDomain, pCode) {}

    public func setPriceDate(pDate) {
        if (getArticleObj() != self) getArticleObj().setPriceDate(pDate);
        else if (isDate(pDate)) mPriceDate = pDate.substr(0, pDate.size());
    }

    public func getPriceDate() { return getArticleObj() != self ? getArticleObj().getPriceDate() : mPriceDate; }

    public func getObjState(pStateType) {
        if (pStateType == @OI_UpdateState) return mUpdateState;
        return pStateType == @OI_ConsistencyState ? mConsistency : NULL;
    }

    public func setObjState(pStateType, pValue) {
        if (pStateType == @OI_ConsistencyState) mConsistency = pValue;
        if (pStateType != @OI_UpdateState || pValue == mUpdateState) return;
        mUpdateState = pValue;
        if (pValue == @Migratable || pValue == @Invalid) {
            foreach (var tKey; getPropKeys()) if (getPropState(tKey) == 1) mLockedStates.pushBack([tKey, getPropState2(tKey)]);
            invalidateProperties();
        }
        else if (pValue == @Up2Date) {
            foreach (var tLocked; mLockedStates) setPropState2(tLocked[0], tLocked[1]);
            mLockedStates = [];
        }
    }

    public func isUp2Date() { return getObjState(@OI_UpdateState) == @Up2Date; }

    public func setupConfiguration(pBaseArticle, pArticleCode, pCodeType, pMigration) {
        if (getPlanning() != NULL) {
            return getPlanning().getPDManager().setupConfiguration(self, pBaseArticle, pArticleCode, pCodeType, pMigration);
        }
        setObjState(@OI_UpdateState, @Invalid);
        return 0;
    }

    public func checkUpdatability(pCodeType) {
        return manager(self) == NULL ? @Invalid : manager(self).checkObjUpdatability(self, pCodeType);
    }

    // A composite article is updated as a whole or not at all. Nobody can be asked about a
    // migration, so it takes place.
    public func updateConfiguration() {
        var tTop = self, tStale = [], tIsPossible = 1;
        for (var tAbove = getFather(); tAbove != NULL && !isApart(self) && !isOfGuest(tAbove); tAbove = tAbove.getFather()) {
            if (tAbove.isCat(@IF_CompositeArticle)) tTop = tAbove;
        }
        if (tTop != self) return tTop.updateConfiguration();
        foreach (var tObj; compound(self, [])) {
            if (tObj.getObjState(@OI_UpdateState) == @Undefined) {
                tObj.setObjState(@OI_UpdateState, tObj.checkUpdatability(@OFMLVarCode));
            }
            if (tObj.getObjState(@OI_UpdateState) == @Invalid) tIsPossible = 0;
            else if (!tObj.isUp2Date()) tStale.pushBack(tObj);
        }
        if (tIsPossible) foreach (var tObj; tStale) {
            if (manager(tObj) != NULL) manager(tObj).updateConfiguration(tObj);
            tObj.updateGeometry();
            tObj.setObjState(@OI_UpdateState, @Up2Date);
        }
    }

    public func updateGeometry() {}

    public func setPropValue(pKey, pValue) {
        if (mUpdateState == @Undefined) {
            updateConfiguration();
            if (!isUp2Date()) return 0;
        }
        return OiComplex::setPropValue(pKey, pValue);
    }

    public func resetProperties() { if (manager(self) != NULL) manager(self).resetProperties(self); }

    // These have methods that look like those of a property.
    public func forceDynamicProp(pPKey) { return pPKey == @PriceDate || pPKey == @CatalogInfo; }

    public func checkConsistency() {
        if (!isUp2Date()) return getObjState(@OI_ConsistencyState);
        var tResult = manager(self) == NULL || manager(self).checkConsistency(self);
        var tInfo = getPlanning() == NULL ? NULL : getPlanning().getInfo(getProgram());
        if (tInfo != NULL && tInfo.checkObjConsistency(self) == 0) tResult = 0;
        setObjState(@OI_ConsistencyState, tResult);
        return tResult;
    }

    rule REMOVE_ELEMENT(pChild) { return isRemovable(pChild) && elRemoveValid(pChild) ? 0 : -1; }
}
