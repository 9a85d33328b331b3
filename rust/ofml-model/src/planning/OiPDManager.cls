// A planning's product data manager (section 9.1). The catalogue's own product data registers
// itself when its program is first asked for.

package ::ofml::oi;
import ::ofml::core::*;

// The class and the parameters of an article, from the first database that has it.
private func mappingOf(pManager, pArticle) {
    var tID;
    pManager.getProgPDB(programOf(pManager));
    foreach (tID; pManager.getPDB_IDs()) {
        var tMapping = productMapping(pManager.getProductDB(tID).getDataBasePath(), pArticle);
        if (tMapping != NULL) return tMapping;
    }
    return ["", ""];
}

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
        var tOwn, tErrors = @(), tLog = getFather().getErrorLog();
        var tResult = getPDBFor(pObj).checkConsistency(
            pObj.getArticleSpec(), productValues(pObj), language(), tErrors);
        if (tLog instanceof List || tLog instanceof Vector) foreach (tOwn; tErrors) tLog.pushBack(tOwn);
        return tResult;
    }

    public func getXArticleSpec(pObj, pType) {
        if (!knows(pObj)) return NULL;
        var tDatabase = getPDBFor(pObj), tArticle = pObj.getArticleSpec();
        if (pType == @VarCode) return tDatabase.getVarCode(tArticle, productValues(pObj));
        return pType == @Final ? tDatabase.getFinalArticleSpec(tArticle, productValues(pObj)) : NULL;
    }

    public func setXArticleSpec(pObj, pType, pSpec) {
        if (pType == @VarCode || pType == @Final) applyVarCode(pObj, pSpec);
    }

    public func getArticlePrice(pObj, pLanguage, pCurrency, ...) {
        if (!knows(pObj)) return NULL;
        return getPDBFor(pObj).getArticlePrice(pObj.getArticleSpec(), productValues(pObj), pLanguage,
            pCurrency.empty() ? NULL : pCurrency[0]);
    }

    public func getArticleText(pObj, pLanguage, pForm) {
        if (!knows(pObj)) return NULL;
        return getPDBFor(pObj).getArticleText(pObj.getArticleSpec(), pLanguage, pForm);
    }

    public func getArticleFeatures(pObj, pLanguage) {
        if (!knows(pObj)) return NULL;
        return getPDBFor(pObj).getPropDescription(pObj.getArticleSpec(), productValues(pObj), 0, pLanguage);
    }

    private func knows(pObj) { return pObj.getArticleSpec() != NULL && getPDBFor(pObj) != NULL; }
}
