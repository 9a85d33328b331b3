class Chair : OiPlElement {
    var mNumber;
    func setArticleSpec(pSpec) { mNumber = pSpec; }
    func getArticleSpec() { return mNumber; }
}
var chair = Chair(NULL, @chair), part = OiPart(chair, @part);
say(chair.getProgram(), chair.checkConsistency());                  //> @acme_office | 1
chair.setOrderID(@P7); say(chair.getOrderID());                     //> @P7
chair.setXArticleSpec(@Base, "CH-1");
say(chair.getXArticleSpec(@Base), chair.getXArticleSpec(@VarCode)); //> CH-1 | NULL

// Without an article number, nothing is known.
say(part.getArticleSpec(), part.getArticleParams(), part.getArticleFeatures("en"));     //> NULL | NULL | NULL
say(part.getArticlePrice("en"), part.getArticlePrice("en", "EUR"), part.getArticleText("en", @s));  //> NULL | NULL | NULL

// What Article 1.4 adds, where there is no product data.
say(part.getArticleObj(), part.getPDLanguage(), part.getOrderUnit(NULL), part.getOrderUnit("en"));  //> @chair.part | en | C62 | piece
say(part.getPDInfo("en"), part.getArticleAttribute(@Discountable), part.getArticleFeatures2("en")); //> NULL | NULL | NULL
say(part.getAddStateCode(NULL), part.getAddStateCode(@Own).size(), part.getCatalogInfo());          //> [] | 0 | NULL
part.setCatalogInfo(@([@ArtNr, "A"])); say(part.getCatalogInfo());  //> [[@ArtNr, "A"]]
part.setPriceDate("2026-01-01"); part.setPriceDate("20260231"); say(part.getPriceDate());   //> NULL
part.setPriceDate("20260228"); say(part.getPriceDate());            //> 20260228

// An article that is out of date cannot be changed, and keeps its last verdict.
part.setupProperty2(@Arms, ["B", 1, 0, @None], "Arms", 0, 3);
say(part.isUp2Date(), part.getObjState(@OI_ConsistencyState), part.checkConsistency());     //> 1 | NULL | 1
part.setObjState(@OI_UpdateState, @Undefined); part.setPropValue(@Arms, 1);
say(part.getObjState(@OI_UpdateState), part.getPropValue2(@Arms), part.getPropState2(@Arms));   //> @Invalid | NULL | 1
part.setObjState(@OI_ConsistencyState, 0); say(part.isUp2Date(), part.checkConsistency());  //> 0 | 0
