// A planning's product data manager (section 9.1). The catalogue's own product data registers
// itself when its program is first asked for.

package ::ofml::oi;
import ::ofml::core::*;

// The path of the first database that has an article.
private func pathOf(pManager, pArticle) {
    var tID;
    pManager.getProgPDB(programOf(pManager));
    foreach (tID; pManager.getPDB_IDs()) {
        var tPath = pManager.getProductDB(tID).getDataBasePath();
        if (productMapping(tPath, pArticle) != NULL) return tPath;
    }
    return NULL;
}

// The class and the parameters of an article.
private func mappingOf(pManager, pArticle) {
    var tPath = pathOf(pManager, pArticle);
    return tPath == NULL ? ["", ""] : productMapping(tPath, pArticle);
}

// Writes messages into the planning's error log, or else tells the user (section 4.6.4).
private func report(pLog, pObj, pMessages) {
    var tKey = pObj.getOrderID() == NULL ? pObj.getName() : pObj.getOrderID();
    foreach (var tMessage; pMessages) {
        if (pLog instanceof Hash) {
            if (!pLog.hasKey(tKey)) pLog[tKey] = @();
            pLog[tKey].pushBack([tMessage, pObj.getName(), "checkConsistency"]);
        }
        else if (pLog instanceof List || pLog instanceof Vector) pLog.pushBack(tMessage);
        else oiOutput(@ERROR, tMessage);
    }
}

// What `pSelect` makes of each feature that has a value, where it makes something.
private func features(pObj, pLanguage, pSelect) {
    var tEntries = @(), tRows = featureRows(pObj, pLanguage);
    if (tRows == NULL) return NULL;
    foreach (var tRow; tRows) {
        var tEntry = pSelect(tRow[0], tRow[1], tRow[2], tRow[3], tRow[4], tRow[5]);
        if (tEntry != NULL) tEntries.pushBack(tEntry);
    }
    return tEntries;
}

private func tradeFact(pObj, pIndex) { return tradeFacts(pObj) == NULL ? NULL : tradeFacts(pObj)[pIndex]; }

private final var sInvalidDate = "invalid price date";

private func unlessEmpty(pSequence) { return pSequence.empty() ? NULL : pSequence; }

public class OiPDManager : OiUtility {
    private var mDatabases = Hash();

    public func addProductDB(pType, pID, pPath, pProgList) {
        if (!mDatabases.hasKey(pID)) {
            mDatabases[pID] = pType(self, Symbol("pdb_" + String(pID)), pID);
            mDatabases[pID].setDataBasePath(pPath);
        }
        var tOwn, tSeen = Hash();
        foreach (tOwn; mDatabases[pID].getPrograms()) tSeen[tOwn] = 1;
        foreach (tOwn; pProgList) tSeen[tOwn] = 1;
        mDatabases[pID].setPrograms(tSeen.keys());
        return mDatabases[pID];
    }

    public func delProductDB(pID) {
        if (!mDatabases.hasKey(pID)) return;
        remove(mDatabases[pID]);
        mDatabases.remove(pID);
    }

    public func clearProductDBs() {
        var tID;
        foreach (tID; getPDB_IDs()) delProductDB(tID);
    }

    public func getPDB_IDs() { return mDatabases.keys(); }
    public func getProductDB(pID) { return mDatabases.hasKey(pID) ? mDatabases[pID] : NULL; }

    public func getPDBFor(pObj) {
        return getProgPDB(productProgram(pObj) == NULL ? pObj.getProgram() : productProgram(pObj));
    }

    public func getProgPDB(pPID) {
        var tDatabase, tOwn;
        foreach (tDatabase; mDatabases.values()) {
            foreach (tOwn; tDatabase.getPrograms()) if (tOwn == pPID) return tDatabase;
        }
        if (productPath(pPID) == NULL) return NULL;
        return addProductDB(OiProductDB, pPID, productPath(pPID), [pPID]);
    }

    public func article2Class(pArticle) { return unlessEmpty(mappingOf(self, pArticle)[0]); }
    public func article2Params(pArticle) { return unlessEmpty(mappingOf(self, pArticle)[1]); }

    public func article2ODBType(pArticle) {
        var tPath = pathOf(self, pArticle);
        return tPath == NULL ? NULL : productBlock(tPath, pArticle);
    }

    public func object2Article(pObj) { return pObj.getArticleSpec(); }

    public func class2Articles(pObj) {
        if (getPDBFor(pObj) == NULL) return NULL;
        var tNumber, tNumbers = [], tPath = getPDBFor(pObj).getDataBasePath();
        foreach (tNumber; productNumbers(tPath)) {
            var tClass = productMapping(tPath, tNumber)[0];
            if (isNamed(pObj, tClass)) tNumbers.pushBack(tNumber);
        }
        return unlessEmpty(tNumbers);
    }

    public func setupProps(pObj) { if (knows(pObj)) bindArticle(pObj, pObj.getArticleSpec()); }

    // `setPropValue` evaluates the relations itself, so this only repeats it for another value.
    public func evalPropValue(pObj, pPKey, pValue, pOldValue, pOldArticle) {
        return pObj.getPropValue(pPKey) == pValue || !pObj.setPropValue(pPKey, pValue);
    }

    public func checkConsistency(pObj) {
        if (!knows(pObj)) return 1;
        var tErrors = @();
        var tResult = getPDBFor(pObj).checkConsistency(
            pObj.getArticleSpec(), productValues(pObj), language(), tErrors);
        if (lacksPriceOnDate(pObj, language(), NULL)) {
            tErrors.pushBack(sInvalidDate);
            tResult = 0;
        }
        report(getFather().getErrorLog(), pObj, tErrors);
        return tResult;
    }

    public func getXArticleSpec(pObj, pType) {
        if (!knows(pObj)) return NULL;
        var tDatabase = getPDBFor(pObj), tArticle = pObj.getArticleSpec();
        if (pType == @OFMLVarCode) return keyValueCode(pObj);
        if (pType == @VarCode) return tDatabase.getVarCode(tArticle, productValues(pObj));
        return pType == @Final ? tDatabase.getFinalArticleSpec(tArticle, productValues(pObj)) : NULL;
    }

    public func setXArticleSpec(pObj, pType, pSpec) {
        if (pSpec.empty()) return;
        if (pType == @VarCode || pType == @OFMLVarCode || pType == @Final) applyVarCode(pObj, pSpec);
    }

    public func resetProperties(pObj) { applyVarCode(pObj, ""); }

    public func setupConfiguration(pObj, pBaseArticle, pArticleCode, pCodeType, pMigration) {
        var tFound = restorableCode(pObj, pBaseArticle, pArticleCode);
        if (tFound == NULL || !tFound[0] && !pMigration) {
            pObj.setObjState(@OI_UpdateState, tFound == NULL ? @Invalid : @Migratable);
            return 0;
        }
        pObj.setObjState(@OI_UpdateState, @Up2Date);
        pObj.setArticleSpec(pBaseArticle);
        pObj.setXArticleSpec(@OFMLVarCode, tFound[1]);
        return tFound[0];
    }

    public func checkObjUpdatability(pObj, pCodeType) {
        var tCode = pObj.getXArticleSpec(pCodeType);
        var tFound = restorableCode(pObj, pObj.getArticleSpec(), tCode == NULL ? "" : tCode);
        return tFound == NULL ? @Invalid : tFound[0] ? @Updatable : @Migratable;
    }

    public func updateConfiguration(pObj) {
        var tCode = pObj.getXArticleSpec(@OFMLVarCode);
        setupConfiguration(pObj, pObj.getArticleSpec(), tCode == NULL ? "" : tCode, @OFMLVarCode, 1);
    }

    public func getArticlePrice(pObj, pLanguage, pCurrency, ...) {
        if (!knows(pObj)) return NULL;
        var tCurrency = pCurrency.empty() ? NULL : pCurrency[0];
        if (lacksPriceOnDate(pObj, pLanguage, tCurrency)) {
            return @(["@invalid_date", NULL, NULL], [sInvalidDate, NULL, NULL]);
        }
        return priceOn(pObj.getPriceDate(), pObj, pLanguage, tCurrency);
    }

    public func getArticleText(pObj, pLanguage, pForm) {
        if (!knows(pObj)) return NULL;
        return getPDBFor(pObj).getArticleText(pObj.getArticleSpec(), pLanguage, pForm);
    }

    public func getArticleFeatures(pObj, pLanguage) {
        if (!knows(pObj)) return NULL;
        return getPDBFor(pObj).getPropDescription(pObj.getArticleSpec(), productValues(pObj), 0, pLanguage);
    }

    public func getArticleFeatures2(pObj, pLanguage) {
        return features(pObj, pLanguage, func(pKey, pName, pValue, pText, pIsShown, pLines) {
            return pIsShown ? [pKey, pName, pValue, pText] : NULL;
        });
    }

    public func getAllArticleFeatures(pObj, pLanguage) {
        return features(pObj, pLanguage, func(pKey, pName, pValue, pText, pIsShown, pLines) {
            return [pKey, pName, pValue, pText, pIsShown];
        });
    }

    public func getArticleFeaturesDescr(pObj, pType, pLanguage) {
        if (pType != @ID_Text) return NULL;
        return features(pObj, pLanguage, func(pKey, pName, pValue, pText, pIsShown, pLines) {
            var tPairs = @();
            foreach (var tLine; pLines) tPairs.pushBack(tLine == pName + ": " + pText ? [pName, pText] : [tLine, NULL]);
            return pIsShown && !tPairs.empty() ? [pKey, pValue, tPairs] : NULL;
        });
    }

    // The classification tables of OCD are not read.
    public func getArticleClassifications(pObj, pLanguages) { return NULL; }

    public func getPDInfo(pObj, pLanguage) { return tradeFacts(pObj) == NULL ? NULL : tradeFacts(pObj)[:2]; }
    public func getOrderUnit(pObj) { return tradeFact(pObj, 2); }
    public func getArticleAttribute(pObj, pAttr) { return pAttr == @Discountable ? tradeFact(pObj, 3) : NULL; }

    private func priceOn(pDate, pObj, pLanguage, pCurrency) {
        return onDate(pDate, func() {
            return getPDBFor(pObj).getArticlePrice(pObj.getArticleSpec(), productValues(pObj), pLanguage, pCurrency);
        });
    }

    // Whether it is only for its price date that an article has no price.
    private func lacksPriceOnDate(pObj, pLanguage, pCurrency) {
        if (pObj.getPriceDate() == NULL || priceOn(NULL, pObj, pLanguage, pCurrency) == NULL) return 0;
        // Its values may not have existed on that day.
        try { return priceOn(pObj.getPriceDate(), pObj, pLanguage, pCurrency) == NULL; }
        catch (&tUnfit: Error) { return 1; }
    }

    private func knows(pObj) { return pObj.getArticleSpec() != NULL && getPDBFor(pObj) != NULL; }
}
