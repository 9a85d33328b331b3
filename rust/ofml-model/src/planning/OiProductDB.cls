// One database of product data (section 9.2). This type reads OCD; a subtype can read another format.

package ::ofml::oi;
import ::ofml::core::*;

public class OiProductDB : OiUtility {
    private var mID, mPath = "", mPrograms = [];

    public func initialize(pFa, pNa, pID) {
        OiUtility::initialize(pFa, pNa);
        mID = pID;
    }

    public func getID() { return mID; }
    public func setPrograms(pProgList) { mPrograms = pProgList; }
    public func getPrograms() { return mPrograms; }
    public func setDataBasePath(pDir) { mPath = pDir; }
    public func getDataBasePath() { return mPath; }
    public func getPDManager() { return getFather(); }

    public func hasProductKnowledge() { return productHasRelations(mPath); }
    public func getArticlePropClasses(pArticle) { return productClasses(mPath, pArticle); }

    // `pPValues` already holds the changed value.
    public func getPropDefs(pArticle, pPropOffset, pLanguage, pChangedProp, pPValues) {
        var tOwn, tDefs = @(), tOffers = productOffers(mPath, pArticle, pPValues, pLanguage);
        if (tOffers == NULL) return NULL;
        foreach (tOwn; tOffers) {
            var tPosition = pPropOffset + tDefs.size();
            tDefs.pushBack([tOwn[0], tOwn[1], tOwn[2], tOwn[3], tOwn[4], tPosition, tOwn[5]]);
        }
        return tDefs;
    }

    public func checkConsistency(pArticle, pPValues, pLanguage, pErrorList) {
        var tOwn, tProblems = productProblems(mPath, pArticle, pPValues);
        if (pErrorList != NULL) foreach (tOwn; tProblems) pErrorList.pushBack(tOwn);
        return tProblems.empty();
    }

    public func getVarCode(pArticle, pPValues, pRest, ...) {
        return productVarCode(mPath, pArticle, pPValues);
    }

    public func varCode2PValues(pArticle, pVarcode) {
        var tOwn, tValues = @(), tAll = productDecode(mPath, pArticle, NULL, NULL, pVarcode);
        if (tAll == NULL) return NULL;
        foreach (tOwn; tAll) if (tOwn[4]) tValues.pushBack([tOwn[0], tOwn[1], tOwn[2]]);
        return tValues;
    }

    public func getFinalArticleSpec(pArticle, pPValues) {
        return productFinal(mPath, pArticle, pPValues);
    }

    public func getArticlePrice(pArticle, pPValues, pLanguage, pCurrency, ...) {
        var tCurrency = pCurrency.empty() ? NULL : pCurrency[0];
        return productPrice(mPath, pArticle, pPValues, pLanguage, tCurrency);
    }

    public func getArticleText(pArticle, pLanguage, pForm) {
        if (pForm == @pn) return NULL;
        return productText(mPath, pArticle, NULL, pLanguage, pForm == @l || pForm == @long);
    }

    public func getPropDescription(pArticle, pPValues, pNeedSymbols, pLanguage) {
        var tOwn, tLines = @(), tOffers = productOffers(mPath, pArticle, pPValues, pLanguage);
        if (tOffers == NULL) return NULL;
        foreach (tOwn; tOffers) {
            if (pNeedSymbols) tLines.pushBack([tOwn[1], tOwn[2][0], tOwn[6], tOwn[7]]);
            else if (tOwn[6] == "VOID") continue;
            else if (pLanguage == NULL) tLines.pushBack([tOwn[1], tOwn[6]]);
            else tLines.pushBack([tOwn[2][0], tOwn[7]]);
        }
        return tLines;
    }
}
