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
